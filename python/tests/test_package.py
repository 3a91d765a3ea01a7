"""Against the real sonde, from an installed package: python -m unittest discover -s python/tests"""

import importlib.util
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import warnings
from pathlib import Path
from unittest import mock

import sonde

QUICK = {"inference": "map", "structure": "smooth"}


def needs(module):
    present = importlib.util.find_spec(module) or os.environ.get("CI") == "true"
    return unittest.skipUnless(present, f"{module} is missing")


def processes_naming(text):
    found = subprocess.run(["ps", "-eww", "-o", "args"], capture_output=True, text=True, check=True).stdout
    return [line for line in found.splitlines() if text in line]


class PackageTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="a föld, ")
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)
        self.dir = Path(scratch.name, "study.sonde")
        warnings.simplefilter("ignore", sonde.SondeWarning)

    def test_an_exception_is_a_failed_run_with_its_reason(self):
        def model(x, teeth, metal):
            self.assertIsInstance(teeth, int)
            if x > 0.8:
                raise OverflowError("the mesh\nfolded")
            return {"y": x * teeth + (metal == "=tin"), "unasked": 0}

        inputs = {"x": (0, 1), "teeth": {"range": (3, 9), "type": "integer"}, "metal": ["iron", "=tin"]}
        with self.assertWarnsRegex(sonde.SondeWarning, "calls raised"):
            study = sonde.run(model, inputs, "y", 14, self.dir, slots=3, emulator=QUICK, budget={"initial": 10})

        runs = study.export("runs")
        self.assertEqual(sorted(runs["run"]), list(range(1, 15)))
        for x, teeth, metal, y, reason in zip(*(runs[name] for name in ("x", "teeth", "metal", "y", "reason"))):
            if x > 0.8:
                self.assertEqual(reason, "OverflowError: the mesh folded")
            else:
                self.assertAlmostEqual(y, x * teeth + (metal == "=tin"))
        self.assertEqual(os.listdir("."), ["study.sonde"])

    def test_a_calibration_in_batches_reads_its_file_from_here(self):
        Path("seen.csv").write_text("t,y\n1,0.6\n2,1.2\n3,1.8\n")
        goal = {"type": "calibrate", "parameters": ["rate"], "observations": "seen.csv", "noise": {"y": 0.02}, "batch": 4}

        study = sonde.run(lambda rate, t: rate * t, {"rate": (0, 1), "t": (0, 4)}, ["y"], 16, self.dir, goal=goal, emulator=QUICK)

        draws = list(study.export("draws")["rate"])
        self.assertAlmostEqual(sum(draws) / len(draws), 0.6, delta=0.01)

    def test_an_interrupt_keeps_the_calls_that_are_under_way_and_leaves_no_process(self):
        calls, lock = [], threading.Lock()

        def model(x):
            with lock:
                calls.append(x)
                if len(calls) == 4:
                    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            return math.sin(x), [x, 2 * x, math.nan]

        def run():
            return sonde.run(model, {"x": (0, 3)}, {"y": {}, "map": {"field": True}}, 8, self.dir, slots=2, emulator=QUICK)

        self.assertRaises(KeyboardInterrupt, run)
        self.assertEqual(processes_naming(str(self.dir)), [])
        study = run()

        self.assertEqual(sorted(study.export("runs")["x"]), sorted(calls))
        self.assertEqual(len(calls), 8)
        self.assertAlmostEqual(list(study.predict({"x": 1.25}, field="map")["c2"])[0], 2.5, places=2)

    def test_sonde_ends_when_python_is_killed(self):
        script = f"import os, sonde; sonde.run(lambda x: os.kill(os.getpid(), 9), {{'x': (0, 1)}}, 'y', 5, {str(self.dir)!r})"

        self.assertEqual(subprocess.run([sys.executable, "-c", script]).returncode, -9)

        deadline = time.monotonic() + 60
        while processes_naming(str(self.dir)):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)

    def test_a_function_that_always_raises_does_not_spend_the_budget(self):
        with self.assertRaises(sonde.SondeError) as caught:
            sonde.run(lambda x: x / 0, {"x": (0, 1)}, "y", 50, self.dir)

        self.assertIsInstance(caught.exception.__cause__, ZeroDivisionError)
        self.assertEqual(sonde.open(self.dir).status()["runs"]["failed"], 0)

        mended = sonde.run(lambda x: x * x, {"x": (0, 1)}, "y", 8, self.dir)

        self.assertEqual(set(mended.export("runs")["status"]), {"succeeded"})

    @needs("pandas")
    def test_frames_are_paired_by_their_index(self):
        import numpy
        import pandas

        x = pandas.DataFrame({"a": numpy.linspace(0, 1, 12)})
        y = numpy.sin(3 * x["a"]).rename("y").sample(frac=1, random_state=1)

        study = sonde.fit(x, y)
        emulator = study.emulator()

        self.assertLess((study.predict(x[::-2])["y_mean"] - y).abs().max(), 1e-3)
        self.assertAlmostEqual(emulator.predict([[0.4]])["y"][0], numpy.sin(1.2), places=3)
        with self.assertRaisesRegex(sonde.BadInput, "different indexes"):
            sonde.fit(x, y.set_axis(range(1, 13)))

    def test_messages_arrive_as_exceptions(self):
        with self.assertRaisesRegex(sonde.BadInput, "^inputs.x.range"):
            sonde.run(abs, {"x": (1, 0)}, "y", 5, self.dir)
        with self.assertRaisesRegex(sonde.BadInput, "must return"):
            sonde.run(lambda x: None, {"x": (0, 1)}, "y", 5, self.dir)
        with self.assertRaisesRegex(sonde.BadInput, "nowhere"):
            sonde.open("nowhere")
        with mock.patch.dict(os.environ, SONDE="/nonexistent"), self.assertRaisesRegex(sonde.SondeError, "set SONDE"):
            sonde.open(self.dir)

    @needs("numpy")
    def test_arrays_are_fitted_and_the_emulator_agrees_with_predict(self):
        import numpy as np

        x = np.random.default_rng(1).random((20, 2))
        study = sonde.fit(x, np.sin(3 * x[:, 0]) + x[:, 1], fields={"map": x[:, :, None] * [1, 2, 3]}, set="emulator.inference=map")

        with self.assertWarnsRegex(sonde.SondeWarning, "x1 is outside its range"):
            table = study.predict([[0.5, 0.25], [2, 0.5]])
        means = study.emulator().predict({"x1": 0.5, "x2": 0.25})
        self.assertAlmostEqual(table["y_mean"][0], math.sin(1.5) + 0.25, places=2)
        self.assertAlmostEqual(table["y_mean"][0], float(means["y"]), places=6)
        np.testing.assert_allclose(means["map"], [0.5, 1, 1.5, 0.25, 0.5, 0.75], atol=0.01)

    @needs("pandas")
    def test_a_data_frame_keeps_its_names_and_gives_data_frames(self):
        import pandas as pd

        frame = pd.DataFrame({"# span, m": [1.5, 2.25, 1.125, 3.0, 2.75, 1.75, 2.5], "=sag": [3, 4.5, 2.25, 6, 5.5, 3.5, None]})

        study = sonde.fit(frame, dir=self.dir)

        table = study.predict(pd.DataFrame({"# span, m": [2.0]}), stat="mean")
        self.assertIsInstance(table, pd.DataFrame)
        self.assertEqual(list(table.columns), ["# span, m", "=sag_mean"])
        self.assertAlmostEqual(table["=sag_mean"][0], 4, places=2)
        self.assertEqual(study.status()["runs"]["failed"], 1)
