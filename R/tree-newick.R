# From Newick text to ape's `phylo`, with no recursion and no loop over nodes.

# A quote opens a name only where one may start. A comment may hold another.
quoted_name <- "(?<![^\\s(),:;=\\]])(?:'(?:[^']++|'')*+'|\"[^\"]*+\")"
tree_comment <- "\\[(?:[^\\][]++|\\[[^\\]]*+\\])*+\\]"

tree_limits <- c(bytes = 5e8, nodes = 1e6, depth = 3e4, label = 1e4)

#' Cut text into quoted names, words and marks, and leave out its comments
#' @param source Environment from `open_source()`.
#' @param span Numeric vector: the first and last byte of a statement in `source$text`.
#' @param word String: a regular expression for a word.
#' @return List: the `text` of each token, in UTF-8, and the byte it is `at`.
#' @noRd
tree_tokens <- function(source, span, word) {
  text <- substr(source$text, span[1], span[2])
  pattern <- paste(quoted_name, tree_comment, word, "\\S", sep = "|")
  at <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  tokens <- substring(text, at, at + attr(at, "match.length") - 1)
  Encoding(tokens) <- "UTF-8"
  kept <- at > 0 & (!startsWith(tokens, "[") | tokens == "[")
  list(text = tokens[kept], at = at[kept] + span[1] - 1)
}

#' Stop at a byte of a tree's file
#' @inheritParams tree_tokens
#' @param at Number.
#' @param cause String: a cli template.
#' @return Does not return.
#' @noRd
fail_in_tree <- function(source, at, cause) {
  before <- charToRaw(substr(source$text, 1, at - 1))
  fail_in(source, paste("this is not a Newick or Nexus tree that can be read:", cause),
          sum(before == as.raw(10)) + 1, .envir = parent.frame())
}

#' @param words Character vector of tokens.
#' @return The names that they spell. In one without quotes, spaces become `_`.
#' @noRd
token_names <- function(words) {
  is_quoted <- grepl("(?s)^(['\"]).*\\1$", words, perl = TRUE)
  inner <- substr(words[is_quoted], 2, nchar(words[is_quoted]) - 1)
  words <- gsub("[ \t]+", "_", gsub("[\r\n]", "", words, perl = TRUE), perl = TRUE)
  replace(words, is_quoted, gsub("''", "'", inner, fixed = TRUE))
}

#' @inheritParams tree_tokens
#' @return A `phylo`, with nodes in the order of the text.
#' @noRd
parse_newick <- function(source, span) {
  check_tree_size(source, span)
  word <- "[^\\s(),:;\\][]++"
  tokens <- tree_tokens(source, span, sprintf("%s(?:\\s++(?!['\"])%s)*+", word, word))
  start <- match("(", tokens$text)
  # A name, or Nexus's "tree name =", may stand before the tree.
  before <- tokens$text[seq_len(max(start - 1, 0, na.rm = TRUE))]
  is_odd <- any(before %in% c(",", ")", ":", "[")) && !any(endsWith(before, "="))
  if (is.na(start) || is_odd) {
    fail_in_tree(source, c(tokens$at, span[1])[1], "it does not start with a bracket.")
  }
  tokens <- lapply(tokens, `[`, start:length(tokens$at))
  kind <- token_kinds(source, tokens)
  depth <- cumsum((kind == "(") - (kind == ")"))
  # The innermost open bracket is the last one before that was opened to this depth.
  opens <- which(kind == "(")
  size <- as.double(length(kind))
  keys <- depth[opens] * size + opens
  by_depth <- order(keys)
  bracket <- function(depth, at) {
    by_depth[findInterval(depth * size + at, keys[by_depth])]
  }
  # A child starts after each "(" and ",". What follows a tip or a ")" is that node's.
  starts <- which(kind %in% c("(", ","))
  is_tip <- kind[starts + 1] != "("
  tips <- sum(is_tip)
  child <- ifelse(is_tip, cumsum(is_tip), tips + 1L + cumsum(!is_tip))
  closes <- which(kind == ")")
  owner <- integer(length(kind))
  owner[starts] <- child
  owner[closes] <- tips + bracket(depth[closes] + 1, closes)
  owner <- owner[cummax(seq_along(owner) * (owner > 0))]
  labels <- character(tips + length(opens))
  labels[owner[kind == "name"]] <- token_names(tokens$text[kind == "name"])
  lengths <- rep(NA_real_, length(labels))
  lengths[owner[kind == "length"]] <- branch_lengths(source, tokens, kind == "length")
  tree <- list(
    edge = cbind(tips + bracket(depth[starts], starts), child, deparse.level = 0),
    edge.length = if (!all(is.na(lengths[child]))) lengths[child],
    Nnode = length(opens),
    node.label = if (any(nzchar(labels[-seq_len(tips)]))) labels[-seq_len(tips)],
    tip.label = labels[seq_len(tips)],
    root.edge = if (!is.na(lengths[tips + 1])) lengths[tips + 1]
  )
  structure(Filter(length, tree), class = "phylo", order = "cladewise")
}

