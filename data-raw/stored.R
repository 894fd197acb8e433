# Stores a genome table, models and fits as the installed release writes them, in
# tests/testthat/stored/. Run it once for each release, and never change its output:
# the tests open these files with every later one.
#
#   Rscript data-raw/stored.R

library(domainome)
folder <- file.path("tests", "testthat", "stored", packageVersion("domainome"))
stopifnot("this release is stored already" = !dir.exists(folder))
dir.create(folder, recursive = TRUE)

genomes <- as_domainome(
  superfamilies[1:12, 1:120],
  genome_info = data.frame(group = factor(rep(c("=a", "b"), 6)), gc = 1:12 / 30)
)
pool <- class_pool(genomes)
models <- list(
  crp(0.3, 5), crp_uniform_loss(0.3, 5, 0.2), crp_weighted_loss(0.3, 5, 0.2, "both"),
  crp_specific(0.3, 5, pool, 3), crp_specific(0.3, 5, infinite_pool(0.4)),
  constant_innovation(0.2), barabasi_albert(2)
)
fits <- list(fit_model(genomes), fit_model(genomes, "crp_specific", list(alpha = 0.5)))

write_domainome(genomes, file.path(folder, "genomes.tsv"))
saveRDS(
  list(
    genomes = genomes, counts = as.matrix(genomes), summary = genome_summary(genomes),
    models = models, classes = lapply(models, mean_field, 1000),
    fits = fits, estimates = lapply(fits, tidy, conf.int = TRUE)
  ),
  file.path(folder, "objects.rds"),
  compress = "xz"
)

tree <- ape::keep.tip(prokaryote_tree, rownames(genomes))
custom <- custom_model(
  ~ theta + alpha * classes, ~ size - alpha, ~ delta * size,
  parameters = c(alpha = 0.3, theta = 5, delta = 0.1)
)
others <- list(
  custom = custom,
  birth_death = birth_death(0.1, 0.4, 0.8, 0.5, 1),
  custom_fit = fit_model(genomes, custom, fixed = list(delta = 0.1)),
  classes = fit_classes(genomes),
  tree = fit_tree(genomes, tree, completeness = 0.9),
  clades = suppressWarnings(fit_tree(genomes, tree, list(a = "Ape"), 2, shrink = 1)),
  turnover = fit_turnover(fits[[1]], tree, nsim = 20, seed = 1)
)
saveRDS(
  list(
    objects = others, estimates = lapply(others[-(1:2)], tidy),
    classes = mean_field(custom, 1000), unusual = unusual_classes(others$classes),
    likelihood = tree_likelihood(others$birth_death, genomes, tree),
    changes = lapply(others[c("tree", "clades")], branch_changes)
  ),
  file.path(folder, "others.rds"),
  compress = "xz"
)

events <- list(one = genome_duplication("Ape"))
history <- fit_history(genomes, tree, surplus = 0.02, duplications = events)
terms <- data.frame(class = colnames(genomes), term = letters[1:4])
saveRDS(
  list(
    events = events, history = history, estimates = tidy(history),
    changes = branch_changes(history), speeds = class_rates(history),
    quality = suppressMessages(genome_quality(genomes, tree)),
    terms = terms, enriched = enriched_terms(history, terms)
  ),
  file.path(folder, "history.rds"),
  compress = "xz"
)

panaroo <- function(name) system.file("extdata", "panaroo", name, package = "domainome")
strains <- read_domainome(panaroo("gene_presence_absence.Rtab"))
strains <- strains[, seq_len(ncol(strains)) %% 6 == 0 | grepl("^isl", colnames(strains))]
strain_tree <- read_tree(panaroo("simulated_tree.nwk"))
presence <- fit_history(strains, strain_tree)
pangenome <- fit_pangenome(strains, strain_tree)
links <- linked_classes(cogs[, 1:1500], prokaryote_tree)
modules <- class_modules(links)
saveRDS(
  list(
    presence = presence, changes = branch_changes(presence), pangenome = pangenome,
    curves = predict(pangenome, c(10, 60)), links = links, modules = modules,
    events = module_changes(modules),
    tests = compare_groups(strains, panaroo("simulated_hosts.tsv"), strain_tree, 1, 1000)
  ),
  file.path(folder, "pangenome.rds"),
  compress = "xz"
)
