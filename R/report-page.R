# A report's page: one HTML file that holds its styles, scripts and pictures.

#' Write `index.html`, and the code beside it
#' @inheritParams run_code
#' @param final_name Function from the names of the run's files to those that they will
#'   have in the user's folder.
#' @return `NULL`.
#' @noRd
write_page <- function(run, final_name) {
  tags <- htmltools::tags
  x <- run$values$x
  words <- table_words(x)
  title <- paste0(
    if (!is.null(run$name)) paste0(run$name, ": "), counted(nrow(x), "genome"), " and ",
    counted(ncol(x), words[["class"]], words[["classes"]])
  )
  body <- htmltools::tagList(
    tags$header(
      tags$h1(tags$a(href = "#", title)),
      tags$form(
        role = "search",
        tags$input(type = "search", id = "search", `aria-label` = "Search the report",
                   placeholder = "Find a name, a description or a term"),
        tags$button("Find")
      )
    ),
    tags$noscript("The tables need JavaScript. Their files lie beside this page."),
    tags$main(overview(run, final_name), tags$div(id = "view", hidden = NA))
  )
  lines <- relinked(whole_page(title, body), names(run$files), final_name)
  # The data go last but for the script, so that the findings show while they load.
  lines <- append(lines, page_data(run, final_name), length(lines) - 2)
  write_utf8(lines, file.path(run$folder, "index.html"))
}

#' The page as it opens: findings, cautions, and a section for each question
#' @inheritParams write_page
#' @return A tag.
#' @noRd
overview <- function(run, final_name) {
  tags <- htmltools::tags
  words <- table_words(run$values$x)
  sections <- c(
    Filter(function(answer) length(answer$content) > 0, unname(run$answers)),
    closing_sections(run, final_name)
  )
  titles <- vapply(sections, `[[`, "", "title")
  anchor <- function(title) paste0("section-", match(title, titles))
  link <- function(to, ...) tags$a(href = paste0("#", anchor(to)), ...)
  findings <- lapply(unname(run$answers), function(answer) {
    lapply(answer$findings, function(finding) {
      tags$li(prose(finding, words), if (answer$title %in% titles) {
        link(answer$title, class = "more", "More")
      })
    })
  })
  cautions <- gathered(run, "cautions")
  tags$div(
    id = "overview",
    tags$p(class = "aside", paste0(
      "Written by domainome ", getNamespaceVersion("domainome"), " on ", Sys.Date(),
      ". Each name is a link to all that is known of it."
    )),
    tags$section(id = "findings", tags$h2("Findings"), tags$ul(findings)),
    if (length(cautions) > 0) {
      tags$section(id = "cautions", tags$h2("Take care"), prose_list(cautions, words))
    },
    tags$nav(lapply(titles, function(title) link(title, in_own_words(title, words)))),
    lapply(sections, function(section) {
      tags$section(
        id = anchor(section$title), tags$h2(in_own_words(section$title, words)),
        lapply(section$findings, function(finding) tags$p(prose(finding, words))),
        section$content
      )
    })
  )
}

#' @param items Character vector of prose.
#' @inheritParams prose
#' @return A tag.
#' @noRd
prose_list <- function(items, words) {
  htmltools::tags$ul(lapply(items, function(item) htmltools::tags$li(prose(item, words))))
}

#' Point a page's links to the files that had to take another name
#' @param lines Character vector: the page.
#' @param files Character vector: the names that it links to.
#' @inheritParams write_page
#' @return Character vector.
#' @noRd
relinked <- function(lines, files, final_name) {
  for (file in files[final_name(files) != files]) {
    # A link's text is the file's name, or another word.
    for (link in c("<a href=\"%1$s\">%1$s<", "<a href=\"%1$s\">")) {
      lines <- gsub(
        sprintf(link, file), sprintf(link, final_name(file)), lines, fixed = TRUE
      )
    }
  }
  lines
}

#' @inheritParams run_code
#' @param part String: `"cautions"`, `"methods"`, `"references"` or `"notes"`.
#' @return Character vector: that part of all answers, without repeats.
#' @noRd
gathered <- function(run, part) {
  unique(gsub("\n\\s*", " ", unlist(lapply(unname(run$answers), `[[`, part))))
}

#' @inheritParams write_page
#' @return List of lists with `title` and `content`.
#' @noRd
closing_sections <- function(run, final_name) {
  tags <- htmltools::tags
  words <- table_words(run$values$x)
  code <- c("library(domainome)", run$code)
  if (length(run$inputs) > 0) {
    saveRDS(run$inputs, report_file(run, "inputs.rds", "The objects that were given."))
    stored <- deparse(file.path(run$path, final_name("inputs.rds")))
    code <- append(code, paste0("inputs <- readRDS(", stored, ")"), 1)
  }
  write_utf8(code, report_file(run, "report.R", "The code that repeats this report."))
  files <- run$files[file.exists(file.path(run$folder, names(run$files)))]
  notes <- setdiff(gathered(run, "notes"), gathered(run, "cautions"))
  cited <- c(
    gsub("_", "", format(utils::citation("domainome"), style = "text")),
    gathered(run, "references")
  )
  Filter(length, list(
    if (length(notes) > 0) {
      list(title = "What was read", content = prose_list(notes, words))
    },
    list(title = "Files", content = tags$ul(lapply(names(files), function(name) {
      tags$li(
        tags$a(href = name, name), in_own_words(files[[name]], words),
        if (endsWith(name, ".tsv")) {
          tags$a(href = paste0("#table=", tools::file_path_sans_ext(name)), "Show")
        }
      )
    }))),
    list(title = "Methods", content = tags$p(prose(paste(c(
      gathered(run, "methods"),
      if (any(c("unusual", "rapid", "trait_tests", "links") %in% names(run$values))) {
        paste0("Significant means a false-discovery rate of ", format_share(report_level),
               ", by the method of Benjamini and Hochberg.")
      }
    ), collapse = " "), words))),
    list(
      title = "What to cite", content = tags$ul(lapply(cited, tags$li))
    ),
    list(title = "R code", content = list(
      tags$p("Run it in the folder from which the report was asked for."),
      tags$pre(paste(code, collapse = "\n"))
    ))
  ))
}

# The page's scripts, in the order in which they need each other.
page_scripts <- c("data.js", "table.js", "tree.js", "views.js")

#' Render a page, with its style and its script inside it
#' @param title String.
#' @param body A tag.
#' @return Character vector: its lines. The last two are the script and the page's end.
#' @noRd
whole_page <- function(title, body) {
  text_of <- function(files) {
    paths <- system.file("report", files, package = "domainome")
    paste(unlist(lapply(paths, readLines, encoding = "UTF-8")), collapse = "\n")
  }
  c(
    "<!DOCTYPE html>", "<html lang=\"en\"><head><meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    "<link rel=\"icon\" href=\"data:,\">", as.character(htmltools::tags$title(title)),
    paste0("<style>", text_of("report.css"), "</style>"), "</head><body>",
    htmltools::renderTags(body, indent = FALSE)$html,
    paste0("<script type=\"module\">", text_of(page_scripts), "</script>"),
    "</body></html>"
  )
}
