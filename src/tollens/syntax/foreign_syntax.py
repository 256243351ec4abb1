"""What people write when they come from other tools, and how it is spelled here."""


def _table(rows: dict[str, str]) -> dict[str, str]:
    return {written: advice for spellings, advice in rows.items() for written in spellings.split()}


def _respellings(rows: dict[str, str]) -> dict[str, str]:
    return _table({theirs: f"write '{ours}'" for theirs, ours in rows.items()})


# Signs that the language does not have.
SIGNS = _respellings(
    {
        r"\land \wedge ⋀ ∩": "and",
        r"\lor \vee ⋁ ∪": "or",
        r"\lnot \neg \sim ￢": "not",
        r"\to \rightarrow \Rightarrow \implies \supset \longrightarrow --> ==>": "->",
        r"\leftrightarrow \Leftrightarrow \iff \equiv <--> <==>": "<->",
        r"\oplus \veebar ⊻": "xor",
        r"\top": "true",
        r"\bot": "false",
        r"\forall": "forall",
        r"\exists": "exists",
        r"\in": "in",
        r"\notin": "not in",
        r"\le \leq =<": "<=",
        r"\ge \geq": ">=",
        r"\ne \neq <> /= ~= =/= !==": "!=",
        r"\times \cdot ×": "*",
        r"\ldots \dots ... …": "..",
        "===": "=",
        "::": ":",
    }
) | _table(
    {
        "/ ÷": "write '//' for division that rounds down",
        "· ⋅": "write '*' to multiply, or 'and'",
        "/*": "a comment starts with '#' and runs to the end of its line",
        "<-": "for \"a if b\" write 'b -> a'; for \"less than minus b\" write 'a < -b'",
        "<-- ← ⇐": "turn it round: 'b -> a'",
        "+= -=": "say 'total = sum(…)'; in an action, write 'n := n + 1'",
        "~> ↝": "in a 'property', write 'always (a -> eventually b)'",
        "□ ◻": "in a 'property', write 'always'",
        "◇ ◊ ⋄": "in a 'property', write 'eventually'",
        "∴ ⊢ ⊨": "put each premise on a line of its own, then 'prove' and the conclusion",
        "?": "write 'if c then a else b'",
        "$": "leave out LaTeX's dollar signs",
        "\\": "to continue a line, end it with an operator or put the whole in brackets",
        ".": "a statement needs no full stop; a range is 'a..b'; a quantifier's body follows ':'",
        "² ³": "a power is written 'x**2'",
        "↑ ⊼": "write 'not (a and b)'",
        "↓ ⊽": "write 'not (a or b)'",
        "` « »": 'a symbol is written in double quotes: "red"',
    }
)

# Words that stand where an operator should.
OPERATORS = _respellings(
    {
        "v V": "or",
        "mod": "%",
        "div": "//",
        "to": "..",
        "is eq equals": "=",
        "equiv xnor": "<->",
        "imp imply": "->",
        "suchthat st such": "where",
        "elif elseif elsif": "else if",
        "times": "*",
    }
) | _table(
    {
        "nand": "write 'not (a and b)'",
        "nor": "write 'not (a or b)'",
        "union": "write {v for v in a + b}",
        "intersect": "write [v for v in a where v in b]",
        "diff": "write [v for v in a where v not in b]",
        "subset superset": "write all(v in b for v in a)",
        "endif fi end": "an 'if' needs no closing word",
        "step by": "a range has no step: write [2*i for i in 1..n]",
    }
)

# The operators of temporal logic.
TENSES = _table({"[] G AG": "always", "<> F AF": "eventually", "X": "next", "U": "until"})

# Words that open a statement elsewhere.
STATEMENTS = _respellings(
    {
        "minimise min": "minimize",
        "maximise max": "maximize",
        "output print": "show",
        "variable vars": "var",
        "parameter given": "param",
        "const letting": "let",
        "function predicate fun fn define": "def",
        "theorem lemma claim goal": "prove",
        "foreach": "forall",
        "rule event transition": "action",
        "temporal ltl LTLSPEC": "property",
        "INVARSPEC": "invariant",
        "fairness justice FAIRNESS JUSTICE weak": "fair",
    }
) | _table(
    {
        "constraint assert require assume subject": "a constraint stands by itself, with no word before it",
        "solve": "leave this out, or state an objective: 'minimize e' or 'maximize e'",
        "int bool array set find": "declare a variable as 'var x[1..n]: 1..9', a constant as 'param n = 8'",
        "import from": "write 'use grid' for the library, or 'include \"rules.tol\"' for a file",
        "elseif elsif": "write 'else if'",
        "while": "a model has no order of events: write 'forall i in S where c: …'",
        "unchanged UNCHANGED": "leave this out: what an action does not assign keeps its value",
        "strong": "'fair action' is weak; put strong fairness in the property, as a premise",
    }
)

FORMS = {
    "var": "write 'var x, y: 1..9' or 'var a[1..n]: bool'",
    "state": "write 'state x, y: 1..9' or 'state a[1..n]: bool'",
    "input": "write 'input x, y: 1..9' or 'input a[1..n]: bool'",
    "param": "write 'param n' or 'param n = 8', one to a statement and with no type",
    "let": "write 'let total = e'; a function is 'def f(x) = e'",
    "def": "write 'def f(x, y) = e', or 'def f(x, y):' and a block",
    "enum": "write 'enum Colour = red, green'",
    "show": "'show' takes names; give any other value a name with 'let'",
    "draw": "write its layers, as in 'draw shade(x), text(clue)'",
    "include": "write 'include \"rules.tol\"'",
    "use": "write 'use grid'",
    "prove": "write 'prove e' or 'prove \"label\": e'",
    "soft": "write 'soft e', 'soft 3: e' or 'soft 3 \"label\": e'",
    "action": "write 'action go(p in P) when ready[p]:' and its assignments",
    "minimize": "write 'minimize e', or 'minimize [a, b]' for objectives in ranks",
    "maximize": "write 'maximize e', or 'maximize [a, b]' for objectives in ranks",
}
