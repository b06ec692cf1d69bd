# Each term's F, formula and partial eta-squared, from its own stratum of an aov.
strata_are <- function(fit, names = identity) unlist(lapply(summary(fit), function(stratum) {
  table <- stratum[[1]]; last <- nrow(table)
  unlist(lapply(seq_len(last - 1), function(k) is(paste0(names(trimws(rownames(table)[k])), c(".test.statistic", ".classical.p", ".estimate")),
    c(table[k, 4], table[k, 5], table[k, 2] / (table[k, 2] + table[last, 2])))), recursive = FALSE)
}), recursive = FALSE, use.names = FALSE)
quick <- list(resamples = 200)

m <- expand.grid(time = paste0("t", 1:3), task = c("easy", "hard"), id = paste0("s", 1:11))
m$group <- factor(rep(c("p", "q", "r"), c(3, 4, 4))[m$id]); m$sex <- factor(rep(c("f", "m"), 6)[m$id]); m$age <- round(rnorm(11, 40, 9))[m$id]
m$y <- round(rnorm(11, 20, 3)[m$id] + rnorm(33)[interaction(m$id, m$time)] * as.numeric(m$time) + rnorm(66) + as.numeric(m$time) / 2, 2)
mixed <- m[sample(66), ]
case("two factors within subjects and one between, in any order", "anova", mixed, c(quick, formula = "y ~ group * time * task", id = "id"),
  strata_are(aov(y ~ group * time * task + Error(id / (time * task)), m)))
case("two unbalanced factors between subjects, in sequence", "anova", mixed, c(quick, formula = "y ~ group + sex + time * task + group:time", id = "id", ss = 1),
  strata_are(aov(y ~ group + sex + time * task + group:time + Error(id / (time * task)), m)))
case("a covariate between subjects", "anova", mixed, c(quick, formula = "y ~ numeric(age) + group + time + task", id = "id", ss = 1),
  strata_are(aov(y ~ age + group + time + task + Error(id / (time * task)), m)))

wide <- cbind(setNames(as.data.frame(matrix(m$y, 11, byrow = TRUE)), paste0(m$time, "_", m$task)[1:6]), unique(m[c("id", "group")]))
by_car <- function(type) suppressWarnings(summary(Anova(lm(as.matrix(wide[1:6]) ~ group, wide, contrasts = list(group = contr.sum)),
  idata = m[1:6, 1:2], idesign = ~ time * task, type = type), multivariate = FALSE))
for (type in 2:3) {
  found <- by_car(type); tests <- found$univariate.tests[-1, ]; adjusted <- found$pval.adjustments
  case(paste("a wide table, with sums of squares of type", type), "anova", wide,
    c(quick, formula = paste(paste(names(wide)[1:6], collapse = " + "), "~ group"), id = "id", within = "time,task", ss = type),
    is(paste0(rownames(tests), ".test.statistic"), tests[, 5]), is(paste0(rownames(tests), ".classical.p"), tests[, 6]),
    is(c("details.greenhouseGeisser.0.epsilon", "details.greenhouseGeisser.0.p"), adjusted["time", 1:2]))
}

plots <- transform(oats, plot = interaction(B, V))
split_plot <- strata_are(aov(Y ~ V * N + Error(B / V), oats))
case("a split plot in blocks", "anova", plots, c(quick, formula = "Y ~ V * N", id = "plot", strata = "B"), split_plot)
case("a split plot with the blocks as a term", "anova", plots, c(quick, formula = "Y ~ B + V * N", id = "plot"), split_plot)
gappy <- rbind(m[-5, ], transform(m[20, ], y = y + 3))
mended <- droplevels(subset(transform(m, y = y + 1.5 * (1:66 == 20)), id != "s1"))
case("a missing cell and a doubled one", "anova", gappy, c(quick, formula = "y ~ time * task", id = "id"), strata_are(aov(y ~ time * task + Error(id / (time * task)), mended)))
case("only a factor between subjects", "anova", mixed, c(quick, formula = "y ~ group", id = "id"), strata_are(aov(y ~ group + Error(id), m)))

