# Programs' wide tables of gene families, known by the names of their leading columns.

#' Declare a program's wide table
#' @param title String.
#' @param signature Function of the header's words and the source, giving a logical.
#' @param key Character vector: the headers that may name the rows, or else the first
#'   column does. `NULL` numbers them.
#' @param standard String: a regular expression for its other headers over no counts.
#' @param lists,stated As in `wide_plan()`, but `stated` gives the header's word.
#' @param own_cells String or `NULL`: one for the cells of such columns, under any header.
#' @param in_rows Function of the source: are the genomes in rows?
#' @param finish Function of the source and its `table_part()`, giving that part.
#' @return List.
#' @noRd
wide_format <- function(title, signature, key = "none", standard = "", lists = NULL,
                        stated = NULL, in_rows = function(source) FALSE, finish = NULL,
                        own_cells = NULL) {
  list(
    signature = function(source, format) {
      !is.null(table_header(source)) && isTRUE(signature(source$header$words, source))
    },
    plan = function(source, format) {
      words <- table_header(source)$words %||% fail_unknown(source)
      key <- if (is.null(key)) 0 else stats::na.omit(c(match(key, words), 1))[1]
      at <- Filter(Negate(is.na), vapply(c(stated, character()), match, 1L, words))
      is_own <- matches_word(words, standard) | is_filled_by(source, own_cells)
      plan <- wide_plan(source, title, key, in_rows(source), is_own, lists, at)
      settle_counts(source, c(plan, finish = finish))
    }
  )
}

#' @param source Environment from `open_source()`.
#' @param pattern String or `NULL`: a regular expression for a whole cell.
#' @return Logical vector: which of the first three columns hold only such cells.
#' @noRd
is_filled_by <- function(source, pattern) {
  if (is.null(pattern)) {
    return(FALSE)
  }
  sample <- sample_columns(source, table_header(source))
  is_filled <- function(at) {
    cells <- sample$cells[sample$is_filled[, at], at]
    length(cells) > 0 && all(matches_word(cells, pattern))
  }
  at <- seq_along(sample$names)
  at %in% Filter(is_filled, utils::head(at, 3))
}

roary_columns <- paste0(
  "nonuniquegenename|noisolates|nosequences|avgsequencesperisolate|genomefragment|",
  "orderwithinfragment|accessoryfragment|accessoryorder(withfragment)?|",
  "(min|max|avg)groupsize(nuc|aa)"
)
pirate_columns <- paste0(
  "allelename|consensus(genename|product)|allelesatmax(imum)?threshold|numbergenomes|",
  "(average|min|max)dose|genomescontaining\\w+|number\\w+loci|noloci|",
  "(min|max|average)lengthbp"
)

#' @return Named list of formats.
#' @noRd
family_formats <- function() {
  pangenome <- function(title, signature) {
    wide_format(title, signature, "gene", paste0(roary_columns, "|annotation|qc"),
                gene_lists("\t\", ", ";"), c(genes = "nosequences"),
                finish = note_pseudogenes)
  }
  roary <- function(words) words[matches_word(words, roary_columns)]
  list(
    ppanggolin = pangenome("PPanGGOLiN", function(words, source) {
      length(roary(words)) > 0 &&
        mentions(source, "[,;\t]\"?(persistent|shell|cloud)\\b", 1e5)
    }),
    panaroo = pangenome("Panaroo", function(words, source) {
      identical(roary(words), "nonuniquegenename")
    }),
    roary = pangenome("Roary", function(words, source) {
      length(roary(words)) > 0 || words[1] == "gene" && is_bare_roary(words, source)
    }),
    pirate = wide_format(
      "PIRATE", function(words, source) sum(matches_word(words, pirate_columns)) > 1,
      c("genefamily", "clusterfamily"),
      paste0(pirate_columns, "|threshold|products|genenames|(synteny)?cluster(order)?"),
      gene_lists(";", ":", around = "[()]"), c(genomes = "numbergenomes")
    ),
    proteinortho = wide_format(
      "Proteinortho", function(words, source) {
        "algconn" %in% words || mentions(source, "^\"?# ?Species\\W+Genes\\W")
      },
      NULL, "x?species|genes|algconn", gene_lists(",", always = TRUE), c(genes = "genes")
    ),
    sonicparanoid = wide_format(
      "SonicParanoid", function(words, source) {
        "spingrp" %in% words || words[1] == "groupid" && mentions(source, "\t\\*", 1e5)
      },
      "groupid", "groupsize|spingrp|seedorthologcnt|avgscoresp[0-9]+|conflict",
      gene_lists(",", around = ":[01][.][0-9]+$"), c(genes = "groupsize")
    ),
    get_homologues = wide_format(
      "GET_HOMOLOGUES", function(words, source) grepl("^source:", source$header$names[1]),
      lists = gene_lists(",", gaps = FALSE, around = "^ID:"),
      # Its transposed tables have the clusters' files, such as 7_tnpA.faa, in rows.
      in_rows = function(source) {
        share <- function(names) mean(grepl("^([0-9]+_|gene:).*[.]f[an]a$", names))
        sample <- sample_columns(source, table_header(source))
        !isTRUE(share(sample$names[-1]) < share(sample$cells[, 1]))
      }
    ),
    abricate_summary = wide_format(
      "ABRicate summary", function(words, source) all(c("file", "numfound") %in% words),
      "file", "numfound", gene_lists(";", always = TRUE, around = NA),
      in_rows = function(source) TRUE
    ),
    orthofinder = wide_format(
      "OrthoFinder", is_orthofinder, c("hog", "orthogroup"), "og|genetreeparentclade",
      gene_lists(",", gaps = FALSE, or_spaces = TRUE), finish = mark_orthofinder,
      own_cells = "OG[0-9]{7}|n[0-9]+"
    ),
    cafe = list(signature = is_cafe, plan = cafe_plan),
    count = wide_format("Count", function(words, source) FALSE, "family")
  )
}

