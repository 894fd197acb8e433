cases <- read.csv(
  case_path("expected.csv"), colClasses = c(arguments = "character", says = "character")
)

cases$arguments <- lapply(sprintf("list(%s)", cases$arguments), function(call) {
  eval(str2lang(call))
})
totals <- function(x) if (!is.null(x)) c(dim(x), sum(as.matrix(x)))

readings <- Map(function(path, arguments) {
  do.call(try_reading, c(case_path(path), arguments))
}, cases$path, cases$arguments)

test_that("each sample gives its known reading", {
  for (i in seq_along(readings)) {
    case <- cases[i, ]
    expected <- c(case$genomes, case$classes, case$total)
    said <- gsub(basename(case$path), "", readings[[i]]$said, fixed = TRUE)
    expect_equal(totals(readings[[i]]$x), if (!anyNA(expected)) expected,
                 label = case$path)
    expect_match(gsub("\\s+", " ", said), case$says, ignore.case = TRUE,
                 label = case$path)
  }
})

test_that("each guess, pasted back, gives the same table", {
  guessed <- grep("Guessed from", vapply(readings, `[[`, "", "said"))
  expect_gt(length(guessed), 10)
  for (i in guessed) {
    again <- try_reading(
      case_path(cases$path[i]), columns = plans_in(readings[[i]]$said)[[1]],
      genome_id = cases$arguments[[i]]$genome_id
    )
    expect_identical(again$x, readings[[i]]$x, label = cases$path[i])
  }
})

test_that("the genes of each sample add up to its counts, if it names any", {
  unnamed <- character()
  for (i in which(!is.na(cases$total) & !cases$path %in% "orthofinder")) {
    genes <- tryCatch(
      evaluate_promise(do.call(read_genes,
                               c(case_path(cases$path[i]), cases$arguments[[i]]))),
      domainome_error = function(error) {
        unnamed <<- c(unnamed, conditionMessage(error))
        NULL
      }
    )$result
    if (is.null(genes)) next
    x <- readings[[i]]$x
    found <- table(factor(genes$genome, rownames(x)), factor(genes$class, colnames(x)))
    expect_equal(c(found), c(as.matrix(x)), label = cases$path[i])
  }
  expect_match(gsub("\\s+", " ", unnamed), "it names no genes")
  expect_length(unnamed, 22)
})

test_that("samples read the same after a spreadsheet has saved them", {
  is_table <- grepl("[.](tsv|tab|annotations|gff)$|overview", cases$path)
  for (i in which(is_table & !is.na(cases$total))) {
    rows <- strsplit(paste0(readLines(case_path(cases$path[i])), "\t"), "\t")
    width <- max(lengths(rows))
    saved <- vapply(rows, function(row) {
      paste0("\"", c(row, character(width - length(row))), "\"", collapse = ";")
    }, "")
    path <- fixture(
      c(paste0("\ufeff", saved[1]), saved[-1]), "saved.csv", "\r\n", "UTF-16LE"
    )
    again <- do.call(try_reading, c(path, cases$arguments[[i]]))
    expect_equal(totals(again$x), totals(readings[[i]]$x), label = cases$path[i])
  }
})
