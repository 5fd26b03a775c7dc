#!/usr/bin/env python3
"""Runs Thalweg against exact solutions and measured floods; see docs/validation.md."""

import argparse
import sys
from pathlib import Path

import banks
import canyon
import channels
import coasts
import floods
import hec_ras
import rivers
import storms
import structures
import subgrid_choice
import subgrid_floods
import subgrid_rivers
from study import Study

CASES = {case.__name__: case for case in (
    channels.macdonald, channels.planes, rivers.oblique, rivers.meander, canyon.canyon,
    banks.banks, storms.cea, storms.bigtujunga, storms.newcastle, floods.merewether, floods.monai,
    floods.ea_test3, floods.malpasset, subgrid_rivers.subgrid_straight,
    subgrid_rivers.subgrid_slow, subgrid_rivers.subgrid_sinuous, subgrid_rivers.subgrid_bank,
    subgrid_rivers.subgrid_perched, subgrid_floods.subgrid_malpasset,
    subgrid_floods.subgrid_merewether, subgrid_floods.subgrid_newcastle,
    subgrid_floods.subgrid_tujunga, subgrid_floods.subgrid_unseen,
    subgrid_choice.subgrid_choice, structures.structures, structures.bridges,
    structures.drains, hec_ras.hec_ras, coasts.coasts, coasts.conical_island)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--directory", type=Path, required=True, help="for results and pictures")
    parser.add_argument("--once", action="store_true", help="do not repeat runs on one thread")
    options = parser.parse_args()
    for name in options.cases:
        if name not in CASES:
            parser.error(f"there is no case '{name}'; choose from {', '.join(CASES)}")
    if not (options.data / "swashes").is_dir():
        parser.error(f"{options.data} does not hold the data; see docs/validation.md")

    options.directory.mkdir(parents=True, exist_ok=True)
    study = Study(options.program.resolve(), options.data.resolve(), options.directory.resolve(),
                  not options.once)
    for name in options.cases or CASES:
        print(f"{name}: {CASES[name].__doc__}", flush=True)
        CASES[name](study)
        study.close_case()
    print(f"{study.misses} failed")
    return 1 if study.misses else 0


if __name__ == "__main__":
    sys.exit(main())
