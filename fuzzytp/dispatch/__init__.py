"""From a problem to a solver and back: the interface, options, registry and ``solve``."""
