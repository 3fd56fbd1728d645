"""What a solver's answer, or the program's own signs, really prove."""
