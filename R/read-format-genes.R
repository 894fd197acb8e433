# Programs and databases that give each gene its classes.

#' @return Named list of formats.
#' @noRd
gene_formats <- function() {
  coding <- function(type, types = c("CDS", "sORF")) {
    keep_if(type, types, "features of other types")
  }
  alive <- function(at, words) keep_if(at, words, "pseudogenes", FALSE, within = TRUE)
  known <- function(kind, ...) classes_in(..., markers = accession_forms[[kind]])
  uniprot <- c(
    "SUPFAM", "Pfam", "InterPro", "Gene3D", "PANTHER", "CDD", "SMART", "PROSITE", "HAMAP",
    "PIRSF", "PRINTS", "SFLD", "NCBIfam", "TIGRFAMs", "FunFam", "OrthoDB", "KO"
  )
  uniprot <- rlang::set_names(paste0("(crossreference)?", tolower(uniprot)), uniprot)
  list(
    eggnog = line_format(
      "eggNOG-mapper", list(protein = field(1, "query(name)?")),
      list(eggNOG = classes_in("(eggnog)?ogs", root = TRUE),
           KO = known("KO", "keggkos?")),
      marks = c("query(name)?", "(eggnog)?ogs|seed(eggnog)?ortholog"),
      signature = function(source, format) {
        mentions(source, "\\w@(1|[a-z]*NOG|[0-9]+\\|[A-Z][\\w-]+)\\b", 2e4) &&
          !is.na(eggnog_column(source))
      },
      adapt = adapt_eggnog, unclassed = "proteins without an orthologous group"
    ),
    uniprot = line_format(
      "UniProt",
      list(protein = "entry", length = "length", genome = c("organism", "organismid")),
      lapply(uniprot, classes_in, separators = ";"),
      marks = c("entry",
                paste(c("entryname|reviewed|proteinnames", uniprot), collapse = "|")),
      defaults = c("SUPFAM", "Pfam"), lone_is_file = TRUE,
      caveat = "UniProt names a class once for each protein, which hides the repeats of a
                domain within a protein."
    ),
    kofamscan = line_format(
      "KofamScan", list(protein = field(2, "genename"), evalue = field(6, "evalue")),
      list(KO = classes_in(field(3, "ko"))), marks = c("genename", "thrshld"),
      signature = c("\\bthrshld\\b",
                    "(?m)^\"?\\*\\W+\\S+\\W+K[0-9]{5}\\W+[0-9.]+\\W+[0-9.]+"),
      keep = keep_if(field(1, ""), "*", "hits below their KO's threshold"),
      adapt = adapt_kofamscan, least = 5, alike = FALSE
    ),
    prokka = line_format(
      "Prokka", list(protein = "locustag"), list(COG = known("COG", "cog")),
      marks = c("locustag", "ftype|lengthbp"), keep = coding("ftype")
    ),
    bakta = line_format(
      "Bakta", list(protein = "locustag", start = "start"), cross_references("dbxrefs"),
      marks = c("locustag", "dbxrefs"),
      keep = c(coding("type"), alive("product", "(pseudo)"))
    ),
    gff = line_format(
      "GFF3", list(protein = field(9, key = "ID="), start = 4, end = 5),
      cross_references(9),
      signature = function(source, format) {
        mentions(source, "##gff-version") || has_hit(source, format)
      },
      # funannotate puts the classes on the transcript.
      adapt = function(source, format) {
        if (mentions(source, "\\WmRNA\\W.*\\b(PFAM:PF|InterPro:IPR)", 1e6)) {
          format$keep[1] <- coding(3, "mRNA")
        }
        format
      },
      keep = c(coding(3), alive(9, c(";pseudo=", ";pseudogene="))),
      defaults = c("COG", "Pfam"), least = 9, sequences = TRUE, repeats = "protein"
    ),
    funannotate = line_format(
      "funannotate", list(protein = c("transcriptid", "geneid")),
      list(
        Pfam = known("Pfam", "pfam"), InterPro = known("InterPro", "interpro"),
        eggNOG = classes_in("eggnog", separators = ";"),
        CAZy = classes_in("cazyme", separators = ";", cut = "_"),
        MEROPS = classes_in("protease", separators = ";")
      ),
      marks = c("geneid", "feature", "contig", "pfam"),
      keep = coding("feature", c("mRNA", "CDS"))
    ),
    img = line_format(
      "IMG",
      list(protein = "geneoid", length = "genelength", start = "querystart",
           end = "queryend", database = "domaindb",
           description = "(pfam|[ck]og|ko|tigrfam)name"),
      c(lapply(c(any = "domainid", Pfam = "pfamid", COG = "cogid", KOG = "kogid",
                 TIGRFAM = "tigrfamid", InterPro = "iprid"), classes_in),
        list(KO = known("KO", "koid"))),
      marks = c("geneoid", "querystart"), repeats = "hit",
      pieces = pieces_of(whole_matches),
      defaults = c("SUPERFAMILY", "Pfam", "COG", "KO", "TIGRFAM", "KOG")
    ),
    bvbrc = line_format(
      "BV-BRC",
      list(protein = c("(brc|patric)id", "featureid"),
           genome = c("genomeid", "genome(name)?")),
      lapply(c(PGfam = "\\w*pgfam(s|id)", PLfam = "\\w*plfam(s|id)"), classes_in),
      marks = c("(brc|patric|feature)id", "\\w*p[gl]fam(s|id)"),
      keep = c(coding("featuretype"),
               keep_if("annotation", "RefSeq", "features as RefSeq has them", FALSE))
    ),
    dram = line_format(
      "DRAM", list(protein = field(1, "queryid|x|"), genome = "(input)?fasta|sample"),
      list(
        KO = known("KO", "koid|kofamid", "keggid"), Pfam = known("Pfam", "pfam(hits|id)"),
        # Its other columns list every profile that matches a stretch.
        CAZy = c(classes_in("cazybesthit", "(cazy|dbcan)ids?", separators = ";,",
                            cut = "_."),
                 classes_in("cazyhits", markers = paste0("[<", cazy_classes, "#"))),
        MEROPS = classes_in("(peptidase|merops)family", separators = ";"),
        CAMPER = classes_in("camperid")
      ),
      marks = c("(input)?fasta|queryid", "(input)?fasta|sample",
                "geneposition|strandedness|koid|keggid|(pfam|camper)hits"),
      pieces = pieces_of("CAZy")
    ),
    anvio = line_format(
      "anvi'o",
      list(protein = "genecallers?id", database = "source", genome = "genome(name)?",
           description = "function"),
      list(any = classes_in("accession", separators = "!,", versioned = TRUE)),
      marks = c("genecallers?id", "source", "accession"),
      defaults = c("Pfam", "COG", "KOfam"), repeats = "apart"
    ),
    dbcan = line_format(
      "dbCAN", list(protein = "geneid"),
      list(CAZy = classes_in(
        "hmmer|dbcanhmm|cazymefam", "dbcansub|subfam", "ecami", "hotpep", "diamond(fam)?",
        separators = "+|", cut = "(_."
      )),
      marks = c("geneid", "x?oftools|hotpep|ecami|dbcan(hmm|sub)"),
      keep = keep_if(field("x?oftools", kind = "position"), least = 2,
                     others = "genes that one tool alone found")
    ),
    abricate = line_format(
      "ABRicate",
      list(genome = "file", target = field("sequence", kind = "name"), start = "start"),
      list(gene = classes_in("gene")), repeats = "hit",
      marks = c("file", "sequence", "gene", "coverage(map)?")
    ),
    amrfinder = line_format(
      "AMRFinderPlus",
      list(protein = "proteinid(entifier)?", genome = "name", target = "contigid",
           start = field("start", kind = "any"), description = "(element|sequence)name"),
      list(gene = classes_in("(element|gene)symbol")), repeats = "hit",
      marks = c("proteinid(entifier)?", "(element|gene)symbol", "scope|method"),
      keep = keep_if("(element)?subtype", "POINT", "point mutations", FALSE, TRUE)
    ),
    defensefinder = line_format(
      "DefenseFinder", list(protein = c("hitid", "proteininsyst", "sysid")),
      lapply(c(gene = "genename", type = "type", subtype = "subtype"), classes_in),
      marks = c("sysid", "sysbeg|hitid"), defaults = c("gene", "type"), repeats = "hit"
    )
  )
}

