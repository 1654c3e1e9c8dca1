"""Strip an executed notebook of all that differs between two runs or two machines."""

import hashlib
from collections import Counter

import nbformat
from nbformat import NotebookNode

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"file_extension": ".py", "name": "python", "pygments_lexer": "ipython3"},
}
_RUN_RECORDS = ("papermill", "execution", "ExecuteTime", "collapsed", "scrolled", "trusted")
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def tidy_bytes(document: NotebookNode) -> bytes:
    """Return the notebook's file. The same cells with the same outputs give the same bytes."""
    tidy = nbformat.from_dict(document)
    for key in ("papermill", "widgets"):
        tidy.metadata.pop(key, None)
    tidy.metadata.update(nbformat.from_dict(_METADATA))
    tidy.nbformat_minor = max(tidy.nbformat_minor, 5)
    _name_cells(tidy.cells)
    for cell in tidy.cells:
        _tidy_cell(cell)
    text: str = nbformat.writes(tidy)
    return (text + "\n").encode()


def _name_cells(cells: list[NotebookNode]) -> None:
    """Derive ids from the sources, so that adding a cell renames no other."""
    seen: Counter[str] = Counter()
    for cell in cells:
        digest = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        cell.id = f"{digest}-{seen[digest]}" if seen[digest] else digest
        seen[digest] += 1


def _tidy_cell(cell: NotebookNode) -> None:
    for key in _RUN_RECORDS:
        cell.metadata.pop(key, None)
    if not cell.metadata.get("tags"):
        cell.metadata.pop("tags", None)
    if cell.cell_type == "code":
        cell.outputs = _merged_streams(cell.outputs)
        for output in cell.outputs:
            # Without its kernel a widget is an error message. The picture beside it remains.
            output.get("data", {}).pop(_WIDGET_VIEW, None)


def _merged_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Join printed text, which the kernel cuts into pieces by the clock."""
    merged: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "stream" and merged and merged[-1].get("name") == output.name:
            merged[-1].text += output.text
        else:
            merged.append(output)
    return merged
