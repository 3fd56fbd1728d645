"""The one door through which a number's methods reach the layers above it.

An operator builds shapes and arrays, which are themselves numbers. Each name loads on first use.
"""

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fuzzynum.arithmetic.numpy_functions import average_of_objects as average_of_objects
    from fuzzynum.arithmetic.numpy_functions import call_function as call_function
    from fuzzynum.arithmetic.numpy_functions import call_ufunc_method as call_ufunc_method
    from fuzzynum.arithmetic.operators import call_ufunc as call_ufunc
    from fuzzynum.arithmetic.operators import operate as operate
    from fuzzynum.arrays.array import wrap as wrap
    from fuzzynum.display.notebook import array_html as array_html
    from fuzzynum.display.notebook import array_text as array_text
    from fuzzynum.display.notebook import number_html as number_html
    from fuzzynum.pandas.labels import with_labels as with_labels
    from fuzzynum.symbolic.shapes import side_from_expression as side_from_expression

    compose: Callable[..., Any]
else:
    _HOMES = {
        "array_html": "display.notebook",
        "array_text": "display.notebook",
        "average_of_objects": "arithmetic.numpy_functions",
        "call_function": "arithmetic.numpy_functions",
        "call_ufunc": "arithmetic.operators",
        "call_ufunc_method": "arithmetic.numpy_functions",
        "compose": "expressions.operators",
        "number_html": "display.notebook",
        "operate": "arithmetic.operators",
        "side_from_expression": "symbolic.shapes",
        "with_labels": "pandas.labels",
        "wrap": "arrays.array",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"fuzzynum.{_HOMES[name]}"), name)
        return globals()[name]
