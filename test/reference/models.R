g <- data.frame(y = round(c(rnorm(6, 10), rnorm(9, 11.2, 1.5), rnorm(5, 12), rnorm(7, 10.4)), 1), g = factor(rep(c("p", "q", "r", "s"), c(6, 9, 5, 7))))
one_way <- anova(lm(y ~ g, g))
by_group <- function(v) rowsum(v, g$g)[, 1] / tabulate(g$g)
eta <- function(v) sum(tabulate(g$g) * (by_group(v) - mean(v))^2) / sum((v - mean(v))^2)
etas <- replicate(4e4, eta(ave(g$y, g$g, FUN = draw)))
jackknife <- sapply(1:27, function(i) summary(lm(y ~ g, g[-i, ]))$r.squared)
case("one-way", "anova", g, list(resamples = B), is(c("0.estimate", "0.test.statistic", "0.classical.p"), c(eta(g$y), one_way$F[1], one_way$P[1])),
  simulated("0.test.p", pvalue(oneway_test(y ~ g, g, distribution = approximate(2e6)))[1]), ends(0, bca(etas, eta(g$y), split(jackknife, g$g)), sd(etas), 0.25))
case("one-way, pooled bootstrap", "anova", g, list(scheme = "bootstrap", resamples = B), simulated("0.test.p", mean(replicate(1e5, eta(draw(g$y))) >= eta(g$y)), 1e5))
case("Kruskal-Wallis", "anova", g, list(test = "kruskal", resamples = B), formula_is(0, kruskal.test(y ~ g, g), FALSE), simulated("0.test.p", pvalue(kruskal_test(y ~ g, g, distribution = approximate(2e6)))[1]))
tukey <- TukeyHSD(aov(y ~ g, g))$g
case("Tukey-Kramer", "pairwise", g, list(adjust = "tukey"), is(paste0(0:5, ".estimate"), tukey[, 1]), is(paste0(0:5, ".classical.low"), tukey[, 2], 1e-3), is(paste0(0:5, ".adjusted.p"), tukey[, 4], 1e-7))
lower <- function(m) m[lower.tri(m, diag = TRUE)]
case("pairs by Hochberg", "pairwise", g, list(adjust = "hochberg"), is(paste0(0:5, ".classical.adjustedP"), lower(pairwise.t.test(g$y, g$g, "hochberg")$p.value)))
case("pairs by Welch", "pairwise", g, list(test = "welch"), is(paste0(0:5, ".classical.p"), lower(pairwise.t.test(g$y, g$g, "none", pool.sd = FALSE)$p.value)))
pairs <- combn(4, 2)
pair_ts <- function(v) { m <- by_group(v); n <- tabulate(g$g); abs(m[pairs[2, ]] - m[pairs[1, ]]) / sqrt(sum((v - m[g$g])^2) / 23 * (1 / n[pairs[1, ]] + 1 / n[pairs[2, ]])) }
null <- t(replicate(1e5, pair_ts(sample(g$y))))
case("pairs by max-T", "pairwise", g, list(resamples = B), simulated(paste0(0:5, ".adjusted.p"), step_down(null, pair_ts(g$y)), 1e5))
case("against a control", "pairwise", g, list(reference = "s", resamples = B), simulated(paste0(c("p", "q", "r"), " - s.adjusted.p"), step_down(null[, c(3, 5, 6)], pair_ts(g$y)[c(3, 5, 6)]), 1e5))
planned <- linearHypothesis(lm(y ~ 0 + g, g), c(-1, 1 / 3, 1 / 3, 1 / 3), rhs = 0.4)
case("contrast, with a null", "contrast", g, list(weights = "-1,1/3,1/3,1/3", null = 0.4), is(c("0.classical.p", "0.classical.adjustedP"), c(planned$Pr[2], pf(planned$F[2] / 3, 3, 23, lower.tail = FALSE))))

