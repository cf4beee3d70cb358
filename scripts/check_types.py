#!/usr/bin/env python3
"""Checks that no type name stands for two types in one program."""
import re
import sys
from collections import defaultdict
from pathlib import Path

PROGRAMS = (
    ("harness", "trials", "shaders", "scenarios", "db", "base"),
    ("analysis", "db", "base"),
)
# One kernel is compiled for each instruction set, with that set's vectors under these names.
PER_INSTRUCTION_SET = {"Floats", "Mask"}
# `typedef struct Name Name;` only declares, and so matches none of these.
DEFINITION = re.compile(
    r"^(?:typedef )?(?:struct|union|enum) (\w+) \{"
    r"|^\} (\w+);"
    r"|^typedef [^;{(]*\(\*(\w+)\)"
    r"|^typedef (?!struct |union |enum )[^;{(]*?(\w+)(?:\[\w+\])*(?:;|\((?!\*)| __attribute__)",
    re.MULTILINE,
)


def clashes(root: Path, folders: tuple[str, ...]) -> set[str]:
    files: dict[str, set[str]] = defaultdict(set)
    for folder in folders:
        for path in (root / folder).rglob("*.[ch]"):
            for groups in DEFINITION.findall(path.read_text(encoding="utf-8")):
                files["".join(groups)].add(str(path.relative_to(root)))
    return {
        f"{name} names several types: {', '.join(sorted(places))}"
        for name, places in files.items()
        if len(places) > 1 and name not in PER_INSTRUCTION_SET
    }


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    faults = {fault for program in PROGRAMS for fault in clashes(root, program)}
    for fault in sorted(faults):
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
