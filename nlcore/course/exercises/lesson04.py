"""Self-checks for 04_consistency."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(3, rel=0),
        "The error E need not be constant. Which other functions does the operator send to zero?",
        slip=2,
        slip_hint="The remark promises that much, but symmetry gives more.",
    ),
    Exercise(
        close_to(3),
        "D is what the scheme makes of x², over the true value. Use the negative control.",
        slip=6,
        slip_hint="That is what the scheme makes of x², whose second derivative is not 1.",
    ),
    Exercise(
        close_to(5.657, rel=0.02),
        "As δ → 0 the operator is the second derivative: call the basis with derivative=2.",
        slip=2,
        slip_hint="That is the true value, which this support misses.",
    ),
)