f <- expand.grid(a = factor(1:3), b = factor(1:2), c = factor(1:2))[c(1:12, 1:12, 1:7, 2, 5, 11), ]
f$y <- round(rnorm(34) + as.numeric(f$a) / 2 + (f$b == 2) * (f$c == 2), 2)
options(contrasts = c("contr.sum", "contr.poly"))
full <- lm(y ~ a * b * c, f)
terms <- attr(terms(full), "term.labels")
tables <- list(anova(full), Anova(full, type = 2), Anova(full, type = 3))
for (type in 1:3) {
  table <- tables[[type]]
  case(paste("three factors, type", type), "anova", f, list(formula = "y ~ a * b * c", ss = type, resamples = 200),
    is(paste0(terms, ".test.statistic"), table[terms, "F value"]), is(paste0(terms, ".classical.p"), table[terms, "Pr(>F)"]),
    is(paste0(terms, ".estimate"), table[terms, "Sum Sq"] / (table[terms, "Sum Sq"] + deviance(full))))
}
options(contrasts = c("contr.treatment", "contr.poly"))
holed <- subset(f, !(a == 3 & b == 2))
case("an empty cell", "anova", holed, list(formula = "y ~ a * b", resamples = 200), is(paste0(0:2, ".classical.p"), suppressMessages(Anova(lm(y ~ a * b, holed)))$Pr[1:3]))
case("nested", "anova", f, list(formula = "y ~ a + a:b", resamples = 200), is(paste0(0:1, ".classical.p"), anova(lm(y ~ a + a:b, f))$Pr[1:2]))

# Freedman and Lane's test of a full model against a reduced one.
f_between <- function(reduced, full) {
  function(v) { rss <- colSums(qr.resid(full$qr, v)^2); (colSums(qr.resid(reduced$qr, v)^2) - rss) / rss }
}
freedman_lane <- function(reduced, full, resample = sample) {
  statistic <- f_between(reduced, full)
  mean(statistic(replicate(1e5, resample(resid(reduced)))) >= statistic(cbind(resid(reduced))) - 1e-10)
}
case("Freedman-Lane", "anova", f, list(formula = "y ~ a + b", resamples = B), simulated("b.test.p", freedman_lane(lm(y ~ a, f), lm(y ~ a + b, f)), 1e5))
share <- function(ratio) ratio / (1 + ratio)
partial <- f_between(lm(y ~ b, f), lm(y ~ a + b, f))
shares <- share(partial(replicate(4e4, ave(f$y, f$a, f$b, FUN = draw))))
jackknife <- sapply(1:34, function(i) 1 - deviance(lm(y ~ a + b, f[-i, ])) / deviance(lm(y ~ b, f[-i, ])))
case("BCa of partial eta-squared", "anova", f, list(formula = "y ~ a + b", interval = "bca", resamples = B), ends("a", bca(shares, share(partial(cbind(f$y))), split(jackknife, list(f$a, f$b))), sd(shares), 0.2))

r <- expand.grid(g = factor(1:3), block = factor(1:5))
r$y <- round(rnorm(15) + 3 * as.numeric(r$block) + as.numeric(r$g) / 2, 1)
blocked <- lm(y ~ block + g, r)
case("blocks", "anova", r, list(formula = "y ~ g", strata = "block"), is("0.classical.p", anova(blocked)$Pr[2]), simulated("0.test.p", pvalue(oneway_test(y ~ g | block, r, distribution = approximate(2e6)))[1]))
case("Friedman", "anova", r, list(formula = "y ~ g", strata = "block", test = "kruskal"), formula_is(0, friedman.test(y ~ g | block, r), FALSE))
case("pairs in blocks", "pairwise", r, list(formula = "y ~ g", strata = "block", adjust = "tukey"), is(paste0(0:2, ".adjusted.p"), TukeyHSD(aov(y ~ block + g, r), "g")$g[, 4], 1e-7),
  is("0.test.statistic", coef(summary(blocked))["g2", 3]))
