# Writes fitted-models.json: requests for hazards, rates, matched sets, adjusted means, curves and mediation, with what R says they must give.
# Run from this folder: Rscript fitted-models.R. It needs boot, emmeans, jsonlite, MASS, multcomp, sandwich and survival.
suppressMessages({ library(emmeans); library(jsonlite); library(MASS); library(multcomp); library(sandwich); library(survival) })
set.seed(25)
source("cases.R")
quick <- list(resamples = 20)
fields <- c(".estimate", ".classical.low", ".classical.high")
as_met <- function(x) factor(as.character(x), unique(as.character(x)))
precisely <- coxph.control(1e-11); exactly <- glm.control(1e-14, 100)

# Hazards
lungs <- with(veteran, data.frame(time, died = status, cell = as_met(celltype), karno, age, arm = paste0("a", trt)))
ratios_are <- function(rows, fit, k = seq_along(rows)) is(c(outer(rows, fields, paste0)), c(summary(fit)$conf.int[k, c(1, 3, 4)]), 1e-6)
# The score test of the last column, at the fit without it.
score_of <- function(formula, smaller, data, ...) coxph(formula, data, init = c(coef(coxph(smaller, data, control = precisely, ...)), 0), iter.max = 0, ...)$score
fit <- coxph(Surv(time, died) ~ cell + age + karno, lungs, control = precisely); drift <- cox.zph(fit)$table
case("Cox's model", "survival", lungs, c(quick, formula = "time ~ cell + age + karno", status = "died"),
  ratios_are(c("cell[smallcell]", "cell[adeno]", "cell[large]", "age", "karno"), fit),
  is(c("age.classical.p", "cell.classical.p"), c(summary(fit)$coefficients["age", 5], drop1(fit, test = "Chisq")["cell", 4]), 1e-8),
  is("karno.test.statistic", -sqrt(score_of(Surv(time, died) ~ cell + age + karno, Surv(time, died) ~ cell + age, lungs)), 1e-6),
  is(paste0("details.proportion.", 0:2, ".statistic"), drift[1:3, 1], 1e-5))
fit <- coxph(Surv(time, died) ~ arm * age + strata(cell), lungs, control = precisely)
case("Cox's model with an interaction, in strata", "survival", lungs, c(quick, formula = "time ~ arm * age", status = "died", strata = "cell"),
  ratios_are(c("arm[a2]", "age", "arm[a2]:age"), fit), is("details.proportion.1.statistic", cox.zph(fit)$table[2, 1], 1e-5),
  is("2.test.statistic", sqrt(score_of(Surv(time, died) ~ arm * age + strata(cell), Surv(time, died) ~ arm + age + strata(cell), lungs)) * sign(coef(fit)[3]), 1e-6))
few <- lungs[seq(1, 137, 3), ]
replicates <- replicate(4e3, exp(coef(coxph(Surv(time, died) ~ karno + age, few[draw(1:46), ])))[1])
case("the bootstrap of Cox's model", "survival", few, list(formula = "time ~ karno + age", status = "died", test = "none", interval = "percentile", resamples = 4e3),
  ends("karno", percentile(replicates), sd(replicates), 0.3))
hearts <- with(heart, data.frame(start, stop, event, age, surgery, transplant = as.numeric(transplant) - 1, id))
fit <- coxph(Surv(start, stop, event) ~ transplant + age + strata(surgery), hearts, control = precisely)
case("Cox's model of spells", "survival", hearts, c(quick, formula = "Surv(start, stop, event) ~ transplant + age", strata = "surgery", cluster = "id"),
  ratios_are(c("transplant", "age"), fit), is("details.proportion.0.statistic", cox.zph(fit)$table[1, 1], 1e-5),
  is("age.test.statistic", sqrt(score_of(Surv(start, stop, event) ~ transplant + age + strata(surgery), Surv(start, stop, event) ~ transplant + strata(surgery), hearts)), 1e-6))
