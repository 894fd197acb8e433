# A plan says where a file holds what, and has the function that will `read` it. The
# user gives it, or it comes with a format's signature, or it is guessed.

#' @return Named list of formats, in the order in which they are tried.
#' @noRd
read_formats <- function() {
  guessed <- list(signature = "", plan = function(source, format) {
    guess_plan(source, source$settings$format)
  })
  the$formats <- the$formats %||% c(
    list(domainome = list(
      signature = stored_start, plan = function(source, format) list(read = read_stored)
    ), orthoxml = list(
      signature = "<(\\w+:)?orthoXML\\b",
      plan = function(source, format) list(read = read_orthoxml)
    )),
    list(keg = keg_format()), interproscan_formats(), domain_formats(), gene_formats(),
    metabolic_formats(), family_formats(), cluster_formats(),
    list(auto = guessed, list = guessed, long = guessed, wide = guessed)
  )
  the$formats
}

#' @param source Environment from `open_source()`.
#' @return List: the file's plan.
#' @noRd
find_plan <- function(source) {
  if (!is.null(source$settings$columns)) {
    return(role_plan(source, given_roles(source)))
  }
  format <- read_formats()[[source$settings$format]]
  if (source$settings$format == "auto") {
    if (!mentions(source, stored_start)) check_known(source)
    format <- find_format(source, read_formats())
  }
  format$plan(source, format)
}

#' @inheritParams find_plan
#' @param formats List of formats.
#' @param ... `bytes` of `mentions()`.
#' @return List: the first whose signature the file has; or `NULL`.
#' @noRd
find_format <- function(source, formats, ...) {
  Find(function(format) {
    sign <- format$signature
    !is.null(find_header(source, format$marks)) ||
      if (is.function(sign)) isTRUE(sign(source, format)) else mentions(source, sign, ...)
  }, formats)
}

#' Declare a format that has a line for each protein, or for each hit
#' @param title String: the program.
#' @param fields Named list from `field()`, or of their `where`. The reader knows
#'   `protein`, `genome`, `database`, `description` and `length`; `start`, `end`,
#'   `region`, `checksum` and `target`, which tell hits apart; and for overlaps
#'   `model_start`, `model_end`, `rank_evalue`, `score` and `clan`. Others are checked.
#' @param classes List from `classes_in()`, named by database. For `any`, each line
#'   names its own.
#' @param marks Character vector: regular expressions for headers that show the format.
#' @param signature Character vector of others, for the top of the file; or else a
#'   function of the source and this format, giving a logical.
#' @param adapt Function of the source and this format, giving it as that file has it.
#' @param rewrite Function of the source, giving its bytes as a table with tabs.
#' @param defaults Character vector: the databases to count, the first that has a hit.
#' @param keep,pieces Lists from `keep_if()` and `pieces_of()`.
#' @param separator String, or `NULL` for the one that the file seems to use.
#' @param least Number of fields in a line. By default it may lack empty last ones.
#' @param dashes Logical: may a protein without a hit have `-` in every field?
#' @param sequences Logical: may FASTA stand among the lines?
#' @param repeats String: what counts once. That is a `"hit"`, a `"protein"`, or a line
#'   whose copies stand `"apart"`; or `"never"`. By default a hit, if `least` is given.
#' @param overlaps String: `"allowed"`, or resolved by `"half"` or by `"clan"`.
#' @param pooled Logical: does a file hold many genomes, which `genome_id` must tell?
#' @param alike Logical: does a plan serve any file that it fits, and that has its header
#'   and its `signs`, which are words in comments? Such files are read on threads.
#' @param unclassed,caveat Strings: what lines without a class are called, and a note.
#' @param ... `genome_patterns`, which may stand in for `genome_id`; `lone_is_file`, if a
#'   file of one genome is named as usual; and `finish`, a function of a table of hits.
#' @return List.
#' @noRd
line_format <- function(title, fields, classes, marks = NULL, signature = NULL,
                        adapt = NULL, rewrite = NULL, defaults = names(classes)[1],
                        keep = list(), pieces = list(), separator = NULL, least = NULL,
                        dashes = FALSE, sequences = FALSE, repeats = NULL,
                        overlaps = "allowed", pooled = FALSE, alike = TRUE,
                        signs = character(), unclassed = "proteins without a class",
                        caveat = NULL, ...) {
  repeats <- repeats %||% if (is.null(least)) "protein" else "hit"
  c(mget(setdiff(names(formals()), "...")), list(...), plan = line_plan)
}

