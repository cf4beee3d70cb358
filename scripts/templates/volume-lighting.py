#!/usr/bin/env python3
"""Scans of made-up specimens, as NIfTI files: a coral, spongy bone and a cluster of cells."""
import gzip
import math
import random
import struct
from pathlib import Path

from branching import Branch, grow_tree, in_ball, moved
from writing import folder_of, write_csv

SIDE = 72  # samples
REACH = 0.4 * SIDE  # of the unit ball
EDGE = 2.0  # samples from a surface to where the density is 0 or full


def add_ball(samples: bytearray, centre: list[float], radius: float) -> None:
    xs, ys, zs = (
        range(max(math.ceil(k - radius - EDGE), 0), min(int(k + radius + EDGE) + 1, SIDE))
        for k in centre
    )
    for z in zs:
        for y in ys:
            aside, row = math.hypot(y - centre[1], z - centre[2]), (z * SIDE + y) * SIDE
            for x in xs if aside < radius + EDGE else ():
                inside = (radius - math.hypot(x - centre[0], aside)) / EDGE
                if inside > -1:
                    samples[row + x] = max(samples[row + x], int(100 * (1 + min(inside, 1))))


def scan(branches: list[Branch]) -> bytes:
    """Balls a sample apart along each centre line. The file's z is up."""
    samples = bytearray(SIDE**3)
    for branch in branches:
        for (start, radius), (end, _) in zip(branch, branch[1:] or branch):
            count = math.ceil(math.dist(start, end) * REACH) or 1
            for i in range(count):
                x, y, z = moved(start, moved(end, start, -1), i / count)
                add_ball(samples, [SIDE / 2 + REACH * k for k in (x, z, y)], REACH * radius)
    return bytes(samples)


def write_nifti(path: Path, samples: bytes) -> None:
    header = bytearray(352)
    struct.pack_into("<i", header, 0, 348)
    struct.pack_into("<8h", header, 40, 3, SIDE, SIDE, SIDE, 1, 1, 1, 1)
    struct.pack_into("<2h", header, 70, 2, 8)  # unsigned bytes
    struct.pack_into("<9f", header, 76, *[1] * 8, len(header))  # spacings, and the samples' start
    header[344:347] = b"n+1"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(bytes(header) + samples, mtime=0))


def scattered(dice: random.Random, count: int, gap: float) -> list[tuple[float, float, float]]:
    points: list[tuple[float, float, float]] = []
    while len(points) < count:
        point = in_ball(dice, 1)
        if all(math.dist(point, other) > gap for other in points):
            points.append(point)
    return points


def bone(dice: random.Random) -> list[Branch]:
    joints = scattered(dice, 70, 0.33)
    return [
        [(joint, dice.uniform(0.055, 0.085)), (other, 0)]
        for joint in joints
        for other in sorted(joints, key=lambda each: math.dist(each, joint))[1:6]
        if joint < other
    ]


def cells(dice: random.Random) -> list[Branch]:
    return [[(centre, dice.uniform(0.09, 0.19))] for centre in scattered(dice, 130, 0.24)]


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    coral = grow_tree(dice, 70, 0.07, 0.042)
    specimens = {"coral": coral, "bone": bone(dice), "cells": cells(dice)}
    for name, branches in specimens.items():
        write_nifti(folder / "scans" / f"{name}.nii.gz", scan(branches))
    # The light always stands to the viewer's upper left.
    trials = [(name, side, side - 40) for name in specimens for side in (0, 120, 240)]
    write_csv(folder / "trials.csv", "scan,view.azimuth,light.azimuth", trials)
    write_csv(folder / "practice.csv", "scan,view.azimuth,light.azimuth", [("bone", 60, 20)])


if __name__ == "__main__":
    main()