l <- expand.grid(column = factor(1:4), row = factor(1:4))
l$g <- factor((as.numeric(l$row) + as.numeric(l$column)) %% 4)
l$y <- round(rnorm(16) + as.numeric(l$row) + as.numeric(l$g) / 2, 1)
lines <- orders(4)
squares <- Filter(function(m) all(apply(m, 2, anyDuplicated) == 0), apply(combn(24, 4), 2, function(i) lines[i, ], simplify = FALSE))
squares <- unlist(lapply(squares, function(m) apply(lines, 1, function(o) c(t(m[o, ])), simplify = FALSE)), recursive = FALSE)
latin <- function(treatment) anova(lm(y ~ row + column + factor(treatment), l))
p <- mean(sapply(squares, function(square) latin(square)$F[3]) >= latin(l$g)$F[3] - 1e-9)
case("Latin squares", "anova", l, list(formula = "y ~ g", latin = "row,column"), is(c("0.test.p", "0.test.resamples", "0.classical.p"), c(p, length(squares), latin(l$g)$Pr[3])))
case("Latin squares, simulated", "anova", l, list(formula = "y ~ g", latin = "row,column", exact = "no", interval = "none", resamples = B), simulated("0.test.p", p))

cars <- transform(mtcars[c("mpg", "wt", "hp", "qsec", "cyl", "am")], gearbox = factor(ifelse(am == 1, "manual", "auto"), c("manual", "auto")))
fit <- lm(mpg ~ wt * gearbox + qsec, cars)
rows <- c("(intercept)", "wt", "gearbox[auto]", "qsec", "wt:gearbox[auto]")
case("regression with labels", "regression", cars, list(formula = "mpg ~ wt * gearbox + qsec", resamples = 200), is(paste0(rows, ".estimate"), coef(fit)),
  is(paste0(rows, ".classical.p"), coef(summary(fit))[, 4]), is(paste0(rows, ".classical.low"), confint(fit)[, 1]), is(paste0(rows[-1], ".test.statistic"), coef(summary(fit))[-1, 3]),
  is(c("(model).estimate", "(model).test.statistic"), c(summary(fit)$r.squared, summary(fit)$fstatistic[1])))
reduced <- lm(mpg ~ wt + hp, cars)
fit <- lm(mpg ~ wt + hp + factor(cyl), cars)
case("dropping a factor", "regression", cars, list(formula = "mpg ~ wt + hp + factor(cyl)", drop = "cyl", interval = "none", resamples = B),
  is("(dropped).classical.p", anova(reduced, fit)$Pr[2]), simulated("(dropped).test.p", freedman_lane(reduced, fit), 1e5))
case("drawn residuals", "regression", cars, list(formula = "mpg ~ wt + hp + qsec", scheme = "bootstrap", interval = "none", resamples = B),
  simulated("qsec.test.p", freedman_lane(reduced, lm(mpg ~ wt + hp + qsec, cars), draw), 1e5))
refit <- function(i) { found <- .lm.fit(model.matrix(reduced)[i, ], cars$mpg[i]); c(found$coefficients, 1 - sum(found$residuals^2) / sum((cars$mpg[i] - mean(cars$mpg[i]))^2)) }
refits <- replicate(4e4, refit(draw(1:32)))
jackknife <- sapply(1:32, function(i) refit(-i))
case("resampled cases", "regression", cars, list(formula = "mpg ~ wt + hp", test = "none", interval = "bca", resamples = B),
  unlist(lapply(1:4, function(k) ends(k - 1, bca(refits[k, ], refit(1:32)[k], list(jackknife[k, ])), sd(refits[k, ]), 0.25)), recursive = FALSE))
case("a slope under the null", "regression", cars, list(formula = "mpg ~ wt", null = -4.5, interval = "none", resamples = B),
  is("wt.classical.p", linearHypothesis(lm(mpg ~ wt, cars), "wt = -4.5")$Pr[2]), simulated("wt.test.p", pvalue(independence_test(I(mpg + 4.5 * wt) ~ wt, cars, distribution = approximate(1e6)))[1], 1e6))
few <- cars[c(1, 3, 5, 8, 15, 18, 21), ]
case("correlation, exactly", "correlation", few, list(formula = "qsec ~ wt"), formula_is(0, cor.test(few$wt, few$qsec)),
  is("0.test.p", as_extreme(apply(orders(7), 1, function(o) cor(few$wt, few$qsec[o])), cor(few$wt, few$qsec))))
