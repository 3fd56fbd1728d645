"""How a formula lies on the page: its brackets, its rows and their two columns."""

import re
from collections.abc import Sequence

from attrs import define, field
from lark import Token

from fuzzynum.symbolic.reading.misprints import Misprint
from fuzzynum.symbolic.reading.scanning import token

NAMES = ("NAME", "WORD", "PARAMETER")
_OPERAND_ENDS = (*NAMES, "NUMBER", "INFINITY", "CLOSE")
_OPERAND_STARTS = (*NAMES, "NUMBER", "OPEN", "FUNCTION", "FRACTION")
BREAKS = ("LINE", "_ROW")
PUNCTUATION = ("_COMMA", "_SEMICOLON", "COLUMN", "STOP", "_IF")
CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|"}
_WIDE = re.compile(r"\t|  |\\q?quad")


@define
class _Level:
    """What is known inside one pair of brackets, or one table."""

    opener: Token | None = None
    has_rows: bool = False
    is_interval: bool = False
    in_condition: bool = False
    may_nest_bars: bool = False


@define
class _Arranger:
    levels: list[_Level]
    done: list[Token] = field(factory=list)
    gap: list[Token] = field(factory=list)
    """Punctuation and line ends, whose meaning depends on what follows."""

    def take(self, each: Token) -> None:
        level = self.levels[-1]
        if each.type == "UNKNOWN":
            raise Misprint(each.start_pos, str(each))
        if each.type in (*BREAKS, *PUNCTUATION) and level.has_rows:
            self.gap.append(each)
        elif each.type != "LINE":
            self._punctuate(each)
            self._bracket(self._facing(each))

    def _punctuate(self, following: Token) -> None:
        """A run of punctuation starts a condition, or ends the row, or means nothing."""
        level, gap, self.gap = self.levels[-1], self.gap, []
        kinds = {each.type for each in gap}
        if not gap or not self.done or following.type == "_END" or self.done[-1].type == "_BEGIN":
            return
        ends_row = kinds & {*BREAKS} or (
            level.in_condition and (kinds & {"_SEMICOLON"} or self.done[-1].type == "OTHERWISE")
        )
        if {self.done[-1].type, following.type} & {"_AND", "_OR"}:
            return
        if ends_row:
            self._add("_ROW", gap[0])
        elif "STOP" in kinds:
            raise Misprint(gap[0].start_pos, "a decimal point needs a digit after it")
        elif not level.in_condition:
            self._add("_IF", gap[0])
        elif kinds != {"COLUMN"} or "RELATION" not in (self.done[-1].type, following.type):
            reason = "join conditions with 'and' or 'or', and write numbers as 1000.5"
            raise Misprint(gap[0].start_pos, f"{gap[0]} is ambiguous here; {reason}")

    def _add(self, kind: str, place: Token) -> None:
        self.levels[-1].in_condition = kind == "_IF"
        self.done.append(token(kind, place, place.start_pos))

    def _facing(self, each: Token) -> Token:
        """Whether a bar, or a bracket of an interval such as ]a, b[, opens or closes."""
        level, last = self.levels[-1], self.done[-1].type if self.done else ""
        if last in ("IN", "_UNION") and each in ("(", "[", "]"):
            return token("FROM", each, each.start_pos)
        if level.is_interval and last in _OPERAND_ENDS and each in (")", "]", "["):
            return token("TO", each, each.start_pos)
        if last == "CLOSE" and self.done[-1].end_pos is None and each.type in _OPERAND_STARTS:
            level.may_nest_bars = True
        if each.type != "BAR":
            return each
        closes = last in _OPERAND_ENDS and level.opener == "|"
        if level.may_nest_bars and not closes and last in _OPERAND_ENDS:
            raise Misprint(each.start_pos, "these bars are ambiguous; write abs(...)")
        return token("CLOSE" if closes else "OPEN", each, each.start_pos)

    def _bracket(self, each: Token) -> None:
        level = self.levels[-1]
        if each.type in ("OPEN", "FROM", "_BEGIN"):
            self.levels.append(_Level(each, each.type == "_BEGIN", each.type == "FROM"))
        elif each.type in ("CLOSE", "TO", "_END"):
            opener = level.opener
            if opener is None:
                raise Misprint(each.start_pos, f"this {each} closes nothing")
            if each.type != "TO" and each.value != CLOSERS.get(opener.value, opener.value):
                raise _unclosed(opener)
            self.levels.pop()
        elif each.type == "OTHERWISE" and not level.in_condition:
            self._add("_IF", each)
        self.done.append(each)


def arranged(tokens: Sequence[Token], *, has_rows: bool = True) -> list[Token]:
    """The tokens as the grammar takes them."""
    arranger = _Arranger([_Level(has_rows=has_rows)])
    for each in _with_typed_tables(tokens) if has_rows else tokens:
        arranger.take(each)
    if opener := arranger.levels[-1].opener:
        raise _unclosed(opener)
    for each in arranger.gap:
        if each.type == "_IF":
            raise Misprint(each.start_pos, "a condition must follow")
    return arranger.done


def with_columns(tokens: Sequence[Token], text: str) -> list[Token]:
    """In a row with no punctuation, a single wide space parts the value from its condition."""
    marked: list[Token] = []
    spaces: list[int] | None = []
    for each in tokens:
        if each.type in (*BREAKS, "_BEGIN"):
            spaces = []
        elif each.type in ("COLUMN", "_IF", "_COMMA", "_SEMICOLON") and marked:
            spaces = spaces if marked[-1].type in (*BREAKS, "_BEGIN") else None
        elif spaces is not None and each.type in ("RELATION", "IN"):
            if len(spaces) == 1:
                marked.insert(spaces[0], token("COLUMN", "&", marked[spaces[0]].start_pos))
            spaces = None
        elif spaces is not None and marked and marked[-1].type in (*_OPERAND_ENDS, "BAR"):
            spaces += [len(marked)] * bool(_WIDE.search(text[marked[-1].end_pos : each.start_pos]))
        marked.append(each)
    return marked


def _with_typed_tables(tokens: Sequence[Token]) -> list[Token]:
    """Braces that hold a condition hold cases. One that opens the formula need not be closed."""
    marked, opened, tables = list(tokens), [], set()
    first = next((at for at, each in enumerate(tokens) if each.type not in BREAKS), 0)
    for at, each in enumerate(tokens):
        if each in ("{", "\\{"):
            opened.append(at)
        elif each.type in ("RELATION", "IN") and opened:
            tables.add(opened[-1])
        elif each in ("}", "\\}") and opened and (start := opened.pop()) in tables:
            marked[start] = token("_BEGIN", "{", tokens[start].start_pos)
            marked[at] = token("_END", "}", each.start_pos)
    if opened[:1] == [first] and first in tables:
        del marked[first]
    return marked


def _unclosed(opener: Token) -> Misprint:
    return Misprint(opener.start_pos, f"this {opener} is never closed")
