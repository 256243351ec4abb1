// The clauses, the trail and the search tree. Names reach the page only as text nodes.

const MOST_CLAUSES = 1000, MOST_NODES = 1500;
const NODE_HEIGHT = 28, TREE_ROW = 54;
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
