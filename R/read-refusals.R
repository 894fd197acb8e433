# Files that are known, and hold no counts of classes.

annotate_first <- "the output of InterProScan, HMMER or eggNOG-mapper on its proteins"
orthofinder_tables <- "Orthogroups.GeneCount.tsv with Orthogroups_UnassignedGenes.tsv"
from_biom <- "the table from `biom convert -i table.biom -o table.tsv --to-tsv`"
json_start <- "^\\s*(\\[\\s*)?\\{\\s*\""

#' Declare a kind of file that is refused
#' @param what,instead Strings: what it is, and what to read.
#' @param ... Strings: regular expressions, of which its first lines match one.
#' @param name String or `NULL`: one for its name, where its lines may not show it.
#' @return List.
#' @noRd
known_file <- function(what, instead, ..., name = NULL) {
  list(what = what, instead = instead, signs = c(...), name = name)
}

known_files <- list(
  known_file("HMMER's report", "the table from --domtblout", "^# (p|jack)?hmm\\w+ :: "),
  known_file(
    "HMMER's --tblout, which has no domains", "the table from --domtblout",
    "best 1 domain", "# *target name.*exp +reg +clu",
    "(?m)^(\\S+ +){4}\\S+e-[0-9]+( +[-0-9.e+]+){6}( +[0-9]+){7} +[^0-9 ]"
  ),
  known_file(
    "InterProScan's TSV with spaces where its tabs were", "the file as it was, with tabs",
    "^[^\\s,;]+ +[0-9a-f]{32} +[0-9]+ "
  ),
  known_file(
    "eggNOG-mapper's table with spaces where its tabs were",
    "the file as it was, with tabs", "(?m)^#? ?query\\w* +seed_"
  ),
  known_file(
    "InterProScan's XML", "its TSV, GFF3 or JSON", "<(protein|nucleotide-seq\\w+)-matches"
  ),
  known_file(
    "CheckM's report on the quality of genomes", annotate_first, "marker.lineage",
    "completeness\\W+contamination\\W+(strain.het|completeness_model|genome_size|coding_)"
  ),
  known_file(
    "BUSCO's report on the completeness of genomes", annotate_first,
    "# BUSCO (version|was run)", "Busco id\\W+Status", "Input_file\\W+Dataset\\W+Complete"
  ),
  known_file("GTDB-Tk's summary", annotate_first, "^\"?user_genome\\W+classification"),
  known_file("QUAST's report", annotate_first, "# contigs \\(>= 0 bp\\)"),
  known_file(
    "one of OrthoFinder's tables of statistics", orthofinder_tables,
    "Number of genes in orthogroups", "Duplications \\(all\\)",
    "Species Tree Node\\W+Gene",
    name = "^(Orthogroups_SpeciesOverlaps|OrthologuesStats_|Duplications_per_)"
  ),
  known_file(
    "one of OrthoFinder's tables of orthologues", orthofinder_tables,
    "^\"?Orthogroup\\W+Species\\W.*\\WOrthologs", name = ".__v__."
  ),
  known_file(
    "eggNOG-mapper's table of seed orthologues, or of its other hits",
    "the .emapper.annotations file", "(?m)^\"?#? ?qseqid\\W+sseqid\\W+evalue",
    "(?m)^\"?#? ?query(_name)?\\W+(best_hit_eggNOG|hit\\W+(level|evalue)|orth_type)",
    name = "\\.emapper\\.(seed_orthologs|hits|orthologs|pfam|hmm_hits)"
  ),
  known_file(
    "a table of BLAST or DIAMOND hits", annotate_first,
    "^([^\t\n]+\t){2}[0-9]+\\.[0-9]+(\t[0-9]+){7}\t[0-9.]+(e-[0-9]+)?\t *[0-9.]+\\R"
  ),
  known_file(
    "one of Bakta's further tables", "its main .tsv or .gff3",
    "Locus Tag\\W+(Mol Weight|Score\\W+Evalue)", "\\WMol Weight \\[kDa\\]"
  ),
  known_file(
    "one of PIRATE's tables of alleles", "PIRATE.gene_families.tsv",
    name = "^PIRATE\\.\\w+_alleles?\\."
  ),
  known_file(
    "CAFE's table of changes or probabilities", "its Base_count.tab or Gamma_count.tab",
    "^\"?#?Family ?ID\\W.*<[0-9]+>[\\s\\S]*\t([-+][0-9]|N/A|0\\.[0-9]*[1-9])"
  ),
  known_file("Roary's summary", "gene_presence_absence.csv", "^Core genes\\W+\\(?99%"),
  known_file("a FASTA file", annotate_first, "^>(?!Cluster [0-9]).*\\R[A-Z*-]+(\\R|$)"),
  known_file(
    "a GenBank or EMBL file", "the .tsv or .gff from Prokka or Bakta",
    "^LOCUS {3,}\\S+ +[0-9]+ (bp|aa)", "^ID {3}\\S+;"
  ),
  known_file("a BIOM table", from_biom, "Biological Observation Matrix", "\"matrix_type\""),
  known_file(
    "JSON, and not InterProScan's", annotate_first,
    paste0(json_start, "(?!(interproscan|interpro-version|results|sequence\"|md5))")
  ),
  known_file("a tree", "the counts that go with it", "^#NEXUS", "^\\s*\\([^\t]*:[0-9]"),
  known_file("a pointer of Git LFS", "the file from git lfs pull", "^version \\S+git-lfs")
)

#' Stop at a file that is known to hold no counts
#' @param source Environment from `open_source()`.
#' @return `NULL`.
#' @noRd
check_known <- function(source) {
  name <- basename(source$path)
  for (known in known_files) {
    if (mentions(source, known$signs) ||
          !is.null(known$name) && grepl(known$name, name, useBytes = TRUE)) {
      refuse_known(offer_likely(source), known$what, known$instead)
    }
  }
}

#' @param source Environment from `open_source()`.
#' @param what,instead Strings: what the file is, and what to read.
#' @return Does not return.
#' @noRd
refuse_known <- function(source, what, instead) {
  fail_in(source, "this is {what}. Classes cannot be counted from it.",
          hint = "Read {instead}.", class = "domainome_no_counts")
}

#' @param source Environment from `open_source()`.
#' @param ... Offers, as in `offer()`.
#' @return Does not return.
#' @noRd
fail_unknown <- function(source, ...) {
  offer_likely(source, ...)
  if (mentions(source, "completeness\\W+contamination")) {
    refuse_known(source, "a report on genomes' quality, such as CheckM's", annotate_first)
  }
  head <- first_records(source, "\n")
  fail_in(
    source, "this is neither a table of counts nor a known kind of annotation; it
             starts with {excerpt(head$records[[1]][1])}.", head$line[1],
    hint = "See {.help domainome::read_domainome} for the formats. In a folder,
            {.arg pattern} picks the files.",
    class = "domainome_unknown"
  )
}
