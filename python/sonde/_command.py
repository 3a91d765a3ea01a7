"""Starts the sonde command, and turns what it says into exceptions, warnings and log lines."""

from __future__ import annotations

import contextlib
import logging
import os
import re
import shutil
import signal
import subprocess
import sys
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

LOG = logging.getLogger("sonde")


class SondeError(Exception):
    """sonde could not do it. The message is sonde's own."""


class BadInput(SondeError, ValueError):
    """The study, a table or an option is at fault."""


class SondeWarning(UserWarning):
    """A reason to doubt a result."""


def launcher() -> str:
    recorded = Path(__file__).with_name("launcher.txt")
    beside = os.fsdecode(recorded.read_bytes()) if recorded.exists() else ""
    named = os.environ.get("SONDE")
    found = shutil.which(named) if named else shutil.which(beside) or shutil.which("sonde")
    if found is None:
        raise SondeError(f"There is no command {named or 'sonde'}; set SONDE to the path of sonde's launcher.")
    return found


@contextlib.contextmanager
def started(*arguments: object) -> Iterator[subprocess.Popen[str]]:
    """sonde, in a process group that ends with the block, or with Python if that is killed."""
    options = f"{os.environ.get('SONDE_JAVA_OPTS', '')} -Dsonde.parent={os.getpid()}"
    process = subprocess.Popen(
        [launcher(), *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "SONDE_JAVA_OPTS": options},
        start_new_session=True,  # Ctrl-C must not end it before the last results are told.
    )
    try:
        yield process
    finally:
        try:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM)
                process.wait(10)
        except subprocess.TimeoutExpired:
            pass
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()


def output(*arguments: object) -> str:
    """What a command writes to standard output."""
    with started(*arguments) as process:
        out, said = process.communicate()
    LOG.info("%s", said.strip())
    conclude(process.returncode, said)
    return out


def conclude(status: int, said: str) -> None:
    if status != 0:
        raise (BadInput if status == 2 else SondeError)(said.strip() or f"sonde ended with status {status}.")
    for text in dict.fromkeys(re.findall(r"(?m)^\s*Warning: (.*)", said)):
        warn(text)


def warn(text: str) -> None:
    """At the caller's line, outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, SondeWarning, stacklevel=level)


def flags(options: Mapping[str, Any]) -> list[str]:
    """`given_success=True` is --given-success, and a list gives its option once for each item."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        for item in value if isinstance(value, (list, tuple)) else [value]:
            if item is not None and item is not False:
                words.append(flag if item is True else f"{flag}={item}")
    return words