easy <- subset(m, task == "easy"); rows <- matrix(easy$y, 11, byrow = TRUE); groups <- wide$group
within_f <- function(y) { e <- y - outer(rowMeans(y), colMeans(y), "+") + mean(y); var(colMeans(y)) * nrow(y) / (sum(e^2) / prod(dim(y) - 1)) }
every <- apply(as.matrix(expand.grid(rep(list(1:6), 5))), 1, function(k) within_f(t(sapply(1:5, function(s) rows[s, orders(3)[k[s], ]]))))
case("every order within five subjects", "anova", easy[1:15, ], list(formula = "y ~ time", id = "id"), is("time.test.p", as_extreme(every, within_f(rows[1:5, ]))))
centred <- rows - rowMeans(rows)
crossed_f <- function(g) { e <- resid(lm(centred ~ g)); sum(scale(centred, scale = FALSE)^2) / sum(e^2) }
case("subjects shuffled between groups", "anova", easy, list(formula = "y ~ group * time", id = "id", resamples = B),
  simulated("group:time.test.p", as_extreme(replicate(1e4, crossed_f(sample(groups))), crossed_f(groups)), 1e4),
  simulated("group.test.p", pvalue(oneway_test(rowMeans(rows) ~ groups, distribution = approximate(1e6)))[1]))
shares <- replicate(4e4, { f <- within_f(rows[draw(1:11), ]); f / (f + 10) })
case("whole subjects bootstrapped", "anova", easy, list(formula = "y ~ time", id = "id", interval = "percentile", resamples = B), ends("time", percentile(shares), sd(shares)))
case("Friedman's test by subject", "anova", easy, c(quick, formula = "y ~ time", id = "id", test = "kruskal"), formula_is(0, friedman.test(rows), FALSE))

gaps <- cbind(rows[, 2] - rows[, 1], rows[, 3] - rows[, 1], rows[, 3] - rows[, 2])
ts <- function(d) abs(colMeans(d)) / apply(d, 2, sd)
case("pairs of conditions", "pairwise", easy, list(formula = "y ~ time", id = "id"),
  formula_is("t3 - t1", t.test(gaps[, 2])), is("t3 - t2.test.p", flipped_p(gaps[, 3], mean)),
  is(paste0(which.max(ts(gaps)) - 1, ".adjusted.p"), as_extreme(apply(sign_flips(11), 1, function(s) max(ts(s * gaps))), max(ts(gaps)))))
curve <- drop(rows %*% c(1, -2, 1)); replicates <- replicate(1e5, mean(draw(curve)))
case("a contrast of conditions", "contrast", easy, list(formula = "y ~ time", id = "id", weights = c(1, -2, 1), null = 0.5, interval = "percentile", resamples = B),
  formula_is(0, t.test(curve, mu = 0.5)), is("0.test.p", flipped_p(curve - 0.5, mean)), ends(0, percentile(replicates), sd(replicates)))
case("pairs of groups of subjects", "pairwise", easy, c(quick, formula = "y ~ group", id = "id", adjust = "tukey"),
  is(paste0(0:2, ".adjusted.p"), TukeyHSD(aov(rowMeans(rows) ~ groups))[[1]][, 4], 1e-6))

# Whole subjects as clusters: each term's F against flips of the residuals without it.
term_f <- function(y, d = easy) { d$y <- y; fit <- lm(y ~ group + time, d); drop1(fit, test = "F")[-1, 5] }
reduced <- resid(lm(y ~ time, easy))
members <- split(seq_len(33), easy$id)
shares <- replicate(1e4, { d <- easy[unlist(members[ave(1:11, groups, FUN = draw)]), ]; f <- term_f(d$y, d)[2]; 2 * f / (2 * f + 28) })
case("several factors in clusters", "anova", easy, list(formula = "y ~ group + time", cluster = "id", interval = "percentile", resamples = B),
  is("group.test.p", as_extreme(apply(sign_flips(11), 1, function(s) term_f(s[easy$id] * reduced)[1]), term_f(easy$y)[1])), ends("time", percentile(shares), sd(shares), 0.25))