#' Declare a field
#' @param where Number: its position. Or character vector: regular expressions for its
#'   header, as `plain_words()` gives it, the best first. It is left out if none is there.
#' @param named As `where`, for a header that overrules a position.
#' @param key String: the GFF3 attribute within the cell, as in `"ID="`.
#' @param kind String in `field_kinds`: what every line must hold there. By default that
#'   follows from its role.
#' @return List.
#' @noRd
field <- function(where, named = NULL, key = "", kind = NULL) {
  if (is.list(where)) {
    return(where)
  }
  at <- if (is.numeric(where)) where[1] else NA
  list(at = at, named = if (is.character(where)) where else named, key = key, kind = kind)
}

# In the order of FieldKind in src/core/read/field.h, with the roles that have each.
field_kinds <- c(
  any = "", name = "protein|genome|database|class", position = "\\w*(start|end)|model",
  number = "(rank_)?evalue|score", region = "region", date = "date"
)

#' Declare where one database's classes are. `c()` joins such declarations.
#' @param ... Lists from `field()`, or their `where`. The first with any class is used.
#' @param separators,cut Strings: the characters between classes, and that end a name.
#' @param markers Character vector. If given, classes are the accessions of these forms,
#'   wherever they stand in the cell; src/core/read/class_rule.h says how to spell one.
#' @param versioned Logical: do accessions lose their version?
#' @param root Logical: does the cell list eggNOG's groups, of which the root counts?
#' @param onward Logical: may further classes follow, a field each?
#' @param ranged Logical: do names lose their residues, as in `P53_75_260`?
#' @param subfamilies Logical: are they PANTHER's families and subfamilies?
#' @return List.
#' @noRd
classes_in <- function(..., separators = "", cut = "", markers = character(),
                       versioned = FALSE, root = FALSE, onward = FALSE, ranged = FALSE,
                       subfamilies = FALSE) {
  rule <- mget(setdiff(names(formals()), "..."))
  lapply(list(...), function(where) c(list(field = field(where)), rule))
}

#' Declare which lines count
#' @param where As in `field()`.
#' @param words Character vector: what it must hold, or must not, in any case.
#' @param others String or `NULL`: what the message calls the other lines.
#' @param wanted,within Logical: must it hold one of `words`, and may that be a part?
#' @param least,most Numbers: its bounds, if there are no `words`.
#' @return List of one filter.
#' @noRd
keep_if <- function(where, words = character(), others = NULL, wanted = TRUE,
                    within = FALSE, least = -Inf, most = Inf) {
  words <- tolower(words)
  list(c(mget(names(formals())), list(field = field(where))))
}

#' Declare the databases in which a protein's hits of a class are pieces of one match
#' @param databases Character vector.
#' @param same Number: a field in which they must agree, or 0.
#' @param when List from `keep_if()`: the lines for which this holds.
#' @return List.
#' @noRd
pieces_of <- function(databases, same = 0, when = list()) {
  lapply(database_key(databases), function(key) {
    list(database = key, same = place_field(same), when = place_all(when))
  })
}

