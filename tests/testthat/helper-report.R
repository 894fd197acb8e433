# Names that a page or a spreadsheet must show as they are.
awkward_genomes <- c("<img src=x onerror=alert(1)>", "=1+1", "M\u00fcller & co", "d")
awkward_classes <- c("</script><!--<script>", "@SUM(A1)", "007", "a\"b")

# A folder as OrthoFinder writes it, with a list of terms. The first class has seven more
# copies in the first genome, and the second genome lacks the first term's classes.
awkward_project <- function() {
  tree <- ape::read.tree(text = "((a:1,b:1):1,(c:1,d:1):1);")
  counts <- t(as.matrix(simulate(
    birth_death(0.02, 0.01, 0.02, root_mean = 1), seed = 1, tree = tree, classes = 600,
    min_copies = 1
  )))
  counts[1:24, ] <- 1
  counts[1, 1] <- 8
  counts[5:24, 2] <- 0
  dimnames(counts) <- list(c(awkward_classes, paste0("OG", 5:600)), awkward_genomes)
  cells <- counts
  cells[] <- vapply(seq_along(counts), function(cell) {
    toString(sprintf("%s%d.%d", letters[col(counts)[cell]], row(counts)[cell],
                     seq_len(counts[cell])))
  }, "")
  folder <- file.path(tempfile(), "Results_Dec01")
  put <- function(lines, ...) {
    path <- file.path(folder, ...)
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    writeLines(enc2utf8(lines), path, useBytes = TRUE)
  }
  rows <- rbind(c("Orthogroup", colnames(cells)), cbind(rownames(cells), cells))
  put(apply(rows, 1, paste, collapse = "\t"), "Orthogroups", "Orthogroups.tsv")
  put(do.call(
    sprintf, as.list(c("(('%s':1,'%s':1):1,('%s':1,'%s':1):1);", awkward_genomes))
  ),
      "Species_Tree", "SpeciesTree_rooted.txt")
  genes <- unlist(strsplit(cells, ", "))
  class <- as.integer(sub(".(\\d+).*", "\\1", genes))
  put(sprintf("%s\tK%05d", genes, ifelse(class %in% 5:24, 1, 2 + class %% 5)), "kegg.txt")
  folder
}

# Tables this small put the CRP's alpha on its boundary, which is not what is tested.
without_remarks <- function(code) {
  withCallingHandlers(suppressMessages(code), domainome_warning = function(warning) {
    if (grepl("boundary: alpha", warning$message)) invokeRestart("muffleWarning")
  })
}

quiet_report <- function(...) without_remarks(write_report(...))

# That project's report, written once for all the tests that read it, under `settings`
# that must not reach its files and that it must leave as they were.
shared_report <- local({
  made <- NULL
  function() {
    if (is.null(made)) {
      project <- awkward_project()
      withr::local_options(OutDec = ",")
      withr::local_locale(c(LC_CTYPE = "C"))
      page <- quiet_report(project, path = tempfile())
      made <<- list(
        project = project, page = page, folder = dirname(page),
        settings = c(getOption("OutDec"), Sys.getlocale("LC_CTYPE"))
      )
    }
    made
  }
})

# A finished run with no fit behind it, whose files all hold `text`.
finished_run <- function(path, text, files = c("terms.tsv", "tree.nex")) {
  run <- new_run(withr::local_tempdir(.local_envir = parent.frame()), path)
  run$values$x <- domainome::cogs[1:2, 1:2]
  for (name in files) writeLines(text, report_file(run, name, "About."))
  run
}

# The checksum of every file in a folder, named by its path there.
folder_state <- function(folder) {
  names <- dir(folder, all.files = TRUE, recursive = TRUE)
  rlang::set_names(unname(tools::md5sum(file.path(folder, names))), names)
}

# The files that a page links to.
linked_files <- function(page) {
  text <- page_text(page)
  links <- gregexpr("(?<=<a href=\")[\\w.-]+(?=\">)", text, perl = TRUE, useBytes = TRUE)
  unique(regmatches(text, links)[[1]])
}

page_text <- function(page) paste(readLines(page, encoding = "UTF-8"), collapse = "\n")

report_table <- function(folder, name) {
  utils::read.delim(file.path(folder, paste0(name, ".tsv")), encoding = "UTF-8")
}

# Opens a page in Chromium, runs the body of an async function there, and gives its value.
in_browser <- function(page, script, ...) {
  skip_on_cran()
  browser <- new.env()
  source(system.file("bench", "chromium.R", package = "domainome"), browser)
  skip_if(is.na(browser$browser_path), "no Chromium")
  withr::local_envvar(LD_PRELOAD = NA)
  copy <- withr::local_tempfile(fileext = ".html")
  watch <- "<script>faults = []; onerror = alert = (fault) => faults.push(fault)</script>"
  lines <- readLines(page, encoding = "UTF-8")
  writeLines(useBytes = TRUE, con = copy, c(
    lines[1:2], watch, lines[-(1:2)], "<script>",
    "const settle = () => new Promise((done) => setTimeout(done, 500));",
    "const all = (css) => [...document.querySelectorAll(css)];",
    "const texts = (css) => all(css).map((node) => node.textContent);",
    "const visit = (address) => (location.hash = address, settle());",
    "const click = (css) => (all(css)[0].dispatchEvent(",
    "  new MouseEvent('click', { bubbles: true })), settle());",
    "addEventListener('load', async () => {",
    "  while (!document.documentElement.dataset.ready && !faults.length) await settle();",
    "  const value = await (async () => {", script, "})();",
    "  document.documentElement.textContent =",
    "    '@' + encodeURIComponent(JSON.stringify({ faults, value })) + '@';",
    "});</script>"
  ))
  dom <- browser$chromium(copy, "--virtual-time-budget=200000", "--dump-dom", ...)
  text <- utils::URLdecode(strsplit(paste(dom, collapse = ""), "@")[[1]][2])
  found <- jsonlite::fromJSON(`Encoding<-`(text, "UTF-8"))
  expect_length(found$faults, 0)
  found$value
}

# Some strains of the simulated pangenome, with every third gene and the whole island.
panaroo_example <- function(strains = c(1, 3, 6, 11, 16, 17, 21, 26)) {
  folder <- system.file("extdata", "panaroo", package = "domainome")
  table <- t(as.matrix(utils::read.delim(
    file.path(folder, "gene_presence_absence.Rtab"), row.names = 1
  )))[strains, , drop = FALSE]
  is_kept <- seq_len(ncol(table)) %% 3 == 0 | startsWith(colnames(table), "isl")
  table <- table[, is_kept & colSums(table) > 0, drop = FALSE]
  tree <- ape::read.tree(file.path(folder, "simulated_tree.nwk"))
  list(
    table = table, x = as_domainome(table), folder = folder,
    tree = if (length(strains) > 1) ape::keep.tip(tree, rownames(table))
  )
}

# A run that holds these values, for one question to be asked of it.
run_with <- function(...) {
  run <- new_run(withr::local_tempdir(.local_envir = parent.frame()), "report")
  list2env(list(...), run$values)
  run
}

# What a reader sees of a page: no scripts, styles, pictures or tags.
page_words <- function(page) {
  hidden <- "(?s)<(script|style|pre)\\b.*?</\\1>|<[^>]*>"
  gsub("\\s+", " ", gsub(hidden, " ", page_text(page), perl = TRUE, useBytes = TRUE))
}