#' The classes among the cross-references of a feature
#' @param where As in `field()`.
#' @return Named list from `classes_in()`.
#' @noRd
cross_references <- function(where) {
  leads <- list(COG = "COG:", KO = "KEGG:", Pfam = c("PFAM:", "Pfam:"),
                InterPro = "InterPro:")
  Map(function(lead, kind) {
    forms <- accession_forms[[kind]][1]
    # Some pipelines give each database an attribute of its own.
    key <- paste0(tolower(sub(":", "", lead[1])), "=")
    c(classes_in(where, markers = paste0(lead, "<", forms)),
      classes_in(field(where, key = key), markers = forms))
  }, leads, names(leads))
}

#' @param source Environment from `open_source()`.
#' @return Integer: the first column after the E-value to list eggNOG's groups, or `NA`.
#' @noRd
eggnog_column <- function(source) {
  rows <- Filter(function(row) is_number(row[3]), first_rows(source))
  c(unlist(lapply(rows, function(row) {
    grep("^[^ @,]+@([0-9]+|[a-zA-Z]*NOG)(,|\\||$)", row[-(1:3)]) + 3
  })), NA)[1]
}

#' Without a header, or beyond the end of an old one, the groups show their column
#' @inheritParams line_plan
#' @return List from `line_format()`.
#' @noRd
adapt_eggnog <- function(source, format) {
  names <- find_header(source, format$marks)$names
  format$least <- usual_width(c(lengths(first_rows(source)), sum(nzchar(names))))
  format$alike <- !is.null(names)
  format$fields$evalue <- if (is.null(names)) 3 else "(seedortholog)?evalue"
  # Version 3, which has this column, gives each of Pfam's domains its residues.
  asked <- source$settings$kind %||% source$settings$database
  if ("annotationconfidence" %in% plain_words(names) &&
        any(matches_word(plain_words(asked), "pfams?"))) {
    format$classes[[asked]] <- classes_in("pfams", separators = ",", ranged = TRUE)
  }
  column <- eggnog_column(source)
  if (!is.na(column) && !any(matches_word(plain_words(names), "(eggnog)?ogs"))) {
    # By the groups' column: versions 1, 2.0.1, and later, where 2.0 is the wider.
    ko <- c(7, 9, if (format$least >= 23) 15 else 12)[match(column, c(10, 19, 5))]
    if (is.null(names)) format$classes$KO <- classes_in(ko, markers = "K####")
    format$classes$eggNOG <- classes_in(column, root = TRUE)
    format$least <- max(format$least, column)
  }
  format
}

#' KofamScan aligns its details with spaces, or parts them with tabs
#' @inherit adapt_eggnog params return
#' @noRd
adapt_kofamscan <- function(source, format) {
  header <- find_header(source, format$marks)
  if (mentions(source, "(?m)^(#\\h*gene name {2}|[* ] \\S+ +K[0-9]{5} )", 1e5)) {
    format$separator <- " "
  } else if (!is.null(header) && !"" %in% header$words) {
    fail_in(source, "it lacks KofamScan's first column, whose * marks its hits.")
  }
  format
}
