"""Why the parser is stuck, in the user's words. The first check that knows the mistake explains it."""

import unicodedata

from tollens.base.errors import Source, TollensError
from tollens.syntax import foreign_syntax
from tollens.syntax.driver import Stuck
from tollens.syntax.error_context import ENDS, Scene
from tollens.syntax.layout import BINARY, CLOSERS, OPENERS, OPERAND_STARTS, STATEMENT_WORDS
from tollens.syntax.layout import CONTINUES_AT_END as AT_END
from tollens.syntax.scanner import CURLY_QUOTES, RESERVED, Token

COMMENT_HINT = "a comment starts with '#'"
LOOP_HINT = "a loop is written 'forall i in 1..n, j in 1..n where i < j: …'"


def diagnose(source: Source, tokens: list[Token], stuck: Stuck) -> TollensError:
    scene = Scene(source, tokens, stuck)
    checks = (
        _foreign_comment, _unclosed_bracket, _stray, _wrong_closer, _indentation, _dangling,
        _foreign_statement, _misplaced_statement, _loop, _conditional, _declaration,
        _missing_operand, _missing_operator,
    )  # fmt: skip
    for check in checks:
        if error := check(scene):
            return error
    return scene.expected("the end of the statement")


def _foreign_comment(scene: Scene) -> TollensError | None:
    line = [*scene.line, scene.token]
    for position, token in enumerate(line):
        rest = scene.source.text[token.start : token.start + 3]
        sign = next(
            (sign for sign in ("//", "%", "--", "(*") if rest.startswith(sign) and rest != "-->"), None
        )
        if sign is None or token.kind in ENDS:
            continue
        refused = sign == "(*" or (token is scene.token and scene.kind != "NAME")
        after = line[position + 1 + (sign == "--") :]
        if refused or _reads_as_comment(scene, token, after, starts_line=not position):
            joins = (refused or not position) and scene.above.end
            hint = COMMENT_HINT + ("; an operator that joins two lines ends the first" if joins else "")
            return scene.error(f"'{sign}' does not start a comment", hint, token)
    return None


def _reads_as_comment(scene: Scene, sign: Token, after: list[Token], starts_line: bool) -> bool:
    """The parser took the sign for an operator, so the blame is the sign's only if prose follows it."""
    text = scene.source.text
    if not after or not (starts_line or text[sign.start - 1].isspace()):
        return False
    if starts_line and text.startswith(("-- ", "---"), sign.start):
        return True
    is_operand = after[0].kind in ("NUMBER", "(", "-") or scene.is_known(after[0])
    if starts_line and not is_operand:
        return True
    written = [text[token.start : token.end] for token in after]
    if len(after) < 2 or scene.open or scene.kind not in ("NAME", "NUMBER"):
        return False
    if not all(word[0].isalnum() or word in (",", "'") for word in written):
        return False
    # One word too many is a slip in a formula. Several in a row are a sentence.
    return not is_operand or (
        [token.kind for token in scene.ahead[:2]] == ["NAME", "NAME"]
        and (scene.token.text not in foreign_syntax.OPERATORS or not scene.is_known(scene.ahead[1]))
    )


def _unclosed_bracket(scene: Scene) -> TollensError | None:
    """An open bracket swallows line ends, so the parser may stop far below the mistake."""
    if not scene.open or (scene.open[-1] in scene.line and scene.kind not in (*ENDS, ";", ":")):
        return None
    unclosed = list(scene.open)
    for token in scene.ahead:
        if token.kind in OPENERS:
            unclosed.append(token)
        elif token.kind in CLOSERS and OPENERS[unclosed[-1].kind] == token.kind:
            unclosed.pop()
            if not unclosed:
                return None
    opener = [token for token in unclosed if token.start < scene.token.start][-1]
    return scene.error(f"this '{opener.kind}' is never closed", f"add the '{OPENERS[opener.kind]}'", opener)