homes <- with(subset(boot::channing, exit > 850 & entry < exit), data.frame(entry = pmax(entry, 850), exit, died = cens, sex = as_met(sex)))
curves <- survfit(Surv(entry, exit, died) ~ sex, homes); at <- summary(curves, 1000)
case("two groups that enter late", "survival", homes, c(quick, formula = "exit ~ sex", status = "died", entry = "entry"),
  ratios_are("0", coxph(Surv(entry, exit, died) ~ sex, homes, control = precisely)),
  is("0.classical.statistic", coxph(Surv(entry, exit, died) ~ sex, homes, ties = "exact")$score, 1e-6),
  is(paste0("details.groups.1.", c("median", "medianLow", "medianHigh")), summary(curves)$table[2, c("median", "0.95LCL", "0.95UCL")]))
case("survival at a time, after late entry", "survival", homes, c(quick, formula = "exit ~ sex", status = "died", entry = "entry", at = 1000),
  is(c(outer(0:1, fields, paste0)), c(at$surv, at$lower, at$upper)),
  is(c("2.estimate", "2.test.statistic", "2.classical.statistic"), diff(at$surv) / c(1, rep(sqrt(sum(at$std.err^2)), 2))))
women <- subset(homes, sex == "Female"); median_of <- function(d) summary(survfit(Surv(entry, exit, died) ~ 1, d))$table["median"]
replicates <- replicate(2e3, median_of(women[draw(1:nrow(women)), ]))
case("a median after late entry", "survival", women, list(formula = "exit", status = "died", entry = "entry", interval = "percentile", resamples = 4e3),
  is("0.estimate", median_of(women)), ends(0, percentile(replicates), sd(replicates), 0.4))
livers <- with(pbc[1:312, ], data.frame(time, end = c("censored", "transplant", "death")[status + 1], sex = as_met(sex)))
at <- summary(survfit(Surv(time, factor(end, c("censored", "transplant", "death"))) ~ sex, livers), c(1000, 3000))
case("cumulative incidence", "survival", livers, c(quick, formula = "time ~ sex", status = "end", event = "death", competing = "transplant", at = "3000,1000"),
  is(c(outer(c(0, 3, 1, 4), fields, paste0)), c(at$pstate[, 3], at$lower[, 3], at$upper[, 3]), 1e-7))
case("cause-specific hazards", "survival", livers, c(quick, formula = "time ~ sex", status = "end", event = "death", competing = "transplant"),
  ratios_are("0", coxph(Surv(time, end == "death") ~ sex, livers, control = precisely)))

# Rates
boats <- with(subset(ships, service > 0), data.frame(type, period, service, incidents))
fit <- glm(incidents ~ type + period + offset(log(service)), poisson, boats, control = exactly)
# The score's z is the HC3 one of a weighted regression, of the working residuals of the model without the term.
robust_z <- function(smaller, added) { w <- fitted(smaller); step <- lm(resid(smaller, "response") / w ~ 0 + model.matrix(smaller) + added, weights = w)
  unname(tail(coef(step) / sqrt(diag(vcovHC(step, "HC3"))), 1)) }
for (request in list(list(formula = "incidents ~ type + period", exposure = "service"), list(formula = "incidents ~ type + period + offset(log(service))"), list(formula = "incidents / service ~ type + period")))
  case(paste("rates by", request$formula), "poisson", boats, c(quick, request), is(paste0(0:5, ".estimate"), exp(coef(fit)), 1e-7 * exp(coef(fit))),
    is(c("type.classical.statistic", "period.classical.statistic"), drop1(fit, test = "LRT")[2:3, 4], 1e-7),
    is(c("type[C].classical.low", "type[C].classical.high"), exp(suppressMessages(confint(fit, "typeC"))), 1e-4),
    is("details.dispersion", sum(resid(fit, "pearson")^2) / fit$df.residual, 1e-7), is("period.test.statistic", robust_z(update(fit, . ~ . - period), boats$period), 1e-7))
case("one rate", "poisson", boats, c(quick, formula = "incidents", exposure = "service"), is("0.estimate", sum(boats$incidents) / sum(boats$service)))
sprays <- data.frame(count = c(2, 11, 0, 5, 9, 14, 3, 30), g = rep(c("a", "b"), each = 4))
z <- function(a, b) unname(t.test(b, a)$statistic)
case("the exact test of two rates", "poisson", sprays, list(formula = "count ~ g", interval = "none"), is("1.test.p", relabelled_p(sprays$count[1:4], sprays$count[5:8], z)))

