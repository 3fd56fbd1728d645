import json
import pickle

import numpy as np
import pytest

from fuzzytp.plugin import Step


def test_text_alone_is_a_step():
    assert Step("Think.").to_dict() == {"text": "Think."}


def test_arrays_become_plain_data_that_later_changes_do_not_reach():
    table = np.array([[1.5, np.inf], [np.nan, 4]])
    step = Step(
        "Move.",
        table=table,
        prices=(np.zeros(2), [1, "M - 3"]),
        shipments={(np.int64(0), 0): np.float32(2)},
        chosen=np.array([1, 0]),
        loop=[(1, 0), (1, 1), (0, 1), (0, 0)],
        amount=0,
    )
    table[:] = 0
    assert json.loads(json.dumps(step.to_dict(), allow_nan=False)) == {
        "text": "Move.",
        "table": [[1.5, "M"], [None, 4]],
        "prices": [[0, 0], [1, "M - 3"]],
        "shipments": [{"cell": [0, 0], "quantity": 2}],
        "chosen": [1, 0],
        "loop": [
            {"cell": [1, 0], "sign": "+"},
            {"cell": [1, 1], "sign": "-"},
            {"cell": [0, 1], "sign": "+"},
            {"cell": [0, 0], "sign": "-"},
        ],
        "amount": 0,
    }
    assert pickle.loads(pickle.dumps(step)) == step


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"table": [[1, 2], [3]]}, "disagree on its columns"),
        ({"table": [[1]], "supply": [1, 2]}, "disagree on its rows"),
        ({"table": [[1]], "chosen": (0, 1)}, "position 1 is outside the step's columns"),
        ({"loop": [(-1, 0)]}, "position -1 is outside the step's rows"),
        ({"penalties": [[1, 2]]}, "pairs"),
    ],
)
def test_parts_that_do_not_fit_are_refused(parts, cause):
    with pytest.raises(ValueError, match=cause):
        Step("Wrong.", **parts)
