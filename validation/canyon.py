"""A constant inflow down a real canyon, which must come to rest."""

from pathlib import Path

import netCDF4
import numpy as np

from study import ORDERS, Study, panels, write_raster

ROWS, COLUMNS = slice(196, 236), slice(146, 186)
SPRING = "381830,3795560,45"
MOUTH = "name,x1,y1,x2,y2\nmouth,380900,3795500,381700,3794700\n"

# The discharge, Manning's n, and the seconds that the hollows need to fill.
FLOWS = {"A": (30, 0.05, 20000), "B": (100, 0.05, 10800), "C": (100, 0.03, 10800),
         "D": (200, 0.04, 10800), "E": (600, 0.035, 10800), "F": (800, 0.035, 10800)}
FURTHER, RECORDS = 0.02, 40
MOST_SWING, MOST_DEPARTURE = {1: 1e-3, 2: 0.02}, {1: 0.1, 2: 1}
HOUR = 3600

# The hollows of A come to rest so slowly that hsr takes a day to reach this change per step.
STEADY_CHANGE, LATEST_STOP = 1e-9, 48 * HOUR


def crop(study: Study) -> Path:
    with netCDF4.Dataset(study.data / "dem_bigtujunga" / "bigtujunga_30m.nc") as file:
        return write_raster(study.directory / "canyon.nc", file["x"][COLUMNS], file["y"][ROWS],
                            z=file["z"][ROWS, COLUMNS])


def canyon(study: Study) -> None:
    """Six constant inflows through 1.2 km of Big Tujunga Canyon, on cells of 30 m"""
    terrain, mouth = crop(study), study.directory / "canyon_mouth.csv"
    mouth.write_text(MOUTH)
    state = study.directory / "canyon_state.nc"
    figure, axes = panels(len(FLOWS), 1, 8)
    for (name, (inflow, manning, end)), panel in zip(FLOWS.items(), axes):
        for order in ORDERS:
            title = f"{name}, order {order}"
            river = {"order": order, "manning": manning, "source": f"{SPRING}:{inflow}",
                     "south": "normal:0.02", "sections": mouth, "fields": "depth"}
            first = study.run("canyon_first", terrain, end=end, every=end, gauge_every=2,
                              checkpoint=state, **river)
            further = study.run("canyon_further", terrain, resume=state, end=(1 + FURTHER) * end,
                                every=FURTHER * end / RECORDS, **river)
            study.report(f"{title}: largest swing in depth (m)",
                         np.ptp(further.read("depth"), axis=0).max(), most=MOST_SWING[order])

            time, discharge = first.sections("time"), abs(first.sections("discharge")[:, 0])
            study.report(f"{title}: section's departure in the last hour (%)",
                         100 * abs(discharge[time >= end - HOUR] / inflow - 1).max(),
                         most=MOST_DEPARTURE[order])
            panel.plot(time / HOUR, discharge, linewidth=0.8, label=f"order {order}")

            last = study.run("canyon_last", terrain, resume=state, end=LATEST_STOP,
                             every=LATEST_STOP, until_steady=STEADY_CHANGE, **river)
            stop = last.read("time")[-1] if last.summary()["steady"] else np.inf
            study.report(f"{title}: until-steady stops the run at (h)", stop / HOUR,
                         most=LATEST_STOP / HOUR)
        panel.set(title=f"{name}: {inflow} m³/s, n = {manning}", ylabel="discharge (m³/s)")
    axes[0].legend()
    axes[-1].set(xlabel="time (h)")
    study.save(figure, "canyon")
