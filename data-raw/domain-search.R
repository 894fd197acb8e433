# Finds SCOP domains in proteins with MMseqs2 (Debian's mmseqs2).

hit_columns <- c(
  "query", "target", "evalue", "bits", "qstart", "qend", "qlen", "tstart",
  "tend"
)

#' Run one MMseqs2 module
#' @param ... Strings: the module and its arguments.
#' @return `NULL`.
mmseqs <- function(...) {
  if (system2("mmseqs", shQuote(c(...))) != 0) stop("mmseqs ", ..1, " failed.")
}

#' Search proteins, unless an earlier call has left its result
#' @param queries String: an MMseqs2 database of domains or of their profiles.
#' @param fasta String: a FASTA file of proteins.
#' @param folder String: where the databases and the result go.
#' @param ... Strings: further options of `mmseqs search`.
#' @return Data frame with the columns `hit_columns`.
search_domains <- function(queries, fasta, folder, ...) {
  at <- function(name) file.path(folder, name)
  if (!file.exists(at("hits.tsv"))) {
    dir.create(folder, showWarnings = FALSE, recursive = TRUE)
    mmseqs("createdb", fasta, at("proteins"))
    mmseqs(
      "search", queries, at("proteins"), at("result"), at("tmp"),
      "-s", "7.5", "-e", "1e-3", "--max-seqs", "4000", "-a", ...
    )
    mmseqs(
      "convertalis", queries, at("proteins"), at("result"), at("hits.tsv"),
      "--format-output", paste(hit_columns, collapse = ",")
    )
  }
  read.delim(at("hits.tsv"), header = FALSE, col.names = hit_columns)
}

#' The superfamily of each ASTRAL domain
#' @param astral String: the ASTRAL FASTA file.
#' @return Data frame: `query`, `class` (as in `c.37.1`).
astral_superfamilies <- function(astral) {
  headers <- grep("^>", readLines(astral), value = TRUE)
  strcapture(
    "^>(\\S+) ([a-z]\\.[0-9]+\\.[0-9]+)\\.", headers,
    data.frame(query = "", class = "")
  )
}

#' Which hits of one protein stand
#' @param start,end Integer vectors: the hits' positions, best hit first.
#' @return Logical vector: `FALSE` where a hit shares over 35% of the shorter
#'   of the two with a better hit that stands.
standing_hits <- function(start, end) {
  span <- end - start + 1
  stands <- open <- rep(TRUE, length(start))
  while (any(open)) {
    best <- which.max(open)
    open[best] <- FALSE
    shared <- pmin(end, end[best]) - pmax(start, start[best]) + 1
    beaten <- open & shared > 0.35 * pmin(span, span[best])
    stands[beaten] <- open[beaten] <- FALSE
  }
  stands
}

#' Turn hits into domains
#' @param hits Data frame from `search_domains()`.
#' @param astral String: the ASTRAL FASTA file.
#' @return Data frame: `protein`, `class`, `start`, `end`.
assign_domains <- function(hits, astral) {
  coverage <- (hits$qend - hits$qstart + 1) / hits$qlen
  hits <- hits[hits$evalue <= 1e-4 & coverage >= 0.3, ]
  hits <- hits[order(hits$target, -hits$bits, hits$query, method = "radix"), ]
  kept <- unlist(lapply(split(seq_len(nrow(hits)), hits$target), function(i) {
    i[standing_hits(hits$tstart[i], hits$tend[i])]
  }))
  scop <- astral_superfamilies(astral)
  data.frame(
    protein = hits$target[kept],
    class = scop$class[match(hits$query[kept], scop$query)],
    start = hits$tstart[kept],
    end = hits$tend[kept]
  )
}
