# False discoveries, power and speed of enriched_terms(). All parts take a few minutes.
#
#   DOMAINOME_DATA=<folder> Rscript inst/bench/terms.R [calibration] [pathways] [speed]

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
source(system.file("bench", "real-tables.R", package = "domainome"), bench)

data_file <- function(...) {
  path <- file.path(Sys.getenv("DOMAINOME_DATA"), ...)
  if (!file.exists(path)) stop("DOMAINOME_DATA has no ", file.path(...), ".")
  path
}
history_of <- function(x, tree, ...) suppressMessages(fit_history(x, tree, ...))
cog_history <- function() {
  history_of(domainome::cogs, domainome::prokaryote_tree, threads = 2)
}

# Every class has a term, so that all are in the background.
as_terms <- function(sets, classes) {
  sets <- c(stats::setNames(sets, seq_along(sets)), all = list(seq_along(classes)))
  data.frame(class = classes[unlist(sets)], term = rep(names(sets), lengths(sets)))
}

# Fisher's test, of the classes whose chance of a change is a half or more.
fisher <- function(sets, chances) {
  changed <- chances >= 0.5
  hits <- vapply(sets, function(set) sum(changed[set]), 1)
  stats::phyper(hits - 1, sum(changed), sum(!changed), lengths(sets), lower.tail = FALSE)
}

# Each class's chances of a change, as matrices by class and node.
changes_of <- function(fit) {
  sizes <- ancestral_sizes(fit)
  by_node <- function(values) matrix(values, ncol(fit$data), byrow = TRUE)
  list(
    up = by_node(sizes$gained + sizes$expanded),
    down = by_node(sizes$lost + sizes$contracted)
  )
}

# Terms of 10 to 300 classes, drawn with weights of a trait's rank to the fourth power.
null_rates <- function(fit, changes, trait) {
  sets <- lapply(rep(c(10, 30, 100, 300), 10), function(size) {
    sample(length(trait), size, prob = rank(trait)^4)
  })
  tests <- enriched_terms(fit, as_terms(sets, colnames(fit$data)), level = 1)
  plain <- lapply(changes, function(chances) {
    apply(chances[, unique(tests$node)], 2, fisher, sets = sets)
  })
  c(mean(tests$p_value[tests$term != "all"] < 0.05), mean(unlist(plain) < 0.05))
}

# Terms of 30 classes: some drawn by their chance of a change, and others at random.
power <- function(fit, changes, count) {
  rowMeans(vapply(rep(names(changes), 5), function(direction) {
    node <- sample(which(colSums(changes[[direction]]) >= 50), 1)
    chances <- changes[[direction]][, node]
    sets <- replicate(20, simplify = FALSE, {
      planted <- sample(length(chances), count, prob = chances)
      c(planted, sample(seq_along(chances)[-planted], 30 - count))
    })
    tests <- enriched_terms(fit, as_terms(sets, colnames(fit$data)), node, direction)
    c(mean(tests$p_value[tests$term != "all"] < 0.05), mean(fisher(sets, chances) < 0.05))
  }, c(0, 0)))
}

calibrate <- function(title, fit, traits = list()) {
  changes <- changes_of(fit)
  counts <- as.matrix(fit$data)
  speed <- class_rates(fit)$speed
  traits <- c(traits, list(
    "many copies" = colSums(counts), "few copies" = -colSums(counts),
    "high variance" = apply(counts, 2, stats::var), "high speed" = speed,
    "low speed" = -speed,
    "many changes" = rowSums(changes$up + changes$down, na.rm = TRUE)
  ))
  lines <- function(case, rates, most = Inf) {
    cbind(bench$result(case, rates[1], most = most), fisher = signif(rates[2], 3))
  }
  rows <- lapply(names(traits), function(name) {
    rates <- null_rates(fit, changes, traits[[name]])
    lines(paste("terms that go with", name), rates, 0.06)
  })
  bench$report(
    paste0(title, ": share of p-values under 0.05"), do.call(rbind, rows),
    lines("planted: 10 classes of 30", power(fit, changes, 10)),
    lines("planted: 20 classes of 30", power(fit, changes, 20))
  )
}

calibration <- function() {
  set.seed(1)
  calibrate("cogs", cog_history())
  yeasts <- bench$real_table("yeasts")
  calibrate("yeasts", history_of(yeasts$x, yeasts$tree, threads = 2))

  tree <- ape::read.tree(
    text = "(A:10,(((B:1,C:1):3,(D:2.5,E:2.5):1.5):3,(F:5,(G:2,H:2):3):2):3);"
  )
  speeds <- 2^seq(-2, 2, 0.5)
  counts <- do.call(cbind, lapply(speeds, function(speed) {
    model <- birth_death(0.003 * speed, 0.02 * speed, 0.025 * speed, 1.5, 1)
    as.matrix(simulate(model, tree = tree, classes = 450, min_copies = 1))
  }))
  colnames(counts) <- paste0("c", seq_len(ncol(counts)))
  calibrate(
    "Eight simulated genomes", history_of(as_domainome(counts), tree),
    list("high true speed" = rep(speeds, each = 450))
  )
}

pathways <- function() {
  terms <- suppressMessages(read_terms(data_file("terms", "cog-24.def.tab")))
  fit <- cog_history()
  lost <- enriched_terms(fit, terms, "Tenericutes", "down")
  murein <- grep("^Murein", lost$term)
  bench$report(
    "COG's pathways among the losses on the branch to the mycoplasmas",
    bench$result("murein biosynthesis: rank", murein),
    bench$result("murein biosynthesis: adjusted p", lost$p_adjusted[murein], most = 0.05)
  )
}

speed <- function() {
  file <- function(name) data_file("projects", "yeasts", name)
  x <- suppressMessages(read_domainome(file("N0.tsv.gz")))
  terms <- suppressMessages(
    read_terms(file("yeast.gaf.gz"), read_genes(file("N0.tsv.gz")), ontology = "GO.db")
  )
  fit <- history_of(x, file("tree.nwk"), threads = 2)
  rows <- lapply(1:2, function(threads) {
    times <- bench$seconds(
      fit = function() history_of(x, file("tree.nwk"), threads = threads),
      terms = function() enriched_terms(fit, terms, threads = threads),
      rounds = 3
    )
    case <- paste("time over the fit's, threads =", threads)
    bench$result(case, times["terms"] / times["fit"], most = 1)
  })
  bench$report(
    paste("Every branch of the yeasts, against", length(unique(terms$term)), "GO terms"),
    do.call(rbind, rows)
  )
}

parts <- list(calibration = calibration, pathways = pathways, speed = speed)
wanted <- c(commandArgs(TRUE), if (length(commandArgs(TRUE)) == 0) names(parts))
for (part in match.arg(wanted, names(parts), several.ok = TRUE)) parts[[part]]()
