import json
import math

import pytest
from scipy import stats

import fuzzytp as ft
from fuzzytp.distributions import Normal, Samples, Uniform


def depot():
    return ft.TransportProblem(
        {"mill": ft.Random(Uniform(100, 200), 0.6)},
        {"shop": ft.Random(Normal(50, 10), 0.9), "kiosk": ft.Random(stats.poisson(20), 0.7)},
        {"cost": [[[1, 2], [1, 2]]]},
        conveyances={"van": ft.Random(Samples([30, 40, 50, 60]), 0.75), "lorry": 100},
    )


def test_shares_estimate_the_exact_probabilities():
    simulation = ft.simulate(ft.solve(depot()), runs=300_000, seed=1)
    exact = {"mill": 1, "shop": 0.9, "kiosk": stats.poisson(20).cdf(22), "van": 0.75}
    assert {each.label: each.probability for each in simulation.constraints} == pytest.approx(exact)
    for each in simulation.constraints:
        assert abs(each.share - each.probability) <= 4 * each.standard_error
    together = math.prod(exact.values())
    assert simulation.standard_error == pytest.approx(
        (together * (1 - together) / 3e5) ** 0.5, 0.01
    )
    assert abs(simulation.share - together) <= 4 * simulation.standard_error


def test_the_seed_fixes_the_result():
    solution = ft.solve(depot())
    assert ft.simulate(solution) == ft.simulate(solution) != ft.simulate(solution, seed=1)


def test_prints_and_converts():
    simulation = ft.simulate(ft.solve(depot()), runs=1000)
    data = json.loads(json.dumps(simulation.to_dict()))
    assert (data["runs"], data["constraints"][-1]["role"]) == (1000, "capacity")
    assert f"held in {round(1000 * data['share'])} of 1,000 runs" in str(simulation)
    assert "demand of kiosk" in simulation._repr_html_()


def test_a_joint_confidence_holds_for_all_constraints_together():
    solution = ft.solve(depot(), confidence=0.8, joint=True)
    assert [chance.confidence for chance in solution.chances] == pytest.approx([0.95] * 4)
    assert sum(1 - chance.probability for chance in solution.chances) <= 0.2 + 1e-9
    assert ft.simulate(solution).share > 0.8 > ft.simulate(ft.solve(depot(), confidence=0.8)).share


def test_the_crates_plan_is_plainly_unreliable():
    solution = ft.solve(ft.example("crates"))
    assert "more likely to fail than to hold for the demand of D1 (6.1%)" in solution.warnings[0]
    assert ft.simulate(solution).share == 0


@pytest.mark.parametrize("wrong", [{"runs": 0}, {"runs": 2.5}, {"runs": True}, {"seed": -1}])
def test_bad_arguments(wrong):
    with pytest.raises(ft.InputError, match=f"{next(iter(wrong))} must be a whole number"):
        ft.simulate(ft.solve(depot()), **wrong)


def test_nothing_to_simulate():
    with pytest.raises(ft.InputError, match="no random quantity"):
        ft.simulate(ft.solve(ft.example("sunray")))
    with pytest.raises(ft.InputError, match="no plan"):
        ft.simulate(ft.solve(depot(), confidence=1 - 1e-6))
