"""Self-checks for 10_better_collars."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(1 / 3),
        "Evaluate the spline at the node 0, where only three coefficients count.",
        slip=1 / 6,
        slip_hint="The second derivative of x² is not 1.",
    ),
    Exercise(
        close_to(2.5, rel=0.04),
        "Count the derivatives that this kernel takes of a ripple of height h⁴.",
        slip=0.5,
        slip_hint="The kernel acts like β − d derivatives, not β.",
    ),
    Exercise(
        close_to(1.0454, rel=1e-3),
        "The mirror continues sin πx to the whole line. What does the operator do to a wave?",
        slip=1,
        slip_hint="That is the local value, which needs δ → 0 as well.",
    ),
)
