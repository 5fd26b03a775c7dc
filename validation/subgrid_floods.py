"""Subgrid terrain against runs on the pixels themselves, on real ground."""

from pathlib import Path

import numpy as np

from pixels import (FLOODED, crop, depth_error, drawn, levels_at, nash_sutcliffe, outflows,
                    read_pixels, success_index)
from study import Study, panels, read_table, rms
from subgrid_rivers import FREE, report_steps


def subgrid_malpasset(study: Study) -> None:
    """The Malpasset dam break, on pixels of 15 m"""
    terrain = study.data / "malpasset/malpasset_15m.nc"
    police = read_table(study.data / "malpasset/police_marks.csv")
    settings = {"manning": 0.033, "end": 2500, "every": 2500}
    truth = study.run("malpasset_truth", terrain, order=2, **settings).read("max_depth")
    fine = study.run("malpasset_pixels", terrain, **settings)
    starts_dry = read_pixels(terrain, "h") == 0
    true_marks = levels_at(terrain, truth, police["x"], police["y"], 0.05)
    for k, index, error in ((2, 0.92, 2.5), (4, 0.92, 2.8), (8, 0.85, 3.4)):
        result = study.run("malpasset", terrain, cell_size=15 * k, subgrid="yes", **settings)
        depths = drawn(study, result)
        marks = levels_at(terrain, depths, police["x"], police["y"], 0.05)
        study.report(f"k = {k}: CSI", success_index(depths, truth, starts_dry), least=index)
        study.report(f"k = {k}: RMSE of the marks, against order 2 (m)", rms(marks - true_marks),
                     most=error)
        study.report(f"k = {k}: RMSE of the marks, against the survey (m)",
                     rms(marks - police["max_level_m"]), most=3.3)
        report_steps(study, f"k = {k}", k, result, fine)


def subgrid_merewether(study: Study) -> None:
    """The Merewether street flood, on pixels of 1 m"""
    terrain = crop(study, "merewether", study.data / "merewether/merewether_1m.nc", 0, 0, 416, 320,
                   ("z", "manning"))
    marks = read_table(study.data / "merewether/observed_peaks.csv")
    settings = {"source": "382265,6354280,10:19.7", "north": FREE, "east": FREE, "end": 600,
                "every": 600}
    truth = study.run("merewether_truth", terrain, order=2, **settings).read("max_depth")
    fine = study.run("merewether_pixels", terrain, **settings)
    for k, index in ((2, 0.95), (4, 0.92)):
        result = study.run("merewether", terrain, cell_size=k, subgrid="yes", **settings)
        depths = drawn(study, result)
        levels = levels_at(terrain, depths, marks["x"], marks["y"], 0.001)
        study.report(f"k = {k}: CSI", success_index(depths, truth), least=index)
        study.report(f"k = {k}: RMSE of the depths (m)", depth_error(depths, truth), most=0.08)
        study.report(f"k = {k}: RMSE of the marks, against the survey (m)",
                     rms(levels - marks["peak_level_m"]), most=0.16)
        report_steps(study, f"k = {k}", k, result, fine)


def storm(study: Study, name: str, terrain: Path, manning: float, rain: tuple[int, int, int],
          bounds: tuple[float, float, float, float]) -> None:
    """RAIN is its rate, its length and that of the run. BOUNDS are those of the report."""
    rate, length, end = rain
    rows = study.directory / "subgrid_rain.csv"
    rows.write_text(f"time (s),rain (mm/h)\n0,{rate}\n{length},0\n{end},0\n")
    settings = {"manning": manning, "rain": rows, "end": end, "every": end / 60, "fields": "depth",
                "west": FREE, "east": FREE, "south": FREE, "north": FREE}
    truth = study.run(f"{name}_truth", terrain, order=2, **settings)
    fine = study.run(f"{name}_pixels", terrain, local_steps="no", **settings)
    size = 4 * np.diff(read_pixels(terrain, "x"))[0]
    result = study.run(name, terrain, cell_size=size, subgrid="yes", **settings)
    depths, true_depths = drawn(study, result), truth.read("max_depth")
    flows, true_flows = outflows(result), outflows(truth)
    index, error, efficiency, peak = bounds
    study.report(f"{name}: CSI", success_index(depths, true_depths), least=index)
    study.report(f"{name}: RMSE of the depths (m)", depth_error(depths, true_depths), most=error)
    study.report(f"{name}: NSE of the outflow", nash_sutcliffe(flows, true_flows), least=efficiency)
    study.report(f"{name}: error of its peak (%)", 100 * (flows.max() / true_flows.max() - 1),
                 -peak, peak)
    is_flooded = (depths > FLOODED) & (true_depths > FLOODED)
    study.report(f"{name}: mean of the greatest speeds, over that on the pixels",
                 drawn(study, result, "max_speed")[is_flooded].mean() /
                 truth.read("max_speed")[is_flooded].mean())
    report_steps(study, name, 4, result, fine)

    figure, (left, middle, right) = panels(1, 3, 3.2)
    for panel, values, title in ((left, true_depths, "on the pixels"), (middle, depths, "subgrid")):
        panel.imshow(np.where(values > 0.1, values, np.nan), origin="lower", cmap="Blues",
                     vmin=-0.3 * np.nanpercentile(true_depths, 99),
                     vmax=np.nanpercentile(true_depths, 99), interpolation="nearest")
        panel.set(title=title, xticks=[], yticks=[])
    minutes = result.read("time")[1:] / 60
    right.plot(minutes, true_flows, "k", label="on the pixels")
    right.plot(minutes, flows, label="subgrid")
    right.set(xlabel="time (min)", ylabel="outflow (m³/s)")
    right.legend()
    study.save(figure, f"subgrid_{name}")


def subgrid_newcastle(study: Study) -> None:
    """Half an hour of 70 mm/h on a city, in cells of 4 x 4 pixels"""
    terrain = crop(study, "city", study.data / "dem_newcastle/newcastle_2m.nc", 0, 40, 192, 256)
    storm(study, "city", terrain, 0.03, (70, 1800, 2700), (0.8, 0.08, 0.93, 8))


def subgrid_tujunga(study: Study) -> None:
    """An hour of 50 mm/h on two crops of a mountain catchment, in cells of 4 x 4 pixels"""
    whole = study.data / "dem_bigtujunga/bigtujunga_30m.nc"
    for name, row, column, bounds in (("first", 200, 400, (0.78, 0.95, 0.93, 8)),
                                      ("second", 380, 40, (0.78, np.inf, 0.7, np.inf))):
        storm(study, name, crop(study, name, whole, row, column, 256, 256), 0.05, (50, 3600, 7200),
              bounds)


def subgrid_unseen(study: Study) -> None:
    """The same storms on crops that had no part in choosing the scheme's constants"""
    no_bounds = (-np.inf, np.inf, -np.inf, np.inf)
    hills = study.data / "dem_bigtujunga/bigtujunga_30m.nc"
    for name, row, column in ("middle", 330, 700), ("east", 200, 930), ("fans", 10, 150):
        storm(study, name, crop(study, name, hills, row, column, 253, 254), 0.05, (50, 3600, 7200),
              no_bounds)
    terrain = crop(study, "centre", study.data / "dem_newcastle/newcastle_2m.nc", 20, 110, 173, 229)
    storm(study, "centre", terrain, 0.03, (70, 1800, 2700), no_bounds)
