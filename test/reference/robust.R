# Writes robust.json. Run from this folder: Rscript robust.R
library(jsonlite)
set.seed(11)
a <- round(rnorm(24, 10, 1), 2); b <- round(rnorm(9, 11.5, 3), 2); c <- round(rnorm(14, 10, 2), 2)
x <- round(rnorm(26), 2); z <- round(rnorm(26), 2); y <- round(0.6 * x + z + rnorm(26) * (0.5 + abs(x)), 2)
skewed <- round(rexp(15), 2)
B <- 40000
signs <- function(n) sample(c(-1, 1), n, TRUE)
about <- function(v) (v - mean(v)) * sqrt(length(v) / (length(v) - 1))
wild <- function(groups, f) {
  residuals <- lapply(groups, about)
  observed <- f(groups)
  list(statistic = observed, p = mean(replicate(B, abs(f(lapply(residuals, function(r) r * signs(length(r))))) >= abs(observed))))
}
welch_t <- function(g) unname(t.test(g[[2]], g[[1]])$statistic)
welch_f <- function(g) unname(oneway.test(unlist(g) ~ rep(seq_along(g), lengths(g)))$statistic)

# Brunner and Munzel (2000), with their t approximation.
brunner_munzel <- function(a, b) {
  m <- length(a); n <- length(b); r <- rank(c(a, b))
  v <- c(m * var(r[1:m] - rank(a)), n * var(r[-(1:m)] - rank(b)))
  w <- m * n * (mean(r[-(1:m)]) - mean(r[1:m])) / (m + n) / sqrt(sum(v))
  list(p = 2 * pt(-abs(w), sum(v)^2 / sum(v^2 / c(m - 1, n - 1))))
}

hc3_t <- function(response) {
  fit <- lm(response ~ x + z)
  unname(coef(fit)["x"] / sqrt(car::hccm(fit, "hc3")["x", "x"]))
}
reduced <- resid(lm(y ~ z))

jackknife <- function(f, n, there = identity, back = identity) {
  left <- there(sapply(1:n, function(i) f(-i)))
  d <- left - mean(left)
  df <- (n - 1) / max(1, (n * sum(d^4) / sum(d^2)^2 - 1) / 2)
  ends <- back(there(f(1:n)) + c(-1, 1) * qt(0.975, df) * sqrt((n - 1) / n * sum(d^2)))
  list(low = ends[1], high = ends[2])
}

bootstrap_t <- function(v) {
  error <- function(u) sd(u) / sqrt(length(u))
  t <- replicate(B, { u <- sample(v, replace = TRUE); (mean(u) - mean(v)) / error(u) })
  ends <- mean(v) - quantile(t, c(0.975, 0.025), names = FALSE) * error(v)
  list(low = ends[1], high = ends[2])
}

# Hettmansperger and Sheather (1986).
median_ends <- function(v) {
  s <- sort(v); n <- length(v); k <- qbinom(0.025, n, 0.5)
  level <- function(k) 1 - 2 * pbinom(k - 1, n, 0.5)
  i <- (level(k) - 0.95) / (level(k) - level(k + 1))
  part <- (n - k) * i / (k + (n - 2 * k) * i)
  list(low = s[k] + part * (s[k + 1] - s[k]), high = s[n - k + 1] + part * (s[n - k] - s[n - k + 1]))
}

wilson <- function(k, n) as.vector(prop.test(k, n, correct = FALSE)$conf.int)
p <- wilson(9, 10); q <- wilson(3, 10)
write_json(list(
  data = list(a = a, b = b, c = c, x = x, y = y, z = z, skewed = skewed),
  means = wild(list(a, b), welch_t),
  anova = wild(list(a, b, c), welch_f),
  ranks = brunner_munzel(a, b),
  slope = c(
    list(statistic = hc3_t(y), p = mean(replicate(B / 4, abs(hc3_t(reduced * signs(26))) >= abs(hc3_t(y))))),
    jackknife(function(i) unname(coef(lm(y[i] ~ x[i] + z[i]))[2]), 26)
  ),
  correlation = jackknife(function(i) cor(x[i], y[i]), 26, atanh, tanh),
  mean = bootstrap_t(skewed),
  median = median_ends(skewed),
  share = list(low = q[1], high = q[2]),
  rare = list(low = qchisq(0.05, 4) / 80, high = wilson(2, 40)[2]),
  gap = list(low = 0.6 - sqrt((0.9 - p[1])^2 + (q[2] - 0.3)^2), high = 0.6 + sqrt((p[2] - 0.9)^2 + (0.3 - q[1])^2))
), "robust.json", auto_unbox = TRUE, digits = NA)
