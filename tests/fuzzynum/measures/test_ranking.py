import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
from tests.fuzzynum.samples import CAUCHY, EVERY_SHAPE, GAUSSIAN, bounded, fine_cuts, rising


def by_definition(number):
    levels, weights, lower, upper = fine_cuts(number)
    area, core = weights @ (upper - lower), sum(number.core)
    left, right = lower[0], upper[0]
    for _ in range(45):
        middle = (left + right) / 2
        short = weights @ (np.clip(middle, lower, upper) - lower) < area / 2
        left, right = (middle, right) if short else (left, middle)
    return {
        fn.magnitude: weights @ ((lower + upper + core) * levels) / 2,
        fn.yager: weights @ (lower + upper) / 2,
        fn.expected_value: weights @ (lower + upper) / 2,
        fn.graded_mean: weights @ ((lower + upper) * levels),
        fn.value: weights @ ((lower + upper) * levels),
        fn.centroid: weights @ (upper**2 - lower**2) / 2 / area if area else core / 2,
        fn.bisector: left,
        fn.mode: core / 2,
        partial(fn.adamo, alpha=0.2): number.cut(0.2)[1],
        partial(fn.liou_wang, optimism=0.8): weights @ (0.2 * lower + 0.8 * upper),
        fn.expected_interval: (weights @ lower, weights @ upper),
        fn.width: area,
        fn.ambiguity: weights @ ((upper - lower) * levels),
    }


def assert_follows_the_definitions(number):
    for measure, expected in by_definition(number).items():
        assert measure(number) == pytest.approx(expected, rel=1e-6, abs=1e-6), measure


@pytest.mark.parametrize("number", EVERY_SHAPE)
def test_every_shape_follows_the_definitions(number):
    assert_follows_the_definitions(number)


@settings(max_examples=40)
@given(bounded(), bounded())
def test_random_numbers_and_their_products_follow_the_definitions(x, y):
    assert_follows_the_definitions(x)
    assert_follows_the_definitions(x * y)


def test_known_values():
    assert fn.bisector(fn.Triangular(0, 0, 1)) == pytest.approx(0.292893, abs=1e-6)
    assert fn.centroid(fn.Trapezoidal(0, 1, 2, 10)) == pytest.approx(3.727273, abs=1e-6)
    assert fn.rank(fn.Trapezoidal(86_450_000, 193_200_000, 226_450_000, 333_200_000)) == 209_825_000


@pytest.mark.parametrize("ranking", fn.RANKINGS)
@given(value=st.floats(allow_nan=False, allow_infinity=False))
def test_a_crisp_value_ranks_to_itself(ranking, value):
    for x in (value, fn.Trapezoidal(*[value] * 4), fn.FuzzyArray([[value] * 3])):
        assert fn.rank(x, ranking) == value


@given(rising(4, -(10**9), 10**9))
def test_whole_corners_round_once(corners):
    a, b, c, d = map(int, corners)
    expected = float(Fraction(a + 5 * b + 5 * c + d, 12))
    assert fn.rank(fn.Trapezoidal(a, b, c, d)) == fn.rank(fn.FuzzyArray([[a, b, c, d]])) == expected


@pytest.mark.parametrize("ranking", fn.RANKINGS)
def test_rankings_survive_far_and_huge_numbers(ranking):
    for x in (fn.Trapezoidal(0, 1, 2, 10), fn.Triangular(0, 1, 3) * fn.Triangular(-1, 1, 2)):
        near = fn.rank(x, ranking)
        assert fn.rank(x + 1e9, ranking) - 1e9 == pytest.approx(near, abs=1e-5)
        for scale in (1e-200, 1e200):
            assert fn.rank(x * scale, ranking) / scale == pytest.approx(near)
    huge = fn.rank(fn.Trapezoidal(0, 1, 2, 10) * 1.7e307, ranking)
    assert huge / 1.7e307 == pytest.approx(fn.rank(fn.Trapezoidal(0, 1, 2, 10), ranking))


@pytest.mark.parametrize("side", ["power", "gaussian", "exponential", "cauchy"])
def test_closed_forms_agree_with_quadrature(side):
    number = fn.LR((1, 2), (1, 9), "linear", side)
    opaque = fn.from_cuts(lambda alpha: number.cut(alpha)[0], lambda alpha: number.cut(alpha)[1])
    for ranking in set(fn.RANKINGS) - ({"centroid"} if side == "cauchy" else set()):
        assert fn.rank(opaque, ranking) == pytest.approx(fn.rank(number, ranking), rel=1e-11)


