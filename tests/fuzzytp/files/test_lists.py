"""The long form, the settings, and routing sheets."""

import pytest

import fuzzytp as ft
from tests.fuzzytp.files.helpers import GRID, PROBLEM, refusal, saved, workbook

ROUTES = "from,to,cost\nBeta,South,3\nAlpha,North,4\nAlpha,South,6\nBeta,North,5\n"
SUPPLY = "source,supply\nAlpha,15\nBeta,25\n"
DEMAND = "destination,demand\nNorth,18\nSouth,20\n"


def files(**changed):
    texts = {"routes": ROUTES, "supply": SUPPLY, "demand": DEMAND, **changed}
    return [saved(text, f"{name}.csv") for name, text in texts.items() if text]


SAME = {
    "plain": {},
    "headless quantities": {"supply": "Alpha,15\nBeta,25\n"},
    "named by the file": {"supply": "Plants\n\nplant,tonnes\nAlpha,15\nBeta,25\n"},
    "named by the heading": {
        "supply": "",
        "plants": "Year;2024\nSupply (t);Plant\n15;Alpha\n25;Beta\n",
    },
    "total": {"supply": SUPPLY + "Total,40\n", "routes": ROUTES + "Total,,18\n"},
    "remarks": {"supply": "source,supply,notes\nAlpha,15,old\nBeta,25,\nSource: the books\n"},
    "one list of places": {
        "supply": "place,supply,demand\nAlpha,15,\nBeta,25,\nNorth,,18\nSouth,,20\n",
        "demand": "",
    },
    "quantities beside the routes": {
        "routes": "from,to,cost,supply,demand\n"
        "Alpha,North,4,15,18\nAlpha,South,6,,20\nBeta,North,5,25,18\nBeta,South,3,25,\n",
        "supply": "",
        "demand": "",
    },
    "other words and order": {
        "routes": "Ongkos\n\n,Tujuan,value,Asal\n"
        "0,south,3,BETA\n1,North,4,Alpha \n2,South,6,Alpha\n3,North,5,Beta\n"
    },
    "a bare grid": {"routes": ",South,North\nAlpha,6,4\nBeta,3,5\n"},
    "a whole grid": {"routes": GRID},
    "longer headings": {
        "supply": "",
        "demand": "",
        "plants": SUPPLY.replace("source,supply", "Plant,Daily capacity"),
        "zones": DEMAND.replace("destination,demand", "Zone,Demand m3"),
    },
    "numbered": {"supply": "No,Plant,Capacity\n1,Alpha,15\n2,Beta,25\n"},
    "set aside": {"supply": "source,# built,supply\nAlpha,1990,15\nBeta,2004,25\n"},
}


@pytest.mark.parametrize("changed", SAME.values(), ids=SAME)
def test_ordinary_forms_give_the_same_problem(changed):
    assert ft.read(files(**changed)) == PROBLEM


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"routes": ROUTES + "Beta,South,1\n"}, "'Beta' to 'South' is already on row 2"),
        ({"routes": ROUTES + "Betta,South,1\n"}, "A6 (row 6, column 1): 'Betta' is not among"),
        ({"routes": ROUTES + ",South,1\n"}, "A6 (row 6, column 1): a label is missing"),
        ({"routes": ROUTES.replace("4", "4,5")}, "D3 (row 3, column 4): '5' is in a column"),
        ({"routes": ROUTES.replace("cost", "capacity")}, "no 'capacity'"),
        ({"routes": "from,to,cost,length\nAlpha,North,1,2 km\n"}, "'2 km' is not a number"),
        ({"routes": ROUTES.replace("4", "x")}, "if it forbids a route, write M"),
        ({"routes": "from,to\nAlpha,North\n"}, "a column of unit values"),
        ({"routes": "from,to,cost\n"}, "no rows under this header"),
        ({"routes": "from,to,via,cost\nAlpha,North,Rail,1\n"}, "the capacity of each conveyance"),
        ({"routes": ""}, "no grid and no list of routes"),
        ({"demand": ""}, "no table gives the demand"),
        ({"supply": SUPPLY + "Gamma\n"}, "the supply of 'Gamma' is missing"),
        ({"supply": SUPPLY.replace("15", "n/a")}, "supply.csv, cell B2"),
        ({"supply": "Gamma,about 1\nAlpha,15\nBeta,25\n"}, "supply.csv, cell B1"),
        ({"supply": "", "extra": "Alpha,15\nBeta,25\n"}, "to say what this list holds"),
        ({"settings": "intger,yes\n"}, "Did you mean 'integer'?"),
        ({"settings": "integer,perhaps\n"}, "yes or no"),
        ({"settings": "goal,cost,1\n"}, "goal takes an objective"),
        ({"settings": "maximize,cots\n"}, "settings.csv: unknown objective"),
    ],
)
def test_faults_are_named(changed, message):
    assert message in refusal(files(**changed))


