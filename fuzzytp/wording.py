"""Numbers as messages and reports print them."""

import math


def number(value: float, digits: int = 10) -> str:
    """Up to ``digits`` significant digits with thousands separators, and every whole digit."""
    if value == 0:
        return "0"
    if not math.isfinite(value) or not 1e-6 <= abs(value) < 1e18:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
