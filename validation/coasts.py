"""Wind, pressure, rotation, viscosity and open seas against exact solutions, and a wave basin."""

import math
from pathlib import Path

import netCDF4
import numpy as np

from study import GRAVITY, ORDERS, Array, Result, Study, panels, rms, write_raster

SIDEREAL_DAY = 86164.1
CORIOLIS_AT_30 = 2 * math.pi / SIDEREAL_DAY
ALONG_X = {"west": "periodic", "east": "periodic"}
GALE = {"wind": "20,270", "wind_drag": 0.002}
GALE_STRESS = 1.225 * 0.002 * 20 ** 2 / 1000  # over the water's density


def centres(nx: int, ny: int, size: float) -> tuple[Array, Array]:
    x, y = np.meshgrid((np.arange(nx) + 0.5) * size, (np.arange(ny) + 0.5) * size)
    return x, y


def terrain(study: Study, x: Array, y: Array, **fields: Array) -> Path:
    return write_raster(study.directory / "coast_bed.nc", x[0], y[:, 0], **fields)


def methods(size: float) -> dict[str, dict[str, object]]:
    return {"order 1": {"order": 1}, "order 2": {"order": 2},
            "subgrid": {"subgrid": "yes", "cell_size": 2 * size}}


def set_up(study: Study) -> None:
    """On a flat bed, h^2 rises along the wind by 2 tau/(rho g) in each metre."""
    x, y = centres(100, 4, 100)
    bed = terrain(study, x, y, z=0 * x)
    for title, method in methods(100).items():
        result = study.run("set_up", bed, depth=2, manning=0.03, end="3d", every="3d", **GALE,
                           **method)
        h, places = result.last("depth")[0], result.read("x")
        exact = 2 * GALE_STRESS / GRAVITY * (places[-1] - places[0])
        study.report(f"{title}: error of the wind's set-up (%)",
                     100 * abs((h[-1] ** 2 - h[0] ** 2) / exact - 1), most=1)


def low(x: Array, y: Array) -> Array:
    return np.array(4000 * np.exp(-((x - 14e3) ** 2 + (y - 11e3) ** 2) / 8e3 ** 2))


def barometer(study: Study) -> None:
    """A low of 40 hPa, mapped on cells of 1 km, stands over a rough sea with islands."""
    x, y = centres(128, 96, 250)
    noise = np.random.default_rng(1).uniform(-2, 2, x.shape)
    bed = terrain(study, x, y, z=noise - 8 + 8 * np.sin((x + y) / 4e3) * np.cos((x - 2 * y) / 7e3))
    east, north = centres(34, 26, 1000)
    weather = write_raster(study.directory / "low.nc", east[0] - 1e3, north[:, 0] - 1e3,
                           msl=101325 - low(east - 1e3, north - 1e3))
    with netCDF4.Dataset(weather, "a") as file:
        file["msl"].units = "Pa"
    for title, method in methods(250).items():
        result = study.run("barometer", bed, level=0, manning=0.03, pressure=weather,
                           inverse_barometer="yes", west="absorbing:0", end="2d", every="2d",
                           **method | {"cell_size": 500})
        exact = low(*np.meshgrid(result.read("x"), result.read("y"))) / (1000 * GRAVITY)
        is_sea = result.last("depth") > 2.5
        study.report(f"{title}: error of the inverse barometer (% of its peak)",
                     100 * np.abs(result.last("level") - exact)[is_sea].max() / exact.max(), most=1)


def inertial_circles(study: Study) -> None:
    x, y = centres(8, 8, 2000)
    bed = terrain(study, x, y, z=0 * x)
    for title, method in methods(2000).items():
        result = study.run("inertial", bed, depth=2, u=0.5, coriolis=30, south="periodic",
                           north="periodic", end=20 * SIDEREAL_DAY, every=SIDEREAL_DAY / 8,
                           **ALONG_X, **method)
        velocity = (result.read("u") + 1j * result.read("v"))[:, 0, 0] / 0.5
        turns = -np.unwrap(np.angle(velocity))[-1] / (2 * math.pi)
        study.report(f"{title}: error of the inertial period (%)", 100 * abs(20 / turns - 1),
                     most=1)
        study.report(f"{title}: gain of speed in 20 periods (%)", 100 * (abs(velocity[-1]) - 1),
                     -1, 0.01)