@pytest.mark.parametrize(
    "changed",
    [
        {"routes": ROUTES.replace("\n", ",Carrier\n")},
        {"routes": ROUTES.replace("cost", "cost,Carrier")},
        {"routes": GRID, "supply": "Plant,Supply,Carrier\nAlpha,15,Rail 1\nBeta,25,\n"},
        {"demand": "Zone,Carrier,Peak demand\nNorth,7,18\nSouth,9,20\n"},
    ],
)
def test_a_column_that_is_no_data_is_left_out_with_a_note(changed):
    with pytest.warns(UserWarning, match="the column 'Carrier' was left out"):
        assert ft.read(files(**changed)) == PROBLEM


def test_a_grid_beside_routes_is_no_list():
    times = ",North,South,Supply\nAlpha,1,2,15\nBeta,3,4,25\nWanted,18,20,\n"
    assert ft.read(files(time=times)).objectives["time"][1, 0] == 3


def test_longer_headings_show_that_a_grid_is_transposed():
    text = ",Alpha,Beta,Weekly demand\nNorth,4,5,18\nSouth,6,3,20\nPlant output,15,25,\n"
    with pytest.warns(UserWarning, match="this row holds the supplies"):
        assert ft.read(saved(text)) == PROBLEM


def test_settings():
    settings = "name;Depots\ninteger;Yes\nmaximise;cost\ngoal;cost;2.000;1,5\ncredit\n"
    expected = PROBLEM.replace(name="Depots", integer=True, maximize="cost")
    assert ft.read(files(settings=settings)) == expected.replace(goals={"cost": (2000, 1.5)})


def test_a_solid_problem_with_two_objectives():
    routes = 'from,to,via,cost,time\nAlpha,North,Rail,1,"(1, 2, 4)"\nBeta,South,Road,2,3\n'
    problem = ft.read(files(routes=routes, conveyances="conveyance,capacity\nRoad,30\nRail,35\n"))
    first, second = ("Alpha", "North", "Rail"), ("Beta", "South", "Road")
    assert problem == PROBLEM.replace(
        conveyances={"Road": 30, "Rail": 35},
        objectives={"cost": {first: 1, second: 2}, "time": {first: (1, 2, 4), second: 3}},
    )


def test_a_sparse_problem_never_forms_its_table():
    size = range(50_000)
    problem = ft.read(
        files(
            routes="from,to,cost\nS49999,D7,2.5\n",
            supply="".join(f"S{at},1\n" for at in size),
            demand="".join(f"D{at},0\n" for at in size),
        )
    )
    assert (problem.shape, len(problem.routes)) == ((50_000, 50_000), 1)
    assert problem.objectives["cost"][49_999, 7] == 2.5


