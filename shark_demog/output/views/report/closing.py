"""The end of a report: its methods, its references and how to make it again."""

from collections.abc import Iterator, Sequence

from shark_demog.core.citations import REFERENCES
from shark_demog.core.estimators import ESTIMATORS
from shark_demog.output.document import Cited, Element, Heading, Paragraph, Verbatim
from shark_demog.output.view import labels, remarks
from shark_demog.reporting.report import Report
from shark_demog.version import __version__


def methods(reports: Sequence[Report]) -> Iterator[Element]:
    """A paragraph that holds for several stocks is given once."""
    yield Heading("Methods")
    fullest = max((report.methods for report in reports), key=len)
    for topic in fullest:
        texts = [[r.methods[topic]] if topic in r.methods else [] for r in reports]
        yield from (Paragraph(note.text) for note in remarks(labels(reports), texts))


def references(reports: Sequence[Report]) -> Iterator[Element]:
    """Those that the methods or a table of estimators cite."""
    cited = [report.methods_text for report in reports]
    alone = (report.sensitivity.by_estimator for report in reports if report.sensitivity)
    cited += [ESTIMATORS[name].citation for names in alone for name in names]
    used = [str(full) for short, full in REFERENCES.items() if any(short in each for each in cited)]
    if used:
        yield Heading("References")
        yield from map(Cited, sorted(used))


def provenance(reports: Sequence[Report], command: str) -> Iterator[Element]:
    yield Heading("Provenance")
    yield Paragraph(
        f"Made by shark-demog {__version__} with seed {reports[0].simulate.seed}. To make it again:"
    )
    yield Verbatim(command)
    for report in reports:
        yield Paragraph(f"SHA-256 of the inputs of {report.label}:")
        yield Verbatim(report.input_sha256)
