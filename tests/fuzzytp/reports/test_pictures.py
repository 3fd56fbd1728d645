"""The pictures, measured against the plans that they show."""

import io
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import pyplot

import fuzzytp as ft
from fuzzytp.reports.pictures.geometry import RED, Area, Axis, Label
from fuzzytp.reports.plots import picture_of
from tests.fuzzytp.reports.samples import AWKWARD, Page, impossible, labelled, large, solved


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def marks(picture, kind):
    return [mark for mark in picture.marks if isinstance(mark, kind)]


def thickness(area):
    return area.points[-1][1] - area.points[0][1]


@given(st.lists(st.floats(-1e18, 1e18).map(lambda x: round(x, 12)), min_size=1, max_size=4))
def test_an_axis_holds_its_values_and_tells_its_ticks_apart(values):
    axis = Axis.around(values, "cost")
    assert all(0 < axis.share(value) < 1 for value in values)
    assert 2 <= len(set(axis.ticks.values())) == len(axis.ticks) <= 7


def test_bands_are_as_wide_as_their_shipments():
    solution = solved("short-supply")
    areas = marks(picture_of(solution, "flows"), Area)
    bands = {area.hint: thickness(area) for area in areas if "→" in area.hint}
    (unmet,) = [thickness(area) for area in areas if area.color == RED]
    assert bands == pytest.approx(
        {
            f"{each.source} → {each.destination}: {each.quantity:g}": each.quantity * unmet / 30
            for each in solution.shipments
        }
    )


def test_a_large_plan_draws_its_small_places_together_and_says_so():
    picture = picture_of(large(), "flows")
    assert [label.text for label in marks(picture, Label)].count("127 others") == 2
    assert "127 others → 127 others: 8,128" in [area.hint for area in marks(picture, Area)]
    assert "drawn together" in picture.caption
    assert "drawn together" in picture.title


def test_a_plan_that_ships_nothing_can_be_drawn():
    solution = ft.solve(ft.TransportProblem([0], [0], {"cost": [[1]]}))
    assert Page(solution._repr_html_()).texts("text") == ["S1", "D1"]


def test_the_fuzzy_cost_is_drawn_through_its_corners():
    ax = pyplot.subplots()[1]
    assert solved("tirtamarta").plot("fuzzy", ax) is ax
    curve, ranked = ax.lines
    assert list(curve.get_xdata()) == [86_450_000, 193_200_000, 226_450_000, 333_200_000]
    assert list(curve.get_ydata()) == [0, 1, 1, 0]
    assert set(ranked.get_xdata()) == {209_825_000}


def test_svg_puts_the_curve_where_its_own_ticks_say():
    page = Page(solved("tirtamarta")._repr_html_())
    ticks = {text.strip(): at for tag, at, text in page.elements if tag == "text"}
    at_100, at_300 = (float(ticks[text]["x"].rstrip("%")) for text in ("100", "300"))
    (curve,) = [line for line in page.attributes("polyline") if line["points"].count(",") == 4]
    xs = np.array([float(point.split(",")[0]) for point in curve["points"].split()])
    millions = 100 + 200 * (xs - at_100) / (at_300 - at_100)
    assert millions == pytest.approx([86.45, 193.2, 226.45, 333.2], abs=0.1)


def test_the_front_is_solved_for_and_drawn_through_its_corners():
    line, _, chosen = solved("two-objectives").plot("front").lines
    corners = [(143, 265), (156, 200), (176, 175), (186, 171), (208, 167)]
    assert line.get_xydata() == pytest.approx(np.array(corners))
    assert chosen.get_xdata()[0] == pytest.approx(208 - 0.725244 * 65, abs=1e-3)


def test_the_timeline_marks_each_stop():
    solution = solved("retailers")
    ax = solution.plot()
    drawn = [list(line.get_xdata()) for line in ax.lines]
    assert drawn == [[stop.start for stop in route.stops] for route in solution.routes]
    assert set(solution.problem.customers) < {text.get_text() for text in ax.texts}


def test_bars_end_at_their_shares():
    goal = solved("motorcycles").plot("goals").patches[1]
    assert goal.get_xy()[:, 0].max() == pytest.approx(0.451)
    solution = solved("crates")
    bars = solution.plot("reliability").patches[1::2]
    assert [bar.get_xy()[:, 0].max() for bar in bars] == [it.probability for it in solution.chances]


@pytest.mark.parametrize("kind", ["flows", "fuzzy", "goals"])
def test_labels_are_not_read_as_mathematics(kind):
    broken = r"$\frac{$"
    ax = ft.solve(labelled([broken, *AWKWARD[:-1]])).plot(kind)
    drawing = io.StringIO()
    with pyplot.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(drawing, format="svg")
    assert broken in Page(drawing.getvalue()).texts("text")


def test_a_plot_that_does_not_apply_is_refused():
    with pytest.raises(ft.InputError, match="no 'front' plot: choose from flows and fuzzy"):
        solved("tirtamarta").plot("front")
    with pytest.raises(ft.InputError, match="Did you mean 'cost'"):
        solved("tirtamarta").plot(objective="costs")
    with pytest.raises(ft.InputError, match="no plan to plot"):
        ft.solve(impossible()).plot()


def test_the_page_needs_no_extra_and_a_plot_names_its_own(tmp_path):
    script = (
        "import sys; sys.modules['matplotlib'] = None; import fuzzytp as ft;"
        "solution = ft.solve(ft.example('tirtamarta')); solution.write('a.html'); solution.plot()"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert b"pip install '.[plot]'" in run.stderr
    assert (tmp_path / "a.html").read_text(encoding="utf-8").count("<figure>") == 2


def test_a_map_is_to_scale_even_across_the_date_line():
    places = {"A": {"location": (60, -179)}, "B": {"location": (60.5, 179)}}
    depot = {"location": (60, 179)}
    problem = ft.RoutingProblem(places, [{}], depot=depot, geographic=True, speed=50)
    ax = ft.evaluate(problem, {"V1": ["A", "B"]}).plot("map")
    ax.figure.canvas.draw()
    start, east, north = ax.transData.transform(ax.lines[0].get_xydata())
    assert (east - start)[0] / (north - start)[1] == pytest.approx(2, rel=0.02)
    with pytest.raises(ft.InputError, match="no 'map' plot"):
        ft.evaluate(ft.RoutingProblem([{}], [{}], [[0, 1], [1, 0]]), {"V1": ["C1"]}).plot("map")
