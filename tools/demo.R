# Answers the package's three questions about a table of genomes.
#
#   Rscript tools/demo.R               for the bundled genomes
#   Rscript tools/demo.R PATH [TREE]   for your own files, and your Newick or Nexus tree
#
# The figures and tables go in the folder domainome-demo/, or in the one that the
# environment variable DOMAINOME_OUT names. A lone argument that ends in .png is where
# to save a copy of the bundled genomes' first figure.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) > 2) {
  stop("Call as: Rscript tools/demo.R [PATH [TREE]]", call. = FALSE)
}
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
start <- setwd(dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE)))))
source(file.path("tools", "setup.R"))
install_checkout()
setwd(start)
library(domainome)
options(width = 110, warn = 1, domainome.progress = isatty(stderr()))

picture <- length(arguments) == 1 && grepl("\\.png$", arguments, ignore.case = TRUE)
bundled <- length(arguments) == 0 || picture
x <- if (bundled) superfamilies else read_domainome(arguments[1])
tree <- if (bundled) prokaryote_tree else if (length(arguments) == 2) arguments[2]
folder <- Sys.getenv("DOMAINOME_OUT", "domainome-demo")
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

#' @param plot A ggplot.
#' @param name String: the file's, without its ending.
#' @param height Number of inches.
#' @return String: the file's path.
save_plot <- function(plot, name, height = 4.2) {
  path <- file.path(folder, paste0(name, ".png"))
  ggplot2::ggsave(path, plot, width = 7, height = height, dpi = 110)
}

#' Save a table, and print its first rows
#' @param table Data frame.
#' @inheritParams save_plot
#' @return `NULL`.
save_table <- function(table, name) {
  path <- file.path(folder, paste0(name, ".tsv"))
  write.table(table, path, sep = "\t", row.names = FALSE, qmethod = "double")
  cat("\n", path, ", ", nrow(table), " rows:\n", sep = "")
  if (nrow(table) > 0) {
    print(head(table[seq_len(min(ncol(table), 8))], 5), row.names = FALSE, digits = 3)
  }
}

#' Answer one question. If this table cannot, say why and go on to the next.
#' @param question String.
#' @param answer Expression.
#' @return Logical: was it answered?
ask <- function(question, answer) {
  cat("\n== ", question, "\n\n", sep = "")
  tryCatch(is.list(list(answer)), domainome_error = function(error) {
    message("No answer: ", conditionMessage(error))
    FALSE
  })
}

answered <- ask("How many classes should a genome have?", {
  fit <- fit_model(x)
  print(summary(fit))
  figure <- save_plot(plot_classes(fit, simulate(fit, seed = 1)), "classes")
  if (picture) file.copy(figure, arguments, overwrite = TRUE)
  save_table(genome_summary(x), "genomes")
})

if (nrow(x) < 3) {
  message("\nThe other two questions compare genomes, and need three or more.")
} else {
  answered <- ask("Which named classes are unusual?", {
    laws <- fit_classes(x)
    print(laws)
    unusual <- unusual_classes(laws, level = 0.05)
    save_table(unusual, "unusual-classes")
    if (nrow(unusual) > 0) {
      save_plot(plot_class(laws, head(unique(unusual$class), 4)), "unusual-classes", 6)
    }
  }) && answered
  if (is.null(tree)) message("\nGive a tree too, to see what changed along it.")
}

if (!is.null(tree)) {
  answered <- ask("What changed along the tree?", {
    history <- fit_history(x, tree)
    print(history)
    height <- min(3 + nrow(x) / 10, 9)
    labels <- if (bundled) "species"
    save_plot(plot_tree(history, labels = labels), "tree", height)
    write_tree(history, file.path(folder, "tree.nex"))
    branches <- branch_changes(history)
    save_table(branches[order(branches$gained - branches$lost), ], "branch-changes")
    speeds <- class_rates(history)
    save_table(speeds[order(-speeds$speed), ], "class-rates")
    save_plot(autoplot(goodness_of_fit(history, seed = 1)), "tree-check", 6)
    changes <- rapid_changes(history)
    changes <- changes[order(changes$p_value), ]
    save_table(changes, "rapid-changes")
    save_plot(
      plot_tree(history, changes$class[1], labels = labels), "rapid-changes", height
    )
  }) && answered
}
message("\nThe figures and tables are in ", folder, ".")
quit(status = as.integer(!answered))
