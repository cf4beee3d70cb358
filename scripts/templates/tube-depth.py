#!/usr/bin/env python3
"""Dense streamlines of swirling flows, which fill a ball and never touch."""
import itertools
import math
import random
from collections import defaultdict
from collections.abc import Callable

from branching import Vector, any_direction, in_ball, moved, unit
from writing import folder_of, write_csv

FLOWS = 2
RADIUS, STEP, GAP = 50.0, 3.0, 5.5  # of the ball; between a line's points; between lines


def random_flow(dice: random.Random) -> Callable[[Vector], Vector]:
    """The direction of a sum of transverse waves, which has no sources or sinks."""
    waves = []
    for _ in range(6):
        normal, push = any_direction(dice), any_direction(dice)
        across = moved(push, normal, -sum(a * b for a, b in zip(push, normal)))
        waves.append((normal, across, dice.uniform(0, math.tau)))

    def direction(point: Vector) -> Vector:
        total = (0.0, 0.0, 0.0)
        for normal, across, phase in waves:
            along = sum(a * b for a, b in zip(point, normal))
            total = moved(total, across, math.sin(4.2 * along / RADIUS + phase))
        return unit(total)

    return direction


def streamlines(dice: random.Random) -> list[list[Vector]]:
    flow, lines = random_flow(dice), []
    taken: dict[tuple[int, ...], list[Vector]] = defaultdict(list)

    def cell_of(point: Vector) -> tuple[int, ...]:
        return tuple(math.floor(x / GAP) for x in point)

    def trace(point: Vector, step: float) -> list[Vector]:
        line: list[Vector] = []
        while len(line) < 40 and math.hypot(*point) < RADIUS:
            if any(math.dist(point, other) < GAP for other in taken[cell_of(point)]):
                break
            if line and math.dist(flow(point), flow(line[-1])) > 0.4:  # too sharp a turn
                break
            line.append(point)
            point = moved(point, flow(moved(point, flow(point), step / 2)), step)
        return line

    for _ in range(2500):
        start = in_ball(dice, RADIUS)
        line = trace(start, -STEP)[:0:-1] + trace(start, STEP)
        if len(line) < 14:
            continue
        lines.append(line)
        for point in line:
            for cell in itertools.product(*((k - 1, k, k + 1) for k in cell_of(point))):
                taken[cell].append(point)
    return lines


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    for flow in range(1, FLOWS + 1):
        rows = [
            (f"t{number}", *(f"{x:.2f}" for x in point), "#94bce0")
            for number, line in enumerate(streamlines(dice))
            for point in line
        ]
        write_csv(folder / "flows" / f"flow-{flow}.csv", "name,x,y,z,colour", rows)
    trials = [(f"flow-{i + 1}", gap) for i in range(FLOWS) for gap in (0.02, 0.06)]
    write_csv(folder / "trials.csv", "flow,depth.difference", trials)


if __name__ == "__main__":
    main()
