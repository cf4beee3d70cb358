#!/usr/bin/env python3
"""Trees of vessels, as centre lines with radii in millimetres."""
import random

from branching import grow_tree
from writing import folder_of, write_csv

TREES = 3
RADIUS = 50  # of the ball that a tree fills


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    for name in [*(f"tree-{i + 1}" for i in range(TREES)), "practice"]:
        rows = [
            (f"v{number}", *(f"{RADIUS * x:.2f}" for x in point), f"{RADIUS * radius:.2f}", "white")
            for number, branch in enumerate(grow_tree(dice, 100, 0.055, 0.016))
            for point, radius in branch
        ]
        write_csv(folder / "vessels" / f"{name}.csv", "name,x,y,z,radius,colour", rows)
    trials = [
        (f"tree-{i + 1}", difference) for i in range(TREES) for difference in (0.03, 0.07)
    ]
    write_csv(folder / "trials.csv", "tree,depth.difference", trials)
    write_csv(folder / "practice.csv", "tree,depth.difference", [("practice", 0.09)])


if __name__ == "__main__":
    main()
