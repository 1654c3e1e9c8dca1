"""Self-checks for 06_meshfree_quadrature."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(8),
        "Draw the lattice points in the disc, and ask where φ(r) r² is zero.",
        slip=13,
        slip_hint="That is the number of points, with or without weight.",
    ),
    Exercise(
        close_to(4),
        "Which points carry weight? The sum must give 2 when it is applied to x².",
        slip=2,
        slip_hint="That is ωρ: the mass has a further factor.",
    ),
    Exercise(
        close_to(0.675, rel=0.02),
        "Compare .moment((4, 0)) of nl.Kernel.power(2, 1, beta=3) and of a rule with many points.",
        slip=0.3375,
        slip_hint="That is the sum's moment. For this kernel the integral's is not 1.",
    ),
)
