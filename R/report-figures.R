# Drawing a report's figures, on the devices that this machine can open.

#' Draw a figure, and write it as PDF and PNG
#' @inheritParams report_file
#' @param code Call that gives a ggplot.
#' @param size Numeric vector: width and height, in inches.
#' @return A tag: the figure, for the page.
#' @noRd
save_figure <- function(run, name, about, code, size = c(7, 4.2)) {
  plot <- run_code(run, code)
  words <- if (!is.null(run$values$x)) table_words(run$values$x)
  is_text <- vapply(plot$labels, is.character, NA)
  plot <- plot + do.call(ggplot2::labs, lapply(plot$labels[is_text], in_own_words, words))
  run$devices <- run$devices %||% find_devices()
  save <- function(path, ...) {
    ggplot2::ggsave(path, plot, width = size[1], height = size[2], limitsize = FALSE, ...)
  }
  save(report_file(run, paste0(name, ".pdf"), about), device = run$devices$pdf)
  picture <- file.path(run$folder, paste0(name, ".png"))
  if (run$devices$has_png) save(picture, dpi = min(150, 8000 / max(size)), bg = "white")
  page_figure(picture, in_own_words(about, words), size[1])
}

#' @return List: the best device for `pdf`, as [ggplot2::ggsave()] takes it, and whether
#'   that function `has_png`.
#' @noRd
find_devices <- function() {
  # R's plain PDF device comes last, since it has no letters beyond Latin-1.
  quartz_pdf <- function(filename, ...) {
    getExportedValue("grDevices", "quartz")(file = filename, type = "pdf", ...)
  }
  devices <- list(
    pdf = Find(device_opens, list(grDevices::cairo_pdf, quartz_pdf)) %||% "pdf",
    has_png = rlang::is_installed("ragg") || device_opens(grDevices::png)
  )
  if (!devices$has_png) {
    caution("R cannot draw a PNG here, so the page only links to its figures. For
             pictures, run {.code install.packages(\"ragg\")} and write it again.")
  }
  devices
}

#' Try a graphics device
#'
#' `capabilities()` says only how R was built. On a Mac without XQuartz, cairo's devices
#' give a warning and do not open.
#' @param device Function of a file's name.
#' @return Logical.
#' @noRd
device_opens <- function(device) {
  path <- withr::local_tempfile()
  current <- grDevices::dev.cur()
  before <- grDevices::dev.list()
  try(suppressWarnings(device(path)), silent = TRUE)
  opened <- setdiff(grDevices::dev.list(), before)
  for (number in opened) grDevices::dev.off(number)
  if (current > 1) grDevices::dev.set(current)
  length(opened) > 0
}
