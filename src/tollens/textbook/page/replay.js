// The state of the search after some of its steps.

const data = JSON.parse(document.getElementById("data").textContent);
const clauses = [null, ...data.clauses, ...data.steps.filter(step => step.learnt).map(step => step.learnt)];
const CONFLICT = 0; // its node in the implication graph; every other node is a literal
const lastPosition = data.steps.length + 1; // 0 is the start, and the last is the answer

const isDecision = step => step.kind === "decide" || step.kind === "flip";

function replay(position) {
  const trail = [];
  const root = { label: "start", kind: "root", children: [], position: 0 };
  const path = [root]; // for each level, the node of the tree under which it goes on
  let known = data.clauses.length, conflict = null;
  const grow = (parent, label, kind, at) => {
    const child = { label, kind, parent, children: [], position: at + 1 };
    parent.children.push(child);
    return child;
  };
  data.steps.slice(0, position).forEach((step, at) => {
    if (step.literal) trail.push(step);
    if (isDecision(step)) {
      path.push(grow(path.at(-1), data.labels[step.literal], "decision", at));
    } else if (at > 0 && data.steps[at - 1].kind === "backjump") {
      path.push(grow(path.pop(), data.labels[step.literal], "asserted", at));
    } else if (step.kind === "conflict") {
      conflict = step;
      grow(path.at(-1), "⊥", "conflict", at);
    } else if (step.kind === "learn") {
      known += 1;
    } else if (step.kind === "backjump" || step.kind === "backtrack") {
      while (trail.length && trail.at(-1).level > step.level) trail.pop();
      path.length = step.level + 1;
      conflict = null;
    }
  });
  const solved = position === lastPosition && data.status === "sat";
  if (solved) grow(path.at(-1), "✓", "solution", position - 1);
  const tip = conflict || solved ? path.at(-1).children.at(-1) : path.at(-1);
  const truths = new Set(trail.map(step => step.literal));
  return { step: data.steps[position - 1], trail, truths, known, conflict, root, tip };
}

// The nodes in the order of the trail, each with the literals that forced it.
function implications({ trail, conflict }) {
  const causes = step => (clauses[step.clause] ?? []).filter(x => x !== step.literal).map(x => -x);
  const nodes = new Map(trail.map(step => [step.literal, { ...step, causes: causes(step) }]));
  if (conflict) {
    nodes.set(CONFLICT, { ...conflict, literal: CONFLICT, causes: causes(conflict) });
    const involved = new Set([CONFLICT]);
    for (const x of involved) nodes.get(x).causes.forEach(cause => involved.add(cause));
    for (const node of nodes.values()) node.bystander = !involved.has(node.literal);
  }
  return nodes;
}
