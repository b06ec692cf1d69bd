# Writes analyses.json: requests to the library, with what R says they must give.
# Run from this folder: Rscript analyses.R. It needs boot, car, coin, jsonlite and rpart.
suppressMessages({ library(boot); library(car); library(coin); library(jsonlite); library(rpart) })
set.seed(20)
source("cases.R")
for (part in c("samples", "intervals", "dependence", "counts", "models", "planning", "formulas")) source(paste0(part, ".R"))
write_cases("analyses.json")
