"""Why the parser is stuck, in the user's words. The first check that knows the mistake explains it."""

import unicodedata

from tollens.base.errors import Source, TollensError
from tollens.syntax import foreign_syntax
from tollens.syntax.driver import Stuck
from tollens.syntax.error_context import ENDS, ErrorContext
from tollens.syntax.layout import BINARY, CLOSERS, OPENERS, OPERAND_STARTS, STATEMENT_WORDS, TENSES
from tollens.syntax.layout import CONTINUES_AT_END as AT_END
from tollens.syntax.scanner import CURLY_QUOTES, RESERVED, Token

COMMENT_HINT = "a comment starts with '#'"
LOOP_HINT = "a loop is written 'forall i in 1..n, j in 1..n where i < j: …'"


def diagnose(source: Source, tokens: list[Token], stuck: Stuck) -> TollensError:
    at = ErrorContext(source, tokens, stuck)
    checks = (
        _foreign_comment, _unclosed_bracket, _over_time, _assignment, _stray, _braced_block, _wrong_closer,
        _indentation, _dangling, _foreign_statement, _misplaced_statement, _wish, _foreign_value, _loop,
        _conditional, _declaration,
        _missing_operand, _missing_operator,
    )  # fmt: skip
    for check in checks:
        if error := check(at):
            return error
    return at.expected("the end of the statement")


def _foreign_comment(at: ErrorContext) -> TollensError | None:
    line = [*at.line, at.token]
    if at.kind == "*" and at.previous.kind == "(" and at.statement[-2:-1] and at.statement[-2].text == "zip":
        return at.error("'*' does not spread a list", "'use lists' has transpose(rows)")
    for position, token in enumerate(line):
        rest = at.source.text[token.start : token.start + 3]
        sign = next(
            (sign for sign in ("//", "%", "--", "(*") if rest.startswith(sign) and rest != "-->"), None
        )
        if sign is None or token.kind in ENDS:
            continue
        refused = sign == "(*" or (token is at.token and at.kind != "NAME")
        after = line[position + 1 + (sign == "--") :]
        if refused or _reads_as_comment(at, token, after, starts_line=not position):
            joins = (refused or not position) and at.above.end
            hint = COMMENT_HINT + ("; an operator that joins two lines ends the first" if joins else "")
            return at.error(f"'{sign}' does not start a comment", hint, token)
    return None


def _reads_as_comment(at: ErrorContext, sign: Token, after: list[Token], starts_line: bool) -> bool:
    """The parser took the sign for an operator, so it is reported as a comment only if prose follows."""
    text = at.source.text
    if not after or not (starts_line or text[sign.start - 1].isspace()):
        return False
    if starts_line and text.startswith(("-- ", "---"), sign.start):
        return True
    is_operand = after[0].kind in ("NUMBER", "(", "-") or at.is_known(after[0])
    if starts_line and not is_operand:
        return True
    written = [text[token.start : token.end] for token in after]
    if len(after) < 2 or at.open or at.kind not in ("NAME", "NUMBER"):
        return False
    if not all(word[0].isalnum() or word in (",", "'") for word in written):
        return False
    # One word too many is a slip in a formula. Several in a row are a sentence.
    return not is_operand or (
        [token.kind for token in at.ahead[:2]] == ["NAME", "NAME"]
        and (at.token.text not in foreign_syntax.OPERATORS or not at.is_known(at.ahead[1]))
    )


def _unclosed_bracket(at: ErrorContext) -> TollensError | None:
    """An open bracket swallows line ends, so the parser may stop far below the mistake."""
    if not at.open or (at.open[-1] in at.line and at.kind not in (*ENDS, ";", ":")):
        return None
    unclosed = list(at.open)
    for token in at.ahead:
        if token.kind in OPENERS:
            unclosed.append(token)
        elif token.kind in CLOSERS and OPENERS[unclosed[-1].kind] == token.kind:
            unclosed.pop()
            if not unclosed:
                return None
    opener = [token for token in unclosed if token.start < at.token.start][-1]
    return at.error(f"this '{opener.kind}' is never closed", f"add the '{OPENERS[opener.kind]}'", opener)


