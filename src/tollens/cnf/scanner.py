# cython: boundscheck=False, wraparound=False
"""The hot loop of the DIMACS reader. It takes the literals, and leaves anything else to `dimacs.py`."""

from array import array

import cython

MAX_VARIABLE = 2**31 - 1
MAX_WEIGHT_DIGITS = 1000  # Python refuses to print numbers of some thousands
BATCH = cython.declare(cython.int, 4096)


@cython.final
@cython.cclass
class Scanner:
    literals = cython.declare(object, visibility="readonly")
    clauses = cython.declare(cython.longlong, visibility="readonly")
    highest = cython.declare(cython.longlong, visibility="readonly")  # the highest variable so far
    in_clause = cython.declare(cython.bint, visibility="readonly")
    # Offsets into the current block, which the caller resets to -1.
    last_token = cython.declare(cython.Py_ssize_t, visibility="public")
    open_line = cython.declare(
        cython.Py_ssize_t, visibility="public"
    )  # of the first line with no 0 at its end
    bound = cython.declare(cython.longlong, visibility="public")  # stop at a variable above this
    weighted = cython.declare(cython.bint, visibility="public")  # WCNF: `h` or a weight starts each clause
    top = cython.declare(object, visibility="public")  # a clause of this weight is hard; None if none is
    soft = cython.declare(object, visibility="readonly")  # the literals of the other clauses
    weights = cython.declare(list, visibility="readonly")
    target = cython.declare(object, visibility="readonly")  # `literals` or `soft`, for the clause at hand
    batch: cython.int[4096]

    def __init__(self) -> None:
        self.literals = self.target = array("i")
        self.soft, self.weights = array("i"), []
        self.bound = MAX_VARIABLE
        self.last_token = self.open_line = -1

    def scan(self, block: bytes, at: cython.Py_ssize_t) -> int:
        """Read on from `at`; give the offset of the word that stopped it, or the length of the block."""
        text: cython.p_const_uchar = block
        end: cython.Py_ssize_t = len(block)
        if end and text[end - 1] != ord("\n"):
            raise ValueError("the loops below rely on a line end to stop them")
        filled: cython.int = 0
        while at < end:
            byte: cython.uchar = text[at]
            if is_space(byte):
                if byte == ord("\n") and self.in_clause and self.open_line < 0:
                    self.open_line = self.last_token
                at += 1
                continue
            if byte == ord("c") and may_be_directive(text + at + 1):
                break
            if byte == ord("c"):
                while text[at] != ord("\n"):
                    at += 1
                continue
            after: cython.Py_ssize_t
            if self.weighted and not self.in_clause:
                after = at + (byte == ord("h"))
                while byte != ord("h") and is_digit(text[after]):
                    after += 1
                if not is_space(text[after]) or after - at > MAX_WEIGHT_DIGITS:
                    break
                target = self.literals if byte == ord("h") else self.weigh(int(text[at:after]))
                if target is not self.target:
                    self.keep(filled)
                    filled, self.target = 0, target
                self.in_clause, self.last_token, at = True, at, after
                continue

            negative: cython.bint = byte == ord("-")
            after = at + negative
            if not is_digit(text[after]):
                break
            variable: cython.longlong = 0
            while is_digit(text[after]) and variable <= self.bound:
                variable = 10 * variable + (text[after] - ord("0"))
                after += 1
            ends_well: cython.bint = is_space(text[after]) or text[after] == ord("c")
            if variable > self.bound or not ends_well or (negative and variable == 0):
                break

            self.batch[filled] = -variable if negative else variable
            filled += 1
            if filled == BATCH:
                self.keep(filled)
                filled = 0
            self.highest = max(self.highest, variable)
            self.in_clause = variable != 0
            self.clauses += variable == 0
            self.last_token = at
            at = after
        self.keep(filled)
        return cython.cast(object, at)

    @cython.cfunc
    def weigh(self, weight: object) -> object:
        if self.top is not None and weight >= self.top:
            return self.literals
        self.weights.append(weight)
        return self.soft

    def reread_as_weighted(self) -> bool:
        """Take the clauses so far as soft ones, each after its weight. False if they cannot be that."""
        flat, start = self.literals, 0
        while start < len(flat):
            if self.in_clause or flat[start] < 0 or start + 1 == len(flat):
                return False
            end = flat.index(0, start + 1) + 1
            self.weights.append(flat[start])
            self.soft.extend(flat[start + 1 : end])
            start = end
        del flat[:]
        self.clauses, self.highest = len(self.weights), max(map(abs, self.soft), default=0)
        return True

    @cython.cfunc
    def keep(self, count: cython.int) -> cython.void:
        self.target.frombytes(cython.cast(cython.p_char, self.batch)[: count * cython.sizeof(cython.int)])


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_space(byte: cython.uchar) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_digit(byte: cython.uchar) -> cython.bint:
    return ord("0") <= byte <= ord("9")


@cython.cfunc
@cython.exceptval(check=False)
def may_be_directive(comment: cython.p_const_uchar) -> cython.bint:
    """Whether a comment could be `ind`, `p show`, `t mc`, `tollens` or `MUST …`, by its first letter."""
    while comment[0] == ord(" ") or comment[0] == ord("\t"):
        comment += 1
    return (
        comment[0] == ord("i") or comment[0] == ord("p") or comment[0] == ord("t") or comment[0] == ord("M")
    )
