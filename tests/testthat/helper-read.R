# Writes lines, or bytes, to a file in a folder of its own.
fixture <- function(content, name = "table.txt", eol = "\n", encoding = "UTF-8",
                    folder = tempfile()) {
  dir.create(folder, showWarnings = FALSE)
  if (is.character(content)) {
    text <- paste0(content, eol, collapse = "", recycle0 = TRUE)
    content <- iconv(enc2utf8(text), "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  path <- file.path(folder, name)
  writeBin(content, path)
  path
}

read_quietly <- function(...) suppressMessages(read_domainome(...))
counts_in <- function(...) as.matrix(read_quietly(...))

reading_message <- function(...) {
  gsub("\\s+", " ", toString(testthat::capture_messages(read_domainome(...))))
}

tabs <- function(...) paste(..., sep = "\t")

one_genome <- function(genome, ...) t(`colnames<-`(cbind(c(...)), genome))

clean_lines <- c("genome,007,b,c", "M\u00fcller,3,0,1", "12,0,25,2")
clean_counts <- matrix(
  c(3, 0, 0, 25, 1, 2), 2,
  dimnames = list(c("M\u00fcller", "12"), c("007", "b", "c"))
)

# Each match has a place of its own in its protein.
interproscan_lines <- function(database, class, protein = "p1", length = 300) {
  start <- seq_along(paste(database, class, protein))
  tabs(protein, "md5", length, database, class, "", start, 90, "1E-9", "T", "01-02-2024")
}

case_path <- function(...) testthat::test_path("cases", ...)

# A folder of files, from a list of their lines that is named by their paths.
fixture_folder <- function(files) {
  folder <- tempfile()
  for (name in names(files)) {
    within <- file.path(folder, dirname(name))
    dir.create(within, showWarnings = FALSE, recursive = TRUE)
    fixture(files[[name]], basename(name), folder = within)
  }
  folder
}

# What a reading gave, if anything, and all that it said.
try_reading <- function(...) {
  result <- testthat::evaluate_promise(
    tryCatch(read_domainome(...), domainome_error = conditionMessage)
  )
  x <- result$result
  said <- c(if (is.character(x)) x, result$messages, result$warnings)
  list(x = if (is.list(x)) x, said = paste(said, collapse = "\n"))
}

# The values of `columns` that a message or an error spells, each in one line.
plans_in <- function(said) {
  calls <- regmatches(said, gregexpr("(?<=columns = )c\\(.*", said, perl = TRUE))[[1]]
  lapply(calls, function(call) eval(str2lang(call)))
}

# The counts that each hint of a refusal leads to.
counts_by_hints <- function(path, ...) {
  refusal <- try_reading(path, ...)
  testthat::expect_null(refusal$x)
  lapply(plans_in(refusal$said), function(plan) {
    as.matrix(try_reading(path, columns = plan)$x)
  })
}

# The genes that a file gives, as "class genome gene".
genes_in <- function(...) do.call(paste, suppressMessages(read_genes(...)))
