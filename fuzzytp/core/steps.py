"""One step of a method's work, as data."""

import math
import operator
from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from fuzzytp.support.wording import as_typed

Cell = tuple[int, int]
Entry = float | str | None
Line = tuple[Entry, ...]


def _entry(given: Any) -> Entry:
    if given is None or isinstance(given, str):
        return given
    if math.isinf(given):
        return "M" if given > 0 else "-M"
    return None if math.isnan(given) else as_typed(given)


def _line(given: Iterable[Any]) -> Line:
    return tuple(map(_entry, given))


def _lines(given: Iterable[Iterable[Any]]) -> tuple[Line, ...]:
    return tuple(map(_line, given))


def _labels(given: Iterable[object]) -> tuple[str, ...]:
    return tuple(map(str, given))


def _positions(given: Iterable[Any]) -> tuple[int, ...]:
    return tuple(map(operator.index, given))


def _cell(given: Iterable[Any]) -> Cell:
    row, column = _positions(given)
    return row, column


def _loop(given: Iterable[Iterable[Any]]) -> tuple[Cell, ...]:
    return tuple(map(_cell, given))


def _loops(given: Iterable[Iterable[Iterable[Any]]]) -> tuple[tuple[Cell, ...], ...]:
    return tuple(map(_loop, given))


def _shipments(given: Mapping[Any, Any]) -> Mapping[Cell, float]:
    return dict(sorted((_cell(cell), as_typed(quantity)) for cell, quantity in given.items()))


@attrs.frozen
class Step:
    """One step of a method's work. Only ``text`` is required; reports draw whatever is given.

    A cell is a (row, column) pair of positions. An entry is a number, ``None`` for a blank, or
    text such as ``"M - 3"``; infinity becomes ``"M"``. Arrays and lists are copied.

    Attributes:
        text: What was done and why, in a sentence or two.
        rows: The tableau's row labels. By default the sources, and then a dummy.
        columns: Its column labels. By default the destinations, and then a dummy.
        table: The entries that the step looks at, such as costs or a reduced table.
        reduced_costs: A second entry for each cell: what a unit sent there adds to the total.
        supply: What each row has to send.
        demand: What each column has to receive.
        penalties: An entry for each row, and one for each column.
        prices: The multipliers u of the rows, and v of the columns.
        struck_rows: The rows that are out of play.
        struck_columns: The columns that are out of play.
        shipments: Cell to quantity, with zero for a basic cell that carries nothing.
        chosen: The cell that the step ships through.
        loop: The corners of a closed path. Their signs alternate, starting with plus.
        tried_loops: The loops that were priced to choose it, each starting at its empty cell.
        amount: The quantity shipped, or moved round the loop.
    """

    text: str = attrs.field(validator=attrs.validators.instance_of(str))
    rows: tuple[str, ...] = attrs.field(default=(), converter=_labels, kw_only=True)
    columns: tuple[str, ...] = attrs.field(default=(), converter=_labels, kw_only=True)
    table: tuple[Line, ...] = attrs.field(default=(), converter=_lines, kw_only=True)
    reduced_costs: tuple[Line, ...] = attrs.field(default=(), converter=_lines, kw_only=True)
    supply: Line = attrs.field(default=(), converter=_line, kw_only=True)
    demand: Line = attrs.field(default=(), converter=_line, kw_only=True)
    penalties: tuple[Line, ...] = attrs.field(default=(), converter=_lines, kw_only=True)
    prices: tuple[Line, ...] = attrs.field(default=(), converter=_lines, kw_only=True)
    struck_rows: tuple[int, ...] = attrs.field(default=(), converter=_positions, kw_only=True)
    struck_columns: tuple[int, ...] = attrs.field(default=(), converter=_positions, kw_only=True)
    shipments: Mapping[Cell, float] = attrs.field(
        factory=dict, converter=_shipments, kw_only=True, hash=False
    )
    chosen: Cell | None = attrs.field(
        default=None, converter=attrs.converters.optional(_cell), kw_only=True
    )
    loop: tuple[Cell, ...] = attrs.field(default=(), converter=_loop, kw_only=True)
    tried_loops: tuple[tuple[Cell, ...], ...] = attrs.field(
        default=(), converter=_loops, kw_only=True
    )
    amount: float | None = attrs.field(
        default=None, converter=attrs.converters.optional(as_typed), kw_only=True
    )

    def __attrs_post_init__(self) -> None:
        if {len(self.penalties), len(self.prices)} - {0, 2}:
            raise ValueError("penalties and prices are pairs: (one per row, one per column)")
        for axis, what in enumerate(("rows", "columns")):
            sizes = self._sizes(axis)
            if len(sizes) > 1:
                raise ValueError(f"the step's parts disagree on its {what}: {sorted(sizes)}")
            for position in self._mentioned(axis):
                if not 0 <= position < min(sizes, default=math.inf):
                    raise ValueError(f"position {position} is outside the step's {what}")

    def to_dict(self) -> dict[str, Any]:
        """The parts that were given, as the JSON output holds them."""
        parts = {name: _listed(part) for name, part in attrs.asdict(self, recurse=False).items()}
        parts["shipments"] = [
            {"cell": list(cell), "quantity": quantity} for cell, quantity in self.shipments.items()
        ]
        parts["loop"] = [
            {"cell": list(cell), "sign": "+-"[turn % 2]} for turn, cell in enumerate(self.loop)
        ]
        return {name: part for name, part in parts.items() if part not in (None, [])}

    def _sizes(self, axis: int) -> set[int]:
        """The numbers of rows, or of columns, that the given parts have."""
        pairs = [(self.rows, self.columns), (self.supply, self.demand), self.penalties, self.prices]
        sizes = {len(pair[axis]) for pair in pairs if pair}
        for table in (self.table, self.reduced_costs):
            sizes.update(map(len, table) if axis else [len(table)])
        return sizes - {0}

    def _mentioned(self, axis: int) -> set[int]:
        """The rows, or the columns, that the step points at."""
        cells = [*self.shipments, *self.loop, *([self.chosen] if self.chosen else [])]
        cells += [cell for loop in self.tried_loops for cell in loop]
        return {*(cell[axis] for cell in cells), *(self.struck_rows, self.struck_columns)[axis]}

    def __repr__(self) -> str:
        return f"<Step: {self.text}>"


def _listed(part: object) -> object:
    return [_listed(item) for item in part] if isinstance(part, tuple) else part
