# Writes described.json: part of survival's pbc trial, with its summaries and standardized differences. Run it in this folder.
trial <- survival::pbc[1:120, c("trt", "edema", "age", "chol", "sex", "stage")]

of_numbers <- function(x, y) abs(mean(x, na.rm = TRUE) - mean(y, na.rm = TRUE)) / sqrt((var(x, na.rm = TRUE) + var(y, na.rm = TRUE)) / 2)
# The Mahalanobis distance between all the shares but the first.
of_labels <- function(x, y) {
  shares <- lapply(list(x, y), function(z) as.vector(prop.table(table(z)))[-1])
  covariances <- lapply(shares, function(p) diag(p, length(p)) - outer(p, p))
  gap <- shares[[1]] - shares[[2]]
  sqrt(drop(gap %*% MASS::ginv((covariances[[1]] + covariances[[2]]) / 2) %*% gap))
}
difference <- function(column, by) {
  groups <- split(column, by)
  between <- if (is.factor(column)) of_labels else of_numbers
  mean(combn(length(groups), 2, function(pair) between(groups[[pair[1]]], groups[[pair[2]]])))
}

summarise <- function(by) {
  list(
    smd = vapply(with(trial, list(age, chol, sex, factor(stage))), difference, 0, by),
    chol = lapply(split(trial$chol, by), function(x) {
      c(sum(is.na(x)), mean(x, na.rm = TRUE), sd(x, na.rm = TRUE), quantile(x, 1:3 / 4, na.rm = TRUE, names = FALSE))
    })
  )
}
expected <- list(trial = as.list(trial), trt = summarise(trial$trt), edema = summarise(trial$edema))
jsonlite::write_json(expected, "described.json", digits = 12, na = "null")
