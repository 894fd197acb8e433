expected <- rbind(x = c(OG0000000 = 2, OG0000001 = 0), y = c(1, 3))

test_that("each program's table is recognised and counted", {
  roary <- c(
    "Gene", "Non-unique Gene name", "Annotation", "No. isolates", "No. sequences",
    "Avg sequences per isolate", "Genome Fragment", "Order within Fragment",
    "Accessory Fragment", "Accessory Order with Fragment", "QC", "Min group size nuc",
    "Max group size nuc", "Avg group size nuc"
  )
  quoted <- function(...) paste0("\"", c(...), "\"", collapse = ",")
  tables <- list(
    OrthoFinder = c(
      "Orthogroup\tx\ty\tTotal", "OG0000000\t2\t1\t3", "OG0000001\t0\t3\t3"
    ),
    OrthoFinder = c("\tx\ty", "OG0000000\tp, q\tr", "OG0000001\t\ts, t, u"),
    CAFE = c("Desc\tFamily ID\tx\ty", "(null)\tOG0000000\t2\t1", "7\tOG0000001\t0\t3",
             "Total\t\t2\t4"),
    Count = c("# c", "Family\tx\ty", "OG0000000\t2\t1", "#X\t1", "OG0000001\t0\t3"),
    Roary = c(
      quoted(roary, "x", "y"), quoted("OG0000000", rep(1.5, 13), "p\tq", "7"),
      quoted("OG0000001", rep("", 13), "", "s\tt\tu")
    ),
    Panaroo = c(
      "Gene,Non-unique Gene name,Annotation,x,y", "OG0000000,,a;b,p;q,r",
      "OG0000001,,c,,s;t;u"
    )
  )
  for (i in seq_along(tables)) {
    path <- fixture(tables[[i]])
    expect_identical(counts_in(path), expected)
    expect_identical(counts_in(path, tolower(names(tables)[i])), expected)
    expect_match(reading_message(path), names(tables)[i])
  }
})
