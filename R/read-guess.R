# Guessing the roles of a table's columns, where no format has its signature.

#' @param source Environment from `open_source()`.
#' @param shape String: `"list"`, `"long"` or `"wide"` if the user has said, or `"auto"`.
#' @return List: a plan.
#' @noRd
guess_plan <- function(source, shape) {
  roles <- if (shape != "wide") guess_rows(source)
  if (is.null(roles)) {
    needs <- c(list = "protein and class", long = "genome, class and count")[shape]
    if (!is.na(needs)) fail_in(offer_likely(source), "it needs the columns {needs}.")
    return(guess_wide(source))
  }
  if (!is.null(roles$pair)) {
    told <- match(source$settings$genomes, c("rows", "columns"))
    way <- c(match(roles$genome, roles$pair), 3 - match(roles$class, roles$pair), told)
    paired <- function(at) replace(roles, c("genome", "class"), as.list(roles$pair[at]))
    ways <- list("If it does" = paired(1:2), "If it names classes" = paired(2:1))
    problem <- "it does not show whether its first column names genomes."
    roles <- ways[stats::na.omit(way)[1]][[1]] %||% fail_in(offer(source, ways), problem)
  }
  evidence <- if (roles$header$line > 0) "its headers" else "its accessions"
  check_unused(source, roles)
  role_plan(source, settle_ties(source, roles), evidence)
}

#' Weigh a table as a list, as a long table and as a wide one, which is the order on a tie
#' @inheritParams guess_plan
#' @return List of roles, each with all its candidates, if the table has a row for each
#'   protein, domain or count; else `NULL`. A `pair` is the genome and the class.
#' @noRd
guess_rows <- function(source) {
  sample <- sample_columns(source, likely_header(source))
  reading <- function(roles, wide = FALSE) {
    if (length(roles)) c(Filter(length, roles), header = list(sample$header), wide = wide)
  }
  if (sample$header$line == 0) {
    return(reading(bare_roles(sample)))
  }
  found <- role_candidates(source, sample)
  readings <- lapply(list(list_roles(sample, found), long_roles(sample, found)), reading)
  readings <- Filter(length, readings)
  if (length(readings) > 0 && !any(source$settings$format %in% c("list", "long"))) {
    key <- name_rows(sample, NA)$key
    count <- setdiff(which(column_looks(sample) == "counts"), key)
    wide <- reading(list(class = key, count = count), wide = TRUE)
    readings <- c(readings, list(wide)[length(count) > 0])
  }
  best <- readings[which.min(vapply(readings, unexplained, 1, sample, found))][1][[1]]
  if (isFALSE(best$wide)) best
}

#' @inheritParams guess_plan
#' @param sample List from `sample_columns()`.
#' @return List: the columns that each role may have, the best first; and the margin
#'   that each column has `named`.
#' @noRd
role_candidates <- function(source, sample) {
  is <- function(pattern) matches_word(sample$words, pattern)
  is_count <- is(count_words) & !sample$is_text
  # "size" or "genes" is a measure where a plainer word stands beside it.
  if (any(is_count & is(plain_counts))) is_count <- is_count & is(plain_counts)
  named <- replace(sample$named, is_count | !sample$is_text & sample$is_measure, NA)
  if (!"genome" %in% named) named[is("file(name)?") & sample$is_text] <- "genome"
  is_shown <- sample$shown %in% "class" |
    !is.na(sample$kind) & !named %in% "genome" & !is(protein_words)
  is_named <- (named %in% "class" | is(representative_words)) & !is(protein_words)
  protein <- which(is(protein_words) & !is_shown)
  is_first <- all(
    is_shown[2], nzchar(sample$names[1]), !"genome" %in% named, !is_count[1],
    !is_shown[1], !is_named[1],
    sample$is_text[1] | sample$is_serial[1], !names_no_genome(sample$names[1]),
    are_proteins(sample$cells[, 1], 2)
  )
  protein <- c(protein[order(grepl("^(gene|id)", sample$words[protein]))],
               which(is_first))
  list(
    genome = c(which(named %in% "genome"),
               which(sample$shown %in% "genome" & is.na(named))),
    protein = utils::head(protein, 1), count = which(is_count),
    database = utils::head(which(is("database|db|analysis")), 1),
    class = unique(c(asked_column(source, sample$header),
                     which(is_shown & !is(function_words)), which(is_named),
                     which(is_shown))),
    named = named
  )
}

#' The roles of a list of proteins, of a long table, and of a table without a header
#' @inheritParams role_candidates
#' @param found List from `role_candidates()`.
#' @return List of roles, or `NULL` if the table is not of that kind.
#' @noRd
list_roles <- function(sample, found) {
  found$class <- setdiff(found$class, found$protein)
  if (all(lengths(found[c("protein", "class")]) > 0)) {
    found[setdiff(column_roles, "count")]
  }
}

