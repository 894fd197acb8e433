test_that("in a browser, names are text, and clicks filter, search and sort", {
  skip_if_not(has_reactable())
  made <- shared_report()
  seen <- in_browser(made$page, "
    const column = (k) => texts(`#branch-classes .rt-tbody .rt-td:nth-child(${k})`);
    const seen = { tips: texts('svg text'), before: column(2) };
    seen.foreign = all('[src]:not([src^=\"data:\"]), link:not([href^=\"data:\"])').length;
    await click('.branch[data-node=\"1\"]');
    seen.summary = texts('#branch-summary')[0];
    seen.branches = Reactable.getState('branch-classes').pageRows.map((r) => r.branch);
    seen.first = texts('#branch-classes .rt-tbody .rt-tr-group:first-child .rt-td');
    for (const order of ['rising', 'falling']) {
      await click('#branch-classes .rt-th:nth-child(3)');
      seen[order] = column(3).map((text) => parseFloat(text));
    }
    const search = all('#branch-classes .rt-search')[0];
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')
      .set.call(search, 'a1.3');
    search.dispatchEvent(new Event('input', { bubbles: true }));
    await settle();
    seen.found = column(1);
    return seen;
  ")
  expect_setequal(seen$tips, awkward_genomes)
  expect_identical(seen$foreign, 0L)
  expect_gt(length(unique(seen$before)), 1)
  expect_match(seen$summary, awkward_genomes[1], fixed = TRUE)
  expect_identical(unique(seen$branches), awkward_genomes[1])
  expect_identical(seen$first[1], awkward_classes[1])
  expect_identical(seen$first[6:7], c(toString(paste0("a1.", 1:8)), "K00003"))
  expect_false(is.unsorted(seen$rising) || is.unsorted(rev(seen$falling)))
  expect_lt(seen$rising[1], seen$falling[1])
  expect_identical(seen$found, awkward_classes[1])
})

test_that("without reactable, names are text and a click still picks a branch's rows", {
  table <- data.frame(node = c(1, 2, 2, 1), class = awkward_classes)
  tags <- htmltools::tags
  page <- withr::local_tempfile()
  write_utf8(path = page, whole_page("<title>", tags$main(
    tags$select(
      id = "branch", lapply(c("", 1:2), function(node) tags$option(value = node))
    ),
    tags$p(id = "branch-summary"), tags$p(class = "branch", `data-node` = 1),
    plain_table(table, "branch-classes")
  )))
  seen <- in_browser(page, "
    await click('.branch');
    return { title: document.title, rows: texts('tbody tr:not([hidden])') };
  ")
  expect_identical(seen, list(title = "<title>", rows = awkward_classes[c(1, 4)]))
})
