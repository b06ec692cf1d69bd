# Politis and White's rule, with Patton's correction. Python's arch.bootstrap.optimal_block_length comes within 1 of it for these series.
politis_white <- function(x, constant) {
  n <- length(x); most <- ceiling(sqrt(n)) + 5
  small <- abs(acf(x, most, plot = FALSE)$acf[-1]) < 2 * sqrt(log10(n) / n)
  m <- min(most, 2 * which(rowSums(embed(small, 5)) == 5)[1], na.rm = TRUE)
  k <- -m:m; weighted <- pmin(1, 2 * (1 - abs(k) / m)) * acf(x, m, "covariance", plot = FALSE)$acf[abs(k) + 1]
  ceiling((2 * sum(abs(k) * weighted)^2 / (constant * sum(weighted)^2) * n)^(1 / 3))
}
for (x in list(as.numeric(LakeHuron), round(as.numeric(arima.sim(list(ar = 0.6), 400)), 2)))
  for (kind in c("stationary", "circular"))
    case(paste("the length of", kind, "blocks for", length(x)), "one-sample", x, c(quick, blockLength = "auto", blocks = kind),
      is("details.blockLength", politis_white(x, if (kind == "circular") 4 / 3 else 2)))

# The wavelets as a matrix: bands of the cosine transform, two to an octave but none wider than √n / 2, each turned back into time.
n <- 75; ends_at <- n; while (ends_at[1] > 1) ends_at <- c(ends_at[1] - min(ceiling(sqrt(n) / 2), max(1, round(ends_at[1] * (1 - sqrt(0.5))))), ends_at)
scale_of <- findInterval(1:(n - 1), ends_at)
cosine <- function(size, k) sqrt(2 / size) * cos(pi * outer(k, 1:size - 0.5) / size)
wavelets <- do.call(rbind, lapply(split(1:(n - 1), scale_of), function(k) cosine(length(k), seq_along(k) - 0.5) %*% cosine(n, k)))
x <- round(as.numeric(arima.sim(list(ar = 0.8), n)), 2); y <- round(as.numeric(arima.sim(list(ar = 0.8), n)) + x / 3, 2)
coefficients <- drop(wavelets %*% y)
surrogates <- replicate(4e4, cor(x, drop((shuffle_within(coefficients, scale_of) * sample(c(-1, 1), n - 1, TRUE)) %*% wavelets)))
case("wavelet shuffles", "correlation", list(x = x, y = y), list(scheme = "wavelet", resamples = B),
  is("0.test.statistic", cor(x, y)), simulated("0.test.p", as_extreme(surrogates, cor(x, y)), 4e4))
