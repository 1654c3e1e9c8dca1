"""Speed and memory of the solver. Run ``make bench``."""
