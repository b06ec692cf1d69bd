d <- data.frame(g = factor(rep(c("p", "q", "r"), c(7, 12, 9))), site = factor(sample(rep(c("u", "v", "w"), c(8, 11, 9)))))
d$y <- round(rnorm(28, c(0, 1, 0.5)[d$g] + 3 * (d$site == "v"), c(2, 1, 0.5)[d$g]), 1); d$z <- round(100 * rnorm(28), 0)
welch <- function(y) oneway.test(y ~ d$g)$statistic
case("Welch's ANOVA", "anova", d, list(formula = "y ~ g", test = "welch", resamples = B),
  formula_is(0, oneway.test(y ~ g, d), FALSE), simulated("0.test.p", as_extreme(replicate(5e3, welch(sample(d$y))), welch(d$y)), 5e3))
f_of <- function(y) { between <- sum(tapply(y, d$g, sum)^2 / table(d$g)) - sum(y)^2 / 28; between / 2 / ((27 * var(y) - between) / 25) }
largest <- replicate(2e4, { i <- sample(28); max(f_of(d$y[i]), f_of(d$z[i])) }); observed <- c(f_of(d$y), f_of(d$z))
case("several responses in one ANOVA", "anova", d, list(formula = "y + z ~ g", resamples = B),
  is(c("y.test.statistic", "z.test.statistic"), observed), simulated(paste0(which.max(observed) - 1, ".adjusted.p"), mean(largest >= max(observed)), 2e4))
case("several responses and terms", "anova", d, c(quick, formula = "y + z ~ g + site"), is(c("z ~ g.classical.p", "z ~ site.classical.p"), Anova(lm(z ~ g + site, d))[1:2, 4]))

ranks <- rank(d$y); ties <- table(d$y)
dunn <- function(r) unname(diff(tapply(r, d$g, mean)[1:2])) / sqrt((28 * 29 / 12 - sum(ties^3 - ties) / (12 * 27)) * (1 / 7 + 1 / 12))
replicates <- replicate(2e4, diff(tapply(rank(ave(d$y, d$g, FUN = draw)), d$g, mean)[1:2]))
case("Dunn's comparisons", "pairwise", d, list(formula = "y ~ g", test = "dunn", interval = "percentile", resamples = B),
  is(c("0.test.statistic", "0.classical.p"), c(dunn(ranks), 2 * pnorm(-abs(dunn(ranks))))),
  simulated("0.test.p", as_extreme(replicate(2e4, dunn(sample(ranks))), dunn(ranks)), 2e4), ends(0, percentile(replicates), sd(replicates), 0.15))

fit <- lm(y ~ site + g, d); t_of <- function(y) { f <- lm.fit(model.matrix(fit), y); f$coefficients["gr"] / sqrt(sum(f$residuals^2)) }
case("pairs in unbalanced strata", "pairwise", d, list(formula = "y ~ g", strata = "site", resamples = B),
  is(paste0("r - p.", c("estimate", "test.statistic", "classical.p", "classical.low")), c(coef(summary(fit))["gr", c(1, 3, 4)], confint(fit)["gr", 1])),
  is("r - q.classical.p", coef(summary(lm(y ~ site + relevel(g, "q"), d)))[5, 4]),
  simulated("r - p.test.p", as_extreme(replicate(2e4, t_of(shuffle_within(d$y, d$site))), t_of(d$y)), 2e4))
full <- d[rep(1:28, 2), ]; full$y <- round(full$y + rnorm(56), 1); design <- model.matrix(~ site + g, full)
replicates <- replicate(2e4, lm.fit(design, ave(full$y, full$g, full$site, FUN = draw))$coefficients["gq"])
case("the bootstrap in unbalanced strata", "pairwise", full, list(formula = "y ~ g", strata = "site", interval = "percentile", resamples = B), ends(0, percentile(replicates), sd(replicates)))

fit <- lm(y ~ relevel(g, "r") + relevel(site, "w") + z, d)
case("reference levels, and adjusted coefficients", "regression", d, c(quick, formula = "y ~ g + site + z", reference = "r,w", adjust = "holm"),
  is(c("g[p].estimate", "site[v].estimate"), coef(fit)[c(2, 5)]), is(c("g[q].classical.adjustedP", "site[v].classical.adjustedP"), p.adjust(coef(summary(fit))[-1, 4], "holm")[c(2, 4)]))

