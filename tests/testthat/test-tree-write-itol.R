# An annotation file, as its `kind`, its `settings` and its `rows`.
read_itol <- function(path) {
  lines <- readLines(path)
  start <- match("DATA", lines)
  settings <- strsplit(lines[seq_len(start - 1)[-(1:2)]], "\t")
  list(
    kind = lines[1], separator = lines[2],
    settings = stats::setNames(lapply(settings, `[`, -1), vapply(settings, `[`, "", 1)),
    rows = utils::read.delim(text = lines[-(1:start)], header = FALSE, quote = "")
  )
}

written_itol <- function(fit, path, ...) {
  suppressMessages(write_tree(fit, path, ..., format = "itol"))
}

tree <- six_tips()
tree$tip.label[1:3] <- c("a|b", "#c", "E. coli")
tree$node.label[2] <- "9606"
fit <- fit_tree(simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 100, 1), tree)

test_that("each file has its template's fields, and the ids of the written tree", {
  folder <- withr::local_tempdir()
  paths <- union(written_itol(fit, folder), written_itol(fit, folder, class = 1))
  expect_setequal(paths, dir(folder, full.names = TRUE))
  back <- ape::read.tree(paths[1])
  expect_true(all.equal(back, tree, use.tip.label = FALSE))
  ids <- c(back$tip.label, back$node.label)
  expect_identical(ids[c(1:3, 8)], c("a_b", "_c", "E._coli", "node9606"))
  fields <- c(
    DATASET_STYLE = 6, DATASET_TEXT = 7, DATASET_PIECHART = 5, DATASET_SIMPLEBAR = 2,
    DATASET_SYMBOL = 6, POPUP_INFO = 3
  )
  for (file in lapply(paths[-1], read_itol)) {
    expect_identical(file$separator, "SEPARATOR TAB")
    expect_equal(ncol(file$rows), fields[[file$kind]])
    expect_true(all(file$rows[[1]] %in% ids) && !anyNA(file$rows))
    needed <- c("DATASET_LABEL", "COLOR") %in% names(file$settings)
    expect_identical(all(needed), file$kind != "POPUP_INFO")
    legend <- file$settings[paste0("LEGEND_", c("SHAPES", "COLORS", "LABELS"))]
    expect_length(unique(lengths(legend)), 1)
  }

  pies <- read_itol(file.path(folder, "tree-pies.txt"))$rows
  changes <- branch_changes(fit)[match(pies[[1]], ids), ]
  expect_close(pies[[4]], changes$gained + changes$expanded, 1e-4)
  expect_close(pies[[5]], changes$lost + changes$contracted, 1e-4)
  tips <- read_itol(file.path(folder, "tree-tips.txt"))$rows
  expect_equal(tips[[2]], unname(rowSums(as.matrix(fit$data) > 0)))
})

test_that("a class's presence has its carriers, gains and losses", {
  fit <- clade_fit()
  paths <- written_itol(fit, file.path(withr::local_tempdir(), "a.tre"), "gene")
  parts <- c("branches", "changes", "tips", "popups")
  expect_identical(basename(paths), c("a.tre", paste0("a-gene-", parts, ".txt")))
  files <- stats::setNames(lapply(paths[-1], read_itol), parts)
  expect_identical(files$tips$kind, "DATASET_BINARY")
  expect_equal(which(files$tips$rows[[2]] == 1), c(17:19, 21:32, 100))
  clade <- paste0("node", ape::getMRCA(fit$tree, c("t17", "t32")))
  legend <- files$changes$settings
  meaning <- legend$LEGEND_LABELS[match(files$changes$rows[[4]], legend$LEGEND_COLORS)]
  expect_identical(
    paste(meaning, files$changes$rows[[1]]),
    c("lost t20", "gained t100", paste("gained", clade))
  )
  expect_identical(files$branches$rows[[4]][16:17], c("#BBBBBB", "#001B2E"))
  text <- unlist(lapply(c(paths, written_itol(fit, paths[1])), readLines))
  expect_false(any(grepl("copies|size|expanded", text)))
})

test_that("a tree's comments have the same fields for presence as for counts", {
  fields <- function(presence, ...) {
    history <- suppressMessages(fit_history(
      cogs[c("Eco", "Sty", "Ype", "Vch"), 1:150], prokaryote_tree, presence = presence
    ))
    text <- readLines(write_tree(history, withr::local_tempfile(fileext = ".nhx"), ...))
    unique(unlist(regmatches(text, gregexpr("[a-z_]+(?==)", text, perl = TRUE))))
  }
  expect_setequal(fields(TRUE), fields(FALSE))
  expect_true(all(c("n", "n_low", "n_high", "expanded") %in% fields(TRUE)))
  expect_true(all(c("size", "contracted") %in% fields(TRUE, class = 1)))
})

test_that("a genome duplication is a star on its branch", {
  fit$duplications <- list(old = list(node = 4, copies = 2, at = 0.25, estimated = FALSE))
  nodes <- data.frame(id = letters[1:11])
  expect_match(utils::tail(itol_duplications(nodes, fit), 1), "^d\t3\t.*\t0.25$")
})

test_that("no file is overwritten", {
  folder <- withr::local_tempdir()
  first <- written_itol(fit, folder)
  expect_identical(expect_silent(written_itol(fit, folder)), first)
  for (own in first[c(3, 1)]) {
    cat("edited\n", file = own, append = TRUE)
    expect_warning(second <- written_itol(fit, folder), class = "domainome_renamed")
    expect_identical(basename(second), sub("tree", "tree-2", basename(first)))
    expect_identical(readLines(own), c(readLines(second[first == own]), "edited"))
  }
  expect_refusal(written_itol(fit, file.path(folder, "no", "tree.nwk")), "Cannot write")
})
