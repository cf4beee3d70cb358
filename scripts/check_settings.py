#!/usr/bin/env python3
"""Checks that the settings and choices which the C source names are declared.

Usage: check_settings.py [ROOT]

A name is followed back from each call of settings_text and its kin: through conditionals,
variables, arrays, concatenation, and the parameters of functions that pass it on. What is known
only at run time matches anything. In other strings, such as tables and messages, a dotted word
is a fault if it is nearly a setting's name.
"""
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from fnmatch import filter as matching
from itertools import product
from pathlib import Path

FOLDERS = ["base", "scenarios", "shaders", "trials", "harness"]
# Each takes a name second, and those of the second list a value third. The other functions of
# settings.h are found because they pass their names on to these.
TAKE_NAMES = ["registry_find"]
TAKE_VALUES = ["settings_is", "settings_put", "settings_set"]
TOKEN = re.compile(r'^# (\d+) "(.*)".*\n|\n|"(?:\\.|[^"\\])*"|'
                   r"'(?:\\.|[^'\\])*'|\w+|->|[=!<>]=|\S", re.MULTILINE)
DOTTED = re.compile(r"(?<![\w./%*-])[a-z][a-z-]*(?:\.[a-z][a-z_-]*)+(?![\w./%*-]*[\w/%*])")
FILE_ENDINGS = (".glsl", ".frag", ".vert", ".csv", ".yaml", ".png", ".md", ".txt")


@dataclass
class Node:
    """A token, or an opening bracket with all that it encloses."""
    text: str
    place: str
    inside: list["Node"] = field(default_factory=list)


Nodes = list[Node]


