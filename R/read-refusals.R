# Files that are known, and hold no counts of classes.

annotate_first <- "the output of InterProScan, HMMER or eggNOG-mapper on its proteins"
orthofinder_tables <- "Orthogroups.GeneCount.tsv with Orthogroups_UnassignedGenes.tsv"
from_biom <- "the table from `biom convert -i table.biom -o table.tsv --to-tsv`"
from_domtblout <- "the table from --domtblout"
gaf_start <- "^\\W*gaf-version"
mapping_line <- " > GO:.* ; GO:[0-9]{7}"
gmt_ending <- "\\.gmt(\\.(gz|bz2|xz|zip))?$"
json_start <- "^\\s*(\\[\\s*)?\\{\\s*\""

# Under what each is: what to read instead, and then regular expressions of which its
# first lines match one, or its `name` does.
known_files <- list(
  "HMMER's report" = c(from_domtblout, "^# (p|jack)?hmm\\w+ :: "),
  "HMMER's --tblout, which has no domains" = c(
    from_domtblout, "best 1 domain", "# *target name.*exp +reg +clu",
    "(?m)^(\\S+ +){4}\\S+e-[0-9]+( +[-0-9.e+]+){6}( +[0-9]+){7} +[^0-9 ]"
  ),
  "InterProScan's TSV with spaces where its tabs were" =
    c("the file as it was, with tabs", "^[^\\s,;]+ +[0-9a-f]{32} +[0-9]+ "),
  "eggNOG-mapper's table with spaces where its tabs were" =
    c("the file as it was, with tabs", "(?m)^#? ?query\\w* +seed_",
      "^\\S+(  +\\S+){4}@1\\|"),
  "InterProScan's XML" =
    c("its TSV, GFF3 or JSON", "<(protein|nucleotide-seq\\w+)-matches"),
  "CheckM's report on the quality of genomes" = c(
    annotate_first, "marker.lineage",
    "completeness\\W+contamination\\W+(strain.het|completeness_model|genome_size|coding_)"
  ),
  "BUSCO's report on the completeness of genomes" = c(
    annotate_first, "# BUSCO (version|was run)", "Busco id\\W+Status",
    "Input_file\\W+Dataset\\W+Complete"
  ),
  "GTDB-Tk's summary" = c(annotate_first, "^\"?user_genome\\W+classification"),
  "QUAST's report" = c(annotate_first, "# contigs \\(>= 0 bp\\)"),
  "one of OrthoFinder's tables of statistics" = c(
    orthofinder_tables, "Number of genes in orthogroups", "Duplications \\(all\\)",
    "Species Tree Node\\W+Gene",
    name = "^(Orthogroups_SpeciesOverlaps|OrthologuesStats_|Duplications_per_)"
  ),
  "one of OrthoFinder's tables of orthologues" =
    c(orthofinder_tables, "^\"?Orthogroup\\W+Species\\W.*\\WOrthologs", name = ".__v__."),
  "eggNOG-mapper's table of seed orthologues, or of its other hits" = c(
    "the .emapper.annotations file", "(?m)^\"?#? ?qseqid\\W+sseqid\\W+evalue",
    "(?m)^\"?#? ?query(_name)?\\W+(best_hit_eggNOG|hit\\W+(level|evalue)|orth_type)",
    name = "\\.emapper\\.(seed_orthologs|hits|orthologs|pfam|hmm_hits)"
  ),
  "a table of BLAST or DIAMOND hits" = c(
    annotate_first,
    "^([^\t\n]+\t){2}[0-9]+\\.[0-9]+(\t[0-9]+){7}\t[0-9.]+(e-[0-9]+)?\t *[0-9.]+\\R"
  ),
  "one of Bakta's further tables" = c(
    "its main .tsv or .gff3", "Locus Tag\\W+(Mol Weight|Score\\W+Evalue)",
    "\\WMol Weight \\[kDa\\]"
  ),
  "one of PIRATE's tables of alleles" =
    c("PIRATE.gene_families.tsv", name = "^PIRATE\\.\\w+_alleles?\\."),
  "CAFE's table of changes or probabilities" = c(
    "its Base_count.tab or Gamma_count.tab",
    "^\"?#?Family ?ID\\W.*<[0-9]+>[\\s\\S]*\t([-+][0-9]|N/A|0\\.[0-9]*[1-9])"
  ),
  "one of METABOLIC's tables of functions or modules" = c(
    "its worksheet 1, 5 or 6, or its KEGG_identifier_result",
    "^.*[ .](Function|Module|Module.step)[ .]presence\\W"
  ),
  "DRAM's product, which has the share of each pathway that a genome holds" =
    c("its annotations.tsv", "^\\W*genome\\W+3-Hydroxypropionate"),
  "MCL's own matrix, which has numbers for names" =
    c("the clusters from mcxdump, or from mcl --abc", "(?m)^\\(mclheader"),
  "the result of a test for enriched terms" = c(
    annotate_first,
    "^.*\\W(GeneRatio\\W+BgRatio|Pop.Hits\\W+Pop.Total|Annotated\\W+Significant)\\W"
  ),
  "a file of terms" =
    c("it with read_terms()", gaf_start, mapping_line, name = gmt_ending),
  "Roary's summary" = c("gene_presence_absence.csv", "^Core genes\\W+\\(?99%"),
  "a FASTA file" = c(annotate_first, "^>(?!Cluster [0-9]).*\\R[A-Z*-]+(\\R|$)"),
  "a GenBank or EMBL file" =
    c("Prokka's or Bakta's .tsv or .gff", "^LOCUS {3,}\\S+ +[0-9]+ (bp|aa)",
      "^ID {3}\\S+;"),
  "a BIOM table" = c(from_biom, "Biological Observation Matrix", "\"matrix_type\""),
  "JSON, and not InterProScan's" = c(
    annotate_first,
    paste0(json_start, "(?!(interproscan|interpro-version|results|sequence\"|md5))")
  ),
  "a tree" = c("it with read_tree()", "^#NEXUS", "^\\s*\\([^\t]*:[0-9]"),
  "a pointer of Git LFS" = c("the file from git lfs pull", "^version \\S+git-lfs")
)

