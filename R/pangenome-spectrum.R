# The spectrum of a pangenome, its fitted laws, and their jackknife over genomes.
#
# A `tally` counts events. An event is that a genome has a class or, for the core, that it
# lacks one. Its `spectrum[k]` is the number of classes with k events, and `none` of those
# with no event. `own[i, k]` says how many of `spectrum[k]` have an event in genome i, up
# to a constant for each k.

#' @param presence A `dgCMatrix` of ones, with genomes in rows.
#' @return List: the tally of presences.
#' @noRd
tally_genomes <- function(presence) {
  genomes <- nrow(presence)
  carriers <- diff(presence@p)
  seen <- which(carriers > 0)
  by_carriers <- Matrix::sparseMatrix(
    seen, carriers[seen], x = 1, dims = c(ncol(presence), genomes)
  )
  list(spectrum = tabulate(carriers, genomes), none = 0, own = presence %*% by_carriers)
}

#' @param tally List: a tally of presences.
#' @return List: the tally of absences.
#' @noRd
tally_absences <- function(tally) {
  genomes <- length(tally$spectrum)
  carriers <- rev(seq_len(genomes - 1))
  list(
    spectrum = c(tally$spectrum[carriers], 0), none = tally$spectrum[genomes],
    own = cbind(-tally$own[, carriers], 0)
  )
}

#' Fit the buffet to the rare classes, and a beta-binomial to the common ones' absences
#' @param tally List: a tally of presences.
#' @param min_genomes Number.
#' @param completeness Double vector.
#' @return List: the `tally`, and the laws `rare` and `common`, from `fit_law()`.
#' @noRd
fit_growth <- function(tally, min_genomes, completeness) {
  genomes <- length(tally$spectrum)
  # Drafts lower every count, and the core must stay out of the rare classes. Three
  # parameters want three counts.
  half <- floor(genomes * pangenome_settings$rare * mean(completeness))
  last <- min(max(half, min_genomes + 2), genomes - 1)
  if (last <= min_genomes) {
    fail(c(
      "Classes in at least {min_genomes} of {genomes} distinct genomes say nothing of the
       rare ones.",
      i = "Use the unfiltered table, or lower {.arg min_genomes}."
    ))
  }
  rare <- min_genomes:last
  if (sum(tally$spectrum[rare]) == 0) {
    fail(c(
      "No class is in {min_genomes} to {last} of the {genomes} distinct genomes, so there
       are no rare classes to fit.",
      i = "Either the table was filtered of them, or the pangenome is closed."
    ))
  }
  absences <- 0:max(2, ceiling(genomes * (1 - pangenome_settings$rare)) - 1)
  list(
    tally = tally, rare = fit_law(tally, rare),
    common = if (tally$spectrum[genomes] > 0) fit_law(tally_absences(tally), absences)
  )
}

#' The shapes of a law: the chance p of an event has the density p^(a - 1) (1 - p)^(b - 1)
#'
#' The buffet has `a = -alpha` and `b = alpha + theta`. The mean number of classes with k
#' events is finite if `a + k` is above 0.
#' @param law List: `events`, the numbers of events that it describes, and its `point`,
#'   which is the logarithms of the mass, of `a + events[1]`, and of `1 + b`.
#' @return List: `a` and `b`.
#' @noRd
law_shapes <- function(law) {
  list(a = exp(law$point[2]) - law$events[1], b = expm1(law$point[3]))
}

#' @inheritParams law_shapes
#' @return Number: the fewest events with which a class is counted, which is 1 unless the
#'   table was filtered.
#' @noRd
fewest_events <- function(law) max(law$events[1], 1)

#' @inheritParams law_shapes
#' @param genomes Number.
#' @param events Integer vector.
#' @return Double vector: the logarithm of the mean number of classes with so many events.
#' @noRd
law_log_means <- function(law, genomes, events = law$events) {
  shapes <- law_shapes(law)
  law$point[1] + lchoose(genomes, events) +
    lbeta(events + shapes$a, genomes - events + shapes$b)
}

