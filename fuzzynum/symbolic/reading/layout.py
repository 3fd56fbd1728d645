"""How a formula lies on the page: its heading, its brackets, its rows and their two columns."""

import re
from collections.abc import Sequence

from attrs import define, field, frozen
from lark import Token

from fuzzynum.symbolic.reading.misprints import Misprint
from fuzzynum.symbolic.reading.scanning import token

NAMES = ("NAME", "WORD", "PARAMETER")
_OPERAND_ENDS = (*NAMES, "NUMBER", "INFINITY", "CLOSE")
_OPERAND_STARTS = (*NAMES, "NUMBER", "OPEN", "FUNCTION", "FRACTION")
_BREAKS = ("LINE", "_ROW")
_PUNCTUATION = ("_COMMA", "_SEMICOLON", "COLUMN", "STOP", "_IF")
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|"}
_TABLES = ("cases", "dcases", "rcases", "array", "matrix", "aligned", "gathered")
_LONGEST_HEADING = 60
# A name with its decorations, perhaps applied to the variable: μ_A(x), Ã^α, [A]_α, μ(x; a, b).
_HEADING = re.compile(
    r"(?:n|\?+n?|\?*\{[n?]+\}|\[n\])(?:\?|\^(?:[n1]|\{[^{}]*\})|(?<=\?)(?:n|\{[^{}]*\}))*"
    r"(?:\((?P<variable>n)(?P<inner>\(n\))?(?:[,;][n1])*\))?&?=&?"
)
_LETTERS = {**dict.fromkeys(NAMES, "n"), "NUMBER": "1", "UNKNOWN": "?"}


@frozen
class Section:
    """One formula of a text."""

    title: Token | None
    variable: str | None
    tokens: list[Token]


def sections(tokens: Sequence[Token]) -> list[Section]:
    """The formulas, each after its heading. A heading may be repeated on every row."""
    tokens = _without_frames(tokens)
    found, at, last, applied, depth = [Section(None, None, [])], 0, "", "", 0
    while at < len(tokens):
        body = found[-1].tokens
        starts_row = not body or body[-1].type in (*_BREAKS, "_END") or _follows_table(body)
        ahead = tokens[at : at + _LONGEST_HEADING] if starts_row and not depth else []
        if heading := _HEADING.match("".join(_LETTERS.get(t.type, t[-1:]) for t in ahead)):
            written = "".join(ahead[: heading.end()])
            if _is_heading(ahead[: heading.end()]):
                variable = str(ahead[heading.start("variable")]) if heading["variable"] else None
                if written != last:
                    found.append(Section(ahead[0], variable, []))
                applied = "".join(ahead[heading.start("variable") : heading.end("inner")])
                at, last = at + heading.end(), written
                continue
        body.append(tokens[at])
        depth += {"_BEGIN": 1, "_END": -1}.get(tokens[at].type, 0)
        # Under the heading μ(Z(x)), the variable is written Z(x).
        at += 4 if applied and "".join(tokens[at : at + 4]) == applied else 1
    return [
        each
        for each in found
        if each.title or any(t.type not in (*_BREAKS, "COLUMN") for t in each.tokens)
    ]


def _is_heading(tokens: Sequence[Token]) -> bool:
    return all(each == "=" for each in tokens if each.type == "RELATION")


def _follows_table(body: Sequence[Token]) -> bool:
    return len(body) > 1 and body[-2].type == "_END" and body[-1].type in (*_PUNCTUATION, "_AND")


def _without_frames(tokens: Sequence[Token]) -> list[Token]:
    r"""Drops the braces around a table, and an `aligned` that has none and so only lines up."""
    kept: list[Token] = []
    begun: list[tuple[Token, list[str], bool]] = []
    closers: list[str] = []
    for each in tokens:
        if each.type == "_BEGIN":
            if each not in _TABLES:
                raise Misprint(each.start_pos, f"write cases or array in place of {each}")
            frame = []
            while kept and (kept[-1].type == "LINE" or kept[-1] in ("{", "\\{")):
                frame.append(_CLOSERS.get(kept.pop().value, "\n"))
            begun.append((each, frame, "\\}" in frame or each not in _TABLES[-2:]))
            kept += [each] * begun[-1][2]
        elif each.type == "_END":
            if not begun or begun[-1][0].value != each.value:
                raise Misprint(each.start_pos, f"no {each} has begun")
            _, closers, is_table = begun.pop()
            kept += [each] * is_table
        elif each.type == "CLOSE" and each.value in closers:
            closers.remove(each.value)
        elif each.type == "LINE":
            kept += [each] * (not any(is_table for *_, is_table in begun))
        elif each.type != "BLANK":
            closers = []
            kept.append(each)
    if begun:
        raise Misprint(begun[-1][0].start_pos, f"this {begun[-1][0]} never ends")
    return kept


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
        if each.type in (*_BREAKS, *_PUNCTUATION) and level.has_rows:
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
        ends_row = kinds & {*_BREAKS} or (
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
            if each.type != "TO" and each.value != _CLOSERS.get(opener.value, opener.value):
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


def _with_typed_tables(tokens: Sequence[Token]) -> list[Token]:
    """Braces that hold a condition hold cases. One that opens the formula need not be closed."""
    marked, opened, tables = list(tokens), [], set()
    first = next((at for at, each in enumerate(tokens) if each.type not in _BREAKS), 0)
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
