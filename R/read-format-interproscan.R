# InterProScan: a line for each match of any of its member databases.

#' @return Named list of formats.
#' @noRd
interproscan_formats <- function() {
  form <- function(fields, classes, entry, score, date, ...) {
    # Until 2018 each stretch of a SUPERFAMILY domain had a line, with one E-value.
    old <- keep_if(date, as.character(2008:2017), within = TRUE)
    line_format(
      "InterProScan", fields,
      list(any = classes, InterPro = classes_in(entry, markers = "IPR####")),
      defaults = c("SUPERFAMILY", "Pfam"), unclassed = "matches without a class",
      pieces = c(pieces_of(whole_matches), pieces_of("SUPERFAMILY", score, old)), ...
    )
  }
  tsv <- function(fields, ...) {
    fields <- c(fields, list(
      protein = 1, checksum = 2, length = field(3, kind = "position"), database = 4,
      class = 5, description = 6, start = 7, end = 8
    ))
    keep <- keep_if(10, "InterPro-N", "matches that InterPro-N predicts", FALSE)
    form(fields, classes_in(5), 12, 9, 11, keep = keep, ...)
  }
  attribute <- function(name) field(9, key = paste0(name, "="))
  list(
    interproscan = tsv(list(date = 11), signature = has_hit, least = 11),
    interproscan_gff = form(
      list(protein = 1, database = 2, start = 4, end = 5, class = attribute("Name"),
           target = attribute("Target"), description = attribute("signature_desc")),
      # Version 6 gives the accession as an alias.
      classes_in(attribute("Alias"), attribute("Name")), attribute("Dbxref"), 6,
      attribute("date"),
      keep = keep_if(3, c("polypeptide", "nucleic_acid", "ORF", "CDS"), wanted = FALSE),
      signature = c(
        "##interproscan-version|;representative=(true|false)", "\\Wprotein_match\\W",
        "\\Wpolypeptide_(region|domain|motif)\\W.*\\b(Name|Alias)=(SSF|PF)"
      ),
      adapt = function(source, format) {
        replace(format, "alike", mentions(source, "##interproscan-version"))
      },
      least = 9, sequences = TRUE, signs = "##interproscan-version"
    ),
    interproscan_json = tsv(
      NULL, signature = json_start, rewrite = json_matches, least = 8, alike = FALSE
    )
  )
}

# A fingerprint's motifs are one match, and so are an entry's signatures.
whole_matches <- c("PRINTS", "InterPro")

#' InterProScan's JSON, or JSON Lines, as its TSV
#' @param source Environment from `open_source()`.
#' @return Raw vector.
#' @noRd
json_matches <- function(source) {
  text <- `Encoding<-`(decode(source, top_text(source)), "UTF-8")
  text <- gsub("(?<=[]}])\\s*\\R(?=[{[])", ",", text, perl = TRUE)
  lines <- tryCatch(
    lapply(jsonlite::parse_json(paste0("[", text, "]")), function(json) {
      # Early versions wrote the list of results alone.
      results <- if (is.null(names(json))) json else json[["results"]]
      stopifnot(is.list(results))
      lapply(results, result_lines)
    }),
    error = function(error) {
      fail_in(source, "it is cut off, or is not InterProScan's JSON:
                       {excerpt(sub('\\n.*', '', conditionMessage(error)))}.")
    }
  )
  charToRaw(paste0(c(unlist(lines), ""), collapse = "\n"))
}

#' @param result List: one sequence and its matches.
#' @return Character vector: a line for each location in each protein.
#' @noRd
result_lines <- function(result) {
  if (!is.null(result[["openReadingFrames"]])) {
    frames <- result[["openReadingFrames"]]
    return(unlist(lapply(frames, function(frame) result_lines(frame[["protein"]]))))
  }
  stopifnot(is.list(result[["matches"]]))
  matches <- unlist(lapply(result[["matches"]], function(match) {
    signature <- match[["signature"]]
    about <- signature[["description"]] %||% signature[["name"]] %||% "-"
    ends <- function(name) vapply(match[["locations"]], `[[`, 1, name)
    sprintf(
      "%s\t%s\t%s\t%.0f\t%.0f\t\t%s\t\t%s",
      signature$signatureLibraryRelease$library %||% "",
      signature[["accession"]] %||% "", quote_cells(about), ends("start"), ends("end"),
      match[["source"]] %||% "", signature[["entry"]][["accession"]] %||% ""
    )
  }))
  # Proteins with the same sequence share one result.
  proteins <- vapply(result[["xref"]], function(xref) xref[["id"]] %||% xref$name, "")
  if (length(proteins) == 0) proteins <- result[["md5"]]
  sprintf(
    "%s\t%s\t%d\t%s", rep(quote_cells(proteins), each = length(matches)),
    result[["md5"]] %||% "-", nchar(result[["sequence"]] %||% ""), as.character(matches)
  )
}
