# R's own reading of each formula: its terms, their names, and every coefficient with its t.
motors <- mtcars[c("mpg", "wt", "hp", "qsec", "cyl")]
motors$cyl <- as.character(motors$cyl)
motors <- motors[order(motors$cyl), ]
motors$cyl <- paste0("c", motors$cyl)
for (text in c("mpg ~ wt * hp - wt", "mpg ~ (wt + hp + qsec)^2 - wt:qsec", "log10(mpg) ~ log2(hp) + exp(-wt) + sqrt(qsec)", "mpg ~ I(wt^2) + I(1/hp) + I(wt * (qsec - 15))",
  "mpg ~ cyl / wt", "mpg ~ 0 + cyl + wt", "mpg ~ -1 + wt + hp", "mpg ~ wt:cyl + 0", "log(mpg) ~ . - qsec + log(hp + 1)", "mpg ~ (. - cyl)^2", "mpg ~ wt - 1 + 1", "I(100/mpg) ~ wt * cyl - cyl")) {
  fit <- summary(lm(as.formula(text), motors))
  terms <- sub("(Intercept)", "(intercept)", gsub("cyl(c.)", "cyl[\\1]", rownames(coef(fit))), fixed = TRUE)
  case(paste("the formula", text), "regression", motors, list(formula = text, resamples = 20),
    is(paste0(seq_along(terms) - 1, ".estimate"), coef(fit)[, 1]), is(paste0(terms, ".classical.p"), coef(fit)[, 4], 1e-7 * coef(fit)[, 4]),
    is(c("(model).estimate", "(model).classical.statistic"), c(fit$r.squared, fit$fstatistic[1])))
}
origin <- list(x = c(1, 2, 4, 3, 5, 7, 6, 2), y = c(0.5, -0.3, 1.9, 0.2, -0.4, 2.5, 1.1, 0.9))
case("a line through the origin", "regression", origin, list(formula = "y ~ x - 1"), is("x.test.p", flipped_p(origin$x * origin$y, sum)))
for (text in c("mpg ~ cyl + numeric(wt)", "mpg ~ cyl * log(hp)")) {
  table <- Anova(lm(as.formula(sub("numeric(wt)", "wt", text, fixed = TRUE)), motors))
  case(paste("the covariate in", text), "anova", motors, list(formula = text, resamples = 20), is(paste0(head(rownames(table), -1), ".test.statistic"), head(table$F, -1)))
}
reduced <- resid(lm(qsec ~ hp, motors))
f_of <- function(v) anova(lm(v ~ hp + cyl, motors))$F[2]
case("shuffles beside a covariate", "anova", motors, list(formula = "qsec ~ cyl + numeric(hp)", interval = "none", resamples = B),
  simulated("cyl.test.p", mean(replicate(1e4, f_of(sample(reduced))) >= f_of(motors$qsec)), 1e4))

summary_of <- function(y, g) data.frame(group = levels(g), n = c(table(g)), mean = c(tapply(y, g, mean)), sd = c(tapply(y, g, sd)), row.names = NULL)
case("a summary of two groups", "two-sample", summary_of(sleep$extra, factor(sleep$group, labels = c("a", "b"))), list(level = 0.95), formula_is(0, with(sleep, t.test(extra[group == 2], extra[group == 1]))))
case("a summary of six groups", "anova", summary_of(chickwts$weight, chickwts$feed), list(ss = 2), is("0.classical.p", anova(lm(weight ~ feed, chickwts))$Pr[1]))
case("pairs from a summary", "pairwise", summary_of(PlantGrowth$weight, PlantGrowth$group), list(adjust = "tukey"),
  is(paste0(0:2, ".adjusted.p"), TukeyHSD(aov(weight ~ group, PlantGrowth))$group[, 4], 1e-6))
titanic <- as.data.frame(Titanic)
case("a tally with more columns", "chi-squared", titanic, list(formula = "Survived ~ Class", where = "Age = Adult", resamples = 20),
  formula_is(0, chisq.test(xtabs(Freq ~ Class + Survived, titanic, Age == "Adult")), FALSE))

# With normal errors and a fixed design, the noncentral interval is the inverted F test.
spread <- data.frame(g = rep(letters[1:8], each = 4), y = rep(c(0, 3, 1, 4, 2, 6, 0, 3), each = 4) + c(-1.2, -0.4, 0.4, 1.2))
f <- anova(lm(y ~ g, spread))$F[1]
shifts <- sapply(c(0.975, 0.025), function(p) uniroot(function(shift) pf(f, 7, 24, shift) - p, c(0, 1e3))$root)
case("the noncentral interval", "anova", spread, list(formula = "y ~ g"), is(c("0.interval.low", "0.interval.high"), shifts / (shifts + 32), 0.005))
