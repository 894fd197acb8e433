# The p-values of `class_rates()`.

#' Is each class faster than the table?
#'
#' It is the likelihood ratio of the best speed above 1 against 1. Speeds are tried in
#' turn, each for the classes that still gained from the last.
#' @inheritParams usual_process
#' @param threads Any object: the user's argument.
#' @return Double vector of p-values, for each class.
#' @noRd
speed_p_values <- function(fit, layout, threads) {
  process <- free_root_process(fit, layout)
  rising <- classes_kept(fit, kinds = "empty")
  ratio <- numeric(ncol(fit$data))
  speeds <- setting("tested_speeds")
  with_progress("Testing speeds", function(advance) {
    log_lik <- function(speed) {
      faster <- at_speed(process, layout, speed)
      weights <- faster$weights / chance_seen(layout, faster, fit)$chances
      faster$weights <- proportions(weights)
      engine <- local_engine(fit$data[, rising], layout, "rough", threads)
      log(sum(weights)) + run_engine(engine, faster, "likelihood", function(share) {
        advance(share / (length(speeds) + 1))
      })$log_lik
    }
    usual <- replace(ratio, rising, log_lik(1))
    for (speed in speeds) {
      # The speeds so far give a valid test, if this one is too high to compute with.
      gained <- tryCatch(log_lik(speed), domainome_out_of_reach = function(error) NA) -
        usual[rising]
      is_better <- gained > ratio[rising] & !is.na(gained)
      rising <<- rising[is_better]
      if (length(rising) == 0) break
      ratio[rising] <<- gained[is_better]
    }
  })
  p <- stats::pnorm(sqrt(2 * ratio), lower.tail = FALSE)
  ifelse(ratio > 0, pmax(p, .Machine$double.xmin), 1)
}

#' Multiply a process's speed
#'
#' Gain rises in proportion, and so does loss for presence. Duplication and the loss of
#' copies rise by equal amounts, so that growth does not compound.
#' @param process List, from `free_root_process()`.
#' @inheritParams usual_process
#' @param speed Number.
#' @return List, as `process`.
#' @noRd
at_speed <- function(process, layout, speed) {
  rated <- layout$length > 0
  rising <- without_trend(process, layout)$amounts[, rated, ]
  process$amounts[, rated, ] <- process$amounts[, rated, ] + (speed - 1) * rising
  process
}
