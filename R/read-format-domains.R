# Programs that place domains on proteins: HMMER, pfam_scan.pl and SUPERFAMILY.

#' @return Named list of formats.
#' @noRd
domain_formats <- function() {
  hmmer <- function(title, protein, profile, signature) {
    line_format(
      title,
      list(
        protein = protein, length = field(protein + 2, kind = "position"),
        description = field(profile, kind = "name"), model = profile + 2, evalue = 13,
        score = 14, model_start = 16, model_end = 17, start = 18, end = 19,
        accuracy = field(22, kind = "number")
      ),
      list(HMMER = c(classes_in(profile + 1, versioned = TRUE), classes_in(profile))),
      signs = c("Program: hmmscan", "Program: hmmsearch", hmmer_cutoffs), least = 22,
      signature = signature, adapt = adapt_hmmer, separator = " ", overlaps = "half"
    )
  }
  class <- field(6, "(scop)?s(uper)?f(amily)?(id)?")
  list(
    hmmscan = hmmer("hmmscan", 4, 1, function(source, format) {
      mentions(source, "#\\s*target name.*\\btlen\\b.*i-Evalue") ||
        mentions(source, "[0-9]e-[0-9]") && has_hit(source, format)
    }),
    hmmsearch = hmmer("hmmsearch", 1, 4, NULL),
    pfam_scan = line_format(
      "pfam_scan.pl",
      list(
        protein = 1, start = 2, end = 3, envelope = field(5, kind = "position"),
        description = field(7, kind = "name"), model_start = 9, model_end = 10,
        score = 12, rank_evalue = 13, clan = 15
      ),
      list(Pfam = classes_in(6, versioned = TRUE)),
      keep = keep_if(14, "0", "hits marked as not significant", FALSE),
      signature = function(source, format) {
        mentions(source, "#\\s*(pfam_scan\\.pl|<seq id>\\W+<alignment start>)") ||
          mentions(source, "\\s(No_clan|CL[0-9]{4})\\b") &&
            has_hit(source, replace(format, "least", 14))
      },
      adapt = adapt_pfam_scan, separator = " ", least = 15, overlaps = "clan",
      signs = c("clan overlaps: on", "<significance>", "<E-value> <clan>")
    ),
    superfamily = line_format(
      "SUPERFAMILY",
      list(
        genome = field(1, "genome(id)?"), protein = field(2, "seq(uence)?(id)?"),
        model = field(3, "model(id)?"), region = field(4, "region.*"),
        evalue = field(5, "evalue"), class = class,
        description = field(7, "name|(scop)?(superfamily|sf)?desc(ription)?")
      ),
      list(SUPERFAMILY = classes_in(class)),
      marks = c("genome(id)?", "seq(uence)?(id)?", "model(id)?"), signature = has_hit,
      least = 7, dashes = TRUE, unclassed = "proteins without a hit"
    ),
    ass3 = line_format(
      "SUPERFAMILY ass3.pl",
      list(protein = 1, model = 2, region = 3, evalue = 4, model_start = 5, class = 9),
      list("SCOP family" = classes_in(9)),
      signature = function(source, format) {
        has_hit(source, format) || mentions(source, "^[^\t\n]+(\t-){8}(\r|\n|$)")
      },
      adapt = adapt_ass3, least = 9, dashes = TRUE, alike = FALSE,
      unclassed = "lines without a family or without a hit"
    )
  )
}

# The options that apply each profile's own thresholds.
hmmer_cutoffs <- c("--cut_ga", "--cut_tc", "--cut_nc")

#' hmmscan has the profile as its target, and hmmsearch the protein
#' @inherit adapt_eggnog params return
#' @noRd
adapt_hmmer <- function(source, format) {
  footer <- rawToChar(utils::tail(source$bytes, 20000))
  says <- function(pattern) grepl(pattern, footer, perl = TRUE, useBytes = TRUE)
  programs <- c("hmmscan", "hmmsearch")
  named <- vapply(paste0("# Program:\\s+", programs), says, NA)
  told <- source$settings$format == programs
  program <- Find(function(clue) sum(clue) == 1, list(told, named)) %||%
    hmmer_program(source)
  format <- read_formats()[[programs[program]]]
  format$alike <- any(named) && says("# Option settings:")
  cutoff <- Find(
    function(option) says(paste0("# Option settings:.*", option)), hmmer_cutoffs
  )
  evalue <- source$settings$evalue
  if (is.null(cutoff) || source$settings$has_evalue) {
    others <- paste("hits with an i-Evalue above", evalue)
    format$keep <- keep_if(13, others = others, most = evalue)
  } else {
    format$caveat <- paste("HMMER ran with", cutoff, "so no E-value was applied.")
  }
  format
}

