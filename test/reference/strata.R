as_rows <- function(table) lapply(split(table, row(table)), unname)
changes <- matrix(c(21, 3, 10, 16), 2)
replicates <- apply(rmultinom(1e5, 50, changes), 2, function(k) (k[2] - k[3]) / 50)
case("McNemar's test", "mcnemar", as_rows(changes), list(interval = "percentile", resamples = B),
  formula_is(0, mcnemar.test(changes, correct = FALSE), FALSE), is(c("0.estimate", "0.test.p"), c(-7 / 50, binom.test(3, 13)$p.value)), ends(0, percentile(replicates), sd(replicates), 0.3))
labelled <- data.frame(before = rep(c("no", "no", "yes", "yes"), c(16, 3, 10, 21)), after = rep(c("no", "yes", "no", "yes"), c(16, 3, 10, 21)))[c(17, 1:16, 18:50), ]
rownames(labelled) <- NULL
case("pairs of labels, one-sided", "paired", labelled, list(alternative = "less"), is(c("0.estimate", "0.test.p"), c(-7 / 50, pbinom(3, 13, 0.5))))
case("pairs of labels in a long table", "paired", data.frame(id = 1:50, when = rep(names(labelled), each = 50), said = unlist(labelled, use.names = FALSE)),
  list(formula = "said ~ when", id = "id", event = "no"), is(c("0.estimate", "0.test.p"), c(7 / 50, binom.test(3, 13)$p.value)))
square <- matrix(c(9, 1, 2, 6, 7, 1, 3, 5, 8), 3); totals <- c(7, 5, 6); all <- expand.grid(0:7, 0:5, 0:6)
bowker <- apply(all, 1, function(k) sum((2 * k - totals)^2 / totals)); chances <- apply(all, 1, function(k) prod(dbinom(k, totals, 0.5)))
case("Bowker's test", "mcnemar", as_rows(square), quick, formula_is("symmetry", mcnemar.test(square), FALSE),
  is(c("symmetry.test.p", "0.estimate"), c(sum(chances[bowker >= mcnemar.test(square)$statistic - 1e-9]), (12 - 18) / 42)))

tables <- array(c(8, 3, 12, 17, 5, 9, 4, 22, 14, 2, 9, 5, 0, 0, 3, 4), c(2, 2, 4), list(arm = c("new", "old"), cured = c("yes", "no"), site = paste0("s", 1:4)))
long <- as.data.frame(as.table(tables)); cmh <- mantelhaen.test(tables, correct = FALSE); by_site <- list(formula = "cured ~ arm", count = "Freq", strata = "site")
odds <- function(x) sum(x[1, 1, ] * x[2, 2, ] / apply(x, 3, sum)) / sum(x[1, 2, ] * x[2, 1, ] / apply(x, 3, sum))
sizes <- apply(tables, c(1, 3), sum)
replicates <- replicate(4e4, { x <- tables; x[, 1, ] <- rbinom(8, sizes, tables[, 1, ] / sizes); x[, 2, ] <- sizes - x[, 1, ]; odds(x) })
case("2x2 tables in strata", "fisher", long, c(by_site, interval = "percentile", resamples = B), formula_is(0, cmh),
  is(c("0.estimate", "0.test.p"), c(cmh$estimate, mantelhaen.test(tables, exact = TRUE)$p.value)), ends(0, percentile(replicates), mad(replicates), 0.4))
case("2x2 tables in strata, one-sided", "fisher", long, c(by_site, quick, alternative = "greater"),
  is(c("0.test.p", "0.classical.p"), sapply(c(TRUE, FALSE), function(exact) mantelhaen.test(tables, exact = exact, correct = FALSE, alternative = "greater")$p.value)))
case("Cochran, Mantel and Haenszel's test, corrected", "chi-squared", long, c(by_site, quick, test = "yates"), formula_is(0, mantelhaen.test(tables)))
pooled <- function(measure) rma.mh(ai = tables[1, 1, ], bi = tables[1, 2, ], ci = tables[2, 1, ], di = tables[2, 2, ], measure = measure, add = 0, drop00 = FALSE)
fields <- c(".estimate", ".classical.low", ".classical.high"); ends_of <- function(fit) c(fit$beta, fit$ci.lb, fit$ci.ub)
risks <- suppressWarnings(c(is(paste0("relative risk", fields), exp(ends_of(pooled("RR")))), is(paste0("risk difference", fields), ends_of(pooled("RD")))))
exact <- pvalue(independence_test(as.table(tables[, , 1:3]), distribution = "exact"))[1]
case("risks in strata", "risk", long, c(by_site, quick), risks, is("0.test.p", exact))
case("risks in strata, from events and trials", "risk", data.frame(long[long$cured == "yes", c(3, 1)], cured = c(tables[, 1, ]), treated = c(sizes), row.names = NULL),
  c(quick, formula = "cured / treated ~ arm", strata = "site"), risks)

larger <- as.table(array(rpois(24, 4), c(3, 4, 2), list(g = letters[1:3], k = LETTERS[1:4], site = c("u", "v"))))
case("larger tables in strata", "chi-squared", as.data.frame(larger), list(formula = "k ~ g", count = "Freq", strata = "site", interval = "none", resamples = B),
  formula_is(0, mantelhaen.test(larger), FALSE), simulated("0.test.p", pvalue(cmh_test(larger, distribution = approximate(1e6)))[1]))

doses <- data.frame(dose = c(10, 1, 100, 5), ill = c(5, 1, 7, 4), well = c(6, 11, 4, 9)); sorted <- doses[order(doses$dose), ]
each <- data.frame(score = rep(1:4, sorted$ill + sorted$well), ill = unlist(Map(function(a, b) rep(1:0, c(a, b)), sorted$ill, sorted$well)))
trend <- c(formula_is(0, prop.trend.test(sorted$ill, sorted$ill + sorted$well), FALSE),
  is(c("0.estimate", "0.test.p"), c(coef(lm(ill ~ score, each))[2], pvalue(oneway_test(score ~ factor(ill), each, distribution = "exact"))[1])))
case("a trend in shares", "chi-squared", list(ill = sorted$ill, well = sorted$well), c(quick, test = "trend"), trend)
each$site <- factor(rep(1:2, length.out = 47)); raw <- data.frame(dose = sorted$dose[each$score], each[2:3])[sample(47), ]; rownames(raw) <- NULL
case("a trend in cases in any order", "chi-squared", raw, c(quick, formula = "ill ~ dose", test = "trend"), trend)
case("a trend in strata", "chi-squared", raw, list(formula = "ill ~ dose", test = "trend", strata = "site", interval = "none", resamples = B),
  is(c("0.classical.p", "0.estimate"), c(pvalue(independence_test(ill ~ score | site, each)), coef(lm(ill ~ score + site, each))[2])),
  simulated("0.test.p", pvalue(independence_test(ill ~ score | site, each, distribution = approximate(1e6)))[1]))
