#!/usr/bin/env python3
"""A teapot, which has no symmetry under turns, and poses to bring it into."""
import math
import random

from surfaces import Mesh, Point, ball, join, lathe, sweep, write_obj
from writing import folder_of, write_csv


def teapot() -> Mesh:
    """About 3 units from spout to handle."""
    belly = [(math.cos(angle / 10), 0.72 * math.sin(angle / 10)) for angle in range(-9, 11, 2)]
    lid = [(0.62, 0.62), (0.56, 0.62), (0.45, 0.69), (0.28, 0.74), (0.08, 0.77), (0.06, 0.86)]
    body = lathe([(0, -0.66), (0.66, -0.66), (0.66, -0.6), *belly, *lid], 32)

    def spout(v: float) -> Point:
        return 0.8 + 0.8 * v + 0.07 * math.sin(math.tau * v), 0.16 - 0.42 * math.cos(2.9 * v), 0

    def handle(v: float) -> Point:
        angle = 3.9 * (v - 0.5)
        return -0.95 - 0.5 * math.cos(angle), 0.03 + 0.39 * math.sin(angle), 0

    return join([
        body,
        ball((0, 0.92, 0), 0.13),
        sweep(spout, lambda _, v: 0.085 + 0.19 * (1 - v) ** 2, 14, 16),
        sweep(handle, lambda u, v: 0.08, 12, 20),
    ])


def pose(dice: random.Random) -> list[str]:
    """High enough to float clear of the ground, and tilted so that no angle can be left alone."""
    place = [dice.uniform(-1.6, 1.6), dice.uniform(-0.3, 0.9), dice.uniform(-1.6, 1.6)]
    angles = [dice.randint(-180, 179), dice.randint(-45, 45), dice.randint(-45, 45)]
    return [" ".join([*(f"{value:.2f}" for value in place), *map(str, angles)])]


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(2017)
    write_obj(folder / "teapot.obj", [("f0a848", teapot())])
    write_csv(folder / "poses.csv", "truth", [pose(dice) for _ in range(32)])
    write_csv(folder / "practice.csv", "truth", [pose(dice) for _ in range(8)])


if __name__ == "__main__":
    main()
