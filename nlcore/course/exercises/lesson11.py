"""Self-checks for 11_quadrature_cost."""

import math

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(68, rel=0.15),
        "Find the rule's degree p from its number of points. How does E depend on K and p?",
        slip=4,
        slip_hint="That is the factor for a rule of degree 2.",
    ),
    Exercise(
        close_to(math.sqrt(2 / 3)),
        "The total mass and the radius must match the integrals of ρ r² and of ρ r⁴.",
        slip=2 / 3,
        slip_hint="That is the square of the radius.",
    ),
    Exercise(
        close_to(144),
        "Raise p in steps of 2 until error(rule, constant, 10) meets the target; then use cost.",
        slip=16,
        slip_hint="That is the degree, not the number of points.",
    ),
)
