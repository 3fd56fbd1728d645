"""A checked formula as a picture, with its witnesses numbered as in the findings beneath it."""

import base64
import html
import importlib.util
import io
import os
import shutil
import tempfile
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuzzynum.cli.results import as_float, as_text
from fuzzynum.cli.streams import in_flags
from fuzzynum.symbolic import Finding, Report
from fuzzynum.symbolic.rules.claims import Claim
from fuzzynum.symbolic.rules.sketches import Sketch, sketch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SUFFIXES = (".html", ".png", ".svg")
_CURVES, _FAULT, _MUTED = ("#1f5fa8", "#b8650f"), "#c0262d", "#777777"
_WIDTH, _PLOT_HEIGHT, _LINE_HEIGHT, _COLUMNS = 8.0, 4.0, 0.18, 112
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>body {{font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto;
padding: 0 1rem; color: #222; background: #fff}} h1 {{font-size: 1.25rem}} img {{width: 100%}}
pre {{white-space: pre-wrap; background: #f4f4f4; padding: .75rem}}</style></head>
<body><h1>{title}</h1><img alt="The formula, with its witnesses marked" src="{image}">
<ol>{findings}</ol>{notes}</body></html>
"""


def require_writable(outputs: Sequence[Path], source: str) -> None:
    for path in outputs:
        if path.suffix.lower() not in _SUFFIXES:
            raise ValueError(f"cannot draw {path}: its name must end in {', '.join(_SUFFIXES)}")
        if not path.parent.is_dir():
            raise ValueError(f"cannot write {path}: there is no folder {path.parent}")
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise ValueError(f"cannot write {path}: it is read-only, or not a plain file")
        if path.exists() and os.path.exists(source) and path.samefile(source):
            raise ValueError(f"{path} holds the formula; choose another name for the picture")
    if outputs and not importlib.util.find_spec("matplotlib"):
        raise ImportError('pictures need the "plot" extra, or pip install matplotlib')


def write(outputs: Sequence[Path], claim: Claim, report: Report) -> None:
    drawn = sketch(claim, report)
    for path in outputs:
        kind = path.suffix.lower()[1:]
        content = _page(drawn, report) if kind == "html" else _image(drawn, report, kind, True)
        target = Path(os.path.realpath(path))
        try:
            with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
                (draft := Path(folder, "draft")).write_bytes(content)
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
        except OSError as error:
            raise ValueError(f"cannot write {path}: {error.strerror}") from None


def _heading(report: Report) -> str:
    return as_text(report).partition("\n")[0]


def _page(drawn: Sketch, report: Report) -> bytes:
    image = base64.b64encode(_image(drawn, report, "svg", False)).decode()
    return _PAGE.format(
        title=html.escape(_heading(report)),
        image=f"data:image/svg+xml;base64,{image}",
        findings="".join(f"<li>{html.escape(in_flags(f.message))}</li>" for f in report.findings),
        notes="".join(f"<pre>Note: {html.escape(in_flags(note))}</pre>" for note in report.notes),
    ).encode()


def _image(drawn: Sketch, report: Report, kind: str, has_caption: bool) -> bytes:
    from matplotlib.figure import Figure

    findings = (f"{n}. {in_flags(each.message)}" for n, each in enumerate(report.findings, 1))
    paragraphs = [_heading(report), *findings] if has_caption else []
    lines = [line for each in paragraphs for line in textwrap.wrap(each, _COLUMNS)[:6]]
    height = _PLOT_HEIGHT + _LINE_HEIGHT * (len(lines) + bool(lines))
    figure = Figure((_WIDTH, height), dpi=130, layout="constrained")
    share = 1 - _PLOT_HEIGHT / height
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))
    figure.text(0.02, share - 0.01, "\n".join(lines), va="top", size=9, parse_math=False)
    axes = figure.subplots()
    _draw(axes, drawn)
    for number, finding in enumerate(report.findings, 1):
        _mark(axes, number, finding, drawn)
    figure.savefig(content := io.BytesIO(), format=kind)
    return content.getvalue()


def _draw(axes: "Axes", drawn: Sketch) -> None:
    own = iter(_CURVES)
    for curve in drawn.curves:
        style: dict[str, Any] = (
            {"color": _MUTED, "linestyle": "--", "zorder": 1.9}
            if curve.is_reference
            else {"color": next(own)}
        )
        for index, stroke in enumerate(curve.strokes):
            xs, ys = zip(*stroke, strict=True)
            label, marker = None if index else curve.name, "o" if len(stroke) == 1 else ""
            axes.plot(xs, ys, label=label, marker=marker, **style)
    axes.set_xlim(*drawn.span)
    if not drawn.of_cuts:
        low, high = axes.get_ylim()
        axes.set_ylim(max(min(low, -0.05), -1.5), min(max(high, 1.05), 2.5))
    axes.set_xlabel(drawn.label, parse_math=False)
    axes.set_ylabel("ends of the cut" if drawn.of_cuts else "membership")
    axes.grid(alpha=0.25)
    if sum(bool(curve.strokes) for curve in drawn.curves) > 1:
        axes.legend(loc="best")


def _mark(axes: "Axes", number: int, finding: Finding, drawn: Sketch) -> None:
    """A witness for other values of the parameters has no place in this picture."""
    point = None if finding.point is None else as_float(finding.point)
    if point is None or finding.parameters != drawn.parameters:
        return
    axes.axvline(point, color=_FAULT, linewidth=1, linestyle=":")
    values = drawn.values_at.get(finding.point, [])
    axes.plot([point] * len(values), values, "o", color=_FAULT, fillstyle="none", markersize=9)
    badge = {"boxstyle": "circle", "facecolor": _FAULT, "edgecolor": "none"}
    place = (point, 0.95 - 0.09 * ((number - 1) % 8))
    axes.annotate(
        str(number),
        place,
        (11, 0),
        xycoords=("data", "axes fraction"),
        textcoords="offset points",
        color="white",
        ha="center",
        va="center",
        size=9,
        bbox=badge,
    )
