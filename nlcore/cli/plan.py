"""Decide what to run and where to, and refuse a mistake before any kernel starts."""

import itertools
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nlcore import parameters
from nlcore.cli import catalog
from nlcore.cli.catalog import Notebook
from nlcore.cli.errors import UsageError, suggestion


@dataclass(frozen=True)
class Study:
    """A notebook, with the values that the user set for it."""

    notebook: Notebook
    values: dict[str, str]


def studies(
    lessons: list[Notebook], names: Sequence[str], pairs: Sequence[Sequence[str]]
) -> list[Study]:
    """Match the names and the ``-p`` pairs of a command line with the lessons."""
    values = _values(pairs)
    named = {found.name: found for found in (catalog.find(name, lessons) for name in names)}
    for name in values:
        _check_known(name, list(named.values()) or lessons, lessons)
    chosen = list(named.values()) or _having_all(values, lessons)
    return [_study(notebook, values) for notebook in chosen]


def destination(output: Path | None, planned: list[Study]) -> Path:
    """Create the folder for the results. An experiment never defaults to the paper's folder."""
    try:
        if output is None and any(study.values for study in planned):
            return _new_run_folder(planned)
        folder = (output or Path()).expanduser()
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise UsageError(
            f"cannot write to {output or Path.cwd()}: {reason}. Name another folder with --output."
        ) from None
    return folder


def _new_run_folder(planned: list[Study]) -> Path:
    subject = f"_{planned[0].notebook.short_name}" if len(planned) == 1 else ""
    stem = time.strftime("%Y-%m-%d_%H%M%S") + subject
    Path("runs").mkdir(exist_ok=True)
    folder, repeats = Path("runs", stem), itertools.count(2)
    while True:
        try:
            folder.mkdir()
            return folder
        except FileExistsError:
            folder = Path("runs", f"{stem}_{next(repeats)}")


def _values(pairs: Sequence[Sequence[str]]) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, value in pairs:
        if name == "output":
            raise UsageError("give the output folder as --output DIR, not with -p.")
        if name in values:
            raise UsageError(f'{name} is set twice. For a list, write -p {name} "A, B".')
        values[name] = value.strip()
    return values


def _check_known(name: str, candidates: list[Notebook], lessons: list[Notebook]) -> None:
    known = sorted({parameter for notebook in candidates for parameter in notebook.defaults})
    if name in known:
        return
    scope = "any notebook" if candidates is lessons else " or ".join(n.name for n in candidates)
    owners = ", ".join(lesson.name for lesson in lessons if name in lesson.defaults)
    hint = f" It belongs to {owners}." if owners else suggestion(name, known)
    choices = f" Choose from: {', '.join(known)}." if known else ""
    raise UsageError(f"{name!r} is not a parameter of {scope}.{hint}{choices}")


def _having_all(values: dict[str, str], lessons: list[Notebook]) -> list[Notebook]:
    chosen = [lesson for lesson in lessons if values.keys() <= lesson.defaults.keys()]
    if not chosen:
        raise UsageError(
            f"no notebook has all of {', '.join(values)}. Name the notebooks to run; "
            "`nlcore list` shows their parameters."
        )
    return catalog.figures_first(chosen)


def _study(notebook: Notebook, values: dict[str, str]) -> Study:
    own = {name: value for name, value in values.items() if name in notebook.defaults}
    for name, value in own.items():
        try:
            read_value(name, value, notebook.defaults[name])
        except ValueError as error:
            raise UsageError(f"{notebook.name}: {error}") from None
    return Study(notebook, own)


def read_value(name: str, value: object, default: object) -> object:
    """Read a value as its notebook will: the name and the default say what kind it is."""
    if name == "horizons":
        return parameters.horizons(value, name)
    if isinstance(default, int | float):
        return parameters.number(value, name)
    return parameters.numbers(value, name)
