"""M and rmax for a table of species, one to a row.

Rows that differ only in their numbers are checked and solved together, as a block of draws is.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from shark_demog.analysis.batch import columns as batch_rows
from shark_demog.analysis.batch.columns import Column
from shark_demog.analysis.rmax import RmaxResult, rmax_of_each
from shark_demog.analysis.simulate import simulate
from shark_demog.core import aggregated
from shark_demog.core.arrays import quietly
from shark_demog.errors import InputError, Problem
from shark_demog.formats import tables
from shark_demog.formats.grids import Row
from shark_demog.formats.tables import Table
from shark_demog.results import conventions
from shark_demog.results.names import METHODS
from shark_demog.simulation.runner import DEFAULT_SEED, Progress
from shark_demog.simulation.summary import UNDEFINED, Summary
from shark_demog.stock import biology, uncertainty
from shark_demog.stock.loading import BASE, Stock, StockFile
from shark_demog.stock.reading import merge
from shark_demog.stock.reading.faults import Fault, Kind
from shark_demog.stock.reading.merge import DESCRIPTIVE, Setting
from shark_demog.stock.schema import parsing
from shark_demog.stock.schema.fields import Values
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.validation import findings

MAX_SPECIES = 50_000
AT_ONCE = 512
NO_SPREAD = "nothing is uncertain, so the intervals have no width. Add _se, or _min and _max."
_ESTIMATOR_FOR = {"mortality.given.rate": "given", "maturity.age": "pardo"}  # if none is named
_SUPPLY = {
    "lifespan": "Add a tmax column, or use --set lifespan.theoretical=seven_half_lives.",
    "reproduction.cycle_years": "Add a cycle column, or use --set reproduction.cycle_years=1.",
}


@dataclass(frozen=True)
class Species(RmaxResult):
    """`summary` holds each method's rmax over the draws, if any were asked for."""

    row: int = 0
    summary: dict[str, Summary] | None = None


class BadRow(NamedTuple):
    stock: str
    scenario: str
    input_sha256: None
    warnings: tuple[str, ...]
    row: int
    error: str
    overrides: dict[str, Any]


class Batch(NamedTuple):
    rows: list[Species | BadRow]
    warnings: tuple[str, ...]  # about the table as a whole


class _Row(NamedTuple):
    number: int
    name: str
    spec: Spec
    structure: object  # equal for rows that differ only in their numbers
    values: dict[str, float]
    has_litter: bool
    warnings: tuple[str, ...]


