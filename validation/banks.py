"""Banks askew to the grid, a vertical-sided embankment, and a straight jump."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rivers import MANNING, centres, straight
from study import GRAVITY, ORDERS, Array, Study, write_raster

DEGREES, BED_WIDTH, BANK_HEIGHT = 30, 20.0, 4.0
STRIP = 0.01


@dataclass
class Canal:
    height: Callable[[Array], Array]  # of the ground over the axis, by distance across
    slope: float
    discharge: float
    size: float
    length: float
    end: float
    most_lost: dict[int, float]  # by order, in %: a ceiling, since the right answer is 0

    def normal_flow(self, depth: Array) -> Array:
        return np.array(np.maximum(0, depth) ** (5 / 3) * np.sqrt(self.slope) / MANNING)

    def rating(self) -> tuple[Array, Array]:
        """Depths on the axis, and what they carry with normal flow on each streamline."""
        depths = np.linspace(0, BANK_HEIGHT, 401)
        ground = self.height(centres(-BED_WIDTH, BED_WIDTH, STRIP))
        return depths, self.normal_flow(depths[:, None] - ground).sum(axis=1) * STRIP


CANALS = {
    "trapezoid": Canal(lambda across: np.maximum(0, abs(across) - BED_WIDTH / 2) / 2,
                       0.001, 60, 3.3, 1200, 2400, {1: 14, 2: 8.5}),
    "vertical banks": Canal(lambda across: np.where(abs(across) < BED_WIDTH / 2, 0, np.inf),
                            0.002, 20, 2, 200, 1200, {1: 60, 2: 35}),
}


def askew(study: Study, name: str, canal: Canal) -> None:
    """Starts from normal flow. The depth is read upstream, since the outlet draws it down."""
    river = straight(DEGREES, canal.length, canal.size, 1.5 * BED_WIDTH)
    depths, discharges = canal.rating()
    normal = np.interp(canal.discharge, discharges, depths)
    study.report(f"{name}: normal depth (m)", normal)
    height = canal.height(river.across)
    q = canal.normal_flow(normal - height)
    terrain = write_raster(
        study.directory / "askew.nc", river.x, river.y,
        z=np.where(height < BANK_HEIGHT, height - canal.slope * river.along, np.nan),
        h=np.maximum(0, normal - height), qx=q * np.cos(river.heading),
        qy=q * np.sin(river.heading))
    reach = (abs(river.along / canal.length - 1 / 4) < 1 / 12) & (height == 0)
    for order in ORDERS:
        result = study.run("askew_out", terrain, order=order, manning=MANNING,
                           west=f"discharge:{canal.discharge}", east=f"normal:{canal.slope}",
                           end=canal.end, every=canal.end, fields="depth")
        depth = result.last("depth")[reach].mean()
        study.report(f"{name}, order {order}: depth (m)", depth)
        study.report(f"{name}, order {order}: conveyance lost (%)",
                     100 * (1 - canal.discharge / np.interp(depth, depths, discharges)),
                     most=canal.most_lost[order])


def embankment(study: Study) -> None:
    """Without friction, which on the crest would itself hold back a tenth of the flow."""
    width, height, head = 10, 1.6, 0.3
    x = centres(-30, 20, 0.25)
    terrain = write_raster(study.directory / "embankment.nc", x, None,
                           z=np.where(abs(x) < width / 2, height, 0),
                           h=np.where(x < -width / 2, height + head, 0))
    pool = (x > -25) & (x < -10)
    for order in ORDERS:
        result = study.run("embankment_out", terrain, order=order, west=f"level:{height + head}",
                           east="depth:0", end=1000, fields="depth,qx")
        depth, q = result.last("depth")[pool].mean(), result.last("qx")[pool].mean()
        energy = depth + q ** 2 / (2 * GRAVITY * depth ** 2) - height
        study.report(f"embankment, order {order}: discharge over that of critical flow",
                     q / np.sqrt(GRAVITY * (2 * energy / 3) ** 3), 0.97, 1.03)


def jump(study: Study) -> None:
    """The noise in the bed seeds any instability along the front."""
    froude, q, width, noise = 5, 4.0, 20, 1e-4
    before = (q ** 2 / (GRAVITY * froude ** 2)) ** (1 / 3)
    after = before * (np.sqrt(1 + 8 * froude ** 2) - 1) / 2
    x, y = centres(-40, 60, 1), centres(0, width, 1)
    z = np.random.default_rng(1).uniform(-noise, noise, (len(y), len(x)))
    terrain = write_raster(study.directory / "jump.nc", x, y, z=z,
                           h=np.where(x < 0, before, after) - z, qx=np.full(z.shape, q))
    for order in ORDERS:
        result = study.run("jump_out", terrain, order=order, end=200, fields="depth,qx",
                           west=f"supercritical:{width * q},{before}", east=f"level:{after}")
        # A cell inside a captured jump holds a discharge that no face carries.
        toe = x[(result.last("depth") < (before + after) / 2).any(axis=0)].max()
        behind = result.last("qx")[:, x > toe + 3]
        for word, value in (("least", behind.min()), ("greatest", behind.max())):
            study.report(f"jump, order {order}: {word} discharge behind it (m2/s)", value,
                         0.98 * q, 1.02 * q)


def banks(study: Study) -> None:
    """Two channels at 30 degrees to the grid, flow over an embankment, and a jump at Froude 5"""
    for name, canal in CANALS.items():
        askew(study, name, canal)
    embankment(study)
    jump(study)
