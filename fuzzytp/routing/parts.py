"""The depot, the customers and the vehicles of a routing problem."""

# The type checker cannot follow an attrs.Converter.
# mypy: disable-error-code="misc"

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import attrs

import fuzzynum as fn
from fuzzytp.core.cell_values import Value
from fuzzytp.core.json_values import require_keys
from fuzzytp.core.labels import as_labels
from fuzzytp.errors import InputError
from fuzzytp.routing import fields
from fuzzytp.routing.fields import ALWAYS, Pair
from fuzzytp.support.frozen import FrozenMapping, with_later_fields
from fuzzytp.support.wording import number

PartT = TypeVar("PartT", "Depot", "Customer", "Vehicle")


def _read_as(convert: Callable[[Any, str], Any]) -> Any:
    return attrs.Converter(lambda given, field: convert(given, field.name), takes_field=True)


_NAME, _WINDOW, _LOCATION = map(_read_as, (fields.name, fields.window, fields.location))
# A 1 that is told by its identity from a 1 that the user wrote.
_UNSTATED = float("1")
_RATE = _read_as(lambda rate, field: rate if rate is _UNSTATED else fields.size(rate, field))
_SIZE, _OPTIONAL_SIZE, _COUNT = map(_read_as, (fields.size, fields.optional_size, fields.count))
_DEMAND, _DURATION, _CAPACITY = map(_read_as, (fields.demand, fields.duration, fields.capacity))


@attrs.frozen(kw_only=True)
class Depot:
    """Where every route starts and ends.

    Attributes:
        name: Its label.
        window: When all vehicles leave, and by when they must be back.
        location: Its [x, y], or in a geographic problem its [latitude, longitude].
    """

    name: str = attrs.field(default="Depot", converter=_NAME)
    window: Pair = attrs.field(default=ALWAYS, converter=_WINDOW)
    location: Pair | None = attrs.field(default=None, converter=_LOCATION)


@attrs.frozen(kw_only=True)
class Customer:
    """A place that one vehicle visits once.

    Attributes:
        demand: What it needs: a number or a fuzzy number.
        reorder_point: The s of an (s, S) stock policy.
        order_up_to: The S of that policy.
        min_delivery: The least that it accepts.
        window: The earliest and the latest start of service. ``None`` leaves an end open.
            A time of day, such as ``"08:30"``, is kept as minutes after midnight.
        service_time: How long the vehicle stays: a number or a fuzzy number.
        location: Its [x, y], or in a geographic problem its [latitude, longitude].
    """

    demand: Value = attrs.field(default=0.0, converter=_DEMAND)
    reorder_point: float | None = attrs.field(default=None, converter=_OPTIONAL_SIZE)
    order_up_to: float | None = attrs.field(default=None, converter=_OPTIONAL_SIZE)
    min_delivery: float = attrs.field(default=0.0, converter=_SIZE)
    window: Pair = attrs.field(default=ALWAYS, converter=_WINDOW)
    service_time: Value = attrs.field(default=0.0, converter=_DURATION)
    location: Pair | None = attrs.field(default=None, converter=_LOCATION)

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


@with_later_fields
@attrs.frozen(kw_only=True)
class Vehicle:
    """A vehicle, or several of one kind. Each makes at most one trip.

    Attributes:
        capacity: The most that it carries. Unlimited by default.
        fixed_cost: What it costs to use it at all.
        cost_per_time: What a unit of travel time costs. Waiting and service are free. By default
            1, or 0 for a vehicle with a ``cost_per_distance``.
        count: How many there are.
        cost_per_distance: What a unit of distance costs. With both rates, the two add up.
    """

    capacity: float = attrs.field(default=math.inf, converter=_CAPACITY)
    fixed_cost: float = attrs.field(default=0.0, converter=_SIZE)
    cost_per_time: float = attrs.field(default=_UNSTATED, converter=_RATE)
    count: int = attrs.field(default=1, converter=_COUNT)
    cost_per_distance: float = attrs.field(default=0.0, converter=_SIZE)

    def __attrs_post_init__(self) -> None:
        if self.cost_per_time is _UNSTATED:
            object.__setattr__(self, "cost_per_time", 0.0 if self.cost_per_distance else 1.0)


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
