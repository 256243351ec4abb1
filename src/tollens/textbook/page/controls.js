// The words above the panels, and moving from step to step. The address ends in #N at step N.

const LESSONS = {
  start: "Step with the buttons or the arrow keys. A click on a node of the search tree goes back to it.",
  decide: "The search guesses a value, and so opens a new level.",
  flip: "The first branch has failed, so the search tries the other value.",
  propagate: "Every other literal of the clause is false, so this one must be true.",
  pure: "Making it true can only satisfy clauses.",
  failed: "The search has looked ahead, and the other value is impossible here.",
  autarky: "If there is a solution from here, there is one with these values.",
  conflict: "Every literal of the clause is false. No solution lies this way.",
  learn: "The literals whose arrows cross the cut led to the conflict, so one of them must be false. Level 0 is left out.",
  backjump: "This is the lowest level at which the learnt clause has just one literal left.",
  backtrack: "The latest decision whose other value is still untried is undone.",
  sat: "Every clause has a true literal. Variables that have no value may take either.",
  unsat: "The last conflict leaves no decision to take back.",
  unknown: "A limit came before the answer.",
};
const ENDINGS = { sat: "satisfiable", unsat: "no solution", unknown: "stopped" };
const PACE = 900; // milliseconds a step

let position = 0, player = null;

function narrate() {
  let kind = data.steps[position - 1]?.kind, line = data.lines[position - 1];
  if (position === 0) [kind, line] = ["start", ["start", "", `with ${data.clauses.length} clauses`]];
  if (position === lastPosition) [kind, line] = [data.status, [ENDINGS[data.status], "", ""]];
  byId("narration").className = kind;
  byId("sentence").replaceChildren(html("b", "", line[0]), ` ${line[1]} `, html("span", "", line[2]));
  byId("lesson").textContent = LESSONS[kind];
}

const nextConflict = () => data.steps.findIndex((step, at) => at >= position && step.kind === "conflict") + 1;

function goTo(wanted) {
  position = Math.max(0, Math.min(lastPosition, wanted));
  const state = replay(position);
  narrate();
  drawClauses(state);
  drawTrail(state);
  drawGraph(state);
  drawTree(state, goTo);
  byId("slider").value = position;
  byId("position").textContent = `${position} / ${lastPosition}`;
  byId("back").disabled = position === 0;
  byId("next").disabled = position === lastPosition;
  byId("skip").disabled = !nextConflict();
  if (player && position === lastPosition) togglePlay();
  try {
    history.replaceState(null, "", `#${position}`);
  } catch {
    // Browsers ration this call, and a dragged slider can use it up.
  }
}

function togglePlay() {
  if (!player && position === lastPosition) goTo(0);
  player = player ? clearInterval(player) : setInterval(() => goTo(position + 1), PACE);
  byId("play").textContent = player ? "Pause" : "Play";
}

const KEYS = {
  ArrowLeft: () => goTo(position - 1),
  ArrowRight: () => goTo(position + 1),
  Home: () => goTo(0),
  End: () => goTo(lastPosition),
  c: () => goTo(nextConflict() || position),
  p: togglePlay,
};
const followAddress = () => goTo(parseInt(location.hash.slice(1), 10) || 0);

byId("back").onclick = KEYS.ArrowLeft;
byId("next").onclick = KEYS.ArrowRight;
byId("skip").onclick = KEYS.c;
byId("play").onclick = KEYS.p;
byId("slider").max = lastPosition;
byId("slider").oninput = event => goTo(Number(event.target.value));
addEventListener("keydown", event => {
  if (!Object.hasOwn(KEYS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
addEventListener("hashchange", followAddress);
addEventListener("resize", () => goTo(position));

// With nothing learnt, the tree has more to tell than the graph.
document.querySelector("main").classList.toggle("bushy", !data.steps.some(step => step.learnt));
byId("title").textContent = data.title;
byId("method").textContent = data.algorithm;
document.title = `${data.title}: ${data.algorithm}`;
followAddress();
