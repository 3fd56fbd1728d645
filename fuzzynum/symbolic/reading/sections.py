"""The formulas of a text, without their headings and the frames of their tables."""

import re
from collections.abc import Sequence

from attrs import frozen
from lark import Token

from fuzzynum.symbolic.reading.layout import BREAKS, CLOSERS, NAMES, PUNCTUATION
from fuzzynum.symbolic.reading.misprints import Misprint

_TABLES = ("cases", "dcases", "rcases", "array", "matrix", "aligned", "gathered")
_LONGEST_HEADING = 60
# A name with its decorations, perhaps applied to the variable: μ_A(x), Ã^α, [A]_α, μ(x; a, b).
_HEADING = re.compile(
    r"(?:n(?:n(?=\())?|\?+n?|\?*\{[n?]+\}|\[n\])(?:\?|\^(?:[n1]|\{[^{}]*\})|(?<=\?)(?:n|\{[^{}]*\}))*"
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
        starts_row = not body or body[-1].type in (*BREAKS, "_END") or _follows_table(body)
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
        if each.title or any(t.type not in (*BREAKS, "COLUMN") for t in each.tokens)
    ]


def _is_heading(tokens: Sequence[Token]) -> bool:
    return all(each == "=" for each in tokens if each.type == "RELATION")


def _follows_table(body: Sequence[Token]) -> bool:
    return len(body) > 1 and body[-2].type == "_END" and body[-1].type in (*PUNCTUATION, "_AND")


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
                frame.append(CLOSERS.get(kept.pop().value, "\n"))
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
