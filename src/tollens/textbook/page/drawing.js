// The four panels. Names reach the page only as text nodes.

const MOST_CLAUSES = 1000, MOST_NODES = 1500;
const NODE_HEIGHT = 28, ROW = 56, GAP = 44, MARGIN = 64, TREE_ROW = 54;
const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, classes, ...children) => fill(document.createElement(tag), { class: classes }, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId("graph").namespaceURI, tag), attributes, children);
const classList = flags => Object.keys(flags).filter(name => flags[name]).join(" ");
const caption = (x, y, text, classes = "") => svg("text", { x, y, class: `caption ${classes}` }, text);
const largest = (values, least = 0) => values.reduce((a, b) => Math.max(a, b), least);

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "14px system-ui, sans-serif";
const boxWidth = label => Math.max(34, ruler.measureText(label).width + 20);

function box({ x, y, label }, classes, square) {
  const width = boxWidth(label);
  const shape = { x: x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: square ? 5 : 14 };
  return svg("g", { class: `node ${classes}` }, svg("rect", shape), svg("text", { x, y, class: "label" }, label));
}

// A picture shrinks a little to fit its panel, and beyond that it scrolls.
function present(id, width, height, parts, focus) {
  const picture = byId(id), panel = picture.parentElement;
  const fit = Math.min((panel.clientWidth - 24) / width, (panel.clientHeight - 20) / height);
  const scale = Math.max(0.7, Math.min(id === "graph" ? 1.35 : 1.1, fit));
  fill(picture, { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale }, []);
  picture.replaceChildren(...parts);
  if (focus) panel.scrollTo(focus.x * scale - panel.clientWidth * 0.6, focus.y * scale - panel.clientHeight * 0.6);
}

function drawClauses({ step, truths, known, conflict }) {
  const current = step?.clause, rows = [];
  const first = Math.max(1, Math.min((current ?? 1) - MOST_CLAUSES / 2, known - MOST_CLAUSES + 1));
  const last = Math.min(known, first + MOST_CLAUSES - 1);
  for (let number = first; number <= last; number++) {
    const literals = clauses[number].flatMap(x => [
      " ∨ ",
      html("span", classList({ literal: true, true: truths.has(x), false: truths.has(-x) }), data.labels[x]),
    ]);
    const classes = classList({
      clause: true,
      learnt: number > data.clauses.length,
      satisfied: clauses[number].some(x => truths.has(x)),
      current: number === current,
      broken: number === conflict?.clause,
    });
    const body = html("span", "", ...(literals.length ? literals.slice(1) : ["⊥"]));
    rows.push(html("div", classes, html("span", "number", number), body));
  }
  if (rows.length < known) rows.push(html("div", "aside", `and ${known - rows.length} more`));
  const panel = byId("clauses");
  panel.replaceChildren(...rows);
  if (current) panel.scrollTop = rows[current - first].offsetTop - panel.clientHeight / 2;
}

function drawTrail({ trail }) {
  const chips = trail.slice(-MOST_NODES).flatMap((step, at, shown) => [
    ...(step.level === shown[at - 1]?.level ? [] : [html("span", "level", `level ${step.level}`)]),
    html("span", classList({ chip: true, decision: isDecision(step) }), data.labels[step.literal]),
  ]);
  const panel = byId("trail");
  panel.replaceChildren(...(chips.length ? chips : [html("span", "aside", "nothing is assigned")]));
  panel.scrollLeft = panel.scrollWidth;
}

// A lane for each level, and each node to the right of its causes. The conflict side starts in a column
// of its own, so that the cut is a straight line.
function layOut(nodes, graph, conflictSide) {
  const place = (some, least) => some.forEach(node => {
    node.column = largest(node.causes.map(x => (graph.get(x).column ?? -1) + 1), least);
  });
  place(nodes.filter(node => !conflictSide.has(node.literal)), 0);
  const cutColumn = largest(nodes.map(node => node.column ?? 0)) + 1;
  place(nodes.filter(node => conflictSide.has(node.literal)), cutColumn);

  const widths = [], levels = new Map();
  for (const node of nodes) {
    node.label = node.literal === CONFLICT ? "⊥" : data.labels[node.literal];
    widths[node.column] = Math.max(widths[node.column] ?? 0, boxWidth(node.label));
    if (!levels.has(node.level)) levels.set(node.level, []);
    (levels.get(node.level)[node.column] ??= []).push(node);
  }
  const lefts = [MARGIN];
  const gapBefore = column => (conflictSide.size && column === cutColumn ? 2 * GAP : GAP);
  for (const width of widths) lefts.push(lefts.at(-1) + (width ?? 0) + gapBefore(lefts.length));
  const lanes = [];
  let top = 28;
  for (const [level, columns] of levels) {
    const height = largest(columns.map(column => column.length)) * ROW + 12;
    columns.forEach((column, at) => column.forEach((node, row) => {
      node.x = lefts[at] + widths[at] / 2;
      node.y = top + height / 2 + (row - (column.length - 1) / 2) * ROW - 4;
    }));
    lanes.push({ level, top, height });
    top += height + 6;
  }
  return { lanes, width: lefts.at(-1) - GAP / 2, height: top, cutX: lefts[cutColumn] - GAP };
}

