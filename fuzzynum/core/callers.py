"""Notices when NumPy's own code is about to use one fuzzy number as two independent ones.

NumPy hands a call over only if an argument itself is fuzzy, and does not look inside a list, a
Series or an array of objects. There `average` and `linalg.norm` run on the numbers' operators,
which would make them too wide, and the calling frame is the only sign of that.
"""

import inspect
import sys
from typing import Any

import numpy as np

AVERAGE, NORM = (inspect.unwrap(each).__code__ for each in (np.average, np.linalg.norm))


def arguments_of(code: object) -> dict[str, Any] | None:
    """The variables of this code, if it is what applied the operator that asks."""
    frame = sys._getframe(1).f_back
    return frame.f_locals if frame is not None and frame.f_code is code else None
