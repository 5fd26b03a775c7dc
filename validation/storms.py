"""Rain on a laboratory basin and on real terrain."""

import numpy as np

from study import GRAVITY, ORDERS, Study, panels, read_table

CEA_RAIN = {"c1": "0,317\n45,0\n", "c3": "0,328\n25,0\n32,328\n57,0\n"}

# A step has collapsed if it is shorter than a wave of this speed needs, in m/s.
FASTEST_SANE_WAVE = 50


def cea(study: Study) -> None:
    """The laboratory basin of Cea et al. (2008)"""
    folder = study.data / "cea_rain_basin"
    outlet = study.directory / "cea_outlet.csv"
    outlet.write_text("name,x1,y1,x2,y2\noutlet,-1,0,3,0\n")
    figure, axes = panels(1, 2, 3)
    for (name, rows), panel in zip(CEA_RAIN.items(), axes):
        rain = study.directory / "cea_rain.csv"
        rain.write_text(f"time (s),rain (mm/h)\n{rows}150,0\n")
        measured = read_table(folder / f"outflow_{name}_observed.csv")
        panel.plot(measured["time_s"], 1e3 * measured["discharge_m3s"], "k.", label="measured")
        for order in ORDERS:
            result = study.run("cea", folder / "cea_1cm.nc", order=order, manning=0.009, rain=rain,
                               south="depth:0", sections=outlet, end=150, every=150)
            outflow = result.sections("discharge")[:, 0]
            study.report(f"{name.upper()}, order {order}: peak outflow over measured",
                         outflow.max() / measured["discharge_m3s"].max(), 0.85, 1.15)
            panel.plot(result.sections("time"), 1e3 * outflow, label=f"order {order}")
        panel.set(title=name.upper(), xlabel="time (s)", ylabel="outflow (L/s)")
    axes[0].legend()
    study.save(figure, "cea")


def compare_local_steps(study: Study, name: str, terrain: str, **settings: object) -> None:
    """Sets what local steps do to the greatest depths beside what a change of cfl does."""
    local, usual, fine = (
        study.run(f"{name}_steps", study.data / terrain, fields="depth", local_steps=choice,
                  cfl=cfl, **settings).read("max_depth")
        for choice, cfl in (("yes", 0.9), ("no", 0.9), ("no", 0.45)))
    by_cfl = float(100 * np.nansum(abs(fine - usual)) / np.nansum(usual))
    study.report("change of the greatest depths at half the cfl (%)", by_cfl)
    # At first order, halving the step removes half of the error that doubling it adds.
    study.report("change of the greatest depths with local steps (%)",
                 100 * np.nansum(abs(local - usual)) / np.nansum(usual), most=2 * by_cfl)


def storm(study: Study, name: str, terrain: str, **settings: object) -> None:
    for order in ORDERS:
        result = study.run(name, study.data / terrain, order=order, fields="depth", **settings)
        summary, bed, speed = result.summary(), result.read("bed"), result.read("max_speed")
        size = np.diff(result.read("x"))[0]
        study.report(f"order {order}: mean step (s)",
                     summary["simulated_seconds"] / summary["steps"],
                     least=0.45 * size / FASTEST_SANE_WAVE)
        study.report(f"order {order}: steps repeated (%)",
                     100 * summary["repeated_steps"] / summary["steps"])
        study.report(f"order {order}: greatest speed of any film (m/s)", speed.max(),
                     most=np.sqrt(2 * GRAVITY * np.ptp(bed)))
        study.report(f"order {order}: greatest depth (m)", result.read("max_depth").max())
        study.report(f"order {order}: rain (m3)", summary["budget"]["rain"]["in"])
    compare_local_steps(study, name, terrain, **settings)


def bigtujunga(study: Study) -> None:
    """An hour of 50 mm/h on a mountain catchment, and two hours after it"""
    rain = study.directory / "storm.csv"
    rain.write_text("time (h),rain (mm/h)\n0,50\n1,0\n3,0\n")
    storm(study, "bigtujunga", "dem_bigtujunga/bigtujunga_30m.nc", manning=0.05, rain=rain,
          boundary="open", end="3h", every="1h")


def newcastle(study: Study) -> None:
    """Two hours of 70 mm/h on a city, whose drains take 12 mm/h"""
    storm(study, "newcastle", "dem_newcastle/newcastle_2m.nc", manning=0.03, rain=70,
          infiltration="constant:12", end="2h", every="1h")
