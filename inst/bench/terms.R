# False discoveries, power and speed of enriched_terms(). All parts take a few minutes.
#
#   DOMAINOME_DATA=<folder> Rscript inst/bench/terms.R [PART ...]
#
# The parts are calibration, pathways, agreement and speed.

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
  history_of(domainome::cogs, domainome::prokaryote_tree)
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
# A term that expects few changes can seldom reach 5%, so only those that expect ten count
# there. All count in the far tail.
null_rates <- function(fit, changes, trait, against) {
  sets <- lapply(rep(c(10, 30, 100, 300), 25), function(size) {
    sample(length(trait), size, prob = rank(trait)^4)
  })
  terms <- as_terms(sets, colnames(fit$data))
  tests <- enriched_terms(fit, terms, level = 1, against = against)
  tests <- tests[tests$term != "all", ]
  large <- tests[tests$expected >= 10, ]
  plain <- mapply(function(term, node, direction) {
    fisher(sets[as.integer(term)], changes[[direction]][, node])
  }, large$term, large$node, large$direction)
  c(
    "p < 0.05" = mean(large$p_value < 0.05), "p < 0.001" = mean(tests$p_value < 0.001),
    fisher = mean(plain < 0.05)
  )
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
    terms <- as_terms(sets, colnames(fit$data))
    found <- vapply(c("class", "table"), function(against) {
      tests <- enriched_terms(fit, terms, node, direction, against = against)
      mean(tests$p_value[tests$term != "all"] < 0.05)
    }, 1)
    c(found, fisher = mean(fisher(sets, chances) < 0.05))
  }, numeric(3)))
}

calibrate <- function(title, fit, traits = list()) {
  changes <- changes_of(fit)
  counts <- as.matrix(fit$data)
  speed <- class_rates(fit)$speed
  traits <- c(traits, list(
    nothing = speed^0, "many copies" = colSums(counts), "few copies" = -colSums(counts),
    "high variance" = apply(counts, 2, stats::var), "high speed" = speed,
    "low speed" = -speed,
    "many changes" = rowSums(changes$up + changes$down, na.rm = TRUE)
  ))
  cat("\n", title, ": terms with nothing to find, by what they go with\n", sep = "")
  print(digits = 2, rbind(
    "nothing, against the table" = null_rates(fit, changes, traits$nothing, "table"),
    t(vapply(traits, null_rates, numeric(3), fit = fit, changes = changes, "class"))
  ))
  cat("Planted terms with p < 0.05, by their planted classes of 30\n")
  print(sapply(c("10" = 10, "20" = 20), power, fit = fit, changes = changes), digits = 2)
}

calibration <- function() {
  set.seed(1)
  calibrate("cogs", cog_history())
  yeasts <- bench$real_table("yeasts")
  calibrate("yeasts", history_of(yeasts$x, yeasts$tree))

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

yeast_project <- function() {
  file <- function(name) data_file("projects", "yeasts", name)
  suppressMessages(list(
    x = read_domainome(file("N0.tsv.gz")), tree = file("tree.nwk"),
    terms = read_terms(
      file("yeast.gaf.gz"), read_genes(file("N0.tsv.gz")), ontology = "GO.db"
    )
  ))
}

# GO's terms on every branch of the yeasts, beside Fisher's test.
agreement <- function() {
  yeasts <- yeast_project()
  fit <- history_of(yeasts$x, yeasts$tree)
  class <- match(yeasts$terms$class, colnames(fit$data))
  annotated <- sort(unique(class))
  sets <- split(match(class, annotated), yeasts$terms$term)
  changes <- changes_of(fit)
  nodes <- which(!is.na(changes$up[1, ]))
  plain <- unlist(lapply(names(changes), function(direction) {
    lapply(nodes, function(node) {
      p <- stats::p.adjust(fisher(sets, changes[[direction]][annotated, node]), "BH")
      paste(names(sets), node, direction)[p <= 0.05]
    })
  }))
  cat("\nFisher's test has", length(plain), "discoveries on the yeasts' branches.\n")
  print(sapply(c("table", "class"), function(against) {
    test <- function(...) enriched_terms(fit, yeasts$terms, against = against, ...)
    found <- test()
    own <- paste(found$term, found$node, found$direction)
    c(
      found = length(own), shared = sum(own %in% plain),
      "over the tree" = nrow(test(adjust_over = "tree"))
    )
  }))
}

speed <- function() {
  yeasts <- yeast_project()
  fit <- history_of(yeasts$x, yeasts$tree)
  tests <- function(against) {
    function() enriched_terms(fit, yeasts$terms, threads = 1, against = against)
  }
  times <- bench$seconds(
    fit = function() history_of(yeasts$x, yeasts$tree, threads = 1),
    class = tests("class"), table = tests("table"), rounds = 2
  )
  bench$report(
    paste(
      "Every branch of the yeasts against", length(unique(yeasts$terms$term)),
      "GO terms: time over the history's"
    ),
    bench$result("against their own speed", times["class"] / times["fit"], most = 1),
    bench$result("against the table", times["table"] / times["fit"], most = 1)
  )
}

parts <- list(
  calibration = calibration, pathways = pathways, agreement = agreement, speed = speed
)
wanted <- c(commandArgs(TRUE), if (length(commandArgs(TRUE)) == 0) names(parts))
for (part in match.arg(wanted, names(parts), several.ok = TRUE)) parts[[part]]()
