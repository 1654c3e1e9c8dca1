"""Self-checks for 02_rk_basis."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(2, rel=0.05),
        "The order is lost through a ripple in Πx² − x². Is there one at this support?",
        slip=0,
        slip_hint="That is so for most supports, but 4h is of the form 2 r₀ h.",
    ),
    Exercise(
        close_to(4),
        "Three basis functions are not zero at a node. Evaluate the window at 0 and at ±1/2.",
        slip=3,
        slip_hint="That is the coefficient, and coefficients are not values.",
    ),
    Exercise(
        close_to(1 / 16),
        "Put h_1 = 1 in moment(4), and compare a node with the middle of the cell.",
        slip=1 / 3,
        slip_hint="That is its value at a node. Unlike the lower moments, it depends on x.",
    ),
    Exercise(
        close_to(5 / 24, rel=0.02),
        "Two errors add up: that of a second difference, and that of linear interpolation.",
        slip=1 / 12,
        slip_hint="That is the error at the nodes. It is larger between them.",
    ),
)
