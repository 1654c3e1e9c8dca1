"""``nlcore notebooks DIR``: copy the lessons out of the package for a student to work in."""

import os
from pathlib import Path

from nlcore.cli import catalog
from nlcore.cli.errors import UsageError


def hand_out(folder: Path, target: Path, *, solutions: bool) -> None:
    """Copy the notebooks that ``target`` lacks, and say which of its own were kept."""
    if target.exists() and not target.is_dir():
        raise UsageError(f"{target} is a file. Name a folder for the notebooks.")
    lessons = [lesson.path for lesson in catalog.lessons(folder)]
    sources = lessons + (catalog.notebook_paths(folder / "solutions") if solutions else [])
    names = [source.relative_to(folder) for source in sources]
    kept = [name for name in names if not _copy_if_absent(folder / name, target / name)]
    print(f"Copied {len(names) - len(kept)} of {len(names)} notebooks to {target.resolve()}")
    if kept:
        print("Kept yours (rename or delete one to get a fresh copy):")
        print(*(f"  {name}" for name in kept), sep="\n")
    print(f'Start with: jupyter lab "{target / lessons[0].name}"')


def _copy_if_absent(source: Path, copy: Path) -> bool:
    if os.path.lexists(copy):
        return False
    copy.parent.mkdir(parents=True, exist_ok=True)
    # Bytes only: an installed file may be read-only, and the student must be able to save.
    with copy.open("xb") as file:
        try:
            file.write(source.read_bytes())
            file.flush()
        except BaseException:
            copy.unlink()  # the next run would keep half a notebook as the student's work
            raise
    return True
