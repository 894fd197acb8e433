#' Read the functional annotations of classes
#'
#' Reads *terms*, which are GO terms, pathways or any other labels, for
#' [enriched_terms()]. A file may annotate the classes themselves (gene families,
#' orthogroups or domain families), or their genes. Genes' terms are passed on to their
#' classes, as described below. A file may be compressed, as in [read_domainome()].
#'
#' A message says which terms were read, and how many genes and classes were matched. If
#' the names that match are under 5% both of the file's names and of those in `genes`, an
#' error shows examples of each.
#' @section Formats:
#' | file | annotates | `database`; the default is the first that the file has |
#' |---|---|---|
#' | eggNOG-mapper | genes | GO, pathway, module, KO, EC, category |
#' | InterProScan's TSV or GFF3 | genes | GO, pathway, MetaCyc, Reactome, InterPro |
#' | GAF | genes | GO |
#' | GFF3 of Prokka, Bakta or funannotate | genes | GO, KO, InterPro, Pfam |
#' | KofamScan's details | genes | KO, EC |
#' | HMMER's `--domtblout`, `pfam_scan.pl` | genes | KO or Pfam |
#' | STRING's terms | genes | GO, pathway, Reactome, InterPro, Pfam; a category |
#' | GMT | either | GO, pathway, module, Reactome; or the sets' names, as text |
#' | KEGG's `.keg` | either | pathway, module, KO, EC; or all headings, as text |
#' | pfam2go, interpro2go and the like | classes | GO |
#' | COG's definitions, such as `cog-24.def.tab` | classes | pathway, category |
#' | KinFin's annotations of clusters | classes | GO, InterPro, Pfam |
#' | topGO's and KEGG's lists; any table with such accessions | either | as above |
#' | any two columns | either | the second, as text |
#'
#' KEGG's pathways are spelt `map00010`, whatever the organism. Reactome gives a pathway a
#' different prefix in each species. These are merged into one term, which is spelt as the
#' human one if that occurs. `category` means COG's one-letter functional categories,
#' which eggNOG-mapper 3 does not give. To read another of STRING's categories, give a
#' part of its name, as in `database = "Keywords"`.
#'
#' A search program's hits are filtered as in [read_domainome()]. Only KofamScan's starred
#' lines are used, and only those of HMMER's hits that pass the default `evalue` and
#' overlap no better hit.
#'
#' In a plain table, the reader must find which column has the names, and whether they are
#' of genes or of classes. It first looks for names that match `genes`, then at the
#' header, and last at the form of the names. Without `genes`, the names are taken for
#' classes, unless the header or their form suggests genes. One cell may list several
#' genes. A GMT file is recognised by the ending `.gmt`, or by the members that it lists.
#'
#' If the guess is wrong, `columns` lets you read any table. In it, give the name or
#' position of the `term` column and of the `gene` or `class` column, and optionally of
#' the term's `name` and the gene's `genome`. `split` gives the characters between the
#' terms in a cell, and `header` says whether the table has a header.
#' @section From genes to classes:
#' A class gets a term if **at least half of its annotated genes** have that term. A gene
#' is annotated if it has any term at all. The genes with the term must also be at least a
#' tenth of all the class's genes in the annotated genomes. So one well-annotated genome
#' is enough to annotate a class, but one stray gene cannot annotate a large class.
#' `share` sets the first threshold, and the second is always a fifth of `share`.
#'
#' In a GAF, and in any table with GO's qualifiers, `NOT` removes a term from its gene,
#' even if another line gives the gene that term. With an `ontology`, it removes the
#' term's descendants too. Lines that say "no data" (`ND`) are dropped.
#' @section Matching genes:
#' A GAF's genes are matched by their identifier, then their symbol, then their synonyms.
#' A name with no exact match is tried without a prefix such as `eco:`, `gene:`, `sp|` or
#' STRING's `9606.`, without RefSeq's or Ensembl's version number, and with the `_` that
#' OrthoFinder writes for `:`, `,` and brackets. Last, the part before its first space is
#' tried. A name that matches two genes is left out, and the message counts such names.
#'
#' If genomes use the same names for different genes, each file must say which genome it
#' annotates. Name the file or its folder after the genome, give `path` names, or have a
#' column of genomes in the file.
#' @param path Character vector of files and folders, optionally named by genome. In a
#'   folder, those files are read that have a known format, or that list GO's or KEGG's
#'   terms.
#' @param genes Data frame from [read_genes()], or `NULL`. It says which class each gene
#'   is in, and is needed for a file that annotates genes.
#' @param database String or `NULL`: which kind of term to read, if a file has several. It
#'   is one of those under Formats, or a column's name.
#' @param ontology String or `NULL`: the path of an OBO file, or `"GO.db"` for
#'   Bioconductor's package. It supplies the terms' names. It also adds each term's
#'   ancestors, by `is_a` and `part_of`, before genes are counted. An outdated term is
#'   replaced by all its successors, and an obsolete term with none is dropped. A term
#'   that the ontology lacks is kept as it is. A term with over 5,000 ancestors is an
#'   error.
#' @param columns Named vector or `NULL`: the roles of a table's columns, as below.
#' @param share Number from 0 to 1: the share of a class's annotated genes that must have
#'   a term. At 0, one gene is enough.
#' @inheritParams read_domainome
#' @return A data frame with a row for each term of each class: `class`, `term`, and the
#'   term's `name`, which is `NA` if neither the file nor the ontology gives one. GO's
#'   aspects, from the ontology, are in the attribute `aspects`, for [enriched_terms()].
#' @examples
#' genes <- data.frame(
#'   class = c("OG1", "OG1", "OG1", "OG2"), genome = "A", gene = c("a", "b", "c", "d")
#' )
#' path <- tempfile()
#' writeLines(
#'   c("a\tGO:0005215, GO:0016020", "b\tGO:0005215", "c\tGO:0005215", "d\tGO:0003677"),
#'   path
#' )
#' read_terms(path, genes)
#' read_terms(path, genes, share = 0)
#' @export
read_terms <- function(path, genes = NULL, database = NULL, ontology = NULL,
                       columns = NULL, share = 0.5, encoding = NULL) {
  if (missing(path)) fail("{.arg path} is missing, with no default.")
  settings <- list(
    asked = check_string(database), kind = asked_kind(database),
    columns = if (!is.null(columns)) check_term_columns(columns),
    encoding = check_string(encoding)
  )
  tryCatch(iconv("", encoding %||% "", "UTF-8"), error = function(error) {
    fail("{.arg encoding} {.val {encoding}} is not known; see {.fn iconvlist}.")
  })
  check_number(share, 0, 1)
  index <- if (!is.null(genes)) index_genes(genes)
  settings$known <- index$known
  files <- list_term_files(path, settings)
  ontology <- read_ontology(ontology)
  with_progress("Reading terms", function(advance) {
    parts <- lapply(seq_along(files$path), function(i) {
      advance(0.25 / nrow(files))
      c(read_term_source(term_source(files$path[i], settings)), name = files$name[i])
    })
    parts <- lapply(choose_kind(parts, database), function(part) {
      advance(0.25 / nrow(files))
      part$about <- settle_about(part, index)
      (if (part$about == "genes") match_genes else match_classes)(part, index)
    })
    parts <- without_strays(parts, index)
    join_terms(parts, index, ontology, share, function(done) advance(done / 2))
  })
}

