"""Subgrid terrain on channels and banks that lie askew to the cells."""

from pathlib import Path

import numpy as np

from pixels import drawn
from study import Array, Result, Study, write_raster

PIXEL = 2.0
ANGLE = np.radians(30)
WIDTH = 20.0
MOST_STEPS = 1.3  # times those of the run on the pixels, over the pixels along a cell
FREE = "depth:0"


def centres(columns: int, rows: int) -> tuple[Array, Array]:
    x, y = np.meshgrid(PIXEL * (np.arange(columns) + 0.5), PIXEL * (np.arange(rows) + 0.5))
    return x, y


def write_terrain(study: Study, name: str, z: Array, **fields: Array) -> Path:
    x, y = centres(*z.shape[::-1])
    return write_raster(study.directory / f"{name}_terrain.nc", x[0], y[:, 0], z=z, **fields)


def report_steps(study: Study, title: str, k: int, result: Result, fine: Result) -> None:
    study.report(f"{title}: steps over those on the pixels, times k",
                 k * result.summary()["steps"] / fine.summary()["steps"], most=MOST_STEPS)


def straight_channel(slope: float) -> tuple[Array, Array, Array]:
    """Its bed, and the distances along and across it."""
    x, y = centres(528, 352)
    along = x * np.cos(ANGLE) + (y - 40) * np.sin(ANGLE)
    across = (y - 40) * np.cos(ANGLE) - x * np.sin(ANGLE)
    return 20 - slope * along + 6 * (abs(across) > WIDTH / 2), along, across


def run_straight(study: Study, name: str, terrain: Path, k: int, flow: float,
                 **settings: object) -> Result:
    if k > 1:
        settings |= {"cell_size": k * PIXEL, "subgrid": "yes"}
    inlet = f"{40 * np.cos(ANGLE)},{40 + 40 * np.sin(ANGLE)},{WIDTH / 2}"
    return study.run(name, terrain, source=f"{inlet}:{flow}", east=FREE, every=settings["end"],
                     **settings)


def conveyance_error(study: Study, result: Result, slope: float, normal_depth: float) -> float:
    _, along, across = straight_channel(slope)
    is_scored = (along > 250) & (along < 600) & (abs(across) <= WIDTH / 2)
    depth = drawn(study, result, "depth")[is_scored].mean()
    return float(100 * ((normal_depth / depth) ** (5 / 3) - 1))


def subgrid_straight(study: Study) -> None:
    """Normal flow in a channel 10 pixels wide, at 30 degrees to the cells"""
    for title, slope, manning, flow, end, bounds in (
            ("mild", 0.002, 0.03, 58.6, 1800, {4: 9, 8: 4, 16: 4}),
            ("steep", 0.01, 0.05, 40, 1500, {8: 4, 16: 4})):
        terrain = write_terrain(study, title, straight_channel(slope)[0])
        normal_depth = (manning * flow / WIDTH / np.sqrt(slope)) ** 0.6
        fine = run_straight(study, f"{title}_pixels", terrain, 1, flow, manning=manning, end=end)
        for k, bound in bounds.items():
            result = run_straight(study, title, terrain, k, flow, manning=manning, end=end)
            study.report(f"{title}, k = {k}: error of the conveyance (%)",
                         conveyance_error(study, result, slope, normal_depth), -bound, bound)
            report_steps(study, f"{title}, k = {k}", k, result, fine)


def subgrid_slow(study: Study) -> None:
    """The same channel at a slope of 0.0001, behind a weir 2 m high"""
    bed, along, across = straight_channel(0.0001)
    is_inside = abs(across) <= WIDTH / 2
    terrain = write_terrain(study, "slow", bed + 2 * (is_inside & (along > 1150)))
    is_scored = is_inside & (along > 250) & (along < 900)
    for k in (4, 8, 16):
        result = run_straight(study, "slow", terrain, k, 40, manning=0.03, end=9000)
        depths = drawn(study, result, "depth")[is_scored]
        heads = bed[is_scored] + depths + (40 / WIDTH / depths) ** 2 / (2 * 9.81)
        found = -np.polyfit(along[is_scored], heads, 1)[0]
        exact = np.mean((0.03 * 40 / WIDTH) ** 2 / depths ** (10 / 3))
        bound = 8 if k >= 8 else np.inf
        study.report(f"k = {k}: error of the conveyance, by the energy slope (%)",
                     100 * (np.sqrt(exact / found) - 1), -bound, bound)


