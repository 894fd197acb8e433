# Guessing how a wide table lies, and which of its columns hold counts.

#' @param source Environment from `open_source()`.
#' @return List: a plan.
#' @noRd
guess_wide <- function(source) {
  header <- table_header(source) %||% fail_unknown(source)
  sample <- sample_columns(source, header)
  told <- unname(c(rows = "genome", columns = "class")[source$settings$genomes])
  rows <- name_rows(sample, told)
  roles <- function(margin, count = NULL, key = rows$key, ...) {
    c(rlang::set_names(list(key), margin), list(count = count, header = header, wide = TRUE, ...))
  }
  margins <- if (is.na(rows$margin)) c("genome", "class") else rows$margin
  # Each way that is still open, with the columns that would be counted.
  ways <- function(count, case = "If", ...) {
    names <- paste0(case, " genomes are in ", ifelse(margins == "genome", "rows", "columns"))
    if (length(count) > 0) rlang::set_names(lapply(margins, roles, count, ...), names)
  }
  check_wide(source, sample, rows$key, told, ways)
  plan <- role_wide_plan(source, roles(margins[length(margins)]))
  table <- scan_wide(source, plan)
  count <- which(!plan$is_text)
  sound <- which(!plan$is_text & table$faults == 0)
  if (length(count) == 0) fail_unknown(source)
  # Where the counts are few and large, the table may as well be a list.
  propose <- function(count, ...) {
    is_plain <- sum(sample$is_text) <= length(count) + 1 && !any(sample$is_serial[count])
    if (!any(sample$is_small[count])) {
      return(offer_likely(source, if (is_plain) ways(count, ...)))
    }
    offer(source, ways(count, ...))
  }
  if (length(sound) < length(count)) {
    propose(if (length(sound) + 1 >= 0.9 * length(count)) sound, "To leave out what is no count, if")
  }
  check_scan(source, table)
  if (lacks_header(source, sample$names[count], sample$names[max(rows$key, 1)])) {
    header <- header_at(source)
    fail_in(propose(count), "the line holds counts where a header should be.", sample$header$line)
  }
  if (rows$is_doubtful) {
    offer(source, c(ways(count, "If it names them, and"),
                    ways(sort(c(1L, count)), "If it holds counts, and", key = 0)))
    fail_in(source, "it does not show whether its first column names the rows.")
  }
  if (is.na(rows$margin)) {
    fail_in(propose(count), rows$problem,
            hint = "{.code genomes = \"rows\"} or {.code \"columns\"} says so too.")
  }
  role_plan(source, roles(margins, count), rows$evidence)
}

#' Find the column that names a wide table's rows, and what they are
#' @param sample List from `sample_columns()`.
#' @param told String or `NA`: what the user says that they are.
#' @return List: the `key`, or 0, and whether it `is_doubtful`; the `margin` with its
#'   `evidence`, or else `NA` with the `problem`.
#' @noRd
name_rows <- function(sample, told) {
  named <- sample$named
  # Under "genomes" or "species", numbers beside a column of classes count them.
  if ("class" %in% c(named[1], named[sample$is_text])) {
    named[!sample$is_text & sample$is_measure] <- NA
  }
  heads <- sample$names[!sample$is_text & is.na(named)]
  across <- other_margin[c(margin_shown(heads), margin_shown(heads, TRUE))]
  key <- c(
    # A header such as "family" may be mere metadata beside "genome".
    which(named == c(stats::na.omit(c(told, across[1])), "genome")[1]), which(!is.na(named)),
    which(sample$words %in% c("name", "id")), which(!nzchar(sample$names[1])),
    which(sample$is_text & !matches_word(sample$words, descriptive_words)),
    which(sample$is_text), NA
  )[1]
  # Levels of a hierarchy repeat, and the accessions under them do not.
  finer <- which(!is.na(sample$kind) & sample$repeats < sample$repeats[key] &
                   is.na(sample$kind[key]) & !named[key] %in% "genome")
  key <- c(finer, key)[1]
  first <- sample$cells[, 1]
  is_doubtful <- FALSE
  if (is.na(key)) {
    # Numbers that repeat are no names, and neither are those under an accession.
    key <- as.integer(sample$repeats[1] == 0 && is.na(margin_shown(sample$names[1], TRUE)))
    is_doubtful <- key == 1 && is.na(across[2]) && length(first) < 20 &&
      !all(grepl("^(0[0-9]|[0-9]{3})", first)) && !identical(unique(diff(as_numbers(first))), 1)
  }
  clues <- list(
    "`genomes`" = told, "its headers and accessions" = c(across[1], named[key], sample$shown[key]),
    "its accessions" = c(across[2], if (any(!is.na(sample$kind) & sample$repeats == 0 |
                                              seq_along(named) == key & !is.na(sample$kind))) "class")
  )
  clues <- Filter(length, lapply(clues, function(clue) unique(clue[!is.na(clue)])))
  margin <- if (length(clues) > 0 && length(clues[[1]]) == 1) clues[[1]] else NA
  is_gene <- any(names_no_genome(sample$names[key])) && is.na(told)
  if (is_gene && identical(margin, "genome")) margin <- NA
  problem <- if (is_gene) {
    "its rows are named by {.val {sample$names[rows$key]}}, which are not genomes as a rule."
  } else {
    "it does not show whether its genomes are in rows or in columns."
  }
  list(key = key, is_doubtful = is_doubtful, margin = margin, evidence = names(clues)[1],
       problem = problem)
}

