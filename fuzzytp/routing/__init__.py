"""Vehicle routing: the problem, its files, the task that solvers receive and the check."""