rhos <- replicate(4e4, { i <- draw(1:32); cor(cars$wt[i], cars$qsec[i], method = "spearman") })
case("Spearman", "correlation", cars, list(formula = "qsec ~ wt", stat = "spearman", interval = "percentile", resamples = B), ends(0, percentile(rhos), sd(rhos)),
  is(c("0.estimate", "0.classical.p"), with(cor.test(cars$wt, cars$qsec, method = "spearman", exact = FALSE), c(estimate, p.value))),
  simulated("0.test.p", pvalue(spearman_test(qsec ~ wt, cars, distribution = approximate(1e6)))[1], 1e6))
case("correlation within strata", "correlation", cars, list(formula = "qsec ~ mpg", strata = "cyl", resamples = B),
  simulated("0.test.p", pvalue(independence_test(qsec ~ mpg | factor(cyl), cars, distribution = approximate(1e6)))[1], 1e6))
rs <- function(i) abs(c(t(cor(cars[i, c("qsec", "hp")], cars[c("wt", "am")]))))
case("max-T over correlations", "correlation", cars, list(formula = "qsec + hp ~ wt + am", interval = "none", resamples = B), simulated(paste0(0:3, ".adjusted.p"), step_down(t(replicate(3e4, rs(sample(32)))), rs(1:32)), 3e4))

steps <- data.frame(u = round(runif(200), 3), v = round(runif(200), 3), w = sample(c("e", "f", "g", "h"), 200, TRUE))
steps$y <- round(6 * (steps$u > 0.4) + 3 * (steps$u > 0.4 & steps$w %in% c("f", "h")) + rnorm(200) / 2, 2)
grown <- rpart(y ~ u + v + w, steps, minbucket = 5, minsplit = 10, cp = 0, maxcompete = 0, maxsurrogate = 0)
small <- prune(grown, cp = 0.01)
case("tree", "tree", steps, list(formula = "y ~ ."), is(c("details.tree.threshold", "details.leaves", "details.tree.left.prediction"), c(small$splits[1, "index"], sum(small$frame$var == "<leaf>"), small$frame$yval[2])),
  is(c("u.estimate", "w.estimate"), prop.table(small$variable.importance)[c("u", "w")]), is(paste0("details.crossValidation.", 0:7, ".leaves"), grown$cptable[1:8, "nsplit"] + 1))
species <- rpart(Species ~ ., iris, minbucket = 5, minsplit = 10)
case("tree of labels", "tree", iris, list(formula = "Species ~ ."), is(c("details.tree.threshold", "details.tree.right.threshold"), species$splits[species$splits[, "adj"] == 0, ][c(1, 5), "index"]))

tau <- function(x, y) cor(x, y, method = "kendall")
taus <- replicate(4e4, { i <- draw(1:32); tau(cars$wt[i], cars$qsec[i]) })
case("Kendall", "correlation", cars, list(formula = "qsec ~ wt", stat = "kendall", interval = "percentile", resamples = B), ends(0, percentile(taus), sd(taus)),
  is("0.estimate", tau(cars$wt, cars$qsec)), formula_is(0, cor.test(cars$wt, cars$qsec, method = "kendall", exact = FALSE), FALSE))
tied <- list(x = c(1, 1, 2, 2, 2, 3, 5), y = c(2, 1, 1, 4, 4, 4, 9))
case("Kendall, with ties", "correlation", tied, list(stat = "kendall", alternative = "greater"),
  is("0.test.p", mean(apply(orders(7), 1, function(i) tau(tied$x, tied$y[i])) >= tau(tied$x, tied$y) - 1e-12)),
  formula_is(0, cor.test(tied$x, tied$y, method = "kendall", exact = FALSE, alternative = "greater"), FALSE))
untied <- list(x = 1:8, y = c(3, 1, 2, 6, 4, 8, 5, 7))
case("Kendall, exact", "correlation", untied, list(stat = "kendall"), is("0.test.p", cor.test(untied$x, untied$y, method = "kendall")$p.value))
