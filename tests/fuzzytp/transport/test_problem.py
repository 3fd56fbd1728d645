import pickle

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import fuzzynum as fn
import fuzzytp as ft

SUPPLY, DEMAND = {"A": 15, "B": 25}, {"X": 20, "Y": 20}


def problem(table=((4, 6), (5, 3)), supply=SUPPLY, demand=DEMAND, **arguments):
    return ft.TransportProblem(supply, demand, {"cost": table}, **arguments)


@pytest.mark.parametrize(
    "table",
    [
        [[4, None], [5, 3]],
        [[4, "M"], [5, 3]],
        [np.array([4, np.inf]), [5, (3, 3, 3)]],
        np.array([[4, np.inf], [5, 3]], np.float32),
        np.array([[4, None], [5, 3]]),
        np.ma.masked_equal([[4, 0], [5, 3]], 0),
        np.repeat(np.array([[4, np.inf], [5, 3]])[..., None], 3, axis=2),
        pd.DataFrame({"Y": {"B": 3, "A": np.inf}, "X": {"B": 5, "A": 4}}),
        pd.DataFrame([[4, np.inf], [5, 3]]),
        {"B": {"Y": 3, "X": 5}, "A": {"X": 4}},
    ],
)
def test_every_dense_form_gives_the_same_problem(table):
    assert problem(table) == problem([[4, None], [5, 3]])
    assert [problem(table).objectives["cost"][0, column] for column in (0, 1)] == [4, None]


def test_sparse_forms_open_only_what_they_list_and_keep_stored_zeros():
    matrix = sparse.coo_array(([3, 0, 5], ([1, 0, 1], [1, 0, 0])), shape=(2, 2))
    listed = problem({("B", "Y"): 3, ("A", "X"): 0, ("B", "X"): 5})
    assert problem(matrix) == problem(matrix.tocsr()) == listed
    assert ft.solve(listed).plan.toarray().tolist() == [[15, 0], [5, 20]]


def test_fuzzy_forms_are_stored_as_one_array():
    corners = np.arange(16.0).reshape(2, 2, 4)
    numbers = [[fn.Trapezoidal(*cell) for cell in row] for row in corners]
    forms = [problem(each) for each in (corners, corners.tolist(), numbers, fn.FuzzyArray(corners))]
    assert all(form == forms[0] for form in forms)
    assert all(form.objectives["cost"].values.corners.shape == (4, 4) for form in forms)


def test_labels_come_from_mappings_series_frames_or_counting():
    frame = pd.DataFrame([[4, 6], [5, 3]], index=["A", "B"], columns=["X", "Y"])
    assert problem(frame, [15, 25], np.array([20, 20])) == problem()
    assert problem(supply=pd.Series(SUPPLY)) == problem()
    assert problem(supply=[15, 25], demand=(20, 20)).labels == (("S1", "S2"), ("D1", "D2"))


def test_a_route_forbidden_in_one_table_is_forbidden():
    both = ft.TransportProblem(SUPPLY, DEMAND, {"a": [[1, None], [1, 1]], "b": [[2, 2], [None, 2]]})
    assert both.routes.forbidden == 2
    assert both.objectives["b"].values.tolist() == [2, 2]


def test_a_problem_never_changes():
    table = np.array([[4.0, 6], [5, 3]])
    original = problem(table)
    table[0, 0] = 99
    assert original == problem() == pickle.loads(pickle.dumps(original))
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        original.integer = True
    with pytest.raises(TypeError):
        original.supply["A"] = 1
    with pytest.raises(ValueError, match="read-only"):
        original.objectives["cost"].values[0] = 1


def test_replace_keeps_labels_with_their_rows():
    assert problem().replace(supply=[1, 2]).supply == {"A": 1, "B": 2}
    assert problem().replace(supply={"B": 25, "A": 15}) == problem()
    with pytest.raises(ft.InputError, match="Did you mean 'integer'"):
        problem().replace(integr=True)
    with pytest.raises(ft.InputError, match="must keep its labels, A and B"):
        problem().replace(supply={"B": 25, "C": 15})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"table": [[4, np.nan], [5, 3]]}, "cost from 'A' to 'Y': NaN"),
        ({"table": np.array([[np.inf, 6], [np.nan, 3]])}, "cost from 'B' to 'X': NaN"),
        ({"table": [[4, 6], [5, -np.inf]]}, "cost from 'B' to 'Y': -inf"),
        ({"table": [[4, 6], [(3, 2, 1), 3]]}, "cost from 'B' to 'X': "),
        ({"table": np.array([[[1, 2, 3]] * 2, [[1, 2, 3], [1, 3, 2]]])}, "from 'B' to 'Y': "),
        ({"table": [[4, (1, 2)], [5, 3]]}, "cost from 'A' to 'Y': "),
        ({"table": [[4, "6"], [5, 3]]}, "'A' to 'Y': expected a number, not '6'"),
        ({"table": [[4, True], [5, 3]]}, "'A' to 'Y': expected a number, not True"),
        ({"table": [[4, 2**53 + 1], [5, 3]]}, "'A' to 'Y': this whole number has more digits"),
        ({"table": np.array([[4, 2**53 + 1], [5, 3]])}, "'A' to 'Y': this whole number"),
        ({"table": np.array([[4, 2**62 + 1], [5, 3]])}, "'A' to 'Y': this whole number"),
        ({"table": [[4, 6], [5]]}, "cost, source 'B': expected 2 entries, one per destination"),
        ({"table": np.ones((3, 2))}, "2 sources by 2 destinations"),
        ({"table": {("A", "Z"): 1}}, "unknown destination 'Z'"),
        ({"table": sparse.coo_array(([1, 2], ([0, 0], [1, 1])), (2, 2))}, "'Y'.*listed twice"),
        ({"supply": {"A": 1, "B": -2}}, "supply of 'B': -2 is negative"),
        ({"supply": {"A": (-1, 2, 3), "B": 2}}, "supply of 'A': -1 is negative"),
        ({"demand": {"X": np.nan, "Y": 2}}, "demand of 'X': NaN"),
        ({"demand": {"X": None, "Y": 2}}, "demand of 'X': expected a number"),
        ({"demand": pd.Series([1, 2], index=["X", "X"])}, "demand: the label 'X' is repeated"),
        ({"demand": {1: 5, "1": 5}}, "the label '1' is repeated"),
        ({"demand": []}, "demand is empty"),
        ({"demand": 5}, "demand must be a sequence"),
        ({"maximize": ["cots"]}, "Did you mean 'cost'"),
        ({"goals": {"cost": (5, 4)}}, "fully satisfying value comes first"),
        ({"integer": "no"}, "integer must be true or false"),
    ],
)
def test_bad_input_names_the_place(arguments, message):
    with pytest.raises(ft.InputError, match=message):
        problem(**arguments)


def test_sparse_tables_must_list_the_same_routes():
    tables = {"a": sparse.csr_array([[1, 1], [1, 1]]), "b": sparse.csr_array([[1, 0], [1, 1]])}
    with pytest.raises(ft.InputError, match="'a' lists the route 'A' to 'Y' and 'b' does not"):
        ft.TransportProblem(SUPPLY, DEMAND, tables)
