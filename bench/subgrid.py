"""Time and memory of subgrid terrain, as ratios within this run; see docs/performance.md.

Usage: subgrid.py THALWEG CASE-WRITER
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import measure, show

SIZES = (4, 8)
SIDE = 10000  # of the large case, in pixels

# The terrain, the size of its pixels, and the flood.
JOBS = {
    "Malpasset": ("malpasset/malpasset_15m.nc", 15, "--manning 0.033 --end 2500 --every 2500"),
    "Newcastle": ("dem_newcastle/newcastle_2m.nc", 2,
                  "--manning 0.03 --rain city.csv --boundary open --end 2700 --every 2700"),
    "Big Tujunga": ("dem_bigtujunga/bigtujunga_30m.nc", 30,
                    "--manning 0.05 --rain hills.csv --boundary open --end 2h --every 2h"),
}


def solve(arguments: str) -> Any:
    measure(f"run {arguments} -o out.nc --summary out.json")
    return json.loads(Path("out.json").read_text())


def compare_times(name: str, rounds: int) -> None:
    terrain, pixel, flood = JOBS[name]
    runs: dict[int, list[Any]] = {k: [] for k in (1, *SIZES)}
    for _ in range(rounds):
        for k, found in runs.items():
            cells = f"--subgrid --cell-size {k * pixel}" if k > 1 else ""
            found.append(solve(f"data/{terrain} {flood} {cells}"))
    seconds = {k: min(each["wall_seconds"] for each in found) for k, found in runs.items()}
    # A local step is two steps for the fastest water.
    fine_steps = runs[1][0]["steps"] + runs[1][0]["local_steps"]
    for k in SIZES:
        show(f"{name}, k = {k}: steps over those on the pixels, times k",
             k * runs[k][0]["steps"] / fine_steps)
        show(f"{name}, k = {k}: speed over that on the pixels", seconds[1] / seconds[k])


def compare_memory() -> None:
    subprocess.run([sys.argv[2], "large", "large.nc"], check=True)
    many, few = (solve(f"large.nc --subgrid --cell-size {k} --manning 0.03 --rain 50 --end 2 "
                       "--every 1") for k in (2, 8))
    show("bytes for each further cell",
         (many["peak_bytes"] - few["peak_bytes"]) / (many["cells"] - few["cells"]))


def run_large_case() -> None:
    subprocess.run(["gdal_translate", "-q", "-ot", "Float32", "-r", "cubic", "-srcwin", "0", "0",
                    "640", "640", "-outsize", str(SIDE), str(SIDE), "-co", "TILED=YES", "-co",
                    "COMPRESS=DEFLATE", f"NETCDF:data/{JOBS['Big Tujunga'][0]}:z", "large.tif"],
                   check=True)
    run = measure("run large.tif --subgrid --cell-size 19.2 --manning 0.05 --rain 50 "
                  "--boundary open --end 10min --every 5min -o out.nc")
    export = measure("export out.nc -o depth.tif")
    show("100 million pixels at k = 10: GB for the run", run.peak_bytes / 1e9)
    show("100 million pixels at k = 10: GB for the export", export.peak_bytes / 1e9)
    show("100 million pixels at k = 10: time of the export over the run",
         export.seconds / run.seconds)


def main() -> None:
    sys.argv[1:] = [os.path.abspath(path) for path in sys.argv[1:]]
    data = Path(os.environ.get("THALWEG_DATA", "")).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        compare_memory()
        if not all((data / terrain).exists() for terrain, _, _ in JOBS.values()):
            print("THALWEG_DATA lacks Malpasset, Newcastle or Big Tujunga, so they are not timed.")
            return
        Path("data").symlink_to(data)
        Path("city.csv").write_text("time (s),rain (mm/h)\n0,70\n1800,0\n2700,0\n")
        Path("hills.csv").write_text("time (s),rain (mm/h)\n0,50\n3600,0\n7200,0\n")
        run_large_case()
        os.environ["OMP_NUM_THREADS"] = "1"
        for name in JOBS:
            compare_times(name, int(os.environ.get("ROUNDS", 3)))


if __name__ == "__main__":
    main()
