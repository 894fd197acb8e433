expected <- rbind(x = c(a = 2, b = 1), y = c(a = 0, b = 3))

test_that("any table is read by its columns' names or positions", {
  long <- c("x,a,2", "x,b,1", "y,b,3")
  each <- rep(c("x,a", "x,b", "y,b"), c(2, 1, 3))
  readings <- list(
    list(c("u,v,w", long), c(genome = "u", class = "v", count = "w")),
    list(c("A title", "u,v,w", long), list(genome = 1, class = "V", count = 3)),
    list(c("u,v,w", paste0(2:4, ",", long)), c(genome = "u", class = "v", count = "w")),
    list(long, c(genome = 1, class = 2, count = 3)),
    list(c("#u,v", each), c(genome = "#u", class = "v")),
    list(c("u,v", each), c(genome = 1, class = 2, header = TRUE)),
    list(c("u\tp\tv", "x\t1\ta+a+b", "y\t1\tb+b", "y\t2\tb", "y\t3"),
         c(genome = "u", protein = "p", class = "v", split = "+")),
    list(c("k,x,odd,y", "a,2,0.5,0", "b,1,no,3"), c(class = "k", count = c("x", "y"))),
    list(c("k,a,b", "x,2,1", "y,0,3"), c(genome = "k", count = "a:b")),
    list(c("k,a,b", "x,2,1", "y,0,3"), c(genome = 1)),
    list(c("k\tx\ty", "a\t1 2\t", "b\t3\t4 5 6"), c(class = 1, count = 2:3, split = " "))
  )
  for (reading in readings) {
    expect_identical(counts_in(fixture(reading[[1]]), columns = reading[[2]]), expected)
  }
  only <- counts_in(fixture(c("u,v", each)), columns = c(class = "v"))
  expect_identical(only, one_genome("table", a = 2, b = 4))
})

test_that("the user's word overrules a known format, a refusal and a guess", {
  prokka <- counts_in(case_path("prokka.tsv"), columns = c(class = "ftype"))
  expect_identical(prokka[, "CDS"], 4)
  blast <- tabs(1:2, "q", "98.5", 100, 1, 0, 1, 100, 1, 100, "1e-50", 200)
  expect_identical(c(counts_in(fixture(blast), columns = c(protein = 1, class = 2))), 2)
  measure <- fixture(c("family,Length,y", "a,2,0", "b,1,3"))
  both <- counts_in(measure, columns = c(class = 1, count = "2:3"))
  expect_identical(rownames(both), c("Length", "y"))
})

test_that("a printed plan stays in one line, and means its columns whatever their names",
          {
  withr::local_seed(1)
  withr::local_options(cli.width = 30, cli.condition_width = 30)
  names <- c("1", "2", "a:b", "a", "b", "x  \"y\"", "{z}", "\u00e9", strrep("long ", 30),
             "#2")
  for (round in 1:12) {
    counts <- matrix(rpois(16, 1), 4, dimnames = list(NULL, trimws(sample(names, 4))))
    table <- data.frame(class = paste0("c", 1:4), counts, note = "n", check.names = FALSE)
    path <- tempfile()
    write.csv(table[c(1, 1 + sample(5))], path, row.names = FALSE)
    guess <- try_reading(path)
    expect_setequal(rownames(guess$x), colnames(counts))
    expect_identical(try_reading(path, columns = plans_in(guess$said)[[1]])$x, guess$x)
  }
})

test_that("bad columns are named", {
  path <- fixture(c("u,v,w", "x,a,2"))
  refused <- function(columns, says) {
    expect_refusal(read_quietly(path, columns = columns), says)
  }
  for (bad in list("v", c(klass = "v"), c(class = NA), c(class = 1, class = 2), mean,
                   c(class = 1, header = "no"))) {
    refused(bad, "`columns` must name")
  }
  refused(c(class = "colour"), "\"colour\", which is not one.*1 \"u\", 2 \"v\"")
  refused(c(class = 4), "\"#4\", which is not one")
  refused(c(class = 1, genome = "u"), "two roles")
  refused(c(class = 1, genome = 2, count = "3:3"), "several columns of counts")
  refused(c(class = 1, count = 3, split = ","), "cannot go with a count")
  refused(c(class = 1, count = "v"), "line 2, column 2.*not a number")
  expect_refusal(read_quietly(path, "long", columns = c(class = 1)), "not both")
})
