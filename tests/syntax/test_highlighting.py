import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String
from syntax.test_diagnosis import PIECES

from tollens.syntax.highlighting import TollensLexer

ROOT = Path(__file__).parents[2]


def test_kinds():
    text = 'var step: bool # a "note"\n"#": abs(0xF) ∧ TRUE or ?'
    kinds = {piece: kind for kind, piece in TollensLexer().get_tokens(text)}
    expected = {
        "var": Keyword, "step": Name, "bool": Keyword.Type, '# a "note"': Comment.Single, '"#"': String,
        "abs": Name.Function, "0xF": Number, "∧": Operator, "TRUE": Keyword.Constant, "or": Operator.Word,
        "?": Error,
    }  # fmt: skip
    assert {piece: kinds[piece] for piece in expected} == expected


def test_a_map_is_one_piece_of_text():
    kinds = {
        piece: kind for kind, piece in TollensLexer().get_tokens('use grid\nlet (a, b) = """\n# or\n"""')
    }
    assert [kinds[piece] for piece in ("use", "let", '"""\n# or\n"""')] == [Keyword, Keyword, String]


@given(st.lists(st.sampled_from([*PIECES, " "])).map("".join))
def test_no_character_is_lost(text):
    assert "".join(piece for *_, piece in TollensLexer().get_tokens_unprocessed(text)) == text


def test_the_entry_point_leads_to_it():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert EntryPoint("", project["entry-points"]["pygments.lexers"]["tollens"], "").load() is TollensLexer


def test_the_words_of_machines_are_keywords_only_in_their_places():
    text = "fair action go when on: next := action\nproperty always (on until next on)"
    keywords = [piece for kind, piece in TollensLexer().get_tokens(text) if kind is Keyword]
    assert keywords == ["fair", "action", "when", "property", "always", "until", "next"]