def _over_time(at: ErrorContext) -> TollensError | None:
    text, previous = at.token.text, at.previous
    in_property = any(token.text == "property" for token in at.statement)
    if at.kind in TENSES:
        return at.error(f"'{text}' binds as 'not' does, so here it needs brackets", f"write ({text} …)")
    if at.kind == "NAME" and text == "when":
        return at.error("'when' belongs to the head of an action", "a loop is filtered with 'where'")
    word = previous if previous.text in TENSES and at.kind in OPERAND_STARTS else at.token
    if word.kind == "NAME" and (word is previous or text == "until") and not in_property:
        hint = "write 'property always (a -> eventually b)'; in a 'step', the next value of x is x'"
        return at.error(f"'{word.text}' belongs in a 'property'", hint, word)
    if in_property:
        signs = "".join(token.text for token in at.statement[-2:])
        for theirs in "[]" if signs == "[]" else None, text, previous.text:
            if ours := foreign_syntax.TENSES.get(theirs or ""):
                return at.error(f"'{theirs}' is not an operator", f"write '{ours}'")
    return None


def _assignment(at: ErrorContext) -> TollensError | None:
    if at.has(":=") and (at.kind == ":=" or (at.kind == "," and not at.open)):
        return at.error("a line holds one assignment", "give each a line of its own, in the action's block")
    if at.kind == ":=" and at.has("then"):
        return at.error("an 'if … then' gives a value", "write 'x := if c then a else b', or 'if c: x := a'")
    if at.kind == ":=":
        return at.error("':=' assigns a state, in an action", "write '='")
    if at.first.text == "action" and at.kind in ("where", "if") and not at.open and not at.has(":"):
        return at.error("an action's condition follows 'when'", "write 'when'")
    is_action = "action" in [token.text for token in at.statement[:2]]
    if is_action and at.open and not at.has("in", ")") and at.previous.kind == "NAME":
        return at.expected("'in'", foreign_syntax.FORMS["action"])
    return None


def _stray(at: ErrorContext) -> TollensError | None:
    text = at.token.text or at.source.text[at.token.start : at.token.end]
    if at.kind == "'":
        if at.source.text.startswith("'''", at.token.start):
            return at.error("single quotes do not make a map", 'write it between """ and """')
        return at.error("single quotes do not make a symbol", 'write it in double quotes: "red"')
    if at.kind != "STRAY":
        return None
    if text.startswith('"""'):
        quotes = at.token._replace(end=at.token.start + 3)
        return at.error("this map is never closed", 'end it with """', quotes)
    if text in '"' + CURLY_QUOTES:
        return at.error("this quote is never closed", "a symbol or a label ends on the line where it starts")
    if text == "<-":
        return at.error("'<-' could be an arrow, or '<' and a minus sign", foreign_syntax.SIGNS[text])
    if text == "." and at.previous.end == at.token.start and at.source.text[at.token.end :][:1].isalpha():
        hint = "an object's value is o[\"key\"], and a function is called as f(x); 'use lists' has items(o)"
        return at.error("'.' is not part of the language", hint)
    if text in foreign_syntax.SIGNS or text.startswith("\\"):
        hint = foreign_syntax.SIGNS.get(text, "LaTeX is not read: write and, or, not, -> and <->")
        return at.error(f"'{text}' is not part of the language", hint)
    name = f"U+{ord(text[0]):04X} {unicodedata.name(text[0], '')}".strip()
    return at.error(f"unexpected character '{text}'" + ("" if text.isascii() else f" ({name})"))


def _braced_block(at: ErrorContext) -> TollensError | None:
    if at.kind == "{" and not at.allows("{") and at.has("forall", "exists", "if", "else"):
        return at.error("braces do not make a block", "end the line with ':', and indent the block below it")
    return None


