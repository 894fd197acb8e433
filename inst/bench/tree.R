# Classes on a tree, against plain R and the two peers, on one thread.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/tree.R
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk, for mammals, archaea and eukaryotes.
# CAFE5, the path of its program, and COUNT, Count's class path, add the peers. Each
# takes over five minutes. tree-scale.R has the large simulated tables, and history.R the
# speed and scores of fit_history(). The last part is tree-wgdgc.R, which also runs alone.

library(domainome)
source(system.file("bench", "common.R", package = "domainome"))
source(system.file("bench", "real-tables.R", package = "domainome"))
source(system.file("bench", "plain-pruning.R", package = "domainome"))

#' Run a program, and note when each line of its output came
#' @param command String.
#' @param until Function of a line: is that enough?
#' @return Data frame: `seconds`, `line`. The last row is its end.
timed_lines <- function(command, until = function(line) FALSE) {
  start <- Sys.time()
  connection <- pipe(paste("echo $$; exec", command, "2>&1"), "r")
  process <- as.integer(readLines(connection, 1))
  lines <- character()
  times <- numeric()
  repeat {
    line <- readLines(connection, 1)
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
    lines <- c(lines, c(line, "")[1])
    if (length(line) == 0 || until(line)) break
  }
  if (length(line) > 0) tools::pskill(process)
  close(connection)
  data.frame(seconds = times, line = lines)
}

mammals <- real_table("mammals")
model <- birth_death(1e-4, 0.002, 0.002, 1.5, 1)
# CAFE's own model, on the classes that CAFE keeps: one rate, no gain, and both sides of
# the root.
spans <- domainome:::spans_root(domainome:::tree_data(mammals$x, mammals$tree))
kept <- mammals$x[, spans]
like_cafe <- function() {
  fit_tree(kept, mammals$tree, balanced = TRUE, fixed = list(gain = 0), spanning = TRUE)
}
answers <- function(fit) list(ancestral_sizes(fit), rapid_changes(fit))
cafe_fit <- suppressMessages(like_cafe())
ours <- suppressMessages(c(
  seconds(
    likelihood = function() tree_likelihood(model, mammals$x, mammals$tree),
    cafe_likelihood = function() tree_likelihood(cafe_fit), rounds = 20
  ),
  seconds(
    fit = like_cafe, whole = function() answers(like_cafe()),
    history = function() answers(fit_history(mammals$x, mammals$tree)), rounds = 3
  )
))
plain <- system.time(
  value <- plain_likelihood(model, mammals, function(most) 0 * most + 150)
)
report(
  "mammals",
  result("seconds for a likelihood", ours[["likelihood"]]),
  result("  of CAFE's model, on its classes", ours[["cafe_likelihood"]]),
  result("seconds for a fit of that", ours[["fit"]]),
  result("  its rate", coef(cafe_fit)[["loss"]]),
  result("  with ancestors and tests", ours[["whole"]]),
  result("seconds for a history, with ancestors and tests", ours[["history"]]),
  result("a likelihood, times plain R", plain[["elapsed"]] / ours[["likelihood"]]),
  result("their relative difference",
         abs(sum(tree_likelihood(model, mammals$x, mammals$tree)) / value - 1),
         most = 1e-9)
)

first <- system.time(history <- fit_history(mammals$x, mammals$tree))[["elapsed"]]
report("The scan for genome duplications", result(
  "its cost, in histories", seconds(function() find_duplications(history), rounds = 1) /
    first, most = 5
))

if (nzchar(Sys.getenv("CAFE5"))) {
  input <- tempfile()
  write.table(
    data.frame(Desc = "(null)", Family = colnames(mammals$x), t(as.matrix(mammals$x))),
    input, sep = "\t", quote = FALSE, row.names = FALSE
  )
  log <- timed_lines(paste(
    "env OMP_NUM_THREADS=1", shQuote(Sys.getenv("CAFE5")), "-c 1 -i", input,
    "-t", shQuote(mammals$files[2]), "-o", tempfile()
  ))
  scores <- log$seconds[startsWith(log$line, "Score")]
  cafe <- c(
    median(diff(scores)), log$seconds[grep("^Best match", log$line)[1]], max(log$seconds)
  )
  report(
    paste("Times faster than CAFE 5, which took", toString(signif(cafe, 3)), "seconds"),
    result("a likelihood", cafe[1] / ours[["cafe_likelihood"]], 200),
    result("the fit", cafe[2] / ours[["fit"]], 100),
    result("fit, ancestors and tests", cafe[3] / ours[["whole"]], 50),
    result("a history, ancestors and tests", cafe[3] / ours[["history"]])
  )
}

archaea <- real_table("archaea")
whole <- system.time(fit <- suppressWarnings(fit_tree(archaea$x, archaea$tree, "branch")))
gradient <- function(fit) {
  engine <- domainome:::local_likelihood(fit, 1)
  domainome:::table_likelihood(engine, fit$rates, fit)
}
ours <- c(seconds(gradient = function() gradient(fit)), fit = whole[["elapsed"]])
report(
  "archaea, with rates for each branch",
  result("seconds for a gradient, from nothing", ours[["gradient"]]),
  result("seconds for the fit", ours[["fit"]]),
  result("its log-likelihood, above -117,705", logLik(fit) + 117705, 0)
)

if (nzchar(Sys.getenv("COUNT"))) {
  # Count prints the log-likelihood after each gradient.
  score <- function(lines) as.numeric(sub(".*MLRV.oD \\d+\t(\\S+).*|.*", "\\1", lines))
  log <- timed_lines(
    paste(
      "java -cp", shQuote(Sys.getenv("COUNT")), "count.model.MLRateVariation -threads 1",
      "-mincopy 4", paste(shQuote(rev(archaea$files)), collapse = " "), "."
    ),
    function(line) isTRUE(score(line) >= -117705)
  )
  steps <- log$seconds[!is.na(score(log$line))]
  count <- c(median(diff(steps)), max(steps))
  report(
    paste("Times faster than Count, which took", toString(signif(count, 3)), "seconds"),
    result("a gradient", count[1] / ours[["gradient"]], 15),
    result("the fit", count[2] / ours[["fit"]], 10)
  )
}

eukaryotes <- real_table("eukaryotes")
model <- birth_death(0.5, 5, 6, 2, 1)
run <- function() sum(tree_likelihood(model, eukaryotes$x, eukaryotes$tree))
ours <- seconds(run, rounds = 3)
plain <- system.time(value <- plain_likelihood(model, eukaryotes, function(most) {
  8 * ceiling((1.3 * most + 12) / 8)
}))
report(
  paste("eukaryotes, whose log-likelihood is", format(run(), digits = 12)),
  result("seconds for a likelihood", ours),
  result("times plain R, up to 1.3 * largest + 12", plain[["elapsed"]] / ours, 10),
  result("their relative difference", abs(run() / value - 1), most = 1e-9)
)

source(system.file("bench", "tree-wgdgc.R", package = "domainome"))