#' Refuse a tree with too many nodes before it is taken apart
#' @inheritParams tree_tokens
#' @return `NULL`.
#' @noRd
check_tree_size <- function(source, span) {
  marks <- marks_in(substr(source$text, span[1], span[2]), "[,(]")
  if (length(marks) > tree_limits[["nodes"]]) {
    fail_in(source, "the tree has over {format_count(tree_limits[['nodes']])} nodes, the
                     limit.")
  }
}

#' @param text String.
#' @param marks String: a regular expression.
#' @return Integer vector: the bytes where it stands outside names and comments.
#' @noRd
marks_in <- function(text, marks) {
  pattern <- paste0("(?:", quoted_name, "|", tree_comment, ")(*SKIP)(*F)|", marks)
  at <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  at[at > 0]
}

#' Tell the tokens of a tree apart, and check their order and the limits
#' @inheritParams tree_tokens
#' @param tokens List from `tree_tokens()`, from the first bracket on.
#' @return Character vector: each one's mark, or `"name"` or `"length"`.
#' @noRd
token_kinds <- function(source, tokens) {
  refuse <- function(is_bad, cause) {
    for (at in utils::head(which(is_bad), 1)) fail_in_tree(source, tokens$at[at], cause)
  }
  kind <- tokens$text
  before <- c("(", kind[-length(kind)])
  is_word <- !kind %in% c("(", ")", ",", ":", ";", "[", "]")
  kind[is_word] <- ifelse(before[is_word] == ":", "length", "name")
  before <- c("(", kind[-length(kind)])
  depth <- cumsum((kind == "(") - (kind == ")"))
  is_last <- seq_along(kind) == length(kind)
  refuse(kind %in% c("[", "]"), "a comment's square brackets do not pair up.")
  refuse(depth < 0 | depth == 0 & kind == "," | depth > 0 & is_last,
         "its brackets do not pair up.")
  refuse(is_last & !kind %in% source$settings$ends, "it does not end with a semicolon.")
  refuse(before == ":" & kind != "length", "a colon has no branch length after it.")
  refuse(
    kind == "(" & !before %in% c("(", ",") | kind == ":" & before == "length" |
      kind == "name" & before %in% c("name", "length"),
    "a comma is missing before {excerpt(tokens$text[at])}, or a name needs quotes."
  )
  refuse(depth > tree_limits[["depth"]],
         "it is over {format_count(tree_limits[['depth']])} nodes deep, the limit.")
  refuse(nchar(tokens$text, "bytes") > tree_limits[["label"]],
         "a name has over {format_count(tree_limits[['label']])} bytes, the limit.")
  kind
}

#' @inheritParams token_kinds
#' @param is_length Logical vector, by token.
#' @return Double vector.
#' @noRd
branch_lengths <- function(source, tokens, is_length) {
  text <- gsub("[\r\n]", "", tokens$text[is_length], perl = TRUE)
  for (at in utils::head(which(!is_number(text) & text != "NaN"), 1)) {
    fail_in_tree(source, tokens$at[is_length][at],
                 "the branch length {excerpt(text[at])} is not a number.")
  }
  as.double(text)
}
