births <- data.frame(low = birthwt$low, weight = birthwt$lwt, race = c("white", "black", "other")[birthwt$race], smoke = birthwt$smoke)
births$race <- factor(births$race, unique(births$race)); exactly <- glm.control(1e-14)
fit <- glm(low ~ weight + race + smoke, binomial, births, control = exactly); dropped <- drop1(fit, test = "LRT"); scores <- drop1(fit, test = "Rao")
profile_end <- function(fit, name, far) { x <- model.matrix(fit); k <- colnames(x) == name
  uniroot(function(b) glm.fit(x[, !k, drop = FALSE], fit$y, fit$prior.weights, family = binomial(), offset = b * x[, k], control = exactly)$deviance - fit$deviance - qchisq(0.95, 1), far, tol = 1e-12)$root }
case("logistic regression", "logistic", births, c(quick, formula = "low ~ weight + race + smoke"),
  is(c("(intercept).estimate", "weight.estimate", "race[white].estimate", "smoke.estimate"), exp(coef(fit)[c("(Intercept)", "weight", "racewhite", "smoke")])),
  is(c("weight.classical.p", "race.classical.p", "(model).classical.statistic"), c(dropped[2:3, 5], fit$null.deviance - fit$deviance)),
  is(c("smoke.test.statistic", "race.test.statistic"), c(sqrt(scores[4, 4]), scores[3, 4]), 1e-5),
  is(c("smoke.classical.low", "smoke.classical.high"), exp(c(profile_end(fit, "smoke", c(-2, 1)), profile_end(fit, "smoke", c(1.1, 4)))), 1e-5))
replicates <- replicate(1e4, { i <- draw(1:189); exp(glm.fit(cbind(1, births$weight[i]), births$low[i], family = binomial())$coefficients[2]) })
case("logistic regression on one predictor", "logistic", births, list(formula = "low ~ weight", interval = "percentile", resamples = B),
  simulated("weight.test.p", pvalue(independence_test(low ~ weight, births, distribution = approximate(1e6)))[1]), ends("weight", percentile(replicates), sd(replicates), 0.15))
fit <- glm(cbind(ill, well) ~ log(dose), binomial, doses, control = exactly)
case("logistic regression on events and trials", "logistic", transform(doses, n = ill + well), c(quick, formula = "ill / n ~ log(dose)"),
  is(c("1.estimate", "1.classical.p"), c(exp(coef(fit)[2]), drop1(fit, test = "LRT")[2, 5])))
apart <- data.frame(x = 1:10, y = rep(0:1, each = 5)); fit <- suppressWarnings(glm(y ~ x, binomial, apart, control = glm.control(1e-14, 100)))
case("separated outcomes", "logistic", apart, list(formula = "y ~ x", exact = "no", resamples = B), simulated("x.test.p", 2 / choose(10, 5)),
  is(c("x.classical.p", "x.classical.low"), c(pchisq(fit$null.deviance, 1, lower.tail = FALSE), exp(suppressWarnings(profile_end(fit, "x", c(0, 3))))), 1e-5))

lungs <- data.frame(time = veteran$time, died = veteran$status, arm = paste0("a", veteran$trt), cell = as.character(veteran$celltype))
lungs$cell <- factor(lungs$cell, unique(lungs$cell)); precisely <- coxph.control(1e-11)
hazard_is <- function(row, fit, k = 1) is(paste0(row, fields), summary(fit)$conf.int[k, c(1, 3, 4)])
fit <- coxph(Surv(time, died) ~ arm, lungs, control = precisely); logrank <- survdiff(Surv(time, died) ~ arm, lungs)
replicates <- replicate(6e3, exp(coef(coxph(Surv(time, died) ~ arm, lungs[ave(1:137, lungs$arm, FUN = draw), ]))))
case("two survival curves", "survival", lungs, list(formula = "time ~ arm", status = "died", interval = "percentile", resamples = B),
  hazard_is(0, fit), is(c("0.classical.statistic", "0.test.statistic"), c(logrank$chisq, (logrank$obs - logrank$exp)[2])),
  is(c("details.groups.0.median", "details.groups.1.median"), summary(survfit(Surv(time, died) ~ arm, lungs))$table[, "median"]),
  simulated("0.test.p", pvalue(logrank_test(Surv(time, died) ~ factor(arm), lungs, distribution = approximate(1e6)))[1]), ends(0, percentile(replicates), sd(replicates), 0.2))
case("survival in strata", "survival", lungs, c(quick, formula = "time ~ arm", status = "died", strata = "cell"),
  hazard_is(0, coxph(Surv(time, died) ~ arm + strata(cell), lungs, control = precisely)), is("0.classical.statistic", survdiff(Surv(time, died) ~ arm + strata(cell), lungs)$chisq))
case("four survival curves", "survival", lungs, c(quick, formula = "time ~ cell", status = "died"),
  hazard_is(2, coxph(Surv(time, died) ~ cell, lungs, control = precisely), 3), is(c("cell.classical.statistic", "cell.test.statistic"), rep(survdiff(Surv(time, died) ~ cell, lungs)$chisq, 2)))
one <- data.frame(time = lung$time, status = lung$status); median_of <- function(d) summary(survfit(Surv(time, status) ~ 1, d))$table[c("median", "0.95LCL", "0.95UCL")]
replicates <- replicate(4e3, median_of(one[draw(1:228), ])[1])
case("a median survival time", "survival", one, list(formula = "time", status = "status", event = "2", interval = "percentile", resamples = B),
  is(paste0(0, fields), median_of(one)), ends(0, percentile(replicates), sd(replicates), 0.3))
