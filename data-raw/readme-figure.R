# Draws the README's pictures, in man/figures/. Needs domainome and Chromium.
#
#   Rscript data-raw/readme-figure.R

library(domainome)
library(ggplot2)

group <- c(
  Eco = "E. coli", Sty = "S. enterica", Ype = "Y. pestis", Buc = "B. aphidicola",
  Vch = "V. cholerae", Hin = "H. influenzae", Pae = "P. aeruginosa"
)
history <- fit_history(cogs[names(group), ], ape::keep.tip(prokaryote_tree, names(group)))
panels <- list(
  plot_classes(superfamilies, `Model` = fit_model(superfamilies)) +
    ggtitle("How many classes?"),
  plot_class(fit_classes(cogs), "COG0840", labels = 3) + ggtitle("Which are unusual?"),
  plot_tree(history, labels = group) + ggtitle("What changed?")
)

png(file.path("man", "figures", "overview.png"), 12, 4, "in", res = 100, type = "cairo")
for (k in seq_along(panels)) {
  print(
    panels[[k]] + theme(plot.title = element_text(size = 14)),
    vp = grid::viewport((k - 0.5) / 3, width = 1 / 3)
  )
}
dev.off()

# The report's top beside the page of one branch.
results <- file.path(tempdir(), "Results_Dec01")
file.copy(system.file("extdata", "orthofinder", package = "domainome"), tempdir(),
          recursive = TRUE)
file.rename(file.path(tempdir(), "orthofinder"), results)
folder <- dirname(write_report(
  results, path = tempfile(), terms = file.path(results, "functions.tsv")
))
writeLines(con = file.path(folder, "both.html"), c(
  "<style>body { margin: 0; display: flex; gap: 8px; background: #d9dde1 }",
  "iframe { border: 0; height: 100vh }</style>",
  "<iframe src='index.html' width=560 scrolling=no></iframe>",
  "<iframe src='index.html#branch=17' width=1332 scrolling=no></iframe>"
))
source(file.path("inst", "bench", "chromium.R"))
chromium(
  file.path(folder, "both.html"), "--window-size=1900,860", "--virtual-time-budget=5000",
  paste0("--screenshot=", file.path("man", "figures", "report.png"))
)
