# Reads NCBI's COG release of 2003 as Debian's cct package ships it: `myva.gz`
# (proteins) and `whog.gz` (their COGs and genomes).

#' Path of a file of the release
#' @param name String: the file's name.
#' @return String.
release_file <- function(name) {
  listed <- system2("dpkg", c("-L", "cct"), stdout = TRUE)
  path <- listed[basename(listed) == name]
  if (length(path) != 1) stop("Install Debian's cct package: no ", name, ".")
  path
}

#' The 66 genomes of the release
#' @return Data frame: `code`, `species`, `superkingdom`, `phylum`, `locus_tag`.
release_genomes <- function() read.csv(file.path("data-raw", "genomes.csv"))

#' Metadata of the 63 prokaryotes, in the order of the bundled tables
#' @return Data frame: `code`, `species`, `superkingdom`, `phylum`.
prokaryotes <- function() {
  genomes <- release_genomes()
  genomes <- genomes[genomes$superkingdom != "Eukaryota", ]
  genomes$locus_tag <- NULL
  genomes[order(genomes$code, method = "radix"), ]
}

#' The genome that a protein's locus tag points to
#' @param protein Character vector of identifiers.
#' @return Character vector of genome codes.
genome_of <- function(protein) {
  genomes <- release_genomes()
  genomes <- genomes[nzchar(genomes$locus_tag), ]
  code <- rep(NA_character_, length(protein))
  for (i in seq_len(nrow(genomes))) {
    tagged <- grepl(paste0("^(", genomes$locus_tag[i], ")"), protein)
    stopifnot("two locus tags match one protein" = all(is.na(code[tagged])))
    code[tagged] <- genomes$code[i]
  }
  # E. coli K-12 alone uses bare gene names, which start in lower case.
  code[is.na(code) & grepl("^[a-z]", protein)] <- "Eco"
  if (anyNA(code)) stop("No genome for ", toString(head(protein[is.na(code)])))
  code
}

#' Members of every COG
#'
#' Stops unless each member's locus tag is that of the species that its genome
#' code stands for in `genomes.csv`.
#' @return Data frame: `protein`, `genome`, `class`, `category`, `description`.
read_whog <- function() {
  lines <- readLines(release_file("whog.gz"))
  is_cog <- startsWith(lines, "[")
  is_genome <- grepl("^  \\w{3}:", lines)
  has_members <- is_genome | grepl("^ {5,}\\S", lines)
  cogs <- strcapture(
    "^\\[(\\w+)\\] (COG\\d+) (.*?)\\s*$", lines[is_cog],
    data.frame(category = "", class = "", description = ""),
    perl = TRUE
  )
  members <- strsplit(trimws(sub("^  \\w{3}:", "", lines[has_members])), " +")
  line <- rep(which(has_members), lengths(members))
  whog <- data.frame(
    protein = unlist(members),
    genome = substr(lines[is_genome], 3, 5)[cumsum(is_genome)[line]],
    cogs[cumsum(is_cog)[line], ]
  )
  stopifnot(identical(genome_of(whog$protein), whog$genome))
  whog
}

#' Write the prokaryotes' proteins
#' @param path String: the FASTA file to write.
#' @return `NULL`.
write_proteins <- function(path) {
  lines <- readLines(release_file("myva.gz"))
  is_header <- startsWith(lines, ">")
  genome <- genome_of(trimws(substring(lines[is_header], 2)))
  writeLines(lines[(genome %in% prokaryotes()$code)[cumsum(is_header)]], path)
}

#' Count domains in the 63 prokaryotes
#' @param genome,class Character vectors, with an element for each domain.
#' @param class_info Data frame with a row for each `class`, in the order wanted.
#' @return A `domainome`.
prokaryote_table <- function(genome, class, class_info) {
  genomes <- prokaryotes()
  domainome::as_domainome(
    data.frame(
      genome = factor(genome, genomes$code),
      class = factor(class, class_info$class)
    ),
    genome_info = genomes, class_info = class_info
  )
}
