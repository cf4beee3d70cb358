#!/usr/bin/env python3
"""Figures of ten cubes with three elbows, their mirror images, and pairs of views of them."""
import itertools
import math
import random

from writing import folder_of, write_csv

# The steps from cube to cube; a capital goes down its axis. Each uses all three axes in turn, which
# makes it chiral.
FIGURES = {"a": "xxyyyzzxx", "b": "xyyyzzzXX", "c": "xxxyyyzzY", "d": "zzyyyXXXy", "e": "xxxyyZZXX"}
PRACTICE = {"practice": "xxyyyyzzX"}
ELEVATION = math.radians(20)  # as in study.yaml
ANGLES = range(0, 181, 30)

Cube = tuple[int, int, int]


def cubes_of(steps: str, mirrored: bool) -> list[Cube]:
    at, cubes = [0, 0, 0], [(0, 0, 0)]
    for step in steps:
        at["xyz".index(step.lower())] += 1 if step.islower() else -1
        cubes.append((-at[0] if mirrored else at[0], at[1], at[2]))
    return cubes


def overlap(cubes: list[Cube], azimuth: int) -> float:
    """By how much of a side a cube covers one that is two or more cubes away."""
    sin, cos = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    seen = [(x * cos - z * sin, y * math.cos(ELEVATION) - (x * sin + z * cos) * math.sin(ELEVATION))
            for x, y, z in cubes]
    pairs = itertools.combinations(range(len(cubes)), 2)
    return max(0, *(0.8 - math.dist(seen[i], seen[j]) for i, j in pairs if j - i > 1))


def views(left: list[Cube], right: list[Cube], angle: int, dice: random.Random) -> tuple[int, int]:
    """Never along an arm, nor such that a mirrored pair would make a symmetric picture."""
    pairs = [(a, (a + way * angle) % 360) for a in range(20, 360, 30) for way in (1, -1)]
    pairs = [(a, b) for a, b in dice.sample(pairs, len(pairs)) if 15 < (a + b) % 180 < 165]
    return min(pairs, key=lambda pair: round(overlap(left, pair[0]) + overlap(right, pair[1]), 1))


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1971)
    for name, figures in (("trials", FIGURES), ("practice", PRACTICE)):
        rows = []
        for figure, steps in figures.items():
            hands = {f"{figure}-{hand}": cubes_of(steps, hand == 2) for hand in (1, 2)}
            for stem, cubes in hands.items():
                write_csv(folder / "figures" / f"{stem}.csv", "x,y,z,colour",
                          ((*cube, "white") for cube in cubes))
            # Each hand is as often on the right in a same pair as in a mirrored one.
            for angle, left, right in itertools.product(ANGLES, hands, hands):
                if name == "trials" or left.endswith("1"):
                    rows.append((left, right, *views(hands[left], hands[right], angle, dice), angle,
                                 "same" if left == right else "mirrored"))
        if name == "practice":  # which goes through its list in order
            dice.shuffle(rows)
        write_csv(folder / f"{name}.csv", "left,right,left_azimuth,right_azimuth,angle,truth", rows)


if __name__ == "__main__":
    main()
