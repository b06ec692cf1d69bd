a <- c(12.1, 9.4, 15.2, 11.8, 10.3, 13.7, 9.4)
b <- c(14.9, 13.7, 19.6, 11.2, 17.3, 22.5, 15.8, 12.9)
two <- list(a = a, b = b)
d <- c(1.2, -0.4, 2.9, 0, 0.7, -1.2, 3.8, 1.2, 0.3, 2.2, -0.1)
estimators <- list(mean = mean, median = median, sd = sd, variance = var, cv = function(x) sd(x) / mean(x), iqr = IQR,
  mad = function(x) mad(x, constant = 1), "quantile:0.3" = function(x) quantile(x, 0.3), "trimmed:0.2" = function(x) mean(x, trim = 0.2))

for (name in names(estimators)) {
  f <- estimators[[name]]
  case(paste("one-sample", name), "one-sample", b, list(stat = name, interval = "none"), is("0.estimate", f(b)))
  align <- if (name == "cv") function(x) x / mean(x) else if (name %in% c("sd", "variance", "iqr", "mad")) function(x) x - median(x) else identity
  case(paste("two-sample", name), "two-sample", two, list(stat = name, interval = "none"),
    is(c("0.estimate", "0.test.p"), c(f(b) - f(a), relabelled_p(align(a), align(b), function(x, y) f(y) - f(x)))))
}
for (name in c("mean", "median", "trimmed:0.2")) {
  case(paste("flips of the", name), "one-sample", d, list(stat = name, null = 0.3), is("0.test.p", flipped_p(d - 0.3, estimators[[name]])))
}
t_of <- function(x) mean(x) / sd(x) * sqrt(length(x))
for (side in c("two.sided", "greater", "less")) {
  alternative <- sub(".", "-", side, fixed = TRUE)
  case(paste("one-sample t,", side), "one-sample", d, list(test = "t", null = 0.3, alternative = alternative, level = 0.9),
    is("0.test.statistic", t_of(d - 0.3)), formula_is(0, t.test(d, mu = 0.3, alternative = side), FALSE),
    is(c("0.classical.low", "0.classical.high"), t.test(d, conf.level = 0.9)$conf.int[1:2]))
  case(paste("sign,", side), "one-sample", d, list(test = "sign", null = 0, alternative = alternative),
    is(c("0.test.statistic", "0.test.p"), c(sum(d > 0), binom.test(sum(d > 0), sum(d != 0), alternative = side)$p.value)))
  case(paste("signed ranks,", side), "one-sample", d, list(test = "signed-rank", null = 0, alternative = alternative),
    is("0.test.statistic", suppressWarnings(wilcox.test(d))$statistic),
    is("0.test.p", pvalue(wilcoxsign_test(d ~ rep(0, 11), distribution = "exact", zero.method = "Wilcoxon", alternative = side))))
  long <- data.frame(y = c(b, a), g = factor(rep(1:2, c(8, 7))))
  case(paste("rank sums,", side), "two-sample", two, list(test = "rank-sum", alternative = alternative),
    is(c("0.test.statistic", "0.test.p"), c(sum(rank(c(b, a))[1:8]), pvalue(wilcox_test(y ~ g, long, distribution = "exact", alternative = side)))),
    formula_is(0, wilcox.test(b, a, exact = FALSE, alternative = side), FALSE))
  smirnov <- ks.test(a, b, alternative = side, exact = TRUE)
  smirnov$statistic <- round(smirnov$statistic, 14)
  case(paste("Kolmogorov-Smirnov,", side), "two-sample", two, list(test = "ks", alternative = alternative),
    is("0.test.p", smirnov$p.value), formula_is(0, smirnov, FALSE))
  case(paste("quantile test,", side), "one-sample", b, list(stat = "quantile:0.25", null = 16, alternative = alternative),
    is("0.test.p", binom.test(sum(b > 16), 8, 0.75, alternative = side)$p.value))
}
case("flips of t", "one-sample", d, list(test = "t", null = 0.3), is("0.test.p", flipped_p(d - 0.3, t_of)))
null_t <- replicate(1e5, t_of(draw(d - mean(d))))
case("bootstrap t under the null", "one-sample", d, list(test = "t", null = 0.3, scheme = "bootstrap", resamples = B), simulated("0.test.p", as_extreme(null_t, t_of(d - 0.3)), 1e5))
null_sd <- replicate(1e5, log(sd(draw(b * 2.5 / sd(b)))))
case("a spread under the null", "one-sample", b, list(stat = "sd", null = 2.5, resamples = B), simulated("0.test.p", as_extreme(null_sd, log(sd(b)), log(2.5)), 1e5))

before <- b[1:7]
case("paired", "paired", list(before = before, after = a), list(null = -1), is("0.test.p", flipped_p(a - before + 1, mean)), formula_is(0, t.test(a, before, paired = TRUE, mu = -1)))
case("paired logs, turned round", "paired", list(before = before, after = a), list(transform = "log", reference = "after"), formula_is(0, t.test(log(before), log(a), paired = TRUE)))
case("paired by id", "paired", data.frame(y = c(before, rev(a)), when = rep(c("x", "z"), each = 7), who = c(1:7, 7:1)), list(formula = "y ~ when", id = "who"), formula_is(0, t.test(a, before, paired = TRUE)))

