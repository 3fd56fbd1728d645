"""What the text of one cell means, given the decimal mark."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal

from fuzzytp.files.sheets.sheet import Cell

POINT, COMMA = ".", ","
MARK_NAMES = {POINT: "point", COMMA: "comma"}

_FORBIDDEN = frozenset({"", "-", "--", "m", "inf", "+inf", "infinity", "∞", "+∞"})
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$¢£¤¥֏৳฿\u20a0-\u20c0￥]|[元円원]|(?i:Rp|Rs|kr|zł|Kč|Ft|lei|руб|грн|Fr)\.?|RM|TL"
    r"|USD|EUR|GBP|JPY|CNY|IDR|INR|CHF|CAD|AUD|BRL|MXN|MYR|SGD|PLN|SEK|NOK|DKK|RUB|TRY|ZAR|KRW)"
)
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d{1,2}[-/:]\d{1,4}(:\d\d)?|\d{1,2}\.\d{1,2}\."
    r"|\d{1,2}[-/. ]+(?i:jan|feb|m[aä]r|apr|m[ae][iy]|ju[nl]|a[ug]|sep|o[ck]t|nov|de[czs]).*"
    r"|(?i:jan|feb|m[aä]r|apr|m[ae][iy]|ju[nl]|a[ug]|sep|o[ck]t|nov|de[czs])\w*[-/. ]+\d+"
)
_ERROR = re.compile(r"#(N/A|NV|[^\s!?]+[!?]|#+)$")
_FULL_WIDTH = {0xFF01 + offset: chr(0x21 + offset) for offset in range(94)}
_LOOKALIKES = _FULL_WIDTH | str.maketrans("−–—‐’", "----'", "\u200b\ufeff\u200e\u200f")
_LONGEST = 2000
_EXACT_INTEGERS = 2**53

DATE_ADVICE = (
    "a spreadsheet may have turned a number into it; format the cell as text and retype it"
)
_FORMS = (
    "write 3 or 4 corners as in (1; 2; 3), a triangle as 10 ± 2, "
    "or an interval as [10, 12] or 10-12"
)
TIME_ADVICE = "write every time as a plain number in one unit, such as 510 minutes for 08:30"


def corners_in(text: str, mark: str) -> tuple[float, ...]:
    """Nothing for a forbidden route, or else one number, or three or four corners.

    ``10 ± 2`` gives the three of a triangle, and an interval gives each of its ends twice.

    Raises:
        ValueError: With the cause, if the text is none of those.
    """
    body = _tidy(text)
    if body.lower() in _FORBIDDEN:
        return ()
    if (number := _number(body, mark)) is not None:
        return (number,)
    if corners := _listed(body, mark) or _spread(body, mark) or _interval(body, mark):
        return corners
    raise ValueError(_fault(body, mark))


def two_parts(text: str) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """The corners and height in ``(1, 2, 3; 0.5)``, or both shapes in ``(2, 3, 4; 1, 3, 5)``."""
    found = re.fullmatch(r"[(\[]([^;]+,[^;]+,[^;]+);([^;]+)[)\]]", _tidy(text))
    if found is None:
        return None
    first, second = (f"({part.strip('() ')})" for part in found.groups())
    for mark in MARK_NAMES:
        height = _numbers([second[1:-1]], mark)
        if (corners := _listed(first, mark)) and (more := _listed(second, mark) or height):
            return corners, more
    return None


def may_be_corners(text: str) -> bool:
    """Whether a number such as ``100,200,300`` would do as well for a triangle."""
    parts = _tidy(text).split(",")
    if len(parts) not in (3, 4) or not all(re.fullmatch(r"[1-9]\d*", part) for part in parts):
        return False
    return sorted(parts, key=int) == parts


def _numbers(parts: Iterable[str], mark: str) -> tuple[float, ...]:
    """Nothing, unless every part is a number."""
    numbers = [_number(part.strip(), mark) for part in parts]
    return () if None in numbers else tuple(each for each in numbers if each is not None)


def _listed(body: str, mark: str) -> tuple[float, ...]:
    splits = (_numbers(parts, mark) for parts in _splits(body) if len(parts) in (3, 4))
    return next(filter(None, splits), ())


def _spread(body: str, mark: str) -> tuple[float, ...]:
    parts = re.split(r"±|\+ ?/? ?-", body[1:-1] if body[0] + body[-1] == "()" else body)
    if len(parts) != 2 or not (numbers := _numbers(parts, mark)):
        return ()
    # In decimals, so that 0.3 ± 0.1 begins at 0.2.
    peak, spread = (Decimal(repr(number)) for number in numbers)
    if not (peak.is_finite() and spread.is_finite()):
        return ()
    if "%" in parts[1] and "%" not in parts[0]:
        spread *= abs(peak)
    return float(peak - spread), float(peak), float(peak + spread)


def _interval(body: str, mark: str) -> tuple[float, ...]:
    if body[0] + body[-1] == "[]":
        splits = _splits(body)
    else:  # A leading zero, as in 01-02, shows a date.
        splits = [] if re.search(r"(?:^|- ?)0\d", body) else [re.split(r"(?<![eE])-", body)]
    ends = next(filter(None, (_numbers(parts, mark) for parts in splits if len(parts) == 2)), ())
    return (ends[0], ends[0], ends[1], ends[1]) if ends else ()


@functools.lru_cache(maxsize=4096)
def readings(text: str) -> Mapping[str, tuple[float, ...]]:
    """The text's meaning under each decimal mark that gives it one."""
    found = {}
    for mark in MARK_NAMES:
        try:
            found[mark] = corners_in(text, mark)
        except ValueError:
            continue
    return found


