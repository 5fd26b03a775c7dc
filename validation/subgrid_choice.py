"""Accuracy against time, for each size of cell, with subgrid terrain and without."""

from pathlib import Path
from typing import Any

import numpy as np

from pixels import crop, drawn, read_pixels, success_index
from study import Array, Result, Study, panels

SIZES = (2, 4, 8, 16)


def averaged_maps(result: Result, bed: Array, k: int) -> list[Array]:
    """The two ways to draw flat cells on the pixels: by their depths, and by their levels."""
    depths, levels = (np.kron(result.read(name), np.ones((k, k)))
                      for name in ("max_depth", "max_level"))
    return [depths, levels - bed]


def compare(study: Study, panel: Any, name: str, terrain: Path, counts: Any,
            **settings: object) -> None:
    bed, pixel = read_pixels(terrain, "z"), np.diff(read_pixels(terrain, "x"))[0]
    flags = [f"--{key}={value}" for key, value in settings.items()]
    truth = study.run(f"{name}_choice_truth", terrain, order=2, **settings).read("max_depth")
    fine = study.run_on(1, "choice", terrain, flags)
    seconds = fine.summary()["wall_seconds"]
    plain, subgrid = [(1.0, success_index(fine.read("max_depth"), truth, counts), 1)], []
    for k in SIZES:
        result = study.run_on(1, "choice", terrain, [*flags, f"--cell-size={k * pixel}"])
        index = max(success_index(each, truth, counts) for each in averaged_maps(result, bed, k))
        plain.append((result.summary()["wall_seconds"] / seconds, index, k))
        result = study.run_on(1, "choice", terrain,
                              [*flags, f"--cell-size={k * pixel}", "--subgrid"])
        subgrid.append((result.summary()["wall_seconds"] / seconds,
                        success_index(drawn(study, result), truth, counts), k))
        study.report(f"{name}, k = {k}: CSI of averaged cells", index)
        study.report(f"{name}, k = {k}: CSI with subgrid", subgrid[-1][1],
                     least=index if k <= 8 else -np.inf)
    for label, points, lift in ("subgrid", subgrid, 6), ("averaged", plain, -12):
        line, = panel.semilogx(*np.array(points).T[:2], "o-", label=label)
        for time, index, k in points:
            panel.annotate(str(k), (time, index), xytext=(0, lift), textcoords="offset points",
                           ha="center", fontsize=9, color=line.get_color())
    panel.set(title=name, xlabel="time, over that on the pixels", ylim=(0, 1.08),
              ylabel="agreement of the flooded area (CSI)")
    panel.legend(loc="lower right")


def subgrid_choice(study: Study) -> None:
    """A dam break and a storm, in cells of 2 to 16 pixels"""
    figure, (left, right) = panels(1, 2, 3.8)
    valley = crop(study, "valley", study.data / "malpasset/malpasset_15m.nc", 0, 0, 608, 1136,
                  ("z", "h"))
    compare(study, left, "Malpasset", valley, read_pixels(valley, "h") == 0, manning=0.033,
            end=2500, every=2500)
    city = crop(study, "town", study.data / "dem_newcastle/newcastle_2m.nc", 0, 0, 192, 336)
    compare(study, right, "Newcastle", city, True, manning=0.03, rain=70, boundary="open",
            end=1800, every=1800)
    study.save(figure, "subgrid_choice")
