"""Numbers and text as messages and reports print them."""

import html
import math
import re

# Controls, line separators, direction overrides, and what is not a character at all.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def number(value: float, digits: int = 10) -> str:
    """Up to ``digits`` significant digits with thousands separators, and every whole digit."""
    if value == 0:
        return "0"
    if not math.isfinite(value) or not 1e-6 <= abs(value) < 1e18:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def visible(text: str) -> str:
    """The text with each character that a terminal would obey written out, as ``\\x1b``."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def escape(text: str) -> str:
    """The text as HTML and SVG show it."""
    return html.escape(visible(text))


def as_typed(value: float) -> float:
    """15 for 15.0, as people type it."""
    return int(value) if abs(value) < 2**53 and value == int(value) else float(value)
