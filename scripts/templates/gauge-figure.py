#!/usr/bin/env python3
"""Smooth shapes that nobody knows, with the bulges, hollows and saddles that lines must convey."""
import math
import random
from collections.abc import Callable

from surfaces import Mesh, Point, around, grid, sweep, write_ply
from writing import folder_of, write_csv


def lumps(seed: int, count: int, height: float, sharp: float) -> Callable[[float, float], Point]:
    """A ball with bulges, and a hollow for every third."""
    dice = random.Random(seed)
    centres = []
    for i in range(count):
        level = 1 - (2 * i + 1) / count
        turns = 0.382 * i + dice.uniform(-0.04, 0.04)
        rise = height * dice.uniform(0.7, 1.2) * (-0.3 if i % 3 == 2 else 1)
        centres.append((around(math.sqrt(1 - level * level), level, turns), rise))

    def surface(u: float, v: float) -> Point:
        way = around(math.sin(math.pi * v), -math.cos(math.pi * v), u)
        radius = 1 + sum(rise * math.exp(-sharp * math.dist(way, at) ** 2) for at, rise in centres)
        return radius * way[0], radius * way[1], radius * way[2]

    return surface


def gourd(u: float, v: float) -> Point:
    """Waisted and bent, with five twisted ribs."""
    belly = math.sin(math.pi * v)
    height = -1.3 * math.cos(math.pi * v)
    ribs = 1 + 0.17 * belly * math.cos(5 * math.tau * u)
    radius = belly * ribs * (0.85 - 0.16 * math.cos(3.3 * height - 0.6))
    x, y, z = around(radius, height, u - 0.115 * height)
    return x + 0.2 * math.sin(1.6 * height), y, z


def ring() -> Mesh:
    def path(v: float) -> Point:
        angle = math.tau * v
        return math.cos(angle), math.sin(angle), 0.13 * math.sin(2 * angle)

    def radius(u: float, v: float) -> float:
        twist = math.sin(math.tau * (2 * u + 4 * v))
        return 0.44 + 0.05 * math.sin(3 * math.tau * v) + 0.075 * twist

    return sweep(path, radius, 36, 116)


def knot() -> Mesh:
    def path(v: float) -> Point:
        angle = math.tau * v
        reach = 1 + 0.46 * math.cos(3 * angle)
        return reach * math.cos(2 * angle), reach * math.sin(2 * angle), 0.5 * math.sin(3 * angle)

    return sweep(path, lambda _, v: 0.38 + 0.06 * math.cos(3 * math.tau * v + 1), 26, 156)


def main() -> None:
    folder = folder_of(__file__)
    shapes = {  # with the azimuth and the elevation from which each is seen
        "tuber": (grid(lumps(3, 20, 0.5, 8.5), 92, 50), 20, 10),
        "gourd": (grid(gourd, 100, 42), 0, 22),
        "ring": (ring(), 25, 35),
        "knot": (knot(), 20, 20),
        "pebble": (grid(lumps(5, 9, 0.55, 5), 52, 30), 0, 10),
    }
    for name, (mesh, _, _) in shapes.items():
        write_ply(folder / f"shapes/{name}.ply", mesh)
    rows = [(name, azimuth, elevation) for name, (_, azimuth, elevation) in shapes.items()]
    write_csv(folder / "shapes.csv", "shape,view.azimuth,view.elevation", rows[:-1])
    write_csv(folder / "practice.csv", "shape,view.azimuth,view.elevation", rows[-1:])


if __name__ == "__main__":
    main()
