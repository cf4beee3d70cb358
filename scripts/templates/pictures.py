#!/usr/bin/env python3
"""Shaded balls on a chequered floor, as two renderers might draw them: sharply, and softly."""
import functools
import math

from writing import Colour, Shader, folder_of, write_csv, write_png

WIDTH, HEIGHT = 280, 210
MODELS: dict[str, Colour] = {
    "red": (0.9, 0.3, 0.25),
    "green": (0.3, 0.75, 0.4),
    "blue": (0.3, 0.5, 0.95),
    "gold": (0.95, 0.75, 0.25),
}
LIGHTS = {"dim": 0.55, "bright": 1.0}
SOFTNESS = {"ours": 0.7, "theirs": 2.5}  # pixels over which an edge fades


@functools.cache
def layers(softness: float) -> list[list[tuple[float, float]]]:
    """How much light each pixel gets from the ball, and how much from the floor."""
    def edge(distance: float) -> float:
        return min(max(0.5 + distance / (2 * softness), 0), 1)

    def square_wave(place: int) -> float:
        return 2 * edge(10 - abs(place % 40 - 20)) - 1

    def shares(x: int, y: int) -> tuple[float, float]:
        across, down = (x - WIDTH / 2) / 70, (y - HEIGHT / 2) / 70
        radius = math.hypot(across, down)
        depth = math.sqrt(max(1 - radius * radius, 0))
        lit = 0.3 + 0.7 * max(0.75 * depth - 0.45 * across - 0.48 * down, 0)
        cover = edge(70 * (1 - radius))
        return cover * lit, (1 - cover) * (0.6 + 0.2 * square_wave(x) * square_wave(y))

    return [[shares(x, y) for x in range(WIDTH)] for y in range(HEIGHT)]


def render(colour: Colour, light: float, softness: float) -> Shader:
    pixels, (red, green, blue) = layers(softness), colour

    def shade(x: int, y: int) -> Colour:
        ball, floor = pixels[y][x]
        return (light * (ball * red + floor), light * (ball * green + floor),
                light * (ball * blue + floor))

    return shade


def main() -> None:
    folder = folder_of(__file__)
    write_csv(folder / "models.csv", "model", [[model] for model in MODELS])
    for model, colour in MODELS.items():
        for light, strength in LIGHTS.items():
            for renderer, softness in SOFTNESS.items():
                path = folder / "renders" / f"{model}-{light}-{renderer}.png"
                write_png(path, WIDTH, HEIGHT, render(colour, strength, softness))


if __name__ == "__main__":
    main()
