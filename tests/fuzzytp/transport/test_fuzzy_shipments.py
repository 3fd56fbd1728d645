import pytest

import fuzzynum as fn
import fuzzytp as ft


def solved(supply, demand, **arguments):
    problem = ft.TransportProblem(supply, demand, {"cost": [[1] * len(demand)] * len(supply)})
    return ft.solve(problem, "northwest", **arguments)


def test_tirtamarta_ships_trapezoids_whose_magnitude_is_the_crisp_shipment():
    problem = ft.example("tirtamarta")
    shipments = ft.solve(problem, "monalisha", improve="stepping-stone").shipments
    for each in shipments:
        a, b, c, d = each.fuzzy.corners
        assert a >= 0
        assert (a + 5 * b + 5 * c + d) / 12 == pytest.approx(each.quantity)
    whole = {each.source for each in shipments if each.fuzzy == problem.supply[each.source]}
    assert whole == {"Candi", "Pengok", "Bedog"}


@pytest.mark.parametrize("ranking", fn.RANKINGS)
def test_curved_supplies_under_every_ranking(ranking):
    supply = fn.from_cuts(lambda alpha: 4 + 3 * alpha**0.5, lambda alpha: 12 - 4 * alpha**3)
    solution = solved([supply], [2, 3], ranking=ranking)
    assert [fn.rank(each.fuzzy, ranking) for each in solution.shipments] == pytest.approx([2, 3])


def test_a_crisp_source_takes_the_shape_of_the_demand():
    shipments = solved([2, 9], [(2, 4, 6), 1]).shipments
    assert [each.fuzzy.corners for each in shipments] == [(1, 2, 2, 3), (1, 2, 2, 3), (1, 1, 1, 1)]


def test_whole_units_rank_to_the_whole_shipment():
    problem = ft.TransportProblem([(1, 4.5, 8)], [4], {"cost": [[1]]}, integer=True)
    (shipment,) = ft.solve(problem, "vogel").shipments
    assert fn.rank(shipment.fuzzy) == pytest.approx(4)


def test_crisp_data_and_the_option_leave_shipments_crisp():
    assert solved([5], [4], fuzzy_shipments=True).shipments[0].fuzzy is None
    assert solved([(4, 5, 6)], [4], fuzzy_shipments=False).shipments[0].fuzzy is None


@pytest.mark.parametrize(
    ("supply", "ranking", "cause"),
    [
        (fn.LR((9, 9), (1, 1), left="gaussian", right="linear"), "magnitude", "'S1' to 'D1'.*zero"),
        ((8, 9, 10), lambda number: number.core[0] + 1, "share of the number's rank"),
    ],
)
def test_without_a_rule_they_are_left_out_unless_demanded(supply, ranking, cause):
    assert solved([supply], [4], ranking=ranking).shipments[0].fuzzy is None
    with pytest.raises(ft.InputError, match=cause):
        solved([supply], [4], ranking=ranking, fuzzy_shipments=True)
