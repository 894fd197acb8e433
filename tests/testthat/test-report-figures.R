# Makes a device of grDevices warn and not open, as cairo's do on a Mac without XQuartz.
local_broken_device <- function(name, frame = parent.frame()) {
  home <- asNamespace("grDevices")
  put <- function(device) {
    rlang::env_binding_unlock(home, name)
    assign(name, device, home)
    rlang::env_binding_lock(home, name)
  }
  working <- home[[name]]
  withr::defer(put(working), frame)
  put(function(...) warning("failed to load cairo DLL"))
}

test_that("a figure is written as PDF though a device does not open", {
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  current <- grDevices::dev.cur()
  figure <- function() {
    run <- new_run(".", "report")
    as.character(save_figure(run, "a", "About.", quote(ggplot2::ggplot()), c(1, 1)))
  }
  local_broken_device("cairo_pdf")
  expect_match(expect_silent(figure()), "<img src=.*href=\"a.pdf\"")
  expect_setequal(dir(), c("a.pdf", "a.png"))
  expect_identical(readBin("a.pdf", "raw", 4), charToRaw("%PDF"))
  expect_identical(grDevices::dev.cur(), current)

  skip_if(rlang::is_installed("ragg"), "ragg draws the PNG")
  unlink(dir())
  local_broken_device("png")
  expect_warning(tag <- figure(), "cannot draw a PNG")
  expect_false(grepl("<img", tag))
  expect_identical(dir(), "a.pdf")
})
