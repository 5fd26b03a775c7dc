"""Maps on a terrain's own pixels, and how well two of them agree."""

import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from study import Array, Result, Study, rms, write_raster

FLOODED = 0.1  # m of greatest depth


def read_pixels(terrain: Path, name: str) -> Array:
    return Result(terrain.with_suffix("")).read(name)


def crop(study: Study, name: str, terrain: Path, row: int, column: int,
         rows: int, columns: int, fields: tuple[str, ...] = ("z",)) -> Path:
    along_y, along_x = slice(row, row + rows), slice(column, column + columns)
    return write_raster(study.directory / f"{name}_terrain.nc", read_pixels(terrain, "x")[along_x],
                        read_pixels(terrain, "y")[along_y],
                        **{field: read_pixels(terrain, field)[along_y, along_x]
                           for field in fields})


def drawn(study: Study, result: Result, field: str = "max_depth") -> Array:
    """What `thalweg export` makes of a subgrid result, with its rows from the south."""
    image, raw = study.directory / "drawn.tif", study.directory / "drawn.raw"
    for command in ([str(study.program), "export", f"{result.stem}.nc:{field}", "--overwrite",
                     f"--output={image}"],
                    ["gdal_translate", "-of", "ENVI", "-ot", "Float64", str(image), str(raw)]):
        subprocess.run(command, check=True, capture_output=True)
    values = np.fromfile(raw).reshape(-1, len(result.read("subgrid/x")))[::-1]
    return np.where(values == -9999, np.nan, values)


def success_index(depths: Array, truth: Array, counts: Any = True) -> float:
    """The critical success index: the ground that both flood, over that which either does."""
    ours, theirs = (depths > FLOODED) & counts, (truth > FLOODED) & counts
    return float((ours & theirs).sum() / (ours | theirs).sum())


def depth_error(depths: Array, truth: Array) -> float:
    return rms((depths - truth)[(depths > FLOODED) | (truth > FLOODED)])


def outflows(result: Result) -> Array:
    return np.array(np.diff(result.read("volume_out")) / np.diff(result.read("time")))


def nash_sutcliffe(flows: Array, truth: Array) -> float:
    return float(1 - np.sum((flows - truth) ** 2) / np.sum((truth - truth.mean()) ** 2))


def levels_at(terrain: Path, depths: Array, x: Array, y: Array, least_depth: float) -> Array:
    """At each point, on the nearest pixel that is deeper than least_depth."""
    is_wet = depths > least_depth
    wet_x, wet_y = (each[is_wet] for each in
                    np.meshgrid(read_pixels(terrain, "x"), read_pixels(terrain, "y")))
    nearest = [np.argmin(np.hypot(wet_x - a, wet_y - b)) for a, b in zip(x, y)]
    return np.array((read_pixels(terrain, "z") + depths)[is_wet][nearest])
