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
  title <- paste0(
    if (!is.null(run$name)) paste0(run$name, ": "), counted(nrow(x), "genome"), " and ",
    counted(ncol(x), "class", "classes")
  )
  sections <- c(
    Filter(function(answer) length(answer$content) > 0, unname(run$answers)),
    closing_sections(run, final_name)
  )
  titles <- vapply(sections, `[[`, "", "title")
  anchor <- function(title) paste0("section-", match(title, titles))
  findings <- lapply(unname(run$answers), function(answer) {
    lapply(answer$findings, function(finding) {
      tags$li(finding, if (answer$title %in% titles) {
        tags$a(href = paste0("#", anchor(answer$title)), title = answer$title, "More")
      })
    })
  })
  cautions <- gathered(run, "cautions")
  body <- tags$main(
    tags$h1(title),
    tags$p(class = "aside", paste0(
      "A class is a family of genes or domains. Written by domainome ",
      getNamespaceVersion("domainome"), " on ", Sys.Date(), "."
    )),
    tags$section(id = "findings", tags$h2("Findings"), tags$ul(findings)),
    if (length(cautions) > 0) {
      tags$section(
        id = "cautions", tags$h2("Take care"), tags$ul(lapply(cautions, tags$li))
      )
    },
    tags$nav(
      lapply(titles, function(title) tags$a(href = paste0("#", anchor(title)), title))
    ),
    lapply(sections, function(section) {
      tags$section(
        id = anchor(section$title), tags$h2(section$title),
        lapply(section$findings, tags$p), section$content
      )
    })
  )
  lines <- relinked(whole_page(title, body), names(run$files), final_name)
  write_utf8(lines, file.path(run$folder, "index.html"))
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
      list(title = "What was read", content = tags$ul(lapply(notes, tags$li)))
    },
    list(title = "Files", content = tags$ul(lapply(names(files), function(name) {
      tags$li(tags$a(href = name, name), files[[name]])
    }))),
    list(title = "Methods", content = tags$p(paste(c(
      gathered(run, "methods"),
      if (!is.null(run$values$unusual) || !is.null(run$values$rapid)) {
        paste0("Significant means a false-discovery rate of ", format_share(report_level),
               ", by the method of Benjamini and Hochberg.")
      }
    ), collapse = " "))),
    list(
      title = "What to cite", content = tags$ul(lapply(cited, tags$li))
    ),
    list(title = "R code", content = list(
      tags$p("Run it in the folder from which the report was asked for."),
      tags$pre(paste(code, collapse = "\n"))
    ))
  ))
}

#' Render a page with all that it depends on inside it, as pandoc would
#' @param title String.
#' @param body A tag.
#' @return Character vector: its lines.
#' @noRd
whole_page <- function(title, body) {
  rendered <- htmltools::renderTags(body, indent = FALSE)
  own <- system.file("report", c("report.css", "report.js"), package = "domainome")
  files <- function(kind) {
    unlist(lapply(rendered$dependencies, function(part) {
      folder <- part$src$file
      if (!is.null(part$package)) folder <- system.file(folder, package = part$package)
      file.path(folder, unlist(part[[kind]]))
    }))
  }
  inline <- function(paths, name) {
    vapply(paths, function(path) {
      text <- paste(readLines(path, warn = FALSE, encoding = "UTF-8"), collapse = "\n")
      text <- gsub(paste0("</(", name, ")"), "<\\\\/\\1", text, ignore.case = TRUE)
      paste0("<", name, ">", text, "</", name, ">")
    }, "")
  }
  c(
    "<!DOCTYPE html>", "<html lang=\"en\"><head><meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    "<link rel=\"icon\" href=\"data:,\">", as.character(htmltools::tags$title(title)),
    inline(c(files("stylesheet"), own[1]), "style"), "</head><body>",
    # Only a table's JSON can hold this unescaped, where it could swallow the page.
    gsub("<!--", "\\u003c!--", rendered$html, fixed = TRUE),
    inline(c(files("script"), own[2]), "script"), "</body></html>"
  )
}
