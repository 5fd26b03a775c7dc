"""The Python module, against exact solutions and against a run."""

import os
import signal
import tempfile
import threading
import time
import unittest
from pathlib import Path

import numpy as np

import thalweg


class Module(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(directory.name)

    def test_stepping_gives_the_bits_of_a_run(self):
        case = thalweg.write_example("river", Path("a b"))
        settings = dict(end="10min", every=200, store="double", source=["900,330:2", "50,250:1"])
        lines = []
        path = thalweg.run(case, log=lines.append, overwrite=True, **settings)
        self.assertEqual(path, "a b/river_out.nc")
        self.assertTrue(any(line.startswith("source_2") for line in lines))
        with thalweg.open_result(path) as result, thalweg.Model(case, **settings) as model:
            while model.time < model.end:
                model.advance(model.next_record)
            for name in "depth", "level", "u":
                np.testing.assert_array_equal(model[name], result[name][-1])
            for name in "arrival_time", "x", "y":
                np.testing.assert_array_equal(model[name], result[name])
            self.assertEqual(result.time[1] - result.time[0], np.timedelta64(200, "s"))
            self.assertAlmostEqual(model.budget.terms["source"].entered, 1200, 9)

    def test_the_manual_runs_as_it_is_printed(self):
        manual = (Path(__file__).parents[2] / "docs/api.md").read_text()
        names = {}
        exec(manual.split("```python")[1].split("```")[0], names)
        self.assertEqual(names["result"].run_status, "complete")

    def test_arrays_give_ritters_dam_break(self):
        x = np.arange(-49.95, 50, 0.1)
        model = thalweg.Model(thalweg.Grid(x.shape, 0.1, corner=(-50, 0)), terrain=0, order=2,
                              depth=x < 0)
        model.advance(5)
        c = np.sqrt(9.81)
        exact = np.clip((2 * c - x / 5) / 3, 0, c)**2 / 9.81
        np.testing.assert_allclose(model["x"], x, atol=1e-10)
        self.assertLess(abs(model["depth"] - exact).mean(), 1e-3)

    def test_subgrid_takes_arrays_of_pixels_and_gives_maps_of_cells(self):
        y, x = np.mgrid[:21, :162] + 0.5
        bed = 0.002 * (162 - x) + 3 * (abs(y - 11) > 2)
        grid = thalweg.Grid(bed.shape, 1.0)
        settings = dict(cell_size=8, subgrid=True, manning=np.where(abs(y - 11) > 2, 0.1, 0.03),
                        west="discharge:0", east="normal")
        with thalweg.Model(grid, terrain=bed, depth=0 * bed, **settings) as model:
            self.assertEqual((model.shape, model.pixel_shape), ((3, 21), (21, 162)))
            model.set("west", 2)
            model.advance(3000)
            self.assertAlmostEqual(model["level"][1, 10] - 0.002 * (162 - 84),
                                   (0.03 * 2 / 4 / 0.002**0.5)**0.6, delta=0.01)
        path = thalweg.run(grid, terrain=bed, end=1, output="a.nc", **settings)
        with thalweg.open_result(path) as result:
            self.assertEqual(result.max_depth.shape, (3, 21))
        with self.assertRaisesRegex(thalweg.BadInput, "shape"):
            thalweg.Model(grid, terrain=bed.T, **settings)

    def test_raise_has_a_keyword_and_changes_an_array(self):
        Path("wall.csv").write_text("x1,y1,x2,y2\n2.5,-1,2.5,9\n")
        with thalweg.Model(thalweg.Grid((3, 5), 1.0), terrain=np.ones((3, 5)),
                           raise_="wall.csv:2") as model:
            np.testing.assert_array_equal(model["bed"], [[1, 1, 3, 1, 1]] * 3)

    def test_wind_and_pressure_push_the_water(self):
        with thalweg.Model(thalweg.Grid((9, 9), 10), terrain=0, depth=1, wind_drag=0.002) as model:
            model.set_wind(20, 0)
            model.set_pressure(np.broadcast_to(1e5 + 10 * np.arange(9)[:, None], (9, 9)))
            model.advance(0.5)
            self.assertAlmostEqual(model["u"][4, 4] / (0.5 * 1.225e-3 * 0.002 * 400), 1, 2)
            self.assertAlmostEqual(model["v"][4, 4] / (-0.5 / 1000), 1, 2)

    def test_masks_and_strides_are_honoured(self):
        bed = np.ma.masked_equal(np.arange(12).reshape(4, 3), 5).T
        model = thalweg.Model(thalweg.Grid((3, 4), 2, 5), terrain=bed)
        np.testing.assert_array_equal(model["bed"], bed.astype(float).filled(np.nan))
        model.set("rain", 3600 * (bed > 8))
        model.advance(10)
        self.assertAlmostEqual(model.budget.now, 3 * 10 * 0.01, 14)

    def test_bad_input_raises_with_the_message(self):
        case = thalweg.write_example("river", ".")
        with self.assertRaisesRegex(thalweg.BadInput, "the nearest is 'manning'"):
            thalweg.run(case, maning=0.03)
        for make in thalweg.run, thalweg.Model:
            with self.assertRaisesRegex(ValueError, r"give one of \(50, 200\)"):
                make(case, depth=np.ones((200, 50)))
        self.assertFalse(os.path.exists("river_out.nc"))
        with self.assertRaisesRegex(thalweg.Error, "collapsed") as failure:
            thalweg.run(case, qx=1e5)
        self.assertNotIsInstance(failure.exception, thalweg.BadInput)
        with thalweg.Model(case) as model:
            self.assertRaisesRegex(thalweg.BadInput, "no field", lambda: model["salt"])
        self.assertRaisesRegex(thalweg.BadInput, "closed", model.advance, 1)

    def test_ctrl_c_closes_the_result(self):
        def interrupt():
            while not os.path.exists("out.nc"):
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            thalweg.run(thalweg.Grid((50,), 1), terrain=0, depth=1, end="9999d", output="out.nc")
        with thalweg.open_result("out.nc") as result:
            self.assertEqual(result.run_status, "interrupted")


unittest.main()