def _wrong_closer(at: ErrorContext) -> TollensError | None:
    if at.kind not in CLOSERS:
        return None
    if not at.open:
        return at.error(f"this '{at.kind}' closes nothing", "remove it, or add the opening bracket")
    opener = at.open[-1]
    if OPENERS[opener.kind] == at.kind:
        return None
    line, column = at.source.locate(opener.start)
    hint = f"the '{opener.kind}' at line {line}, column {column} is still open"
    return at.expected(f"'{OPENERS[opener.kind]}'", hint)


def _indentation(at: ErrorContext) -> TollensError | None:
    if at.kind != "INDENTED":
        return None
    takes_block = at.above.text in ("init", "step", "prove", "invariant", "reach", "property")
    if takes_block and at.starts_statement(at.above):
        return at.error(f"expected ':' after '{at.above.text}'", "a block needs it", at.above)
    if at.ahead[0].kind == "-":
        hint = "to subtract, end the line above with the '-'; for a new constraint, remove the indentation"
        return at.error("this line could continue the one above, or start with a negative number", hint)
    if at.ahead[0].kind in BINARY:
        return at.error(f"a line cannot start with {at.written(at.token)}", "end the line above with it")
    hint = "a block needs a line above that ends in ':'; a long line goes on after an operator"
    return at.error("this line is indented, but no block is open for it", hint)


def _dangling(at: ErrorContext) -> TollensError | None:
    """A line that ends in an operator or a comma has swallowed the first word of the next statement."""
    if len(at.line) != 1 or len(at.statement) < 2 or at.previous.text not in STATEMENT_WORDS:
        return None
    sign = at.statement[-2]
    if at.open or at.kind not in OPERAND_STARTS or sign.kind not in AT_END:
        return None
    return at.error(f"nothing follows this {at.written(sign)}", "finish the line, or remove it", sign)


def _foreign_statement(at: ErrorContext) -> TollensError | None:
    first, word = at.first, at.first.text
    for token in (at.token, at.previous, first):
        lower = token.text.lower()
        is_keyword = lower in RESERVED or (token is first and lower in STATEMENT_WORDS)
        is_suspect = token is at.token or not at.is_known(token)
        if token.kind == "NAME" and is_keyword and lower != token.text and is_suspect:
            return at.error(f"{at.written(token)} is not a keyword", f"write '{lower}'", token)
    if first.kind == "NAME" and word in foreign_syntax.STATEMENTS:
        stuck_at_once = len(at.statement) == 1 and at.token.text not in ("v", "V")
        if stuck_at_once or (word in ("array", "constraint") and not at.is_known(first)):
            return at.error(f"no statement starts with '{word}'", foreign_syntax.STATEMENTS[word], first)
    return None


def _misplaced_statement(at: ErrorContext) -> TollensError | None:
    word = at.token if at.kind in STATEMENT_WORDS else at.previous
    after_colon = len(at.statement) > 1 and at.statement[-2].kind == ":" and at.kind in OPERAND_STARTS
    if word.text not in STATEMENT_WORDS or not (word is at.token or after_colon):
        return None
    if at.open or word.text == "let":
        return at.error(f"'{word.text}' must start a line", "it is a statement, not an expression", word)
    if word.text == "soft":
        return at.error("'soft' cannot stand inside an expression", "start the constraint with it", word)
    hint = "a block holds constraints and 'let's; move this to the top level"
    if word.text == "action":
        hint = "move it to the top level, and give it parameters: 'action go(p in P)'"
    elif word.text in ("var", "state", "input"):
        hint = f"declare an array at the top level: '{word.text} x[1..n]: bool'"
    return at.error(f"'{word.text}' cannot stand inside a block or under a label", hint, word)


def _wish(at: ErrorContext) -> TollensError | None:
    """Nowhere else may a text follow an expression."""
    if at.kind in OPERAND_STARTS and at.allows("STRING") and at.allows(":") and at.allows("*"):
        return at.expected("':' after a wish's weight or label", foreign_syntax.FORMS["soft"])
    return None


