"""Fecundity at age from wtatage.ss, for the releases whose report has it wrong in the forecast."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.formats.ss3 import folder as model_files
from shark_demog.formats.ss3 import text

_FECUNDITY = -2  # in the column for the fleet
_NAMES = ("wtatage.ss", "wtatage.ss.gz", "wtatage.ss_new", "wtatage.ss_new.gz")


def find(folder: Path) -> Path | None:
    return text.find(folder, *_NAMES)


def fecundity(folder: Path, ages: int, years: Sequence[int]) -> list[Array] | None:
    """By age for each year, if the file has them all. A negative year stands for later ones too."""
    if not (path := find(folder)):
        return None
    found: dict[int, Array] = {}
    for line in model_files.read_input(path)[0].split("\n"):
        row = np.array([text.number(word) for word in line.partition("#")[0].split()])
        if len(row) > 6 and np.isfinite(row).all() and (row[2], row[5]) == (1, _FECUNDITY):
            values = row[6:][np.minimum(np.arange(ages), len(row) - 7)]
            found |= {year: values for year in years if year == row[0] or 0 < -row[0] <= year}
    return [found[year] for year in years] if len(found) == len(years) else None
