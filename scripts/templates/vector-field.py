#!/usr/bin/env python3
"""Streamlines of flows with two critical points each, and questions about them.

A flow blends two linear ones by inverse distance, so near each point it is exactly that point's.
"""
import math
import random
from collections.abc import Callable, Sequence

from writing import folder_of, write_csv

SIDE, STEP, MOST_STEPS = 999, 32, 24
# The rates along a point's own axes, and how fast it turns about the last.
KINDS = {"source": (1, 0.8, 0.6, 0), "sink": (-1, -0.8, -0.6, 0),
         "saddle": (0.7, 0.5, -1, 0), "spiral": (-0.2, -0.2, 0.3, 1.1)}

Point = Sequence[float]
Flow = Callable[[Point], Point]
Row = tuple[object, ...]


def moved(point: Point, way: Point, share: float) -> Point:
    return (point[0] + share * way[0], point[1] + share * way[1], point[2] + share * way[2])


def heading(dice: random.Random) -> Point:
    way = [dice.gauss(0, 1) for _ in range(3)]
    return moved((0, 0, 0), way, 1 / math.hypot(*way))


def linear_flow(centre: Point, kind: str, dice: random.Random) -> Flow:
    normal = heading(dice)
    axes = [[(i == j) - 2 * normal[i] * normal[j] for j in range(3)] for i in range(3)]
    a, b, c, turn = KINDS[kind]
    sign = dice.choice((1, -1)) if kind in ("saddle", "spiral") else 1
    own = ((a, -turn, 0), (turn, b, 0), (0, 0, c))
    p, q, r = ([sign * sum(axes[i][k] * own[k][m] * axes[m][j] for k in range(3) for m in range(3))
                for j in range(3)] for i in range(3))

    def flow(point: Point) -> Point:
        x, y, z = moved(point, centre, -1)
        return (p[0] * x + p[1] * y + p[2] * z, q[0] * x + q[1] * y + q[2] * z,
                r[0] * x + r[1] * y + r[2] * z)

    return flow


def blend(centres: list[Point], flows: list[Flow]) -> Flow:
    def flow(point: Point) -> Point:
        first, second = math.dist(point, centres[0]) ** 4, math.dist(point, centres[1]) ** 4
        share = first / (first + second)
        return moved(moved((0, 0, 0), flows[0](point), 1 - share), flows[1](point), share)

    return flow


def is_inside(point: Point, margin: float = 0) -> bool:
    return margin <= min(point) and max(point) <= SIDE - margin


def trace(flow: Flow, start: Point, step: float, count: int) -> list[Point]:
    """By the midpoint method in half steps of equal length, up to a wall or a standstill."""
    points, at = [start], start
    for i in range(2 * count):
        way = flow(at)
        way = flow(moved(at, way, step / 4 / math.hypot(*way)))
        at = moved(at, way, step / 2 / math.hypot(*way))
        if not is_inside(at) or math.hypot(*way) < 15:
            break
        points += [at] * (i % 2)
    return points


def streamlines(flow: Flow, centres: list[Point], dice: random.Random) -> list[list[Point]]:
    thirds = (170, 500, 830)
    seeds = [moved((x, y, z), heading(dice), 60) for x in thirds for y in thirds for z in thirds]
    seeds += [moved(centre, heading(dice), 110) for centre in centres for _ in range(10)]
    lines = [trace(flow, seed, -STEP, MOST_STEPS)[:0:-1] + trace(flow, seed, STEP, MOST_STEPS)
             for seed in seeds]
    return [line for line in lines if len(line) > 3]


def text(point: Point) -> str:
    return " ".join(str(round(part)) for part in point)


def speed_marks(flow: Flow, lines: list[list[Point]], faster: str, dice: random.Random) -> str:
    """Equally far from the middle, since the flows are faster towards the walls, and within the
    range of the colours."""
    middle = [SIDE / 2] * 3
    points = [at for line in lines for at in line
              if is_inside(at, 100) and 120 < math.hypot(*flow(at)) < 500]
    while True:
        fast, slow = dice.sample(points, 2)
        ratio = math.hypot(*flow(fast)) / math.hypot(*flow(slow))
        if (1.8 < ratio < 2.5 and math.dist(fast, slow) > 350
                and abs(math.dist(fast, middle) - math.dist(slow, middle)) < 20):
            return " | ".join(map(text, (fast, slow) if faster == "A" else (slow, fast)))


def advection_marks(flow: Flow, lines: list[list[Point]], passes: bool, dice: random.Random) -> str:
    """A point that is missed lies as far from the start as the one that is passed. Drawn lines
    run near both points and all the way, so that they show the answer."""
    drawn = [at for line in lines for at in line[::2]]

    def is_shown(point: Point) -> bool:
        return any(math.dist(point, at) < 75 for at in drawn)

    while True:
        start = [dice.randint(100, SIDE - 100) for _ in range(3)]
        path = trace(flow, start, STEP, 40)
        if len(path) < 16 or math.dist(start, path[15]) < 300 or not is_inside(path[15], 100):
            continue
        aside = moved(moved(path[15], heading(dice), 280), start, -1)
        other = moved(start, aside, math.dist(start, path[15]) / math.hypot(*aside))
        if (is_inside(other, 100) and all(math.dist(other, at) > 200 for at in path)
                and all(map(is_shown, (other, *path[:16])))):
            return f"{text(start)} | {text(path[15] if passes else other)}"


def make_flow(kinds: Sequence[str], dice: random.Random) -> tuple[Flow, list[Point]]:
    way = heading(dice)
    centres = [moved([SIDE / 2] * 3, way, reach) for reach in (290, -290)]
    return blend(centres, [linear_flow(*each, dice) for each in zip(centres, kinds)]), centres


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(2009)
    a, b, c, d = KINDS
    pairs = [(a, b), (c, d), (a, c), (b, d), (d, a), (c, b), (b, a), (d, c)]
    for name, chosen in (("trials", pairs), ("practice", pairs[:2])):
        lists: dict[str, list[Row]] = {"type": [], "advection": [], "speed": []}
        for number, kinds in enumerate(chosen, 1):
            flow, centres = make_flow(kinds, dice)
            lines, path = streamlines(flow, centres, dice), f"flows/{name}-{number}.csv"
            write_csv(folder / path, "name,x,y,z,speed", (
                (i, *text(at).split(), round(math.hypot(*flow(at)) / 10))
                for i, line in enumerate(lines) for at in line))
            for i in range(2):
                lists["type"].append((path, text(centres[i]), kinds[i]))
                lists["advection"].append((path, advection_marks(flow, lines, not i, dice),
                                           ("yes", "no")[i]))
                lists["speed"].append((path, speed_marks(flow, lines, "AB"[i], dice), "AB"[i]))
        for task, rows in lists.items():
            if name == "practice":  # which goes through its list in order
                dice.shuffle(rows)
            write_csv(folder / f"{task}-{name}.csv", "shapes.file,marks,truth", rows)


if __name__ == "__main__":
    main()