ROUTING = {
    "Customers": [
        ["Our shops"],
        ["Shop", "Demand (kg)", "Ready time", "Due date"],
        [1, 10, 0, 50],
        [2, "(4; 5; 7)", None, "M"],
    ],
    "Vehicles": [["Name", "Capacity", "Fixed cost"], ["Van", 20, "€ 1.000,50"]],
    "Travel time": [["Minutes", 2, 1, 0], [0, 6, 5, 0], [1, "M", 0, 4], [2, 0, 2, 3]],
}


def test_a_routing_workbook():
    assert ft.read(workbook(ROUTING)) == ft.RoutingProblem(
        {"1": {"demand": 10, "window": (0, 50)}, "2": {"demand": (4, 5, 7)}},
        {"Van": {"capacity": 20, "fixed_cost": 1000.5}},
        [[0, 5, 6], [4, 0, None], [3, 2, 0]],
        depot={"name": "0"},
    )


HEADER, VAN = ROUTING["Vehicles"]
TIMES = ROUTING["Travel time"]


@pytest.mark.parametrize(
    "changed",
    [
        {"Vehicles": [HEADER[::-1], VAN[::-1]]},
        {"Vehicles": [HEADER, [None, "kg", "euros"], VAN]},
        {"Vehicles": [[*HEADER, "# wheels"], [*VAN, 4]]},
        {"Travel time": [[*TIMES[0], "Remarks"], [*TIMES[1], "by road"], *TIMES[2:]]},
    ],
)
def test_ordinary_forms_of_routing_sheets(changed):
    assert ft.read(workbook({**ROUTING, **changed})) == ft.read(workbook(ROUTING))


@pytest.mark.parametrize(
    "changed",
    [
        {"Vehicles": [HEADER, VAN, ["Total", 20]]},
        {"Vehicles": [HEADER, VAN, ["Source: the garage"]]},
        {"Vehicles": [[*HEADER, "Driver"], [*VAN, "Night shift"]]},
        {"Read me": [["Fill in the shops first"]]},
    ],
)
def test_what_routing_sheets_leave_out_is_told(changed):
    with pytest.warns(UserWarning, match="left out"):
        assert ft.read(workbook({**ROUTING, **changed})) == ft.read(workbook(ROUTING))


def test_a_record_may_be_called_total():
    with pytest.warns(UserWarning, match="kept"):
        problem = ft.read(workbook({**ROUTING, "Vehicles": [HEADER, VAN, ["Total", 30]]}))
    assert list(problem.vehicles) == ["Van", "Total"]


def test_a_bare_label_is_no_footnote():
    problem = ft.read(workbook({**ROUTING, "Vehicles": [["Name"], ["Van"], ["Hired: any size"]]}))
    assert list(problem.vehicles) == ["Van", "Hired: any size"]


def test_half_a_table_of_times_is_refused():
    half = [[None, 0, 1, 2], [0, 0, 5, 6], [1, None, 0, 4], [2, None, None, 0]]
    assert "half of the table is blank" in refusal(workbook({**ROUTING, "Travel time": half}))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Name", "Capacty"], ["Van", 20]], "B1 (row 1, column 2): unknown column 'capacty'"),
        ([["Name", "Capacity"], ["Van", None]], "B2 (row 2, column 2): capacity must be a number"),
        ([["Name", "Capacity"], ["Van", -1]], "A2 (row 2, column 1): capacity must not be"),
        ([["Name", "Fixed cost"], ["Van", "inf"]], "fixed_cost must be a number"),
        ([["Name", "Number"], ["Van", 2]], "To leave it out, begin its name with #"),
        ([["Name", "Fixed cost"], ["Van", "08:30"]], "510 minutes"),
        ([["Capacity", "Count"], [20, 2]], "the first column must hold the labels"),
    ],
)
def test_faults_in_a_routing_workbook(rows, message):
    fault = refusal(workbook({**ROUTING, "Vehicles": rows}))
    assert fault.startswith("plan.xlsx, sheet 'Vehicles', cell ")
    assert message in fault
