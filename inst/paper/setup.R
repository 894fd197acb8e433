# What the vignettes share: one look, and the genomes that they draw.

library(domainome)
library(ggplot2)
knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 4, dpi = 96
)
theme_set(theme_domainome())

#' The genomes of a vignette
#' @param path String: files for `read_domainome()`, or `""` for the bundled table.
#' @return A `domainome`.
vignette_genomes <- function(path) {
  if (nzchar(path)) domainome::read_domainome(path) else domainome::superfamilies
}

#' Numbers for the text
#' @param x Numeric vector.
#' @param digits Number of significant digits.
#' @return String, as in "1, 2 and 3".
say <- function(x, digits = 2) {
  text <- vapply(signif(x, digits), format, "", big.mark = ",", scientific = FALSE)
  as.character(knitr::combine_words(text, oxford_comma = FALSE))
}

#' Shares for the text
#' @param x Numeric vector.
#' @return String, as in "1% and 2%".
percent <- function(x) {
  text <- paste0(signif(100 * x, 2), "%")
  as.character(knitr::combine_words(text, oxford_comma = FALSE))
}

#' The slope of a least-squares line
#' @param x,y Numeric vectors.
#' @return Number.
slope <- function(x, y) stats::cov(x, y) / stats::var(x)
