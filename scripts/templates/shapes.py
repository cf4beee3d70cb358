#!/usr/bin/env python3
"""Scatterplots with a known number of clusters."""
import math
import random

from writing import folder_of, write_csv

POINTS = 120


def cloud(clusters: int, spread: float, dice: random.Random) -> list[list[float]]:
    centres: list[list[float]] = []
    while len(centres) < clusters:
        centre = [dice.uniform(-4, 4) for _ in range(3)]
        if all(math.dist(centre, other) > 4 for other in centres):
            centres.append(centre)
    return [[dice.gauss(mean, spread) for mean in centres[i % clusters]] for i in range(POINTS)]


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    rows = []
    for spread, deviation in (("tight", 0.4), ("loose", 0.75)):
        for clusters in (2, 3, 4, 5):
            name = f"clouds/{spread}-{clusters}.csv"
            write_csv(folder / name, "PC1,PC2,PC3", cloud(clusters, deviation, dice))
            rows.append((name, clusters, spread))
    write_csv(folder / "clouds.csv", "shapes.file,truth,spread", rows)


if __name__ == "__main__":
    main()
