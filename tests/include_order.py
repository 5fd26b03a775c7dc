"""Checks the includes of src/ against the table of folders in docs/architecture.md.

Usage: include_order.py [ROOT]
"""

import graphlib
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

MOST_MODULES = 15

Module = PurePosixPath  # a source and its header, without the ending


def listed_folders(root: Path) -> list[str]:
    manual = (root / "docs/architecture.md").read_text(encoding="utf-8")
    return re.findall(r"^\| `([a-z_/]+)/` \|", manual, re.MULTILINE)


def includes_by_module(root: Path) -> dict[Module, set[Module]]:
    includes: dict[Module, set[Module]] = {}
    for path in sorted((root / "src").rglob("*.[ch]")):
        module = Module(path.relative_to(root / "src").with_suffix(""))
        text = path.read_text(encoding="utf-8")
        names = re.findall(r'^#include "(.+/.+)\.h"', text, re.MULTILINE)
        includes.setdefault(module, set()).update({Module(name) for name in names} - {module})
    return includes


def faults(root: Path) -> Iterator[str]:
    order = listed_folders(root)
    includes = includes_by_module(root)
    sizes = Counter(str(module.parent) for module in includes)
    for folder in sorted(set(sizes) ^ set(order)):
        yield f"src/{folder}/ is not both in the tree and in docs/architecture.md; mend the table"
    for folder, size in sizes.items():
        if size > MOST_MODULES:
            yield f"src/{folder}/ holds {size} modules; split it, to at most {MOST_MODULES}"
    rank = {folder: place for place, folder in enumerate(order)}
    for module, others in includes.items():
        for other in sorted(others):
            if rank.get(str(other.parent), -1) > rank.get(str(module.parent), len(order)):
                yield f"src/{module} includes {other}.h, of a later folder; move what both need up"
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as error:
        circle = ", ".join(str(module) for module in error.args[1][1:])
        yield f"these modules include each other: {circle}; split one of them"


def main() -> int:
    found = list(faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
