# Timing for the benchmarks. Each reports ratios measured in one run.

options(domainome.threads = 1, width = 120)

#' Time functions by turns, so that a busy moment hits them alike
#' @param ... Named functions without arguments.
#' @param rounds Number of times that each is run.
#' @return Named numeric vector: the least seconds that each took.
seconds <- function(..., rounds = 5) {
  once <- function(run) {
    gc()
    start <- Sys.time()
    run()
    as.numeric(Sys.time() - start, units = "secs")
  }
  runs <- list(...)
  do.call(pmin, replicate(rounds, vapply(runs, once, 1), simplify = FALSE))
}

#' One line of a report
#' @param case String.
#' @param measured Number.
#' @param least,most Numbers: the target.
#' @return Data frame of one row.
result <- function(case, measured, least = -Inf, most = Inf) {
  target <- c(if (least > -Inf) paste(">=", least), if (most < Inf) paste("<=", most))
  data.frame(
    case = case, measured = format(signif(unname(measured), 3)),
    target = paste(target, collapse = ", "),
    met = if (length(target) == 0) "" else measured >= least && measured <= most
  )
}

#' Print a report
#' @param title String.
#' @param ... Data frames from `result()`.
#' @return `NULL`.
report <- function(title, ...) {
  cat("\n", title, "\n", sep = "")
  print(rbind(...), row.names = FALSE, right = FALSE)
}
