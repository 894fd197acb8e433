// A table that can be searched, sorted, paged through and downloaded.

const PAGE_SIZES = [10, 50, 500, 5000];
const LEAST_PRINTED = 25;
const NAMES_SHOWN = 6;
const LEADING_COLUMNS = ["class", "name", "label", "direction"];
const NAME_COLUMNS = [
  "class",
  "partner",
  "block",
  "partner_block",
  "term",
  "group",
  "gene",
  "genome",
  "label",
  "name",
];

/** A column's heading and meaning. One that has none came from the user's files. */
function columnNote(table, column) {
  const scopes = [page.presence ? `${table} presence` : table, table, ""];
  for (const scope of scopes) {
    const note = page.columns.find((each) => each.table === scope && each.column === column);
    if (note) return note;
  }
  return column.startsWith("share_") && table === "trait-tests"
    ? {
        heading: `share in ${column.slice(6)}`,
        meaning: `The share of that group's genomes that have the ${page.words.class}.`,
      }
    : { heading: column, meaning: "From your own files." };
}

function formatNumber(text) {
  const number = Number(text);
  if (!Number.isFinite(number)) return text;
  if (Number.isInteger(number) || Math.abs(number) >= 100) return withCommas(Math.round(number));
  return Math.abs(number) < 0.001 ? number.toExponential(1) : String(+number.toPrecision(3));
}

/** The first few of some nodes or strings, and a button for the rest. */
function shortList(items) {
  const joined = (some) => some.flatMap((item, i) => (i ? [", ", item] : [item]));
  if (items.length <= NAMES_SHOWN + 1) return joined(items);
  const more = element(
    "button",
    {
      class: "plain rest",
      click: () => {
        more.replaceWith(element("span", {}, ", ", joined(items.slice(NAMES_SHOWN))));
      },
    },
    `and ${withCommas(items.length - NAMES_SHOWN)} more`,
  );
  return [joined(items.slice(0, NAMES_SHOWN)), more];
}

/** What a cell shows: a link for a name that has a page, and a number to three digits. */
function cellContent(table, column, record, families) {
  const text = record[column.name];
  if (column.isNumber && text === "NA") return "";
  if (!text) return "";
  switch (column.name) {
    case "class":
    case "partner":
    case "block":
    case "partner_block":
      return link("family", text);
    case "term":
    case "group":
      return table === "model" ? text : link("term", text);
    case "gene":
    case "genome":
      return link(column.name, text);
    case "label":
      return nodes[record.node - 1]
        ? link("branch", record.node, nodes[record.node - 1].name)
        : text;
    case "members":
      return shortList(
        text.split(", ").map((name) => (families.has(name) ? link("family", name) : name)),
      );
    case "module":
      if (table !== "trait-tests") return link("module", text);
  }
  return column.isNumber
    ? formatNumber(text)
    : ({ TRUE: "yes", FALSE: "no", NA: "" }[text] ?? text);
}

const isList = (column) =>
  column.content || ["members", "description", "name"].includes(column.name);

class TableView {
  static shown = new Set();

  /**
   * @param {Table} table
   * @param {string[]} rows those that this view is about
   * @param {Map} families from loadFamilies()
   * @param {{hide?: string[], extra?: Object[]}} options columns to leave out, and to add
   */
  constructor(table, rows, families, { hide = [], extra = [] } = {}) {
    Object.assign(this, { table, rows, families, found: rows, first: 0, size: PAGE_SIZES[0] });
    this.columns = [...this.ownColumns(hide), ...extra];
    this.head = element("thead");
    this.body = element("tbody");
    this.status = element("span", { role: "status" });
    this.previous = element("button", { click: () => this.turn(-1) }, "Previous");
    this.next = element("button", { click: () => this.turn(1) }, "Next");
    this.root = element(
      "div",
      { class: "table", "data-shows": table.name },
      this.tools(),
      element("div", { class: "scroll", tabindex: 0 }, element("table", {}, this.head, this.body)),
      this.pager(),
      this.notes(),
    );
    this.drawHead();
    this.draw();
    TableView.shown.add(this);
  }

  /** The file's columns, and beside a family's name its description. */
  ownColumns(hide) {
    const { table, families } = this;
    const sample = this.rows
      .filter((_, i) => i % Math.ceil(this.rows.length / 200) === 0)
      .map(splitCells);
    const isNumber = (place) =>
      sample.every((cells) => /^(NA|-?Inf|-?[\d.]+(e[-+]?\d+)?)$/.test(cells[place]));
    // In a short table, a column is left out if it is empty or repeats the term.
    const term = table.columns.indexOf("term");
    const repeats = (cells, place) => place !== term && cells[place] === cells[term];
    const isIdle = ({ place }) =>
      sample.length === this.rows.length &&
      sample.length > 0 &&
      sample.every((cells) => ["", "NA"].includes(cells[place]) || repeats(cells, place));
    // The check of a history has a `from` and a `to` of its own.
    const unused = table.name === "tree-check" ? [] : page.hidden;
    const hidden = [...hide, ...unused, "node", "description"];
    const columns = table.columns
      .map((name, place) => ({
        name,
        place,
        ...columnNote(table.name, name),
        isNumber: !NAME_COLUMNS.includes(name) && isNumber(place),
      }))
      .filter((column) => !hidden.includes(column.name) && !isIdle(column));
    // What a row is about comes before its numbers.
    const rank = (column) =>
      column.place === 0 ? 0 : LEADING_COLUMNS.includes(column.name) ? 1 : 2;
    columns.sort((a, b) => rank(a) - rank(b));
    if (![...families.values()].some((family) => family.description)) return columns;
    return columns.flatMap((column) =>
      ["class", "partner"].includes(column.name)
        ? [
            column,
            {
              ...columnNote("", "description"),
              name: "description",
              value: (record) => families.get(record[column.name])?.description ?? "",
            },
          ]
        : [column],
    );
  }

