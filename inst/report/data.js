// The data inside the page: its tables, which are the TSV files, and the counts.

const held = (name) => document.querySelector(`script[data-holds="${name}"]`).textContent;
const page = JSON.parse(held("page"));

/** Builds an element. Strings among its children are text, never HTML. */
function element(name, attributes = {}, ...children) {
  const node = name.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", name.slice(4))
    : document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(key, value);
    else if (value != null) node.setAttribute(key, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const address = (kind, id) => `#${kind}=${encodeURIComponent(id)}`;
const link = (kind, id, text = id) => element("a", { href: address(kind, id) }, String(text));
const withCommas = (number) => number.toLocaleString("en-GB");
const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** Remembers what a function gave for each argument. */
function once(make) {
  const made = new Map();
  return (key) => (made.has(key) || made.set(key, make(key)), made.get(key));
}

/** @returns {Promise<Uint8Array>} the bytes of one compressed element */
async function unpack(name) {
  const text = atob(held(name));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new DecompressionStream("deflate");
  const writer = stream.writable.getWriter();
  writer.write(bytes);
  writer.close();
  const chunks = [];
  const reader = stream.readable.getReader();
  for (let next; !(next = await reader.read()).done;) chunks.push(next.value);
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/** A file's rows. A line break within quotes does not end one. */
function splitRows(text) {
  const rows = [];
  let open = false;
  for (const line of text.split(/\r?\n/).slice(0, -1)) {
    if (open) rows[rows.length - 1] += `\n${line}`;
    else rows.push(line);
    if (line.includes('"') && line.split('"').length % 2 === 0) open = !open;
  }
  return rows;
}

/** A row's cells, without their quotes or the apostrophe that guards them in a spreadsheet. */
function splitCells(row) {
  const cells = row.includes('"')
    ? [...`${row}\t`.matchAll(/"((?:[^"]|"")*)"\t|([^\t]*)\t/g)].map(
        (found) => found[2] ?? found[1].replaceAll('""', '"'),
      )
    : row.split("\t");
  return cells.map((cell) => (cell[0] === "'" ? cell.slice(1) : cell));
}

/** One TSV file. Its rows stay text until they are needed, since there may be millions. */
class Table {
  constructor(name, text) {
    this.name = name;
    this.rows = splitRows(text);
    this.header = this.rows.shift();
    this.columns = splitCells(this.header);
  }

  /** @returns {Object<string, string>} the row's cells, by column */
  record(row) {
    const cells = splitCells(row);
    return Object.fromEntries(this.columns.map((column, i) => [column, cells[i]]));
  }

  /** The rows in which any of the columns has the value. */
  where(columns, value) {
    const places = columns.map((column) => this.columns.indexOf(column));
    const written = value.replaceAll('"', '""');
    return this.rows.filter((row) => {
      if (!row.includes(written)) return false;
      const cells = splitCells(row);
      return places.some((place) => cells[place] === value);
    });
  }

  /** @returns {Map<string, string[]>} the rows, by their value in a column */
  by = once((column) => {
    const place = this.columns.indexOf(column);
    const groups = new Map();
    for (const row of this.rows) {
      const value = splitCells(row)[place];
      groups.get(value)?.push(row) ?? groups.set(value, [row]);
    }
    return groups;
  });
}

/** @returns {Promise<Table|null>} null if the report has no such table */
const loadTable = once(async (name) =>
  Object.hasOwn(page.tables, name)
    ? new Table(name, new TextDecoder().decode(await unpack(`table:${name}`)))
    : null,
);

/** @returns {Promise<Map<string, {index: number, description: string}>>} */
const loadFamilies = once(async () => {
  const table = await loadTable("families");
  const described = table?.columns.indexOf("description");
  return new Map(
    (table?.rows ?? []).map((row, index) => {
      const cells = splitCells(row);
      return [cells[0], { index, description: cells[described] ?? "" }];
    }),
  );
});

/** @returns {Promise<(index: number) => number[]>} a family's count in each genome */
const loadCounts = once(async () => {
  const numbers = new Int32Array((await unpack("counts")).buffer);
  const starts = numbers.subarray(1, numbers[0] + 2);
  const cells = starts.at(-1);
  const genomes = numbers.subarray(starts.length + 1, starts.length + 1 + cells);
  const counts = numbers.subarray(starts.length + 1 + cells);
  for (let i = 1; i < cells; i++) genomes[i] += genomes[i - 1];
  return (index) => {
    const found = page.genomes.map(() => 0);
    for (let i = starts[index]; i < starts[index + 1]; i++) found[genomes[i]] = counts[i];
    return found;
  };
});

/** The tree's nodes, by their number less one. Each knows the genomes below it. */
const nodes = (page.tree ?? []).map((node, i) => ({ ...node, number: i + 1, below: [] }));
for (const tip of nodes.filter((node) => node.genome != null).sort((a, b) => a.row - b.row)) {
  for (let node = tip; node; node = nodes[node.parent - 1]) node.below.push(tip.genome);
}
