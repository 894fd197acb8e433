test_that("every row of every TSV file can be reached, and downloaded as it is", {
  made <- shared_report()
  seen <- in_browser(made$page, "
    let blob;
    const Plain = Blob;
    Blob = class extends Plain { constructor(parts) { super(parts); blob = parts[0]; } };
    addEventListener('click', (event) => event.target.download && event.preventDefault());
    HTMLAnchorElement.prototype.click = () => {};
    const seen = {};
    for (const address of all('a[href^=\"#table=\"]').map((link) => link.hash)) {
      await visit(address);
      const size = all('#view select')[0];
      if (size) (size.value = 500, size.dispatchEvent(new Event('change')));
      const next = all('#view .pager button').find((each) => each.textContent === 'Next');
      let rows = all('#view tbody tr').length;
      while (next && !next.disabled) (next.click(), rows += all('#view tbody tr').length);
      await click('#view .download');
      seen[texts('#view h2')[0]] = {
        rows, length: blob.length,
        unexplained: texts('#view dd').filter((text) => /own files/.test(text)).length
      };
    }
    return seen;
  ")
  expect_setequal(names(seen), dir(made$folder, "tsv$"))
  for (file in names(seen)) {
    lines <- readLines(file.path(made$folder, file), encoding = "UTF-8")
    expect_equal(
      unlist(seen[[file]]),
      c(rows = length(lines) - 1, length = sum(nchar(lines) + 1), unexplained = 0),
      label = file
    )
  }
})

test_that("anything can be found, has an address, and shows its names as text", {
  made <- shared_report()
  seen <- in_browser(made$page, "
    const cells = (table, k) => texts(`#view [data-shows=${table}] td:nth-child(${k})`);
    const seen = { tips: texts('svg .tip') };
    seen.foreign = all('[src]:not([src^=\"data:\"]), link:not([href^=\"data:\"])').length;
    all('#search')[0].value = 'A1.3';
    all('header form')[0].requestSubmit();
    await settle();
    seen.found = cells('genes', 1);
    await click('#view [data-shows=genes] td:nth-child(1) a');
    seen.family = texts('#view h2')[0];
    seen.counts = texts('#view .count').map(Number);
    seen.terms = cells('terms', 1);
    seen.notes = texts('#view .note');
    await click('#view .branch[href=\"#branch=1\"]');
    seen.branch = [location.hash, texts('#view h2')[0], cells('branch-classes', 1)[0]];
    await click('#view [data-shows=branch-classes] td.list button');
    seen.genes = texts('#view [data-shows=branch-classes] tr:first-child td.list').pop();
    await visit('#branch=2');
    seen.lost = texts('#view [data-shows=branch-classes] td.list');
    history.go(-2);
    await settle();
    seen.back = texts('#view h2')[0];
    await visit('#branch=6');
    seen.members = texts('#view .members a');
    await visit('#term=K00001');
    seen.term = texts('#view [data-shows=terms] [role=status]')[0];
    await visit('#family=%');
    seen.absent = texts('#view h2')[0];
    await visit('#');
    seen.overview = !all('#overview')[0].hidden;
    return seen;
  ")
  expect_setequal(seen$tips, awkward_genomes)
  expect_identical(seen$foreign, 0L)
  expect_identical(seen$found, awkward_classes[1])
  expect_identical(c(seen$family, seen$back), rep(paste("Gene family", seen$found), 2))
  expect_identical(seen$counts, c(8L, 1L, 1L, 1L))
  expect_identical(c(seen$terms, seen$notes), c("K00003", "1\u21928"))
  expect_identical(
    seen$branch, c("#branch=1", paste("Branch to", awkward_genomes[1]), seen$found)
  )
  expect_identical(seen$genes, toString(paste0("a1.", 1:8)))
  expect_match(seen$lost, "^In relatives: a[0-9]+\\.1$", all = FALSE)
  expect_identical(seen$members, awkward_genomes[1:2])
  expect_identical(c(seen$term, seen$absent), c("Rows 1 to 10 of 20.", "Not found"))
  expect_true(seen$overview)
})

test_that("a table sorts and searches all its rows, on a phone and on paper", {
  made <- shared_report()
  seen <- in_browser(made$page, "
    const seen = { wide: document.documentElement.scrollWidth - innerWidth };
    await visit('#table=class-rates');
    seen.wide = Math.max(seen.wide, document.documentElement.scrollWidth - innerWidth);
    const speed = texts('#view th').indexOf('speed') + 1;
    for (const order of ['least', 'most']) {
      await click(`#view th:nth-child(${speed}) button`);
      seen[order] = Number(texts(`#view td:nth-child(${speed})`)[0]);
    }
    dispatchEvent(new Event('beforeprint'));
    seen.printed = all('#view tbody tr').length;
    dispatchEvent(new Event('afterprint'));
    const search = all('#view input')[0];
    search.value = 'a\"B';
    search.dispatchEvent(new Event('input'));
    seen.found = texts('#view td:first-child');
    seen.unreachable = all('#view th, #view .pager > *, .branch').filter((node) =>
      !node.matches('button, select, a[href], span, :has(button)')).length;
    return seen;
  ", "--window-size=400,800")
  speeds <- report_table(made$folder, "class-rates")$speed
  expect_equal(c(seen$least, seen$most), signif(range(speeds), 3))
  expect_identical(seen$found, awkward_classes[4])
  expect_identical(c(seen$printed, seen$unreachable), c(25L, 0L))
  expect_lte(seen$wide, 0)
})