# Matched sets, and doses
for (size in c(1, 4)) {
  women <- with(infert, data.frame(case, spontaneous, induced, set = ceiling(stratum / size)))
  fit <- clogit(case ~ spontaneous + induced + strata(set), women, control = precisely); smaller <- clogit(case ~ spontaneous + strata(set), women, control = precisely)
  score <- clogit(case ~ spontaneous + induced + strata(set), women, init = c(coef(smaller), 0), iter.max = 0)$score
  case(paste("matched sets with", size, "of the cases each"), "logistic", women, c(quick, formula = "case ~ spontaneous + induced", strata = "set"),
    is(c("spontaneous.estimate", "induced.estimate"), exp(coef(fit)), 1e-6),
    is(c("induced.classical.statistic", "induced.test.statistic"), c(2 * (fit$loglik[2] - smaller$loglik[2]), sqrt(score)), 1e-6))
}
moths <- data.frame(dose = 2^(0:5), dead = c(1, 4, 9, 13, 18, 20, 0, 2, 6, 10, 12, 16), n = 20, sex = rep(c("M", "F"), each = 6))
fit <- glm(cbind(dead, n - dead) ~ 0 + sex / log2(dose), binomial, moths, control = exactly); doses <- dose.p(fit, c(1, 3), c(0.5, 0.9))
case("effective doses, by sex", "logistic", moths, c(quick, formula = "dead / n ~ sex * log2(dose)", ed = "50,90"),
  is(c(outer(c("ED50[F]", "ED90[F]"), fields, paste0)), 2^(c(doses) + outer(c(attr(doses, "SE")), c(0, -1, 1) * qnorm(0.975))), 1e-5))

# Adjusted means
means_are <- function(grid, rows, adjust = "none", method = "revpairwise") {
  each <- summary(grid); pairs <- summary(contrast(grid, method, adjust = adjust), infer = TRUE); places <- seq_len(nrow(each)) - 1
  c(is(c(outer(paste0("details.groups.", places), c(".mean", ".standardError", ".low"), paste0)), c(each$emmean, each$SE, each$lower.CL)),
    is(c(outer(rows, c(fields, if (adjust == "none") ".classical.p" else ".adjusted.p"), paste0)), with(pairs, c(estimate, lower.CL, upper.CL, p.value)), 1e-4),
    is(paste0(rows, ".test.statistic"), pairs$t.ratio))
}
girls <- transform(anorexia, Treat = as_met(Treat)); fit <- lm(Postwt ~ Treat + Prewt, girls)
case("means adjusted for a covariate", "pairwise", girls, c(quick, formula = "Postwt ~ Treat + numeric(Prewt)", adjust = "tukey"), means_are(emmeans(fit, "Treat"), 0:2, "tukey"))
case("means with slopes of their own", "pairwise", girls, c(quick, formula = "Postwt ~ Treat * numeric(Prewt)"), means_are(suppressMessages(emmeans(lm(Postwt ~ Treat * Prewt, girls), "Treat")), 0:2))
difference <- function(d) coef(lm(Postwt ~ Treat + Prewt, d))[3]; replicates <- replicate(6e3, difference(girls[draw(1:72), ]))
held <- lm(Postwt ~ I(Treat == "FT") + Prewt, girls)
shuffled <- replicate(2e4, summary(lm(fitted(held) + sample(resid(held)) ~ Treat + Prewt, girls))$coefficients[2, 3])
case("adjusted means, resampled", "pairwise", girls, list(formula = "Postwt ~ Treat + numeric(Prewt)", interval = "percentile", resamples = B),
  ends("FT - Cont", percentile(replicates), sd(replicates), 0.15), simulated("CBT - Cont.test.p", as_extreme(shuffled, summary(fit)$coefficients[2, 3]), 2e4))
looms <- transform(warpbreaks[-c(1, 2, 12, 40), ], z = round(rnorm(50), 2)); fit <- lm(breaks ~ tension * wool, looms); grid <- suppressMessages(emmeans(fit, "tension"))
case("means averaged over a factor", "pairwise", looms, c(quick, formula = "breaks ~ tension * wool"), means_are(grid, 0:2))
case("adjusted means in strata", "pairwise", looms, c(quick, formula = "breaks ~ tension + numeric(z)", strata = "wool"), means_are(emmeans(lm(breaks ~ tension + z + wool, looms), "tension"), 0:2))
planned <- summary(contrast(grid, list(c(-1, 0.5, 0.5))), null = -5)
case("a contrast of adjusted means, against a value", "contrast", looms, c(quick, formula = "breaks ~ tension * wool", weights = "-1,1/2,1/2", null = -5),
  is(c("0.estimate", "0.classical.p", "0.test.statistic"), with(planned, c(estimate, p.value, t.ratio))))
