"""The depot, the customers and the vehicles of a routing problem."""

# The type checker cannot follow an attrs.Converter.
# mypy: disable-error-code="misc"

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, TypeVar

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core.cell_values import Value, as_real, as_value
from fuzzytp.core.json_values import require_keys
from fuzzytp.core.labels import as_labels
from fuzzytp.errors import InputError
from fuzzytp.support.frozen import FrozenMapping
from fuzzytp.support.wording import number

Pair = tuple[float, float]
PartT = TypeVar("PartT", "Depot", "Customer", "Vehicle")

ALWAYS: Pair = (0.0, math.inf)


def is_endless(cell: object) -> bool:
    """Whether a cell stands for infinity: ``None``, ``"M"`` or infinity itself."""
    return cell is None or (isinstance(cell, str | float | np.floating) and cell in ("M", math.inf))


def _size(given: Any, field: str) -> float:
    size = as_real(given, field)
    if size < 0:
        raise InputError(f"{field} must not be negative, but is {number(size)}")
    return size


def _optional_size(given: Any, field: str) -> float | None:
    return None if given is None else _size(given, field)


def _limit(given: Any, field: str) -> float:
    return math.inf if is_endless(given) else _size(given, field)


def _fuzzy_size(given: Any, field: str) -> Value:
    value = as_value(given, field)
    if not isinstance(value, fn.FuzzyNumber):
        return _size(value, field)
    lowest, highest = value.support
    if lowest < 0:
        raise InputError(f"{field} must not be negative, but reaches {number(lowest)}")
    return float(lowest) if lowest == highest else value


def _two(given: Any, name: str, form: str) -> list[Any]:
    pair = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{name}: expected {form}, not {pair!r}")
    return list(pair)


def _window(given: Any) -> Pair:
    if given is None:
        return ALWAYS
    first, last = _two(given, "window", "[opens, closes]")
    opens = 0.0 if first is None else _size(first, "window")
    closes = _limit(last, "window")
    if closes < opens:
        raise InputError(f"window closes at {number(closes)}, before it opens at {number(opens)}")
    return opens, closes


def _location(given: Any) -> Pair | None:
    if given is None:
        return None
    x, y = (as_real(coordinate, "location") for coordinate in _two(given, "location", "[x, y]"))
    return x, y


def _count(given: Any) -> int:
    if isinstance(given, bool) or not isinstance(given, Real) or as_real(given, "count") < 1:
        raise InputError(f"count must be a whole number of at least 1, not {given!r}")
    if float(given) % 1:
        raise InputError(f"count must be a whole number, not {given!r}")
    return int(float(given))


def _name(given: Any) -> str:
    if not isinstance(given, str | int) or not str(given).strip():
        raise InputError(f"name must be text that is not blank, not {given!r}")
    return str(given)


def _told_the_name(convert: Callable[[Any, str], Any]) -> Any:
    return attrs.Converter(lambda given, field: convert(given, field.name), takes_field=True)


_SIZE = _told_the_name(_size)
_OPTIONAL_SIZE = _told_the_name(_optional_size)
_FUZZY_SIZE = _told_the_name(_fuzzy_size)
_LIMIT = _told_the_name(_limit)


@attrs.frozen(kw_only=True)
class Depot:
    """Where every route starts and ends.

    Attributes:
        name: Its label.
        window: When all vehicles leave, and by when they must be back.
        location: Its coordinates.
    """

    name: str = attrs.field(default="Depot", converter=_name)
    window: Pair = attrs.field(default=ALWAYS, converter=_window)
    location: Pair | None = attrs.field(default=None, converter=_location)


@attrs.frozen(kw_only=True)
class Customer:
    """A place that one vehicle visits once.

    Attributes:
        demand: What it needs: a number or a fuzzy number.
        reorder_point: The s of an (s, S) stock policy.
        order_up_to: The S of that policy.
        min_delivery: The least that it accepts.
        window: The earliest and the latest start of service. ``None`` leaves an end open.
        service_time: How long the vehicle stays: a number or a fuzzy number.
        location: Its coordinates.
    """

    demand: Value = attrs.field(default=0.0, converter=_FUZZY_SIZE)
    reorder_point: float | None = attrs.field(default=None, converter=_OPTIONAL_SIZE)
    order_up_to: float | None = attrs.field(default=None, converter=_OPTIONAL_SIZE)
    min_delivery: float = attrs.field(default=0.0, converter=_SIZE)
    window: Pair = attrs.field(default=ALWAYS, converter=_window)
    service_time: Value = attrs.field(default=0.0, converter=_FUZZY_SIZE)
    location: Pair | None = attrs.field(default=None, converter=_location)

    def __attrs_post_init__(self) -> None:
        if (self.reorder_point is None) != (self.order_up_to is None):
            raise InputError("an (s, S) policy needs both reorder_point and order_up_to")
        if (self.order_up_to or 0.0) < (self.reorder_point or 0.0):
            raise InputError(
                f"order_up_to, {number(self.order_up_to or 0.0)}, is below reorder_point, "
                f"{number(self.reorder_point or 0.0)}"
            )

    @property
    def delivery(self) -> Value:
        """What it receives: the largest of S - s, the demand and the least delivery."""
        least = max((self.order_up_to or 0.0) - (self.reorder_point or 0.0), self.min_delivery)
        if not isinstance(self.demand, fn.FuzzyNumber):
            return max(self.demand, least)
        lowest, highest = self.demand.support
        if least >= highest:
            return least
        return self.demand if least <= lowest else fn.maximum(self.demand, least)


@attrs.frozen(kw_only=True)
class Vehicle:
    """A vehicle, or several of one kind. Each makes at most one trip.

    Attributes:
        capacity: The most that it carries. Unlimited by default.
        fixed_cost: What it costs to use it at all.
        cost_per_time: What a unit of travel time costs. Waiting and service are free.
        count: How many there are.
    """

    capacity: float = attrs.field(default=math.inf, converter=_LIMIT)
    fixed_cost: float = attrs.field(default=0.0, converter=_SIZE)
    cost_per_time: float = attrs.field(default=1.0, converter=_SIZE)
    count: int = attrs.field(default=1, converter=_count)


def as_part(kind: type[PartT], given: object, place: str) -> PartT:
    """A depot, customer or vehicle from itself or from a mapping of its fields."""
    if isinstance(given, kind):
        return given
    if not isinstance(given, Mapping):
        raise InputError(
            f"{place}: expected a {kind.__name__} or a mapping of its fields, "
            f"not {type(given).__name__}"
        )
    try:
        require_keys(given, (), attrs.fields_dict(kind))
        return kind(**given)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def as_parts(kind: type[PartT], given: object) -> Mapping[str, PartT]:
    """Labelled customers or vehicles. Those of a plain list are numbered: C1, C2 or V1, V2."""
    noun = kind.__name__.lower()
    if isinstance(given, list | tuple):
        given = {f"{kind.__name__[0]}{at}": part for at, part in enumerate(given, start=1)}
    if not isinstance(given, Mapping):
        raise InputError(f"{noun}s must be a mapping or a list, not {type(given).__name__}")
    if not given:
        raise InputError(f"{noun}s must map at least one label to a {noun}")
    return FrozenMapping(
        (label, as_part(kind, part, f"{noun} {label!r}"))
        for label, part in zip(as_labels(given, f"{noun}s"), given.values(), strict=True)
    )
