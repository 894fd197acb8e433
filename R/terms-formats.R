# The files that hold terms. The reader of annotation files gives each line's key and its
# cell of terms, and the cells are cut into terms later.

#' Declare a format of terms
#' @param title String: the program.
#' @param about String: `"genes"`, `"classes"`, or `"either"`.
#' @param fields As in `line_format()`. The `protein` is the gene or class, and the
#'   `description` is a term's name.
#' @param terms List, named by kind: each one's `where`, as in `field()`, or a list from
#'   `classes_in()`.
#' @param named Character vector: the kinds that the description names.
#' @param worded Character vector: the kinds that this format gives as plain text.
#' @param ... Further arguments of `line_format()`. Also `denied`, a list from `keep_if()`
#'   for the lines that deny a term; and `aliases`, a list from `classes_in()` for each
#'   field of a gene's other names, the surest first; and the `kinds`, if each line names
#'   its own.
#' @return List.
#' @noRd
term_format <- function(title, about, fields, terms, named = names(terms), worded = NULL,
                        ...) {
  classes <- lapply(terms, function(at) if (is.list(at)) at else classes_in(at))
  line_format(title, fields, classes, repeats = "never", about = about, named = named,
              worded = worded, ...)
}

#' Declare the terms in a format that `read_domainome()` reads, whose rules then hold
#' @param name String: that format's, in `read_formats()`.
#' @inheritParams term_format
#' @param ... Further arguments of `term_format()`, which overrule that format's.
#' @return List.
#' @noRd
terms_of_format <- function(name, terms, ...) {
  shared <- c("title", "fields", "marks", "signature", "adapt", "keep", "separator",
              "least", "sequences")
  arguments <- read_formats()[[name]][shared]
  arguments[...names()] <- list(...)
  do.call(term_format, c(arguments, about = "genes", terms = list(terms)))
}

#' Declare as terms the domains that `read_domainome()` counts by default
#' @inheritParams terms_of_format
#' @return List. Its terms are KOs if the profiles are KEGG's, and else Pfam's.
#' @noRd
domain_terms <- function(name) {
  domains <- read_formats()[[name]]
  terms_of_format(
    name, list(Pfam = domains$classes[[1]]), is_guessed = TRUE,
    signature = function(source, format) domains$signature(source, domains),
    adapt = function(source, format) {
      source$settings[c("format", "evalue", "has_evalue")] <-
        list(known_hmmer_program(source), formals(read_domainome)$evalue, FALSE)
      counted <- domains$adapt(source, domains)
      has_kos <- mentions(source, "(?m)(^|\\s)K[0-9]{5} +- ")
      names(counted$classes) <- if (has_kos) "KO" else "Pfam"
      rules <- c("title", "fields", "classes", "keep", "overlaps", "least", "caveat")
      replace(format, rules, counted[rules])
    }
  )
}

#' @param source Environment from `open_source()`.
#' @return String: the one of HMMER's programs that has proteins where the file has the
#'   user's genes; or `"auto"`.
#' @noRd
known_hmmer_program <- function(source) {
  rows <- first_rows(source, " ", 2000)
  has_genes <- vapply(c(hmmsearch = 1, hmmscan = 4), function(at) {
    any(known_sides(vapply(rows, `[`, "", at), source$settings$known)$genes)
  }, NA)
  if (sum(has_genes) == 1) names(which(has_genes)) else "auto"
}

#' @return Named list of formats, in the order in which they are tried.
#' @noRd
term_formats <- function() {
  gaf <- go_rules(qualifier = 4, evidence = 7)
  attribute <- function(name) classes_in(field(9, key = paste0(name, "=")))
  each_at <- function(where, ...) lapply(rlang::set_names(c(...)), function(kind) where)
  list(
    gaf = term_format(
      "GAF", "genes", list(protein = 2, class = 5), list(GO = 5), least = 15,
      signature = c(gaf_start, "(?m)^([^\t\n]*\t){4}GO:[0-9]{7}\t.*\t[PFC]\t"),
      keep = gaf$keep, denied = gaf$denied,
      aliases = list(classes_in(3), classes_in(11, separators = "|")),
      rewrite = hash_comments
    ),
    keg = set_format("KEGG's hierarchy", signature = keg_start, rewrite = keg_lines),
    external2go = term_format(
      "a mapping to GO", "classes", list(protein = 1, description = 2, class = 3),
      list(GO = 3), least = 3, signature = mapping_line, rewrite = mapping_lines
    ),
    eggnog = terms_of_format(
      "eggnog",
      as.list(kind_headers[c("GO", "pathway", "module", "KO", "EC", "category")]),
      adapt = adapt_eggnog_terms
    ),
    interproscan = terms_of_format(
      "interproscan",
      c(GO = 14, each_at(15, "pathway", "MetaCyc", "Reactome"), InterPro = 12),
      fields = list(protein = 1, start = 7, end = 8, description = 13),
      named = "InterPro",
      signature = function(source, format) has_hit(source, read_formats()$interproscan)
    ),
    interproscan_gff = terms_of_format(
      "interproscan_gff",
      c(GO = list(attribute("Ontology_term")),
        each_at(attribute("Dbxref"), "pathway", "MetaCyc", "Reactome", "InterPro")),
      fields = list(protein = 1, start = 4, end = 5)
    ),
    gff = terms_of_format("gff", each_at(9, "GO", "KO", "InterPro", "Pfam"),
                          is_guessed = TRUE),
    kofamscan = terms_of_format(
      "kofamscan", list(KO = classes_in(field(3, "ko")), EC = "kodefinition"),
      named = "KO",
      fields = c(read_formats()$kofamscan$fields, description = "kodefinition")
    ),
    hmmer = domain_terms("hmmscan"),
    pfam_scan = domain_terms("pfam_scan"),
    string = term_format(
      "STRING", "genes", list(protein = "stringproteinid", description = "description"),
      each_at("term", "GO", "pathway", "Reactome", "InterPro", "Pfam"),
      marks = c("stringproteinid", "category", "term"), adapt = adapt_string
    ),
    kinfin = term_format(
      "KinFin", "classes", list(protein = "clusterid", description = "domaindescription"),
      list(GO = "domainids?", InterPro = "domainids?", Pfam = "domainids?"),
      marks = c("clusterid", "domainids?"), adapt = adapt_kinfin
    ),
    cog = term_format(
      "COG's definitions", "classes", list(protein = 1), list(pathway = 5, category = 2),
      worded = "pathway", least = 3,
      signature = "(?m)^\"?COG[0-9]{4}\"?([\t,;])\"?[A-Z]{1,6}\"?\\1\"?\\S+ "
    ),
    gmt = set_format("GMT", signature = is_gmt, rewrite = gmt_lines)
  )
}

