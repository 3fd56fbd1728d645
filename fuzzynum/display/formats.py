"""Fuzzy numbers as text, and as JSON or TOML values."""

import re
from collections.abc import Mapping
from typing import Any

from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
from fuzzynum.shapes.lr import LR
from fuzzynum.shapes.piecewise import PiecewiseLinear
from fuzzynum.shapes.sides import Side, as_side
from fuzzynum.shapes.trapezoids import Crisp, Interval, Trapezoidal, Triangular, as_any_number
from fuzzynum.validation import is_real, unknown

# Each shape's constructor, its required keys and its optional ones.
_SHAPES: dict[str, tuple[Any, tuple[str, ...], tuple[str, ...]]] = {
    "crisp": (Crisp, ("value",), ()),
    "interval": (Interval, ("lower", "upper"), ()),
    "lr": (LR, ("core", "spreads"), ("left", "right")),
    "piecewise-linear": (PiecewiseLinear, ("alphas", "lower", "upper"), ()),
    "generalized": (Generalized, ("number", "height"), ()),
    "intuitionistic": (Intuitionistic, ("inner", "outer"), ()),
}
_BY_COUNT: dict[int, Any] = {1: Crisp, 2: Interval, 3: Triangular, 4: Trapezoidal}
_DECIMAL = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|inf|∞)")
_CALL = re.compile(r"[A-Za-z]\(|<FuzzyNumber")
_NEEDS_LEVEL = (
    "papers bend five or six corners at different levels, so state yours, with "
    "parse(text, level=0.5) or PiecewiseLinear.from_tuple(corners, level=0.5)"
)


