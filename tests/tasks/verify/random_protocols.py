"""Small random machines with actions and properties, and an explicit-state search for their fair cycles."""

from itertools import product

from tasks.verify.random_machines import Both, joined

PRELUDE = "state n: {}\nstate a: bool\nstate x[0..1]: 0..1\nstate f: bool\ninput i: bool\n"
DOMAINS = {"0..2": range(3), "[0, 1, 3]": (0, 1, 3), "0..3": range(4)}
NAMES = "n", "a", "x0", "x1", "f", "i"
CONNECTIVES = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "->": lambda a, b: not a or b,
    "<->": lambda a, b: a == b,
    "xor": lambda a, b: a != b,
}


def same(text):
    return Both(text, text)


def function(part):
    code = compile(part.python, part.source, "eval")
    return lambda state, p=None: eval(code, {**dict(zip(NAMES, state, strict=True)), "p": p})


class Writer:
    def __init__(self, random):
        self.pick, self.chance = random.choice, lambda p: random.random() < p

    def index(self, with_p):
        return self.pick([same("0"), same("1"), *[same("p"), same("1 - p")] * with_p, same("n % 2")])

    def number(self, with_p=False):
        item = joined("x[{}]", "(x0, x1)[{}]", self.index(with_p))
        plain = ["0", "1", "n", "n % 2", "(n + 1) % 2", "int(a)", *["p"] * with_p]
        return self.pick([item, item, *map(same, plain)])

    def truth(self, with_p=False):
        if self.chance(0.25):
            form = self.pick(["({} and {})", "({} or {})", "(not {} or {})"])
            return joined(form, form, self.truth(with_p), self.truth(with_p))
        if self.chance(0.4):
            return same(self.pick(["a", "(not a)", "a", "i", "f"]))
        form = "({} " + self.pick(["==", "!=", "<=", "<"]) + " {})"
        left = self.pick([same("n"), joined("x[{}]", "(x0, x1)[{}]", self.index(with_p))])
        return joined(form, form, left, self.pick([self.number(with_p), same("1"), same("2")]))

    def assignment(self, with_p):
        """In Python it is a list of cells with their values."""
        match self.pick(["n", "n", "a", "item", "item", "row", "if", "forall"]):
            case "n":
                value = self.pick([same("min(n + 1, 3)"), same("(n + 1) % 2"), self.number(with_p)])
                return joined("n := {}", "[('n', {})]", value)
            case "a":
                return joined("a := {}", "[('a', {})]", self.pick([same("not a"), self.truth(with_p)]))
            case "item":
                index = same("n") if self.chance(0.15) else self.index(with_p)
                return joined("x[{}] := {}", "[('x' + str({}), {})]", index, self.number(with_p))
            case "row":
                return joined("x := [x[1], {}]", "[('x0', x1), ('x1', {})]", self.number(with_p))
            case "if":
                return joined("if {}: {}", "{0} and {1} or []", self.truth(with_p), self.assignment(with_p))
        source = "forall k in 0..1 where x[k] != {0}: x[k] := 1 - x[k]"
        python = "[('x' + str(k), 1 - v) for k, v in enumerate((x0, x1)) if v != {0}]"
        return joined(source, python, self.number(with_p))

    def formula(self, depth):
        """Its text, and a tree in which the only temporal operators are `next` and `until`."""
        if not depth:
            atom = self.truth()
            return atom.source, ("atom", function(atom))
        word = self.pick(["always", "eventually"] * 3 + ["next", "until", "until", "not", *CONNECTIVES])
        text, tree = self.formula(depth - 1)
        true = ("atom", lambda _: True)
        unary = {
            "always": ("not", ("until", true, ("not", tree))),
            "eventually": ("until", true, tree),
            "next": ("next", tree),
            "not": ("not", tree),
        }
        if word in unary:
            return f"({word} {text})", unary[word]
        other_text, other = self.formula(self.pick(range(depth)))
        return f"({text} {word} {other_text})", (word, tree, other)


