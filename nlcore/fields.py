"""Evaluate what users pass for ``f``, ``g`` and the like: numbers and functions of any style."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nlcore import checks
from nlcore.arrays import Array, Field, blocks


def sample(name: str, field: Field, points: Sequence[Array], time: float | None = None) -> Array:
    """Values of ``field`` at points given as one flat array an axis; NaN where it has none."""
    if not callable(field):
        return np.full(len(points[0]), constant(name, field))
    leading = () if time is None else (time,)
    if not len(points[0]):
        return np.empty(0)
    with np.errstate(all="ignore"):
        values = _all_at_once(name, field, leading, points)
        return _one_by_one(name, field, leading, points) if values is None else values


def sample_grid(
    name: str, field: Field, axes: Sequence[Array], where: Array, time: float | None = None
) -> Array:
    """Values of ``field`` on the tensor grid of ``axes`` where ``where`` holds; 0 elsewhere."""
    values = np.zeros(where.shape)
    if not callable(field):
        values[where] = constant(name, field)
        return values
    mesh = np.meshgrid(*axes, indexing="ij", copy=False)
    for rows in blocks(len(where), where[0].size):
        chosen = where[rows]
        if chosen.all():
            found = sample(name, field, [x[rows].ravel() for x in mesh], time)
            values[rows] = found.reshape(chosen.shape)
        else:
            values[rows][chosen] = sample(name, field, [x[rows][chosen] for x in mesh], time)
    return values


def require_finite(
    name: str, values: Array, points: Sequence[Array], remedy: str, where: Array | bool = True
) -> None:
    """Raise, naming the first point, unless ``values`` is finite wherever ``where`` holds."""
    bad = ~np.isfinite(values) & where
    if bad.any():
        index = np.unravel_index(np.argmax(bad), bad.shape)
        point = [np.broadcast_to(x, bad.shape)[index] for x in points]
        raise ValueError(
            f"{name} is not finite ({values[index]}) at the point {checks.show(point)}. {remedy}"
        )


def constant(name: str, value: Any) -> float:
    """A field that is not callable, as a finite number."""
    try:
        return checks.real(name, value)
    except TypeError:
        shown = f"<array of shape {value.shape}>" if isinstance(value, np.ndarray) else repr(value)
        raise TypeError(
            f"{name}={shown} is neither a real number nor a function. Pass a number, or a function "
            "of the coordinates such as lambda x, y: x * y. For a formula, see manufactured()."
        ) from None


def _all_at_once(
    name: str, field: Callable[..., Any], leading: tuple[float, ...], points: Sequence[Array]
) -> Array | None:
    """One call with arrays; None if the function turns out to be written for scalars."""
    try:
        result = np.asarray(field(*leading, *(x.copy() for x in points)))
    except (TypeError, ValueError, AttributeError, IndexError, ArithmeticError):
        return None
    if result.dtype.kind not in "biuf":
        return None
    if result.shape == points[0].shape:
        return result.astype(float, copy=False)
    if result.ndim == 0:
        # Either a constant, or something like norm([x, y]) that has swallowed the arrays.
        probes = np.linspace(0, len(points[0]) - 1, 7).astype(int)
        if np.all(_one_by_one(name, field, leading, [x[probes] for x in points]) == result):
            return np.full(len(points[0]), float(result))
    return None


def _one_by_one(
    name: str, field: Callable[..., Any], leading: tuple[float, ...], points: Sequence[Array]
) -> Array:
    rows = zip(*(x.tolist() for x in points), strict=True)
    return np.array([_at_point(name, field, leading, row) for row in rows])


def _at_point(
    name: str, field: Callable[..., Any], leading: tuple[float, ...], point: tuple[float, ...]
) -> float:
    try:
        value = field(*leading, *point)
    except (ArithmeticError, ValueError):  # math.log(0) and 1 / 0: the scalar spellings of NaN
        return math.nan
    except TypeError as error:
        arguments = ", ".join("t" * len(leading) + "xyz"[: len(point)])
        raise TypeError(
            f"{name} failed when called as {name}({arguments}): {error}. "
            f"Pass a function of {len(leading) + len(point)} argument(s)."
        ) from error
    if isinstance(value, complex):  # (-1.0) ** 0.5, where NumPy would say NaN
        return math.nan if value.imag else value.real
    try:
        return float(value)
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} returned {value!r} at the point {checks.show(point)}. "
            "Make it return one real number a point."
        ) from None
