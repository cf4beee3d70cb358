#!/usr/bin/env python3
"""Scatterplots of three species, in which one point is labelled as another species."""
import math
import random

from writing import folder_of, write_csv

PLOTS, POINTS = 8, 75
SPECIES = ("oak", "ash", "elm")


def scatter(dice: random.Random) -> list[list[float]]:
    """Point i belongs to group i % 3. No two points touch."""
    centres: list[list[float]] = []
    while len(centres) < len(SPECIES):
        centre = [dice.uniform(-4, 4) for _ in range(3)]
        if all(math.dist(centre, other) > 6 for other in centres):
            centres.append(centre)
        else:
            centres.clear()
    points: list[list[float]] = []
    while len(points) < POINTS:
        centre = centres[len(points) % 3]
        point = [dice.gauss(mean, 0.8) for mean in centre]
        if math.dist(point, centre) < 2 and all(math.dist(point, other) > 0.5 for other in points):
            points.append(point)
    return points


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    rows = []
    for plot in range(1, PLOTS + 1):
        name, stray = f"plots/plot-{plot}.csv", dice.randrange(3, POINTS)
        table = [(f"p{i}", *point, SPECIES[(i + (i == stray)) % 3])
                 for i, point in enumerate(scatter(dice))]
        write_csv(folder / name, "name,PC1,PC2,PC3,species", table)
        rows.append((name, f"p{stray}"))
    write_csv(folder / "plots.csv", "shapes.file,truth", rows)


if __name__ == "__main__":
    main()
