"""Draws a picture on matplotlib's axes."""

from typing import TYPE_CHECKING, Any

from fuzzytp.errors import missing_extra
from fuzzytp.reports.pictures.geometry import GRID, MUTED, Area, Dots, Label, Line, Mark, Picture
from fuzzytp.support.wording import visible

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Horizontal and vertical alignment, and the offset in points.
_PLACING = {
    "left": ("right", "center", (-5, 0)),
    "right": ("left", "center", (5, 0)),
    "above": ("center", "bottom", (0, 4)),
    "below": ("center", "top", (0, -4)),
    "on": ("center", "center", (0, 0)),
}
# Without this, a label with dollar signs would be read as mathematics.
_AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
_PIXELS_PER_INCH = 90


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise missing_extra("a plot", "plot", "matplotlib") from error


def draw(picture: Picture, ax: "Axes | None") -> "Axes":
    if ax is None:
        from matplotlib import pyplot

        size = (8, 1.4 + picture.height / _PIXELS_PER_INCH)
        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    for mark in picture.marks:
        _draw_mark(mark, ax)
    _draw_frame(picture, ax)
    if picture.key:
        _draw_key(picture, ax)
    return ax


def _draw_mark(mark: Mark, ax: "Axes") -> None:
    match mark:
        case Line(points, color, dashed):
            ax.plot(*zip(*points, strict=True), color=color, linestyle="--" if dashed else "-")
        case Area(points, color, opacity):
            ax.fill(*zip(*points, strict=True), color=color, alpha=opacity, linewidth=0)
        case Dots(points, color, radius):
            ax.plot(*zip(*points, strict=True), "o", color=color, markersize=1.5 * radius)
        case Label(point, text, side, color):
            across, up, offset = _PLACING[side]
            style = {"ha": across, "va": up, "color": color, "fontsize": "small", **_AS_TEXT}
            ax.annotate(
                visible(text),
                point,
                offset,
                "data",
                "offset points",
                annotation_clip=False,
                **style,
            )


def _draw_frame(picture: Picture, ax: "Axes") -> None:
    ax.set_title(visible(picture.title), loc="left", pad=18, **_AS_TEXT)
    for drawn, axis in ((ax.xaxis, picture.x), (ax.yaxis, picture.y)):
        drawn.set_ticks(list(axis.ticks), list(axis.ticks.values()), **_AS_TEXT)
        drawn.set_label_text(visible(axis.title), **_AS_TEXT)
        if axis.title:
            drawn.grid(color=GRID)
    ax.set(xlim=(picture.x.start, picture.x.end), ylim=(picture.y.start, picture.y.end))
    if picture.proportions:
        ax.set_box_aspect(1 / picture.proportions)
    ax.set_axisbelow(True)
    ax.tick_params(length=0)
    for name, spine in ax.spines.items():
        spine.set(color=MUTED, visible=name == "bottom" and bool(picture.x.ticks))


def _draw_key(picture: Picture, ax: "Axes") -> None:
    from matplotlib.patches import Patch

    swatches = [Patch(color=color) for color in picture.key.values()]
    # The names go in afterwards, as matplotlib would drop one that starts with an underscore.
    drawn = ax.legend(
        swatches,
        [" "] * len(swatches),
        loc="upper left",
        bbox_to_anchor=(0, -(45 if picture.x.ticks else 5) / picture.height),
        ncols=4,
        frameon=False,
        fontsize="small",
    )
    for text, meaning in zip(drawn.get_texts(), picture.key, strict=True):
        text.set(text=visible(meaning), **_AS_TEXT)
