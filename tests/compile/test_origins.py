from tollens.base.errors import Source
from tollens.base.limits import Limits
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.compile.lowering import Lowering
from tollens.syntax.parser import parse

MODEL = """\
param tag = "t"
var x[1..3]: bool
x[1] or x[2]
forall i in 1..2, (name, big) in [["u", 10**20]]:
    let next = i + 1
    "{tag} {name} {next}": (x[i] -> x[next]) and (x[i] xor x[3] or x[1] and x[next])
"""


def test_each_clause_leads_back_to_its_line_and_bindings():
    expansion = Expansion({}, Encodings(), Limits())
    expansion.extend(parse(Source("model", MODEL)).statements)
    lowering = Lowering(expansion)
    lowering.catch_up()
    encoder = lowering.encoder
    origins = [expansion.origins.of(encoder.requirement_behind(clause)) for clause in range(encoder.clauses)]
    instances = dict.fromkeys(
        (o.span.line, o.span.text.strip("()"), o.label, *o.bindings.items()) for o in origins
    )
    rest = ("name", "u"), ("big", 10**20)
    assert list(instances) == [
        (3, "x[1] or x[2]", None),
        (6, "x[i] -> x[next]", "t u 2", ("i", 1), *rest),
        (6, "x[i] xor x[3] or x[1] and x[next]", "t u 2", ("i", 1), *rest),
        (6, "x[i] -> x[next]", "t u 3", ("i", 2), *rest),
        (6, "x[i] xor x[3] or x[1] and x[next]", "t u 3", ("i", 2), *rest),
    ]
