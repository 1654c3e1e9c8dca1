"""Self-checks for 01_nonlocal_diffusion."""

import math

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(math.pi / 8, rel=0.03),
        "Only two of the four neighbours count in the sum for D. The scheme tends to u₀ / D.",
        slip=8 / math.pi,
        slip_hint="That is D itself. A better conductor has a lower peak.",
    ),
    Exercise(
        close_to(15 / (2 * math.pi)),
        "Integrate c r² over the unit ball, in shells of area 4π r², and set the result to 2d.",
        slip=5 / (2 * math.pi),
        slip_hint="That makes the second moment 2, but each of the three axes needs 2.",
    ),
    Exercise(
        close_to(21 / 64, rel=0.02),
        "Split the integral: u(x) meets the whole horizon, and u(x + s) only the interval.",
        slip=3 / 8,
        slip_hint="That belongs to functions of mean zero. A constant does better.",
    ),
    Exercise(
        close_to(39, rel=0),
        "List by_taylor(m) for every m, and look for the last one that misses.",
        slip=6,
        slip_hint="D is close to 1 there by luck, and strays again for a larger m.",
    ),
)
