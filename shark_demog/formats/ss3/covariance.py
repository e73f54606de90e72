"""The correlations of a run's estimates, from covar.sso or from ADMB's .cor file.

Either can be hundreds of megabytes, so they are read in pieces and only the wanted rows are parsed.
"""

import gzip
import math
import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shark_demog import files
from shark_demog.core.arrays import Array
from shark_demog.errors import InputError, Problem
from shark_demog.formats.ss3 import text
from shark_demog.formats.ss3.output import Output, model_folder, spellings, start_time

PIECE = 4 * files.MEGABYTE
MOST_BYTES = 5000 * files.MEGABYTE
SAME = 2e-4  # relative; a .cor file has five digits
_FIX = "Copy the file from the run that wrote the report, or run the model again."
# ADMB names a derived quantity only by the vector that holds it.
_VECTORS = {"SSB": ("SSB_std", "SPB_std"), "Recr": ("recr_std",), "F": ("F_std",)}
_REFERENCE_POINTS = ("Mgmt_quant",)  # the forecast's catches too


class Correlations(NamedTuple):
    path: Path
    labels: tuple[str, ...]
    matrix: Array


def candidates(report: Path) -> list[Path]:
    """The files that may hold a report's correlations, best first. ADMB does not write to sso/."""
    found = [text.find(report.parent, "covar.sso", "covar.sso.gz")]
    for folder in dict.fromkeys((report.parent, model_folder(report.parent))):
        found += text.find_endings(folder, ".cor", ".cor.gz")
    return list(filter(None, found))


def read(path: Path, output: Output, labels: Sequence[str]) -> Correlations:
    """Of those of the labels that have an SD. A file from another run is refused."""
    wanted = [label for label in labels if label in output.estimates and output.estimates[label].sd]
    reader = _from_covar if ".sso" in path.name.lower() else _from_cor
    matrix = reader(path, output, wanted)
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    np.fill_diagonal(matrix, 1)
    if (faults := np.argwhere(~(np.abs(matrix) <= 1.001))).size:
        one, other = (wanted[index] for index in faults[0])
        raise _unusable(path, f"has no valid correlation of {one} with {other}")
    return Correlations(path, tuple(wanted), matrix)


def _unusable(path: Path, cause: str) -> InputError:
    return InputError(Problem(str(path), f"{cause}, so it is not used. {_FIX}"))


def _pieces(path: Path) -> Iterator[str]:
    """The text of a plain or gzipped file, in pieces of whole lines."""
    try:
        with path.open("rb") as raw:
            file = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
            for _ in range(MOST_BYTES // PIECE):
                if not (piece := file.read(PIECE) + file.readline(PIECE)):
                    return
                # A last line with no end may have been cut in the middle of a number.
                yield piece[: piece.rfind(b"\n") + 1].decode("latin-1")
    except (OSError, EOFError, zlib.error):
        raise _unusable(path, "cannot be read to its end") from None


def _from_covar(path: Path, output: Output, labels: Sequence[str]) -> Array:
    """Each quantity has a row with its SD, and then a row for each quantity before it."""
    pieces = _pieces(path)
    head = next(pieces, "")
    if (began := start_time(head)) and output.start_time and began != output.start_time:
        cause = f"is from another run: it began on {began}, and the report on {output.start_time}"
        raise _unusable(path, cause)
    index = {name: place for place, label in enumerate(labels) for name in spellings(label)}
    matrix = np.full((len(labels), len(labels)), np.nan)
    seen: set[int] = set()
    row = None
    for piece in chain([head], pieces):
        for words, block in _blocks(piece):
            if words:
                # The extra quantities at the end can repeat a label.
                row = None if (row := index.get(words[6])) in seen else row
                if row is not None:
                    seen.add(row)
                    _check_sd(path, output, labels[row], text.number(words[8]))
            if row is not None:
                pairs = (line.rsplit(None, 2) for line in block.split("\n"))
                known = [pair for pair in pairs if len(pair) == 3 and pair[1] in index]
                matrix[row, [index[p[1]] for p in known]] = [text.number(p[2]) for p in known]
    if labels and not seen:
        raise _unusable(path, "has no correlations")
    return matrix


def _blocks(piece: str) -> Iterator[tuple[list[str], str]]:
    """Each SD row's words with the text below it. The first goes on from the piece before."""
    words: list[str] = []
    start = 0
    for match in re.finditer(r"Std[ \t][^\n]*", piece):
        line_start = piece.rfind("\n", 0, match.start()) + 1
        if len(found := piece[line_start : match.end()].split()) == 9 and found[5] == "Std":
            yield words, piece[start:line_start]
            words, start = found, match.end()
    yield words, piece[start:]


def _check_sd(path: Path, output: Output, label: str, sd: float) -> None:
    if not math.isclose(sd, theirs := output.estimates[label].sd, rel_tol=SAME):
        cause = (
            f"is from another run: the SD of {label} is {sd:g} in it, and {theirs:g} in the report"
        )
        raise _unusable(path, cause)


def _cor_rows(path: Path) -> Iterator[list[str]]:
    """A row's number, name, value and SD, and then its correlations as one text."""
    for piece in _pieces(path):
        rows = (line.split(None, 4) for line in piece.split("\n"))
        yield from (row for row in rows if len(row) == 5 and row[0].isdigit())


def _from_cor(path: Path, output: Output, labels: Sequence[str]) -> Array:
    """The rows are the estimated parameters and then the derived quantities, without labels."""
    heads = [(name, text.number(v), text.number(sd)) for _, name, v, sd, _ in _cor_rows(path)]
    positions = np.array([_position(path, output, label, heads) for label in labels], dtype=int)
    matrix = np.full((len(labels), len(labels)), np.nan)
    wanted = set(positions.tolist())
    for position, row in enumerate(_cor_rows(path)):
        if position in wanted and len(words := row[4].split()) == position + 1:
            earlier = positions <= position
            values = [text.number(words[each]) for each in positions[earlier].tolist()]
            matrix[np.ix_(positions == position, earlier)] = values
    return matrix


def _position(
    path: Path, output: Output, label: str, heads: Sequence[tuple[str, float, float]]
) -> int:
    """Of the rows with the report's value and SD, the nearest to its place in the report."""
    value, sd = output.estimates[label]
    if label in output.active:
        expected, names = output.active[label] - 1, None
    else:
        before = max(output.active.values(), default=0)
        expected = before + (output.derived.index(label) if label in output.derived else 0)
        yearly = re.fullmatch(r"(SSB|Recr|F)_(?:[0-9]+|Virgin)", label)
        names = _VECTORS[yearly[1]] if yearly else _REFERENCE_POINTS

    def fits(position: int) -> bool:
        name, own_value, own_sd = heads[position]
        return (
            (not names or name in names)
            and math.isclose(own_sd, sd, rel_tol=SAME)
            and math.isclose(own_value, value, rel_tol=SAME, abs_tol=SAME * sd)
        )

    if 0 <= expected < len(heads) and fits(expected):
        return expected
    if not (found := list(filter(fits, range(len(heads))))):
        cause = f"is from another run, or is cut short: it lacks the report's {label} and its SD"
        raise _unusable(path, cause)
    return min(found, key=lambda position: abs(position - expected))
