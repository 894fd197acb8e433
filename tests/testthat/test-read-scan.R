test_that("tables as people save them give the clean result", {
  body <- clean_lines[-1]
  forms <- list(
    tabs = gsub(",", "\t", clean_lines),
    semicolons = gsub(",", ";", clean_lines),
    blanks = gsub(",", "  ", clean_lines),
    spaces = paste0(" ", gsub(",", " , ", clean_lines), "\u00a0"),
    quoted = paste0("\"", gsub(",", "\",\"", clean_lines), "\""),
    case = c("GENOME ID,007,b,c", body),
    empty_rows = c("", clean_lines[1], ",,,", body[1], "  ", body[2], "", ",,,"),
    title = c("Domain counts", "", clean_lines),
    padded_title = c("Domain counts,,,", "Exported,2024,,", clean_lines),
    excel_hint = c("sep=,", clean_lines),
    comments = c("# made by hand, today", clean_lines[1:2], "# a, remark", body[2]),
    marked_header = c("# a table", "#genome,007,b,c", body),
    empty_cells = c(clean_lines[1], "M\u00fcller,3,,1", "12,,25,2"),
    points = c(clean_lines[1], "M\u00fcller,3.0,0.0,1.00", "12,0,2.5e1,1.9999999999999"),
    commas = c("genome;007;b;c", "M\u00fcller;3,0;0,0;1,0", "12;0;25,0;2,0"),
    three_places = c(clean_lines[1], "M\u00fcller,3.000,0.000,1.000", "12,,25.000,2.000"),
    totals = c(paste0(clean_lines, c(",Total", ",4", ",27")), "TOTAL,3,25,3,31"),
    trailing = paste0(clean_lines, ","),
    row_numbers = paste0(c(",", "0,", "1,"), clean_lines),
    described = paste0(clean_lines, c(",note", ",5\" end #1", ",\"a, \"\"b\"\"\nc\"")),
    stray_quotes = paste0(c("about,", "\"open,", "shut\","), clean_lines)
  )
  for (form in names(forms)) {
    expect_identical(expect_silent(counts_in(fixture(forms[[form]]))), clean_counts,
                     label = form)
  }
  expect_identical(counts_in(fixture(paste(clean_lines, collapse = "\n"), eol = "")),
                   clean_counts)
  notes <- genome_summary(read_quietly(fixture(forms$described)))$note
  expect_identical(notes, c("5\" end #1", "a, \"b\"\nc"))
})

test_that("a row that starts with # is kept if it holds counts", {
  expect_identical(rownames(read_quietly(fixture(c(clean_lines, "#7,1,2,3"))))[3], "#7")
})

test_that("a bad cell is named with its file, line, column and text", {
  faults <- c(
    many = "is not a number", "=SUM(A1)" = "is a formula", "#REF!" = "is a formula",
    "NA" = "is a formula, an error or a missing", "2.5" = "is not a whole number",
    "-2" = "is negative", "1e30" = "is too large", "0x1F" = "is not a number",
    "1.234" = "is either a fraction or has a thousands", "1.000" = "is ambiguous",
    "{stop('ran')}" = "is not a number"
  )
  for (text in names(faults)) {
    path <- fixture(c("", clean_lines[1:2], paste0("12,0,", text, ",2")), "{x}.csv")
    error <- expect_error(read_quietly(path), class = "domainome_read_error")
    expect_match(
      gsub("\\s+", " ", conditionMessage(error)),
      paste0("{x}.csv, line 4, column 3 (\"b\"): \"", text, "\" ", faults[[text]]),
      fixed = TRUE
    )
    expect_identical(c(error$line, error$column), c(4, 3))
  }
})

test_that("words do not turn a genome into a description, wherever they stand", {
  for (rows in list(1, 1:30, 100)) {
    cells <- replace(rep("2", 100), rows, "lost")
    path <- fixture(c("family,cat,dog", paste0("f", 1:100, ",", cells, ",", 1:100)))
    expect_refusal(read_quietly(path), paste0("line ", rows[1] + 1, ", column 2"))
    expect_identical(rownames(read_quietly(path, metadata = "cat")), "dog")
  }
  late <- c(
    "family,symbol,dog", paste0("f", 1:300, ",", rep(c("", "x"), each = 150), ",", 1:300)
  )
  expect_identical(rownames(read_quietly(fixture(late))), "dog")
})

test_that("lines of the wrong length are refused", {
  expect_refusal(
    read_quietly(fixture(c(clean_lines, "g3,1"))), "line 4, column 3: \"g3,1\".*cut off"
  )
  cut <- paste(c(clean_lines, "g3,1,2,"), collapse = "\n")
  expect_refusal(read_quietly(fixture(cut, eol = "")), "line 4.*cut off")
  expect_refusal(read_quietly(fixture(c(clean_lines, "g3,1,2,3,4"))), "\"4\" lies beyond")
  expect_refusal(read_quietly(fixture(clean_lines[1])), "no rows")
})
