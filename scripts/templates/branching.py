"""Branching tubes, for vessels and corals, and the vector arithmetic that grows them."""
import math
import random
from collections.abc import Sequence

Vector = tuple[float, float, float]
Branch = list[tuple[Vector, float]]  # the points of its centre line, each with its radius


def moved(point: Sequence[float], way: Sequence[float], amount: float) -> Vector:
    return (point[0] + way[0] * amount, point[1] + way[1] * amount, point[2] + way[2] * amount)


def unit(way: Sequence[float]) -> Vector:
    return moved((0, 0, 0), way, 1 / math.hypot(*way))


def any_direction(dice: random.Random) -> Vector:
    return unit([dice.gauss(0, 1) for _ in range(3)])


def in_ball(dice: random.Random, radius: float) -> Vector:
    return moved((0, 0, 0), any_direction(dice), radius * dice.random() ** (1 / 3))


def grow_tree(dice: random.Random, tips: int, step: float, tip_radius: float) -> list[Branch]:
    """Fills the unit ball from below. Each fork shares out the places that are still to be reached,
    and the radii follow Murray's law: a parent's cube is the sum of its children's."""
    branches: list[Branch] = []

    def grow(start: Vector, heading: Vector, radius: float, goals: list[Vector]) -> None:
        middle = moved((0, 0, 0), [sum(axis) for axis in zip(*goals)], 1 / len(goals))
        own = tip_radius * len(goals) ** (1 / 3)
        length = math.dist(start, middle) * (0.6 if len(goals) > 1 else 1)
        point, sway, branch = start, any_direction(dice), [(start, radius)]
        for _ in range(max(3, round(length / step))):
            sway = unit(moved(sway, any_direction(dice), 0.6))
            heading = unit(moved(moved(heading, unit(moved(middle, point, -1)), 0.4), sway, 0.35))
            point, radius = moved(point, heading, step), (radius + own) / 2
            branch.append((point, radius))
        branches.append(branch)
        if len(goals) > 1:
            axis = max(range(3), key=lambda k: sum((goal[k] - middle[k]) ** 2 for goal in goals))
            goals = sorted(goals, key=lambda goal: goal[axis])
            cut = max(1, round(len(goals) * dice.uniform(0.3, 0.6)))
            for share in (goals[:cut], goals[cut:]):
                grow(point, heading, radius, share)

    goals = [in_ball(dice, 1) for _ in range(tips)]
    grow((0, -1, 0), (0, 1, 0), tip_radius * tips ** (1 / 3), goals)
    return branches
