"""The search for a punching layout, in CPU time.

python -m benchmarks.punching
"""

import random
import statistics
import time
from typing import Any

from apps.engine.api import calculate
from apps.engine.design.punching import find_layout

COLUMNS = 200


def column(draw: random.Random) -> dict[str, Any]:
    """A column of any position, loaded to between 1.05 and 1.95 times what its bare slab carries."""
    position = draw.choice(["interior", "edge", "corner"])
    case = {
        "kind": "punching",
        "concrete": draw.choice(["B15", "B25", "B40"]),
        "position": position,
        "column_x_mm": draw.randint(250, 900),
        "column_y_mm": draw.randint(250, 900),
        "overhang_x_mm": 0 if position == "interior" else draw.choice([0, 300, 6000]),
        "overhang_y_mm": draw.choice([0, 300, 6000]) if position == "corner" else 0,
        "h0_mm": draw.randint(150, 560),
        "openings": draw.choice(["", "300x300 @ 900/0; D200 @ 0/900"]),
        "force_kn": 1000,
    }
    bare = calculate(case).values["utilisation_unstrengthened"]
    return {**case, "force_kn": 1000 * draw.uniform(1.05, 1.95) / bare}


def main() -> None:
    draw, times_s, found = random.Random(1), [], 0
    for case in (column(draw) for _ in range(COLUMNS)):
        start = time.process_time()
        found += find_layout(case).inputs is not None
        times_s.append(time.process_time() - start)
    print(f"{COLUMNS} columns, {found} with a layout")
    print(f"median {statistics.median(times_s):.3f} s, slowest {max(times_s):.2f} s")


if __name__ == "__main__":
    main()
