#!/usr/bin/env python3
"""Rooms with four balls in a straight line, at equal steps. The last is the one to place."""
import math
import random
from pathlib import Path

from surfaces import around
from writing import folder_of, write_csv

RADIUS = 0.6
# The same in every file, so that the framing tells nothing about the balls.
ROOM = [
    ("floor", "box", 0, -0.1, 0, "", 20, 0.2, 14, "#b8b8b8"),
    ("wall", "box", 0, 4, -7.1, "", 20, 8.4, 0.2, "#c0c0c0"),
]


def line(dice: random.Random) -> list[list[float]]:
    """It always runs in depth and in height, and stays well inside the room."""
    while True:
        rise = dice.choice((-1, 1)) * dice.uniform(0.3, 0.9)
        step = around(dice.uniform(2.2, 3), rise, dice.random())
        first = dice.uniform(-6, 6), dice.uniform(1.5, 5), dice.uniform(-4.5, 4.5)
        balls = [[round(at + i * by, 2) for at, by in zip(first, step)] for i in range(4)]
        x, y, z = balls[-1]
        slanted = 0.4 < abs(step[2]) / math.hypot(step[0], step[2]) < 0.85
        if slanted and abs(x) < 5.5 and 1.5 < y < 4.5 and abs(z) < 3.5:
            return balls


def write_room(path: Path, dice: random.Random) -> None:
    *others, own = line(dice)
    balls = [(f"ball-{i + 1}", "sphere", *place, RADIUS, "", "", "", "#305090")
             for i, place in enumerate(others)]
    balls.append(("own", "sphere", *own, RADIUS, "", "", "", "#ffffff"))
    write_csv(path, "name,shape,x,y,z,radius,width,height,depth,colour", [*ROOM, *balls])


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1999)
    for name, numbers in (("rooms", range(1, 41)), ("practice", range(41, 49))):
        files = [f"rooms/{number:02}.csv" for number in numbers]
        for file in files:
            write_room(folder / file, dice)
        write_csv(folder / f"{name}.csv", "shapes.file", [[file] for file in files])


if __name__ == "__main__":
    main()
