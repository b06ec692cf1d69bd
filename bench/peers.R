# Times R on a job of run.mjs. Takes a JSON file of data and the job's key, and prints JSON.
suppressMessages({ library(boot); library(coin); library(jsonlite); library(survival) })
set.seed(1)
spec <- fromJSON(commandArgs(TRUE)[1])
x <- spec$x
y <- spec$y
B <- spec$resamples
both <- data.frame(value = c(y, x), g = factor(rep(1:2, c(length(y), length(x)))))
groups <- data.frame(value = unlist(spec$groups), g = factor(rep(seq_along(spec$groups), lengths(spec$groups))))
# coin counts flips as shuffles within pairs of a value and a zero.
pairs <- data.frame(value = c(y, 0 * y), g = gl(2, length(y)), pair = factor(rep(seq_along(y), 2)))
eight <- data.frame(value = c(t(spec$eight)), g = gl(nrow(spec$eight), ncol(spec$eight)))
repeated <- data.frame(value = c(t(spec$conditions)), g = gl(4, 250), id = gl(250, 1, 1000))
hazard_ratios <- function(terms) {
  lives <- Surv(spec$time, spec$died)
  fit <- function(i, start) coxph.fit(terms[i, , drop = FALSE], lives[i], NULL, NULL, start, coxph.control(), NULL, "efron", NULL, resid = FALSE)$coefficients
  start <- fit(seq_along(x), NULL)
  c(apply(exp(rbind(replicate(B, fit(sample.int(length(x), replace = TRUE), start)))), 1, quantile, c(0.025, 0.975)))
}
p_of <- function(test) pvalue(test)[1]

jobs <- list(
  means = function() p_of(oneway_test(value ~ g, both, alternative = "greater", distribution = approximate(B))),
  bca = function() boot.ci(boot(x, function(v, i) mean(v[i]), B), type = "bca", L = x - mean(x))$bca[4:5],
  median = function() boot.ci(boot(x, function(v, i) median(v[i]), B), type = "perc")$percent[4:5],
  correlation = function() p_of(independence_test(y ~ x, alternative = "greater", distribution = approximate(B))),
  anova = function() p_of(oneway_test(value ~ g, groups, distribution = approximate(B))),
  flips = function() p_of(symmetry_test(value ~ g | pair, pairs, alternative = "greater", distribution = approximate(B))),
  tables = function() chisq.test(spec$counts, simulate.p.value = TRUE, B = B)$p.value,
  ranks = function() p_of(wilcox_test(value ~ g, both, alternative = "greater", distribution = approximate(B))),
  repeated = function() p_of(symmetry_test(value ~ g | id, repeated, teststat = "quadratic", distribution = approximate(B))),
  hazard = function() hazard_ratios(cbind(as.numeric(spec$arm))),
  cox = function() hazard_ratios(cbind(spec$arm, t(spec$predictors[1:2, ]))),
  pairs = function() {
    test <- independence_test(value ~ g, eight, xtrafo = mcp_trafo(g = "Tukey"), distribution = approximate(B))
    as.vector(suppressWarnings(pvalue(test, method = "step-down")))
  }
)
timed <- function(job) {
  start <- Sys.time()
  answer <- job()
  list(ms = 1000 * as.numeric(Sys.time() - start, units = "secs"), answer = I(answer))
}
found <- lapply(unname(jobs[names(jobs) == commandArgs(TRUE)[2]]), function(job) {
  first <- timed(job)$ms
  runs <- replicate(if (first < 30) 25 else if (first < 1000) 5 else 3, timed(job), simplify = FALSE)
  middle <- runs[[order(sapply(runs, `[[`, "ms"))[(length(runs) + 1) / 2]]]
  c(list(peer = paste("R", getRversion())), middle)
})
cat(toJSON(found, auto_unbox = TRUE, digits = NA))