#' Stop at a file that is known to hold no counts, or of which nothing is known
#' @param source Environment from `open_source()`.
#' @param what,instead Strings: what the file is, and what to read.
#' @param offers List, as in `offer()`.
#' @return `NULL`, if `check_known()` finds none. The others do not return.
#' @noRd
check_known <- function(source) {
  for (what in names(known_files)) {
    known <- known_files[[what]]
    is_name <- rlang::names2(known) == "name"
    if (mentions(source, known[!is_name][-1]) ||
          any(is_name) && grepl(known[is_name], basename(source$path), useBytes = TRUE)) {
      refuse_known(source, what, known[1])
    }
  }
}

refuse_known <- function(source, what, instead) {
  fail_in(source, "this is {what}. Classes cannot be counted from it.",
          hint = "Read {instead}.", class = "domainome_no_counts")
}

fail_unknown <- function(source, offers = NULL) {
  offer_likely(source, after = offers)
  if (mentions(source, "completeness\\W+contamination")) {
    refuse_known(source, "a report on genomes' quality, such as CheckM's", annotate_first)
  }
  head <- first_records(source, "\n")
  fail_in(
    source, "this is neither a table of counts nor a known kind of annotation; it starts
    with {excerpt(head$records[[1]][1])}.", head$line[1], class = "domainome_unknown",
    hint = terms_hint(source) %||% "In a folder, {.arg pattern} picks the files."
  )
}

#' @param source Environment from `open_source()`.
#' @return String or `NULL`: the hint for a refused file that has GO's terms.
#' @noRd
terms_hint <- function(source) {
  if (mentions(source, "\\bGO:[0-9]{7}")) {
    "If it gives terms, read it with {.fn read_terms}."
  }
}