def _foreign_value(at: ErrorContext) -> TollensError | None:
    if at.previous.text == "set" and at.token.text == "of":
        hint = "declare 'var member[S]: bool'; its members are [v for v in S where member[v]]"
        return at.error("a variable cannot be a set", hint, at.previous)
    if at.kind == "+" and at.previous.kind == "+" and at.previous.end == at.token.start:
        return at.error("'++' is not an operator", "'+' joins two lists")
    if at.kind == "," and at.first.text == "let" and at.has("=") and not at.open:
        return at.error("unexpected ','", "a tuple needs its brackets, as in 'let (a, b) = (1, 2)'")
    if at.kind == "where" and at.first.text in ("var", "state", "input") and at.open and not at.has("for"):
        return at.error("an index takes no 'where'", "filter its set: x[{i for i in S where c}]")
    return None


def _loop(at: ErrorContext) -> TollensError | None:
    allows, kind = at.allows, at.kind
    if kind == "for" and not allows("where") and not at.has("for"):
        hint = (
            "write [e for i in S] or sum(e for i in S); beside other arguments it needs the square brackets"
        )
        return at.error("'for' belongs in a list, or in a call with one argument", hint)
    if not at.has("forall", "exists", "for"):
        if kind == "where":
            return at.error("'where' belongs to a loop", "for a condition on a constraint, write 'c -> …'")
        return None
    if allows("in") and not allows("+") and not allows("where"):
        if kind == ",":
            a, b = at.previous.text, at.ahead[1].text if at.ahead[1].kind == "NAME" else "j"
            hint = f"for every pair write '{a} in S, {b} in S'; to unpack each item write '({a}, {b}) in S'"
            return at.error("each name of a loop needs its own 'in'", hint)
        return at.expected("'in'", LOOP_HINT)
    if kind == "in" and at.open and not allows("+"):
        return at.error("a loop's head takes no brackets", LOOP_HINT, at.open[-1])
    if kind == "if" and allows("where"):
        return at.error("this loop is filtered with 'where', not 'if'", "write 'where'")
    if kind == "for" and not allows("NAME"):
        return at.error("a loop has one condition, after all its sets", "write 'for i in S, j in T where …'")
    if kind in (",", "where") and at.has("where") and not allows("NAME"):
        return at.error("a loop has one 'where', after all its sets", "join the conditions with 'and'")
    if allows("(") and allows("NAME") and not allows("NUMBER"):
        beside = at.previous.kind == "," and at.open and at.has("for")
        hint = "beside other arguments, a loop needs square brackets" if beside else LOOP_HINT
        return _reserved(at) or at.expected("a name to loop with", hint)
    if allows(":") and allows("+") and at.token.text not in foreign_syntax.OPERATORS:
        return at.expected("':'", "a loop's head ends in ':', and its body follows")
    return None


def _conditional(at: ErrorContext) -> TollensError | None:
    if at.kind == "if" and not at.allows("NAME"):
        return at.error("unexpected 'if'", "write 'if c then a else b', or 'c -> a'")
    if at.token.text in foreign_syntax.OPERATORS:
        return None
    if at.kind == ":" and at.previous.kind == "then":
        return at.error("an 'if' with a block takes no 'then'", "write 'if c:'", at.previous)
    if at.previous.kind == "else" and not at.allows("NUMBER"):
        return at.error(
            "expected ':' after 'else'", "its block follows, as that of 'if c:' does", at.previous
        )
    if at.kind == "else" and at.first.kind == "if" and at.has(":") and not at.has("then"):
        return at.error("'else' must start a line", "indent it as far as its 'if c:'")
    if at.allows("then"):
        what = "'then' or ':'" if at.allows(":") else "'then'"
        return at.expected(what, "write 'if c then a else b'; for a rule that applies only if c, 'if c: …'")
    if at.allows("else"):
        return at.expected("'else'", "an 'if' has both branches; \"if p then q\" alone is 'p -> q'")
    if at.kind in ("then", "else") and not at.allows("NUMBER"):
        return at.error(f"this '{at.kind}' has no 'if'", "write 'if c then a else b'")
    return None