#' Refuse a table that does not look wide
#' @inheritParams guess_wide
#' @inheritParams name_rows
#' @param key Number: the column of names, or 0.
#' @param ways Function of the columns of counts, giving offers.
#' @return `NULL`.
#' @noRd
check_wide <- function(source, sample, key, told, ways) {
  names <- sample$names
  is_other <- seq_along(names) != key
  numeric <- sample$is_numeric & is_other
  rows <- nrow(sample$cells)
  # A first line with a fraction is no header, and no row of counts either.
  has_fraction <- any(is_number(names) & grepl("[.][0-9]*[1-9][0-9]|e-", names)) &&
    all(is.na(c(sample$named, told)), nzchar(names))
  if (any(has_fraction, rows == 0 & find_separator(source) == " ",
          any(sample$is_text) & !any(is_number(sample$cells[, is_other])))) {
    lists <- which(sample$is_text & is_other & sample$repeats == 0)
    is_listed <- any(grepl("[0-9], ?\\S", sample$cells[, lists]))
    fail_unknown(source, if (is_listed) ways(lists, "If cells list genes, and", split = ","))
  }
  ends_as_score <- grepl(paste0("(", paste(score_words, collapse = "|"), ")[0-9]?$"), sample$words)
  scores <- numeric & (ends_as_score & (sample$is_measure | !sample$is_small) | sample$is_serial |
                         !sample$is_whole & any(numeric & sample$is_whole))
  counts <- numeric & sample$is_small & sample$is_whole & !sample$is_measure & !scores
  if (all(is.na(told), any(sum(scores) > 1, rows > 3 & sample$repeats[key] > 0),
          sum(counts) < sum(numeric) / 2)) {
    fail_in(
      offer_likely(source), "its numbers look like positions, scores or serial numbers, and
      not like counts.", hint = "If it is a wide table, {.arg genomes} says how it lies.",
      class = "domainome_unknown"
    )
  }
}

#' Whether a header of numbers is really the first row of counts
#' @inheritParams guess_wide
#' @param counted,corner Character vectors: the headers of the counts, and of the names.
#' @return Logical.
#' @noRd
lacks_header <- function(source, counted, corner) {
  is.na(margin_named(corner)) && !plain_words(corner) %in% c("", "id", "name") &&
    all(is_number(counted)) &&
    any(source$settings$genomes == "auto", source$header$titles > 0, "0" %in% counted)
}

#' Find which further columns of a wide table hold no counts
#' @inheritParams guess_wide
#' @param plan List from `wide_plan()`.
#' @return `plan`, with those as text.
#' @noRd
settle_counts <- function(source, plan) {
  sample <- sample_columns(source, table_header(source))
  words <- sample$words
  is_measure <- !plan$is_text &
    (sample$is_measure | plan$in_rows & matches_word(words, numeric_metadata))
  # A lone "n" among measures is one of them.
  if (any(is_measure) && identical(words[!plan$is_text & !is_measure], "n")) {
    is_measure <- !plan$is_text
  }
  plan$is_text <- plan$is_text | is_measure
  if (!is.null(plan$lists) && !holds_counts(source, plan)) {
    return(settle_members(source, plan))
  }
  plan["lists"] <- list(if (isTRUE(plan$lists$gaps)) gene_lists(""))
  # A stray word does not make a column text: that takes words in over nine tenths of its
  # filled cells, or half where the header suggests it. The whole table decides.
  expected <- matches_word(words, descriptive_words)
  known <- plan$is_text
  for (rows in c(20, 2e9)) {
    table <- scan_wide(source, plan, max_rows = rows)
    numbers <- length(table$line) - table$words - table$failures - table$blanks
    plan$is_text <- known | table$words > 9 * numbers |
      expected & (numbers == 0 | table$words > numbers)
  }
  is_serial <- sample$is_serial |
    matches_word(words, "n[or]|idx|row|serial") & seq_along(words) <= 2 & sample$repeats == 0
  if (!all(plan$is_text | is_serial)) plan$is_text <- plan$is_text | is_serial
  drop_derived(source, plan)
}
