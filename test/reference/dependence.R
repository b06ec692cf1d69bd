s <- data.frame(y = round(c(rnorm(9, 5), rnorm(8, 9), rnorm(10, 1)), 1), site = factor(rep(1:3, c(9, 8, 10))),
  g = factor(c(rep(c("p", "q"), c(6, 3)), rep(c("p", "q"), c(2, 6)), rep(c("p", "q"), c(7, 3)))))
s$y <- s$y + (s$g == "q")
case("unbalanced strata", "two-sample", s, list(formula = "y ~ g", strata = "site"),
  simulated("0.test.p", pvalue(oneway_test(y ~ g | site, s, distribution = approximate(2e6)))[1]))
gap <- function(v, g) mean(v[g == "q"]) - mean(v[g == "p"])
within <- replicate(4e4, gap(ave(s$y, s$g, s$site, FUN = draw), s$g))
case("bootstrap within strata", "two-sample", s, list(formula = "y ~ g", strata = "site", interval = "percentile", resamples = B), ends(0, percentile(within), sd(within)))
case("by", "two-sample", s, list(formula = "y ~ g", by = "site", adjust = "bonferroni"),
  is(paste0(0:2, ".adjusted.p"), pmin(1, 3 * sapply(split(s, s$site), function(p) relabelled_p(p$y[p$g == "p"], p$y[p$g == "q"], function(u, v) mean(v) - mean(u))))))

sizes <- c(3, 5, 2, 4, 6, 3, 4, 2, 5, 3)
k <- data.frame(class = rep(1:10, sizes), g = rep(rep(c("p", "q"), c(4, 6)), sizes))
k$y <- round(rnorm(10)[k$class] + rnorm(37) / 2 + (k$g == "q"), 2)
k$x <- round(rnorm(10)[k$class] + rnorm(37), 2)
members <- split(k$y, k$class)
case("shuffled clusters", "two-sample", k, list(formula = "y ~ g", cluster = "class"),
  is("0.test.p", as_extreme(combn(10, 4, function(i) mean(unlist(members[-i])) - mean(unlist(members[i]))), gap(k$y, k$g))))
whole <- replicate(1e5, mean(unlist(draw(members))))
case("flipped and drawn clusters", "one-sample", k, list(formula = "y", cluster = "class", null = 0.1, resamples = B),
  is("0.test.p", flipped_p(sapply(members, function(v) sum(v - 0.1)), sum)),
  ends(0, bca(whole, mean(k$y), list(sapply(1:10, function(i) mean(unlist(members[-i]))))), sd(whole), 0.15))
slope_t <- function(v) coef(summary(lm(v ~ k$x)))[2, 3]
case("regression on clusters", "regression", k, list(formula = "y ~ x", cluster = "class"),
  is("x.test.p", as_extreme(apply(sign_flips(10), 1, function(signs) slope_t(signs[k$class] * (k$y - mean(k$y)))), slope_t(k$y))))

series <- round(as.numeric(arima.sim(list(ar = 0.6), 60)), 2)
schemes <- list(moving = list(sim = "fixed", endcorr = FALSE), circular = list(sim = "fixed", endcorr = TRUE), stationary = list(sim = "geom"))
for (kind in names(schemes)) {
  replicates <- do.call(tsboot, c(list(series, mean, 4e4, l = 8), schemes[[kind]]))$t
  case(paste(kind, "blocks"), "one-sample", series, list(blockLength = 8, blocks = kind, interval = "percentile", resamples = B), ends(0, percentile(replicates), sd(replicates)))
}
blocks <- colMeans(matrix(series, 6))
replicates <- replicate(1e5, mean(draw(blocks)))
case("disjoint blocks", "one-sample", series, list(blockLength = 6, null = 0, interval = "percentile", resamples = B), ends(0, percentile(replicates), sd(replicates)), is("0.test.p", flipped_p(blocks, mean)))

# The regions differ in x and in z, and y follows z within them.
k$region <- rep(c("n", "s"), 5)[k$class]
k$z <- round(k$x / 2 + rnorm(37) + 6 * (k$region == "s"), 2)
k$v <- round(k$y + 2 * k$z - 12 * (k$region == "s"), 2)
x_t <- function(v) coef(summary(lm(v ~ k$x + k$z + k$region)))[2, 3]
reduced <- resid(lm(v ~ z + region, k))
case("regression on clusters in strata", "regression", k, list(formula = "v ~ x + z", cluster = "class", strata = "region"),
  is(c("x.test.statistic", "x.test.p"), c(x_t(k$v), as_extreme(apply(sign_flips(10), 1, function(signs) x_t(signs[k$class] * reduced)), x_t(k$v)))))
case("regression in strata", "regression", k, list(formula = "v ~ x + z", strata = "region", resamples = B),
  simulated("x.test.p", as_extreme(replicate(2e4, x_t(shuffle_within(reduced, k$region))), x_t(k$v)), 2e4))
products <- (k$z - ave(k$z, k$region)) * (k$y - ave(k$y, k$region))
case("correlation on clusters in strata", "correlation", k, list(formula = "y ~ z", cluster = "class", strata = "region"),
  is("0.test.p", flipped_p(tapply(products, k$class, sum), sum)))
