"""One cvxpy problem: scaled, handed to a solver, and its answer judged."""