def _reserved(at: ErrorContext) -> TollensError | None:
    if at.token.text.isalpha() and at.kind != "NAME":
        return at.error(f"{at.written(at.token)} is a keyword, so it cannot be a name", "choose another")
    return None


def _declaration(at: ErrorContext) -> TollensError | None:
    allows, form = at.allows, foreign_syntax.FORMS.get(at.first.text)
    if not at.statement and at.kind not in OPERAND_STARTS:
        hint = "end the line above with it" if at.kind in BINARY and at.above.end else None
        return at.error(f"a statement cannot start with {at.written(at.token)}", hint)
    if form is None or allows("NUMBER"):
        return None
    if allows("+"):
        if at.kind == "," and not at.open and at.first.text not in ("minimize", "maximize"):
            return at.expected("the end of the statement", f"start a new '{at.first.text}' after ';'")
        if at.kind == "=" or (at.kind in (":", ",") and not at.open):
            return at.expected("the end of the statement", form)
        return None
    if allows("NAME"):
        return _reserved(at) or at.expected("a name", form)
    if allows("STRING"):
        return at.expected("a file's name in double quotes", form)
    wanted = [f"'{kind}'" for kind in ("(", ":", "=", ",", ")") if allows(kind)]
    return at.expected(" or ".join(wanted + ["the end of the statement"] * allows("_END")), form)


def _missing_operand(at: ErrorContext) -> TollensError | None:
    if not at.allows("NUMBER"):
        return None
    previous, hint = at.previous, None
    if at.kind in ENDS and previous.kind == ":":
        return at.expected("something", "write it on this line, or in an indented block below")
    if at.kind == "+":
        hint = "there is no '+' sign for a single number: leave it out"
    elif at.kind == ":" and at.open and at.open[-1].kind == "[":
        hint = "a whole axis is '*', as in x[*, c]"
    elif at.kind == "]" and previous.kind == "..":
        hint = "a range has both its ends, as in x[2..len(x)]"
    elif at.kind in BINARY and previous.kind in BINARY:
        hint = "two operators stand side by side"
    elif previous is at.first:
        hint = foreign_syntax.FORMS.get(previous.text)
    return at.expected("a value" if previous.kind in ("+", "-", "*", "//", "..") else "an expression", hint)


def _missing_operator(at: ErrorContext) -> TollensError | None:
    hint: str | None
    kind, opener = at.kind, at.open[-1].kind if at.open else None
    if kind == "NAME" and at.token.text in foreign_syntax.OPERATORS:
        return at.error(f"'{at.token.text}' is not an operator", foreign_syntax.OPERATORS[at.token.text])
    if kind == "..":
        return at.error("a range has two ends and no step", "for steps write [2*i for i in 1..n]")
    if kind == ",":
        hint = (
            "a list is written in square brackets" if opener else "join constraints with 'and', or with ';'"
        )
        return at.error("unexpected ','", hint)
    if kind == ":":
        hint = "a label is in double quotes; a variable is declared as 'var x: 1..9'"
        return at.error("unexpected ':'", "a slice is written x[a..b]" if opener == "[" else hint)
    if kind in OPERAND_STARTS or kind in OPENERS:
        hint = None
        if at.open and not at.line:
            hint = "inside brackets a line end separates nothing"
        elif at.previous.text == "f" and kind == "STRING":
            hint = "a label fills in its braces by itself: leave the 'f' out"
        elif at.previous.text == "lambda":
            hint = "a function has a name and a statement of its own: 'def f(x) = e'"
        elif at.previous.kind == "NUMBER" and kind != "NUMBER":
            hint = "to multiply, write '*'"
        elif (at.previous.kind, kind) == (")", "(") and at.has("in"):
            hint = "the term comes before its loop: sum(x[i] for i in 1..n)"
        elif len(at.statement) == 1 and at.previous.kind == "STRING":
            return at.expected("':' after the label")
        what = "an operator or ','" if at.allows(",") else "an operator"
        message = f"expected {what} between {at.written(at.previous)} and {at.written(at.token)}"
        return at.error(message, hint)
    return at.expected(f"'{OPENERS[opener]}'") if opener else None