finely <- GenzBretz(maxpts = 2e5, abseps = 1e-4)
dunnett_is <- function(fit, alternative = "two.sided") {
  found <- glht(fit, mcp(feed = "Dunnett"), alternative = alternative); rows <- seq_along(coef(found)) - 1
  c(is(paste0(rows, ".adjusted.p"), c(summary(found, test = adjusted(algorithm = finely))$test$pvalues), 2e-3),
    if (alternative == "two.sided") is(paste0(rows, ".adjusted.low"), confint(found, calpha = adjusted_calpha(algorithm = finely))$confint[, 2], 0.1))
}
chicks <- transform(chickwts, feed = as_met(feed), z = round(rnorm(71) + as.numeric(feed) / 3, 2))[-(11:15), ]; chicks$feed <- relevel(chicks$feed, "soybean")
asked <- c(quick, adjust = "dunnett", reference = "soybean")
case("Dunnett's test of unequal groups", "pairwise", chicks, c(asked, formula = "weight ~ feed"), dunnett_is(lm(weight ~ feed, chicks)))
case("Dunnett's test, one-sided", "pairwise", chicks, c(asked, formula = "weight ~ feed", alternative = "greater"), dunnett_is(lm(weight ~ feed, chicks), "greater"))
case("Dunnett's test of adjusted means", "pairwise", chicks, c(asked, formula = "weight ~ feed + numeric(z)"), dunnett_is(lm(weight ~ feed + z, chicks)))
plants <- PlantGrowth[c(1:3, 11:13, 21:23), ]; ts <- function(y) { m <- tapply(y, plants$group, mean); (m[-1] - m[1]) / sqrt(mean(tapply(y, plants$group, var)) * 2 / 3) }
largest <- unlist(combn(9, 3, function(a) combn(setdiff(1:9, a), 3, function(b) max(abs(ts(plants$weight[c(a, b, setdiff(1:9, c(a, b)))])))), simplify = FALSE))
pair <- summary(lm(weight ~ group, plants))$coefficients[3, ]
case("intervals by exact max-T", "pairwise", plants, list(formula = "weight ~ group", reference = "ctrl", interval = "none"),
  is(c("1.adjusted.low", "1.adjusted.high"), pair[1] + c(-1, 1) * quantile(largest, 0.95, type = 1) * pair[2], 1e-4))
fit <- lm(weight ~ 0 + group, PlantGrowth); fieller <- function(range) uniroot(function(r) abs(coef(fit)[3] - r * coef(fit)[1]) / sqrt(vcov(fit)[1, 1] * (1 + r^2)) - qt(0.975, 27), range, tol = 1e-12)$root
replicates <- with(PlantGrowth, replicate(B, mean(draw(weight[21:30])) / mean(draw(weight[1:10]))))
case("fold changes", "pairwise", PlantGrowth, list(formula = "weight ~ group", stat = "ratio", interval = "percentile", resamples = B),
  is(paste0("trt2 / ctrl", fields), c(coef(fit)[3] / coef(fit)[1], fieller(c(0.5, 1.09)), fieller(c(1.1, 2)))), ends("trt2 / ctrl", percentile(replicates), sd(replicates)))

# Curves
curve_is <- function(fit) { s <- summary(fit)$coefficients; margin <- qt(0.975, df.residual(fit)) * s[, 2]
  is(c(outer(rownames(s), fields, paste0)), c(s[, 1], s[, 1] - margin, s[, 1] + margin), rep(1e-4 * s[, 2], 3)) }
