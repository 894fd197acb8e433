// The tree, whose branches are links, and a family's counts beside it.

const ROW_HEIGHT = 20;
const LETTER_WIDTH = 7.5;
const BAR_WIDTH = 120;

/** The tips' rows and names. Without a tree, they are the genomes in their own order. */
function tipRows() {
  if (!nodes.length) return page.labels.map((name, genome) => ({ name, genome, row: genome }));
  const parents = new Set(nodes.map((node) => node.parent));
  return nodes.filter((node) => !parents.has(node.number));
}

/**
 * @param {Object} options
 * @param {(node: Object) => ({growth: number, note?: string}|undefined)} options.change
 * @param {number[]} [options.counts] by genome, to draw as bars
 * @param {number} [options.chosen] the number of a node to mark
 */
function drawTree({ change, counts, chosen }) {
  const tips = tipRows();
  const depth = nodes.reduce((most, node) => Math.max(most, node.depth), 0);
  const step = Math.min(60, Math.max(4, 260 / depth));
  const x = (node) => 8 + step * node.depth;
  const y = (node) => ROW_HEIGHT * node.row + 18;
  const namesAt = 14 + (depth && step * depth);
  const barsAt =
    namesAt + 8 + LETTER_WIDTH * tips.reduce((most, tip) => Math.max(most, tip.name.length), 0);
  const largest = counts?.reduce((most, count) => Math.max(most, count), 1);

  const branch = (node) => {
    const parent = nodes[node.parent - 1];
    const { growth = 0, note } = change(node) ?? {};
    const line = `M${x(parent)} ${y(node)}H${x(node)}`;
    return [
      element("svg:path", { class: "joint", d: `M${x(parent)} ${y(parent)}V${y(node)}` }),
      element(
        "svg:a",
        {
          href: address("branch", node.number),
          class: "branch",
          "aria-label": node.name,
          "aria-current": node.number === chosen ? "true" : null,
        },
        element("svg:title", {}, node.name, note && `: ${note}`),
        element("svg:path", { class: "target", d: line }),
        element("svg:path", {
          d: line,
          class: growth > 0 ? "up" : growth < 0 ? "down" : "joint",
          "stroke-width": 1.5 + Math.min(6, 30 * Math.abs(growth)),
        }),
        note && element("svg:text", { class: "note", x: x(parent) + 3, y: y(node) - 6 }, note),
      ),
    ];
  };
  const tipLabel = (tip) => {
    const count = counts?.[tip.genome];
    const width = ((page.presence ? 14 : BAR_WIDTH) * count) / largest;
    const name = element("svg:text", { class: "tip", x: namesAt, y: y(tip) + 4 }, tip.name);
    return [
      tip.number
        ? element("svg:a", { href: address("branch", tip.number), tabindex: -1 }, name)
        : name,
      count != null && [
        element("svg:rect", { class: "bar", x: barsAt, y: y(tip) - 7, width, height: 14 }),
        element(
          "svg:text",
          { class: "count", x: barsAt + width + 5, y: y(tip) + 4 },
          String(count),
        ),
      ],
    ];
  };
  const width = barsAt + (counts ? BAR_WIDTH + 50 : 0);
  const height = ROW_HEIGHT * tips.length + 14;
  return element(
    "div",
    { class: "tree" },
    element(
      "svg:svg",
      { role: "group", "aria-label": "The tree", width, height, viewBox: `0 0 ${width} ${height}` },
      nodes.filter((node) => node.parent).map(branch),
      tips.map(tipLabel),
    ),
  );
}

const colourKey = (rest) =>
  element(
    "p",
    { class: "aside" },
    element("b", { class: "up" }, "Blue"),
    " is a rise and ",
    element("b", { class: "down" }, "orange"),
    ` a fall${rest} Branch lengths are not to scale. Each branch is a link.`,
  );

/** The tree, with each branch's change in the size of the genome. */
function genomeTree(chosen) {
  return [
    drawTree({ chosen, change: (node) => ({ growth: node.growth ?? 0 }) }),
    colourKey(" in the size of the genome; the wider, the larger."),
  ];
}

/** @param {Object[]} changes the family's records of "branch-classes" */
function familyTree(counts, changes) {
  const byNode = new Map(changes.map((record) => [Number(record.node), record]));
  const change = (node) => {
    const record = byNode.get(node.number);
    return (
      record && {
        growth: Math.sign(record.change) / 12,
        note: page.presence ? null : `${Math.round(record.from)}→${Math.round(record.to)}`,
      }
    );
  };
  return [
    drawTree({ counts, change }),
    nodes.length > 0 && colourKey(", where one is more likely than not."),
  ];
}
