test_that("the cutoff is the procedure applied to the exact spectrum", {
  model <- crp(0.44, 60)
  exact <- function(n, head = 30, window = 10, threshold = 0.5) {
    ratio <- expected_spectrum(model, n, 1:2000)$classes /
      expected_classes(model, n)$mean / limit_spectrum(model, 1:2000)
    Find(function(j) {
      sqrt(mean((ratio[j:(j + window - 1)] - mean(ratio[1:head]))^2)) > threshold
    }, (head + 1):1900)
  }
  n <- c(10000, 5000)
  ensemble <- simulate_ensemble(model, n, 10000, seed = 1, max_size = 500)
  expect_close(spectrum_cutoff(ensemble)$cutoff, c(exact(n[1]), exact(n[2])), 0.08)
  expect_close(
    spectrum_cutoff(ensemble, head = 10, window = 3, threshold = 0.3)$cutoff[2],
    exact(n[2], 10, 3, 0.3), 0.08
  )
})

test_that("a cutoff among the first values is not resolved", {
  found <- spectrum_cutoff(crp(0.1, 200), n = c(5000, 80000), seed = 1)
  expect_identical(found$resolved, c(FALSE, TRUE))
  expect_identical(found$cutoff[1], NA_real_)
  expect_refusal(spectrum_cutoff(crp(0, 5), n = 100), "limiting spectrum")
  expect_refusal(spectrum_cutoff(crp(0.3, 5), n = 20), "fewer than `head`")
})