class RandomProtocol:
    """A state is a tuple in the order of NAMES. The input comes last, and each step chooses it anew."""

    def __init__(self, random):
        write, domain = Writer(random), random.choice(list(DOMAINS))
        self.values = {"n": DOMAINS[domain], "a": (False, True), "x0": (0, 1), "x1": (0, 1)}
        lines, self.instances, self.fair_instances, self.assigned = [], {}, [], set()
        for name in "uvw"[: random.randint(1, 3)]:
            with_p, is_fair = write.chance(0.4), write.chance(0.6)
            when = write.truth(with_p) if write.chance(0.7) else Both("true", "True")
            body = [write.assignment(with_p) for _ in range(random.randint(1, 2))]
            lines.append(f"{'fair ' * is_fair}action {name}{'(p in 0..1)' * with_p} when {when.source}:")
            lines += [f"    {part.source}" for part in body]
            self.assigned |= {key for key in self.values for part in body if f"('{key[0]}" in part.python}
            for p in (0, 1) if with_p else (None,):
                instance = f"{name}({p})" if with_p else name
                self.instances[instance] = function(when), list(map(function, body)), p
                self.fair_instances += [instance] * is_fair
        following = write.truth() if write.chance(0.7) else None
        constraint = write.truth() if write.chance(0.15) else Both("true", "True")
        fairness = [write.truth() for _ in range(random.choice([0, 0, 1, 2]))]
        formulas = [write.formula(random.randint(1, 3)) for _ in range(2)]
        lines += ["init n = 0 and not f and x[0] = 0", constraint.source]
        lines += [f"step f' = {following.source}"] if following else []
        lines += [f"fair {part.source}" for part in fairness]
        lines += [f"property {text}" for text, _ in formulas]
        self.text = PRELUDE.format(domain) + "\n".join(lines) + "\n"
        self.following = following and function(following)
        self.fairness, self.properties = list(map(function, fairness)), [tree for _, tree in formulas]

        every = product(*self.values.values(), (False, True), (False, True))
        self.states = list(filter(function(constraint), every))
        self.first = [state for state in self.states if not (state[0] or state[2] or state[4])]
        self.steps = {state: list(self._steps(state)) for state in self.states}
        live = {state[:-1] for state, steps in self.steps.items() if steps}
        self.dead = {state for state in self.states if state[:-1] not in live}
        for state in self.dead:
            self.steps[state] = [(None, other) for other in self.states if other[:-1] == state[:-1]]

    def is_enabled(self, instance, state):
        when, _, p = self.instances[instance]
        return when(state, p)

    def effect(self, instance, state):
        """The cells that it assigns, or None for a fault."""
        _, body, p = self.instances[instance]
        writes = {write for part in body for write in part(state, p)}
        is_sound = all(value in self.values.get(cell, ()) for cell, value in writes)
        return dict(writes) if is_sound and len(dict(writes)) == len(writes) else None

    def _steps(self, state):
        for instance in self.instances:
            if self.is_enabled(instance, state) and (effect := self.effect(instance, state)) is not None:
                fixed = {cell: state[NAMES.index(cell)] for cell in self.assigned} | effect
                fixed |= {"f": self.following(state)} if self.following else {}
                places = [(NAMES.index(cell), value) for cell, value in fixed.items()]
                for later in self.states:
                    if all(later[at] == value for at, value in places):
                        yield instance, later

    def distance(self, is_goal):
        layer, seen, steps = set(self.first), set(), 0
        while layer and not any(map(is_goal, layer)):
            seen |= layer
            layer, steps = {later for state in layer for _, later in self.steps[state]} - seen, steps + 1
        return steps if layer else None

    def is_faulty(self, state):
        return any(self.is_enabled(x, state) and self.effect(x, state) is None for x in self.instances)

    def is_fair(self, steps):
        """Whether a run is, that takes these steps again and again. Each is a state and an instance."""
        return all(any(holds(state) for state, _ in steps) for holds in self.fairness) and all(
            any(taken in (instance, None) or not self.is_enabled(instance, state) for state, taken in steps)
            for instance in self.fair_instances
        )

    def can_break(self, formula):
        """By the tableau of Clarke, Grumberg and Hamaguchi: a node also says which tenses hold next."""
        tenses = list(dict.fromkeys(_tenses(formula)))
        promises = list(product((False, True), repeat=len(tenses)))

        def holds(tree, node):
            match tree:
                case "atom", test:
                    return bool(test(node[0]))
                case "not", inner:
                    return not holds(inner, node)
                case "next", _:
                    return node[1][tenses.index(tree)]
                case "until", before, goal:
                    return holds(goal, node) or (holds(before, node) and node[1][tenses.index(tree)])
            return CONNECTIVES[tree[0]](holds(tree[1], node), holds(tree[2], node))

        keeping = {}  # by a state and the promises of the node before it
        for node in product(self.states, promises):
            kept = tuple(holds(tense[1] if tense[0] == "next" else tense, node) for tense in tenses)
            keeping.setdefault((node[0], kept), []).append(node)

        def edges(node):
            return [
                (x, each) for x, later in self.steps[node[0]] for each in keeping.get((later, node[1]), ())
            ]

        starts = [node for node in product(self.first, promises) if not holds(formula, node)]
        for part in _components(starts, lambda node: [later for _, later in edges(node)]):
            steps = {(node[0], taken) for node in part for taken, later in edges(node) if later in part}
            waits = [tense for tense in tenses if tense[0] == "until"]
            ends = all(any(not holds(x, node) or holds(x[2], node) for node in part) for x in waits)
            if steps and ends and self.is_fair(steps):
                return True
        return False


def _tenses(tree):
    if tree[0] != "atom":
        yield from [tree] * (tree[0] in ("next", "until"))
        for operand in tree[1:]:
            yield from _tenses(operand)


def _components(starts, successors):
    """The strongly connected ones, by Kosaraju's two passes."""
    finished, before, seen = [], {}, set()
    pending = [(node, False) for node in starts]
    while pending:
        node, is_done = pending.pop()
        if is_done:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            pending.append((node, True))
            for later in successors(node):
                before.setdefault(later, []).append(node)
                pending.append((later, False))
    for root in reversed(finished):
        part, pending = set(), [root]
        while pending:
            if (node := pending.pop()) in seen:
                seen.remove(node)
                part.add(node)
                pending += before.get(node, ())
        if part:
            yield part
