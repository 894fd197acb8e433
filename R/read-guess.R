# Guessing the roles of a table's columns, where no format has its signature.

#' @param source Environment from `open_source()`.
#' @param shape String: `"list"`, `"long"` or `"wide"`, if the user has said.
#' @return List: a plan.
#' @noRd
guess_plan <- function(source, shape = "any") {
  roles <- if (shape != "wide") guess_rows(source)
  if (is.null(roles) && shape %in% c("list", "long")) {
    fail_in(offer_likely(source), "a {shape} table needs the columns {if (shape == 'long')
                                   'genome, class and count' else 'protein and class'}.")
  }
  if (is.null(roles)) {
    return(guess_wide(source))
  }
  roles <- settle_ties(source, settle_pair(source, roles))
  role_plan(source, roles, if (roles$header$line > 0) "its headers" else "its accessions")
}

#' @inheritParams guess_plan
#' @return List of roles, each with all its candidates, if the table has a row for each
#'   protein, domain or count; else `NULL`. A `pair` is the genome and the class.
#' @noRd
guess_rows <- function(source) {
  sample <- sample_columns(source, likely_header(source))
  roles <- if (sample$header$line == 0) {
    bare_roles(sample)
  } else if (sum(sample$is_numeric) <= 30 && is.na(margin_shown(sample$names[-1]))) {
    found <- role_candidates(source, sample)
    list_roles(sample, found) %||% long_roles(sample, found)
  }
  if (!is.null(roles)) c(Filter(length, roles), list(header = sample$header, wide = FALSE))
}

#' @inheritParams guess_plan
#' @param sample List from `sample_columns()`.
#' @return List: the columns that each role may have, the best first; the `others`
#'   that hold numbers and are no measures; and the margin that each has `named`.
#' @noRd
role_candidates <- function(source, sample) {
  is <- function(pattern) matches_word(sample$words, pattern)
  is_count <- is(count_words) & !sample$is_text
  # "size" or "genes" is a measure where a plainer word stands beside it.
  if (any(is_count & is("counts?|n|copies"))) is_count <- is_count & is("counts?|n|copies")
  named <- replace(sample$named, is_count | !sample$is_text & sample$is_measure, NA)
  is_shown <- sample$shown %in% "class" |
    !is.na(sample$kind) & !named %in% "genome" & !is(protein_words)
  protein <- which(is(protein_words) & !is_shown)
  is_first <- all(
    is_shown[2], nzchar(sample$names[1]), !"genome" %in% named, !is_count[1],
    sample$is_text[1] | sample$is_serial[1], !names_no_genome(sample$names[1]),
    are_proteins(sample$cells[, 1], 2)
  )
  class <- unique(c(
    asked_column(source, sample$header), which(is_shown & !is(function_words)),
    which((named %in% "class" | is("rep(resentative)?")) & !is(protein_words)), which(is_shown)
  ))
  roles <- list(
    genome = union(which(named %in% "genome"), which(sample$shown %in% "genome" & is.na(named))),
    protein = c(protein[order(grepl("^(gene|id)", sample$words[protein]))], which(is_first))[1],
    class = class, count = which(is_count), database = which(is("database|db|analysis"))[1]
  )
  roles <- lapply(roles, function(at) at[!is.na(at)])
  others <- sample$is_numeric & !sample$is_measure & !sample$is_serial & is.na(named)
  c(roles, list(others = setdiff(which(others), unlist(roles)), named = named))
}

#' @inheritParams role_candidates
#' @param found List from `role_candidates()`.
#' @return List of roles, if each row is a protein's; else `NULL`.
#' @noRd
list_roles <- function(sample, found) {
  repeats <- any(sample$repeats[found$class[1]] > 0, na.rm = TRUE)
  # Beside counts, a protein is the example of its class, and a gene is a class.
  is_listed <- length(c(found$count, found$others)) == 0 ||
    repeats && !any(sample$words[c(found$protein, found$count)] %in%
                      c("gene", "count", "counts", "n", "copies"))
  if (length(found$protein) > 0 && length(setdiff(found$class, found$protein)) > 0 && is_listed) {
    found$class <- setdiff(found$class, found$protein)
    found[setdiff(column_roles, "count")]
  }
}

