# Writes measures.json: pROC, psych, vegan and base R on the data of notebooks/data, and on a few made-up sets.
suppressMessages({library(jsonlite); library(pROC); library(psych); library(vegan)})
set.seed(26)
data_file <- function(name) read.csv(file.path("../../notebooks/data", name), stringsAsFactors = TRUE)
out <- list()

bleeds <- data_file("brain-haemorrhage.csv")
curves <- lapply(bleeds[c("s100b", "ndka", "wfns")], function(score) roc(bleeds$outcome, score, levels = c("Good", "Poor"), direction = "<"))
out$roc <- lapply(curves, function(curve) {
  best <- coords(curve, "best")
  list(ends = as.numeric(ci.auc(curve)), sensitivity = best$sensitivity, specificity = best$specificity)
})
out$rocGaps <- lapply(curves[-1], function(curve) {
  test <- roc.test(curve, curves$s100b, method = "delong")
  list(z = unname(test$statistic), p = test$p.value, ends = as.numeric(test$conf.int))
})
band <- ci.se(curves$s100b, specificities = c(0.9, 0.5), boot.n = 5000, progress = "none")
out$band <- unname(unclass(band)[, c(1, 3)])

ill <- bleeds$outcome == "Poor"
says <- list(a = bleeds$s100b >= 0.22, b = bleeds$wfns >= 4)
out$screening <- list(
  F1 = sapply(says, function(yes) 2 * sum(yes & ill) / (sum(yes) + sum(ill))),
  MCC = sapply(says, function(yes) cor(yes, ill)),
  sensitivityP = binom.test(sum(ill & says$b & !says$a), sum(ill & says$b != says$a))$p.value,
  specificityP = binom.test(sum(!ill & says$b & !says$a), sum(!ill & says$b != says$a))$p.value
)

truth <- sample(4, 60, TRUE, c(4, 3, 2, 1))
grades <- data.frame(sapply(c(a = 0.5, b = 0.7, c = 0.9), function(sd) pmin(4, pmax(1, round(truth + rnorm(60, 0.2, sd))))))
kappas <- cohen.kappa(as.matrix(grades[1:2]))
# psych's variance of weighted kappa is not Fleiss, Cohen and Everitt's where the raters' margins differ, so theirs is written out.
cells <- table(grades$a, grades$b) / 60
credit <- 1 - outer(1:4, 1:4, "-")^2 / 9
by_chance <- sum(credit * outer(rowSums(cells), colSums(cells)))
weighted <- kappas$weighted.kappa
margins <- outer(drop(credit %*% colSums(cells)), drop(rowSums(cells) %*% credit), "+")
weighted_error <- sqrt((sum(cells * (credit - margins * (1 - weighted))^2) - (weighted - by_chance * (1 - weighted))^2) / 60) / (1 - by_chance)
votes <- sapply(1:4, function(label) rowSums(grades == label))
shares <- colMeans(votes) / 3
fleiss <- (mean((rowSums(votes^2) - 3) / 6) - sum(shares^2)) / (1 - sum(shares^2))
spread <- shares * (1 - shares)
fleiss_error <- sqrt(2 / (60 * 6)) * sqrt(sum(spread)^2 - sum(spread * (1 - 2 * shares))) / sum(spread)
forms <- ICC(grades, lmer = FALSE)$results
out$raters <- list(
  data = as.list(grades), kappa = kappas$confid[1, ], weighted = weighted + c(-1, 0, 1) * qnorm(0.975) * weighted_error, fleiss = fleiss, fleissZ = fleiss / fleiss_error,
  icc = unname(as.matrix(forms[c("ICC", "lower bound", "upper bound")])), iccP = forms$p[2]
)

weights <- na.omit(data_file("reported-weight.csv"))
gaps <- weights$reported - weights$measured
out$limits <- list(lines = mean(gaps) + c(0, -1.96, 1.96) * sd(gaps), bias = as.numeric(t.test(gaps)$conf.int))

items <- na.omit(data_file("extraversion.csv"))
scale <- psych::alpha(items, keys = c(-1, -1, 1, 1, 1))
out$alpha <- list(
  alpha = scale$total$raw_alpha, without = scale$alpha.drop$raw_alpha, rest = scale$item.stats$r.drop,
  ends = unname(unlist(alpha.ci(scale$total$raw_alpha, nrow(items), 5)[c("lower.ci", "upper.ci")]))
)

meadows <- data_file("dune-meadows.csv")
plants <- meadows[-(1:3)]
partition <- function(formula, ...) {
  found <- adonis2(formula, meadows, by = "margin", permutations = 19999, ...)
  kept <- !is.na(found$F)
  list(R2 = I(found$R2[kept]), F = I(found$F[kept]), p = I(found$`Pr(>F)`[kept]))
}
spreads <- suppressWarnings(betadisper(vegdist(plants), meadows$management, type = "centroid", bias.adjust = TRUE))
out$permanova <- list(
  bray = partition(plants ~ management),
  euclidean = partition(plants ~ management, method = "euclidean"),
  jaccard = partition(vegdist(plants, "jaccard", binary = TRUE) ~ management + soil + use),
  interaction = partition(plants ~ use * soil),
  strata = partition(plants ~ management, strata = meadows$use),
  spreadF = anova(spreads)$F[1], spreadP = permutest(spreads, permutations = 19999)$tab$`Pr(>F)`[1],
  axes = unname(spreads$eig[1:2] / sum(spreads$eig))
)

ps <- c(0.001, 0.012, 0.03, 0.004)
out$adjust <- list(ps = ps, by = sapply(c(bonferroni = "bonferroni", holm = "holm", hochberg = "hochberg", bh = "BH", by = "BY"), function(method) p.adjust(ps, method, n = 12), simplify = FALSE))
out$rates <- list(
  n = power.prop.test(p1 = 0.1, p2 = 0.15, power = 0.9)$n,
  oneSided = power.prop.test(n = 300, p1 = 0.1, p2 = 0.15, alternative = "one.sided")$power,
  exact = sum(outer(0:25, 0:25, Vectorize(function(a, b) {
    dbinom(a, 25, 0.2) * dbinom(b, 25, 0.6) * (fisher.test(matrix(c(a, 25 - a, b, 25 - b), 2))$p.value <= 0.05)
  })))
)

# The score of a risk difference against a margin, with the restricted maximum found by search.
out$margins <- lapply(list(c(164, 36, 160, 40, 0.1), c(9, 21, 30, 15, -0.2), c(20, 0, 35, 0, -0.1)), function(given) {
  sizes <- c(sum(given[1:2]), sum(given[3:4])); gap <- given[5]
  likelihood <- function(risk) sum(dbinom(given[c(1, 3)], sizes, c(risk, risk - gap), log = TRUE))
  risks <- optimize(likelihood, c(max(0, gap), min(1, 1 + gap)), maximum = TRUE, tol = 1e-12)$maximum - c(0, gap)
  list(counts = given[1:4], gap = gap, z = (-diff(given[c(1, 3)] / sizes) - gap) / sqrt(sum(risks * (1 - risks) / sizes)))
})

write_json(out, "measures.json", digits = 12, auto_unbox = TRUE)
