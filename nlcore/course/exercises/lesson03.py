"""Self-checks for 03_fourier_symbols."""

from nlcore.course.exercises import Exercise, close_to

EXERCISES = (
    Exercise(
        close_to(600),
        "Integrate the kernel times 1 − cos κs. For a large κ the cosine averages out.",
        slip=300,
        slip_hint="The offset runs from −δ to δ.",
    ),
    Exercise(
        close_to(105 / 17),
        "Take λ_δ out of both sums in Lemma 4.2. You have met the sum of the squares since.",
        slip=315 / 17,
        slip_hint="The shares do not add up to 1: the spline is lower than its coefficients.",
    ),
    Exercise(
        lambda answer: abs(float(answer)) < 0.1,
        "How large can λ_δ get for this kernel? Use grids with h well below δ.",
        slip=2,
        slip_hint="That holds only while the horizon is smaller than a cell.",
    ),
)
