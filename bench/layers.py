"""What large layers and classes of land use cost, as ratios within this run.

Usage: layers.py THALWEG. See docs/performance.md.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import measure, show

PLOT = 20  # the side of the ground round each house, in m
HOUSE = [(-5, -4), (5, -4), (5, 4), (0, 4), (0, 2), (-5, 2), (-5, -4)]
WEST, SOUTH = 500000, 5000000


def write_town(houses: int) -> None:
    """Flat ground with pixels of 2 m, and houses at all angles, in longitude and latitude."""
    across = math.ceil(math.sqrt(houses))
    features = []
    for k in range(houses):
        x, y = WEST + PLOT * (k % across + 0.5), SOUTH + PLOT * (k // across + 0.5)
        cos, sin = math.cos(k), math.sin(k)
        ring = [(x + cos * u - sin * v, y + sin * u + cos * v) for u, v in HOUSE]
        features.append({"type": "Feature", "properties": {"height": 3 + k % 5},
                         "geometry": {"type": "Polygon", "coordinates": [ring]}})
    Path("houses.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features}))
    Path("houses.gpkg").unlink(missing_ok=True)
    side = across * PLOT
    for command in (
        "ogr2ogr -s_srs EPSG:32632 -t_srs EPSG:4326 houses.gpkg houses.geojson",
        f"gdal_create -q -outsize {side // 2} {side // 2} -ot Float32 -burn 5 -a_srs EPSG:32632 "
        f"-a_ullr {WEST} {SOUTH + side} {WEST + side} {SOUTH} -co TILED=YES dem.tif",
    ):
        subprocess.run(command.split(), check=True)


def least_seconds(*commands: str) -> list[float]:
    rounds = [[measure(each).seconds for each in commands] for _ in range(3)]
    return [min(times) for times in zip(*rounds)]


def compare_layers() -> None:
    bare = "check dem.tif --cell-size 8 --subgrid"
    seconds = {}
    for houses in (100000, 400000):
        write_town(houses)
        seconds[houses] = least_seconds(bare, f"{bare} --raise houses.gpkg:height")
    show("100,000 houses: seconds to build the model", seconds[100000][1])
    show("100,000 houses: time over that of the bare terrain",
         seconds[100000][1] / seconds[100000][0])
    show("four times the houses and the ground: time over that",
         seconds[400000][1] / seconds[100000][1])


def compare_classes() -> None:
    write_town(2500)
    Path("plain.csv").write_text("class,manning,infiltration\n1,0.04,2\n")
    Path("losses.csv").write_text("class,manning,infiltration,initial_loss\n1,0.04,2,1\n")
    Path("depths.csv").write_text("class,manning,infiltration,shallow_manning,shallow_depth,"
                                  "deep_depth\n1,0.04,2,0.15,0.02,0.6\n")
    for name, cells in (("plain", "--end 400"), ("subgrid", "--cell-size 8 --subgrid --end 2h")):
        run = f"run dem.tif {cells} --depth 0.3 --rain 10 --every 2h --land-use 1 --land-use-table"
        plain, losses, depths = least_seconds(
            f"{run} plain.csv", f"{run} losses.csv --soil-recovery 3d", f"{run} depths.csv")
        show(f"{name}: time with an initial loss and recovery", losses / plain)
        show(f"{name}: time with a roughness that varies with depth", depths / plain)


def main() -> None:
    sys.argv[1] = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        compare_layers()
        compare_classes()


if __name__ == "__main__":
    main()