long_roles <- function(sample, found) {
  roles <- found[c("genome", "class", "count")]
  if (length(roles$class) == 0) roles$class <- which(found$named %in% "class")
  used <- which(nzchar(sample$names) & colSums(sample$is_filled) > 0)
  # The one column of numbers among three is the count, whatever it is called.
  numeric <- setdiff(which(sample$is_numeric & is.na(found$named)), unlist(roles[1:2]))
  if (all(length(used) == 3, length(numeric) == 1, !sample$is_serial[numeric],
          !sample$words[numeric] %in% score_words)) {
    roles$count <- numeric
  }
  if (all(lengths(roles[c("genome", "class")]) > 0)) {
    return(roles)
  }
  pair <- setdiff(used, roles$count)
  if (length(used) == 3 && is_pair(sample, found, pair)) {
    return(c(roles, list(pair = pair)))
  }
  texts <- intersect(order(names_no_genome(sample$names)), which(sample$is_text))
  if (length(found$class) == 0) roles$class <- utils::head(c(roles$class, texts), 1)
  is_one <- length(roles$genome) == 0 & length(found$count) == 1
  if (all(is_one, length(roles$class) > 0)) roles
}

bare_roles <- function(sample) {
  class <- rev(which(!is.na(sample$kind[1:2])))[1]
  used <- which(colSums(sample$is_filled) > 0)
  count <- Filter(function(at) all(grepl("^[0-9]*$", sample$cells[, at])), used)
  if (is.na(class) || length(used) < 2) {
    return(NULL)
  }
  # A description may stand beside an accession and its count.
  if (all(length(count) == 1, sample$repeats[class] == 0, length(used) <= 4 - class)) {
    return(list(class = class, count = count))
  }
  is_counted <- c(any(2 %in% count, used > 2), length(used) == 3 & 3 %in% count)[class]
  if (!is_counted && are_proteins(sample$cells[, 3 - class], 10)) {
    list(protein = 3 - class, class = class)
  }
}

#' Whether the columns beside a count are genomes and classes, though no header says so
#' @inheritParams list_roles
#' @param pair Integer vector.
#' @return Logical. Neither may describe the other, and the names in one must repeat.
#' @noRd
is_pair <- function(sample, found, pair) {
  repeats <- sample$repeats[pair] > 0
  has_count <- length(found$count) == 1
  if (has_count && length(found$genome) > 0) {
    return(all(sample$is_text[pair]) || any(repeats[pair %in% found$genome]))
  }
  is_class <- pair %in% found$class[1]
  describes <- names_no_genome(sample$names[pair]) |
    matches_word(sample$words[pair], descriptive_words)
  # Genomes that share none of many classes are kinds of class.
  are_kinds <- all(any(is_class), !repeats[is_class], nrow(sample$cells) > 20,
                   length(unique(sample$cells[, pair[!is_class]])) > 1)
  all(length(pair) == 2, repeats[1] | repeats[2] & has_count, !describes[!is_class],
      !are_kinds, sample$is_text[pair] | !is.na(found$named[pair]))
}

#' @param cells Character vector: a column without a telling header.
#' @param most Number of lines for each name, beyond which they are sooner genomes.
#' @return Logical: may it name proteins?
#' @noRd
are_proteins <- function(cells, most) {
  isTRUE(all(nzchar(cells), is.na(margin_shown(cells)), mean(grepl("[0-9]", cells)) > 0.5,
             length(cells) <= most * length(unique(cells))))
}

#' Ask which of several columns has a role, unless the others only describe the first
#' @inheritParams role_plan
#' @return List of roles. A list's further classes stay, as databases.
#' @noRd
settle_ties <- function(source, roles) {
  sample <- sample_columns(source, source$header <- roles$header)
  if (length(asked_column(source, roles$header)) > 0) roles$class <- roles$class[1]
  rivals <- roles[intersect(c("genome", "count"), names(roles))]
  rivals$class <- roles$class[sample$kind[roles$class] %in% sample$kind[roles$class[1]]]
  for (role in names(which(lengths(rivals) > 1))) {
    at <- rivals[[role]]
    texts <- scan_table(source, rep(TRUE, length(sample$names)))$texts[at]
    texts <- Map(c, texts, asplit(sample$cells[, at, drop = FALSE], 2))
    follows <- function(other) identical(other, other[match(texts[[1]], texts[[1]])])
    if (role == "count" || !all(vapply(texts, follows, NA))) {
      roles$count <- roles$count[1]
      ways <- lapply(at, replace, x = roles, list = role)
      offer(source, rlang::set_names(ways, paste("For", excerpt(sample$names[at]))))
      fail_in(source, "its {role} may be in {.or {.val {sample$names[at]}}}.")
    }
    note(source, "Not taken for the {role}: {.val {sample$names[at[-1]]}}.")
  }
  roles$genome <- roles$genome[1]
  if (is.null(roles$protein)) roles$class <- roles$class[1]
  roles
}