def batch(
    table: str | Path,
    *,
    base: Stock | None = None,
    settings: Sequence[Setting] = (),
    sheet: str | None = None,
    draws: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> Batch:
    """A row's own values come first, then the settings, then the base stock."""
    read = tables.read(Path(table), batch_rows.column_for, sheet)
    return batch_of(read, base, settings, draws, seed, progress)


@quietly
def batch_of(
    table: Table,
    base: Stock | None,
    settings: Sequence[Setting],
    draws: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> Batch:
    if len(table.rows) > MAX_SPECIES:
        raise InputError(table.problem(f"is over the limit of {MAX_SPECIES:,} species. Split it."))
    columns = batch_rows.columns_of(table)
    shared, remarks = _shared_tree(table, columns, base, settings)
    scenario = base.scenario if base else BASE
    overrides = merge.overrides(settings)
    # A row's M gives way only to estimators that the row itself or --set names.
    named = any(each.path in (("mortality",), ("mortality", "estimators")) for each in settings)
    named |= bool(base and "given" in base.spec.mortality.estimators)
    results: dict[int, Species | BadRow] = {}

    def reject(number: int, name: str, problems: Iterable[Problem]) -> None:
        error = " ".join(str(each._replace(source="")) for each in dict.fromkeys(problems))
        results[number] = BadRow(name, scenario, None, (), number, error, overrides)

    groups: dict[object, list[_Row]] = {}
    names = [i for key in ("name", "species") for i, column in columns.items() if column.key == key]
    for number, cells in table.rows:
        name = next((cells[i] for i in names if cells[i]), f"row {number}")
        try:
            row = _read_row(table, columns, shared, (number, cells), name, named)
            groups.setdefault(row.structure, []).append(row)
        except InputError as error:
            reject(number, name, error.problems)
    for rows in _chunks(groups):
        for row, outcome in _solved(rows, scenario, draws, seed):
            if isinstance(outcome, Species):
                results[row.number] = (
                    replace(outcome, overrides=overrides) if overrides else outcome
                )
            else:
                reject(row.number, row.name, _problems(table, columns, row.number, outcome))
            if progress:
                progress(len(results), len(table.rows))
    return Batch([results[number] for number, _ in table.rows], (*remarks, *table.notes))


def _read_row(
    table: Table,
    columns: dict[int, Column],
    shared: dict[str, Any],
    row: Row,
    name: str,
    named: bool,
) -> _Row:
    number, cells = row
    given, doubts = batch_rows.row_values(table, columns, number, cells)
    if "mortality.given.rate" in given and not named:
        given = {"mortality.estimators": "given"} | given
    tree, has_litter, warnings = _completed(batch_rows.merged(shared, given), given)
    warnings += doubts
    spec, faults = parsing.parse(tree)
    if not spec:
        raise InputError(*_problems(table, columns, number, faults))
    numbers = uncertainty.inputs(spec)
    has_se = {key: bool(n.distribution and n.distribution.sd) for key, n in numbers.items()}
    structure = tuple(
        (key, has_se[key] if key in has_se else repr(value))
        for key, value in given.items()
        if key not in DESCRIPTIVE
    )
    values = {key: each.value for key, each in numbers.items()}
    return _Row(number, name, spec, structure, values, has_litter, warnings)


def _solved(
    rows: list[_Row], scenario: str, draws: int | None, seed: int
) -> Iterator[tuple[_Row, Species | Sequence[Fault]]]:
    """The result or the faults of each of some rows that share a structure."""
    sound, stocks = [], []
    found = findings.examine(rows[0].spec, _stacked(rows), len(rows))
    for row, (errors, doubts) in zip(rows, found, strict=True):
        if errors:
            yield row, errors
            continue
        warnings = (*row.warnings, *(f"{each.key}: {each.message}" for each in doubts))
        sound.append(row)
        stocks.append(Stock(StockFile(row.name, "", {}, {}, {}), scenario, (), row.spec, warnings))
    if not sound:
        return
    solved = rmax_of_each(stocks, biology.life_history(stocks[0].spec, _stacked(sound)))
    for row, stock, result in zip(sound, stocks, solved, strict=True):
        result = result if row.has_litter else _without_litter(result, stock)
        try:
            species = Species(**vars(result), row=row.number)
            yield row, species if draws is None else _with_intervals(stock, species, draws, seed)
        except InputError as error:
            if error.problems[0].source:  # about an option, not about this row
                raise
            yield row, [Fault(each.key, each.message) for each in error.problems]


def _shared_tree(
    table: Table, columns: Mapping[int, Column], base: Stock | None, settings: Sequence[Setting]
) -> tuple[dict[str, Any], list[str]]:
    file = base.file if base else StockFile("", table.source, {}, {}, {})
    tree = file.merged(base.scenario if base else BASE, settings)
    tree = {key: value for key, value in tree.items() if key not in DESCRIPTIVE}
    if unknown := parsing.unknown_keys(tree):
        raise InputError(*file.place(unknown, BASE, settings))
    keys = {column.key for column in columns.values()}
    remarks = list(batch_rows.unread(table, dict(columns)))
    remarks += file.typing_doubts(base.scenario if base else BASE, settings)
    mortality = tree.get("mortality")
    if (
        not (isinstance(mortality, dict) and mortality.get("estimators"))
        and "mortality.estimators" not in keys
    ):
        name = next((each for key, each in _ESTIMATOR_FOR.items() if key in keys), "then_hoenig")
        tree = merge.apply(tree, ("mortality", "estimators"), [name])
        remarks.append(
            f"no estimator of M is named, so it is {name}. "
            "Choose with --set mortality.estimators=NAME."
        )
    return tree, remarks


def _completed(
    tree: dict[str, Any], given: Mapping[str, Any]
) -> tuple[dict[str, Any], bool, tuple[str, ...]]:
    """The row's stock without what it lacks too much of to use, and whether it has a litter."""

    def block(name: str) -> dict[str, Any]:
        return found if isinstance(found := tree.get(name), dict) else {}

    warnings = []
    for name, needed in (("growth", {"linf", "k"}), ("weight", {"a", "b"})):
        if block(name) and (lacking := needed - block(name).keys()):
            warnings.append(f"{name} is not used, since it lacks {' and '.join(sorted(lacking))}.")
            tree = {key: value for key, value in tree.items() if key != name}
    has_litter = bool({"litter_size", "litter_relation"} & block("reproduction").keys())
    if "reproduction.litter_size" in given and "litter_relation" in block("reproduction"):
        warnings.append("a litter relation replaces this row's litter size in the life table.")
    if "lifespan.observed" in given and block("lifespan").get("use") == "theoretical":
        warnings.append(
            "lifespan.use is theoretical, so the point values do not take this row's tmax."
        )
    if "maturity" not in tree:
        warnings += ["there is no age at maturity, so no rmax."] if has_litter else []
        return {k: v for k, v in tree.items() if k != "reproduction"}, True, tuple(warnings)
    if not has_litter:  # a stand-in lets the methods that never read it run
        tree = tree | {
            "reproduction": {"cycle_years": 1, **block("reproduction"), "litter_size": 1}
        }
    return tree, has_litter, tuple(warnings)


def _without_litter(result: RmaxResult, stock: Stock) -> RmaxResult:
    free = [name for name, about in aggregated.METHODS.items() if not about.needs_litter]
    methods = {name: r if name in free else None for name, r in result.methods.items()}
    known = ("age0_survival", "mean_mortality")
    rates = [r for r in methods.values() if r is not None]
    return replace(
        result,
        warnings=(*stock.warnings, "there is no litter size, so rmax is by rebound and dim alone."),
        methods=methods,
        life_table={name: v if name in known else None for name, v in result.life_table.items()},
        mean_rmax=fmean(rates) if rates else None,
        implied_steepness=dict.fromkeys(result.implied_steepness),
        held=(),
    )


def _chunks(groups: Mapping[object, list[_Row]]) -> Iterator[list[_Row]]:
    """Species of like lifespan go together, so that one long life does not lengthen every table."""
    for rows in groups.values():
        rows.sort(key=lambda row: row.values.get("lifespan.observed", 0))
        yield from (rows[start : start + AT_ONCE] for start in range(0, len(rows), AT_ONCE))


def _stacked(rows: Sequence[_Row]) -> Values:
    """Every row's values, as those of the first row's numbers."""
    numbers = uncertainty.inputs(rows[0].spec).items()
    return Values({each: np.array([row.values[key] for row in rows]) for key, each in numbers})


def _problems(
    table: Table, columns: Mapping[int, Column], number: int, faults: Sequence[Fault]
) -> Iterator[Problem]:
    """Each fault at the column that gave its key, or else at the key."""
    indices = {column: index for index, column in columns.items()}
    for key, message, kind, _ in faults:
        if kind is Kind.MISSING and key in _SUPPLY:
            message = f"is missing. {_SUPPLY[key]}"
        stem, _, part = key.rpartition(".")
        index = indices.get(Column(stem, part), indices.get(Column(key, "value")))
        if index is None:
            yield Problem(table.source, message, key=f"row {number}, {key}")
        else:
            yield table.problem(message, number, index)


def _with_intervals(stock: Stock, result: Species, draws: int, seed: int) -> Species:
    varies = bool(
        uncertainty.sources(stock.spec, aggregated=True) or stock.spec.simulation.mortality
    )
    summaries: dict[str, Summary] = {}
    cautions: list[str] = []
    for method in METHODS:
        if (point := result.methods[method]) is None:
            summaries[method] = UNDEFINED
        elif not varies:
            summaries[method] = Summary(point, point, point, point, 0)
        elif method == "leslie":
            summaries[method] = summaries["euler_lotka"]
        else:
            simulation = simulate(stock, draws, seed=seed, method=method)
            summaries[method] = simulation.summary["rmax"]
            cautions += simulation.cautions
    if not any(each.sd for each in summaries.values()):
        cautions = [NO_SPREAD]
    cautions += _differences(stock.spec)
    return replace(result, summary=summaries, warnings=(*result.warnings, *dict.fromkeys(cautions)))


def _differences(spec: Spec) -> Iterator[str]:
    """Where the draws rest on other inputs than the point values."""
    if conventions.has_two_mortalities(spec):
        yield from conventions.mortality_notes(spec)
    if spec.lifespan.observed and spec.lifespan.theoretical:
        yield (
            f"point values use the {spec.lifespan.use} lifespan, and intervals one that is drawn "
            "between the observed and the theoretical."
        )
