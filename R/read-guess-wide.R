# Guessing how a wide table lies, and which of its columns hold counts.

#' @param source Environment from `open_source()`.
#' @return List: a plan.
#' @noRd
guess_wide <- function(source) {
  header <- table_header(source) %||% fail_unknown(source)
  sample <- sample_columns(source, header)
  told <- unname(c(rows = "genome", columns = "class")[source$settings$genomes])
  rows <- name_rows(sample, told)
  # The ways that are still open, if these columns are counted.
  ways <- function(count, case = "If", key = rows$key, ...) {
    margins <- rlang::set_names(rows$margins, function(margin) {
      paste(case, "genomes are in", ifelse(margin == "genome", "rows", "columns"))
    })
    rest <- list(count = count, header = header, wide = TRUE, ...)
    lapply(margins, function(margin) c(rlang::set_names(list(key), margin), rest))
  }
  # Where the counts are few or large, the table may as well be a list.
  propose <- function(count, ...) {
    is_plain <- length(count) >= max(sum(sample$is_text) - 1, 1) &
      !any(sample$is_serial[count])
    is_small <- any(sample$is_small[count])
    offer_likely(source, ways(count, ...)[is_small],
                 ways(count, ...)[is_plain && !is_small])
  }
  check_wide(source, sample, rows$key, told, ways)
  table <- scan_wide(source, role_wide_plan(source, ways(NULL)[[1]]))
  count <- which(!table$is_text)
  sound <- count[table$faults[count] == 0]
  if (length(count) == 0) fail_unknown(source)
  if (length(sound) < length(count)) {
    propose(if (length(sound) + 1 >= 0.9 * length(count)) sound, "Without it, if")
  }
  check_scan(source, table)
  corner <- sample$names[max(rows$key, 1)]
  if (all(is.na(margin_named(corner)), !plain_words(corner) %in% c("", "id", "name"),
          is_number(sample$names[count]) | rows$key > 0 & !is.na(margin_shown(corner)),
          any(is.na(told), header$titles > 0, "0" %in% sample$names[count]))) {
    header <- header_at(source)
    fail_in(propose(count), "the line holds counts where a header should be.",
            sample$header$line)
  }
  if (rows$is_doubtful) {
    offer(source, c(ways(count, "If it does, and"), ways(c(1L, count), "If not, and", 0)))
    fail_in(source, "it does not show whether its first column names the rows.")
  }
  if (length(rows$margins) > 1) {
    fail_in(propose(count), "{rows$problem}",
            hint = "You can also give {.code genomes = \"rows\"} or {.code \"columns\"}.")
  }
  role_plan(source, ways(count)[[1]], rows$evidence)
}

#' Find the column that names a wide table's rows, and what they are
#' @param sample List from `sample_columns()`.
#' @param told String or `NA`: what the user says that they are.
#' @return List: the `key`, or 0, and whether it `is_doubtful`; and the `margins` that it
#'   may name, with the `evidence` for one, or the `problem` with two.
#' @noRd
name_rows <- function(sample, told) {
  named <- sample$named
  # Under "genomes" or "species", numbers beside a column of classes count them.
  has_classes <- "class" %in% c(named[1], named[sample$is_text])
  named[has_classes & !sample$is_text & sample$is_measure] <- NA
  heads <- sample$names[!sample$is_text & is.na(named)]
  across <- other_margin[c(margin_shown(heads), margin_shown(heads, TRUE))]
  key <- c(
    # A header such as "family" may be mere metadata beside "genome".
    which(named == stats::na.omit(c(told, across[1], "genome"))[1]), which(!is.na(named)),
    which(sample$words %in% c("name", "id")), which(!nzchar(sample$names[1])),
    which(sample$is_text & !matches_word(sample$words, descriptive_words)),
    which(sample$is_text), NA_integer_
  )[1]
  # Accessions name the rows sooner than descriptions do, or the levels above them.
  has_kind <- !is.na(sample$kind)
  is_prose <- is.na(named[key]) & mean(grepl("[a-z] [a-z]", sample$cells[, key])) > 0.5
  is_finer <- sample$repeats < sample$repeats[key] + is_prose &
    (!has_kind[key] | (is_prose | sample$shown %in% "class") & sample$repeats == 0) &
    !"genome" %in% c(named[key], told, across[1])
  key <- c(which(has_kind & is_finer), key)[1]
  # Numbers that repeat are no names, nor are those under an accession; a few may be.
  first <- sample$cells[, 1]
  may_name <- sample$repeats[1] == 0 & is.na(margin_shown(sample$names[1], TRUE))
  is_doubtful <- all(is.na(c(key, across[2])), may_name, length(first) < 20,
                     !all(nchar(first) > 2),
                     !identical(unique(diff(as_numbers(first))), 1))
  if (is.na(key)) key <- as.integer(may_name)
  is_shown <- any(has_kind[key], has_kind & sample$repeats == 0)
  clues <- Filter(length, lapply(list(
    "`genomes`" = told, "its headers" = c(across[1], named[key], sample$shown[key]),
    "its accessions" = c(across[2], "class"[is_shown]),
    "its headers" = "class"[are_called_genomes(heads)]
  ), setdiff, NA))
  margins <- clues[1][[1]]
  is_gene <- any(names_no_genome(sample$names[key])) & is.na(told)
  if (length(margins) != 1 || is_gene && margins == "genome") {
    margins <- names(other_margin)
  }
  list(
    key = key, is_doubtful = is_doubtful, margins = margins, evidence = names(clues)[1],
    problem = if (is_gene) {
      sprintf("its rows are named by %s, which are not genomes.",
              excerpt(sample$names[key]))
    } else {
      "it does not show whether its genomes are in rows or in columns."
    }
  )
}

