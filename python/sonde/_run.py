"""Runs a study on a Python function, by asking sonde for runs and telling it their results."""

from __future__ import annotations

import contextlib
import json
import math
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from typing import Any

from . import _command, _tables
from ._command import BadInput, SondeError
from ._server import Ended, Server
from ._study import Study

# So many exceptions before any result are a slip in the function, and would spend the whole budget.
MOST_FIRST_FAILURES = 5


def run(
    function: Callable[..., Any],
    inputs: Mapping[str, Any],
    outputs: str | Sequence[str] | Mapping[str, Mapping[str, Any]],
    runs: int,
    dir: str | os.PathLike[str],
    *,
    slots: int = 1,
    executor: Executor | None = None,
    **keys: Any,
) -> Study:
    """Spends so many runs on the function, or goes on with the study that `dir` holds.

    `inputs` gives each one's (low, high), its list of words, or its keys. The function takes them
    by name, and returns the output, or a dict or sequence of them. An exception is a failed run.
    `slots` calls are made at once, in threads or on the executor. The other keywords are the
    blocks of a study file, as in `goal={"type": "optimise", "minimise": "cost"}`.
    """
    if slots < 1:
        raise BadInput(f"slots is {slots}; give 1 or more.")
    study = Study(dir)
    named = [outputs] if isinstance(outputs, str) else outputs
    text = {
        "name": study.dir.stem,
        **keys,
        "inputs": [{"name": name, **input_keys(name, given)} for name, given in inputs.items()],
        "outputs": [{"name": name, **(named[name] if isinstance(named, Mapping) else {})} for name in named],
        "simulator": {**keys.get("simulator", {}), "type": "external"},
        "budget": {**keys.get("budget", {}), "runs": runs},
    }
    text = plain(text)
    with contextlib.ExitStack() as stack:
        # Paths in a study are relative to its file, and a caller means them from here.
        here = "." if os.access(".", os.W_OK) else None
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=here, prefix=".sonde-", suffix=".conf") as file:
            json.dump(text, file, indent=2, ensure_ascii=False)
            file.flush()
            process = stack.enter_context(_command.started("run", file.name, f"--dir={study.dir}"))
            try:
                server = Server(process, study.dir)
            except BadInput as fault:
                raise BadInput(without_places(str(fault), file.name)) from None
        if executor is None and slots > 1:
            executor = ThreadPoolExecutor(slots)
            stack.callback(executor.shutdown, wait=False)
        Loop(function, text, server, slots, executor).run()
        server.finish()
    return study


def input_keys(name: str, given: Any) -> Mapping[str, Any]:
    if isinstance(given, Mapping):
        return given
    if _tables.is_array(given) and any(isinstance(level, str) for level in given):
        return {"levels": given}
    if _tables.is_array(given) and len(given) == 2:
        return {"range": given}
    raise BadInput(f"The input {name} needs (low, high), a list of words, or keys such as {{'levels': [1, 2, 4]}}.")


