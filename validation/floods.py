"""Measured floods, and one that many models have run."""

import numpy as np

from study import ORDERS, Study, panels, read_table, rms


def merewether(study: Study) -> None:
    """The Merewether street flood of 2007"""
    folder = study.data / "merewether"
    marks = read_table(folder / "observed_peaks.csv")
    for order in ORDERS:
        result = study.run("merewether", folder / "merewether_1m.nc", order=order,
                           source="382265,6354280,10:19.7", north="open", east="open",
                           end=1000, every=1000)
        errors = result.highest_levels(marks["x"], marks["y"], 0.001) - marks["peak_level_m"]
        study.report(f"order {order}: mean absolute error of five peaks (m)",
                     abs(errors).mean(), most=0.2)
        study.report(f"order {order}: largest error (m)", abs(errors).max())

    figure, (panel,) = panels(1, 1, 5)
    figure.set_figwidth(5.5)
    x, y, depth = result.read("x"), result.read("y"), result.read("max_depth")
    image = panel.pcolormesh(x - x[0], y - y[0], np.where(depth > 0.01, depth, np.nan),
                             cmap="Blues", vmin=-0.2, vmax=1.5)
    for east, north, error in zip(marks["x"] - x[0], marks["y"] - y[0], errors):
        panel.plot(east, north, "r.")
        panel.annotate(f" {error:+.2f} m", (east, north), color="red")
    panel.set(aspect="equal", xlabel="east (m)", ylabel="north (m)")
    figure.colorbar(image, label="greatest depth (m)", boundaries=np.linspace(0, 1.5, 16))
    study.save(figure, "merewether")


def monai(study: Study) -> None:
    """The Monai valley wave tank"""
    folder = study.data / "monai"
    measured = read_table(folder / "gauges_observed.csv")
    figure, axes = panels(1, 3, 3)
    for order in ORDERS:
        result = study.run("monai", folder / "monai.nc", order=order, manning=0.01,
                           west=f"level:{folder / 'incident_wave.csv'}", end=22.5, every=22.5,
                           gauges=folder / "gauges.csv", gauge_every=0.05)
        for number, levels, panel in zip((5, 7, 9), result.gauges("level").T, axes):
            record = measured[f"ch{number}_m"]
            study.report(f"order {order}: peak over measured at gauge {number}",
                         np.nanmax(levels) / record.max(), 0.85, 1.15)
            if order == 1:
                panel.plot(measured["time_s"], 100 * record, "k", linewidth=1, label="measured")
            panel.plot(result.gauges("time"), 100 * levels, label=f"order {order}")
            panel.set(title=f"gauge {number}", xlabel="time (s)", ylabel="level (cm)",
                      xlim=(10, 22.5))
    axes[0].legend()
    study.save(figure, "monai")


def ea_test3(study: Study) -> None:
    """Test 3 of the UK Environment Agency: momentum over an obstruction"""
    folder = study.data / "ea_test3"
    for size in (5, 2):
        for order in ORDERS:
            result = study.run("ea3", folder / f"ea3_{size}m.nc", order=order, manning=0.01,
                               west=f"discharge:{folder / 'inflow.csv'}", end=900,
                               gauges=folder / "gauges.csv")
            title = f"{size} m cells, order {order}"
            study.report(f"{title}: final level in the first hollow (m)",
                         result.gauges("level")[-1, 0])
            study.report(f"{title}: rise in the second hollow (m)", result.gauges("depth")[-1, 1],
                         0.04, 0.07, known_miss=0.072 if (size, order) == (5, 1) else 0.083)


def malpasset(study: Study) -> None:
    """The Malpasset dam break of 1959, on 15 m cells"""
    folder = study.data / "malpasset"
    police, model, transformers = (read_table(folder / f"{name}.csv") for name in
                                   ("police_marks", "model_gauges", "transformers"))
    points = study.directory / "malpasset_points.csv"
    places = zip(*(np.append(model[axis], transformers[axis]) for axis in "xy"))
    points.write_text("".join(f"p{k},{x},{y}\n" for k, (x, y) in enumerate(places)))
    figure, axes = panels(1, 3, 3)
    series = (("police marks", police["max_level_m"], "highest level (m)", "P", 1),
              ("model gauges", model["max_level_m"], "highest level (m)", "S", 6),
              ("model gauges", model["arrival_s"], "arrival (s)", "S", 6))
    for panel, (title, values, label, letter, first) in zip(axes, series):
        panel.plot(first + np.arange(len(values)), values, "ko", label="measured")
        panel.set(title=title, xlabel=f"number ({letter})", ylabel=label)
        panel.locator_params(axis="x", integer=True)

    for order in ORDERS:
        result = study.run("malpasset", folder / "malpasset_15m.nc", order=order, manning=0.033,
                           end=4000, every=4000, gauges=points, gauge_every=1)
        marks = result.highest_levels(police["x"], police["y"], 0.05)
        levels = np.nanmax(result.gauges("level")[:, :-3], axis=0)
        is_wet = result.gauges("depth") > 0.01
        arrivals = np.where(is_wet.any(0), result.gauges("time")[is_wet.argmax(0)], np.nan)
        study.report(f"order {order}: RMSE at the police marks (m)",
                     rms(marks - police["max_level_m"]), most=3.5,
                     known_miss=3.65 if order == 2 else -np.inf)
        study.report(f"order {order}: RMSE at the model gauges (m)",
                     rms(levels - model["max_level_m"]))
        study.report(f"order {order}: RMSE of their arrival times (s)",
                     rms(arrivals[:-3] - model["arrival_s"]))
        for name, k in (("B", 1), ("C", 2)):
            delay = transformers["shutdown_s"][k] - transformers["shutdown_s"][0]
            study.report(f"order {order}: from transformer A to {name} (s; measured {delay:.0f})",
                         arrivals[k - 3] - arrivals[-3])
        for panel, values, (*_, first) in zip(axes, (marks, levels, arrivals[:-3]), series):
            panel.plot(first + np.arange(len(values)), values, ".-", label=f"order {order}")
    axes[0].legend()
    study.save(figure, "malpasset")