#' Whether a table with a column of genes is Roary's, without its further columns
#' @param words Character vector: the header, as `plain_words()`.
#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_bare_roary <- function(words, source) {
  genomes <- words != "annotation" & seq_along(words) > 1
  cells <- unlist(lapply(first_rows(source)[-1], `[`, genomes))
  cells <- cells[!cells %in% c(NA, "0", absent_cells)]
  lists_genes <- all(
    sum(genomes) > 1, length(cells) > 0, !anyDuplicated(cells), !is_number(cells),
    grepl("[0-9]", cells), is.na(margin_named(words[genomes])),
    !names_no_genome(words[genomes])
  )
  (lists_genes || words[2] == "annotation") && is.null(guess_rows(source))
}

#' @inheritParams is_bare_roary
#' @param part List from `table_part()`.
#' @return `part`.
#' @noRd
note_pseudogenes <- function(source, part) {
  if (any(lengths(lapply(c("_pseudo", "_stop"), grepRaw, source$bytes, fixed = TRUE)))) {
    note(source, "Possible pseudogenes, marked _pseudo or _stop, were counted.")
  }
  part
}

#' @inheritParams is_bare_roary
#' @return Logical: does nothing speak against the header being genomes?
#' @noRd
has_genomes_across <- function(source) {
  sample <- sample_columns(source, table_header(source))
  source$settings$genomes != "rows" &&
    !identical(margin_shown(sample$names[-1]), "class") &&
    !"genome" %in% sample$named[!sample$is_measure] && is.null(guess_rows(source))
}

#' CAFE's input has a description and a name first, or else a `#` line for each genome
#' and the name last. Its output numbers the nodes, as in `human<1>` and `<7>`.
#' @inheritParams line_plan
#' @return Logical.
#' @noRd
is_cafe <- function(source, format) {
  words <- table_header(source)$words
  all(c("desc", "familyid") %in% words) || !is.null(hashed_genomes(source)) ||
    any(grepl("^<[0-9]+>$", source$header$names)) ||
    grepl("^(desc|description|familydesc), (family|familyid|id|orthogroup)$",
          toString(words[1:2])) && has_genomes_across(source)
}

#' @inheritParams is_bare_roary
#' @return Character vector: the genomes that lines of `#` name, or `NULL`.
#' @noRd
hashed_genomes <- function(source) {
  head <- first_records(source)
  top <- head$records[cumsum(!head$comment) == 0]
  first <- head$records[length(top) + 1][[1]]
  names <- vapply(top, paste, "", collapse = "")
  if (length(top) > 0 && length(first) == length(top) + 1 &&
        all(grepl("^#[^#\\s]", names, perl = TRUE), is_number(first[seq_along(top)]))) {
    substring(names, 2)
  }
}

#' @inheritParams line_plan
#' @return List from `wide_plan()`.
#' @noRd
cafe_plan <- function(source, format) {
  genomes <- hashed_genomes(source)
  if (!is.null(genomes)) {
    source$header <- header_at(source)
    source$header$names <- c(genomes, "Family ID")
  }
  names <- table_header(source)$names %||% fail_unknown(source)
  is_ancestor <- grepl("^<[0-9]+>$", names)
  leading <- match(c("desc", "familyid"), plain_words(names))
  if (any(grepl("<[0-9]+>$", names))) {
    note(source, "Set aside {counted(sum(is_ancestor), 'ancestor')}, whose sizes CAFE has
                  inferred.")
    source$header$names[!is_ancestor] <- sub("<[0-9]+>$", "", names[!is_ancestor])
    leading <- c(0, max(leading[2], 1, na.rm = TRUE))
  } else if (is.null(genomes) && anyNA(leading)) {
    leading <- 1:2
  }
  settle_counts(source, wide_plan(
    source, "CAFE", leading[2], FALSE, seq_along(names) %in% leading[1],
    is_unused = is_ancestor
  ))
}
