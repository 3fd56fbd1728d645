"""What a caller asks of a solve, whichever method runs it."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, Literal

import attrs

import fuzzynum as fn
from fuzzytp.errors import InputError, unknown
from fuzzytp.support.frozen import with_later_fields

Ranking = str | Callable[[fn.FuzzyNumber], float]
Shortage = Literal["report", "error"]
Progress = Callable[[str, float | None], None]


def _between(low: float, high: float, wording: str) -> Callable[[Any, Any, Any], None]:
    def validate(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
        if value is None:
            return
        if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) <= high:
            raise InputError(f"{field.name} must be {wording}, not {value!r}")

    return validate


def _flag(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
    if value not in (True, False):
        raise InputError(f"{field.name} must be true or false, not {value!r}")


@with_later_fields
@attrs.frozen(kw_only=True)
class Settings:
    """The arguments of ``solve`` that mean the same to every method."""

    ranking: Ranking = "magnitude"
    confidence: float | None = attrs.field(
        default=None, validator=_between(0, 1, "above 0 and at most 1")
    )
    joint: bool = attrs.field(default=False, validator=_flag)
    shortage: Shortage = "report"
    time_limit: float | None = attrs.field(
        default=None, validator=_between(0, math.inf, "a positive number of seconds")
    )
    steps: bool = attrs.field(default=False, validator=_flag)

    def __attrs_post_init__(self) -> None:
        if not callable(self.ranking):
            try:
                fn.find_ranking(self.ranking)
            except (TypeError, ValueError) as error:
                raise InputError(str(error).replace("; did you", ". Did you")) from error
        if self.shortage not in ("report", "error"):
            raise unknown("shortage rule", self.shortage, ("report", "error"))
        if self.joint and self.confidence is None:
            raise InputError("joint needs a confidence for the constraints to share")

    @property
    def ranking_name(self) -> str:
        """The ranking's name, or that of its function."""
        if isinstance(self.ranking, str):
            return self.ranking
        return str(getattr(self.ranking, "__name__", "custom"))


SOLVE_ARGUMENTS = ("problem", "method", *attrs.fields_dict(Settings), "progress")
