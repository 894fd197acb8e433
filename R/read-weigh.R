# Weighing the readings of a table by what each leaves unexplained.

#' What each column of a table looks like
#' @param sample List from `sample_columns()`.
#' @return Character vector. Numbers are a `"score"` if they are positions, scores or ids,
#'   a `"measure"` if their header says what they measure, and else `"counts"`. Text that
#'   lists genes is `"genes"`. All else is `"other"`.
#' @noRd
column_looks <- function(sample) {
  endings <- paste0(c(score_words, "(begin|pos|len|bits)"), "[0-9]?$", collapse = "|")
  is_score <- sample$is_serial |
    grepl(endings, sample$words, perl = TRUE) & (sample$is_measure | !sample$is_small)
  looks <- rep("other", length(sample$names))
  looks[sample$lists_genes] <- "genes"
  looks[sample$is_numeric & is.na(sample$named) & nzchar(sample$names)] <- "counts"
  looks[sample$is_numeric & sample$is_measure] <- "measure"
  looks[sample$is_numeric & is_score] <- "score"
  looks
}

#' How much of a table a reading leaves unexplained
#'
#' The unit is a column of counts. A list explains its hits' positions and scores, and
#' any reading explains descriptions.
#' @param roles List of roles.
#' @inheritParams list_roles
#' @return Number.
#' @noRd
unexplained <- function(roles, sample, found) {
  looks <- column_looks(sample)
  cost <- as.numeric(looks == "counts")
  if (roles$wide) {
    cost[looks %in% c("score", "measure") | sample$is_text & !is.na(sample$named)] <- 0.5
  } else {
    cost[found$count] <- 1 + matches_word(sample$words[found$count], plain_counts)
  }
  # Where no class has two rows, a protein may be just the example of its class.
  cost[found$protein] <- isTRUE(sample$repeats[found$class[1]] > 0)
  cost[used_columns(roles)] <- 0
  sum(cost) + if (roles$wide) length(roles$count) * clash(sample, roles) else 0
}

#' @inheritParams unexplained
#' @return Integer vector: the columns that have a role.
#' @noRd
used_columns <- function(roles) unlist(roles[c(column_roles, "pair")], use.names = FALSE)

#' How far a wide table's rows contradict each other, with one name and other counts
#' @inheritParams unexplained
#' @return Number from 0 to 1, which is reached if a tenth of the rows do.
#' @noRd
clash <- function(sample, roles) {
  if (roles$class == 0) {
    return(0)
  }
  rows <- sample$cells[, c(roles$class, roles$count), drop = FALSE]
  min(1, 10 * mean(duplicated(rows[, 1]) & !duplicated(rows)))
}

#' @inheritParams unexplained
#' @return Integer vector: the columns that a reading leaves out, though each looks like
#'   a genome's counts or genes. There are none unless there are several.
#' @noRd
unused_counts <- function(sample, roles) {
  looks <- column_looks(sample)
  is_count <- looks == "counts" & (sample$is_small | rests_on_count(roles))
  unused <- which(is_count | looks == "genes")
  unused <- setdiff(unused, used_columns(roles))
  unused[length(unused) > 1]
}

#' @inheritParams unexplained
#' @return Logical: has a reading neither genomes nor proteins, so that only the header of
#'   its count speaks for it?
#' @noRd
rests_on_count <- function(roles) {
  !is.null(roles$count) && is.null(c(roles$genome, roles$protein, roles$pair))
}

#' Warn of a guess that leaves out columns of counts
#'
#' It is refused if they are most of the columns, or if little else speaks for it.
#' @inheritParams role_plan
#' @return `NULL`.
#' @noRd
check_unused <- function(source, roles) {
  sample <- sample_columns(source, roles$header)
  unused <- unused_counts(sample, roles)
  if (length(unused) == 0) {
    return(note_unused(source, sample, roles))
  }
  problem <- "as a list it leaves out the columns {.val {few(sample$names[unused])}},
              which look like counts or genes."
  if (length(unused) <= length(sample$names) / 2 && !rests_on_count(roles)) {
    return(caution(c(paste("{source$path}:", problem),
                     i = "If they are genomes, give {.code count} in {.arg columns}.")))
  }
  # The rows of a wide table have names that do not repeat, if any column has such.
  named <- c(roles$class, roles$protein)
  key <- named[which.min(sample$repeats[named])]
  wide <- list(count = unused, header = roles$header, wide = TRUE,
               split = if (any(sample$lists_genes[unused])) ",")
  ways <- list("If they are genomes" = c(wide, class = key),
               "If they are classes" = c(wide, genome = roles$genome[1]),
               "If it is a list" = c(roles, is_likely = TRUE))
  offer(source, ways[c(sample$repeats[key] < nrow(sample$cells) / 2,
                       length(roles$genome) > 0, TRUE)])
  fail_in(source, problem)
}

#' Name the columns that a guessed list leaves out, if they are most of its columns
#' @inheritParams role_plan
#' @inheritParams column_looks
#' @return `NULL`. A table of counts names those that it sets aside by itself.
#' @noRd
note_unused <- function(source, sample, roles) {
  filled <- which(colSums(sample$is_filled) > 0)
  unused <- setdiff(filled, used_columns(roles))
  if (is.null(roles$count) && length(unused) > length(filled) / 2) {
    note(source, "Most columns were not used: {.val {few(sample$names[unused])}}.")
  }
}
