"""Seeded networks as plain arguments, and a model of them that is written from the definitions."""

import itertools

import numpy as np
from scipy import optimize

PARTS = ("hubs", "limits", "charges", "own", "conveyances", "integer", "maximize", "fractions")


def random_network(seed, parts, objectives=("cost",)):
    """Arguments for a TransportProblem. A hub may have a supply and a demand of its own."""
    rng = np.random.default_rng(seed)
    step = 7 if "fractions" in parts else 1

    def amount(low, high):
        return int(rng.integers(low * step, high * step)) / step

    def some(keys, share, low, high):
        return {key: amount(low, high) for key in keys if rng.random() < share}

    hubs = ["H", "K", "L"][: rng.integers(1, 4)] if "hubs" in parts else []
    supply = some("ABC", 1, 6, 25) | some(hubs, 0.3, 1, 8)
    demand = some("XYZ", 1, 3, 15) | some(hubs, 0.3, 1, 8)
    axes = [[*"ABC", *hubs], [*"XYZ", *hubs], *[["rail", "road"]] * ("conveyances" in parts)]
    routes = [each for each in itertools.product(*axes) if each[0] != each[1]]
    routes = [each for each in routes if rng.random() < 0.8]
    sign = -1 if "maximize" in parts else 1
    tables = {name: some(routes, 1, -1, 12) for name in objectives}
    tables["cost"] = {route: sign * cost for route, cost in tables["cost"].items()}
    arguments = {"supply": supply, "demand": demand, "objectives": tables}
    arguments |= {"integer": "integer" in parts, "maximize": ["cost"] * (sign < 0)}
    if hubs:
        arguments["hubs"] = dict.fromkeys(hubs) | some(hubs, 0.5, 0, 15)
    if "conveyances" in parts:
        arguments["conveyances"] = some(axes[2], 1, 10, 35)
    if "limits" in parts:
        arguments["route_capacity"] = some(routes, 0.5, 2, 12)
        arguments["route_minimum"] = some(routes, 0.1, 0, 4)
    if "charges" in parts:
        arguments["fixed_charges"] = {objectives[0]: some(routes, 0.6, 0, 30)}
        arguments["opening_charges"] = {objectives[-1]: some(axes[0], 0.6, 0, 50)}
    if "own" in parts:
        first, second = (routes[at] for at in rng.choice(len(routes), 2, replace=False))
        arguments["constraints"] = lambda ship: [ship[first] >= 2 * ship[second] + 1]
    return arguments


def optimum(arguments, objective="cost", at_most=None):
    """The least value (negated, if maximised); None without a plan, and -inf without an end."""
    get, whole = arguments.get, arguments.get("integer", False)
    down, up = (np.floor, np.ceil) if whole else (float, float)
    supply = {place: down(amount) for place, amount in arguments["supply"].items()}
    demand = {place: up(amount) for place, amount in arguments["demand"].items()}
    short = sum(demand.values()) > sum(supply.values()) + 1e-9
    routes, hubs = list(arguments["objectives"]["cost"]), get("hubs", {})
    places = sorted({*supply, *demand, *hubs})
    names = [*routes, *itertools.product(("used", "met", "open"), places)]
    names += [("on", route) for route in routes]
    unit = dict(zip(names, np.eye(len(names)), strict=True))
    rows = []

    def total(axis, label):
        return sum((unit[route] for route in routes if route[axis] == label), np.zeros(len(names)))

    for place in places:
        used, met = unit["used", place], unit["met", place]
        has, needs = supply.get(place, 0), demand.get(place, 0)
        rows += [(used, has * short, has), (met, needs * (not short), needs)]
        rows.append((total(0, place) - total(1, place) - used + met, 0, 0))
        if hubs.get(place) is not None:
            rows.append((total(1, place) - met, -np.inf, down(hubs[place])))
    rows += [(total(2, via), 0, down(most)) for via, most in get("conveyances", {}).items()]
    rows += [(unit[route], 0, down(most)) for route, most in get("route_capacity", {}).items()]
    rows += [(unit[route], up(least), np.inf) for route, least in get("route_minimum", {}).items()]
    if "constraints" in arguments:
        (comparison,) = arguments["constraints"](_Terms(unit))
        rows.append(comparison)

    def loss(name, charged=True):
        sign = -1 if name in get("maximize", ()) else 1
        vector = sum(sign * cost * unit[at] for at, cost in arguments["objectives"][name].items())
        for key, word in (("fixed_charges", "on"), ("opening_charges", "open")) * charged:
            vector += sum(fee * unit[word, at] for at, fee in get(key, {}).get(name, {}).items())
        return vector

    binary = np.array([name[0] in ("on", "open") for name in names])

    def solved(vector, rows, integral):
        result = optimize.milp(
            vector,
            constraints=optimize.LinearConstraint(*map(np.array, zip(*rows, strict=True))),
            integrality=integral,
            bounds=(0, np.where(binary, 1, 1e4)),
            options={"mip_rel_gap": 0},
        )
        return result if result.success else None

    if (relaxed := solved(loss(objective, charged=False), rows, 0)) is None:
        return None
    if relaxed.fun < -1000:
        return -np.inf
    if "fixed_charges" in arguments:
        for route in routes:
            rows += [
                (unit[route] - 500 * unit[key], -np.inf, 0)
                for key in (("on", route), ("open", route[0]))
            ]
    rows += [(loss(name), -np.inf, most) for name, most in (at_most or {}).items()]
    best = solved(loss(objective), rows, binary | whole)
    return None if best is None else best.fun


class _Terms:
    """Stands in for ``ship`` in a constraint of the form a ≥ k·b + c."""

    def __init__(self, vector, constant=0):
        self.vector, self.constant = vector, constant

    def __getitem__(self, route):
        return _Terms(self.vector[route])

    def __rmul__(self, factor):
        return _Terms(factor * self.vector)

    def __add__(self, constant):
        return _Terms(self.vector, constant)

    def __ge__(self, other):
        return self.vector - other.vector, other.constant, np.inf