#' Refuse a table that does not look wide
#' @inheritParams guess_wide
#' @inheritParams name_rows
#' @param key Number: the column of names, or 0.
#' @param ways Function of the columns of counts, giving offers.
#' @return `NULL`.
#' @noRd
check_wide <- function(source, sample, key, told, ways) {
  is_other <- seq_along(sample$names) != key
  rows <- nrow(sample$cells)
  # A first line with a fraction is no header, and no row of counts either.
  is_fraction <- is_number(sample$names) & grepl("[.][0-9]*[1-9][0-9]|e-", sample$names)
  if (any(is_fraction & all(is.na(c(sample$named, told)), nzchar(sample$names)),
          rows == 0 & find_separator(source) == " ",
          any(sample$is_text) & sum(sample$numbers[is_other]) == 0)) {
    lists <- which(sample$is_text & is_other & sample$repeats == 0 &
                     !matches_word(sample$words, representative_words))
    is_listed <- any(sample$lists_genes[lists])
    fail_unknown(source,
                 if (is_listed) ways(lists, "If cells list genes, and", split = ","))
  }
  numeric <- sample$is_numeric & is_other
  looks <- column_looks(sample)
  is_odd <- !sample$is_whole & any(numeric & sample$is_whole)
  scores <- numeric & (looks == "score" | is_odd)
  counts <- numeric & looks == "counts" & sample$is_small & sample$is_whole
  if (all(is.na(told), any(sum(scores) > 1, rows > 3 & sample$repeats[key] > 0),
          sum(counts) < sum(numeric) / 2)) {
    fail_in(offer_likely(source),
            "its numbers look like positions, scores, shares or ids.",
            hint = terms_hint(source) %||% "If it is wide, give {.arg genomes}.",
            class = "domainome_unknown")
  }
}

#' Find which further columns of a wide table hold no counts
#' @inheritParams scan_wide
#' @return `plan`, with those as text.
#' @noRd
settle_counts <- function(source, plan) {
  sample <- sample_columns(source, table_header(source))
  is <- function(pattern) matches_word(sample$words, pattern)
  is_measure <- !plan$is_text &
    (sample$is_measure | is(taxon_words) | plan$in_rows & is(numeric_metadata))
  # A lone "n" among measures is one of them.
  is_lone <- any(is_measure) & identical(sample$words[!plan$is_text & !is_measure], "n")
  known <- plan$is_text <- plan$is_text | is_measure | is_lone
  if (!is.null(plan$lists) && !holds_counts(source, plan)) {
    if (plan$lists$or_spaces && are_spaced_names(sample$cells[, !known])) {
      plan$lists$copies <- paste0(plan$lists$copies, " ")
    }
    return(settle_members(source, plan))
  }
  plan["lists"] <- list(if (isTRUE(plan$lists$gaps)) gene_lists(""))
  # A stray word does not make a column text: that takes words in over nine tenths of its
  # filled cells, or half where the header suggests it. The whole table decides.
  for (rows in c(20, 2e9)) {
    table <- scan_wide(source, plan, max_rows = rows)
    numbers <- length(table$line) - table$words - table$failures - table$blanks
    plan$is_text <- known | table$words > 9 * numbers |
      is(descriptive_words) & (numbers == 0 | table$words > numbers)
  }
  is_serial <- sample$is_serial | is("n[or]|idx|row|serial") & sample$repeats == 0 &
    seq_along(known) <= 2
  if (!all(plan$is_text | is_serial)) plan$is_text <- plan$is_text | is_serial
  drop_derived(source, plan)
}
