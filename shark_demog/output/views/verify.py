"""A verification as tables, and as a JUnit report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from string import ascii_lowercase
from xml.etree import ElementTree

from shark_demog.output.document import (
    Cell,
    Document,
    Element,
    Heading,
    Note,
    Paragraph,
    Table,
    Value,
    significant,
)
from shark_demog.output.terminal import printable
from shark_demog.output.view import Record, View, as_settings, overridden
from shark_demog.verification.checks import Check, Verification

WHY_THEY_DIFFER = (
    "-v gives every value, and the reason for each known difference. `shark-demog report STOCK` "
    "lays them out as the paper's tables."
)
_STATUSES = {
    "exact": "Exact",
    "close": "Close",
    "differs": "Known to differ",
    "same": "Unchanged",
    "moved": "Moved",
}


def _label(result: Verification) -> str:
    return f"{result.stock} ({result.scenario})"


def _name(check: Check) -> str:
    return f"{check.command} {check.field}{' as survival' if check.transform else ''}"


def _counts(title: str, first: str, groups: dict[str, list[Check]], statuses: list[str]) -> Table:
    rows: list[list[Cell]] = []
    for name, checks in groups.items():
        counts = Counter(str(check.status) for check in checks)
        rows.append([name, *(Value(counts[status], 0) for status in statuses)])
    return Table(title, [first, *(_STATUSES[status] for status in statuses)], rows)


def _overview(results: Sequence[Verification]) -> Iterator[Table]:
    papers: dict[str, dict[str, list[Check]]] = {}
    for check in (check for result in results for check in result.checks if check.published):
        paper, _, table = check.group.rpartition(", ")
        papers.setdefault(paper, {}).setdefault(table, []).append(check)
    for paper, tables in papers.items():
        yield _counts(
            paper, "Part", dict(sorted(tables.items())), ["exact", "close", "differs", "moved"]
        )
    if not papers and (stocks := {_label(r): list(r.checks) for r in results if r.checks}):
        yield _counts("Against the baseline", "Stock", stocks, ["same", "moved"])


def _change(check: Check) -> Value:
    if check.actual is None or check.expected is None:
        return Value(None)
    return significant(check.actual - check.expected, 2)


def _is_by_age(check: Check) -> bool:
    return check.field.rpartition(".")[2].isdigit()


def _moved(result: Verification) -> Table:
    rows: list[list[Cell]] = [
        [_name(check), significant(check.expected, 5), significant(check.actual, 5), _change(check)]
        for check in sorted(result.moved, key=_is_by_age)
    ]
    return Table("Values that moved", ["Value", "Expected", "Now", "Change"], rows)


def _every_value(result: Verification) -> Iterator[Element]:
    """A table for each of the paper's, in which a letter leads to the reason for a difference."""
    reasons = dict.fromkeys(check.reason for check in result.checks if check.reason)
    marks: dict[str | None, str] = dict(zip(reasons, ascii_lowercase, strict=False))
    groups: dict[str, list[list[Cell]]] = {}
    for c in result.checks:
        expected = as_printed(c.published) if c.published else significant(c.expected, 5)
        status = f"{c.status} ({marks[c.reason]})" if c.reason else c.status
        groups.setdefault(c.group, []).append(
            [_name(c), expected, significant(c.actual, 5), status]
        )
    headers = ["Value", "Paper" if result.checks[0].published else "Baseline", "Ours", "Status"]
    yield from (Table(f"{_label(result)}: {name}", headers, rows) for name, rows in groups.items())
    yield from (Note(f"({letter}) {reason}") for reason, letter in marks.items())


def as_printed(published: str, mark: str = "") -> Value:
    return Value(float(published), len(published.partition(".")[2]), mark=mark)


def _causes(result: Verification) -> list[str]:
    if result.absent:
        return [f"Not checked: {result.absent}."]
    unchanged = "No input differs from the reference, so look for the change in the program."
    return [f"Input changed: {each}." for each in result.changed_inputs] or [unchanged]


def _verdict(results: Sequence[Verification]) -> str:
    counts = Counter(str(check.status) for result in results for check in result.checks)
    parts = [f"{counts[s]:,} {w.lower()}" for s, w in _STATUSES.items() if s in counts]
    if absent := sum(bool(result.absent) for result in results):
        parts.append(f"{absent} scenario{'s' if absent > 1 else ''} not checked")
    return f"{'Passed' if all(r.passed for r in results) else 'FAILED'}: {', '.join(parts)}."


def last_words(results: Sequence[Verification]) -> Iterator[str]:
    """Each failure with its cause, for the end of a log."""
    failed = (result for result in results if not result.passed)
    return (f"failed: {_label(result)}. {' '.join(_causes(result))}" for result in failed)


def view(verbose: bool) -> View[Verification]:
    def document(results: Sequence[Verification]) -> Document:
        blocks: Document = [b for r in results if verbose and r.checks for b in _every_value(r)]
        blocks += [*overridden(results), *_overview(results)]
        for result in results:
            if not result.passed or result.changed_inputs:
                state = "no value moved" if result.passed else "failed"
                blocks += [Heading(f"{_label(result)}: {state}"), *map(Note, _causes(result))]
                blocks += [_moved(result)] if result.moved else []
        if not verbose and any(check.reason for r in results for check in r.checks):
            blocks.append(Note(WHY_THEY_DIFFER))
        return [*blocks, Paragraph(_verdict(results))]

    return View(document, _records)


def _records(result: Verification) -> Iterator[Record]:
    start = {"stock": result.stock, "scenario": result.scenario}
    if result.absent:
        yield start | dict.fromkeys(Check._fields) | {"status": "missing", "reason": result.absent}
    yield from (start | check._asdict() for check in result.checks)


def junit(results: Sequence[Verification]) -> bytes:
    """A suite for each scenario, and a case for each value. A known difference is skipped."""
    root = ElementTree.Element("testsuites", name="shark-demog verify")
    for result in results:
        label, causes = printable(_label(result)), printable(" ".join(_causes(result)))
        suite = ElementTree.SubElement(root, "testsuite", name=label)
        if result.overrides:
            changed = printable(as_settings(result.overrides))
            properties = ElementTree.SubElement(suite, "properties")
            ElementTree.SubElement(properties, "property", name="overrides", value=changed)
        if result.absent:
            case = ElementTree.SubElement(suite, "testcase", classname=label, name="is present")
            ElementTree.SubElement(case, "failure", message=causes)
        for check in result.checks:
            name = printable(f"{check.group}: {_name(check)}")
            case = ElementTree.SubElement(suite, "testcase", classname=label, name=name)
            if check.status == "moved":
                message = f"expected {check.expected}, now {check.actual}. {causes}"
                ElementTree.SubElement(case, "failure", message=message)
            elif check.status == "differs":
                ElementTree.SubElement(case, "skipped", message=f"Known to differ. {check.reason}")
    tags = {"tests": "testcase", "failures": "failure", "skipped": "skipped"}
    for element in (root, *root):
        for attribute, tag in tags.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