def _stray(scene: Scene) -> TollensError | None:
    text = scene.token.text or scene.source.text[scene.token.start : scene.token.end]
    if scene.kind == "'":
        return scene.error("single quotes do not make a symbol", 'write it in double quotes: "red"')
    if scene.kind != "STRAY":
        return None
    if text in '"' + CURLY_QUOTES:
        return scene.error(
            "this quote is never closed", "a symbol or a label ends on the line where it starts"
        )
    if text == "<-":
        return scene.error("'<-' could be an arrow, or '<' and a minus sign", foreign_syntax.SIGNS[text])
    if text in foreign_syntax.SIGNS or text.startswith("\\"):
        hint = foreign_syntax.SIGNS.get(text, "LaTeX is not read: write and, or, not, -> and <->")
        if text in "{}" and scene.first.text == "enum":
            hint = foreign_syntax.FORMS["enum"]
        return scene.error(f"'{text}' is not part of the language", hint)
    name = f"U+{ord(text[0]):04X} {unicodedata.name(text[0], '')}".strip()
    return scene.error(f"unexpected character '{text}'" + ("" if text.isascii() else f" ({name})"))


def _wrong_closer(scene: Scene) -> TollensError | None:
    if scene.kind not in CLOSERS:
        return None
    if not scene.open:
        return scene.error(f"this '{scene.kind}' closes nothing", "remove it, or add the opening bracket")
    opener = scene.open[-1]
    if OPENERS[opener.kind] == scene.kind:
        return None
    line, column = scene.source.locate(opener.start)
    hint = f"the '{opener.kind}' at line {line}, column {column} is still open"
    return scene.expected(f"'{OPENERS[opener.kind]}'", hint)


def _indentation(scene: Scene) -> TollensError | None:
    if scene.kind != "INDENTED":
        return None
    if scene.above.text in ("init", "step", "prove", "invariant", "reach") and scene.starts_statement(
        scene.above
    ):
        return scene.error(f"expected ':' after '{scene.above.text}'", "a block needs it", scene.above)
    if scene.ahead[0].kind == "-":
        hint = "to subtract, end the line above with the '-'; for a new constraint, remove the indentation"
        return scene.error("this line could continue the one above, or start with a negative number", hint)
    if scene.ahead[0].kind in BINARY:
        return scene.error(
            f"a line cannot start with {scene.written(scene.token)}", "end the line above with it"
        )
    hint = "a block needs a line above that ends in ':'; a long line goes on after an operator"
    return scene.error("this line is indented, but no block is open for it", hint)


def _dangling(scene: Scene) -> TollensError | None:
    """A line that ends in an operator or a comma has swallowed the first word of the next statement."""
    if len(scene.line) != 1 or len(scene.statement) < 2 or scene.previous.text not in STATEMENT_WORDS:
        return None
    sign = scene.statement[-2]
    if scene.open or scene.kind not in OPERAND_STARTS or sign.kind not in AT_END:
        return None
    return scene.error(f"nothing follows this {scene.written(sign)}", "finish the line, or remove it", sign)


def _foreign_statement(scene: Scene) -> TollensError | None:
    first, word = scene.first, scene.first.text
    if first.kind == "for":
        return scene.error("a statement cannot start with 'for'", LOOP_HINT, first)
    for token in (scene.token, scene.previous, first):
        lower = token.text.lower()
        is_keyword = lower in RESERVED or (token is first and lower in STATEMENT_WORDS)
        is_suspect = token is scene.token or not scene.is_known(token)
        if token.kind == "NAME" and is_keyword and lower != token.text and is_suspect:
            return scene.error(f"{scene.written(token)} is not a keyword", f"write '{lower}'", token)
    if first.kind == "NAME" and word in foreign_syntax.STATEMENTS:
        stuck_at_once = len(scene.statement) == 1 and scene.token.text not in ("v", "V")
        if stuck_at_once or (word in ("array", "constraint") and not scene.is_known(first)):
            return scene.error(f"no statement starts with '{word}'", foreign_syntax.STATEMENTS[word], first)
    return None


