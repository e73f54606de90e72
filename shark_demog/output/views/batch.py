"""A row of results for each species."""

from collections.abc import Iterator, Sequence

from shark_demog.analysis.batch.species import BadRow, Species
from shark_demog.analysis.rmax import LIFE_TABLE
from shark_demog.output.document import Cell, Document, Note, Table, Value
from shark_demog.output.view import Record, View, overridden, remarks
from shark_demog.output.views.rmax import fields
from shark_demog.output.views.simulate import INTERVAL, interval
from shark_demog.results.names import METHODS

_SHOWN = [name for name in METHODS if name != "leslie"]


def _document(results: Sequence[Species | BadRow]) -> Document:
    good = [each for each in results if isinstance(each, Species)]
    rows: list[list[Cell]] = [
        [
            each.stock,
            Value(each.life_table["mean_mortality"]),
            *(Value(each.methods[m]) for m in _SHOWN),
        ]
        if isinstance(each, Species)
        else [f"{each.stock} (error)", *[Value(None)] * (1 + len(_SHOWN))]
        for each in results
    ]
    blocks: Document = [
        *overridden(results),
        Table("Mean M, and rmax by method (per year)", ["Species", "M", *_SHOWN], rows),
    ]
    rows = [
        [each.stock, method, *interval(each.summary[method])]
        for each in good
        for method in _SHOWN
        if each.summary and each.summary[method].median is not None
    ]
    if rows:
        blocks.append(Table("rmax over the draws", ["Species", "Method", *INTERVAL], rows, keys=2))
    blocks += [Note(f"{each.stock}: {each.error}") for each in results if isinstance(each, BadRow)]
    return blocks + remarks([each.stock for each in good], [each.notes[:1] for each in good])


def _records(result: Species | BadRow) -> Iterator[Record]:
    record: dict[str, object] = {"stock": result.stock, "row": result.row, "error": None}
    record |= dict.fromkeys((*METHODS, "mean_rmax", *LIFE_TABLE))
    if isinstance(result, BadRow):
        record["error"] = result.error
    else:
        record |= fields(result)
        for method, summary in (result.summary or {}).items():
            record |= {f"{method}_{key}": value for key, value in summary._asdict().items()}
    yield record | {"warnings": " ".join(result.warnings)}


VIEW: View[Species | BadRow] = View(_document, _records)
