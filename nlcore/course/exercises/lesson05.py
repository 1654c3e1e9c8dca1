"""Self-checks for 05_ac_convergence."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(1 / 2),
        "Put δ = h^(1/4) into h² + δ², and keep the term that shrinks more slowly.",
        slip=1 / 4,
        slip_hint="That is the order of δ itself.",
    ),
    Exercise(
        close_to(-1 / 3),
        "Expand u(x + s₁, y + s₂). Beyond the Laplacian, only the term s₁² s₂² survives.",
        slip=1 / 3,
        slip_hint="Mind the sign: f is minus the operator.",
    ),
    Exercise(
        close_to(0.0825, rel=0.2),
        "Divide the error by δ², on a grid with h ≪ δ ≪ 1, such as h = 1/512 and δ = 1/32.",
        slip=0.79,
        slip_hint="That is A: on your grid the error in h still dominates.",
    ),
)
