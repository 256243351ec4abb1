const byId = id => document.getElementById(id);
const views = JSON.parse(byId("data").textContent);
const last = views.length - 1;
const shapes = [...document.querySelectorAll("[data-views]")].map(node => ({
  node,
  stretches: node.dataset.views.split(" ").map(stretch => stretch.split("-").map(Number)),
}));
let current = 0;

function make(tag, children, properties = {}) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function chainLink([follows, rules], number, chain) {
  const values = make("code", [follows]);
  if (number === 0) return make("li", ["Suppose ", values]);
  if (number < chain.length - 1) return make("li", ["Then ", values, rules && `, by ${rules}`]);
  return make("li", [rules ? `That breaks ${rules}` : "That clashes with what holds anyway"]);
}

function describe({heading, how, rules = [], known = [], chain = []}) {
  const part = (title, items, node) => items.length ? [make("h3", [title]), node] : [];
  const row = cells => make("tr", cells.map(cell => make("td", [cell])));
  return [
    make("h2", [heading]),
    make("p", [how]),
    ...part("By", rules, make("table", rules.map(row))),
    ...part("Given", known, make("div", known.map(fact => make("code", [fact], {className: "known"})))),
    ...part("The clash", chain, make("ol", chain.map(chainLink), {id: "chain"})),
  ];
}

function show(number) {
  items[current].removeAttribute("aria-current");
  current = Math.max(0, Math.min(last, number));
  items[current].setAttribute("aria-current", "step");
  for (const {node, stretches} of shapes) {
    node.classList.toggle("shown", stretches.some(([first, end]) => first <= current && current <= end));
  }
  byId("step").replaceChildren(...describe(views[current]));
  byId("slider").value = current;
  byId("position").textContent = current === 0 ? "start" : current === last ? "end" : `step ${current} of ${last - 1}`;
  byId("back").disabled = current === 0;
  byId("next").disabled = current === last;
  const list = byId("steps");
  list.scrollTop = items[current].offsetTop - items[0].offsetTop - list.clientHeight / 2;
}

const items = views.map((view, number) => make("li", [view.heading], {onclick: () => show(number)}));
items[0].style.listStyle = items[last].style.listStyle = "none";
byId("steps").append(...items);
Object.assign(byId("slider"), {max: last, oninput: event => show(+event.target.value)});
byId("back").onclick = () => show(current - 1);
byId("next").onclick = () => show(current + 1);
addEventListener("keydown", event => {
  const target = {ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last}[event.key];
  if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(target);
});
show(0);
