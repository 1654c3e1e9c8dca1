"""Self-checks for 12_heat_equation."""

import math

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(math.log(2) / 600, rel=0.05),
        "The jump fades at the rate at which particles leave. What is that rate here?",
        slip=math.log(2),
        slip_hint="That is mt, the time in units of 1/m.",
    ),
    Exercise(
        close_to(250, rel=0.05),
        "Fix the constant in C r^(−1/2) by the second moment, then integrate the kernel itself.",
        slip=125,
        slip_hint="Particles hop to both sides.",
    ),
    Exercise(
        close_to(7.743, rel=0.02),
        "Evolve u = 1 on a fine grid, and compare u(1/2) at two late times, such as 0.2 and 0.3.",
        slip=9.68,
        slip_hint="That is the symbol at π, but sin πx is not a mode of this problem.",
    ),
)
