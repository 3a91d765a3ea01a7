"""Tables on their way to sonde and back."""

from __future__ import annotations

import csv
import importlib
import importlib.util
import io
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._command import BadInput

NUMBER = re.compile(r"|-?inf|nan|-?(0|[1-9]\d*)(\.\d+)?(e-?\d+)?")


def columns(data: Any, names: Sequence[str] | str) -> dict[str, list[Any]]:
    """Of a data frame or a dict. An array takes the names, or that prefix with 1, 2 and so on."""
    if hasattr(data, "keys") and getattr(data, "ndim", 2) == 2:
        found = {str(name): data[name] for name in data.keys()}
        lengths = {len(values) for values in found.values() if is_array(values)} or {1}
        if len(lengths) > 1:
            raise BadInput(f"The columns have different lengths: {sorted(lengths)}.")
        return {name: list(own) if is_array(own) else [own] * max(lengths) for name, own in found.items()}
    rows = [list(row) if is_array(row) else [row] for row in data]
    width = len(rows[0]) if rows else 0
    if isinstance(names, str):
        own = getattr(data, "name", None) or ("y" if names == "y" else None)
        names = [str(own)] if own and width == 1 else [f"{names}{k + 1}" for k in range(width)]
    if not rows or any(len(row) != len(names) for row in rows):
        raise BadInput(f"Give a row for each point, with a value for each of {list(names)}.")
    return {name: [row[k] for row in rows] for k, name in enumerate(names)}


def is_array(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def as_file(data: Any, file: Path, names: Sequence[str] | str) -> Path:
    """A path is taken as it is, and any other table is written to the file."""
    if isinstance(data, (str, os.PathLike)):
        return Path(data).absolute()
    table = columns(data, names)
    with file.open("w", encoding="utf-8", newline="") as out:
        out.write("sep=,\n")
        writer = csv.writer(out, quoting=csv.QUOTE_ALL)
        writer.writerow(table)
        writer = csv.writer(out)
        # An empty row would be skipped, and a missing value is a failed run.
        writer.writerows(["NA" if cell is None else cell for cell in row] for row in zip(*table.values()))
    return file


def parse(text: str) -> Any:
    """A data frame if pandas is there, and otherwise a dict of lists."""
    header, *rows = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    cells = list(zip(*(row or [""] for row in rows))) or [() for _ in header]
    table = {unguarded(name): values(name, own) for name, own in zip(header, cells)}
    return importlib.import_module("pandas").DataFrame(table) if importlib.util.find_spec("pandas") else table


def values(name: str, cells: Sequence[str]) -> list[Any]:
    if not all(map(NUMBER.fullmatch, cells)):
        return [unguarded(cell) for cell in cells]
    if all(cell.isdigit() for cell in cells) and name in ("run", "line", "mode", "attempts", "seed"):
        return [int(cell) for cell in cells]
    return [float(cell) if cell else math.nan for cell in cells]


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return re.sub(r"^'(?=[-=+@])", "", text)