def preprocess(root: Path) -> str:
    """All files in one run of the preprocessor, with the project's macros and no others."""
    text = ""
    for pattern in ("*.h", "*.c"):
        for path in sorted(path for name in FOLDERS for path in (root / name).rglob(pattern)):
            source = re.sub(r"(?m)^#\s*(include|pragma|error).*", "", path.read_text())
            text += f'#line 1 "{path.relative_to(root)}"\n{source}\n'
            if pattern == "*.c":
                text += "".join(f"#undef {name}\n" for name in re.findall(r"#define (\w+)", source))
    return subprocess.run(["cc", "-E", "-w", "-"], input=text, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def parse(text: str) -> dict[str, Nodes]:
    files: dict[str, Nodes] = {}
    stack: list[Nodes] = []
    file, line = "", 0
    for token in TOKEN.finditer(text):
        word = token[0]
        if token[1]:
            file, line = token[2], int(token[1])
        elif word == "\n":
            line += 1
        elif word in ")]}":
            stack.pop()
        else:
            nodes = stack[-1] if stack else files.setdefault(file, [])
            if word[0] == '"' and nodes and nodes[-1].text[0] == '"':
                nodes[-1].text = nodes[-1].text[:-1] + word[1:]
                continue
            nodes.append(Node(word, f"{file}:{line}"))
            if word in "([{":
                stack.append(nodes[-1].inside)
    return files


def walk(nodes: Nodes) -> Iterator[tuple[Nodes, int]]:
    for index, node in enumerate(nodes):
        yield nodes, index
        if node.inside:
            yield from walk(node.inside)


def split(nodes: Nodes, *separators: str) -> list[Nodes]:
    parts: list[Nodes] = [[]]
    for node in nodes:
        if node.text in separators:
            parts.append([])
        else:
            parts[-1].append(node)
    return parts


def assignments(nodes: Nodes) -> dict[str, list[Nodes]]:
    found: dict[str, list[Nodes]] = {}
    for siblings, index in walk(nodes):
        if siblings[index].text == "=":
            name = siblings[index - 1 - (siblings[index - 1].text == "[")].text
            found.setdefault(name, []).append(split(siblings[index + 1:], ",", ";")[0])
    return found


def texts(expression: Nodes, variables: dict[str, list[Nodes]]) -> set[str]:
    """What it can be, as patterns: * is unknown, and {N} is a function's parameter."""
    words = [node.text for node in expression]
    if "?" in words:
        return {text for branch in split(expression[words.index("?") + 1:], ":")
                for text in texts(branch, variables)}
    if words[:1] == ["*"] or words[1:][-1:] == ["["]:
        return texts(expression[1:] if words[0] == "*" else expression[:-1], variables)
    if words == ["("]:
        return texts(expression[0].inside, variables)
    if words[-1:] == ["{"]:
        return {text for item in split(expression[-1].inside, ",")
                for text in texts(item, variables)}
    if words in ([], ["NULL"]):
        return set()
    if len(words) == 1 and words[0][0] == '"':
        return {words[0][1:-1]}
    if len(words) == 1 and words[0] in variables:
        others = {name: values for name, values in variables.items() if name != words[0]}
        return {text for value in variables[words[0]] for text in texts(value, others)}
    if words == ["g_strconcat", "("]:
        parts = [texts(part, variables) or {""} for part in split(expression[1].inside, ",")]
        return {"".join(choice) for choice in product(*parts)}
    if words in (["g_strdup_printf", "("], ["arena_format", "("]):
        form = split(expression[1].inside, ",")[words[0] == "arena_format"]
        return {re.sub(r"%[^a-z]*[a-z]+", "*", text) for text in texts(form, variables)}
    return {"*"}


def declarations(files: dict[str, Nodes], reference: str) -> dict[str, set[str]]:
    """Each name, with the values that it can have, or * for any."""
    tables = assignments([node for nodes in files.values() for node in nodes if node.text != "("])
    declared: dict[str, set[str]] = {}
    for row in (nodes[i] for file in files.values() for nodes, i in walk(file)):
        kind = next((node.text for node in row.inside if node.text.startswith("SETTING_")), None)
        name = next((node.text[1:-1] for node in row.inside if node.text[0] == '"'), None)
        if row.text != "{" or not kind or not name:
            continue
        fields = assignments(row.inside)
        values = {"true", "false"} if kind == "SETTING_BOOLEAN" else {"*"}
        if kind == "SETTING_CHOICE" and "choices" in fields:
            values = texts(fields["choices"][0], tables)
        elif kind == "SETTING_CHOICE":  # the names of parts, which only the built program knows
            listed = re.search(rf"\| `{re.escape(name)}` \| ([\w, .-]+) \|", reference)
            values = set(listed[1].replace("FILE.", "*.").split(", ")) if listed else values
        declared.setdefault(name, set()).update(values)
    return declared


@dataclass
class Call:
    caller: str
    callee: str  # a static function's name starts with its file
    place: str
    arguments: list[Nodes]
    variables: dict[str, list[Nodes]]

    def texts(self, index: int) -> set[str]:
        return {text for argument in self.arguments[index:index + 1]
                for text in texts(argument, self.variables)}


def calls_in(file: str, nodes: Nodes) -> Iterator[Call]:
    bodies = [i for i in range(2, len(nodes)) if (nodes[i - 1].text, nodes[i].text) == ("(", "{")
              and nodes[i - 2].text != "="]
    own = {nodes[i - 2].text: file + nodes[i - 2].text for i in bodies if file.endswith(".c")
           and "static" in [node.text for node in split(nodes[:i], ";", "{")[-1]]}
    shared = assignments([Node(node.text, node.place) if i in bodies else node
                          for i, node in enumerate(nodes)])
    for i in bodies:
        name, body = nodes[i - 2].text, nodes[i].inside
        variables = shared | assignments(body)
        for number, parameter in enumerate(split(nodes[i - 1].inside, ",")):
            if any(node.text == "char" for node in parameter):
                variables.setdefault(parameter[-1].text, []).append([Node(f'"{{{number}}}"', "")])
        for siblings, index in walk(body):
            if index and siblings[index].text == "(":
                callee = siblings[index - 1]
                yield Call(own.get(name, name), own.get(callee.text, callee.text), callee.place,
                           split(siblings[index].inside, ","), variables)


def unknown_parameters(pattern: str) -> str:
    return re.sub(r"\{\d+\}", "*", pattern)


def names_passed(calls: list[Call]) -> Iterator[tuple[str, str]]:
    """The place and the pattern of each name that reaches the registry."""
    by_callee: dict[str, list[Call]] = {}
    for call in calls:
        by_callee.setdefault(call.callee, []).append(call)
    waiting = [(function, "{1}") for function in TAKE_NAMES + TAKE_VALUES]
    seen = set(waiting)
    while waiting:
        function, template = waiting.pop()
        for call in by_callee.get(function, []):
            parts = [call.texts(int(part)) if i % 2 else {part}
                     for i, part in enumerate(re.split(r"\{(\d+)\}", template))]
            for pattern in map("".join, product(*parts)):
                yield call.place, unknown_parameters(pattern)
                if "{" in pattern and len(pattern) < 80 and (call.caller, pattern) not in seen:
                    seen.add((call.caller, pattern))
                    waiting.append((call.caller, pattern))


def values_named(calls: list[Call]) -> Iterator[tuple[str, set[str], set[str]]]:
    """Each place where one of some settings meets one of some values."""
    for call in calls:
        if call.callee in TAKE_VALUES:
            yield call.place, call.texts(1), call.texts(2)
        elif call.callee in ("strcmp", "g_strcmp0", "g_str_equal"):
            first = call.arguments[0]
            for value in call.variables.get(first[0].text, [first]) if len(first) == 1 else [first]:
                if [node.text for node in value] == ["settings_text", "("]:
                    yield (call.place, texts(split(value[1].inside, ",")[1], call.variables),
                           call.texts(1))


def faults_of(files: dict[str, Nodes], declared: dict[str, set[str]]) -> Iterator[str]:
    calls = [call for file, nodes in files.items() for call in calls_in(file, nodes)]
    names, values = set(names_passed(calls)), list(values_named(calls))
    for node in (nodes[i] for file in files.values() for nodes, i in walk(file)):
        if node.text[0] != '"':
            continue
        text = node.text[1:-1].replace("\\n", " ")
        names |= {(node.place, word) for word in DOTTED.findall(text)
                  if word not in declared and not word.endswith(FILE_ENDINGS)
                  and not matching(declared, word + ".*")
                  and get_close_matches(word, declared, 1, 0.88)}
        if assignment := re.fullmatch(r"([\w.]+)=([\w-]+)", text):
            values.append((node.place, {assignment[1]}, {assignment[2]}))
    for place, name in names:
        if name and not matching(declared, name):
            close = get_close_matches(name, declared, 1)
            yield f'{place}: no table declares "{name}".' + "".join(f" {near}?" for near in close)
    for place, settings, words in values:
        choices = {choice for name in settings for choice in declared.get(name, {"*"})}
        for word in map(unknown_parameters, words):
            if choices and "*" not in choices and not matching(choices, word):
                yield f'{place}: {" or ".join(sorted(settings))} cannot be "{word}".'


def main() -> int:
    root = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent
    files = parse(preprocess(root))
    declared = declarations(files, (root / "docs/settings.md").read_text())
    faults = sorted(set(faults_of(files, declared)))
    print("\n".join(faults) or f"The source names only its {len(declared)} declared settings.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