@pytest.mark.parametrize("level", [1e-4, 0.123456, 0.5, 0.99999])
def test_quadrature_finds_jumps_and_kinks(level):
    jump = fn.from_cuts(lambda alpha: 0, lambda alpha: np.where(alpha <= level, 2, 1))
    kink = fn.from_cuts(lambda alpha: np.minimum(alpha, level), lambda alpha: 1)
    assert fn.width(jump) == pytest.approx(1 + level, abs=1e-11)
    assert fn.expected_interval(kink)[0] == pytest.approx(level - level**2 / 2, abs=1e-11)


def test_quadrature_copes_with_steep_and_heavy_sides():
    assert fn.width(1 / fn.Triangular(1e-30, 1, 1)) == pytest.approx(
        30 * math.log(10) - 1, rel=1e-10
    )
    heavy = fn.from_cuts(lambda alpha: 0, lambda alpha: alpha**-0.9)
    assert fn.width(heavy) == pytest.approx(10, rel=1e-10)
    assert fn.width(GAUSSIAN**2) == pytest.approx(2, rel=1e-11)


@pytest.mark.parametrize(
    ("number", "ranking"),
    [
        (CAUCHY, "centroid"),
        (CAUCHY + GAUSSIAN, "centroid"),
        (CAUCHY * CAUCHY, "yager"),
        (CAUCHY**2 + 1e15, "bisector"),
        (CAUCHY**4, "magnitude"),
        (np.exp(CAUCHY), "graded-mean"),
        (fn.LR(0, 1, right=lambda x: 1 / (1 + x)), "yager"),
    ],
)
def test_a_divergent_integral_is_an_error(number, ranking):
    with pytest.raises(ValueError, match="diverges"):
        fn.rank(number, ranking)


def test_a_ranking_of_ones_own():
    def pessimist(number):
        return math.floor(number.support[0])

    table = fn.FuzzyArray([[[1.5, 2, 3], [0, 1, 5]]])
    assert fn.rank(table, pessimist).tolist() == [[1, 0]]
    assert fn.rank(2.5, pessimist) == 2
    assert fn.rank(table, partial(fn.adamo, alpha=0)).tolist() == [[3, 5]]
    with pytest.raises(ValueError, match=r"cell \[0, 0\] must be finite"):
        fn.rank(table, lambda number: math.nan)


def test_bad_arguments():
    with pytest.raises(ValueError, match="did you mean 'magnitude'"):
        fn.rank(1, "magnitud")
    with pytest.raises(ValueError, match="optimism must be between 0 and 1, not 2"):
        fn.liou_wang(1, optimism=2)
    with pytest.raises(TypeError, match="fuzzy or real number"):
        fn.rank("1")


def test_ties_go_to_the_mode_then_the_support_then_the_order_given():
    wide, narrow = fn.Triangular(0, 2, 4), fn.Triangular(1, 2, 3)
    early, twin = fn.Triangular(1, 1, 5), fn.Trapezoidal(1, 2, 2, 3)
    numbers = [9, wide, twin, narrow, early]
    assert fn.argsort(numbers, "yager").tolist() == [4, 2, 3, 1, 0]
    assert fn.sort(iter(numbers), "yager") == [early, twin, narrow, wide, 9]
    table = fn.FuzzyArray.from_numbers([[wide, narrow], [early, 9]])
    assert fn.sort(table) == fn.FuzzyArray.from_numbers([[narrow, wide], [early, 9]])
    assert fn.sort([]) == []


@pytest.mark.parametrize("ranking", ["magnitude", "yager", "graded-mean"])
def test_corner_means_keep_crisp_values_and_negation_to_the_last_bit(ranking):
    points = np.sort(np.random.default_rng(0).uniform(-9, 9, (500, 4)))
    points[::2] = points[::2, :1]
    array = fn.FuzzyArray(points)
    ranks = fn.rank(array, ranking)
    assert ranks[::2].tolist() == points[::2, 0].tolist()
    assert ranks.tolist() == [fn.rank(number, ranking) for number in array]
    assert ranks.tolist() == (-fn.rank(-array, ranking)).tolist()


def test_the_maxima_keep_their_signs():
    number = fn.Trapezoidal(-4, -3, -1, 0)
    assert (fn.som(number), fn.mom(number), fn.lom(number)) == (-3, -2, -1)
    assert fn.rank([number * abs(number), 2], "som").tolist() == [-9, 2]


def test_lists_are_arrays_but_a_tuple_of_reals_may_be_a_triangle():
    assert fn.width([[fn.Triangular(1, 2, 5), 3]]).tolist() == [[2, 0]]
    with pytest.raises(TypeError, match="fuzzy or real number"):
        fn.rank((1, 2, 3))