  tools() {
    const search = element("input", {
      type: "search",
      placeholder: "Search this table",
      "aria-label": "Search this table",
      input: () => this.search(search.value),
    });
    return this.rows.length > PAGE_SIZES[0] && element("div", { class: "tools" }, search);
  }

  pager() {
    const size = element(
      "select",
      {
        "aria-label": "Rows on a page",
        change: () => {
          this.size = Number(size.value);
          this.first = 0;
          this.draw();
        },
      },
      PAGE_SIZES.map((each) => element("option", { value: each }, `${withCommas(each)} rows`)),
    );
    const isLong = this.rows.length > PAGE_SIZES[0];
    return element(
      "div",
      { class: "pager" },
      this.status,
      isLong && [this.previous, this.next, size],
      element("button", { class: "plain download", click: () => this.download() }, "Download"),
    );
  }

  notes() {
    const file = page.tables[this.table.name].file;
    return element(
      "details",
      { class: "notes" },
      element("summary", {}, "What the columns mean"),
      element(
        "dl",
        {},
        this.columns.map((column) => [
          element(
            "dt",
            {},
            column.heading,
            " ",
            column.place != null &&
              column.name !== column.heading &&
              element("code", {}, column.name),
          ),
          element("dd", {}, column.meaning),
        ]),
      ),
      element("p", {}, "The whole table is the file ", element("a", { href: file }, file), "."),
    );
  }

  drawHead() {
    this.head.append(
      element(
        "tr",
        {},
        this.columns.map((column) => {
          const sort = () => this.sort(column, cell);
          const cell = element(
            "th",
            { scope: "col", class: column.isNumber ? "number" : null, title: column.meaning },
            column.content
              ? column.heading
              : element("button", { class: "plain", click: sort }, column.heading),
          );
          return cell;
        }),
      ),
    );
  }

  draw(size = this.size) {
    const rows = this.found.slice(this.first, this.first + size);
    this.body.replaceChildren(
      ...rows.map((row) => {
        const record = this.table.record(row);
        return element(
          "tr",
          {},
          this.columns.map((column) =>
            element(
              "td",
              { class: column.isNumber ? "number" : isList(column) ? "list" : null },
              (column.content ?? column.value)?.(record) ??
                cellContent(this.table.name, column, record, this.families),
            ),
          ),
        );
      }),
    );
    const total = withCommas(this.found.length);
    this.status.textContent =
      rows.length === this.found.length
        ? `${total} ${rows.length === 1 ? "row" : "rows"}.`
        : `Rows ${withCommas(this.first + 1)} to ${withCommas(this.first + rows.length)} of ${total}.`;
    this.previous.disabled = this.first === 0;
    this.next.disabled = this.first + size >= this.found.length;
  }

  turn(direction) {
    this.first += direction * this.size;
    this.draw();
  }

  search(text) {
    this.query = text;
    this.found = matchingRows(this.table, this.rows, text, this.families);
    this.first = 0;
    this.draw();
  }

  /** Sorts all rows, and not only those on show. Empty cells go last either way. */
  sort(column, heading) {
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const cell of this.head.querySelectorAll("th")) cell.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const text = (row) => column.value?.(this.table.record(row)) ?? splitCells(row)[column.place];
    const key = column.isNumber ? (row) => Number(text(row).replace("Inf", "Infinity")) : text;
    const isEmpty = column.isNumber ? Number.isNaN : (value) => value === "";
    const compare = column.isNumber
      ? (a, b) => (a > b) - (a < b)
      : new Intl.Collator("en", { numeric: true }).compare;
    this.rows = this.rows
      .map((row) => ({ row, key: key(row) }))
      .sort((a, b) => isEmpty(a.key) - isEmpty(b.key) || direction * compare(a.key, b.key))
      .map(({ row }) => row);
    this.search(this.query ?? "");
  }

  download() {
    const text = `${[this.table.header, ...this.found].join("\n")}\n`;
    const href = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
    element("a", { href, download: `${this.table.name}-rows.tsv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}

/** The rows that hold some text: in a cell, a family's description, or a branch's name. */
function matchingRows(table, rows, text, families) {
  const wanted = text.trim().toLowerCase();
  if (!wanted) return rows;
  const holds = (cell) => cell.toLowerCase().includes(wanted);
  const indirect = [
    [
      ["class", "partner"],
      [...families].filter(([, family]) => holds(family.description)).map(([name]) => name),
    ],
    [["node"], nodes.filter((node) => holds(node.name)).map((node) => String(node.number))],
  ]
    .flatMap(([columns, values]) =>
      columns.map((column) => [table.columns.indexOf(column), new Set(values)]),
    )
    .filter(([place, values]) => place >= 0 && values.size > 0);
  const written = wanted.replaceAll('"', '""');
  return rows.filter((row) => {
    if (row.toLowerCase().includes(written)) return true;
    const cells = indirect.length ? splitCells(row) : [];
    return indirect.some(([place, values]) => values.has(cells[place]));
  });
}

// Paper has no buttons, so a table gets more rows there.
for (const [event, least] of [
  ["beforeprint", LEAST_PRINTED],
  ["afterprint", 0],
]) {
  addEventListener(event, () => {
    for (const view of TableView.shown) {
      if (view.root.isConnected) view.draw(Math.max(view.size, least));
      else TableView.shown.delete(view);
    }
  });
}
