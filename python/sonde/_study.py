"""A study folder, and the questions that can be put to it."""

from __future__ import annotations

import json
import os
import tempfile
import types
from pathlib import Path
from typing import Any

from . import _command, _tables


class Study:
    """A study folder. A table comes as a data frame or, without pandas, as a dict of lists."""

    def __init__(self, dir: str | os.PathLike[str]) -> None:
        self.dir = Path(dir).absolute()

    def __repr__(self) -> str:
        return f"sonde.open({str(self.dir)!r})"

    def summary(self) -> str:
        """What `sonde status` prints: the runs, the emulators' checks and the goal's answer."""
        return _command.output("status", self.dir)

    def status(self) -> dict[str, Any]:
        """What `sonde status --json` gives."""
        status: dict[str, Any] = json.loads(_command.output("status", self.dir, "--json"))
        return status

    def predict(self, points: Any, **options: Any) -> Any:
        """The table of `sonde predict`, at a data frame, a dict of columns or a file.

        An array serves for inputs named x1, x2 and so on. The options are the command's.
        """
        with tempfile.TemporaryDirectory() as scratch:
            file = _tables.as_file(points, Path(scratch, "points.csv"), "x")
            table = _tables.parse(_command.output("predict", self.dir, file, *_command.flags(options)))
        if hasattr(points, "loc") and len(points) == len(table):
            table.index = points.index  # Arithmetic with the caller's own columns pairs rows by it.
        return table

    def export(self, table: str, **options: Any) -> Any:
        """A table of `sonde export`, such as "runs" or "sobol". The options are the command's."""
        if table == "python":
            raise _command.BadInput("That export is no table; call emulator().")
        return _tables.parse(_command.output("export", self.dir, table, *_command.flags(options)))

    def emulator(self, file: str | os.PathLike[str] | None = None) -> Any:
        """The module of `sonde export python`, whose `predict` needs only NumPy. It is saved to any file."""
        source = _command.output("export", self.dir, "python")
        if file is not None:
            Path(file).write_text(source, encoding="utf-8")
        module = types.ModuleType("emulator")
        exec(compile(source, "<sonde export python>", "exec"), module.__dict__)
        return module


def open(dir: str | os.PathLike[str]) -> Study:
    """Opens a study folder, however it was made."""
    study = Study(dir)
    study.status()  # Refuses what is no study folder.
    return study