def geostrophic_jets(study: Study) -> None:
    """The surface falls between two cells by their mean f u dy/g."""
    x, y = centres(8, 40, 1000)
    u = 0.8 * np.sin(2 * math.pi * y / 3e4)
    rise = -CORIOLIS_AT_30 * u * 1000 / GRAVITY
    bed = terrain(study, x, y, z=3 * np.sin(y / 3e3) - 10, level=rise.cumsum(axis=0) - rise / 2,
                  u=u)
    for order in ORDERS:
        result = study.run("jets", bed, coriolis=30, order=order, end="10d", every="10d", **ALONG_X)
        study.report(f"order {order}: change of geostrophic jets in ten days (m/s)",
                     np.abs(result.last("u") - u).max(), most=1e-6)


def kelvin_wave(study: Study) -> None:
    """It runs one wavelength along a wall, and falls off over the Rossby radius c/f."""
    depth, length = 20, 1e6
    speed = math.sqrt(GRAVITY * depth)
    x, y = centres(100, 60, 1e4)
    level = 0.02 * np.exp(-y * CORIOLIS_AT_30 / speed) * np.sin(2 * math.pi * x / length)
    bed = terrain(study, x, y, z=0 * x - depth, level=level, u=level * speed / depth)
    for title, method in methods(1e4).items():
        result = study.run("kelvin", bed, coriolis=30, end=length / speed, every=length / speed,
                           **ALONG_X, **method)
        waves = (result.read("level") * np.exp(-2j * math.pi * result.read("x") / length)).sum(2)
        ratio = waves[-1] / waves[0]
        study.report(f"{title}: error of the Kelvin wave's speed (%)",
                     100 * abs(np.angle(ratio[0])) / (2 * math.pi), most=1)
        study.report(f"{title}: error of its shape, two Rossby radii out (%)",
                     100 * abs(ratio[2 * len(ratio) // 3] / ratio[0] - 1), most=2,
                     known_miss=4.2)
        study.report(f"{title}: its height over the first", abs(ratio[0]), most=1.01)


def poiseuille(study: Study) -> None:
    """The wind drives water between two strips so rough that they hold still."""
    x, y = centres(4, 22, 1)
    bed = terrain(study, x, y, z=0 * x, manning=np.where((y < 1) | (y > 21), 1000.0, 0.0))
    exact = GALE_STRESS / (2 * 0.5) * (y - 0.5) * (21.5 - y)
    for order in ORDERS:
        result = study.run("poiseuille", bed, depth=1, viscosity=0.5, order=order, end=1500,
                           every=1500, **GALE, **ALONG_X)
        study.report(f"order {order}: error of Poiseuille's parabola (%)",
                     100 * np.abs(result.last("u") - exact).max() / exact.max(), most=1)


def reflection(study: Study) -> None:
    """A pulse meets an edge squarely. What is left 300 m inside has come back."""
    x, y = centres(240, 240, 10)
    for degrees in (0, 30):
        cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        beyond = (x - 1200) * cosine + (y - 1200) * sine
        level = 0.02 * np.exp(-((beyond + 300) / 120) ** 2)
        speed = level * math.sqrt(GRAVITY / 10)
        bed = terrain(study, x, y, z=np.where(beyond < 0, -10, np.nan), level=level,
                      u=speed * cosine, v=speed * sine)
        for title, method in methods(10).items():
            result = study.run("reflection", bed, boundary="absorbing:0", end=60, every=60,
                               **method)
            east, north = np.meshgrid(result.read("x") - 1200, result.read("y") - 1200)
            is_near = np.hypot(east + 300 * cosine, north + 300 * sine) < 200
            study.report(f"{title}: reflected at an absorbing edge at {degrees} degrees (%)",
                         100 * np.abs(result.last("level")[is_near]).max() / 0.02, most=2,
                         known_miss=10 if (title, degrees) == ("subgrid", 30) else 2)


def coasts(study: Study) -> None:
    """Wind, pressure, rotation, viscosity and an absorbing edge, against exact solutions"""
    for case in (set_up, barometer, inertial_circles, geostrophic_jets, kelvin_wave, poiseuille,
                 reflection):
        case(study)


# From Briggs, Synolakis, Harkins and Green (1995), as benchmark 6 of the NTHMP gives it. Each case
# has its wave's height over the depth, the x at which that was measured, and the run-up in cm at
# every 22.5 degrees from the side that faces the wave.
BASIN_DEPTH, ISLAND_X = 0.32, 12.96
SOLITARY_WAVES = {
    "A": (0.045, 5.76, (3.20, 3.05, 3.03, 2.44, 2.17, 1.60, 1.37, 1.10,
                        2.25, 1.03, 1.49, 1.52, 2.13, 2.44, 2.51, 3.20)),
    "B": (0.096, 6.82, (7.35, 7.09, 6.78, 5.60, 5.18, 4.53, 4.04, 3.73,
                        8.61, 3.96, 4.11, 4.27, 5.49, 5.83, 6.55, 7.47)),
    "C": (0.181, 7.56, (17.49, 16.88, 15.77, 13.41, 10.40, 6.71, 3.92, 3.35,
                        10.90, 4.42, 3.81, 6.02, 10.10, 12.95, 15.77, 17.41))}


def run_up(result: Result, degrees: Array) -> Array:
    """In cm: the highest level in the innermost cell on each radius that 1 mm of water reached."""
    x, y = np.meshgrid(result.read("x") - ISLAND_X, result.read("y"))
    levels, is_wet = result.read("max_level"), result.read("max_depth") > 0.001
    found = []
    for angle in np.radians(degrees):
        way = (-math.cos(angle), abs(math.sin(angle)))
        out = x * way[0] + y * way[1]
        is_on = is_wet & (out > 0) & (np.abs(x * way[1] - y * way[0]) < 0.02)
        found.append(100 * levels[is_on][np.argmin(out[is_on])])
    return np.array(found)


def conical_island(study: Study) -> None:
    """Solitary waves run up a conical island: benchmark 6 of the NTHMP"""
    figure, axes = panels(1, 3, 3)
    for (name, (ratio, start, runs_up)), panel in zip(SOLITARY_WAVES.items(), axes):
        x, y = centres(520, 360, 0.025)  # the basin is symmetric, so half of it serves
        cone = np.clip((3.6 - np.hypot(x + start - ISLAND_X, y)) / 4, 0, 0.625)
        bed = terrain(study, x + start, y, z=cone - BASIN_DEPTH)
        times = np.arange(0, 12.01, 0.02)
        pace = math.sqrt(0.75 * ratio * (1 + ratio) * GRAVITY / BASIN_DEPTH)
        levels = ratio * BASIN_DEPTH / np.cosh(pace * times - 4) ** 2
        wave = study.directory / "solitary_wave.csv"
        np.savetxt(wave, np.column_stack((times, np.where(times > 0, levels, 0))), delimiter=",")
        degrees, measured = 22.5 * np.arange(16), np.array(runs_up)
        panel.plot(degrees, measured, "ko", label="measured")
        for order in ORDERS:
            result = study.run("island", bed, level=0, manning=0.012, west=f"absorbing:{wave}",
                               east="absorbing:0", order=order, end=12, every=12)
            found, title = run_up(result, degrees), f"case {name}, order {order}"
            for side, k in (("front", 0), ("side", 4), ("lee", 8)):
                study.report(f"{title}: run-up at the {side}, against {measured[k]} (cm)", found[k])
            study.report(f"{title}: error of the greatest run-up (%)",
                         100 * abs(found.max() / measured.max() - 1), most=20,
                         known_miss=23 if (name, order) == ("A", 2) else 20)
            study.report(f"{title}: rms error round the island (cm)", rms(found - measured))
            fine = np.arange(0, 360, 2.5)
            panel.plot(fine, run_up(result, fine), label=f"order {order}")
        panel.set(title=f"case {name}", xlabel="degrees from the front", ylabel="run-up (cm)",
                  ylim=(0, None))
    axes[1].legend(loc="lower left", fontsize="small")
    study.save(figure, "conical_island")
