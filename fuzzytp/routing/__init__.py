"""Vehicle routing: the problem, the task that solvers receive, and the check of their plans."""
