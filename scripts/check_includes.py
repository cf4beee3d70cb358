#!/usr/bin/env python3
"""Checks that includes follow the arrows of docs/architecture.md and never run in a circle.

A .c file and the header of its name count as one unit, so that two units that call each other
are a circle even where their headers are not. POSIX headers belong to base/platform/.
Nor may the folders of shaders/ form a circle.
"""
import re
import sys
from collections import deque
from pathlib import Path

ARROWS: dict[str, set[str]] = {
    "base": set(),
    "db": {"base"},
    "scenarios": {"base"},
    "shaders": {"base", "scenarios"},
    "trials": {"base", "db", "scenarios"},
    "analysis": {"base", "db"},
    "harness": {"base", "db", "scenarios", "shaders", "trials"},
}
LIBRARY_OWNERS = {"SDL": "harness", "GL/": "shaders", "sqlite3": "db", "Rmath": "analysis"}
PLATFORM = "base/platform/"
PLATFORM_HEADER = re.compile(
    r"(sys|linux|asm|mach|mach-o|net|netinet|arpa)/.*|glib-unix.h|glib/gstdio.h|gio/gunix.*"
    r"|(aio|alloca|dirent|dlfcn|endian|err|execinfo|fcntl|fnmatch|ftw|getopt|glob|grp|iconv"
    r"|langinfo|libgen|malloc|netdb|poll|pthread|pty|pwd|regex|sched|semaphore|signal|spawn"
    r"|strings|syslog|termios|unistd|utime|wordexp).h"
)
# These need nothing from another folder of shaders/, so any of them may include them.
SELF_CONTAINED = {
    "shaders/culling/bounds",
    "shaders/culling/mesh_info",
    "shaders/shading/linear_light",
    "shaders/software/driver",
    "shaders/sorting/ranking",
}
# These lie with the rest of llvmpipe's code, but are parts of another folder's technique.
PART_OF = {"shaders/software/transparency_frame": "shaders/occlusion/"}
INCLUDE = re.compile(r'^\s*#\s*include\s+(["<])(.+)[">]', re.MULTILINE)

Graph = dict[str, set[str]]


def read_includes(root: Path, faults: list[str]) -> Graph:
    graph: Graph = {}
    for folder, allowed in ARROWS.items():
        for path in sorted((root / folder).rglob("*.[ch]")):
            name = path.relative_to(root)
            unit = str(name.with_suffix(""))
            graph.setdefault(unit, set())
            for bracket, header in INCLUDE.findall(path.read_text(encoding="utf-8")):
                if bracket == "<":
                    if PLATFORM_HEADER.fullmatch(header) and not unit.startswith(PLATFORM):
                        faults.append(f"{name}: only {PLATFORM} may include <{header}>")
                    faults += [
                        f"{name}: only {owner}/ may include <{header}>"
                        for start, owner in LIBRARY_OWNERS.items()
                        if header.startswith(start) and folder != owner
                    ]
                elif (root / header).exists():  # The others are made by the build.
                    if header.split("/")[0] not in allowed | {folder}:
                        faults.append(f"{name}: {folder}/ may not include {header}")
                    graph[unit] |= {header.removesuffix(".h")} - {unit}
    return graph


def renderer_folders(graph: Graph) -> Graph:
    """Which folders of shaders/ include which."""
    folders: Graph = {}
    for unit, included in graph.items():
        for other in included if unit in SELF_CONTAINED else included - SELF_CONTAINED:
            start, end = (re.match(r"shaders/\w+/", PART_OF.get(name, name))
                          for name in (unit, other))
            if start and end and start[0] != end[0]:
                folders.setdefault(start[0], set()).add(end[0])
    return folders


def shortest_circle(graph: Graph, start: str) -> list[str]:
    ways = deque([[start]])
    reached: set[str] = set()
    while ways:
        way = ways.popleft()
        for unit in sorted(graph.get(way[-1], set()) - reached):
            if unit == start:
                return way
            reached.add(unit)
            ways.append(way + [unit])
    return []


def main() -> int:
    faults: list[str] = []
    graph = read_includes(Path(__file__).resolve().parent.parent, faults)
    graph |= renderer_folders(graph)
    circles = {frozenset(way): way for unit in graph if (way := shortest_circle(graph, unit))}
    faults += ["a circle: " + " -> ".join(way + way[:1]) for way in circles.values()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
