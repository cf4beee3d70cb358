"""Meshes from parametric surfaces, and the files that hold them. Y is up."""
import math
import struct
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

Point = tuple[float, float, float]


class Mesh(NamedTuple):
    points: list[Point]
    faces: list[list[int]]  # anticlockwise from outside


def grid(surface: Callable[[float, float], Point], columns: int, rows: int) -> Mesh:
    """Both parameters run from 0 to 1. Seams and poles are welded, so that they shade smoothly."""
    numbers: dict[Point, int] = {}

    def number(column: int, row: int) -> int:
        # The offset keeps round values away from the boundary between two roundings.
        point = surface(column / columns, row / rows)
        x, y, z = (round(value + 1.37e-6, 4) + 0.0 for value in point)
        return numbers.setdefault((x, y, z), len(numbers))

    at = [[number(i, j) for j in range(rows + 1)] for i in range(columns + 1)]
    corners = (
        list(dict.fromkeys((at[i][j], at[i + 1][j], at[i + 1][j + 1], at[i][j + 1])))
        for i in range(columns)
        for j in range(rows)
    )
    return Mesh(list(numbers), [face for face in corners if len(face) > 2])


def around(radius: float, height: float, turns: float) -> Point:
    return radius * math.sin(math.tau * turns), height, radius * math.cos(math.tau * turns)


def lathe(profile: Sequence[tuple[float, float]], segments: int = 24) -> Mesh:
    """Turns (radius, height) pairs, from the bottom up, about the Y axis."""
    last = len(profile) - 1
    return grid(lambda u, v: around(*profile[round(v * last)], u), segments, last)


def ball(centre: Point, radius: float, segments: int = 16) -> Mesh:
    def surface(u: float, v: float) -> Point:
        x, y, z = around(radius * math.sin(math.pi * v), -radius * math.cos(math.pi * v), u)
        return centre[0] + x, centre[1] + y, centre[2] + z

    return grid(surface, segments, segments * 3 // 4)


def sweep(path: Callable[[float], Point], radius: Callable[[float, float], float],
          segments: int, steps: int) -> Mesh:
    """A tube along a path that never runs along Z. `radius` takes the turn and the way along."""
    def surface(u: float, v: float) -> Point:
        before, middle, after = path(v - 1e-4), path(v), path(v + 1e-4)
        x, y, z = ((b - a) / math.dist(before, after) for a, b in zip(before, after))
        level = math.hypot(x, y)
        side, over = (y / level, -x / level, 0), (-z * x / level, -z * y / level, level)
        across, _, up = around(radius(u, v), 0, u)
        x, y, z = (m + across * s + up * o for m, s, o in zip(middle, side, over))
        return x, y, z

    return grid(surface, segments, steps)


def join(meshes: Sequence[Mesh]) -> Mesh:
    whole = Mesh([], [])
    for mesh in meshes:
        whole.faces.extend([len(whole.points) + i for i in face] for face in mesh.faces)
        whole.points.extend(mesh.points)
    return whole


def write_ply(path: Path, mesh: Mesh) -> None:
    """In binary, with whole numbers for ten-thousandths of a unit, which keeps it small."""
    header = (
        f"ply\nformat binary_little_endian 1.0\nelement vertex {len(mesh.points)}\n"
        "property short x\nproperty short y\nproperty short z\n"
        f"element face {len(mesh.faces)}\nproperty list uchar ushort vertex_indices\nend_header\n"
    )
    points = (struct.pack("<3h", *(round(1e4 * value) for value in p)) for p in mesh.points)
    faces = (struct.pack(f"<B{len(face)}H", len(face), *face) for face in mesh.faces)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(header.encode() + b"".join(points) + b"".join(faces))


def write_obj(path: Path, parts: Sequence[tuple[str, Mesh]]) -> None:
    """Each part comes with its colour, as rrggbb. The materials go into a file beside it."""
    materials = path.with_suffix(".mtl")
    lines, count = [f"mtllib {materials.name}", f"o {path.stem}"], 1
    for colour, mesh in parts:
        lines += ["v {:g} {:g} {:g}".format(*point) for point in mesh.points]
        lines.append(f"usemtl {colour}")
        lines += ["f " + " ".join(str(count + i) for i in face) for face in mesh.faces]
        count += len(mesh.points)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    materials.write_text("".join(
        "newmtl {}\nKd {:.2f} {:.2f} {:.2f}\n".format(name, *(b / 255 for b in bytes.fromhex(name)))
        for name in dict.fromkeys(colour for colour, _ in parts)
    ), encoding="utf-8")
