"""Numbers given by two functions of the level."""

from collections.abc import Callable, Hashable
from typing import Any

import attrs
import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.validation import Cuts, Ends, Floats, call_on_arrays, show

_CHECKED_LEVELS = np.linspace(0, 1, 257)
_ROUNDING = 1e-12


@attrs.frozen(eq=False, repr=False)
class FromCuts(FuzzyNumber):
    """The number whose cut at α is [lower(α), upper(α)]."""

    lower: Callable[..., Any]
    upper: Callable[..., Any]
    core: Ends

    def _cuts(self, levels: Floats) -> Cuts:
        start, end = self.core
        # The functions may pass the core by a rounding error, as 0.1 + 0.2 passes 0.3.
        lower = np.minimum(_ends(self.lower, levels, "lower"), start)
        return lower, np.maximum(_ends(self.upper, levels, "upper"), end)

    def _parts(self) -> Hashable:
        return self.lower, self.upper


def from_cuts(lower: Callable[..., Any], upper: Callable[..., Any]) -> FuzzyNumber:
    """The number whose cut at level α is [lower(α), upper(α)].

    `lower` must never fall, `upper` never rise, and they must not cross; this is checked at 257
    levels. They may be infinite at level 0 only. Functions that take arrays are faster, but
    need not. The number keeps them as `.lower` and `.upper`, and can be pickled if they can.
    """
    for field, function in (("lower", lower), ("upper", upper)):
        if not callable(function):
            raise TypeError(f"{field} must be a function of the level, not {function!r}")
    starts, ends = _ends(lower, _CHECKED_LEVELS, "lower"), _ends(upper, _CHECKED_LEVELS, "upper")
    for field, values in (("lower", starts), ("upper", ends)):
        _refuse(np.isinf(values[1:]), f"{field} must be finite above level 0")
    rounding = _ROUNDING * np.maximum(abs(starts[1:]), abs(ends[1:])).max()
    _refuse(np.diff(starts) < -rounding, "lower must never fall as the level rises")
    _refuse(np.diff(ends) > rounding, "upper must never rise as the level rises")
    start, end = float(starts[-1]), float(ends[-1])
    if start > end + rounding:
        raise ValueError(
            f"lower must not pass upper, but at level 1 {show(start)} is above {show(end)}"
        )
    return FromCuts(lower, upper, (min(start, end), end))


def _refuse(bad: Any, rule: str) -> None:
    if bad.any():
        raise ValueError(f"{rule}, but fails at level {show(_CHECKED_LEVELS[1:][bad][0])}")


def _ends(function: Callable[..., Any], levels: Floats, field: str) -> Floats:
    try:
        values = call_on_arrays(function, levels)
    except (ArithmeticError, ValueError) as error:
        raise ValueError(
            f"{field} must give a value at every level from 0 to 1 (at 0 it may be infinite), "
            f"but raised: {error}"
        ) from error
    if (missing := np.isnan(values)).any():
        raise ValueError(f"{field} is nan at level {show(levels[missing][0])}")
    return values
