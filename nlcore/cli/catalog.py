"""Find the notebooks, and read their titles and parameters without running them."""

import ast
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nlcore.cli.errors import UsageError, suggestion

PACKAGE = Path(__file__).resolve().parents[1]
# The paper's figures come first, so that they are there soonest.
FIGURE_LESSONS = ("05", "06", "07", "08")


@dataclass(frozen=True)
class Notebook:
    """What the command line knows of a notebook before it runs."""

    path: Path
    title: str
    defaults: dict[str, object]
    """The parameters that a user may set, which leaves out ``output``."""
    code_cells: int

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def number(self) -> str:
        return self.name.partition("_")[0]

    @property
    def short_name(self) -> str:
        return self.name.partition("_")[2]

    @property
    def label(self) -> str:
        """The name, told apart from the lesson's if this is its solution."""
        return f"solutions/{self.name}" if self.path.parent.name == "solutions" else self.name


def notebook_folder() -> Path:
    """Return the live folder of a clone, or the copy that a wheel carries."""
    packaged = PACKAGE / "notebooks"
    return packaged if packaged.is_dir() else PACKAGE.parent / "notebooks"


def notebook_paths(folder: Path) -> list[Path]:
    """Return the numbered notebooks, which leaves out a reader's Untitled.ipynb."""
    return sorted(folder.glob("[0-9][0-9]_*.ipynb"))


def lessons(folder: Path) -> list[Notebook]:
    """Read every lesson, in the order of the course."""
    paths = notebook_paths(folder)
    if not paths:
        raise UsageError(f"there are no notebooks in {folder}. Install nlcore again.")
    return [read(path) for path in paths]


def figures_first(notebooks: list[Notebook]) -> list[Notebook]:
    return sorted(notebooks, key=lambda notebook: notebook.number not in FIGURE_LESSONS)


def read(path: Path) -> Notebook:
    """Describe the notebook in a file."""
    try:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        code = [cell for cell in cells if cell["cell_type"] == "code"]
        return Notebook(path, _title(cells) or path.stem, _defaults(code), len(code))
    except (ValueError, SyntaxError, KeyError, TypeError) as error:
        raise UsageError(
            f"cannot read {path}: {error}. It must be a notebook whose parameters cell holds "
            "only plain numbers and text."
        ) from None


def find(name: str, notebooks: list[Notebook]) -> Notebook:
    """Look up ``05_ac_convergence``, ``ac_convergence``, ``05`` or a path to the file."""
    key = Path(name).name.lower().removesuffix(".ipynb").replace("-", "_")
    for notebook in notebooks:
        if key in (notebook.name, notebook.short_name) or key.zfill(2) == notebook.number:
            return notebook
    numbered = key[:1].isdigit()
    hint = suggestion(key, [each.name if numbered else each.short_name for each in notebooks])
    if not hint and re.search(r"\d[/.^h]|^h\b", name):
        hint = ' If it belongs to a list of values, put the list in quotes: "1/8, 1/16".'
    raise UsageError(f"there is no notebook {name!r}.{hint} `nlcore list` shows them all.")


def _title(cells: list[dict[str, Any]]) -> str | None:
    prose = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    heading = re.search(r"^# +(.+)", prose, re.MULTILINE)
    return heading[1].strip() if heading else None


def _defaults(code_cells: list[dict[str, Any]]) -> dict[str, object]:
    tagged = [cell for cell in code_cells if "parameters" in cell["metadata"].get("tags", [])]
    defaults: dict[str, object] = {}
    for statement in ast.parse("".join(tagged[0]["source"]) if tagged else "").body:
        match statement:
            case (
                ast.Assign(targets=[ast.Name(id=name)], value=value)
                | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value)
            ) if name != "output":
                defaults[name] = ast.literal_eval(value)
    return defaults
