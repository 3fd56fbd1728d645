"""What a solve proved."""

import enum


class Status(enum.StrEnum):
    """What a solve proved. Members equal their text, as in ``status == "optimal"``.

    ``optimal``: proved best, at a gap of zero unless the caller allowed more.
    ``feasible``: a checked plan without that proof.
    ``infeasible``: proved to have no plan.
    ``stopped``: a limit came before any plan.
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    STOPPED = "stopped"

    def __repr__(self) -> str:
        return repr(self.value)