#' Settle the one kind of term that all files are read for
#' @param parts List from `read_term_source()`, for each file.
#' @param database String or `NULL`: the user's choice.
#' @return Those of `parts` that have it. A warning names the others.
#' @noRd
choose_kind <- function(parts, database) {
  kinds <- vapply(parts, `[[`, "", "kind")
  if (all(is.na(kinds))) {
    offered <- unique(unlist(lapply(parts, `[[`, "offered")))
    fail_in(
      parts[[1]][c("path", if (length(offered) == 0) "offers")],
      class = "domainome_no_terms",
      c("no line has a term.", "it has no {.val {database}}.")[1 + !is.null(database)],
      hint = if (length(offered) > 0) "Set {.arg database} to {.or {.val {offered}}}."
    )
  }
  best <- parts[[order(is.na(kinds), match(kinds, names(term_kinds)))[1]]]
  shape <- c("kind", "spelling")
  is_alike <- vapply(parts, function(part) identical(part[shape], best[shape]), NA)
  passed <- vapply(parts[!is_alike], `[[`, "", "path")
  if (length(passed) > 0) {
    caution("Passed over {.file {few(passed)}}, which {?has/have} no terms of the kind
             that was read ({best$kind}).")
  }
  parts[is_alike]
}

#' Stop if no file matches the user's genes or classes, and warn if only some do
#' @param parts List from `match_genes()` or `match_classes()`, for each file.
#' @param index List from `index_genes()`, or `NULL`.
#' @return Those of `parts` that match.
#' @noRd
without_strays <- function(parts, index) {
  is_stray <- vapply(parts, `[[`, NA, "is_stray")
  if (!any(is_stray)) {
    return(parts)
  }
  part <- parts[is_stray][[1]]
  genes <- index$genes
  if (length(part$genomes) > 0) genes <- genes[genes$genome %in% part$genomes, ]
  some <- function(names) toString(excerpt(utils::head(unique(names), 4)))
  genes <- genes[order(duplicated(genes$genome)), ]
  sides <- c(
    i = paste("The file has", some(part$cells$key)),
    i = paste("The genes are", some(genes$gene)),
    i = paste("Their classes are", some(index$members$class))
  )
  sides[] <- paste0(gsub("([{}])", "\\1\\1", sides), ".")
  problem <- "only {format_count(part$matched)} of its {counted(part$entries, 'name')}
              matched the {part$about} in {.arg genes}."
  if (all(is_stray)) {
    fail(c(paste("{part$path}:", problem), sides), path = part$path,
         class = c("domainome_no_match", "domainome_read_error"))
  }
  caution(c(paste("Passed over {.file {few(vapply(parts[is_stray], `[[`, '', 'path'))}}.
                   In {.file {part$path}},", problem), sides))
  parts[!is_stray]
}

#' @inheritParams without_strays
#' @inheritParams trace_terms
#' @inheritParams vote_terms
#' @return Data frame, as from `read_terms()`.
#' @noRd
join_terms <- function(parts, index, ontology, share, advance) {
  gather <- function(table, name, of = parts) {
    unlist(lapply(of, function(part) part[[table]][[name]]), use.names = FALSE)
  }
  cells <- unique(c(gather("links", "cell"), gather("denials", "cell")))
  names <- gather("cells", "name")[match(cells, gather("cells", "cell"))]
  lexicon <- trace_terms(cut_terms(cells, names, parts[[1]]$spelling), ontology)
  by_about <- split(parts, vapply(parts, `[[`, "", "about"))
  linked <- function(table, about) {
    list(gene = gather(table, "gene", by_about[[about]]),
         cell = match(gather(table, "cell", by_about[[about]]), cells))
  }
  links <- linked("links", "genes")
  found <- if (!is.null(by_about$genes)) {
    genome <- index$genes$genome
    members <- index$members[(genome %in% genome[links$gene])[index$members$gene], ]
    members <- members[members$class %in% members$class[members$gene %in% links$gene], ]
    vote_terms(members, links, linked("denials", "genes"), lexicon, share, advance)
  }
  if (!is.null(by_about$classes)) {
    cell <- linked("links", "classes")$cell
    found <- rbind(found, own_terms(gather("links", "class"), cell, lexicon))
    found <- found[!duplicated(pair_ids(found$class, found$term)), ]
  }
  terms <- spell_terms(found, lexicon)
  if (nrow(terms) == 0) caution("No class got a term. Try a lower {.arg share}.")
  report_terms(terms, parts, index, c(
    matching_notes(by_about$genes, index, unique(links$gene), share), lexicon$notes
  ))
  # A report's methods say how the terms were made.
  rlang::signal("", "domainome_terms_read", ontology = ontology$title,
                by_genes = !is.null(by_about$genes), share = share)
  structure(terms, aspects = known_aspects(ontology, terms$term))
}

#' @inheritParams join_terms
#' @param genes Integer vector: the rows of the genes that were matched.
#' @return Character vector: how the files about genes were matched, if there are any.
#' @noRd
matching_notes <- function(parts, index, genes, share) {
  if (length(parts) == 0) {
    return(NULL)
  }
  gather <- function(name) unlist(lapply(parts, `[[`, name))
  genomes <- unique(index$genes$genome[genes])
  ambiguous <- unique(gather("ambiguous"))
  held <- Find(function(part) length(part$genomes) == 1, parts)
  classes <- unique(index$members$class[index$members$gene %in% genes])
  c(
    sprintf(
      "Matched %s of the %s with terms, to %s in %s and %s.",
      format_count(sum(gather("matched"))), counted(sum(gather("entries")), "name"),
      counted(length(genes), "gene"), counted(length(classes), "class", "classes"),
      counted(length(genomes), "genome")
    ),
    if (!is.null(held)) {
      sprintf("Genes were sought in their own genome, as those of %s were in %s.",
              excerpt(basename(held$path)), excerpt(held$genomes))
    },
    if (length(ambiguous) > 0) {
      sprintf("Left out %s that could be either of two genes, such as %s.",
              counted(length(ambiguous), "ambiguous name"), excerpt(ambiguous[1]))
    },
    sprintf("A class has a term if at least %.3g%% of its annotated genes do, and %.3g%%
             of its genes in those genomes.", 100 * share, 20 * share)[share > 0],
    "A class has every term of its genes."[share == 0]
  )
}

#' @param terms Data frame, as from `read_terms()`.
#' @inheritParams without_strays
#' @param notes Character vector: further lines.
#' @return `NULL`.
#' @noRd
report_terms <- function(terms, parts, index, notes) {
  gather <- function(name) unlist(lapply(parts, `[[`, name))
  dropped <- gather("dropped")
  if (length(dropped) > 0) dropped <- rowsum(dropped, names(dropped))[, 1, drop = FALSE]
  others <- setdiff(gather("offered"), gather("kind"))
  known <- unique(index$members$class)
  details <- gsub("\\s+", " ", c(
    paste0("Database: ", parts[[1]]$kind, ".",
           if (length(others) > 0) paste0(" Not taken: ", toString(others), ".")),
    notes,
    if (length(known) > 0) {
      sprintf("Of the %s in `genes`, %s got a term.",
              counted(length(known), "class", "classes"),
              format_count(sum(known %in% terms$class)))
    } else if (any(gather("is_list")) && nrow(terms) > 0) {
      sprintf("Names such as %s were taken for classes.", excerpt(terms$class[1]))
    },
    unique(gather("notes")),
    sprintf("Dropped %s: %s.", rownames(dropped), format_count(c(dropped, numeric())))
  ))
  inform(c(
    "Read {counted(length(unique(terms$term)), 'term')} for
     {counted(length(unique(terms$class)), 'class', 'classes')} from
     {counted(length(parts), 'file')} ({unique(gather('title'))}).",
    rlang::set_names(sprintf("{details[%d]}", seq_along(details)), "i")
  ), code = unique(gather("guess")))
}
