#' SCOP superfamilies in 63 prokaryotes
#'
#' The number of domains of each SCOP superfamily in 50 bacteria and 13 archaea.
#' Angelini et al. (2010) also count superfamilies, but **these are not their data**:
#' they used SUPERFAMILY 1.69 and 1.73, whereas these assignments were computed for this
#' package.
#' @section Method:
#' The 13,760 domains of ASTRAL's 40% set of SCOPe 2.06 were searched against the
#' proteins with MMseqs2 14, in three rounds of profile search at sensitivity 7.5. A hit
#' needed an E-value of at most `1e-4`, and had to cover at least 30% of the domain.
#' Hits were accepted from the highest score down. A hit was dropped if it overlapped an
#' accepted one by more than 35% of the shorter of the two. The script is
#' `data-raw/superfamilies.R` in the source repository.
#' @section Agreement with SUPERFAMILY:
#' `data-raw/validate.R` searches two other bacterial proteomes, from MGnify, with the
#' profiles of the last round. It compares the result with InterProScan's SUPERFAMILY
#' assignments for the same proteomes.
#'
#' | | MGYG000000001 | MGYG000000003 |
#' |---|---|---|
#' | proteins with a SUPERFAMILY domain that have one here | 86% | 81% |
#' | overlapping domains in the same superfamily | 96% | 90% |
#' | domains, `n`, relative to SUPERFAMILY | 18% fewer | 30% fewer |
#' | classes, relative to SUPERFAMILY | 13% fewer | 12% fewer |
#'
#' The two sets of superfamily identifiers were matched using one proteome, and the
#' agreement was measured on the other.
#' @section Limits:
#' The search misses remote homologues, so genomes have fewer domains here than in the
#' paper, and fitted parameters are not directly comparable. The COG release splits some
#' proteins at the borders of their COGs, and the pieces were searched separately.
#' Several genomes are strains of the same species.
#' @section Names:
#' Species and phyla follow NCBI's list of the genomes in the COG release, not today's
#' taxonomy. That list places the four Tenericutes among the Firmicutes, and has
#' different names for five species: *Methanococcus jannaschii* (`Mja`), *Chlamydophila
#' pneumoniae* (`Cpn`), *Caulobacter vibrioides* (`Ccr`), *Salmonella typhimurium*
#' (`Sty`) and *Buchnera* sp. APS (`Buc`).
#' @format A `domainome` of 63 genomes and 1,321 classes (superfamilies). Genomes are
#'   named by their `code` in the COG database, and have the metadata `species`,
#'   `superkingdom` and `phylum`. Classes have names such as `c.37.1`, and the metadata
#'   `fold`.
#' @source Proteins: NCBI's COG release of 2003, as for [cogs]. Reference
#'   domains: ASTRAL and SCOPe 2.06. None of their sequences is included, only
#'   the computed counts, under the package's licence.
#' @references
#' Fox NK, Brenner SE, Chandonia JM (2014). SCOPe: Structural Classification of
#' Proteins--extended, integrating SCOP and ASTRAL data and classification of
#' new structures. *Nucleic Acids Research* 42, D304--D309.
#'
#' Steinegger M, Soeding J (2017). MMseqs2 enables sensitive protein sequence
#' searching for the analysis of massive data sets. *Nature Biotechnology* 35,
#' 1026--1028.
#'
#' Gough J, Karplus K, Hughey R, Chothia C (2001). Assignment of homology to
#' genome sequences using a library of hidden Markov models that represent all
#' proteins of known structure. *Journal of Molecular Biology* 313, 903--919.
#' @examples
#' superfamilies
#' plot_classes(superfamilies, by = "superkingdom")
"superfamilies"

#' Clusters of orthologous groups in 63 prokaryotes
#'
#' The number of members of each COG in the same genomes as [superfamilies]. A member is
#' a protein, or a part of one where the COG release splits a fusion protein.
#' @section Method:
#' `data-raw/cogs.R` in the source repository counts the members listed in the
#' release's file `whog`, leaving out its three eukaryotes. It checks every
#' member's locus tag against the species that its genome code stands for.
#' @section Limits:
#' **COGs leave out families found in fewer than three genomes** of the release's
#' 66, so rare classes, and with them many singletons, are missing. COGs are much
#' finer than superfamilies. These are not the SUPERFAMILY 1.69 and 1.73 tables of
#' Angelini et al. (2010), and their parameters are not comparable with the paper's.
#' @inheritSection superfamilies Names
#' @format A `domainome` of 63 genomes and 4,588 classes (COGs), with 137,122 members.
#'   Genomes have the metadata `code`, `species`, `superkingdom` and `phylum`. Classes
#'   have a `description`, and the letters of their functional `category`.
#' @source NCBI's COG release of 2003, as shipped in Debian's package `cct`:
#'   the CGView Comparison Tool, by Paul Stothard, Jason Grant and Adriano
#'   Arantes. Debian gives GPL 2 or later for all of that package's files.
#' @references Tatusov RL et al. (2003). The COG database: an updated version
#'   includes eukaryotes. *BMC Bioinformatics* 4, 41.
#' @examples
#' classes <- class_summary(cogs)
#' head(classes[order(-classes$total), ])
"cogs"
