"""What only the whole text can tell: which marks belong to a name, and which names are none."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from lark import Token
from sympy import Expr

from fuzzynum.symbolic.reading.misprints import Misprint, ambiguous
from fuzzynum.symbolic.reading.scanning import token
from fuzzynum.symbolic.reading.spellings import SPELLINGS

_USUAL_FUNCTIONS = ("L", "R", "f", "g")


def with_labels(tokens: Sequence[Token], known: Collection[str]) -> list[Token]:
    """Joins a name to a superscript that is no power, as in L^k ≤ Z^k or a^1, a^2, a^3.

    Neither letter may occur alone, and the whole must be a bound or one of a series from 1.
    """
    raised = {at: found for at in range(len(tokens)) if (found := _superscript(tokens, at))}
    inside = {n for at, (_, end) in raised.items() for n in range(at, end)}
    alone = {str(t) for n, t in enumerate(tokens) if t.type == "NAME" and n not in inside}
    alone |= {"x", "e", "pi", *known}
    labelled: dict[str, bool] = defaultdict(bool)
    for at, (mark, end) in raised.items():
        beside = (*tokens[max(at - 1, 0) : at], *tokens[end : end + 1])
        is_bound = mark.isalpha() and any(each.type == "RELATION" for each in beside)
        labelled[str(tokens[at])] |= is_bound or mark == "1" or f"{tokens[at]}^{mark}" in known
    joined, at = [], 0
    while at < len(tokens):
        first, (mark, end) = tokens[at], raised.get(at, ("", at + 1))
        if mark and labelled[str(first)] and not alone & {str(first), mark}:
            joined.append(
                token("NAME", f"{first}^{mark}", first.start_pos, tokens[end - 1].end_pos)
            )
            at = end
        else:
            joined.append(first)
            at += 1
    return joined


def _superscript(tokens: Sequence[Token], at: int) -> tuple[str, int] | None:
    """The one letter or digit that is raised after a name, and where the tokens go on."""
    if [each.type for each in tokens[at : at + 2]] != ["NAME", "_POWER"]:
        return None
    is_braced = [str(each) for each in tokens[at + 2 : at + 5 : 2]] == ["{", "}"]
    for mark in tokens[at + 2 + is_braced : at + 3 + is_braced]:
        if mark.type in ("NAME", "NUMBER") and len(mark) == 1:
            return str(mark), at + 3 + 2 * is_braced
    return None


def require_plain_names(tokens: Sequence[Token], symbols: Mapping[str, Expr]) -> None:
    """A word is one name, unless it looks like a product or a function."""
    letters = {"x", *(str(each) for each in tokens if each.type == "NAME")}
    pairs = list(zip(tokens, [*(each.type for each in tokens[1:]), ""], strict=True))
    factors = {str(each) for each, following in pairs if following != "OPEN"} | symbols.keys()
    for each, following in pairs:
        if (each.type, each.value, following) == ("NAME", "e", "_POWER") and symbols["e"].is_Symbol:
            raise Misprint(each.start_pos, "e is a parameter here; write exp(...), or (e)^2")
        if each.type == "NAME" and each in _USUAL_FUNCTIONS and each not in factors:
            reason = f"there is no function {each}; write it out, or write * for a product"
            raise Misprint(each.start_pos, reason)
        if each.type != "WORD" or each in symbols:
            continue
        stem = each.partition("_")[0]
        if SPELLINGS.get(stem[:-1], ("",))[0] == "FUNCTION" and stem[-1] in letters:
            raise ambiguous(each.start_pos, f"{stem[:-1]}({stem[-1]})", "another name")
        if letters >= set(stem) or (len(stem) == 2 and "x" in stem):
            raise ambiguous(each.start_pos, "*".join(stem), f"a name like {stem[0]}_{stem[1:]}")