pooled_t <- function(x, y) t.test(y, x, var.equal = TRUE)$statistic
case("pooled t", "two-sample", two, list(test = "t"), is(c("0.test.statistic", "0.test.p"), c(pooled_t(a, b), relabelled_p(a, b, pooled_t))), formula_is(0, t.test(b, a, var.equal = TRUE)))
case("Welch, with a null", "two-sample", two, list(test = "welch", null = 1.5), is("0.test.p", relabelled_p(a, b - 1.5, function(x, y) t.test(y, x)$statistic)),
  formula_is(0, t.test(b, a, mu = 1.5)), is("0.classical.df.0", t.test(b, a)$parameter))
case("Cohen's d", "two-sample", two, list(stat = "cohens-d"), is(c("0.estimate", "0.test.p"), c(pooled_t(a, b) * sqrt(1 / 7 + 1 / 8), relabelled_p(a, b, pooled_t))))
case("ratio, with a null", "two-sample", two, list(stat = "ratio", null = 1.1), is(c("0.estimate", "0.test.p"), c(mean(b) / mean(a), relabelled_p(a, b / 1.1, function(x, y) log(mean(y) / mean(x))))))
spreads <- var.test(b, a)
case("sd ratio", "two-sample", two, list(stat = "sd-ratio"), is("0.test.p", relabelled_p(a - median(a), b - median(b), function(x, y) log(sd(y) / sd(x)))),
  formula_is(0, spreads, FALSE), is(c("0.classical.low", "0.classical.high"), sqrt(spreads$conf.int[1:2])))
over_mad <- function(x, y) (median(y) - median(x)) / median(abs(c(x - median(x), y - median(y))))
case("median over MAD", "two-sample", two, list(test = "median-mad"), is(c("0.test.statistic", "0.test.p"), c(over_mad(a, b), relabelled_p(a, b, over_mad))))
gaps <- relabellings(a, b, function(x, y) mean(y) - mean(x))
case("doubled", "two-sample", two, list(twoSided = "double"), is("0.test.p", 2 * mean(gaps >= mean(b) - mean(a) - 1e-9)))
case("logs", "two-sample", two, list(transform = "log"), is("0.test.p", relabelled_p(log(a), log(b), function(x, y) mean(y) - mean(x))))
pooled <- replicate(2e5, mean(draw(c(a, b), 8)) - mean(draw(c(a, b), 7)))
case("pooled bootstrap", "two-sample", two, list(scheme = "bootstrap", resamples = B), simulated("0.test.p", as_extreme(pooled, mean(b) - mean(a)), 2e5))

many <- data.frame(y = round(c(rnorm(60, 20, 3), rnorm(75, 21.5, 3)), 1), g = factor(rep(c("p", "q"), c(60, 75))))
case("135 decimals, exactly", "two-sample", many, list(), is("0.test.p", pvalue(oneway_test(I(round(10 * y)) ~ g, many, distribution = "exact"))))
case("135 tied ranks, exactly", "two-sample", many, list(test = "rank-sum"), is("0.test.p", pvalue(wilcox_test(y ~ g, many, distribution = "exact"))))
wide <- list(p = round(rnorm(120), 6), q = round(rnorm(100, 0.3), 6))
case("ecdf", "ecdf", wide, list(level = 0.9, resamples = B), is("details.epsilon", sqrt(log(20) / 200)), is("0.classical.p", ks.test(wide$p, wide$q)$p.value, 1e-5),
  simulated("0.test.p", ks.test(wide$p, wide$q, exact = TRUE)$p.value))
case("describe", "describe", c(b, 60), list(), is(paste0("details.groups.0.", c("mean", "sd", "q1", "median", "q3", "outliers.0")), c(mean(c(b, 60)), sd(c(b, 60)), quantile(c(b, 60), 1:3 / 4), 60)))

# Westfall and Young's step-down, from a matrix with a column for each statistic.
step_down <- function(null, observed) {
  o <- order(-observed)
  p <- sapply(seq_along(o), function(k) mean(apply(null[, o[k:length(o)], drop = FALSE], 1, max) >= observed[o[k]] - 1e-9))
  cummax(p)[order(o)]
}
genes <- round(matrix(rnorm(60), 12) * rep(c(1, 10, 0.1, 3, 1), each = 12) + outer(rep(0:1, c(5, 7)), c(2, 12, 0, 2, 0.5)), 3)
ts <- t(combn(12, 5, function(i) apply(genes, 2, function(y) abs(pooled_t(y[i], y[-i])))))
table <- data.frame(genes, g = rep(c("p", "q"), c(5, 7)))
case("max-T over responses", "two-sample", table, list(formula = ". ~ g"), is(paste0(0:4, ".adjusted.p"), step_down(ts, ts[1, ])))
case("max-T over responses, simulated", "two-sample", table, list(formula = ". ~ g", exact = "no", resamples = B), simulated(paste0(0:4, ".adjusted.p"), step_down(ts, ts[1, ])))
case("Holm over responses", "two-sample", table, list(formula = ". ~ g", adjust = "holm"), is(paste0(0:4, ".adjusted.p"), p.adjust(apply(ts, 2, function(t) as_extreme(t, t[1])), "holm")))

hedges <- function(x, y) {
  df <- length(c(x, y)) - 2
  (mean(y) - mean(x)) / sqrt((sum((x - mean(x))^2) + sum((y - mean(y))^2)) / df) * gamma(df / 2) / (sqrt(df / 2) * gamma((df - 1) / 2))
}
gs <- replicate(1e5, hedges(draw(a), draw(b)))
case("Hedges' g", "two-sample", two, list(stat = "hedges-g", interval = "percentile", resamples = B),
  is(c("0.estimate", "0.test.statistic", "0.test.p"), c(hedges(a, b), hedges(a, b), relabelled_p(a, b, hedges))), ends(0, percentile(gs), sd(gs), 0.15))
