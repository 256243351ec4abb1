from pathlib import Path

import tollens

EXAMPLES = Path(__file__).parents[3] / "examples"


def encrypt(block, key, rounds):
    left, right = divmod(block, 256)
    for r in range(1, rounds + 1):
        left = ((left >> 3 | left << 5) + right) % 256 ^ (key % 256 if r % 2 else key >> 8) ^ r
        right = (right << 2 | right >> 6) % 256 ^ left
    return left << 8 | right


def test_the_bit_tricks_hold():
    result = tollens.load(EXAMPLES / "bit_tricks.tol", width=16).prove(certify=True)
    assert [claim.status for claim in result.claims] == ["proved"] * 5


def test_any_key_is_recovered():
    known = [[plain, encrypt(plain, 0x1D4B, 5)] for plain in (1, 0x2345, 0xFEDC)]
    result = tollens.load(EXAMPLES / "key_recovery.tol", rounds=5, known=known).solve(unique=True)
    assert (result["key"], result.unique) == (0x1D4B, True)
