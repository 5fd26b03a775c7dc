"""Rivers that do not follow the grid, fed and drained through real boundaries."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from study import Array, Result, Study, panels, write_raster

DEPTH, HALF_WIDTH, BANK = 2.0, 40.0, 5.0
SLOPE, MANNING = 0.001, 0.03
CELL, MARGIN = 10.0, 100.0
METHODS: dict[str, dict[str, Any]] = {
    "hsr": {"scheme": "hsr"}, "order 1": {"order": 1}, "order 2": {"order": 2}}


def normal_flow(depth: Array) -> Array:
    return np.array(depth ** (5 / 3) * np.sqrt(SLOPE) / MANNING)


def below_surface(across: Array) -> Array:
    return np.array(np.maximum(DEPTH * (1 - (across / HALF_WIDTH) ** 2), -BANK))


def centres(start: float, end: float, size: float) -> Array:
    return np.arange(start + size / 2, end, size)


STRIP = 0.01
DISCHARGE = float(
    normal_flow(below_surface(centres(-HALF_WIDTH, HALF_WIDTH, STRIP))).sum() * STRIP)


@dataclass
class River:
    """Each cell's place along the axis and across it, and the axis' direction there."""
    x: Array
    y: Array
    along: Array
    across: Array
    heading: Array

    def run(self, study: Study, name: str, **settings: object) -> Result:
        """Starts from normal flow on each streamline."""
        depth = np.maximum(0, below_surface(self.across))
        q = normal_flow(depth)
        terrain = write_raster(
            study.directory / "river.nc", self.x, self.y,
            z=-SLOPE * self.along - below_surface(self.across), h=depth,
            qx=q * np.cos(self.heading), qy=q * np.sin(self.heading))
        return study.run(name, terrain, manning=MANNING, west=f"discharge:{DISCHARGE}",
                         east=f"normal:{SLOPE}", end=6000, every=6000,
                         fields="depth,level,qx,qy", **settings)

    def rise(self, result: Result, middle: float, reach: float) -> float:
        """The mean level over that of normal flow, weighted by depth."""
        depth = result.last("depth")
        inside = (abs(self.along - middle) < reach) & (depth > 0)
        excess = result.last("level") + SLOPE * self.along
        return float(np.average(excess[inside], weights=depth[inside]))

    def conveyance(self, result: Result, middle: float, reach: float) -> float:
        """The discharge over what the computed depths should carry."""
        inside = abs(self.along - middle) < reach
        q = result.last("qx") * np.cos(self.heading) + result.last("qy") * np.sin(self.heading)
        return float(q[inside].sum() / normal_flow(result.last("depth")[inside]).sum())


def straight(degrees: float, length: float, size: float = CELL, margin: float = MARGIN) -> River:
    angle = np.radians(degrees)
    x = centres(0, length * np.cos(angle), size)
    y = centres(-margin, length * np.sin(angle) + margin, size)
    east, north = np.meshgrid(x, y)
    return River(x, y, east * np.cos(angle) + north * np.sin(angle),
                 north * np.cos(angle) - east * np.sin(angle), np.full(east.shape, angle))


def oblique(study: Study) -> None:
    """A straight parabolic river, 8 cells wide, at an angle to the grid"""
    length, middle, reach = 3000, 1000, 200
    for degrees in (12, 30, 45):
        river = straight(degrees, length)
        bound = np.inf
        for name, method in METHODS.items():
            result = river.run(study, "oblique", **method)
            error = abs(river.rise(result, middle, reach))
            study.report(f"{degrees} degrees, {name}: error in level (m)", error, most=bound)
            study.report(f"{degrees} degrees, {name}: conveyance lost (%)",
                         100 * (1 - river.conveyance(result, middle, reach)))
            bound = error if name == "hsr" else bound


WAVELENGTH, SWING, BENDS = 600.0, 100.0, 3


def winding(size: float) -> tuple[River, float]:
    """Its axis is y = SWING cos(2 pi x / WAVELENGTH). Also gives its length."""
    k, length = 2 * np.pi / WAVELENGTH, BENDS * WAVELENGTH
    x, y = centres(0, length, size), centres(-SWING - 70, SWING + 70, size)
    axis_x = np.arange(-200.0, length + 200, 0.25)
    axis_y, heading = SWING * np.cos(k * axis_x), np.arctan(-SWING * k * np.sin(k * axis_x))
    distance = np.cumsum(0.25 / np.cos(heading))
    distance -= np.interp(0, axis_x, distance)
    nearest = np.empty((len(y), len(x)), dtype=int)
    for i, east in enumerate(x):
        near = np.flatnonzero(abs(axis_x - east) < 100)
        nearest[:, i] = near[np.hypot(axis_x[near] - east, axis_y[near] - y[:, None]).argmin(1)]
    across = np.hypot(axis_x[nearest] - x, axis_y[nearest] - y[:, None])
    return (River(x, y, distance[nearest], across, heading[nearest]),
            float(np.interp(length, axis_x, distance)))


def meander(study: Study) -> None:
    """The same river in three meanders, against order 2 on cells a quarter the size"""
    def rise(size: float, **method: object) -> tuple[float, Result]:
        river, length = winding(size)
        result = river.run(study, "meander", **method)
        return river.rise(result, length / 3, length / 6), result

    converged, _ = rise(CELL / 4, order=2)
    study.report("converged level over that of a straight river (m)", converged)
    study.report("order 2 on cells half the size: error in level (m)",
                 abs(rise(CELL / 2, order=2)[0] - converged))
    bound = np.inf
    for name, method in METHODS.items():
        level, result = rise(CELL, **method)
        study.report(f"{name}: error in level (m)", abs(level - converged), most=bound)
        bound = abs(level - converged) if name == "hsr" else bound

    figure, (panel,) = panels(1, 1, 2.4)
    q = np.hypot(result.last("qx"), result.last("qy"))
    image = panel.pcolormesh(result.read("x"), result.read("y"), np.where(q > 0, q, np.nan))
    panel.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    figure.colorbar(image, label="discharge (m²/s)")
    study.save(figure, "meander")
