"""Self-checks for 07_meshfree_convergence."""

import math

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        lambda order: abs(float(order)) < 0.1,
        "Which term of h² + δ² is left when h is very small?",
        slip=2,
        slip_hint="That needs a horizon that shrinks with h.",
    ),
    Exercise(
        close_to(6),
        "How many cells long is the shortest wave on the grid? Compare that with ε = δ/3.",
        slip=3,
        slip_hint="Then ε = h, and the points land on neighbouring nodes, which see every wave.",
    ),
    Exercise(
        close_to(2 * math.pi**2 / 9, rel=0.05),
        "Write ε in cells along each axis. How tall is the spline of each invisible wave?",
        slip=2 * math.pi**2 / 3,
        slip_hint="That is for a wave that alternates along one axis only.",
    ),
)
