# Fits the bundled superfamily table, prints the fit and saves its plot.
#
#   Rscript tools/demo.R [PNG]

source(file.path("tools", "setup.R"))
install_checkout()
library(domainome)

fit <- fit_model(superfamilies)
print(summary(fit))

path <- c(commandArgs(trailingOnly = TRUE), "demo.png")[1]
ggplot2::ggsave(
  path, plot_classes(fit, simulate(fit, seed = 1)),
  width = 7, height = 4.2, dpi = 110
)
message("Saved ", path)