def parse(text: str, *, level: float | None = None) -> Any:
    """Read "(1, 2, 3)" as a triangle, "(1, 2, 4, 7)" as a trapezoid and "5" as crisp.

    "[1, 2]" is an interval. Brackets are round, square or, but for an interval, absent. Corners
    are separated by commas, by semicolons or by spaces, and the decimal mark is a point. After a
    single semicolon comes the height of a `Generalized` number, as in "(1, 2, 3; 0.8)", or the
    outer corners of an `Intuitionistic` one, as in "(2, 4, 5; 1, 4, 6)". A `repr` is read too.

    Args:
        text: What to read.
        level: The level at which five or six corners bend; see `PiecewiseLinear.from_tuple`.
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, not {text!r}")
    body = text.strip().replace("−", "-")
    brackets = body[:1] + body[-1:]
    if brackets in ("()", "[]"):
        body = body[1:-1]
    try:
        if _CALL.search(body):
            from fuzzynum.display.reprs import from_repr

            return from_repr(text)
        if body.count(";") == 1 and len(first := _reals(body.partition(";")[0])) > 2:
            second = _reals(body.partition(";")[2])
            if len(second) == 1:
                return Generalized(_from_reals(first, level), second[0])
            return Intuitionistic(_from_reals(first, level), _from_reals(second, level))
        return _from_reals(_reals(body), level, square=brackets == "[]")
    except ValueError as error:
        raise ValueError(f"cannot read {text!r} as a fuzzy number: {error}") from None


def _reals(text: str) -> list[float]:
    parts = [
        part.strip() for part in text.split(";" if ";" in text else "," if "," in text else None)
    ]
    for part in parts:
        if not _DECIMAL.fullmatch(part):
            raise ValueError(f"{part!r} is not a number")
    return [float(part.replace("∞", "inf")) for part in parts]


def _from_reals(values: list[float], level: float | None, *, square: bool = False) -> FuzzyNumber:
    if len(values) in (5, 6):
        if level is None:
            raise ValueError(_NEEDS_LEVEL)
        return PiecewiseLinear.from_tuple(values, level)
    # "1,5" and "(1,500)" are more likely one number than an interval.
    if len(values) not in _BY_COUNT or (len(values) == 2 and not square):
        raise ValueError("write 3 or 4 corners, one number, or an interval as [1, 2]")
    number: FuzzyNumber = _BY_COUNT[len(values)](*values)
    return number


def to_json(number: FuzzyNumber | Compound | float) -> Any:
    """The number as lists, dictionaries, strings and numbers, ready for JSON or TOML.

    A triangle or trapezoid is the list of its corners, and a crisp value is a plain number.
    Other shapes are objects with a "shape" key and their constructor's arguments.

    Raises:
        ValueError: If the number has no parameters to write, as with a product or `from_cuts`.
    """
    match number := as_any_number(number, "number"):
        case Crisp():
            return _plain(number.value)
        case Triangular() | Trapezoidal():
            return _plain(number._arguments())
        case Interval():
            return _object("interval", number.lower, number.upper)
        case PiecewiseLinear():
            return _object("piecewise-linear", number.alphas, number.lower, number.upper)
        case LR() if not number._is_custom():
            return _object("lr", number.core, number.spreads, number.left, number.right)
        case FuzzyNumber(corners=(a, _, _, d)) if a == d:
            return _plain(a)
        case Generalized():
            return _object("generalized", number.number, number.height)
        case Intuitionistic():
            return _object("intuitionistic", number.inner, number.outer)
    raise ValueError(
        f"{number!r} has no parametric form to write; "
        "approximate it with nearest_piecewise_linear or nearest_trapezoid"
    )


def _object(shape: str, *values: Any) -> dict[str, Any]:
    _, required, optional = _SHAPES[shape]
    return {"shape": shape, **dict(zip(required + optional, map(_plain, values), strict=True))}


def _plain(value: Any) -> Any:
    if isinstance(value, FuzzyNumber):
        return to_json(value)
    if isinstance(value, Side):
        return {"power": _plain(value.exponent)} if value.exponent else value.kind
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def from_json(value: Any) -> Any:
    """The number that `to_json` wrote: a plain number, a list of 3 or 4 corners, or an object."""
    if is_real(value):
        return Crisp(value)
    if isinstance(value, Mapping):
        return _from_object(value)
    if not isinstance(value, list | tuple):
        raise TypeError(f"a fuzzy number is a list of 3 or 4 corners or an object, not {value!r}")
    if len(value) not in (3, 4):
        hint = f"; {_NEEDS_LEVEL}" * (len(value) in (5, 6))
        raise ValueError(f"a fuzzy number has 3 or 4 corners, not {len(value)}: {value!r}{hint}")
    return Triangular(*value) if len(value) == 3 else Trapezoidal(*value)


def _from_object(value: Mapping[str, Any]) -> Any:
    arguments = dict(value)
    if "shape" not in arguments:
        known = {key: None for _, *groups in _SHAPES.values() for keys in groups for key in keys}
        _refuse_unknown_keys(arguments, ("shape", *known))
        raise ValueError(f"a fuzzy number's object needs a 'shape': {', '.join(_SHAPES)}")
    shape = arguments.pop("shape")
    if not isinstance(shape, str) or shape not in _SHAPES:
        raise unknown("shape", shape, _SHAPES)
    build, required, optional = _SHAPES[shape]
    _refuse_unknown_keys(arguments, required + optional)
    for key in required:
        if key not in arguments:
            raise ValueError(f"the shape {shape!r} needs the key {key!r}")
    for key in arguments.keys() & {"left", "right"}:
        arguments[key] = _side(arguments[key], key)
    for key in arguments.keys() & {"number", "inner", "outer"}:
        arguments[key] = from_json(arguments[key])
    return build(**arguments)


def _refuse_unknown_keys(value: Mapping[str, Any], known: tuple[str, ...]) -> None:
    for key in value:
        if key not in known:
            raise unknown("key", key, known)


def _side(value: Any, field: str) -> Side:
    if isinstance(value, str):
        return as_side(value, field)
    if not isinstance(value, Mapping) or not value:
        raise TypeError(f'{field} must be a name or {{"power": exponent}}, not {value!r}')
    _refuse_unknown_keys(value, ("power",))
    return Side.power(value["power"])
