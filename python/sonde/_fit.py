"""Fits emulators to runs that exist already."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _command, _tables
from ._study import Study


def fit(
    x: Any,
    y: Any = None,
    *,
    dir: str | os.PathLike[str] | None = None,
    fields: Mapping[str, Any] | None = None,
    **options: Any,
) -> Study:
    """Fits the inputs `x` to the outputs `y`, or one table of both, as `sonde fit` does.

    Each is a data frame, a dict of columns, an array with a row for each run, or a file. Arrays'
    columns are named x1, x2, ... and y, or y1, y2, ... A field has a row for each run too.
    The options are the command's, as in `output="sag"`. Without `dir`, the folder lasts as long
    as the study that is returned.
    """
    study = Study(tempfile.mkdtemp(suffix=".sonde") if dir is None else dir)
    if dir is None:
        weakref.finalize(study, shutil.rmtree, study.dir, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        words: list[object] = [_tables.as_file(x, Path(scratch, "x.csv"), "x")]
        if y is not None:
            words.append(_tables.as_file(in_order_of(x, y), Path(scratch, "y.csv"), "y"))
        for k, (name, values) in enumerate((fields or {}).items()):
            rows = values.reshape(len(values), -1) if hasattr(values, "reshape") else in_order_of(x, values)
            words.append(f"--field={name}={_tables.as_file(rows, Path(scratch, f'field{k + 1}.csv'), 'c')}")
        _command.output("fit", *words, f"--dir={study.dir}", *_command.flags(options))
    return study


def in_order_of(x: Any, results: Any) -> Any:
    """Two pandas objects pair their rows by the index, and not by position."""
    if not (hasattr(x, "loc") and hasattr(results, "loc")) or x.index.equals(results.index):
        return results
    if results.index.is_unique and x.index.isin(results.index).all():
        return results.loc[x.index]
    raise _command.BadInput(
        "The inputs and the results have different indexes. If their rows are in one order, "
        "call reset_index(drop=True) on both."
    )