closely <- nls.control(500, 1e-8, nDcentral = TRUE)
assay <- rbind(data.frame(DNase[1:16, c("conc", "density")]), data.frame(conc = 0, density = c(0.01, -0.005)))
sigmoid <- density ~ bottom + (top - bottom) / (1 + (ec50 / conc)^hill)
case("a sigmoid with a dose of 0", "curve", assay, c(quick, formula = "density ~ conc", model = "sigmoid"), curve_is(nls(sigmoid, assay, list(bottom = 0.1, top = 2, ec50 = 4, hill = 1), closely)))
falling <- transform(assay, conc = conc * 1e-9, density = 100 - 40 * density)
case("a falling sigmoid, in moles", "curve", falling, c(quick, formula = "density ~ conc", model = "sigmoid"), curve_is(nls(sigmoid, falling, list(bottom = 5, top = 100, ec50 = 4e-9, hill = -1), closely)))
enzyme <- Puromycin[1:12, 1:2]; kinetic <- function(d) nls(rate ~ vmax * conc / (km + conc), d, list(vmax = 212, km = 0.064), closely); fit <- kinetic(enzyme)
errors <- (resid(fit) - mean(resid(fit))) * sqrt(12 / 10)
replicates <- replicate(4e3, coef(nls(rate ~ vmax * conc / (km + conc), transform(enzyme, rate = fitted(fit) + draw(errors)), coef(fit)))[2])
case("enzyme kinetics", "curve", enzyme, list(formula = "rate ~ conc", model = "michaelis-menten", test = "none", interval = "percentile", resamples = 1e4), curve_is(fit), ends("km", percentile(replicates), sd(replicates), 0.25))
census <- data.frame(year = seq(1790, 1970, 10) - 1700, people = c(uspop))
case("exponential growth", "curve", census, c(quick, formula = "people ~ year", model = "exponential"), curve_is(nls(people ~ initial * exp(rate * year), census, list(initial = 3, rate = 0.015), closely)))
case("decay to a plateau", "curve", wtloss, c(quick, formula = "Weight ~ Days", model = "plateau"), curve_is(nls(Weight ~ plateau + (initial - plateau) * exp(-rate * Days), wtloss, list(initial = 180, plateau = 90, rate = 0.005), closely)))
case("an expression in two predictors", "curve", trees, c(quick, formula = "Volume ~ Girth + Height", model = "a*Girth^b*Height^c", start = "a=0.01,b=2,c=1"), curve_is(nls(Volume ~ a * Girth^b * Height^c, trees, list(a = 0.002, b = 2, c = 1), closely)))

# Mediation
cars <- mtcars[c("mpg", "am", "wt", "hp", "qsec")]
paths_of <- function(d) { into <- lm(cbind(wt, hp) ~ am + qsec, d); whole <- lm(mpg ~ am + wt + hp + qsec, d); list(into = into, whole = whole, each = coef(into)["am", ] * coef(whole)[c("wt", "hp")]) }
found <- paths_of(cars); a <- coef(found$into)["am", ]; b <- coef(found$whole)[c("wt", "hp")]
ofA <- vcov(found$into)[c("wt:am", "hp:am"), c("wt:am", "hp:am")]; ofB <- vcov(found$whole)[c("wt", "hp"), c("wt", "hp")]
replicates <- replicate(6e3, sum(paths_of(cars[draw(1:32), ])$each)); sobel <- sum(a * b) / sqrt(c(b %*% ofA %*% b + a %*% ofB %*% a))
case("two mediators", "mediation", cars, list(formula = "mpg ~ am + qsec", through = "wt,hp", resamples = 1e4),
  is(paste0(c("indirect", "direct", "total", "indirect[wt]", "indirect[hp]"), ".estimate"), c(sum(found$each), coef(found$whole)[2], coef(lm(mpg ~ am + qsec, cars))[2], found$each)),
  is(c("indirect.classical.statistic", "indirect.test.statistic", "indirect[hp].classical.statistic"), c(sobel, sobel, a[2] * b[2] / sqrt(b[2]^2 * ofA[2, 2] + a[2]^2 * ofB[2, 2]))),
  is("direct.classical.p", summary(found$whole)$coefficients[2, 4]), ends("indirect", percentile(replicates), sd(replicates), 0.2))
# The weaker path is that from am to qsec, whose test is a plain shuffle.
case("the test of one mediator is that of its weaker path", "mediation", cars, list(formula = "mpg ~ am", through = "qsec", interval = "none", resamples = B),
  simulated("indirect.test.p", as_extreme(replicate(1e5, cor(cars$am, sample(cars$qsec))), cor(cars$am, cars$qsec)), 1e5))
write_cases("fitted-models.json")
