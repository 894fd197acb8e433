#' Run work that reports its progress
#'
#' Only the outermost piece of work reports, so a bootstrap has one bar and not
#' one for each simulation inside it.
#' @param label String, shown beside the bar.
#' @param work Function of `advance`, itself a function of the share of the
#'   work done since its last call.
#' @return The value of `work`.
#' @noRd
with_progress <- function(label, work) {
  if (the$reporting) {
    return(work(function(share) NULL))
  }
  local_reporting()
  if (!needs_own_bar()) {
    progressor <- progressr::progressor(1000)
    return(work(as_advance(progressor, label)))
  }
  # cli draws its bar only once the work has taken a few seconds.
  bar <- cli::cli_progress_bar(label, total = 1000)
  progressor <- progressr::progressor(1000, enable = TRUE)
  withCallingHandlers(
    work(as_advance(progressor, label)),
    progression = function(update) {
      if (update$type == "update") cli::cli_progress_update(update$amount, id = bar)
    }
  )
}

#' Silence nested progress until the caller returns
#' @param frame Environment: the caller.
#' @return `NULL`.
#' @noRd
local_reporting <- function(frame = parent.frame()) {
  rlang::local_bindings(reporting = TRUE, .env = the, .frame = frame)
}

#' Wrap a progressor, in a closure small enough to send to workers
#' @param progressor Function from [progressr::progressor()], of 1000 steps.
#' @param label String.
#' @return Function of a share of the work.
#' @noRd
as_advance <- function(progressor, label) {
  force(progressor)
  force(label)
  owed <- 0
  function(share) {
    # The last step is left to the end of the work, which closes the bar.
    owed <<- owed + 999 * share
    if (owed >= 1) {
      progressor(label, amount = floor(owed))
      owed <<- owed %% 1
    }
  }
}

#' The progress function that the core calls, which also lets a worker be stopped
#' @param advance Function of the share of the work done since its last call.
#' @param weight Number: the share of that work which this call of the core is.
#' @return Function of the share of the call that is done so far.
#' @noRd
core_progress <- function(advance, weight = 1) {
  force(weight)
  told <- 0
  function(done) {
    check_wanted()
    advance(weight * (done - told))
    told <<- done
  }
}

#' Whether the user wants a bar and has not set up progressr to draw one
#' @return Logical.
#' @noRd
needs_own_bar <- function() {
  if (!isTRUE(getOption("domainome.progress", interactive()))) {
    return(FALSE)
  }
  listening <- vapply(
    seq_len(sys.nframe()),
    function(frame) identical(sys.function(frame), progressr::with_progress),
    logical(1)
  )
  !any(listening) && !isTRUE(progressr::handlers(global = NA))
}
