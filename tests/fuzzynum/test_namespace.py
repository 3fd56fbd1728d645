import subprocess
import sys

import pytest

import fuzzynum as fn


def test_ordinary_use_loads_no_heavy_library():
    code = (
        "import sys; from fuzzynum import *; rank(Triangular(1, 2, 3) * LR(1, 1, 'gaussian'));"
        "print(sorted({'sympy', 'scipy', 'cvxpy', 'matplotlib', 'fuzzytp'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_every_public_name_loads_and_is_documented():
    assert sorted(name for names in fn._EXPORTS.values() for name in names) == sorted(fn.__all__)
    assert set(fn.__all__) <= set(dir(fn))
    assert all(getattr(fn, name).__doc__ for name in fn.__all__)
    with pytest.raises(AttributeError, match="Triangle"):
        _ = fn.Triangle