#' Bring to the reader's form a file whose comments start with `!`, or one like pfam2go
#' @param source Environment from `open_source()`.
#' @return Raw vector, with the same number of lines.
#' @noRd
hash_comments <- function(source) {
  text <- gsub("(*ANYCRLF)(?m)^\"?!.*", "#", top_text(source), perl = TRUE,
               useBytes = TRUE)
  if (find_separator(source) != "\t" && !grepl("\t| > GO:", text, useBytes = TRUE)) {
    fail_in(source, "its fields are not separated by tabs, as those of a GAF are.")
  }
  charToRaw(text)
}

#' @inherit hash_comments params return
#' @noRd
mapping_lines <- function(source) {
  # EC numbers keep their prefix, as they do among classes.
  line <- "(*ANYCRLF)(?m)^\\h*(?:(?!EC:)[\\w-]+:)?(\\S+).*? > GO:(.*) ; (GO:\\S*)\\h*$"
  text <- rawToChar(hash_comments(source))
  charToRaw(gsub(line, "\\1\t\\2\t\\3", text, perl = TRUE, useBytes = TRUE))
}

#' Where eggNOG-mapper's header is missing or short, its columns keep their distances
#' @inheritParams line_plan
#' @return List from `term_format()`.
#' @noRd
adapt_eggnog_terms <- function(source, format) {
  counted <- adapt_eggnog(source, read_formats()$eggnog)
  format[c("least", "fields")] <- counted[c("least", "fields")]
  ko <- counted$classes$KO[[1]]$field$at
  groups <- counted$classes$eggNOG[[1]]$field$at
  at <- c(
    if (ko %in% 7) c(GO = 6, KO = 7),
    if (isTRUE(ko > 7)) ko + c(GO = -2, EC = -1, KO = 0, pathway = 1, module = 2),
    category = if (!is.na(groups)) if (ko %in% 15) 10 else groups + 2
  )
  format$classes[names(at)] <- lapply(at, classes_in)
  if (!is.null(counted$classes$Pfam)) {
    format$classes$Pfam <- counted$classes$Pfam
    format$worded <- "Pfam"
  }
  format
}

#' STRING's other terms are picked by a part of their category, such as "Keywords"
#' @inherit adapt_eggnog_terms params return
#' @noRd
adapt_string <- function(source, format) {
  asked <- source$settings$kind
  if (!is.null(asked) && !asked %in% c(names(format$classes), names(term_kinds))) {
    format$classes[[asked]] <- classes_in("term")
    format$keep <- keep_if("category", asked, "lines of other categories", within = TRUE)
    format[c("worded", "named")] <- list(asked, asked)
  }
  format
}

#' Of KinFin's tables, the one with a line for each domain has applied no threshold
#' @inherit adapt_eggnog_terms params return
#' @noRd
adapt_kinfin <- function(source, format) {
  if ("domainsource" %in% find_header(source, format$marks)$words) {
    format$caveat <- "This table has every term that any one gene of a class has. KinFin's
                      cluster_functional_annotation table keeps the common ones."
  }
  format
}

#' @param source Environment from `open_source()`.
#' @return List: the plan of a file of terms, as from `line_plan()`.
#' @noRd
term_plan <- function(source) {
  format <- if (is.null(source$settings$columns)) {
    find_format(source, term_formats(), 1e5) %||%
      list_format(source, guess_term_roles(source))
  } else {
    list_format(source, given_term_roles(source))
  }
  header <- format$header %||% find_header(source, format$marks)
  asked <- source$settings$kind
  column <- if (!any(asked %in% names(format$classes))) {
    which(header$words %in% plain_words(source$settings$asked))
  }
  if (length(column) == 1) {
    format$classes[[asked]] <- worded_cells(sample_columns(source, header), column)
    format$worded <- asked
  }
  if (length(format$classes) == 0) fail_no_terms(source)
  plan <- line_plan(source, format, header)
  plan$most <- format$most %||% plan$most
  replace(plan, "wanted", list(database_key(plan$kinds %||% names(plan$classes))))
}
