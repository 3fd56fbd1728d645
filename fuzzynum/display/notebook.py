"""What notebooks and terminals show for numbers and arrays. It needs no plotting library."""

import html
from typing import Any

import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.display.outline import outlines
from fuzzynum.validation import show

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def number_html(number: FuzzyNumber | Compound) -> str:
    """The number's text over a sketch of its membership function."""
    text = f"<code>{html.escape(repr(number))}</code>"
    curves = outlines(number, 48)
    first, last = curves[-1][0][[0, -1]]
    if not np.isfinite([first, last]).all():
        return text
    lines = ""
    for (values, grades), dashes in zip(curves, ("", ' stroke-dasharray="4"'), strict=False):
        xs = 10 + 220 * (values - first) / (last - first) if last > first else 120 + 0 * values
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, 65 - 60 * grades, strict=True))
        lines += (
            f'<polyline points="{points}" stroke="#1f77b4" stroke-width="2" fill="none"{dashes}/>'
        )
    return (
        f'<div>{text}<br/><svg xmlns="http://www.w3.org/2000/svg" width="240" height="84" '
        'font-size="11" font-family="sans-serif" fill="currentColor">'
        f'<path d="M0 65H240" stroke="gray"/>{lines}'
        f'<text x="10" y="80">{first:.6g}</text>'
        f'<text x="230" y="80" text-anchor="end">{last:.6g}</text></svg></div>'
    )


def array_text(array: FuzzyArray, spec: str = "") -> str:
    """The `repr`, or with a format the cells in that format."""
    if not array.size:
        return f"FuzzyArray.from_numbers([]).reshape({array.shape})"
    if not spec and (corners := array.corners) is not None:
        if np.array_equal(corners[..., 1], corners[..., 2]):
            corners = corners[..., [0, 1, 3]]
        return _listing("FuzzyArray(", corners, show)
    flat, positions = array.reshape(-1), np.arange(array.size).reshape(array.shape)
    if spec:
        return _listing("", positions, lambda at: format(flat[at], spec))
    return _listing("FuzzyArray.from_numbers(", positions, lambda at: repr(flat[at]))


def _listing(opening: str, values: Any, write: Any) -> str:
    text = np.array2string(values, separator=", ", prefix=opening, formatter={"all": write})
    return f"{opening}{text})" if opening else text


def array_html(array: FuzzyArray) -> str | None:
    """A table of the cells, or None where the plain `repr` serves better."""
    if array.ndim not in (1, 2) or not array.size:
        return None
    table = array.reshape(len(array), -1)
    if table.shape[0] > _MOST_ROWS or table.shape[1] > _MOST_COLUMNS:
        return None
    rows = ("".join(f"<td>{html.escape(str(number))}</td>" for number in row) for row in table)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
