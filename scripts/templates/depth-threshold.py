#!/usr/bin/env python3
"""A loose cloud of balls, whose sizes differ enough to say nothing of their distances."""
import math
import random

from branching import Vector, in_ball
from writing import folder_of, write_csv

BALLS = 36


def main() -> None:
    dice = random.Random(1)
    centres: list[Vector] = []
    while len(centres) < BALLS:
        centre = in_ball(dice, 50)
        if all(math.dist(centre, other) > 22 for other in centres):
            centres.append(centre)
    rows = [(*centre, dice.uniform(4, 6), "white") for centre in centres]
    write_csv(folder_of(__file__) / "balls.csv", "x,y,z,radius,colour", rows)


if __name__ == "__main__":
    main()
