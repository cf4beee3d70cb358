#!/usr/bin/env python3
"""Checks compiled shaders for what some drivers refuse. Usage: check_glsl.py DUMP SOURCES

DUMP is the folder that MESA_SHADER_DUMP_PATH named, and SOURCES has the GLSL files. Shaders must
be ASCII, pass the reference compiler, and give no built-in function an integer where it takes a
float. Every file, and every such call in it, must be part of some shader.

glslang's syntax tree shows implicit conversions, but folds those of constants. So each argument
is first wrapped in an overloaded identity function, whose result is not constant.
"""
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

# The arguments that can be floats, from chapter 8 of the GLSL 3.30 specification.
FLOAT_ARGUMENTS = {
    **dict.fromkeys("""radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
        pow exp log exp2 log2 sqrt inversesqrt abs sign floor trunc round roundEven ceil fract mod
        min max clamp mix step smoothstep isnan isinf floatBitsToInt floatBitsToUint length
        distance dot cross normalize faceforward reflect refract outerProduct lessThan
        lessThanEqual greaterThan greaterThanEqual equal notEqual dFdx dFdy fwidth""".split(),
                    slice(None)),
    **dict.fromkeys("""texture textureProj textureLod textureProjLod textureGrad
        textureProjGrad""".split(), slice(1, None)),
    **dict.fromkeys("textureLodOffset textureProjLodOffset textureGradOffset".split(),
                    slice(1, -1)),
    **dict.fromkeys("textureOffset textureProjOffset".split(), slice(1, 2)),
    "modf": slice(1),
}
TYPES = ["float", "int", "uint", "bool"] + [
    f"{kind}vec{size}" for kind in ("", "i", "u", "b") for size in (2, 3, 4)]
IDENTITIES = " ".join(f"{name} as_given({name} x) {{ return x; }}" for name in TYPES)
STAGES = {"VS": "vert", "GS": "geom", "FS": "frag"}
CALL = re.compile(r"(?<![\w.])(" + "|".join(FLOAT_ARGUMENTS) + r")\s*\(")
WRAPPED = re.compile(r"^(\d+):(\d+) +Function Call: as_given", re.MULTILINE)
CONVERTED = re.compile(r"Convert u?int to float.*\n(\d+):(\d+) +Function Call: as_given")
REFUSED = re.compile(r"^ERROR: (\d+):(\d+): (?!'' : compilation terminated)(.*)", re.MULTILINE)


def without_comments(text: str) -> str:
    return re.sub(r"//.*|/\*(?s:.*?)\*/", lambda found: "\n" * found[0].count("\n"), text)


def float_arguments(code: str) -> Iterator[tuple[int, int]]:
    for call in CALL.finditer(code):
        spans, start, depth = [], call.end(), 0
        for place in range(start, len(code)):
            if depth == 0 and code[place] in ",)":
                spans.append((start, place))
                start = place + 1
            depth += (code[place] in "([") - (code[place] in ")]")
            if depth < 0:
                break
        yield from spans[FLOAT_ARGUMENTS[call[1]]]


def probe(text: str, number: int) -> str:
    """The shader with its arguments wrapped, on the same lines, as source string `number`."""
    code = re.sub(r"(?m)^#line.*|\bconst +(?=float|vec|mat)", "", without_comments(text))
    marks = [mark for start, end in float_arguments(code)
             for mark in ((start, "as_given("), (end, ")"))]
    for place, mark in sorted(marks, reverse=True):
        code = code[:place] + mark + code[place:]
    head = re.match(r"(\s*#(version|extension).*\n)*", code)
    assert head
    line = head[0].count("\n") + 1
    return f"{head[0]}{IDENTITIES}\n#line {line} {number}\n{code[head.end():]}"


@dataclass
class Shader:
    stage: str
    text: str
    origins: dict[int, str]  # "file:line", for the lines that come from a file

    def place(self, line: int) -> str:
        return self.origins.get(line) or "generated: " + self.text.split("\n")[line - 1].strip()


@cache
def bare(text: str) -> str:
    """What is left of any file when it is compiled. An example gains prefixes and blanks."""
    return re.sub(r" |\buser_", "", without_comments(text))


def read_shader(path: Path, sources: dict[Path, str]) -> Shader:
    text, origins = path.read_text(errors="replace"), {}
    for file, source in sources.items():
        if bare(source) in bare(text):
            before = bare(text).count("\n", 0, bare(text).index(bare(source)))
            for line in range(1, source.count("\n") + 1):
                origins[before + line] = f"{file}:{line}"
    return Shader(STAGES[path.name[:2]], text, origins)


def syntax_trees(shaders: list[Shader]) -> "subprocess.CompletedProcess[str]":
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{number}.{shader.stage}" for number, shader in enumerate(shaders)]
        for number, shader in enumerate(shaders):
            Path(folder, names[number]).write_text(probe(shader.text, number))
        return subprocess.run(["glslangValidator", "-i", "--keep-uncalled", *names], cwd=folder,
                              capture_output=True, text=True, check=False)


def uncompiled(sources: dict[Path, str], shaders: list[Shader], seen: set[str]) -> Iterator[str]:
    remedy = "Add a condition that uses it to harness/doctor/conditions.c."
    for file, source in sources.items():
        if not any(bare(source) in bare(shader.text) for shader in shaders):
            yield f"{file}: never compiled. {remedy}"
            continue
        # The tree has a macro's calls on the lines that use it.
        code = re.sub(r"(?m)^#define(.*\\\n)*.*", lambda found: "\n" * found[0].count("\n"),
                      without_comments(source))
        for line in {code.count("\n", 0, end) + 1 for _, end in float_arguments(code)}:
            if f"{file}:{line}" not in seen:
                yield f"{file}:{line}: this branch was never compiled. {remedy}"


def faults_of(shaders: list[Shader], sources: dict[Path, str]) -> Iterator[str]:
    for shader in shaders:
        for index, text in enumerate(shader.text.split("\n")):
            if not text.isascii():
                yield f"{shader.place(index + 1)}: not ASCII"
    trees = syntax_trees(shaders)
    for number, line in CONVERTED.findall(trees.stdout):
        yield (f"{shaders[int(number)].place(int(line))}: a built-in function gets an integer "
               "where it takes a float. Write 1.0 or float(n).")
    for number, line, message in REFUSED.findall(trees.stdout):
        yield f"{shaders[int(number)].place(int(line))}: {message}"
    if trees.returncode:
        yield f"glslangValidator failed. {trees.stderr}"
        return
    yield from uncompiled(sources, shaders, {shaders[int(number)].place(int(line))
                                             for number, line in WRAPPED.findall(trees.stdout)})


def main() -> int:
    dump, folder = map(Path, sys.argv[1:])
    sources = {path: path.read_text(errors="replace") for path in sorted(folder.rglob("*"))
               if path.suffix[1:] in ("glsl", *STAGES.values())}
    shaders = [read_shader(path, sources) for path in sorted(dump.glob("*.glsl"))]
    if not shaders:
        sys.exit(f"{dump} has no shaders. The check needs Mesa's driver.")
    faults = sorted(set(faults_of(shaders, sources)))
    print("\n".join(faults) or f"{len(shaders)} shaders from {len(sources)} files pass.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
