"""The best plan under weights and ceilings on a task's objectives, with the proof of it."""