def is_value(cell: Cell) -> bool:
    """Whether a cell holds a number, crisp, fuzzy or random, under either mark."""
    if isinstance(cell, str):
        return is_object(cell) or any(readings(cell).values()) or two_parts(cell) is not None
    return isinstance(cell, float | tuple)


def is_word(cell: Cell) -> bool:
    """Whether a cell holds text that is no number, no forbidden route and no error."""
    return isinstance(cell, str) and not (readings(cell) or is_value(cell) or _ERROR.match(cell))


def is_date(text: str) -> bool:
    return _DATE.fullmatch(_tidy(text)) is not None and not readings(text)


def is_object(text: str) -> bool:
    """Whether the text is a JSON object, which holds any other shape or a random quantity."""
    return re.match(r'\s*\{\s*"', text) is not None


def currencies_in(text: str) -> set[str]:
    return {sign.casefold().rstrip(".") for sign in re.findall(_CURRENCY, _tidy(text))}


def _tidy(text: str) -> str:
    if not text.isascii():
        letters = text.translate(_LOOKALIKES)
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in letters)
    # A line break inside a cell must not pass for the space between thousands.
    return " ".join(re.sub(r"(?<=\d)\s*[\t\n\r]\s*(?=\d)", " ¶ ", text[: _LONGEST + 1]).split())


@functools.cache
def _grammar(mark: str) -> re.Pattern[str]:
    group = COMMA if mark == POINT else POINT
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == POINT else ""
    return re.compile(
        rf"""(?P<sign>[-+]?)\ ?(?:{_CURRENCY}\ ?(?P<inner_sign>[-+]?))?
        (?:
            (?P<digits>(?:\d+(?:[{mark}]\d+)?|[{mark}]\d+))(?P<exponent>[eE][-+]?\d+)
          | (?P<whole>
                \d+ | [1-9]\d{{0,2}}(?P<group>[{group}\ '])\d{{3}}(?:(?P=group)\d{{3}})* {lakhs}
              | (?=[{mark}]\d)
            )
            (?:[{mark}](?:(?P<fraction>\d+)|--?|(?<=\.)))?
        )
        (?:\ ?(?:(?P<percent>%)|{_CURRENCY}))?""",
        re.VERBOSE | re.ASCII,
    )


def _number(text: str, mark: str) -> float | None:
    found = _grammar(mark).fullmatch(text) if len(text) < _LONGEST else None
    if found is None or (found["sign"] and found["inner_sign"]):
        return None
    sign = found["sign"] or found["inner_sign"] or ""
    if found["exponent"]:
        value = float(sign + found["digits"].replace(COMMA, POINT) + found["exponent"])
        return value / 100 if found["percent"] else value
    whole = re.sub(r"\D", "", found["whole"])
    return float(f"{sign}{whole}.{found['fraction'] or 0}{'e-2' if found['percent'] else ''}")


def loses_digits(text: str) -> bool:
    """Whether the text holds a whole number that a float would round."""
    wholes = re.findall(r"(?<![\d.,])\d{16,300}(?![\d.,eE])", text)
    return any(int(whole) > _EXACT_INTEGERS and float(whole) != int(whole) for whole in wholes)


def _splits(body: str) -> list[list[str]]:
    """The ways in which the text might divide into corners, the likeliest first."""
    bracketed = body[:1] + body[-1:] in ("()", "[]", "<>")
    inside = body[1:-1].strip() if bracketed else body
    if len(body) >= _LONGEST:
        return []
    if ";" in inside:
        return [inside.split(";")]
    splits = [inside.split(", ")]
    # The zeros of "(1,000,000)" show that its commas do not part corners.
    if bracketed and not re.search(r",0\d", inside):
        splits.append(inside.split(","))
    return [*splits, inside.split()] if bracketed else splits


def _fault(body: str, mark: str) -> str:
    shown = repr(body if len(body) <= 40 else f"{body[:37]}...")
    other = COMMA if mark == POINT else POINT
    if re.fullmatch(r"\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?", body):
        return f"{shown} looks like a time of day: {TIME_ADVICE}"
    if _DATE.fullmatch(body):
        return f"{shown} looks like a date or a time: {DATE_ADVICE}. If it is fuzzy, {_FORMS}"
    if body.startswith("="):
        return f"{shown} is a formula, not its value; open the file in a spreadsheet and save it"
    if re.fullmatch("#+", body):
        return f"{shown} is what a narrow column shows; widen it and save the file again"
    if body.startswith("#"):
        return f"the cell shows the error {shown}"
    if re.fullmatch(rf"{_CURRENCY} ?-|- ?{_CURRENCY}", body):
        return f"{shown} may be zero or a forbidden route; write 0 or M"
    if body[0] + body[-1] == "()" and _number(body[1:-1].strip(), mark) is not None:
        return f"{shown} is one number in brackets; write it bare, with a minus sign if negative"
    if all(_number(part.strip("()[] "), other) is not None for part in body.split(";")) and (
        _number(body.split(";")[0].strip("()[] "), mark) is None
    ):
        return f"{shown} is not a number when the decimal mark is a {MARK_NAMES[mark]}"
    if re.search(r"^[(\[]|\d ?;|\d, ", body):
        return f"{shown} is not a fuzzy number; {_FORMS}"
    if body.lower() in ("x", "×", "n/a", "na", "no", "none"):
        return f"{shown} is not a number; if it forbids a route, write M"
    if re.search(
        r"\d.*?[^\d.,].*\d|\d,\d+,\d|\d\.\.+\d|[~≈±<>≤≥{]|(?i:about|approx|around|ca\.?) ?\d", body
    ):
        return f"{shown} is not a number; if it is fuzzy, {_FORMS}"
    return f"{shown} is not a number"