#' @param source Environment from `open_source()`.
#' @param format List from `line_format()`.
#' @param header List from `header_at()`, or `NULL`.
#' @return List: a plan for the reader of src/core/read/hit_reader.h.
#' @noRd
line_plan <- function(source, format, header = find_header(source, format$marks)) {
  if (!is.null(format$rewrite)) {
    source$bytes <- format$rewrite(source)
    list2env(list(heads = list(), separator = "\t"), source)
  }
  if (!is.null(format$adapt)) format <- format$adapt(source, format)
  header <- format$header %||% header
  asked <- source$settings$database
  is_declared <- any(wanted_databases(asked) %in% database_key(names(format$classes)))
  for (at in asked_column(source, if (!is_declared) header)) {
    sample <- sample_columns(source, header)
    format$classes[[asked]] <- column_classes(sample, at)
    format$keep <- c(format$keep, find_go_rules(sample, at)$keep)
    format$unclassed <- "lines without a class"
  }
  plan <- lay_out(source, format, header)
  at <- lapply(plan$fields, `[[`, "at")
  faults <- c(
    "it has no column that names the proteins of {format$title}." =
      !is.null(format$fields$protein) & all(at$protein %in% at$genome),
    "it has no column of classes. Export it with one of {.val {names(format$classes)}}." =
      length(plan$classes) == 0,
    "its fields are separated by spaces, where {format$title} writes tabs." = all(
      plan$dialect$separator == " ", is.null(format$separator), !is.null(format$marks),
      !is.null(header)
    )
  )
  if (any(faults)) fail_in(offer_likely(source), names(which(faults))[1])
  plan
}

#' @inheritParams line_plan
#' @return List: `format`, with positions for its fields.
#' @noRd
lay_out <- function(source, format, header = NULL) {
  words <- as.character(header$words)
  fields <- Map(place_field, format$fields, list(words), names(format$fields))
  fields <- Filter(function(field) !is.na(field$at), fields)
  rules <- Map(function(cells, database) {
    list(database = sub("^any$", "", database), cells = place_all(cells, words))
  }, format$classes, names(format$classes))
  keep <- place_all(format$keep, words)
  least <- format$least %||% length(words)
  settings <- source$settings
  placed <- list(
    read = read_lines, fields = fields, keep = keep, least = least,
    pieces = c(format$pieces, subfamily_pieces(format)),
    classes = Filter(function(rule) length(rule$cells) > 0, rules),
    dialect = new_dialect(format$separator %||% find_separator(source), 1, least),
    has_choice = !is.null(fields$database) || length(rules) > 1,
    header = as.character(header$cells), ragged = is.null(format$least),
    most = if (is.null(format$least)) least else 0,
    checked = Filter(function(field) field$kind > 1,
                     c(fields, lapply(keep, `[[`, "field"))),
    identity = fields[matches_word(names(fields), "start|end|region|checksum|target")],
    wanted = wanted_databases(settings$database %||% format$defaults),
    # In the order of Repeats and Overlaps in src/core/read/.
    repeats = match(format$repeats, c("hit", "protein", "apart", "never")),
    overlaps = match(format$overlaps, c("allowed", "half", "clan")),
    by_protein = format$pooled || isTRUE(settings$genes) ||
      !is.null(c(fields$genome, settings$genome_id, settings$gene_id))
  )
  replace(format, names(placed), placed)
}

#' Give a field the position of its header, and its kind as a number
#' @param where As in `field()`; `items` is a list from `classes_in()` or `keep_if()`.
#' @param words Character vector: the header, as `plain_words()`. `role` is a string.
#' @return List: that field, or those items whose field the file has.
#' @noRd
place_field <- function(where, words = NULL, role = "") {
  field <- field(where)
  for (pattern in rev(field$named)) {
    field$at <- c(which(matches_word(words, pattern)), field$at)[1]
  }
  has_role <- function(roles) matches_word(role, roles)
  by_role <- Position(has_role, field_kinds, nomatch = 1)
  # A field that was placed before keeps its number.
  if (is.character(field$kind)) field$kind <- match(field$kind, names(field_kinds))
  field$kind <- field$kind %||% by_role
  field
}

place_all <- function(items, words = NULL) {
  for (i in seq_along(items)) items[[i]]$field <- place_field(items[[i]]$field, words)
  Filter(function(item) !is.na(item$field$at), items)
}

#' A signature: some line near the top is one of the format's hits
#' @inheritParams line_plan
#' @return Logical.
#' @noRd
has_hit <- function(source, format) cpp_has_hit(source$bytes, lay_out(source, format))
