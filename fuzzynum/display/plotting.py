"""Draws membership functions with matplotlib."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.display.outline import outlines
from fuzzynum.shapes.trapezoids import as_any_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    *numbers: Any, labels: Iterable[str] | None = None, ax: "Axes | None" = None, **style: Any
) -> "Axes":
    """Draw membership functions, and return the axes. Endless tails stop at level 0.01.

    The non-membership of an intuitionistic number is dashed.

    Args:
        numbers: Numbers, sequences or arrays of them, or mappings from label to number.
        labels: A legend entry for each number, shown as plain text.
        ax: The axes to draw on; by default, those of a new figure.
        style: Passed to `Axes.plot`, such as `color` or `linestyle`.
    """
    entries = list(_entries(numbers))
    if "label" in style:
        labels = [style.pop("label")]
    if labels is not None:
        names = [labels] if isinstance(labels, str) else list(labels)
        if len(names) != len(entries):
            raise ValueError(f"there are {len(names)} labels for {len(entries)} numbers")
        entries = [(str(name), number) for name, (_, number) in zip(names, entries, strict=True)]
    curves = [outlines(number) for _, number in entries]
    ax = ax or _new_axes()
    for (label, _), ((values, grades), *against) in zip(entries, curves, strict=True):
        (line,) = ax.plot(values, grades, label=label, **style)
        ax.fill_between(values, grades, color=line.get_color(), alpha=0.12, linewidth=0)
        for curve in against:
            ax.add_line(type(line)(*curve, color=line.get_color(), linestyle="--"))
    ax.autoscale_view()
    ax.set(ylim=(0, 1.05), ylabel=ax.get_ylabel() or "membership")
    if any(label is not None for label, _ in entries):
        _add_legend(ax)
    return ax


def _entries(items: Iterable[Any]) -> Iterator[tuple[str | None, Any]]:
    for item in items:
        if isinstance(item, Mapping):
            yield from ((str(key), as_any_number(value, repr(key))) for key, value in item.items())
        elif isinstance(item, FuzzyArray):
            yield from _entries(item.reshape(-1))
        elif isinstance(item, Iterable) and not isinstance(item, str):
            yield from _entries(item)
        else:
            yield None, as_any_number(item, "what to plot")


def _new_axes() -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError(
            'plots need the "plot" extra: run pip install ".[plot]" in a clone of fuzzynum, '
            "or pip install matplotlib"
        ) from error
    return pyplot.subplots(layout="constrained")[1]


def _add_legend(ax: "Axes") -> None:
    """Matplotlib would drop a label that starts with "_", and read "$" as the start of maths."""
    handles: list[Any] = ax.get_legend_handles_labels()[0]
    handles += [
        line
        for line in ax.lines
        if line not in handles and not str(line.get_label()).startswith(("_child", "_nolegend_"))
    ]
    legend = ax.legend(handles, [" "] * len(handles))
    for text, handle in zip(legend.get_texts(), handles, strict=True):
        text.set(text=handle.get_label(), parse_math=False, usetex=False)
