"""Finding and reading Stock Synthesis files, and the numbers in them."""

import gzip
import io
import math
import os
import zlib
from pathlib import Path

from shark_demog import files
from shark_demog.errors import InputError, Problem

MAX_OUTPUT_BYTES = 200 * files.MEGABYTE
MAX_INPUT_BYTES = 50 * files.MEGABYTE


def _names(folder: Path) -> list[str]:
    try:
        return sorted(os.listdir(folder))  # noqa: PTH208
    except (OSError, ValueError):
        return []


def subfolders(folder: Path) -> list[Path]:
    return [folder / name for name in _names(folder) if os.path.isdir(folder / name)]  # noqa: PTH112


def find_endings(folder: Path, *endings: str) -> list[Path]:
    found = (folder / name for name in _names(folder) if name.lower().endswith(endings))
    return [path for path in found if path.is_file()]


def find(folder: Path, *names: str) -> Path | None:
    """The first of these files that the folder holds, in any letter case."""
    present = {name.lower(): name for name in _names(folder)}
    found = (folder / present[name.lower()] for name in names if name.lower() in present)
    return next((path for path in found if path.is_file()), None)


def read(path: Path, limit: int = MAX_OUTPUT_BYTES) -> str:
    return files.decode(unpacked(path, limit), str(path), any_code_page=True)


def unpacked(path: Path, limit: int) -> bytes:
    content = files.read_bytes(path, limit)
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limit + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(Problem(str(path), "is a damaged gzip file. Copy it again.")) from None
        if len(content) > limit:
            message = f"unpacks to over the limit of {limit // files.MEGABYTE} MB. Check the file."
            raise InputError(Problem(str(path), message))
    return content


def number(word: str) -> float:
    """NaN for SS3's ways of writing that there is no value: _, NA, nan and -1.#IND."""
    try:
        value = float(word)
    except ValueError:
        return math.nan
    if abs(value) < 1e-100:  # its square, or its inverse, would be out of range
        return 0.0
    return value if abs(value) < 1e100 else math.nan
