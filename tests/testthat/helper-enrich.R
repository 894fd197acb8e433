# Made-up terms from a list of classes' names. Every class has the term "all" too.
terms_from <- function(sets, classes) {
  sets$all <- classes
  data.frame(class = unname(unlist(sets)), term = rep(names(sets), lengths(sets)))
}

# A history of slow and fast classes, in which B has lost the 15 classes of "planted".
planted_history <- local({
  made <- NULL
  function() {
    if (is.null(made)) {
      case <- plain_case(700)
      model <- birth_death(0.002, 0.012, 0.015, 2, 0.5)
      fast <- as.matrix(simulate(model, 1, 2, case$tree, 500, min_copies = 1))
      counts <- cbind(case$counts, fast)
      colnames(counts) <- paste0("c", 1:1200)
      planted <- head(names(which(colSums(counts[, 1:700] > 0) == 8)), 15)
      counts["B", planted] <- 0
      sets <- list(planted = planted, alike = planted[-1], other = paste0("c", 601:660))
      made <<- list(
        fit = quiet_history(counts, case$tree), counts = counts, planted = planted,
        terms = terms_from(sets, colnames(counts))
      )
    }
    made
  }
})
