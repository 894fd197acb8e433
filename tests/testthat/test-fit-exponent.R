test_that("the maximum-likelihood exponent is poweRlaw's", {
  skip_if_not_installed("poweRlaw")
  x <- superfamilies[c("Mge", "Eco", "Mlo"), ]
  for (min_size in c(1, 4)) {
    theirs <- vapply(genome_rows(x), function(sizes) {
      law <- poweRlaw::displ$new(sizes)
      law$setXmin(min_size)
      poweRlaw::estimate_pars(law)$pars
    }, 1)
    expect_close(spectrum_exponent(x, min_size)$ml_exponent, theirs, 1e-4)
  }
})

test_that("its standard error is the scatter of estimates", {
  withr::local_seed(1)
  fits <- spectrum_exponent(as_domainome(
    matrix(sample(1e5, 2e5, TRUE, (1:1e5)^-2.2), 200)
  ))
  expect_close(mean(fits$ml_se), sd(fits$ml_exponent), 0.15)
  expect_close(mean(fits$ml_exponent), 2.2, 0.005)
})

test_that("the cumulative fit recovers a power law with a cutoff", {
  above <- round(1e5 * (1:150)^-0.7 * exp(-(1:150) / 40))
  x <- as_domainome(rep(1:150, above - c(above[-1], 0)))
  expect_close(unlist(spectrum_exponent(x)[4:6]), c(1.7, 40, 1e5), 0.01)
  line <- drawn(plot_spectrum(x, cumulative = TRUE, power_law = TRUE), "GeomLine")[[1]]
  expect_close(10^line$y[1:3], above[1:3], 0.01)
})

test_that("too few sizes give NA", {
  fits <- spectrum_exponent(as_domainome(list(c(1, 1), c(1, 2), numeric())))
  expect_identical(is.na(fits$exponent), rep(TRUE, 3))
  expect_identical(is.na(fits$ml_exponent), c(TRUE, FALSE, TRUE))
})
