# Writes paper.json: some of R's data sets, with the figures that a paper quotes of them. Run it in this folder.
summaries <- function(y, by) {
  lapply(split(y, by), function(x) {
    list(n = length(x), mean = mean(x), sd = sd(x), sem = sd(x) / sqrt(length(x)), quartiles = quantile(x, 1:3 / 4, names = FALSE),
         ci = as.vector(t.test(x)$conf.int), ci90 = as.vector(t.test(x, conf.level = 0.9)$conf.int))
  })
}
tested <- function(test) list(statistic = unname(test$statistic), df = I(unname(test$parameter)), p = test$p.value)

hair <- as.data.frame(margin.table(HairEyeColor, c(1, 3)))
cars <- mtcars[c("mpg", "wt", "qsec")]
expected <- list(
  teeth = list(
    data = as.list(ToothGrowth),
    groups = with(ToothGrowth, summaries(len, supp)),
    cells = with(ToothGrowth, summaries(len, paste(supp, dose))),
    welch = tested(t.test(len ~ supp, ToothGrowth)),
    pooled = tested(t.test(len ~ supp, ToothGrowth, var.equal = TRUE))
  ),
  plants = list(
    data = as.list(PlantGrowth),
    groups = with(PlantGrowth, summaries(weight, group)),
    f = tested(oneway.test(weight ~ group, PlantGrowth, var.equal = TRUE))
  ),
  sleep = with(sleep, list(
    data = list(before = extra[group == 1], after = extra[group == 2]),
    t = tested(t.test(extra[group == 2], extra[group == 1], paired = TRUE))
  )),
  hair = list(data = as.list(hair), chi = tested(chisq.test(xtabs(Freq ~ Hair + Sex, hair)))),
  cars = list(data = as.list(cars), r = cor(cars$mpg, cars$wt), t = tested(cor.test(cars$mpg, cars$wt)))
)
jsonlite::write_json(expected, "paper.json", digits = 12, auto_unbox = TRUE)
