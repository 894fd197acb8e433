# OrthoXML, as OMA, FastOMA and InParanoid write it. A class is a group at the top level,
# with all the groups that are nested in it.

#' @inherit read_long params return
#' @noRd
read_orthoxml <- function(source, plan) {
  document <- parse_xml(source)
  genes <- orthoxml_genes(source, document)
  nodes <- xml2::xml_find_all(document, paste0(
    "/*/*[local-name() = 'groups']/descendant::*",
    "[local-name() = 'geneRef' or local-name(..) = 'groups']"
  ), ns = character())
  id <- xml2::xml_attr(nodes, "id")
  is_group <- xml2::xml_name(nodes) != "geneRef"
  if (!isTRUE(is_group[1])) fail_in(source, "it has no groups of genes.")
  classes <- ifelse(is.na(id[is_group]), seq_len(sum(is_group)), id[is_group])
  classes <- check_table_names(source, as.character(classes), "class", NULL, NULL)
  gene <- match(id[!is_group], genes$id, incomparables = NA)
  for (absent in id[!is_group][is.na(gene)]) {
    fail_in(source, "a group has the gene {excerpt(absent)}, which no species has.")
  }
  class <- cumsum(is_group)[!is_group]
  once <- !duplicated(pair_ids(class, gene))
  drop_count(source, "repeats of a gene within its group", sum(!once))
  drop_count(source, "genes in no group", nrow(genes) - length(unique(gene)))
  members <- list(class = factor(classes[class[once]], classes),
                  genome = genes$genome[gene[once]], gene = genes$name[gene[once]])
  x <- from_long(members$genome, members$class, rep(1, sum(once)))
  table_part(source, list(title = "OrthoXML"), x, TRUE, lapply(members, as.character))
}

#' @param source Environment from `open_source()`.
#' @return An `xml_document`.
#' @noRd
parse_xml <- function(source) {
  if (!requireNamespace("xml2", quietly = TRUE)) {
    fail_in(source, "reading OrthoXML needs the package xml2.")
  }
  text <- decode(source, top_text(source))
  # Deep groups need the option HUGE, which lifts the parser's guard against entities too.
  if (grepl("<!ENTITY", text, fixed = TRUE, useBytes = TRUE)) {
    fail_in(source, "it declares entities, which OrthoXML does not use.")
  }
  tryCatch(
    xml2::read_xml(charToRaw(text), "UTF-8", options = c("NOBLANKS", "NONET", "HUGE")),
    error = function(error) {
      fail_in(source, "it is cut off, or is not XML: {excerpt(conditionMessage(error))}.")
    }
  )
}

#' @inheritParams parse_xml
#' @param document An `xml_document`.
#' @return Data frame: each gene's `id` within the file, its `name`, and its `genome`, a
#'   factor of all the species.
#' @noRd
orthoxml_genes <- function(source, document) {
  nodes <- xml2::xml_find_all(
    document, "/descendant::*[local-name() = 'species' or local-name() = 'gene']",
    ns = character()
  )
  is_species <- xml2::xml_name(nodes) == "species"
  if (!isTRUE(is_species[1])) fail_in(source, "it has no species, as OrthoXML must.")
  species <- xml2::xml_attr(nodes[is_species], "name", default = "")
  # One species may be listed in several parts, but two taxa cannot share a name.
  is_first <- !duplicated(paste(species, xml2::xml_attr(nodes[is_species], "NCBITaxId")))
  genomes <- check_table_names(source, species[is_first], "genome", NULL, NULL)
  genes <- nodes[!is_species]
  id <- xml2::xml_attr(genes, "id")
  for (again in id[duplicated(id)]) {
    fail_in(source, "two genes have the id {excerpt(again)}.")
  }
  name <- rep(NA_character_, length(id))
  for (attribute in c("protId", "geneId", "transcriptId", "id")) {
    name[is.na(name)] <- xml2::xml_attr(genes[is.na(name)], attribute)
  }
  new_table(id = id, name = name,
            genome = factor(species[cumsum(is_species)[!is_species]], genomes))
}