#' @inheritParams list_roles
#' @return List of roles, if each row is a genome's count of a class, or one domain.
#' @noRd
long_roles <- function(sample, found) {
  class <- c(found$class, which(found$named %in% "class" & length(found$class) == 0))
  roles <- list(genome = found$genome, class = class, count = found$count)
  used <- which(nzchar(sample$names) & colSums(sample$is_filled) > 0)
  numeric <- setdiff(which(sample$is_numeric & is.na(found$named)), c(found$genome, class))
  if (length(used) == 3 && length(roles$count) == 0 && length(numeric) == 1 &&
        !sample$is_serial[numeric] && !sample$words[numeric] %in% score_words) {
    roles$count <- numeric
  }
  others <- setdiff(found$others, roles$count)
  if (length(found$genome) > 0 && length(class) > 0) {
    # A wide table may have a column of families of organisms, and one of sizes.
    is_wide <- length(others) > 0 &&
      (length(roles$count) != 1 || length(others) > 1 && sample$repeats[found$genome[1]] == 0)
    return(if (!is_wide) roles)
  }
  pair <- setdiff(used, roles$count)
  if (length(used) == 3 && length(pair) == 2 && is_pair(sample, found, pair)) {
    return(list(pair = pair, genome = found$genome, class = class, count = roles$count))
  }
  texts <- which(sample$is_text)
  class <- c(class, texts[order(names_no_genome(sample$names[texts]))])
  if (all(length(found$count) == 1, length(c(others, found$genome)) == 0, length(class) > 0)) {
    list(class = if (length(found$class) > 0) found$class else class[1], count = found$count)
  }
}

#' Whether two columns beside a count are genomes and classes, though no header says so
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
  all(repeats[1] | repeats[2] & has_count, !describes[!is_class], !are_kinds,
      sample$is_text[pair] | !is.na(found$named[pair]))
}

#' Without a header, accessions may stand beside proteins, or beside their counts
#' @inheritParams list_roles
#' @return List of roles, or `NULL`.
#' @noRd
bare_roles <- function(sample) {
  class <- rev(which(!is.na(sample$kind[1:2])))[1]
  used <- which(colSums(sample$is_filled) > 0)
  whole <- function(at) all(grepl("^[0-9]+$", sample$cells[, at]))
  count <- Filter(whole, used)
  if (is.na(class) || length(used) < 2) {
    return(NULL)
  }
  is_described <- length(used) == 3 && class == 1 && length(count) == 1 &&
    sample$repeats[1] == 0
  if (is_described || length(used) == 2 && length(count) == 1 && sample$repeats[class] == 0) {
    return(list(class = class, count = count))
  }
  is_counted <- if (class == 1) any(2 %in% count, used > 2) else length(used) == 3 && 3 %in% count
  if (!is_counted && are_proteins(sample$cells[, 3 - class], 10)) {
    list(protein = 3 - class, class = class)
  }
}

#' Whether a column without a telling header may name proteins
#' @param cells Character vector.
#' @param most Number of lines for each name, beyond which they are sooner genomes.
#' @return Logical.
#' @noRd
are_proteins <- function(cells, most) {
  isTRUE(all(
    nzchar(cells), is.na(margin_shown(cells)), mean(grepl("[0-9]", cells)) > 0.5,
    length(cells) <= most * length(unique(cells))
  ))
}

