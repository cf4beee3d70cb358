#!/usr/bin/env python3
"""Smooth shapes at five levels of detail, each with half the triangles of the one before."""
import itertools
import math
from collections.abc import Callable

from surfaces import Mesh, Point, around, grid, sweep, write_ply
from writing import folder_of, write_csv

LEVELS = 5


def knot(detail: float) -> Mesh:
    def path(v: float) -> Point:
        turn = math.tau * v
        return (math.sin(turn) / 2 + math.sin(2 * turn), math.cos(turn) / 2 - math.cos(2 * turn),
                math.sin(3 * turn) / 2)

    return sweep(path, lambda u, v: 0.27, round(20 * detail), round(100 * detail))


def vase(detail: float) -> Mesh:
    def surface(u: float, v: float) -> Point:
        width = (0.6 + 0.25 * math.sin(7 * v - 0.5)) * (1 + 0.07 * math.sin(math.tau * (4 * u + v)))
        return around(width * math.sin(math.pi * v) ** 0.15 * (0 < v < 1), 2.4 * v - 1.2, u)

    return grid(surface, round(52 * detail), round(38 * detail))


def ring(detail: float) -> Mesh:
    return sweep(lambda v: (math.sin(math.tau * v), math.cos(math.tau * v), 0),
                 lambda u, v: 0.38 + 0.07 * math.cos(math.tau * (2 * u + 3 * v)),
                 round(28 * detail), round(72 * detail))


def pebble(detail: float, lobes: int = 4) -> Mesh:
    def surface(u: float, v: float) -> Point:
        level = math.sin(math.pi * v)
        reach = 1 + 0.2 * level ** 2 * math.sin(math.tau * lobes * u) * math.cos(3 * math.pi * v)
        return around(reach * level, -reach * math.cos(math.pi * v), u)

    return grid(surface, round(56 * detail), round(36 * detail))


MODELS: dict[str, Callable[[float], Mesh]] = {
    "knot": knot, "vase": vase, "ring": ring, "pebble": pebble}


def main() -> None:
    folder = folder_of(__file__)
    pairs = list(itertools.combinations(range(LEVELS), 2))
    for name, make in MODELS.items():
        for level in range(LEVELS):
            write_ply(folder / "models" / f"{name}-{level}.ply", make(0.5 ** (level / 2)))
    write_csv(folder / "trials.csv", "model,finer,coarser",
              ((model, *pair) for model in MODELS for pair in pairs))
    for level in (1, 2, 4):
        write_ply(folder / "models" / f"practice-{level}.ply", pebble(0.5 ** (level / 2), 2))
    write_csv(folder / "practice.csv", "model,finer,coarser",
              (("practice", *pair) for pair in itertools.combinations((1, 2, 4), 2)))


if __name__ == "__main__":
    main()
