// What each address shows: the overview, or all that is known of one thing.

const overview = document.getElementById("overview");
const view = document.getElementById("view");
const searchBox = document.getElementById("search");
const pageTitle = document.title;

/** A table's rows under a heading; nothing if there is no such table, or no row. */
async function rowsOf(heading, name, pick, options) {
  const table = await loadTable(name);
  const rows = table ? pick(table) : [];
  if (!rows.length) return null;
  return element(
    "section",
    {},
    element("h3", {}, heading),
    new TableView(table, rows, await loadFamilies(), options).root,
  );
}

/** Gives a function that lists the rows in which a column has the value. */
function having(columns, value, hide = []) {
  return (heading, name, options = {}) =>
    rowsOf(heading, name, (table) => table.where(columns, value), { hide, ...options });
}

/** A column of a family's genes below a branch, or after a loss those of its relatives. */
async function genesColumn(node) {
  const table = await loadTable("genes");
  if (!table) return [];
  const content = (record) => {
    const genes = (table.by("class").get(record.class) ?? []).map((row) => table.record(row));
    for (let clade = node; clade; clade = nodes[clade.parent - 1]) {
      const genomes = new Set(clade.below.map((genome) => page.genomes[genome]));
      const near = genes.filter((gene) => genomes.has(gene.genome));
      if (!near.length) continue;
      return [
        clade !== node && "In relatives: ",
        shortList(near.map((gene) => link("gene", gene.gene))),
      ];
    }
    return "";
  };
  return [
    {
      heading: "genes",
      content,
      meaning:
        "Its genes in the genomes below the branch. If they have none, those of their nearest relatives.",
    },
  ];
}

async function familyView(name) {
  const family = (await loadFamilies()).get(name);
  if (!family) return null;
  const own = having(["class"], name, ["class"]);
  const changes = await loadTable("branch-classes");
  const records = changes?.where(["class"], name).map((row) => changes.record(row)) ?? [];
  return {
    title: `${capital(page.words.class)} ${name}`,
    parts: [
      family.description && element("p", {}, family.description),
      own("In brief", "families"),
      element("h3", {}, "In each genome"),
      familyTree((await loadCounts())(family.index), records),
      own("Significant changes", "significant-changes"),
      own("All its likely changes", "branch-classes"),
      own("Its members, by genome", "genes"),
      own("Its terms", "terms"),
      having(["class", "partner"], name)("Its partners", "links"),
      own("Its tests against the traits", "trait-tests"),
      own("Its speed", "class-rates"),
      own("Genomes in which it is unusual", "unusual-classes"),
      own("Its frequency", "class-frequencies"),
    ],
  };
}

async function geneView(name) {
  const table = await loadTable("genes");
  const rows = table?.where(["gene"], name) ?? [];
  // In a pangenome, a gene's name may be that of its whole family.
  if (!rows.length) return familyView(name);
  const families = [...new Set(rows.map((row) => table.record(row).class))];
  const family = families.length === 1 && (await familyView(families[0]));
  return {
    title: `Gene ${name}`,
    parts: [
      rowsOf("Where it is", "genes", () => rows),
      family && [element("h2", {}, link("family", families[0], family.title)), family.parts],
    ],
  };
}

async function termView(id) {
  const own = having(["term"], id, ["term", "name"]);
  let name;
  for (const each of ["terms", "significant-terms", "enriched-terms", "unusual-terms"]) {
    const table = await loadTable(each);
    const row = table?.where(["term"], id)[0];
    if (row) name ??= table.record(row).name || id;
  }
  return (
    name && {
      title: name === id ? `Term ${id}` : `${name} (${id})`,
      parts: [
        own("Where it changed more than is usual in the table", "significant-terms"),
        own(
          `Where it changed more than its ${page.words.classes}' own speed explains`,
          "enriched-terms",
        ),
        own(`Among the unusual ${page.words.classes}`, "unusual-terms"),
        own(`Its ${page.words.classes}`, "terms"),
      ],
    }
  );
}

async function branchView(number) {
  const node = nodes[number - 1];
  if (!node) return null;
  const own = having(["node"], String(node.number), ["label"]);
  const extra = await genesColumn(node);
  const genomes = node.below.map((genome) =>
    link("genome", page.genomes[genome], page.labels[genome]),
  );
  return {
    title: `Branch to ${node.name}`,
    beside: genomeTree(node.number),
    parts: [
      element("p", {}, node.about),
      element("p", { class: "members" }, "Below it: ", shortList(genomes), "."),
      own("Significant changes", "significant-changes", { extra }),
      own("Significant terms", "significant-terms"),
      own(`Terms that exceed their ${page.words.classes}' own speed`, "enriched-terms"),
      own(`All ${page.words.classes} that probably changed`, "branch-classes", { extra }),
      own("Modules that changed", "module-changes"),
      own(`${capital(page.words.classes)} for which this is the smallest clade`, "families"),
      own("The branch's totals", "branch-changes"),
    ],
  };
}

async function genomeView(name) {
  const genome = page.genomes.indexOf(name);
  if (genome < 0) return null;
  const own = having(["genome"], name, ["genome"]);
  const tip = nodes.find((node) => node.genome === genome);
  return {
    title: `Genome ${page.labels[genome]}`,
    parts: [
      tip && element("p", {}, link("branch", tip.number, "What changed on its branch")),
      own("In brief", "genomes"),
      own("Its quality", "genome-quality"),
      own(`Its unusual ${page.words.classes}`, "unusual-classes"),
      own("Its genes", "genes"),
    ],
  };
}

