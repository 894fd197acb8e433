#' Draw the moves that a genome can make
#'
#' Illustrates the three moves of the models of genome growth. A small genome is shown
#' as a row of domains, and with its domains stacked by class (domain family). The
#' stacks are then shown after a duplication, after an innovation (a new class) and
#' after a loss.
#' @param x A `domainome` of one genome, with at most 40 domains in at most seven
#'   classes.
#' @param seed Whole number or `NULL`, for the order of the domains in the row.
#' @return A ggplot.
#' @examples
#' plot_moves(as_domainome(c(5, 3, 2, 1)))
#' @export
plot_moves <- function(x, seed = 1) {
  sizes <- sort(check_genomes(x)$counts@x, decreasing = TRUE)
  if (nrow(x) != 1 || !length(sizes) %in% 1:7 || sum(sizes) > 40) {
    fail("{.arg x} must be one genome of at most 40 domains in 1 to 7 classes.")
  }
  count <- length(sizes)
  class <- rep(seq_len(count), sizes)
  left <- (count + 3) * 0:3
  # Each state has its classes as stacks, and the domain that its move concerns.
  stacks <- data.frame(
    class = c(rep(class, 4), 1, count + 1),
    y = c(rep(sequence(sizes), 4), sizes[1] + 1, 1),
    state = c(rep(1:4, each = length(class)), 2, 3)
  )
  stacks$x <- left[stacks$state] + stacks$class
  stacks$move <- rep(c("kept", "lost", "gained"), c(4 * length(class) - 1, 1, 2))
  top <- sizes[1] + 3
  row <- data.frame(
    class = with_seed(seed, class[sample.int(length(class))]), y = top, state = 0,
    x = seq_along(class), move = "kept"
  )
  tiles <- rbind(row, stacks)
  titles <- data.frame(
    x = c(0, left) + 0.5, y = c(top + 1.1, rep(-0.1, 4)),
    text = c("Domains along the genome", "Classes", "Duplication", "Innovation", "Loss")
  )
  ggplot2::ggplot(tiles, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = factor(.data$class), alpha = .data$move),
      width = 0.88, height = 0.88
    ) +
    ggplot2::geom_tile(
      ggplot2::aes(linetype = .data$move), tiles[tiles$move != "kept", ],
      width = 0.88, height = 0.88, fill = NA, colour = "black", linewidth = 0.8
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = LETTERS[.data$class]), tiles[tiles$move != "lost", ],
      colour = "white", size = 3.2, fontface = "bold"
    ) +
    ggplot2::geom_text(ggplot2::aes(label = .data$text), titles, hjust = 0) +
    ggplot2::scale_fill_manual(values = plot_colours) +
    ggplot2::scale_alpha_manual(values = c(kept = 1, gained = 1, lost = 0.2)) +
    ggplot2::scale_linetype_manual(values = c(gained = "solid", lost = "22")) +
    ggplot2::coord_equal(clip = "off") +
    ggplot2::theme_void() +
    ggplot2::theme(legend.position = "none")
}
