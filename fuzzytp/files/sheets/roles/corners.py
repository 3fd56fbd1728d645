"""Which headings name the corners of one fuzzy value, such as ``cost low`` and ``cost high``."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import attrs

from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, role_of

_TOKEN = re.compile(
    r"下限|上限|最小|最大|最可能|[低中高]$|\d+|[A-Z]?[a-z]+(?![^\W\d_A-Z])|[^\W\d_下上最]+"
)
_LETTERS = {"l": "L", "m": "M", "n": "N", "u": "H", "h": "H", "r": "H", "1": "1", "2": "2"}
_FILLERS = words.Words("case, bound, value, estimate, end, limit")
# By the kinds of its words (low, middle, high, filler), a corner's place among five.
_RANKS = {"LF?": 0, "M+[L1]|LM": 1, "M+F?": 2, "M+[H2]|HM|N": 3, "HF?": 4}
_SHAPES = ([0, 1, 3, 4], [0, 2, 4], [0, 2, 3, 4], [0, 4])
_SERIES = ("abcd", "1234")


@attrs.frozen
class Family:
    """The headings of one value.

    Attributes:
        stem: What they share, which may be nothing.
        members: Their positions, from the lowest corner to the highest.
        reversible: Whether they speak of the best and the worst, either of which may be lowest.
    """

    stem: str
    members: tuple[int, ...]
    reversible: bool = False


def families(headings: Sequence[str]) -> list[Family]:
    by_stem: defaultdict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for position, heading in enumerate(headings):
        for stem, rank in _as_corner(heading):
            by_stem[stem.casefold()].append((rank, position, stem))
    bare = {heading.casefold(): position for position, heading in enumerate(headings) if heading}
    found: list[Family] = []
    for key, corners in sorted(by_stem.items(), key=lambda entry: -len(entry[1])):
        ranks, members, stems = map(list, zip(*sorted(corners), strict=True))
        if ranks not in _SHAPES or any(set(members) & set(each.members) for each in found):
            continue
        if len(members) == 2:
            # The least and the greatest flow are two limits.
            if key and role_of(headings[members[0]]) is Role.MINIMUM:
                continue
            members[1:1] = [bare[key]] if key in bare else []
        reversible = words.BEST.occur_in(headings[members[0]])
        found.append(Family(stems[0], tuple(members), reversible))
    return found


def series_stem(headings: Sequence[str]) -> str | None:
    """What ``c1, c2, c3`` or ``a, b, c`` share. They are corners only if their values rise."""
    stems = {heading[:-1] for heading in headings}
    ends = "".join(heading[-1:] for heading in headings).lower()
    if len(stems) == 1 and len(ends) > 2 and any(each.startswith(ends) for each in _SERIES):
        return _trimmed(stems.pop())
    return None


@functools.lru_cache(maxsize=1024)
def _as_corner(heading: str) -> list[tuple[str, int]]:
    """Each way to take a heading for a stem and a corner."""
    without_unit = re.sub(r"(?<=\w)\s*[(\[][^(\[]*[)\]]$", "", heading)
    return list(dict.fromkeys((*_cuts(heading[:100]), *_cuts(without_unit[:100]))))


def _cuts(heading: str) -> Iterator[tuple[str, int]]:
    tokens = list(_TOKEN.finditer(heading))
    kinds = "".join(_kind(token[0]) for token in tokens)
    for count in range(1, min(3, len(tokens)) + 1):
        for pattern, rank in _RANKS.items():
            if re.fullmatch(pattern, kinds[-count:]):
                yield _trimmed(heading[: tokens[-count].start()]), rank
            if re.fullmatch(pattern, kinds[:count]):
                yield _trimmed(heading[tokens[count - 1].end() :].lstrip(")].")), rank


def _kind(token: str) -> str:
    named = {"L": words.LOW, "M": words.MIDDLE, "H": words.HIGH, "F": _FILLERS}
    return next((kind for kind in named if token in named[kind]), _LETTERS.get(token.lower(), "x"))


def _trimmed(stem: str) -> str:
    return stem.rstrip(" _-–.,:([/").lstrip(" _-–,:/")
