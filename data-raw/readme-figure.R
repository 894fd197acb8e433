# Draws man/figures/overview.png, the README's picture. Needs domainome installed.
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
