# Writes distributions.json. Run from this folder: Rscript distributions.R
library(jsonlite)
table <- function(f, ...) {
  grid <- expand.grid(...)
  lapply(seq_len(nrow(grid)), function(i) {
    arguments <- unlist(grid[i, ], use.names = FALSE)
    c(arguments, do.call(f, as.list(arguments)))
  })
}
cases <- list(
  normalAbove = table(function(z) pnorm(z, lower.tail = FALSE), c(-6, -0.3, 0, 1.96, 9, 37)),
  normalQuantile = table(qnorm, c(1e-200, 1e-9, 0.025, 0.4, 0.995)),
  tAbove = table(function(t, df) pt(t, df, lower.tail = FALSE), c(-3, 1e-9, 0.7, 2.2, 9, 30), c(1, 2.5, 17, 300, 4e4, 1e7)),
  tCritical = table(function(p, df) qt(p, df, lower.tail = FALSE), c(0.9, 0.4999, 0.3, 0.025, 4e-5, 1e-7), c(1, 3.3, 20, 40, 987.6, 1e6)),
  fAbove = table(function(f, a, b) pf(f, a, b, lower.tail = FALSE), c(0.01, 0.95, 1.1, 3), c(1, 4, 60, 400), c(2, 29, 1317, 1e5)),
  fCritical = table(function(p, a, b) qf(p, a, b, lower.tail = FALSE), c(0.975, 0.05, 1e-5), c(1, 9), c(1, 4, 200)),
  chiSquaredAbove = table(function(x, df) pchisq(x, df, lower.tail = FALSE), c(0.001, 1, 9.4, 210, 1100), c(1, 2, 5, 199, 1000)),
  gammaAbove = table(function(x, a) pgamma(x, a, lower.tail = FALSE), c(4900, 5000.5, 5100, 6000), 5000),
  noncentralTAbove = table(function(t, df, shift) pt(t, df, shift, lower.tail = FALSE), c(1.7, 2.6), c(1, 4, 126, 2000), c(-1, 0.5, 2.8, 6)),
  studentizedRangeAbove = c(
    table(function(q, k, df) ptukey(q, k, df, lower.tail = FALSE), c(1, 3.5, 5), c(3, 6, 20), c(6, 27, 400)),
    # For two means the range is a t, which gives far tails that ptukey's 1 - cdf cannot.
    table(function(q, k, df) 2 * pt(q / sqrt(2), df, lower.tail = FALSE), c(3, 14, 40), 2, c(1, 10, 1317))
  ),
  clopperPearsonLow = table(function(x, n) qbeta(0.005, x, n - x + 1), c(1, 17, 480), c(500, 1e4, 1e8)),
  clopperPearsonHigh = table(function(x, n) qbeta(0.005, x + 1, n - x, lower.tail = FALSE), c(0, 17, 480), c(500, 1e4, 1e8))
)
writeLines(toJSON(cases, digits = I(17)), "distributions.json")