def _misplaced_statement(scene: Scene) -> TollensError | None:
    word = scene.token if scene.kind in STATEMENT_WORDS else scene.previous
    after_colon = (
        len(scene.statement) > 1 and scene.statement[-2].kind == ":" and scene.kind in OPERAND_STARTS
    )
    if word.text not in STATEMENT_WORDS or not (word is scene.token or after_colon):
        return None
    if scene.open or word.text == "let":
        return scene.error(f"'{word.text}' must start a line", "it is a statement, not an expression", word)
    hint = "a block holds constraints and 'let's; move this to the top level"
    if word.text in ("prove", "invariant", "reach"):
        hint = f'start with the word: {word.text} "label": forall i in S: …'
    elif word.text in ("var", "state", "input"):
        hint = f"declare an array at the top level: '{word.text} x[1..n]: bool'"
    return scene.error(f"'{word.text}' cannot stand inside a block or under a label", hint, word)


def _loop(scene: Scene) -> TollensError | None:
    allows, kind = scene.allows, scene.kind
    if kind == "for" and not allows("where") and not scene.has("for"):
        hint = (
            "write [e for i in S] or sum(e for i in S); beside other arguments it needs the square brackets"
        )
        return scene.error("'for' belongs in a list, or in a call with one argument", hint)
    if not scene.has("forall", "exists", "for"):
        if kind == "where":
            return scene.error("'where' belongs to a loop", "for a condition on a constraint, write 'c -> …'")
        return None
    if allows("in") and not allows("+") and not allows("where"):
        if kind == ",":
            a, b = scene.previous.text, scene.ahead[1].text if scene.ahead[1].kind == "NAME" else "j"
            hint = f"for every pair write '{a} in S, {b} in S'; to unpack each item write '({a}, {b}) in S'"
            return scene.error("each name of a loop needs its own 'in'", hint)
        return scene.expected("'in'", LOOP_HINT)
    if kind == "in" and scene.open and not allows("+"):
        return scene.error("a loop's head takes no brackets", LOOP_HINT, scene.open[-1])
    if kind == "if" and allows("where"):
        return scene.error("a loop is filtered with 'where', not 'if'", "write 'where'")
    if kind == "for" and not allows("NAME"):
        return scene.error("one 'for' takes all the loops", "write 'for i in S, j in T where …'")
    if kind in (",", "where") and scene.has("where") and not allows("NAME"):
        return scene.error("a loop has one 'where', after all its sets", "join the conditions with 'and'")
    if allows("(") and allows("NAME") and not allows("NUMBER"):
        beside = scene.previous.kind == "," and scene.open and scene.has("for")
        hint = "beside other arguments, a loop needs square brackets" if beside else LOOP_HINT
        return _reserved(scene) or scene.expected("a name to loop with", hint)
    if allows(":") and allows("+") and scene.token.text not in foreign_syntax.OPERATORS:
        return scene.expected("':'", "a loop's head ends in ':', and its body follows")
    return None


def _conditional(scene: Scene) -> TollensError | None:
    if scene.kind == "if" and not scene.allows("NAME"):
        return scene.error("'if' comes before its branches", "write 'if c then a else b', or 'c -> a'")
    if scene.token.text in foreign_syntax.OPERATORS:
        return None
    if scene.allows("then"):
        return scene.expected(
            "'then'", "write 'if c then a else b'; for a rule that applies only if c, 'c -> …'"
        )
    if scene.allows("else"):
        return scene.expected("'else'", "an 'if' has both branches; \"if p then q\" alone is 'p -> q'")
    if scene.kind in ("then", "else") and not scene.allows("NUMBER"):
        return scene.error(f"this '{scene.kind}' has no 'if'", "write 'if c then a else b'")
    return None


