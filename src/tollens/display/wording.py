"""The words that all results share."""

STOPPED = "unknown: the search was stopped"
NOT_SMALLEST = "the search was stopped, so fewer may do"
NOT_MINIMAL = "the search was stopped, so this may not be minimal"
HEADLINES = {"sat": "satisfiable", "unsat": "no solution", "unknown": STOPPED}


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def digits(number: int) -> str:
    """In full. Outside the command line, `str` refuses more than a few thousand."""
    from decimal import Decimal

    return str(Decimal(number))


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