#' Which program wrote a table that has no footer
#' @param source Environment from `open_source()`.
#' @return Logical vector: hmmscan, hmmsearch.
#' @noRd
hmmer_program <- function(source) {
  rows <- Filter(function(row) length(row) >= 22, first_rows(source, " ", 2000))
  column <- function(at) vapply(rows, `[`, "", at)
  within <- function(end, length) {
    all(as_numbers(column(end)) <= as_numbers(column(length)), na.rm = TRUE)
  }
  clue <- Find(function(clue) sum(clue) == 1, list(
    c(length(rows) == 0, FALSE),
    # Profiles have accessions, and proteins seldom do.
    c(any(column(2) != "-"), any(column(5) != "-")),
    c(within(17, 3) && within(19, 6), within(17, 6) && within(19, 3))
  ))
  clue %||% fail_in(
    source, "it does not show which of HMMER's programs wrote it.",
    hint = "Give {.code format = \"hmmscan\"} or {.code format = \"hmmsearch\"}."
  )
}

#' Pfam's own files of proteomes lack the field of significance, and are resolved
#' @inherit adapt_eggnog params return
#' @noRd
adapt_pfam_scan <- function(source, format) {
  widths <- lengths(first_rows(source))
  if (any(widths >= 14)) format$separator <- find_separator(source)
  is_proteome <- mentions(source, "E-value>\\W+<clan>") || identical(unique(widths), 14L)
  if (is_proteome) {
    format[c("title", "keep", "least")] <- list("Pfam proteome", list(), 14)
  }
  if (is_proteome || mentions(source, "clan overlaps:\\s+on")) {
    format$overlaps <- "allowed"
  }
  format$alike <- mentions(source, "<seq id>")
  format
}

#' Superfamilies come from model.tab, if there is one
#' @inherit adapt_eggnog params return
#' @noRd
adapt_ass3 <- function(source, format) {
  path <- source$settings$model_tab %||% file.path(dirname(source$file), "model.tab")
  if (!file.exists(path)) {
    note(source, "Classes are SCOP families; give {.arg model_tab} for superfamilies.")
    return(format)
  }
  # It is read once for all the files that share it.
  cache <- source$settings$cache
  models <- cache[[path]] <- cache[[path]] %||% read_models(path)
  note(source, "Models were mapped to superfamilies by {.file {models$path}}.")
  format$classes <- list(SUPERFAMILY = classes_in(2))
  format$defaults <- "SUPERFAMILY"
  format$unclassed <- "proteins without a hit"
  format$finish <- function(table, source) {
    at <- match(as_numbers(table$class), models$model)
    for (row in which(is.na(at))) {
      fail_in(source, "model {excerpt(table$class[row])} is not in
                       {.file {models$path}}.", table$line[row], 2)
    }
    table[c("class", "description")] <- list(models$class[at], models$description[at])
    take_hits(table, order(table$class, method = "radix"))
  }
  format
}

#' @param path String: a model.tab, whose first fields are a model and its superfamily.
#' @return List: `path`, `model`, `class`, `description`.
#' @noRd
read_models <- function(path) {
  source <- open_source(new_source(path, list()))
  hits <- read_hits(source, line_plan(source, line_format(
    "model.tab", list(protein = field(1, kind = "position"), class = 2, description = 5),
    list(SUPERFAMILY = classes_in(2)), least = 2, pooled = TRUE
  )))
  table <- hits$tables$SUPERFAMILY
  list(
    path = path, model = as_numbers(hits$protein)[table$protein], class = table$class,
    description = decode(source, as.character(table$description))
  )
}