a <- c(3.1, 5.2, 4.4, 4.4, 7.9, 2.5, 6.0); b <- c(6.0, 8.3, 4.4, 9.7, 7.1, 12.6, 5.5, 7.9); two <- list(a = a, b = b)
cliff <- function(u, v) mean(sign(outer(v, u, "-"))); shift <- function(u, v) median(outer(v, u, "-"))
for (stat in list(list("cliffs-delta", cliff), list("hodges-lehmann", shift))) {
  replicates <- replicate(4e4, stat[[2]](draw(a), draw(b)))
  case(stat[[1]], "two-sample", two, list(stat = stat[[1]], interval = "percentile", resamples = B),
    is(c("0.estimate", "0.test.statistic", "0.test.p"), c(stat[[2]](a, b), stat[[2]](a, b), relabelled_p(a, b, stat[[2]]))), ends(0, percentile(replicates), sd(replicates), 0.2))
}
brunner <- function(u, v) {
  r <- rank(c(u, v)); i <- seq_along(u); parts <- c(length(u) * var(r[i] - rank(u)), length(v) * var(r[-i] - rank(v)))
  structure(length(u) * length(v) * (mean(r[-i]) - mean(r[i])) / length(r) / sqrt(sum(parts)), df = sum(parts)^2 / sum(parts^2 / (c(length(u), length(v)) - 1)))
}
w <- brunner(a, b)
case("Brunner and Munzel's test", "two-sample", two, list(test = "brunner-munzel"),
  is(c("0.test.statistic", "0.classical.p", "0.test.p"), c(w, 2 * pt(-abs(w), attr(w, "df")), relabelled_p(a, b, function(u, v) c(brunner(u, v))))))
gap <- function(u, v) mean(v) - mean(u)
case("equivalence of two groups", "two-sample", two, list(equivalence = 5),
  is(c("0.classical.p", "0.test.p"), c(t.test(b, a, mu = 5, alternative = "less")$p.value, mean(relabellings(a, b - 5, gap) <= gap(a, b - 5) + 1e-9))))

x <- c(12.1, 9.4, 15.0, 11.3, 8.8, 13.7, 10.2, 14.4, 9.9, 12.8); y <- c(11.5, 9.9, 13.1, 10.0, 8.9, 12.2, 10.6, 12.9, 8.7, 12.5); pairs <- list(x = x, y = y)
case("equivalence of pairs", "paired", pairs, list(equivalence = 1.2),
  is(c("0.classical.p", "0.test.p"), c(t.test(y - x, mu = -1.2, alternative = "greater")$p.value, mean(sign_flips(10) %*% (y - x + 1.2) >= sum(y - x + 1.2) - 1e-9))))
cohen <- function(v) mean(v) / sd(v); replicates <- replicate(4e4, cohen(draw(y - x)))
case("a paired d", "paired", pairs, list(stat = "cohens-d", interval = "percentile", resamples = B),
  is(c("0.estimate", "0.test.statistic", "0.test.p"), c(cohen(y - x), cohen(y - x), flipped_p(y - x, cohen))), ends(0, percentile(replicates), sd(replicates), 0.2))
swapped <- apply(sign_flips(10) > 0, 1, function(s) log(mean(ifelse(s, y, x)) / mean(ifelse(s, x, y))))
replicates <- replicate(4e4, { i <- draw(1:10); mean(y[i]) / mean(x[i]) }); ratio <- mean(y) / mean(x)
fieller <- sapply(c(0.5, 1.5), function(far) uniroot(function(r) t.test(y - r * x)$p.value - 0.05, sort(c(ratio, far)), tol = 1e-13)$root)
case("a paired ratio", "paired", pairs, list(stat = "ratio", interval = "percentile", resamples = B),
  is(c("0.estimate", "0.test.statistic", "0.test.p", "0.classical.low", "0.classical.high"), c(ratio, ratio, as_extreme(swapped, log(ratio)), fieller)), ends(0, percentile(replicates), sd(replicates)))
case("equivalence of a paired ratio", "paired", pairs, list(stat = "ratio", equivalence = 1.1), is("0.classical.p", t.test(y - x / 1.1, alternative = "greater")$p.value))

r <- cor(cars)[1, 2]; replicates <- replicate(4e4, atanh(cor(cars[draw(1:50), ])[1, 2])); wider <- qt(0.975, 49) / qnorm(0.975) * sqrt(50 / 49)
case("a correlation against a value", "correlation", cars, list(null = 0.7, resamples = B),
  is("0.classical.p", 2 * pnorm(-(atanh(r) - atanh(0.7)) * sqrt(47))), is("0.test.statistic", r),
  is("0.test.p", 2 * mean(atanh(r) + wider * (replicates - atanh(r)) <= atanh(0.7)), 0.008))

medians <- function(v) median(v[13:24]) - median(v[1:12])
power <- mean(replicate(1500, { v <- rnorm(24, rep(0:1, each = 12)); (1 + sum(abs(replicate(99, medians(sample(v)))) >= abs(medians(v)) - 1e-9)) / 100 <= 0.05 }))
case("the power of a gap in medians", "power", list(), list(effect = 1, n = 12, stat = "median", trials = 2000, resamples = 99), is("0.estimate", power, 0.06))
power <- mean(replicate(2e4, wilcox.test(rnorm(20, 0.5))$p.value <= 0.05))
case("the power of the signed-rank test", "power", list(), list(effect = 0.5, design = "one-sample", n = 20, stat = "signed-rank", trials = 2000), is("0.estimate", power, 0.045))
