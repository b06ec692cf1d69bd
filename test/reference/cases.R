# How a case is written down, and the brute force that several parts share.
cases <- list()
B <- 40000 # resamples asked of the library in a simulated case

case <- function(name, analysis, data, options, ...) {
  cases[[length(cases) + 1]] <<- list(name = name, analysis = analysis, data = data, options = options, expect = c(...))
}
write_cases <- function(file) {
  lines <- vapply(cases, function(case) toJSON(case, auto_unbox = TRUE, digits = I(15), dataframe = "columns"), "")
  writeLines(c("[", paste0(lines, c(rep(",", length(lines) - 1), "")), "]"), file)
}
# A path such as "0.test.p" starts at a row, by index or by term; "details.x" starts at the result.
is <- function(path, value, within = 1e-8 * abs(value) + 1e-300) {
  unname(Map(function(p, v, w) list(path = p, value = v, within = w), path, unname(value), unname(within)))
}
# Four and a half standard errors of a p simulated here with `ours` resamples and there with B.
simulated <- function(path, p, ours = Inf) is(path, p, 4.5 * sqrt(p * (1 - p) * (1 / B + 1 / ours)) + 2 / B)
# An interval's ends, to within a tenth of the bootstrap's standard error unless told otherwise.
ends <- function(row, limits, se, slack = 0.1) is(paste0(row, c(".interval.low", ".interval.high")), limits, slack * se)
formula_is <- function(row, test, interval = TRUE) {
  c(is(paste0(row, c(".classical.statistic", ".classical.p")), c(test$statistic, test$p.value)),
    if (interval) is(paste0(row, c(".classical.low", ".classical.high")), test$conf.int[1:2]))
}

as_extreme <- function(null, observed, centre = 0) mean(abs(null - centre) >= abs(observed - centre) - 1e-9, na.rm = TRUE)
relabellings <- function(a, b, f) combn(length(c(a, b)), length(a), function(i) f(c(a, b)[i], c(a, b)[-i]))
relabelled_p <- function(a, b, f) as_extreme(relabellings(a, b, f), f(a, b))
sign_flips <- function(n) as.matrix(expand.grid(rep(list(c(1, -1)), n)))
flipped_p <- function(d, f) as_extreme(apply(sign_flips(length(d)), 1, function(s) f(s * d)), f(d))
orders <- function(n) if (n == 1) matrix(1) else do.call(rbind, lapply(1:n, function(i) cbind(i, matrix((1:n)[-i][orders(n - 1)], ncol = n - 1))))
draw <- function(x, n = length(x)) x[sample.int(length(x), n, replace = TRUE)]
shuffle_within <- function(x, strata) ave(x, strata, FUN = function(v) v[sample.int(length(v))])

# Efron's BCa from replicates and a jackknife for each sample, with ties counted as half.
bca <- function(replicates, estimate, jackknives, level = 0.95) {
  z0 <- qnorm(mean(replicates < estimate - 1e-10) + mean(abs(replicates - estimate) <= 1e-10) / 2)
  u <- unlist(lapply(jackknives, function(j) (length(j) - 1) * (mean(j) - j) / length(j)))
  z <- z0 + qnorm(c(1 - level, 1 + level) / 2)
  quantile(replicates, pnorm(z0 + z / (1 - z * sum(u^3) / (6 * sum(u^2)^1.5))))
}
percentile <- function(replicates) quantile(replicates, c(0.025, 0.975), na.rm = TRUE)
