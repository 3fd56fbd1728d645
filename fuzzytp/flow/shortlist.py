"""The routes that the simplex is shown."""

import attrs
import numpy as np

from fuzzytp.flow.grid import Grid
from fuzzytp.flow.routes import Routes
from fuzzytp.flow.simplex import Basis
from fuzzytp.flow.values import Flow
from fuzzytp.frozen import Floats, Indices


@attrs.define
class Shortlist:
    chosen: Indices

    @classmethod
    def start(cls, routes: Routes, costs: Floats, grid: Grid, hint: Flow | None) -> "Shortlist":
        return cls(np.arange(len(routes)))

    def extend(self, basis: Basis) -> bool:
        return False
