// The implication graph, and its cut.

const ROW = 56, GAP = 44, MARGIN = 64, MOST_ROUTED = 120;
const BENDS = [0, -30, 44, -50, 64, -75, 90, -105, 120];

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
    node.width = boxWidth(node.label);
    widths[node.column] = Math.max(widths[node.column] ?? 0, node.width);
    if (!levels.has(node.level)) levels.set(node.level, []);
    (levels.get(node.level)[node.column] ??= []).push(node);
  }
  const lefts = [MARGIN];
  const gapBefore = column => (conflictSide.size && column === cutColumn ? 2 * GAP : GAP);
  for (const width of widths) lefts.push(lefts.at(-1) + (width ?? 0) + gapBefore(lefts.length));
  const lanes = [];
  const pitch = widths.length > 6 ? ROW * 1.8 : ROW; // a long graph has many arrows to let through
  let top = 28;
  for (const [level, columns] of levels) {
    const height = largest(columns.map(column => column.length)) * pitch + 12;
    columns.forEach((column, at) => column.forEach((node, row) => {
      node.x = lefts[at] + widths[at] / 2;
      node.y = top + height / 2 + (row - (column.length - 1) / 2) * pitch - 4;
    }));
    lanes.push({ level, top, height });
    top += height + 6;
  }
  return { lanes, width: lefts.at(-1) - GAP / 2, height: top, cutX: lefts[cutColumn] - GAP };
}

// An arrow that ran behind a node would seem to start there, so it takes the least bend that avoids them.
function arrow(from, to, isCut, obstacles) {
  const x1 = from.x + from.width / 2, x2 = to.x - to.width / 2 - 2, y2 = to.y + Math.sign(from.y - to.y) * 5;
  const curve = bend => {
    const reach = bend ? Math.min(40, (x2 - x1) / 2) : (x2 - x1) / 2;
    return [[x1, from.y + Math.sign(bend) * 4], [x1 + reach, from.y + bend], [x2 - reach, y2 + bend], [x2, y2 + Math.sign(bend) * 4]];
  };
  const between = obstacles.filter(node => from.column < node.column && node.column < to.column);
  const crossings = points => {
    const samples = Array.from({ length: 40 }, (_, at) => along(points, at / 40));
    return between.filter(node => samples.some(([x, y]) =>
      Math.abs(x - node.x) < node.width / 2 + 3 && y > node.y - 18 && y < node.y + 29)).length;
  };
  const tries = (between.length ? BENDS : [0]).map(curve).map(points => ({ points, count: crossings(points) }));
  const [start, ...rest] = tries.reduce((best, other) => (other.count < best.count ? other : best)).points;
  return svg("path", {
    d: `M${start} C${rest.join(" ")}`,
    class: classList({ edge: true, cut: isCut, bystander: to.bystander }),
    "marker-end": isCut ? "url(#cut-arrow)" : "url(#arrow)",
  });
}

function along([p, q, r, s], t) {
  return [0, 1].map(i => (1 - t) ** 3 * p[i] + 3 * (1 - t) * t * ((1 - t) * q[i] + t * r[i]) + t ** 3 * s[i]);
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
  const obstacles = nodes.length <= MOST_ROUTED ? nodes : [];
  for (const to of nodes) {
    for (const from of to.causes.map(x => graph.get(x)).filter(from => from.label)) {
      parts.push(arrow(from, to, conflictSide.has(to.literal) && learnt.includes(-from.literal), obstacles));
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
