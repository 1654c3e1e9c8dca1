"""Self-checks for 09_your_own_problem."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(1 / 3, rel=0.02),
        "Write out m u(x) = f + ∫ρ u for δ = 1. Does its right side depend on x?",
        slip=1 / 6,
        slip_hint="That is the lower bound 1/m, which leaves out the integral.",
    ),
    Exercise(
        close_to(0.0446, rel=0.02),
        "Describe the ring with nl.Region, and halve h until the value changes by under 1%.",
        slip=0.0316,
        slip_hint="That is the value for the local problem.",
    ),
    Exercise(
        close_to(1, rel=0.15),
        "Read u a few cells inside the boundary for δ = 0.02 and 0.01, with h far below δ.",
        slip=2,
        slip_hint="1/m is only a lower bound.",
    ),
)
