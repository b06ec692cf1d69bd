# Writes the first 150 rows of every plain data frame in the installed packages into the working folder: as JSON, and in eight spellings.
library(jsonlite)
options(max.print = 1e6, pillar.sigfig = 7)
printout <- function(path, x, columns, ...) {
  options(width = columns)
  writeLines(capture.output(print(x, ...)), path)
}

items <- data(package = .packages(all.available = TRUE))$results
for (i in seq_len(nrow(items))) {
  item <- items[i, "Item"]
  name <- sub(" .*", "", item)
  loaded <- new.env()
  try(suppressWarnings(data(list = sub(".*\\((.*)\\)", "\\1", item), package = items[i, "Package"], envir = loaded)), silent = TRUE)
  d <- loaded[[name]]
  if (!is.data.frame(d) || min(dim(d)) == 0) next
  if (!all(vapply(unclass(d), function(x) is.atomic(x) && is.null(dim(x)), TRUE))) next
  d <- head(structure(unclass(d)[names(d)], class = "data.frame", row.names = attr(d, "row.names")), 150)
  d[] <- lapply(d, function(x) if (is.numeric(x)) as.vector(unclass(x)) else x)

  path <- function(spelling) paste(items[i, "Package"], name, spelling, sep = ".")
  truth <- lapply(seq_along(d), function(k) {
    list(name = unbox(names(d)[k]), numeric = unbox(is.numeric(d[[k]])), values = if (is.numeric(d[[k]])) d[[k]] else as.character(d[[k]]))
  })
  write_json(truth, path("json"), digits = NA, na = "null")
  write.csv(d, path("csv"), row.names = FALSE)
  write.csv(d, path("named-csv"))
  write.table(d, path("tsv"), sep = "\t", quote = FALSE, row.names = FALSE)
  dput(d, path("dput"))
  printout(path("wrapped"), d, 80)
  printout(path("unnamed"), d, 10000, row.names = FALSE)
  printout(path("head"), head(d), 10000)
  printout(path("tibble"), tibble::as_tibble(head(d, 20), .name_repair = "minimal"), 80, width = Inf)
}
