# A grid of coloured cells, of any size. A device that is handed more cells than it has
# pixels shows some and drops the rest, so such cells are averaged as they are drawn.

#' A layer of cells
#' @param codes A `dgCMatrix` of the cells, from the top left. A cell that holds `k` has
#'   the value `values[k + 1]`.
#' @param values Vector, which the plot's scale of `aesthetic` turns into colours.
#' @param aesthetic String. A name of one's own gives the layer its own scale and legend.
#' @param left,right Numbers: the grid's edges. Its rows are at `y = nrow(codes), ..., 1`.
#' @param counts A `dgCMatrix` or `NULL`: numbers to write in the cells, if they fit.
#' @return A ggplot2 layer.
#' @noRd
cell_layer <- function(codes, values, aesthetic, left, right, counts = NULL) {
  force(codes)
  force(counts)
  draw_panel <- function(data, panel_params, coord, ...) {
    box <- coord$transform(data[1, c("xmin", "xmax", "ymin", "ymax")], panel_params)
    grid::gTree(
      codes = codes, colours = data[[aesthetic]][order(data$code)], counts = counts,
      cl = "domainome_cells", vp = grid::viewport(
        box$xmin, box$ymin, box$xmax - box$xmin, box$ymax - box$ymin, just = c(0, 0)
      )
    )
  }
  draw_key <- function(data, ...) {
    grid::rectGrob(gp = grid::gpar(fill = data[[aesthetic]], col = "white"))
  }
  data <- data.frame(
    xmin = left, xmax = right, ymin = 0.5, ymax = nrow(codes) + 0.5,
    code = seq_along(values)
  )
  geom <- ggplot2::ggproto(
    "GeomCells", ggplot2::Geom, draw_panel = draw_panel, draw_key = draw_key,
    required_aes = names(data),
    default_aes = do.call(ggplot2::aes, rlang::set_names(list("white"), aesthetic))
  )
  data[[aesthetic]] <- values
  mapping <- ggplot2::aes(!!!rlang::data_syms(rlang::set_names(names(data))))
  ggplot2::layer(
    geom, "identity", data, mapping, "identity", inherit.aes = FALSE
  )
}

#' One column of cells
#' @param values Vector: a value for each row, from the top.
#' @inheritParams cell_layer
#' @return A ggplot2 layer.
#' @noRd
strip_layer <- function(values, aesthetic, left, right) {
  distinct <- unique(values)
  rows <- seq_along(values)
  codes <- Matrix::sparseMatrix(rows, 0 * rows + 1, x = match(values, distinct) - 1)
  cell_layer(codes, distinct, aesthetic, left, right)
}

#' @method makeContent domainome_cells
#' @export
makeContent.domainome_cells <- function(x) {
  size <- rev(viewport_size())
  # A vector device claims 72 pixels an inch, and is printed much finer.
  is_vector <- grepl("pdf|svg|postscript|_ps", names(grDevices::dev.cur()))
  resolution <- grDevices::dev.size("px")[1] / grDevices::dev.size("in")[1]
  pixels <- pmax(floor(size / 25.4 * if (is_vector) 300 else resolution), 1)
  cells <- dim(x$codes)
  grid::setChildren(x, if (all(pixels >= 3 * cells) && prod(cells) <= 2e4) {
    cell_rectangles(x$codes, x$colours, x$counts, size / cells)
  } else {
    image <- averaged_cells(x$codes, x$colours, pmin(pixels, 8 * cells))
    grid::gList(grid::rasterGrob(
      image, width = 1, height = 1, interpolate = FALSE, name = "image"
    ))
  })
}

#' @inheritParams cell_layer
#' @param colours Character vector: those of the codes 0, 1 and so on.
#' @param size Numeric vector: a cell's height and width, in millimetres.
#' @return A `gList`: the cells, parted by lines and with their counts if there is room.
#' @noRd
cell_rectangles <- function(codes, colours, counts, size) {
  codes <- as.matrix(codes)
  x <- c(col(codes) - 0.5) / ncol(codes)
  y <- 1 - c(row(codes) - 0.5) / nrow(codes)
  fill <- colours[codes + 1]
  counts <- if (!is.null(counts)) as.vector(counts)
  text <- as_names(counts)
  # A digit is about 0.6 em wide.
  em <- min(2.8, size[1] / 1.15, size[2] / (0.6 * max(nchar(text), 1) + 0.4))
  is_dark <- c(c(0.3, 0.59, 0.11) %*% grDevices::col2rgb(fill)) < 140
  inner <- function(count) seq_len(count)[-count] / count
  white <- grid::gpar(col = "white", lwd = 0.7)
  grid::gList(
    # Without a border of their own colour, viewers of PDF show seams between the cells.
    grid::rectGrob(
      x, y, 1 / ncol(codes), 1 / nrow(codes), name = "cells",
      gp = grid::gpar(fill = fill, col = fill, lwd = 0.1)
    ),
    if (size[1] >= 2 && nrow(codes) > 1) {
      grid::segmentsGrob(0, inner(nrow(codes)), 1, inner(nrow(codes)), gp = white)
    },
    if (size[2] >= 2 && ncol(codes) > 1) {
      grid::segmentsGrob(inner(ncol(codes)), 0, inner(ncol(codes)), 1, gp = white)
    },
    if (any(counts > 0) && em >= smallest_font * 25.4 / 72) {
      shown <- counts > 0
      grid::textGrob(text[shown], x[shown], y[shown], name = "counts", gp = grid::gpar(
        fontsize = floor(em * 72 / 25.4), col = ifelse(is_dark, "white", "grey10")[shown]
      ))
    }
  )
}

#' An image in which each pixel has the mean colour of the cells that it covers
#' @inheritParams cell_rectangles
#' @param pixels Numeric vector: the image's rows and columns.
#' @return Character matrix of colours.
#' @noRd
averaged_cells <- function(codes, colours, pixels) {
  down <- pixel_shares(nrow(codes), pixels[1])
  across <- Matrix::t(pixel_shares(ncol(codes), pixels[2]))
  palette <- grDevices::col2rgb(colours)
  # Measured from the colour of code 0, the table stays sparse.
  channels <- lapply(1:3, function(channel) {
    shift <- codes
    shift@x <- as.double(palette[channel, ] - palette[channel, 1])[codes@x + 1]
    round(palette[channel, 1] + as.vector(down %*% (shift %*% across)))
  })
  packed <- 65536 * channels[[1]] + 256 * channels[[2]] + channels[[3]]
  distinct <- unique(packed)
  matrix(sprintf("#%06X", as.integer(distinct))[match(packed, distinct)], pixels[1])
}

#' @param cells,pixels Numbers of each, along one side of an image.
#' @return A `dgCMatrix` of pixels by cells: the share of each pixel that a cell covers.
#' @noRd
pixel_shares <- function(cells, pixels) {
  # In these units a cell is `pixels` long and a pixel `cells`, so all edges are whole.
  edges <- sort(unique(c(0:cells * as.double(pixels), 0:pixels * as.double(cells))))
  starts <- edges[-length(edges)]
  Matrix::sparseMatrix(
    starts %/% cells + 1, starts %/% pixels + 1, x = diff(edges) / cells,
    dims = c(pixels, cells)
  )
}