#' @inheritParams law_log_means
#' @return Matrix: the slopes of `law_log_means()`, with a column for each coordinate.
#' @noRd
law_scores <- function(law, genomes) {
  shapes <- law_shapes(law)
  both <- digamma(genomes + shapes$a + shapes$b)
  cbind(
    1, exp(law$point[2]) * (digamma(law$events + shapes$a) - both),
    exp(law$point[3]) * (digamma(genomes - law$events + shapes$b) - both)
  )
}

#' Fit a law to part of a spectrum, by Poisson likelihood
#' @param tally List.
#' @param events Integer vector, without gaps: the part.
#' @return List: a law, as in `law_shapes()`, and the fields of `jackknife_law()`.
#' @noRd
fit_law <- function(tally, events) {
  genomes <- length(tally$spectrum)
  counts <- c(tally$none, tally$spectrum)[events + 1]
  precision <- 1 / pangenome_settings$shape_sd^2
  # The best mass makes the means add up to the counts.
  law_at <- function(shapes) {
    law <- list(events = events, point = c(0, shapes))
    logs <- law_log_means(law, genomes)
    law$point[1] <- log(sum(counts)) - max(logs) - log(sum(exp(logs - max(logs))))
    law
  }
  objective <- function(shapes) {
    precision * sum(shapes^2) / 2 - sum(counts * law_log_means(law_at(shapes), genomes))
  }
  gradient <- function(shapes) {
    law <- law_at(shapes)
    residuals <- counts - exp(law_log_means(law, genomes))
    precision * shapes - colSums(residuals * law_scores(law, genomes))[-1]
  }
  # The search starts from alpha = 0 and keeps it below 1, whatever a filter has hidden.
  least <- if (events[1] > 1) log(events[1] - 0.999) else -15
  found <- stats::nlminb(
    c(log(max(events[1], 1)), 1), objective, gradient, lower = c(least, 0), upper = 15
  )
  law <- law_at(found$par)
  scores <- law_scores(law, genomes)
  information <- crossprod(scores, exp(law_log_means(law, genomes)) * scores)
  c(law, jackknife_law(law, tally, solve(information + diag(c(0, precision, precision)))))
}

#' How a law's estimates change when each genome is left out, to first order
#'
#' The fourth estimate is the logarithm of the curve's last step: of the classes with the
#' `fewest_events()`, for the core as a share of those with none.
#' @inheritParams law_shapes
#' @param tally List.
#' @param poisson Matrix: the covariance of the point, if classes were independent.
#' @return List: `changes`, a matrix with a row for each genome and a column for each
#'   estimate, and their `covariance`, whose variances are at least the Poisson ones.
#' @noRd
jackknife_law <- function(law, tally, poisson) {
  genomes <- length(tally$spectrum)
  last <- max(law$events)
  # The effect on each estimate of one more class with 0, 1, ... events.
  effects <- matrix(0, genomes + 1, 4)
  effects[law$events + 1, 1:3] <- law_scores(law, genomes) %*% poisson
  # A jackknife overstates a sharp edge. Between samples a class's count moves over about
  # sqrt(N) values, so the edge is spread over as many.
  fading <- pmax(0, 1 - seq_len(genomes - last) / sqrt(genomes))
  effects[-seq_len(last + 1), ] <- outer(fading, effects[last + 1, ])
  fewest <- fewest_events(law)
  rarest <- max(tally$spectrum[fewest], 1)
  effects[fewest + 1, 4] <- 1 / rarest
  if (tally$none > 0) effects[1, 4] <- -1 / tally$none
  # Without a genome, each class with an event in it has one fewer.
  changes <- centred_columns(tally$own %*% -diff(effects)) * sqrt(1 - 1 / genomes)
  covariance <- crossprod(changes)
  diag(covariance) <- pmax(diag(covariance), c(diag(poisson), 1 / rarest))
  list(changes = changes, covariance = covariance)
}

#' @param x Matrix, of base R or of Matrix.
#' @return Base matrix, with columns of mean 0.
#' @noRd
centred_columns <- function(x) {
  x <- as.matrix(x)
  x - rep(colMeans(x), each = nrow(x))
}
