"""What all kinds of problem share: problem, task, outcome, solution, settings and goals."""