async function moduleView(number) {
  const own = having(["module"], number, ["module"]);
  const members = await own(`Its ${page.words.classes}`, "module-classes");
  return (
    members && {
      title: `Module ${number}`,
      parts: [
        own("In brief", "modules"),
        members,
        own("Where it was gained and lost", "module-changes"),
      ],
    }
  );
}

async function searchView(text) {
  const families = await loadFamilies();
  const wanted = text.trim().toLowerCase();
  // The rows whose own names match, the exact ones first and each name once.
  const named = (columns, distinct) => (table) => {
    const seen = new Set();
    const found = [[], []];
    for (const row of matchingRows(table, table.rows, text, new Map())) {
      const record = table.record(row);
      const names = columns.map((column) => record[column]?.toLowerCase() ?? "");
      if (!names.some((name) => name.includes(wanted)) || seen.has(record[distinct] ?? row))
        continue;
      seen.add(record[distinct] ?? row);
      found[names.includes(wanted) ? 0 : 1].push(row);
    }
    return found.flat();
  };
  const anywhere = (table) => {
    const exact = table.where(["class"], text.trim());
    return [...new Set([...exact, ...matchingRows(table, table.rows, text, families)])];
  };
  const termsIn = (await loadTable("terms")) ? "terms" : "significant-terms";
  const parts = await Promise.all([
    rowsOf(capital(page.words.classes), "families", (table) =>
      named(table.columns.filter((column) => column !== "label"))(table),
    ),
    rowsOf("Genes", "genes", named(["gene"])),
    rowsOf("Terms", termsIn, named(["term", "name"], "term"), { hide: ["class"] }),
    rowsOf("Genomes", "genomes", anywhere),
    rowsOf("Branches", "branch-changes", (table) =>
      table.rows.filter((row) =>
        nodes[table.record(row).node - 1].name.toLowerCase().includes(wanted),
      ),
    ),
  ]);
  return {
    title: `Search for “${text}”`,
    parts: parts.some(Boolean) ? parts : [element("p", {}, "Nothing in the report matches.")],
  };
}

async function tableView(name) {
  const table = await loadTable(name);
  return (
    table && {
      title: page.tables[name].file,
      parts: [
        element("p", {}, page.tables[name].about),
        new TableView(table, table.rows, await loadFamilies()).root,
      ],
    }
  );
}

const VIEWS = new Map(
  Object.entries({
    family: familyView,
    gene: geneView,
    term: termView,
    branch: branchView,
    genome: genomeView,
    module: moduleView,
    search: searchView,
    table: tableView,
  }),
);

/** Puts a table in its place in the overview. A folded one is loaded when it is opened. */
async function fillTable(place) {
  const { about } = page.tables[place.dataset.table];
  const show = async (holder) => {
    const table = await loadTable(place.dataset.table);
    holder.append(new TableView(table, table.rows, await loadFamilies()).root);
  };
  if (!("folded" in place.dataset)) {
    place.append(element("h3", {}, about));
    return show(place);
  }
  const fold = element("details", { class: "fold" }, element("summary", {}, about));
  fold.addEventListener("toggle", () => show(fold), { once: true });
  place.append(fold);
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

let overviewScroll = 0;
let visits = 0;

/** Shows what the address asks for. The address is the page's only state, so Back works. */
async function route() {
  const visit = ++visits;
  const [, kind, written] = location.hash.match(/^#(\w+)=(.*)$/s) ?? [];
  if (!VIEWS.has(kind)) return showOverview();
  const id = decoded(written);
  if (!overview.hidden) overviewScroll = scrollY;
  document.body.setAttribute("aria-busy", "true");
  const found = (await VIEWS.get(kind)(id)) || {
    title: "Not found",
    parts: [
      element("p", {}, `This report has no ${kind} “${id}”. `, link("search", id, "Search for it")),
    ],
  };
  const parts = await Promise.all(found.parts.flat(Infinity));
  if (visit !== visits) return;
  const heading = element("h2", { tabindex: -1 }, found.title);
  view.replaceChildren(
    element("p", { class: "back" }, element("a", { href: "#" }, "← Overview")),
    heading,
    element(
      "div",
      { class: found.beside ? "split" : null },
      found.beside && element("aside", {}, found.beside),
      element("div", {}, parts),
    ),
  );
  overview.hidden = true;
  view.hidden = false;
  searchBox.value = kind === "search" ? id : "";
  document.title = `${found.title} · ${pageTitle}`;
  document.body.removeAttribute("aria-busy");
  const chosen = view.querySelector("[aria-current]");
  if (chosen) chosen.closest(".tree").scrollTop = chosen.getBBox().y - 150;
  heading.focus({ preventScroll: true });
  scrollTo(0, 0);
}

function showOverview() {
  const wasHidden = overview.hidden;
  overview.hidden = false;
  view.hidden = true;
  view.replaceChildren();
  searchBox.value = "";
  document.title = pageTitle;
  document.body.removeAttribute("aria-busy");
  const section = document.getElementById(location.hash.slice(1));
  if (wasHidden)
    section && !overviewScroll ? section.scrollIntoView() : scrollTo(0, overviewScroll);
}

searchBox.form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (searchBox.value.trim()) location.hash = address("search", searchBox.value.trim());
});
addEventListener("hashchange", route);

await route();
overview.querySelector("[data-tree]")?.append(...genomeTree());
for (const place of overview.querySelectorAll("[data-table]")) await fillTable(place);
// The tables have moved the sections down.
document.getElementById(location.hash.slice(1))?.scrollIntoView();
document.documentElement.dataset.ready = performance.now();
