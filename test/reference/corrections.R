# Writes corrections.json: requests with far values, margins, ratios and matched sets, with what R says they must give.
# Run from this folder: Rscript corrections.R. It needs car, jsonlite, MASS and survival.
suppressMessages({ library(car); library(jsonlite); library(MASS); library(survival) })
set.seed(20)
source("cases.R")
formula_only <- list(resamples = 20, interval = "none", robust = "no")

# A profile interval by brute force: the intercept is found afresh, by a search that needs no start, at each slope.
profile_ends <- function(x, y) {
  deviance_at <- function(b) optimize(function(a) -2 * sum(plogis((2 * y - 1) * (a + b * (x - median(x))), log.p = TRUE)), c(-200, 200), tol = 1e-12)$objective
  fit <- suppressWarnings(glm(y ~ x, binomial, control = glm.control(1e-14, 200))); b <- coef(fit)[[2]]; step <- sqrt(vcov(fit)[2, 2])
  excess <- function(v) deviance_at(v) - fit$deviance - qchisq(0.95, 1)
  exp(c(uniroot(excess, b - c(step, 0), extendInt = "downX", tol = 1e-12)$root, uniroot(excess, b + c(0, step), extendInt = "upX", tol = 1e-12)$root))
}
for (k in 1:12) {
  repeat { x <- signif(rlnorm(10 * k, 0, 1 + k %% 3), 3); x[1] <- 10^(2 + k %% 4); y <- rbinom(10 * k, 1, plogis(x - 1.5)); if (min(x[y == 1]) < max(x[y == 0])) break }
  limits <- profile_ends(x, y)
  case(paste("a profile interval beside far values,", k), "logistic", list(x = x, y = y), c(formula_only, formula = "y ~ x"), is(c("x.classical.low", "x.classical.high"), limits, 1e-4 * limits))
}

teeth <- data.frame(len = ToothGrowth$len, supp = as.character(ToothGrowth$supp)); vc <- teeth$len[teeth$supp == "VC"]; oj <- teeth$len[teeth$supp == "OJ"]
two_one_sided <- function(low, high) max(low$p.value, high$p.value)
for (ratio in c(0.5, 1.6)) case(paste("a ratio against", ratio), "two-sample", teeth, c(formula_only, stat = "ratio", null = ratio), formula_is(0, t.test(oj, ratio * vc), FALSE))
case("a ratio between margins", "two-sample", teeth, c(formula_only, stat = "ratio", equivalence = "0.9,1.5"),
  is("0.classical.p", two_one_sided(t.test(oj, 0.9 * vc, "greater"), t.test(oj, 1.5 * vc, "less"))))
case("logs between margins", "two-sample", teeth, c(formula_only, formula = "log2(len) ~ supp", equivalence = "log2(0.8),log2(1.7)"),
  is("0.classical.p", two_one_sided(t.test(log(oj), log(vc), "greater", log(0.8)), t.test(log(oj), log(vc), "less", log(1.7)))))

weights <- transform(anorexia, Treat = as.character(Treat))
case("a difference as the response", "anova", weights, c(formula_only, formula = "Postwt - Prewt ~ Treat"), is("0.classical.statistic", anova(lm(I(Postwt - Prewt) ~ Treat, weights))[1, 4]))
centred <- Anova(lm(Postwt ~ Treat * I(Prewt - mean(Prewt)), weights, contrasts = list(Treat = contr.sum)), type = 3)
case("type 3 beside a covariate", "anova", weights, c(formula_only, formula = "Postwt ~ Treat * numeric(Prewt)", ss = "3"), is(paste0(0:2, ".classical.statistic"), centred[2:4, 3]))

air <- lapply(airquality[c("Ozone", "Solar.R", "Wind")], function(v) ifelse(is.na(v), "NA", v)); air$late <- ifelse(airquality$Month > 7, "late", "early")
gaps <- sapply(c("Ozone", "Solar.R", "Wind"), function(v) t.test(airquality[[v]] ~ air$late)$p.value)
case("each response keeps its rows", "two-sample", air, c(formula_only, formula = "Ozone + Solar.R + Wind ~ late", gaps = "pairwise"),
  is(paste0(0:2, ".classical.p"), gaps), is(paste0(0:2, ".classical.adjustedP"), p.adjust(gaps, "holm")))
case("each pair keeps its rows", "correlation", air, c(formula_only, formula = "Ozone + Solar.R + Wind", gaps = "pairwise"),
  is(paste0(0:2, ".estimate"), cor(airquality[1:3], use = "pairwise")[lower.tri(diag(3))]))

x <- signif(rlnorm(25, 0, 2), 3); y <- rbinom(25, 1, plogis(x - 1.5))
gain <- function(x) { fit <- suppressWarnings(glm.fit(cbind(1, x), y, family = binomial(), control = glm.control(1e-12, 100))); fit$null.deviance - fit$deviance }
case("shuffles of a likelihood ratio", "logistic", list(x = x, y = y), list(formula = "y ~ x", test = "likelihood-ratio", interval = "none", resamples = B),
  is("x.test.statistic", sqrt(gain(x)), 1e-5), simulated("x.test.p", mean(replicate(2e4, gain(sample(x))) >= gain(x) - 1e-7), 2e4))
few <- data.frame(time = veteran$time, died = veteran$status, cell = as.character(veteran$celltype))[seq(1, 137, 4), ]
gain <- function(cell) 2 * diff(suppressWarnings(coxph.fit(model.matrix(~cell)[, -1], Surv(few$time, few$died), NULL, NULL, NULL, coxph.control(), NULL, "efron", NULL))$loglik)
case("shuffles of Cox's likelihood ratio", "survival", few, list(formula = "time ~ cell", status = "died", test = "likelihood-ratio", interval = "none", resamples = B),
  is(c("cell.test.statistic", "cell.classical.statistic"), rep(gain(few$cell), 2), 1e-5), simulated("cell.test.p", mean(replicate(2e4, gain(sample(few$cell))) >= gain(few$cell) - 1e-7), 2e4))

pairs <- data.frame(pair = rep(1:60, each = 2), arm = c("a", "b")); pairs$time <- round(rexp(120, rep(rlnorm(60), each = 2) * c(1, 0.6)), 3); pairs$died <- rbinom(120, 1, 0.8)
ratio_of <- function(d) exp(coef(coxph(Surv(time, died) ~ arm + strata(pair), d)))
replicates <- replicate(4e3, ratio_of(transform(pairs[rep(2 * draw(1:60), each = 2) - 1:0, ], pair = rep(1:60, each = 2))))
case("matched survival", "survival", pairs, list(formula = "time ~ arm", status = "died", strata = "pair", interval = "percentile", resamples = B),
  is("0.estimate", ratio_of(pairs), 1e-6), ends(0, percentile(replicates), sd(replicates), 0.25))
write_cases("corrections.json")