#' Decide which of a `pair` of columns has the genomes, or ask
#' @inheritParams role_plan
#' @return List of roles.
#' @noRd
settle_pair <- function(source, roles) {
  pair <- roles$pair
  if (is.null(pair)) {
    return(roles)
  }
  ways <- lapply(list(pair, rev(pair)), function(at) {
    replace(roles, c("genome", "class"), as.list(at))
  })
  told <- match(source$settings$genomes, c("rows", "columns"))
  way <- stats::na.omit(c(match(roles$genome, pair), 3 - match(roles$class, pair), told))[1]
  if (is.na(way)) {
    offer(source, rlang::set_names(ways, c("If it does", "If it names classes")))
    fail_in(source, "it does not show whether its first column names genomes.")
  }
  ways[[way]]
}

#' Ask which of several columns has a role, unless the others only describe the first
#' @inheritParams role_plan
#' @return List of roles. A list's further classes stay, as databases.
#' @noRd
settle_ties <- function(source, roles) {
  sample <- sample_columns(source, roles$header)
  if (length(asked_column(source, roles$header)) > 0) roles$class <- roles$class[1]
  rivals <- roles[intersect(c("genome", "class", "count"), names(roles))]
  rivals$class <- roles$class[sample$kind[roles$class] %in% sample$kind[roles$class[1]]]
  source$header <- roles$header
  for (role in names(which(lengths(rivals) > 1))) {
    at <- rivals[[role]]
    texts <- scan_table(source, rep(TRUE, length(sample$names)))$texts[at]
    texts <- Map(c, texts, asplit(sample$cells[, at, drop = FALSE], 2))
    follows <- function(other) identical(other, other[match(texts[[1]], texts[[1]])])
    if (role == "count" || !all(vapply(texts, follows, NA))) {
      ways <- lapply(at, function(one) replace(roles, c("count", role), list(roles$count[1], one)))
      offer(source, rlang::set_names(ways, paste("For", excerpt(sample$names[at]))))
      fail_in(source, "its {role} may be in {.or {.val {sample$names[at]}}}.")
    }
    note(source, "Not taken for the {role}: {.val {sample$names[at[-1]]}}.")
  }
  roles$genome <- roles$genome[1]
  if (is.null(roles$protein)) roles$class <- roles$class[1]
  roles
}

#' Offer the likeliest reading of a table that no guess is sure of
#' @inheritParams guess_plan
#' @param ... Further offers, as in `offer()`.
#' @return `source`.
#' @noRd
offer_likely <- function(source, ...) {
  sample <- sample_columns(source, likely_header(source))
  found <- role_candidates(source, sample)
  rows <- nrow(sample$cells)
  columns <- seq_along(sample$names)
  has <- function(pattern) grepl(pattern, sample$words)
  # A class is a short name, of which there are several, and some repeat.
  merit <- 9 * sample$is_text - 20 * (columns %in% found$genome) + 4 * (!is.na(sample$kind)) +
    3 * has("gene|famil|model|profile|label|symbol|hit|aro$") + 2 * (columns %in% found$class) -
    3 * has("id$|length|seq|descr|accession") + (sample$repeats > 0) -
    4 * (sample$repeats >= 0.9 * (rows - 1)) - (columns == 1)
  class <- which.max(merit)
  is_full <- colSums(sample$is_filled) == rows & columns != class
  genome <- intersect(found$genome, which(is_full))
  protein <- which(is_full & !columns %in% genome & sample$repeats < 0.9 * rows &
                     (columns %in% found$protein & !has("^gene(name)?$") |
                        columns == 1 & are_proteins(sample$cells[, 1], 3)))
  widths <- lengths(first_rows(source))
  is_table <- all(
    rows > 0, find_separator(source) != " ", widths <= length(columns), !mentions(source, "^\\s*[[{<(>]"),
    find_separator(source) == "\t" | widths >= length(columns) - 1
  )
  likely <- if (is_table) {
    Filter(length, list(genome = utils::head(genome, 1), protein = utils::head(protein, 1),
                        class = class, header = sample$header, wide = FALSE))
  }
  offer(source, c(list("If each row is a hit, say where its parts are, as in" = likely), ...))
}
