#!/usr/bin/env python3
"""Landmarks, in metres, that differ in both shape and colour."""
import math

from surfaces import Mesh, ball, lathe, sweep, write_obj
from writing import folder_of

Parts = list[tuple[str, Mesh]]
WHITE, RED, BROWN = "f4f4f0", "d82820", "805028"


def solid(*profile: tuple[float, float], segments: int = 16) -> Mesh:
    return lathe([(0, profile[0][1]), *profile, (0, profile[-1][1])], segments)


def striped(colours: list[str], bottom: float, top: float, height: float) -> Parts:
    rings = [(bottom + (top - bottom) * i / len(colours), height * i / len(colours))
             for i in range(len(colours) + 1)]
    return [(colour, solid(rings[i], rings[i + 1])) for i, colour in enumerate(colours)]


def landmarks() -> dict[str, Parts]:
    cap = [(0.9 * math.cos(i / 4), 1 + 0.65 * math.sin(i / 4)) for i in range(7)]
    vase = [(0.4 + 0.24 * math.sin(0.62 * i - 0.4), 0.16 * i) for i in range(11)]
    hoop = sweep(lambda v: (0.7 * math.cos(math.tau * v), 1.1 + 0.7 * math.sin(math.tau * v), 0),
                 lambda u, v: 0.17, 12, 24)
    return {
        "lighthouse": [*striped([RED, WHITE, RED, WHITE], 0.5, 0.3, 1.6),
                       ("ffe060", solid((0.22, 1.6), (0.22, 1.9))),
                       (RED, solid((0.36, 1.9), (0, 2.2)))],
        "mushroom": [(WHITE, solid((0.32, 0), (0.2, 1))), ("9040c0", solid(*cap))],
        "fir": [(BROWN, solid((0.13, 0), (0.13, 0.4))),
                *(("208838", solid((0.8 - 0.18 * i, 0.4 + 0.5 * i), (0, 1.3 + 0.45 * i)))
                  for i in range(3))],
        "vase": [("2860d8", solid(*vase))],
        "hoop": [("404048", solid((0.5, 0), (0.15, 0.3))), ("f0c010", hoop)],
        "traffic_cone": [*striped(["f87010", WHITE, "f87010"], 0.55, 0.08, 1.6),
                         ("404048", solid((0.95, 0), (0.95, 0.1), segments=4))],
        "hourglass": [(BROWN, solid((0.65, 0), (0.65, 0.12))),
                      ("30c8d0", solid((0.55, 0.12), (0.06, 0.9), (0.55, 1.68))),
                      (BROWN, solid((0.65, 1.68), (0.65, 1.8)))],
        "pawn": [("282830", solid((0.6, 0), (0.6, 0.15), (0.3, 0.4), (0.16, 1.1), (0.36, 1.2))),
                 ("282830", ball((0, 1.5, 0), 0.35))],
    }


def main() -> None:
    for name, parts in landmarks().items():
        write_obj(folder_of(__file__) / f"landmarks/{name}.obj", parts)


if __name__ == "__main__":
    main()
