# Writes designs.json: requests for repeated measures, strata of counts, odds and survival, with what R says they must give.
# Run from this folder: Rscript designs.R. It needs car, coin, jsonlite, MASS, metafor and survival.
suppressMessages({ library(car); library(coin); library(jsonlite); library(MASS); library(metafor); library(survival) })
set.seed(21)
source("cases.R")
for (part in c("repeated", "comparisons", "strata", "likelihoods", "series")) source(paste0(part, ".R"))
write_cases("designs.json")