def plain(value: Any) -> Any:
    """As JSON can hold it, with inf as a study file spells it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if _tables.is_array(value):
        return [plain(item) for item in value]
    infinite = isinstance(value, float) and not math.isfinite(value)
    return str(value) if infinite or isinstance(value, os.PathLike) else value


def without_places(message: str, file: str) -> str:
    """The lines of a file that the caller never saw would only confuse."""
    return "\n".join(line.split(": ", 1)[-1] if line.startswith(file) else line for line in message.splitlines())


class Loop:
    def __init__(
        self, function: Callable[..., Any], study: dict[str, Any], server: Server, slots: int, executor: Executor | None
    ) -> None:
        self.function, self.study, self.server, self.slots, self.executor = function, study, server, slots, executor
        self.out: dict[Future[Any], dict[str, Any]] = {}
        self.failures: list[Exception] = []
        # The reasons of the runs that raised before any call returned. sonde hears of them once one has.
        self.held: dict[int, str] = {}
        self.has_result = False

    def run(self) -> None:
        with contextlib.suppress(Ended):
            try:
                self.keep_busy()
            except (KeyboardInterrupt, BadInput):
                self.drain()
                raise
        if self.failures:
            _command.warn(f"{len(self.failures)} calls raised, and are failed runs. The first: {self.failures[0]!r}")

    def keep_busy(self) -> None:
        known = self.server.call("runs")["runs"]
        waiting = [run for run in known if run["status"] == "running"]
        batch = self.study.get("goal", {}).get("batch")
        while not self.server.has_ended(0):
            if not waiting and len(self.out) < (1 if batch else self.slots):
                waiting = self.server.call("ask", {"count": batch or self.slots - len(self.out)})["runs"]
            while waiting and len(self.out) < self.slots:
                self.start(waiting.pop(0))
            if not self.out and self.held:  # sonde has no other run to give.
                if not any(run["status"] == "succeeded" for run in known):
                    self.give_up()
                self.tell_held()
            elif not self.out:
                self.server.has_ended(0.5)  # It is finishing its analysis, or a stage of it.
            for future in wait(self.out, return_when=FIRST_COMPLETED).done:
                self.tell(future)
            if len(self.held) >= MOST_FIRST_FAILURES:
                self.drain()
                if self.held:
                    self.give_up()
                waiting += [self.out.pop(future) for future in list(self.out)]  # Those that it cancelled.

    def give_up(self) -> None:
        raise SondeError(
            f"The function raised in all {len(self.held)} calls so far, and none was counted. Mend it, and run "
            "again; if such runs truly fail, have it return nan for them."
        ) from self.failures[-1]

    def tell_held(self) -> None:
        if self.held:
            failed = [{"run": run, "outputs": None, "reason": why} for run, why in self.held.items()]
            self.server.call("tell", {"runs": failed})
            self.held.clear()

    def start(self, run: dict[str, Any]) -> None:
        arguments = dict(run["inputs"], **({"seed": run["seed"]} if "seed" in run else {}))
        for keys in self.study["inputs"]:
            value = arguments[keys["name"]]
            if keys.get("type") == "integer":
                arguments[keys["name"]] = round(value)
            elif "levels" in keys:  # As the caller gave it: 4, and not 4.0.
                arguments[keys["name"]] = next((own for own in keys["levels"] if value in (own, str(own))), value)
        future: Future[Any] = self.executor.submit(self.function, **arguments) if self.executor else Future()
        self.out[future] = run
        if not self.executor:
            try:
                future.set_result(self.function(**arguments))
            except Exception as fault:
                future.set_exception(fault)

    def tell(self, future: Future[Any]) -> None:
        fault = future.exception()
        if fault is not None and (not isinstance(fault, Exception) or isinstance(fault, BrokenExecutor)):
            del self.out[future]  # The run itself did not fail, so it stays to be made.
            raise fault
        if fault is None:
            self.server.call("tell", {"runs": [{"run": self.out[future]["run"], "outputs": self.outputs(future.result())}]})
            self.has_result = True
        else:
            self.held[self.out[future]["run"]] = f"{type(fault).__name__}: {fault}"
            self.failures.append(fault)
        del self.out[future]
        if self.has_result:
            self.tell_held()

    def drain(self) -> None:
        """Tells the results of the calls that are under way. A second interrupt gives them up."""
        pending = [future for future in self.out if future.done() or not future.cancel()]
        while pending:
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                pending.remove(future)
                if isinstance(future.exception(), (Exception, type(None))):
                    with contextlib.suppress(Ended, BrokenExecutor, BadInput):
                        self.tell(future)

    def outputs(self, result: Any) -> dict[str, Any]:
        wanted = self.study["outputs"]
        names = [keys["name"] for keys in wanted]
        try:
            if hasattr(result, "keys"):
                values = [result[name] for name in names]
            else:
                values = [result] if len(names) == 1 else list(result)
            if len(values) != len(names):
                raise ValueError(f"it has {len(values)} values")
            return {k["name"]: cells(v) if k.get("field") else number(v) for k, v in zip(wanted, values)}
        except (KeyError, TypeError, ValueError) as fault:
            raise BadInput(f"The function must return {names}, and returned {result!r:.200}.") from fault


def number(value: Any) -> float | None:
    """None for NaN or an infinity: a failed run, or a hole in a field."""
    real = float(value)
    return real if math.isfinite(real) else None


def cells(field: Any) -> list[float | None]:
    """In row-major order. A masked array gives None for its holes."""
    items = field.tolist() if hasattr(field, "tolist") else field
    return [
        cell for item in items for cell in (cells(item) if _tables.is_array(item) else [None if item is None else number(item)])
    ]
