"""What the generators of templates share.

scripts/templates/NAME.py writes the files of studies/templates/NAME/, all but its study.yaml. It
takes another folder as its argument, which is how the tests find a file that is out of date.
"""
import csv
import functools
import struct
import subprocess
import sys
import zlib
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

Colour = tuple[float, float, float]  # sRGB, 0 to 1
Shader = Callable[[int, int], Colour]


def folder_of(script: str) -> Path:
    own = Path(script).resolve()
    usual = own.parents[2] / "studies" / "templates" / own.stem
    return Path(sys.argv[1]) if len(sys.argv) > 1 else usual


def write_csv(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header.split(","))
        for row in rows:
            writer.writerow(f"{cell:.3f}" if isinstance(cell, float) else cell for cell in row)


def scan_lines(width: int, height: int, shader: Shader) -> list[bytes]:
    @functools.cache
    def encode(colour: Colour) -> bytes:
        return bytes(round(255 * min(max(value, 0), 1)) for value in colour)

    return [b"".join(encode(shader(x, y)) for x in range(width)) for y in range(height)]


def write_png(path: Path, width: int, height: int, shader: Shader) -> None:
    def chunk(kind: bytes, data: bytes) -> bytes:
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    lines = b"".join(b"\0" + line for line in scan_lines(width, height, shader))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(lines, 9))
        + chunk(b"IEND", b"")
    )


def write_video(path: Path, width: int, height: int, rate: int, frames: Iterable[bytes]) -> None:
    """From frames of RGB bytes. The file's bytes depend on the version of ffmpeg."""
    path.parent.mkdir(parents=True, exist_ok=True)
    source = f"-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {rate}"
    options = f"-loglevel error -y {source} -i pipe:0 -pix_fmt yuv420p -bitexact"
    subprocess.run(["ffmpeg", *options.split(), str(path)], input=b"".join(frames), check=True)