function arrow(from, to, isCut) {
  const x1 = from.x + boxWidth(from.label) / 2, x2 = to.x - boxWidth(to.label) / 2 - 2, middle = (x1 + x2) / 2;
  const y2 = to.y + Math.sign(from.y - to.y) * 5;
  const lift = to.column - from.column > 1 && Math.abs(from.y - to.y) < NODE_HEIGHT ? 36 : 0; // over what is between
  const [bend1, bend2] = lift ? [x1 + 24, x2 - 24] : [middle, middle];
  return svg("path", {
    d: `M${x1} ${from.y} C${bend1} ${from.y - lift} ${bend2} ${y2 - lift} ${x2} ${y2 - lift / 6}`,
    class: classList({ edge: true, cut: isCut, bystander: to.bystander }),
    "marker-end": isCut ? "url(#cut-arrow)" : "url(#arrow)",
  });
}

function drawGraph(state) {
  const graph = implications(state), learnt = state.step?.learnt;
  const conflictSide = new Set(learnt ? [CONFLICT, ...state.step.conflict_side] : []);
  const nodes = [...graph.values()].filter(node => !(learnt && node.bystander)).slice(-MOST_NODES);
  if (!nodes.length) return present("graph", 300, 120, [caption(150, 60, "nothing is assigned")]);
  const { lanes, width, height, cutX } = layOut(nodes, graph, conflictSide);
  const head = { viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 9, markerHeight: 9, orient: "auto" };
  const parts = ["arrow", "cut-arrow"].map(id =>
    svg("marker", { id, markerUnits: "userSpaceOnUse", ...head }, svg("path", { d: "M0 0L8 4L0 8z" })));
  for (const { level, top, height } of lanes) {
    parts.push(svg("rect", { class: "lane", y: top, width, height, rx: 8 }));
    parts.push(caption(8, top + 13, `level ${level}`, "start"));
  }
  if (learnt) {
    parts.push(
      svg("rect", { class: "conflict-side", x: cutX, y: 28, width: width - cutX, height: height - 34 }),
      svg("line", { id: "cut", x1: cutX, x2: cutX, y1: 2, y2: height }),
      caption(cutX - 8, 12, "reason side", "end cut-caption"),
      caption(cutX + 8, 12, "conflict side", "start cut-caption"),
    );
  }
  for (const to of nodes) {
    for (const from of to.causes.map(x => graph.get(x)).filter(from => from.label)) {
      parts.push(arrow(from, to, conflictSide.has(to.literal) && learnt.includes(-from.literal)));
    }
  }
  for (const node of nodes) {
    const drawn = box(node, classList({
      decision: isDecision(node),
      conflict: node.literal === CONFLICT,
      blamed: learnt?.includes(-node.literal),
      newest: node.literal === state.step?.literal,
      bystander: node.bystander,
    }), isDecision(node));
    const note = node.clause ? `clause ${node.clause}` : isDecision(node) ? "" : node.kind.replace("failed", "forced");
    drawn.append(caption(node.x, node.y + NODE_HEIGHT / 2 + 9, note));
    parts.push(drawn);
  }
  present("graph", width, height, parts, nodes.at(-1));
}

function drawTree({ root, tip }, goTo) {
  const nodes = [], pending = [root];
  while (pending.length) {
    const node = pending.pop();
    node.y = node.parent ? node.parent.y + TREE_ROW : 20;
    node.room = Math.max(boxWidth(node.label), node.parent?.room ?? 0); // a leaf leaves room for its ancestors
    nodes.push(node);
    pending.push(...[...node.children].reverse());
  }
  let width = 0;
  for (const leaf of nodes.filter(node => !node.children.length)) {
    leaf.x = width + leaf.room / 2 + 5;
    width += leaf.room + 10;
  }
  for (const node of [...nodes].reverse()) node.x ??= (node.children[0].x + node.children.at(-1).x) / 2;
  for (let node = tip; node; node = node.parent) node.onPath = true;
  const shown = nodes.slice(-MOST_NODES);
  const edges = shown.filter(node => node.parent).map(({ x, y, parent, kind, onPath }) => svg("path", {
    d: `M${parent.x} ${parent.y + 14} C${parent.x} ${y - 24} ${x} ${parent.y + 24} ${x} ${y - 14}`,
    class: classList({ edge: true, path: onPath, asserted: kind === "asserted" }),
  }));
  const boxes = shown.map(node => {
    const drawn = box(node, node.kind === "asserted" ? "blamed" : node.kind, node.kind === "decision");
    drawn.addEventListener("click", () => goTo(node.position));
    return drawn;
  });
  present("tree", width, largest(nodes.map(node => node.y)) + 20, [...edges, ...boxes], tip);
}
