"""Draws a picture as inline SVG.

Shapes stretch with the page, while text and dots keep their size and so stay legible on a phone.
"""

from collections.abc import Iterator, Sequence

from fuzzytp.reports.formats.text import columns_of
from fuzzytp.reports.pictures.geometry import (
    GRID,
    MUTED,
    Area,
    Dots,
    Label,
    Line,
    Mark,
    Picture,
    Point,
)
from fuzzytp.support.wording import escape

_PLACING = {
    "left": 'text-anchor="end" dx="-7" dy="0.35em"',
    "right": 'dx="7" dy="0.35em"',
    "above": 'text-anchor="middle" dy="-7"',
    "below": 'text-anchor="middle" dy="1.4em"',
    "on": 'text-anchor="middle" dy="0.35em"',
}
# Generous for 12-pixel text, as the reader's font is not known.
_LETTER_WIDTH = 7.3
# A label within this share of the width from an edge may hang over it.
_NEAR = 0.05


def as_svg(picture: Picture) -> str:
    """The picture with its key and axis titles, as a fragment of HTML."""
    marks = [*_axes(picture), *picture.marks]
    labels = [mark for mark in marks if isinstance(mark, Label)]
    left, right = _margin(picture, labels, "left", 0), _margin(picture, labels, "right", 1)
    swatches = (
        f'<span><i style="background:{color}"></i>{escape(meaning)}</span>'
        for meaning, color in picture.key.items()
    )
    shape = f' style="height:auto;aspect-ratio:{picture.proportions}"' * bool(picture.proportions)
    lines = [
        f'<div class="key">{" ".join(swatches)}</div>' if picture.key else "",
        f'<div class="axis">{escape(picture.y.title)}</div>' if picture.y.title else "",
        f'<div class="plot" style="padding:22px {right}px 0 {left}px;'
        f'min-width:{picture.least_width:.0f}px">',
        f'<svg width="100%" height="{picture.height:.0f}"{shape} role="img" '
        f'aria-label="{escape(picture.title)}">',
        '<svg viewBox="0 0 100 100" preserveAspectRatio="none">',
        *(_shape(picture, mark) for mark in marks if isinstance(mark, Line | Area)),
        "</svg>",
        *(dot for mark in marks if isinstance(mark, Dots) for dot in _dots(picture, mark)),
        *(_text(picture, label) for label in labels),
        "</svg>",
        f'<div class="axis x">{escape(picture.x.title)}</div>' if picture.x.ticks else "",
        "</div>",
    ]
    return "\n".join(filter(None, lines))


def _axes(picture: Picture) -> Iterator[Mark]:
    x, y = picture.x, picture.y
    for at, text in x.ticks.items():
        yield Line([(at, y.start), (at, y.end)], GRID)
        yield Label((at, y.start), text, "below")
    for at, text in y.ticks.items():
        if y.title:
            yield Line([(x.start, at), (x.end, at)], GRID)
        yield Label((x.start, at), text, "left")
    if x.ticks:
        yield Line([(x.start, y.start), (x.end, y.start)], MUTED)


def _margin(picture: Picture, labels: Sequence[Label], side: str, edge: int) -> int:
    """The room for the labels that hang over one edge."""
    letters = (
        columns_of(label.text)
        for label in labels
        if label.side == side and abs(picture.x.share(label.point[0]) - edge) < _NEAR
    )
    return round(10 + _LETTER_WIDTH * max(letters, default=2))


def _percentages(picture: Picture, point: Point) -> tuple[str, str]:
    across, up = picture.x.share(point[0]), picture.y.share(point[1])
    return f"{100 * across:.2f}", f"{100 * (1 - up):.2f}"


def _shape(picture: Picture, mark: Line | Area) -> str:
    points = " ".join(",".join(_percentages(picture, point)) for point in mark.points)
    if isinstance(mark, Area):
        hint = mark.hint and f"<title>{escape(mark.hint)}</title>"
        paint = f'fill="{mark.color}" fill-opacity="{mark.opacity}"'
        return f'<polygon points="{points}" {paint}>{hint}</polygon>'
    width = 1 if mark.color in (GRID, MUTED) else 2
    dashes = ' stroke-dasharray="5 4"' * mark.dashed
    return f'<polyline points="{points}" stroke="{mark.color}" stroke-width="{width}"{dashes}/>'


def _dots(picture: Picture, dots: Dots) -> Iterator[str]:
    for point in dots.points:
        x, y = _percentages(picture, point)
        yield f'<circle cx="{x}%" cy="{y}%" r="{dots.radius}" fill="{dots.color}"/>'


def _text(picture: Picture, label: Label) -> str:
    x, y = _percentages(picture, label.point)
    placing = f'x="{x}%" y="{y}%" {_PLACING[label.side]}'
    return f'<text {placing} fill="{label.color}">{escape(label.text)}</text>'
