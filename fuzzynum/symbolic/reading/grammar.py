"""From tokens to a tree, by an LALR parser."""

from collections.abc import Sequence
from functools import cache

from lark import Lark, Token, Tree, UnexpectedToken

from fuzzynum.symbolic.reading.misprints import MOST_LEVELS, Misprint

_GRAMMAR = """
formula: sum | rows
assumptions: condition ((_COMMA | _SEMICOLON) condition)*

rows: branch (_ROW branch)*
branch: sum _IF (condition | OTHERWISE)

?condition: conjunction (_OR conjunction)*
?conjunction: test (_AND test)*
?test: side (RELATION side)+ -> chain
     | side IN interval (_UNION interval)* -> within
     | OPEN condition CLOSE -> enclosed
interval: FROM side _COMMA side TO | REALS
?side: sum | (PLUS | MINUS)? INFINITY -> infinity

?sum: product ((PLUS | MINUS) product)*
?product: signed ((TIMES | OVER) signed)*
?signed: run | (PLUS | MINUS) signed
?run: power+
?power: atom (_POWER exponent)?
?exponent: power | (PLUS | MINUS) exponent -> signed
?atom: NUMBER -> number
     | (NAME | WORD | PARAMETER) -> name
     | OPEN items (_SEMICOLON items)* CLOSE -> bracket
     | _BEGIN rows _END -> table
     | FRACTION atom atom -> fraction
     | FUNCTION atom -> call
     | FUNCTION _POWER atom atom -> raised_call
     | INDEXED atom atom -> indexed
items: sum (_COMMA sum)*

%declare NUMBER NAME WORD PARAMETER INFINITY REALS FUNCTION INDEXED FRACTION OTHERWISE
%declare PLUS MINUS TIMES OVER _POWER RELATION IN _UNION _AND _OR _IF
%declare OPEN CLOSE FROM TO _BEGIN _END _ROW _COMMA _SEMICOLON
"""
_WANTED = {
    "NUMBER": "a number, a name or a bracket",
    "FROM": "an interval such as [a, b)",
    "_IF": "a condition, as in '0, x < 1' or '0 otherwise'",
    "RELATION": "a comparison such as x < 1 (a decimal is written 0.5, with a point)",
    "_COMMA": "a comma",
    "TO": "the end of the interval",
}


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", start=["formula", "assumptions"])


def tree_of(tokens: Sequence[Token], start: str, end: int) -> Tree[Token]:
    """`end` is the position to blame if the tokens stop too soon."""
    parser = _parser().parse_interactive("", start)
    try:
        for each in (*tokens, Token("$END", "", end)):
            tree: Tree[Token] = parser.feed_token(each)
    except UnexpectedToken as error:
        accepted = parser.accepts()  # type: ignore[no-untyped-call]
        raise Misprint(error.token.start_pos, _reason(error.token, accepted)) from None
    _require_shallow(tree)
    return tree


def _reason(found: Token, accepted: set[str]) -> str:
    # After a whole value, another factor is possible but is not what is missing.
    kinds = accepted - {"NUMBER"} if "TIMES" in accepted else accepted
    wanted = next((words for kind, words in _WANTED.items() if kind in kinds), None)
    if found.type in ("$END", "_ROW", "_END"):
        return f"expected {wanted or 'more'}"
    if found.type == "RELATION" and "_IF" in kinds:
        return "put a comma, 'if' or 'for' between the value and its condition"
    return f"did not expect '{found}'" + (f"; expected {wanted}" if wanted else "")


def _require_shallow(tree: Tree[Token]) -> None:
    level = [tree]
    for _ in range(MOST_LEVELS):
        level = [child for each in level for child in each.children if isinstance(child, Tree)]
    while level:
        for each in level[0].children:
            if isinstance(each, Token):
                reason = f"this is nested beyond the limit of {MOST_LEVELS} levels"
                raise Misprint(each.start_pos, reason)
        level = [each for each in level[0].children if isinstance(each, Tree)]
