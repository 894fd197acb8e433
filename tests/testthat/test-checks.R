test_that("an error names the argument, the value and the user's call", {
  error <- expect_error(crp(2, 1), class = "domainome_error")
  expect_match(conditionMessage(error), "`alpha` must be from 0 to 1, not 2")
  expect_identical(error$call, quote(crp(2, 1)))
  nested <- expect_error(expected_classes(crp(0.5, "a"), 5))
  expect_identical(nested$call, quote(crp(0.5, "a")))
  compiled <- expect_error(critical_alpha(0.4999999), "out of reach")
  expect_identical(compiled$call, quote(critical_alpha(0.4999999)))
})

test_that("numbers are checked for type, length, range and wholeness", {
  model <- crp(0.3, 5)
  expect_refusal(crp(0.3), "`theta` is missing")
  expect_refusal(crp(NA, 1), "`alpha` must be one finite number, not NA")
  expect_refusal(crp(c(0.1, 0.2), 1), "not 2 numeric values")
  expect_refusal(expected_classes(model), "`n` is missing")
  expect_refusal(expected_classes(model, c(5, 2.5)), "not 2.5.*element 2")
  expect_refusal(expected_classes(model, numeric()), "one or more")
  expect_identical(expected_classes(model, 0.1 * 3 * 10)$n, 3)
})

test_that("a misspelt argument is not ignored", {
  expect_refusal(simulate(crp(0.3, 5), n = 5, sed = 1), "no argument `sed`")
})

test_that("text in a message is not evaluated", {
  expect_refusal(cogs["{stop('ran')}", ], "no genome \"\\{stop")
})