def subgrid_sinuous(study: Study) -> None:
    """A winding stream with a bed 3 pixels wide, in its banks and over them"""
    x, y = centres(512, 80)
    curve = np.arange(-20, 1050, 0.25)
    distance = np.array([np.hypot(column[0] - curve, y[:, :1] - 80 -
                                  40 * np.sin(2 * np.pi * curve / 230)).min(axis=1)
                         for column in x.T]).T
    terrain = write_terrain(study, "sinuous",
                            20 - 0.002 * x - 1.5 * np.clip((7 - distance) / 4, 0, 1),
                            manning=np.where(distance < 7, 0.03, 0.05))
    is_scored = (distance <= 3) & (x > 230) & (x < 690)
    for title, flow, end, bound in (("in bank", 12, 2400, 7), ("over bank", 100, 1800, 3)):
        settings = {"source": f"57.5,120,6:{flow}", "east": FREE, "end": end, "every": end}
        truth = study.run(f"sinuous_{flow}_truth", terrain, order=2, **settings)
        fine = study.run(f"sinuous_{flow}_pixels", terrain, **settings)
        for k in (8, 16):
            result = study.run("sinuous", terrain, cell_size=k * PIXEL, subgrid="yes", **settings)
            ratio = (drawn(study, result, "depth")[is_scored].mean() /
                     truth.last("depth")[is_scored].mean())
            study.report(f"{title}, k = {k}: error of the depth (%)", 100 * (ratio - 1),
                         -bound, bound)
            report_steps(study, f"{title}, k = {k}", k, result, fine)


def subgrid_bank(study: Study) -> None:
    """A bank one pixel thick at 30 degrees, with free outflow behind it"""
    x, y = centres(128, 128)
    across = (y - 60) * np.cos(ANGLE) - x * np.sin(ANGLE)
    terrain = write_terrain(study, "bank", 2.0 * (abs(across) <= PIXEL / 2))
    for k in (4, 8):
        result = study.run("bank", terrain, cell_size=k * PIXEL, subgrid="yes", manning=0.03,
                           source="200,40,10:40", north=FREE, end=1000, every=1000)
        depths = drawn(study, result)
        study.report(f"k = {k}: greatest depth before it (m)", depths.max())
        study.report(f"k = {k}: volume that ran out (m3)", result.last("volume_out"), most=0)
        study.report(f"k = {k}: wet pixels behind it", (depths[across > 0] > 0).sum(), most=0)


def subgrid_perched(study: Study) -> None:
    """The straight channel between thin walls, over land that is lower than its bed"""
    bed, _, across = straight_channel(0.002)
    terrain = write_terrain(study, "perched", bed - 7 * (abs(across) > WIDTH / 2 + 3))
    outline = study.directory / "perched_channel.csv"
    outline.write_text(f"name,x1,y1,x2,y2,width\nriver,0,40,1100,{40 + 1100 * np.tan(ANGLE)},"
                       f"{WIDTH}\n")
    for k, bound in {4: 9, 8: 4, 16: 4}.items():
        dammed = run_straight(study, "perched", terrain, k, 58.6, manning=0.03, end=1)
        study.report(f"k = {k}: highest dam that is warned of (m)",
                     np.nanmax(dammed.read("dam_height")), least=0.5)
        result = run_straight(study, "perched", terrain, k, 58.6, manning=0.03, end=1800,
                              channels=outline)
        study.report(f"k = {k}, with its outline: highest dam (m)",
                     np.nanmax(result.read("dam_height")), most=0.5)
        study.report(f"k = {k}, with its outline: error of the conveyance (%)",
                     conveyance_error(study, result, 0.002, 1.5), -bound, bound)
