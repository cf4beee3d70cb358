#!/usr/bin/env python3
"""Random graphs in a ball, each with two nodes that do or do not share a neighbour.

Two thirds of the nodes are leaves, each linked to two of the others. The two nodes are leaves, so
both have two links. How far apart they are, in space and in the picture, and how many links their
neighbours have, is the same for either answer.
"""
import itertools
import math
import random

from writing import folder_of, write_csv

NODES, HUBS, RADIUS, NODE_RADIUS = 75, 25, 100, 3
EYE = 400  # about where the viewer starts, on the z axis

Point = tuple[float, ...]
Links = dict[int, list[int]]  # from each leaf to its hubs


def lay_out(dice: random.Random) -> list[Point]:
    nodes: list[Point] = []
    while len(nodes) < NODES:
        node = tuple(dice.randint(-RADIUS, RADIUS) for _ in range(3))
        if math.hypot(*node) < RADIUS and all(math.dist(node, other) > 20 for other in nodes):
            nodes.append(node)
    return nodes


def touches(node: Point, start: Point, end: Point) -> bool:
    detour = math.dist(start, node) + math.dist(node, end)
    # Within the ellipsoid about the link that is a node's diameter from it at the middle.
    return detour < math.hypot(math.dist(start, end), 4 * NODE_RADIUS) + 0.5


def link(nodes: list[Point], dice: random.Random) -> Links:
    """Every hub gets four links."""
    while True:
        ends = dice.sample(list(range(HUBS)) * 4, 4 * HUBS)
        links = {HUBS + i: ends[2 * i:2 * i + 2] for i in range(len(nodes) - HUBS)}
        if all(first != second for first, second in links.values()):
            return links


def is_clear(leaf: int, nodes: list[Point], links: Links) -> bool:
    """No node covers it at first, no other link touches it, and its own touch no other node."""
    seen = [(x * EYE / (EYE - z), y * EYE / (EYE - z)) for x, y, z in nodes]
    others = [i for i in range(NODES) if i != leaf]
    return not (
        any(math.dist(seen[leaf], seen[i]) < 4 * NODE_RADIUS for i in others)
        or any(touches(nodes[i], nodes[leaf], nodes[hub])
               for hub in links[leaf] for i in others if i != hub)
        or any(touches(nodes[leaf], nodes[other], nodes[hub])
               for other in links if other != leaf for hub in links[other]))


def graph(linked: bool, apart: float, dice: random.Random) -> tuple[list[Point], Links, int, int]:
    while True:
        nodes = lay_out(dice)
        links = link(nodes, dice)
        pairs = [(a, b) for a, b in itertools.combinations(links, 2)
                 if len(set(links[a]) & set(links[b])) == linked
                 and abs(math.dist(nodes[a], nodes[b]) - apart) < 8
                 and abs(math.dist(nodes[a][:2], nodes[b][:2]) - 0.85 * apart) < 8]
        for a, b in dice.sample(pairs, len(pairs)):
            if is_clear(a, nodes, links) and is_clear(b, nodes, links):
                return nodes, links, a, b


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1996)
    for name, count in (("trials", 48), ("practice", 12)):
        rows = []
        for i in range(count):
            nodes, links, a, b = graph(i % 2 == 0, 70 + 20 * (i // 2 % 4), dice)
            path = f"graphs/{name}-{i + 1:02}.csv"
            table: list[tuple[object, ...]] = [
                (j, *at, "", "", *(("end", 5) if j in (a, b) else ("", "")))
                for j, at in enumerate(nodes)]
            table += [("", "", "", "", j, hub, "", "") for j in links for hub in links[j]]
            write_csv(folder / path, "name,x,y,z,from,to,kind,radius", table)
            rows.append((path, ("yes", "no")[i % 2]))
        if name == "practice":  # which goes through its list in order
            dice.shuffle(rows)
        write_csv(folder / f"{name}.csv", "shapes.file,truth", rows)


if __name__ == "__main__":
    main()
