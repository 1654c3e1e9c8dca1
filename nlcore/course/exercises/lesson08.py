"""Self-checks for 08_boundary_conditions."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(3 / 4, rel=0.1),
        "The zero collar makes two layers. Which of them shrinks more slowly along this path?",
        slip=3 / 2,
        slip_hint="That is the order with the smooth collar.",
    ),
    Exercise(
        close_to(2, rel=0.05),
        "Both layers come from a kink. What is the slope of this solution on each side?",
        slip=1,
        slip_hint="That is the order when the solution meets the boundary with a slope.",
    ),
    Exercise(
        close_to(0.237, rel=0.05),
        "Change the kernel in solve_1d, and divide the midpoint error by δ, with h ≪ δ ≪ 1.",
        slip=0.298,
        slip_hint="That is the value for the constant kernel.",
    ),
)
