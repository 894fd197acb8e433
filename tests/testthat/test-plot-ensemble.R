test_that("every table of an ensemble draws", {
  model <- crp_specific(0.75, 32, class_pool(superfamilies))
  ensemble <- simulate_ensemble(model, 100 * 1:20, 10, seed = 1)
  for (type in ensemble_tables) expect_draws(autoplot(ensemble, type = type))
  lines <- drawn(autoplot(ensemble), "GeomLine")
  expect_equal(lines[[1]]$y, ensemble$classes$mean)
  expect_equal(lines[[2]]$y, mean_field(model, 100 * 1:20)$classes)
  expect_draws(autoplot(simulate_ensemble(model, 100, 10, seed = 1)))
})
