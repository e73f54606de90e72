"""A working paper: the papers' tables in their order, with figures, methods and provenance."""

from collections.abc import Iterable, Iterator, Sequence

from shark_demog.output.document import (
    Cell,
    Document,
    Element,
    Heading,
    Note,
    Paragraph,
    Picture,
    Table,
    Title,
    Value,
    Verbatim,
)
from shark_demog.output.view import labels, remarks, scenario
from shark_demog.output.views import fishing, report_figures, sensitivity
from shark_demog.output.views.report_tables import Tables
from shark_demog.output.views.rmax import held_note
from shark_demog.output.views.simulate import counts
from shark_demog.reporting.report import Report
from shark_demog.version import __version__


def document(reports: Sequence[Report], command: str, with_figures: bool) -> Document:
    tables = Tables(reports)
    figures = report_figures.pictures(reports) if with_figures else {}

    def pictures(section: str) -> list[Picture]:
        return figures.get(section, [])

    blocks: Document = [*_opening(reports), Heading("Inputs")]
    blocks += [block for report in reports for block in _inputs(report, tables)]
    blocks += [*pictures("inputs"), Heading("Natural mortality")]
    blocks += [*pictures("mortality"), *tables.mortality()]
    if growing := [report.rmax for report in reports if report.rmax]:
        blocks += [Heading("Maximum growth rate"), *tables.rmax()]
        blocks += [*held_note(growing), *pictures("rmax")]
    if uncertain := [report for report in reports if report.simulate.uncertain]:
        blocks.append(Heading("Uncertainty and priors"))
        for report in uncertain:
            blocks += [*tables.simulation(report), Note(counts(report.simulate).text)]
            blocks += tables.priors(report)
        blocks += pictures("simulate")
    if growing:
        blocks += [Heading("Sensitivity"), *pictures("sensitivity"), *_sensitivity(reports, tables)]
        blocks += [Heading("Fishing"), *pictures("fishing"), *_fishing(reports, tables)]
    return [*blocks, *_closing(reports, command)]


def _opening(reports: Sequence[Report]) -> Iterator[Element]:
    names = list(dict.fromkeys(report.name for report in reports))
    yield Title(names[0] if len(names) == 1 else f"Demography of {len(names)} stocks")
    for report in reports:
        species = f" ({report.species})" if report.species else ""
        source = f" Inputs from {report.source}." if report.source else ""
        yield Paragraph(f"{report.name}{species}, {scenario(report)}.{source}")
    if any(report.published for report in reports):
        yield Paragraph(
            "A column headed Paper holds the published values of the column before it. A letter "
            "marks a known difference, and its reason is under the table. Other differences are "
            "within the last printed digit or, in simulations, "
            "the tolerance of the verify command."
        )
    if warnings := remarks(labels(reports), [report.warnings for report in reports]):
        yield Heading("Warnings")
        yield from warnings


def _inputs(report: Report, tables: Tables) -> Iterator[Element]:
    rows: list[list[Cell]] = [
        [row.meaning, Value(row.value, None), row.spread, row.unit, row.source]
        for row in report.inputs
    ]
    yield Table(
        tables.titled("Life history of females", report),
        ["Input", "Value", "Spread", "Unit", "Source"],
        rows,
    )
    assumed: dict[str, list[str]] = {}
    for row in report.inputs:
        if row.assumed:
            assumed.setdefault(row.assumed, []).append(row.meaning)
    yield from (
        Note(f"Assumed: {'; '.join(inputs)}. {why.rstrip('.')}.") for why, inputs in assumed.items()
    )


def _part(
    report: Report, tables: Tables, blocks: Iterable[Element], notes: Sequence[str]
) -> Iterator[Element]:
    """Another command's blocks, titled for their stock, and the notes that the closing lacks."""
    for block in blocks:
        if isinstance(block, Table):
            block = block._replace(title=tables.titled(block.title, report))
        yield block
    yield from (Note(note) for note in notes if note not in report.notes)


def _sensitivity(reports: Sequence[Report], tables: Tables) -> Iterator[Element]:
    for report in reports:
        if result := report.sensitivity:
            yield from _part(report, tables, sensitivity.tables(result), result.notes)


def _fishing(reports: Sequence[Report], tables: Tables) -> Iterator[Element]:
    for report in reports:
        if result := report.fishing:
            yield from _part(report, tables, fishing.blocks(result), result.notes)


def _closing(reports: Sequence[Report], command: str) -> Iterator[Element]:
    yield Heading("Methods")
    for report in reports:
        yield Paragraph((f"{report.label}: " if reports[1:] else "") + report.methods_text)
    yield from remarks(labels(reports), [report.notes for report in reports])
    yield Heading("Provenance")
    yield Paragraph(
        f"Made by shark-demog {__version__} with seed {reports[0].simulate.seed}. To make it again:"
    )
    yield Verbatim(command)
    for report in reports:
        yield Paragraph(f"SHA-256 of the inputs of {report.label}:")
        yield Verbatim(report.input_sha256)
