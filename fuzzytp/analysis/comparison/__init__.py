"""Several methods, or several rankings, on one problem."""
