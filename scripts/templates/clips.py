#!/usr/bin/env python3
"""Random dots, of which a share drifts left or right while the others wander."""
import math
import random
from collections.abc import Iterator

from writing import folder_of, write_csv, write_video

SIDE, RATE, FRAMES, DOTS = 200, 30, 45, 120
COHERENCES = {"weak": 0.2, "strong": 0.6}


def frames(coherence: float, heading: float, dice: random.Random) -> Iterator[bytes]:
    starts = [(dice.uniform(0, SIDE), dice.uniform(0, SIDE)) for _ in range(DOTS)]
    angles = [heading if i < coherence * DOTS else dice.uniform(0, math.tau) for i in range(DOTS)]
    for frame in range(FRAMES):
        pixels = bytearray(b"\x80" * (3 * SIDE * SIDE))
        for (x, y), angle in zip(starts, angles):
            left = round(x + 2 * frame * math.cos(angle)) % (SIDE - 3)
            top = round(y + 2 * frame * math.sin(angle)) % (SIDE - 3)
            for row in range(top, top + 3):
                start = 3 * (row * SIDE + left)
                pixels[start:start + 9] = b"\xff" * 9
        yield bytes(pixels)


def main() -> None:
    folder, dice = folder_of(__file__), random.Random(1)
    rows = [(f"{way}-{take}", way) for take in (1, 2) for way in ("left", "right")]
    write_csv(folder / "clips.csv", "take,truth", rows)
    for take, way in rows:
        for name, coherence in COHERENCES.items():
            dots = frames(coherence, math.pi if way == "left" else 0, dice)
            write_video(folder / "clips" / f"{take}-{name}.mp4", SIDE, SIDE, RATE, dots)


if __name__ == "__main__":
    main()
