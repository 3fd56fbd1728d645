"""Reads the benchmark formats of vehicle routing: Solomon's and VRPLIB."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fuzzytp.errors import InputError, listing
from fuzzytp.files.decoding import decode, read_bytes
from fuzzytp.files.instances import weights
from fuzzytp.files.instances.vrplib_text import parse_instance
from fuzzytp.routing.legs import require_memory_for
from fuzzytp.routing.problem import RoutingProblem

Instance = Mapping[str, Any]

_TYPES = ("CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW", "HFVRP", "TSP", "ATSP", "TSPTW")
_METRICS = (*weights.EUCLIDEAN, *weights.FUNCTIONS, "EXPLICIT")
_PLACE_FIELDS = {
    "display_data": "location",
    "node_coord": "location",
    "demand": "demand",
    "time_window": "window",
    "service_time": "service_time",
}
_VEHICLE_FIELDS = {
    "capacity": "capacity",
    "vehicles_fixed_cost": "fixed_cost",
    "vehicles_unit_distance_cost": "cost_per_time",
}
_HONOURED = {
    *_PLACE_FIELDS,
    *_VEHICLE_FIELDS,
    *("name", "comment", "type", "dimension", "vehicles", "depot"),
    *("edge_weight", "edge_weight_type", "edge_weight_format", "node_coord_type"),
    *("display_data_type", "scale"),
}


def read_instance(
    path: str | PathLike[str], rounding: str | None = None, encoding: str | None = None
) -> RoutingProblem:
    """The problem in a Solomon or VRPLIB file. Places keep the file's numbers as their labels.

    Args:
        path: The file. Its content tells the format.
        rounding: How distances are rounded. By default a Solomon file's are not, and a VRPLIB
            file's follow its ``EDGE_WEIGHT_TYPE``.
        encoding: The file's code page, if it is not Unicode.
    """
    file = Path(path)
    instance, first_number = parse_instance(decode(read_bytes(file), encoding, file))
    _require_honoured(instance)
    size = instance["dimension"]
    # Places to draw at, which need not be complete, as nothing else rests on them.
    if getattr(instance.get("display_data"), "shape", None) != (size, 2):
        instance.pop("display_data", None)
    table, rounding = _legs(instance, rounding)
    if instance.get("edge_weight_type") == "GEO":
        instance["node_coord"] = weights.degrees(instance["node_coord"])[:, ::-1]
    labels = [str(number) for number in range(first_number, first_number + size)]
    customers = dict(zip(labels, _records(instance, _PLACE_FIELDS, size, "places"), strict=True))
    depot_label = labels[_depot_position(instance)]
    depot = _depot(depot_label, customers.pop(depot_label), instance)
    order = [labels.index(depot_label), *(at for at in range(size) if labels[at] != depot_label)]
    return RoutingProblem(
        customers,
        _vehicles(instance),
        None if table is None else table[np.ix_(order, order)],
        depot=depot,
        rounding=rounding,
        name=str(instance.get("name", "")),
        credit=str(instance.get("comment", "")),
    )


def _require_honoured(instance: Instance) -> None:
    if strangers := [key.upper() for key in instance if key not in _HONOURED]:
        raise InputError(
            f"{listing(strangers)} cannot be honoured: a routing problem has one depot, "
            "deliveries, windows, service times and a fleet"
        )
    if str(instance.get("type", "CVRP")).partition(" (")[0] not in _TYPES:
        raise InputError(f"TYPE {instance['type']!r} is not read; {listing(_TYPES, 20)} are")
    if (metric := instance.get("edge_weight_type", "EUC_2D")) not in _METRICS:
        raise InputError(f"EDGE_WEIGHT_TYPE {metric!r} is not read; {listing(_METRICS)} are")
    needed = ["edge_weight" if metric == "EXPLICIT" else "node_coord"]
    needed += ["demand", "capacity"] if "CVRP" in instance.get("type", "") else []
    needed += ["time_window"] if "TW" in instance.get("type", "") else []
    if missing := [key.upper() for key in needed if key not in instance]:
        raise InputError(f"the file lacks {listing(missing)}")


def _legs(instance: Instance, rounding: str | None) -> tuple[Any, str]:
    """A table of travel times, or else the rounding that makes one of the locations."""
    metric, scale = instance.get("edge_weight_type", "EXACT_2D"), instance.get("scale")
    if scale is not None and not (isinstance(scale, int) and 1 <= scale <= 10**15):
        raise InputError(f"SCALE must be a whole number from 1 to 10^15, not {scale!r}")
    if metric == "EXPLICIT":
        return instance["edge_weight"], rounding or "none"
    points = instance["node_coord"].astype(float)
    if not np.isfinite(points).all():
        raise InputError("a place's coordinates must be finite")
    if metric in weights.FUNCTIONS:
        if rounding is not None or scale not in (None, 1):
            raise InputError(f"{metric} has its own rounding, so it takes no other, and no SCALE")
        require_memory_for(len(points))
        return weights.FUNCTIONS[metric](points), "none"
    if rounding is not None or scale is None:
        return None, weights.EUCLIDEAN[metric] if rounding is None else rounding
    if (metric, scale) == ("FLOOR_2D", 10):
        return None, "dimacs"
    return weights.scaled(points, metric, scale), "none"


def _records(
    instance: Instance, fields: Mapping[str, str], count: int, noun: str
) -> list[dict[str, Any]]:
    """The fields of each place or vehicle. A single value holds for all of them."""
    records: list[dict[str, Any]] = [{} for _ in range(count)]
    for key in (key for key in fields if key in instance):
        given = instance[key]
        column = given.tolist() if isinstance(given, np.ndarray) else [given] * count
        if len(column) != count:
            raise InputError(
                f"{key.upper()}_SECTION has {len(column)} rows, but there are {count} {noun}"
            )
        for record, value in zip(records, column, strict=True):
            record[fields[key]] = value
    return records


def _depot_position(instance: Instance) -> int:
    depots = np.ravel(instance.get("depot", 0)).tolist()
    if len(depots) != 1:
        raise InputError(f"DEPOT_SECTION lists {len(depots)} depots, and exactly one is needed")
    if depots[0] not in range(instance["dimension"]):
        raise InputError(f"DEPOT_SECTION names {depots[0] + 1:g}, which is not a place")
    return int(depots[0])


def _depot(label: str, record: dict[str, Any], instance: Instance) -> dict[str, Any]:
    demand, service = record.pop("demand", 0), record.pop("service_time", 0)
    # A single SERVICE_TIME is meant for the customers alone.
    if demand or (service and np.ndim(instance["service_time"])):
        raise InputError(f"the depot, {label}, has a demand or a service time; both must be 0")
    return {"name": label, **record}


def _vehicles(instance: Instance) -> dict[str, dict[str, Any]]:
    count = instance.get("vehicles")
    listed = [len(instance[key]) for key in _VEHICLE_FIELDS if np.ndim(instance.get(key, 0))]
    if listed:
        if count not in (None, listed[0]):
            raise InputError(f"VEHICLES is {count}, but a section lists {listed[0]}")
        records = _records(instance, _VEHICLE_FIELDS, listed[0], "vehicles")
        return {f"V{number}": record for number, record in enumerate(records, start=1)}
    if count is None:
        count = 1 if "TSP" in instance.get("type", "") else instance["dimension"] - 1
    (record,) = _records(instance, _VEHICLE_FIELDS, 1, "vehicles")
    return {"V": {**record, "count": count}}
