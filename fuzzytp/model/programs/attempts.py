"""Running a solver under one scaling after another, until something is proved."""

import math
import time
from collections.abc import Iterator
from typing import Self

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.model.programs import running, solvers
from fuzzytp.model.programs.compiled import Program
from fuzzytp.model.programs.proofs import evidence, signs
from fuzzytp.model.programs.proofs.evidence import FAINT, ROUND_OFF, TOLERANCE, Accuracy
from fuzzytp.model.programs.running import Run
from fuzzytp.model.programs.scaling import Scaling, balanced, near, tight
from fuzzytp.support.frozen import Floats

_VERTEX_HEIGHT = 2.0**10
_ZOOMS = (1, FAINT, FAINT**2)
_SHARP, _LAST_DIGITS = 1e-10, 1e-15
_WILD = 1e60  # a run that ends this far out has diverged
_ENDLESS = (cp.UNBOUNDED, cp.settings.INFEASIBLE_OR_UNBOUNDED)


@attrs.define(eq=False)
class Attempts:
    """What the runs have shown so far. Values are of the compiled objective, which is minimised.

    Attributes:
        best: The run with the most accurate feasible point, whose objective is `value`.
        proved: Whether that is optimal, or within the gap asked for if it is `short` of the bound.
        refutation: The run that shows that there is no point.
        endless: Whether the program is unbounded, if it has a point.
        stopped: Whether a limit ended the search.
        claims: What the solver said in each run.
        latest: The last point that any run gave, feasible or not.
    """

    program: Program
    deadline: float | None
    best: Run | None = None
    value: float = math.inf
    bound: float | None = None
    proved: bool = False
    short: bool = False
    refutation: Run | None = None
    endless: bool = False
    stopped: bool = False
    claims: set[str] = attrs.Factory(set)
    _accuracy: Accuracy = attrs.field(default=Accuracy(math.inf, math.inf, 0, 0))
    latest: Floats | None = None
    _prices: Floats | None = None

    def make(self, gap: float) -> Self:
        """Run until there is a verdict, or the scalings or the time are used up."""
        program, integer = self.program, bool(self.program.integers.size)
        if program.has_cones:
            self.refutation = Run(cp.INFEASIBLE) if signs.is_shut(program) else None
            self.endless = signs.is_endless(program)
            if self.refutation or self.endless:
                return self
        for scaling in self._integer_scalings() if integer else self._scalings():
            run = self._run(scaling, gap if integer else None)
            if run is None:
                return self
            if not self._sound(run):
                done = self._weigh_claim(run)
            elif integer:
                done = self._weigh_search(run, scaling, gap)
            else:
                done = self._weigh_prices(run)
            self.claims.add(run.status)
            self._prices = run.prices
            if run.point is not None and np.all(np.abs(run.point) < _WILD * self.program.units):
                self.latest = run.point
            if done:
                return self
        self.stopped = self._seconds() <= 0 or self.claims == {cp.USER_LIMIT}
        return self

    def reaches(self, bound: float) -> bool:
        """Whether the best point's value is the bound, to the tolerance."""
        return attrs.evolve(self._accuracy, gap=self.value - bound, doubt=0).within(TOLERANCE)

    @property
    def strays(self) -> bool:
        """Whether an inexact solver has finished with no point, or one only nearly feasible."""
        finished = self.claims & {cp.OPTIMAL, cp.INFEASIBLE} and not self.stopped
        if self.refutation is not None or self.endless or not finished:
            return False
        with np.errstate(all="ignore"):
            return self._is_rough(self.best)

    @property
    def _at_vertices(self) -> bool:
        """Whether the solver is exact but for its absolute tolerances."""
        program = self.program
        return bool(program.integers.size) or (program.is_linear and solvers.pivots(program.solver))

    def _scalings(self) -> Iterator[Scaling]:
        program, height = self.program, _VERTEX_HEIGHT if self._at_vertices else 1.0
        if self._at_vertices:
            yield tight(program, np.minimum(program.units, 1))
        yield balanced(program, program.units, height)
        if self._is_rough(self.best) or self._accuracy.left < math.inf:
            yield from self._centred()
        units = program.units
        for _ in _ZOOMS:
            if self.latest is None:
                units = evidence.beyond(program, self._prices, units)
                yield balanced(program, units, height)
        for share in _ZOOMS:
            if self.latest is not None:
                least = share * evidence.usual_sizes(program, self.latest)
                yield balanced(program, near(program, self.latest, least), height)
        yield from self._centred()

    def _centred(self) -> Iterator[Scaling]:
        """Look from the last point, since what is left to gain or mend may be small beside it."""
        if self.latest is not None and not self._at_vertices:
            local = self.program.seen_from(self.latest)
            yield attrs.evolve(balanced(local, local.units), origin=self.latest)

    def _integer_scalings(self) -> Iterator[Scaling]:
        # Branch and bound cuts off optima when continuous variables run to billions.
        program, units = self.program, self.program.units
        sizes = np.clip(units, 1, _VERTEX_HEIGHT) if program.is_linear else 1
        yield tight(program, units / sizes)
        yield tight(program, units / _VERTEX_HEIGHT)
        if self.latest is not None:
            usual = evidence.usual_sizes(program, self.latest)
            yield tight(program, near(program, self.latest, usual) / _VERTEX_HEIGHT)

    def _seconds(self) -> float:
        return math.inf if self.deadline is None else self.deadline - time.monotonic()

    def _run(self, scaling: Scaling, gap: float | None) -> Run | None:
        if (seconds := self._seconds()) <= 0:
            self.stopped = True
            return None
        limit = None if seconds == math.inf else seconds
        return running.run(self.program, scaling, solvers.options(self.program.solver, limit, gap))

    def _sound(self, run: Run) -> bool:
        if run.point is None:
            return False
        if not self._at_vertices:
            return evidence.feasible(self.program, run.point, TOLERANCE)
        # Only an exact point overrules a run that found none.
        tolerance = ROUND_OFF if cp.INFEASIBLE in self.claims else TOLERANCE
        return evidence.feasible(self.program, run.point, tolerance, faint=1)

    def _weigh_claim(self, run: Run) -> bool:
        """Judge a run without a feasible point. Returns whether the matter is settled."""
        program = self.program
        if run.status == cp.USER_LIMIT and program.integers.size:
            self.stopped, self.bound = True, run.bound
            return True
        # Without a certificate, a solver must say the same under two scalings, if there are two.
        repeated = run.status in self.claims or program.integers.size == len(program.costs)
        usual = program.solver == "HIGHS" and program.is_linear
        believed = repeated and (usual or program.integers.size > 0)
        if evidence.endless(program, run.ray) or (believed and run.status in _ENDLESS):
            if program.costs.any():
                self.best, self.endless = None, True
            else:
                self.refutation = run
        elif self.best is None and (
            (believed and run.status == cp.INFEASIBLE) or evidence.refutes(program, run.prices)
        ):
            self.refutation = attrs.evolve(run, point=None)
        elif repeated and self._at_vertices and run.status in cp.settings.INF_OR_UNB:
            return True
        return self.endless or self.refutation is not None

    def _weigh_prices(self, run: Run) -> bool:
        """Judge a feasible point by its duals. Returns whether another run could add nothing."""
        assert run.point is not None
        # Without an objective any point is the best, whatever the prices.
        aimless = not (self.program.costs.any() or self.program.quadratic.nnz)
        accuracy = evidence.accuracy(self.program, run.point, None if aimless else run.prices)
        if self.program.has_cones and signs.may_be_endless(self.program, run.point, run.prices):
            accuracy = attrs.evolve(accuracy, doubt=math.inf)
        rank = self._rank(run, accuracy)
        if self.best is None or rank < self._rank(self.best, self._accuracy):
            self._adopt(run, accuracy)
            self.proved = accuracy.within(TOLERANCE)
            self.bound = None if accuracy.room is None else self.value - accuracy.room
        if run.prices is None and run.status == cp.OPTIMAL:
            return True
        return not rank[1] and accuracy.within(TOLERANCE / 10, FAINT if self._at_vertices else 0)

    def _rank(self, run: Run, accuracy: Accuracy) -> tuple[bool, bool, float]:
        return not accuracy.within(TOLERANCE), self._is_rough(run), accuracy.error

    def _is_rough(self, run: Run | None) -> bool:
        """Whether an inexact solver's point is missing, or only nearly feasible."""
        if self._at_vertices or run is None or run.point is None:
            return not self._at_vertices
        # An objective that is the small difference of large numbers feels their last digits.
        sizes = evidence.accuracy(self.program, run.point, None)
        tolerance = _LAST_DIGITS if sizes.size < FAINT * sizes.usual else _SHARP
        return not evidence.feasible(self.program, run.point, tolerance, faint=1)

    def _weigh_search(self, run: Run, scaling: Scaling, gap: float) -> bool:
        """Judge a feasible point of an integer program by the solver's bound."""
        self._judge_search(run, gap)
        if not self.proved and gap and run.bound is not None:
            # The solver measured its gap without the objective's constant.
            share = abs(self.value) / max(abs(self.value - self.program.offset), 1e-300)
            again = self._run(scaling, gap * share / 2) if share < 1 else None
            if again is not None and self._sound(again):
                self._judge_search(again, gap)
        return self.proved or run.status != cp.OPTIMAL or run.bound is None

    def _judge_search(self, run: Run, gap: float) -> None:
        assert run.point is not None
        if self.best is not None and self.program.value_at(run.point) > self.value:
            return
        self._adopt(run, evidence.accuracy(self.program, run.point, None))
        self.bound, solved = run.bound, run.status == cp.OPTIMAL
        if run.bound is None:
            self.proved = solved and not gap and solvers.takes_gap(self.program.solver)
        else:
            self.short = gap > 0 and self.value - run.bound <= (gap + 1e-12) * (
                abs(self.value) or 1
            )
            self.proved = self.short or (solved and not gap and self.reaches(run.bound))

    def _adopt(self, run: Run, accuracy: Accuracy) -> None:
        assert run.point is not None
        self.best, self.value, self._accuracy = run, self.program.value_at(run.point), accuracy