def _reserved(scene: Scene) -> TollensError | None:
    if scene.token.text.isalpha() and scene.kind != "NAME":
        return scene.error(
            f"{scene.written(scene.token)} is a keyword, so it cannot be a name", "choose another"
        )
    return None


def _declaration(scene: Scene) -> TollensError | None:
    allows, form = scene.allows, foreign_syntax.FORMS.get(scene.first.text)
    if not scene.statement and scene.kind not in OPERAND_STARTS:
        hint = "end the line above with it" if scene.kind in BINARY and scene.above.end else None
        return scene.error(f"a statement cannot start with {scene.written(scene.token)}", hint)
    if form is None or allows("NUMBER"):
        return None
    if allows("+"):
        if scene.kind == "," and not scene.open:
            return scene.expected("the end of the statement", f"start a new '{scene.first.text}' after ';'")
        if scene.kind == "=" or (scene.kind == ":" and not scene.open):
            return scene.expected("the end of the statement", form)
        return None
    if allows("NAME"):
        return _reserved(scene) or scene.expected("a name", form)
    if allows("STRING"):
        return scene.expected("a file's name in double quotes", form)
    wanted = [f"'{kind}'" for kind in ("(", ":", "=", ",", ")") if allows(kind)]
    return scene.expected(" or ".join(wanted + ["the end of the statement"] * allows("_END")), form)


def _missing_operand(scene: Scene) -> TollensError | None:
    if not scene.allows("NUMBER"):
        return None
    previous, hint = scene.previous, None
    if scene.kind in ENDS and previous.kind == ":":
        return scene.expected("something", "write it on this line, or in an indented block below")
    if scene.kind == "+":
        hint = "there is no '+' sign for a single number: leave it out"
    elif scene.kind == ":" and scene.open and scene.open[-1].kind == "[":
        hint = "a whole axis is '*', as in x[*, c]"
    elif scene.kind == "]" and previous.kind == "..":
        hint = "a range has both its ends, as in x[2..len(x)]"
    elif scene.kind in BINARY and previous.kind in BINARY:
        hint = "two operators stand side by side"
    elif previous is scene.first:
        hint = foreign_syntax.FORMS.get(previous.text)
    return scene.expected(
        "a value" if previous.kind in ("+", "-", "*", "//", "..") else "an expression", hint
    )


def _missing_operator(scene: Scene) -> TollensError | None:
    hint: str | None
    kind, opener = scene.kind, scene.open[-1].kind if scene.open else None
    if kind == "NAME" and scene.token.text in foreign_syntax.OPERATORS:
        return scene.error(
            f"'{scene.token.text}' is not an operator", foreign_syntax.OPERATORS[scene.token.text]
        )
    if kind == "..":
        return scene.error("a range has two ends and no step", "for steps write [2*i for i in 1..n]")
    if kind == ",":
        hint = (
            "a list is written in square brackets" if opener else "join constraints with 'and', or with ';'"
        )
        return scene.error("unexpected ','", hint)
    if kind == ":":
        hint = "a label is in double quotes; a variable is declared as 'var x: 1..9'"
        return scene.error("unexpected ':'", "a slice is written x[a..b]" if opener == "[" else hint)
    if kind in OPERAND_STARTS or kind in OPENERS:
        hint = None
        if scene.open and not scene.line:
            hint = "inside brackets a line end separates nothing"
        elif scene.previous.kind == "NUMBER" and kind != "NUMBER":
            hint = "to multiply, write '*'"
        elif (scene.previous.kind, kind) == (")", "(") and scene.has("in"):
            hint = "the term comes before its loop: sum(x[i] for i in 1..n)"
        elif len(scene.statement) == 1 and scene.previous.kind == "STRING":
            return scene.expected("':' after the label")
        what = "an operator or ','" if scene.allows(",") else "an operator"
        message = f"expected {what} between {scene.written(scene.previous)} and {scene.written(scene.token)}"
        return scene.error(message, hint)
    return scene.expected(f"'{OPENERS[opener]}'") if opener else None
