# Lists of clusters and their members, and other lists that have no header.

# In gi|123|ref|... and sp|P1|NAME, the first part is no taxon.
taxon_first <- "^(?!(?:gi|sp|tr|lcl|gnl|jgi|fig|ref)\\|)([^|]+)\\|"

#' @return Named list of formats.
#' @noRd
cluster_formats <- function() {
  clusters <- function(title, signature, repeats = "hit", ...) {
    line_format(
      title, list(class = 1, protein = 2, length = 3), list(cluster = classes_in(1)), ...,
      signature = signature, least = 2, pooled = TRUE, alike = FALSE, repeats = repeats
    )
  }
  pairs <- function(protein, class) {
    list(plan = function(source, format) {
      role_plan(source, list(protein = protein, class = class, split = ",;| ",
                             header = header_at(source), wide = FALSE))
    })
  }
  list(
    anvio_clusters = line_format(
      "anvi'o gene clusters",
      list(protein = field("genecallers?id", kind = "position"), genome = "genomename"),
      list("gene cluster" = classes_in("(gene|protein)cluster(id|name)")),
      marks = c("genecallers?id", "genomename", "(gene|protein)cluster(id|name)")
    ),
    # CD-HIT cuts names short, so those that are alike are no repeats.
    cdhit = clusters(
      "CD-HIT", "(?m)^\\W*>Cluster [0-9]", "never",
      rewrite = function(source) member_lines(source, TRUE)
    ),
    orthomcl = clusters(
      "OrthoMCL", function(source, format) {
        lines <- unlist(first_rows(source, "\n"))
        mean(grepl("^[^\\s:,;]*[0-9](\\([^)]*\\))?:\\s+\\S", lines, perl = TRUE)) > 0.5 &&
          any(grepl(":\\s.*[A-Za-z|]", lines)) && !mentions(source, "\t[0-9.]+\\R")
      },
      rewrite = function(source) member_lines(source, FALSE),
      genome_patterns = c(taxon_first, "\\(([^()]+)\\)$")
    ),
    fastoma = clusters(
      "FastOMA", "^\\W*(RootHOG\\W+Protein\\W|Group\\W+Protein\\W+OG_)",
      marks = c("roothog", "protein"), genome_patterns = "^(?:sp|tr)\\|.+_([0-9A-Z]+)$",
      adapt = function(source, format) c(format, header = list(table_header(source)))
    ),
    mmseqs = clusters("MMseqs2", is_mmseqs),
    koala = line_format(
      "KOALA or KofamScan list", list(protein = 1),
      list(KO = classes_in(2, markers = "K####", onward = TRUE)),
      signature = function(source, format) {
        roles <- if (mentions(source, "\\bK[0-9]{5}\\b", 1e5)) guess_rows(source)
        sample <- if (!is.null(roles)) sample_columns(source, roles$header)
        identical(c(roles$header$line, roles$protein), c(0, 1)) &&
          sample$kind[2] %in% "KO" && length(unused_counts(sample, roles)) == 0
      },
      least = 1, alike = FALSE
    ),
    mcl = clusters("MCL", is_mcl, rewrite = mcl_lines, genome_patterns = taxon_first),
    protein_class = pairs(1, 2), class_protein = pairs(2, 1)
  )
}

#' @param source Environment from `open_source()`.
#' @param is_cd_hit Logical: CD-HIT's clusters, and not OrthoMCL's groups?
#' @return Raw vector: a line for each member.
#' @noRd
member_lines <- function(source, is_cd_hit) {
  members <- scan_source(source, cpp_list_members, is_cd_hit)
  if (members$fault > 0 || members$is_cut_off) {
    line <- if (members$fault > 0) members$fault
    fail_in(source, "a cluster or one of its members is incomplete.", line,
            hint = if (members$is_cut_off) cut_off_hint)
  }
  members$bytes
}

#' MMseqs2 pairs each member with its representative, which is a member too
#' @inheritParams line_plan
#' @return Logical.
#' @noRd
is_mmseqs <- function(source, format) {
  rows <- first_rows(source)
  cell <- function(at) vapply(rows, `[`, "", at)
  is_own <- cell(1) == cell(2)
  # PPanGGOLiN's list of this kind marks fragments with an F.
  all(lengths(rows) %in% 2:4, cell(3) %in% c(NA, "", "F"), !anyDuplicated(cell(2)),
      any(is_own), is_own[1] | !all(is_number(cell(2)[-1])))
}
