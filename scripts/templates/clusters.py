#!/usr/bin/env python3
"""Scatterplots of round, flat and long clusters among stray points.

Every cloud has as many points and the same box, so neither tells the number of clusters.
"""
import math
import random

from writing import folder_of, write_csv

POINTS, STRAYS, SIDE, GAP = 380, 20, 100, 11
COUNTS = (4, 5, 6, 7)
RADII = ((11, 11, 11), (14, 14, 5), (19, 7, 7))

Point = list[int]


def cluster(size: int, dice: random.Random) -> list[Point]:
    radii = dice.sample(dice.choice(RADII), 3)
    turn = dice.uniform(0, math.pi)
    centre = [dice.uniform(14, SIDE - 14) for _ in range(3)]
    points: list[Point] = []
    while len(points) < size:
        unit = [dice.gauss(0, 0.55) for _ in range(3)]
        if math.hypot(*unit) < 1:
            x, y, z = (part * radius for part, radius in zip(unit, radii))
            x, y = x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)
            points.append([round(middle + part) for middle, part in zip(centre, (x, y, z))])
    return points


def is_apart(new: list[Point], old: list[Point]) -> bool:
    return all(math.dist(a, b) > GAP for a in new for b in old)


def cloud(count: int, dice: random.Random) -> list[Point]:
    points = [[0, 0, 0], [SIDE] * 3]
    shares = [dice.uniform(1, 1.7) for _ in range(count)]
    for share in shares:
        while True:
            new = cluster(int((POINTS - STRAYS) * share / sum(shares)), dice)
            if all(0 <= part <= SIDE for point in new for part in point) and is_apart(new, points):
                break
        points += new
    while len(points) < POINTS:
        stray = [dice.randint(0, SIDE) for _ in range(3)]
        if is_apart([stray], points):
            points.append(stray)
    return points


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(2020)
    for name, each in (("trials", 8), ("practice", 2)):
        rows = []
        for number, count in enumerate(COUNTS * each, 1):
            path = f"clouds/{name}-{number:02}.csv"
            write_csv(folder / path, "x,y,z", cloud(count, dice))
            rows.append((path, count))
        if name == "practice":  # which goes through its list in order
            dice.shuffle(rows)
        write_csv(folder / f"{name}.csv", "particles.file,truth", rows)


if __name__ == "__main__":
    main()
