"""Corners of the language that the generator seldom reaches, on which compiler and evaluator must agree."""

from pathlib import Path

import pytest
from random_models import brute_force

import tollens

SETTING = """\
var p, q: bool
var i: 0..3
var w: bits(2)
param o
param e
let m = [[1, 2], [3, 0]]
let b = [[p, q], [q, true]]
"""
PARAMETERS = {"o": {"1": 2, "3": 0}, "e": {"a": {"x": 1, "y": 2}, "b": {"y": 1, "x": 0}}}


@pytest.mark.parametrize("corner", Path(__file__).with_name("corners.txt").read_text().splitlines())
def test_corner(corner):
    for text in SETTING + corner, f"{SETTING}not ({corner})":
        expected = [each.shown() for each in brute_force.solutions(text, **PARAMETERS)]
        assert sorted(tollens.parse(text, **PARAMETERS).solutions(), key=str) == sorted(expected, key=str)


def test_a_bit_of_a_choice_between_a_word_and_a_constant():
    test_corner("[w, 3][i][0]")
