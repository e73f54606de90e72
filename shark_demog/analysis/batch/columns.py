"""From the columns and rows of a table of species to the keys of a stock file."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from shark_demog.errors import InputError, listed, quoted
from shark_demog.formats.tables import Table, is_missing, plain_name
from shark_demog.stock.reading import merge, yaml_reader
from shark_demog.stock.schema.spec import Spec

_USUAL = {
    "name": "name common_name f_name stock taxon",
    "species": "species scientific_name latin_name species_name",
    "growth.linf": "linf l_inf l∞ loo",
    "growth.k": "k",
    "growth.t0": "t0 t_0",
    "growth.l0": "l0 l_0",
    "maturity.age": "amat tmat a50 t50 a_mat t_mat age_at_maturity age_maturity",
    "lifespan.observed": "tmax amax t_max a_max longevity lifespan max_age maximum_age",
    "reproduction.litter_size": "litter litter_size",
    "reproduction.cycle_years": "cycle cycle_years breeding_cycle breeding_interval interval",
    "reproduction.delay_years": "delay delay_years",
    "mortality.temperature": "temp temperature",
    "mortality.given.rate": "m",
    "mortality.estimators": "estimator estimators",
}
_KEYS = {name: key for key, names in _USUAL.items() for name in names.split()}
_PARTS = ("se", "sd", "cv", "min", "max")
_TEXT = ("name", "species")


class Column(NamedTuple):
    key: str
    part: str  # of an uncertain number: value, se, min...


def column_for(header: str) -> Column | None:
    name = plain_name(header[:100])
    stem, _, part = name.replace(".", "_").rpartition("_")
    if name not in _KEYS and part in _PARTS:
        name = name[: len(stem)].rstrip("_")
    else:
        part = "value"
    if "." in name and name.split(".")[0] in Spec.model_fields:
        return Column(".".join(merge.key_path(name)), part)
    return Column(_KEYS[name], part) if name in _KEYS else None


def columns_of(table: Table) -> dict[int, Column]:
    columns: dict[int, Column] = {}
    for index, header in enumerate(table.header):
        if found := column_for(header):
            if found in columns.values():
                raise InputError(
                    table.problem(f"is a second column for {found.key}. Keep one.", column=index)
                )
            columns[index] = found
    if not {column.key for column in columns.values()} - {*_TEXT}:
        message = (
            f"has no column of life history among {table.columns_in_words()}. Name them as stock "
            "keys (growth.k), or Linf, K, tmax, amat, litter and cycle."
        )
        raise InputError(table.problem(message))
    return columns


def unread(table: Table, columns: dict[int, Column]) -> Iterator[str]:
    if names := [quoted(h) for i, h in enumerate(table.header) if h and i not in columns]:
        yield f"these columns are not stock keys, and are not read: {listed(names)}."


def row_values(
    table: Table, columns: dict[int, Column], number: int, cells: list[str]
) -> tuple[dict[str, Any], tuple[str, ...]]:
    """What a row gives, by key, and what is unclear in it. A range with no spread is uniform."""
    doubts: list[str] = []
    parts: dict[str, dict[str, Any]] = {}
    for index, (key, part) in columns.items():
        if not is_missing(cell := cells[index]):
            try:
                value, unclear = (cell, []) if key in _TEXT else _read(table, cell)
                parts.setdefault(key, {})[part] = value
                doubts += [f"{key}: {each}" for each in unclear]
            except ValueError as error:
                raise InputError(table.problem(str(error), number, index)) from None
    return {key: _number(given) for key, given in parts.items()}, tuple(doubts)


def _read(table: Table, cell: str) -> tuple[Any, list[str]]:
    if not cell.startswith(("[", "{")):
        return table.ungrouped(cell), []
    try:
        document = yaml_reader.read(cell, "")
        return document.tree, list(document.doubts.values())
    except InputError as error:
        raise ValueError(error.problems[0].message) from None


def _number(given: dict[str, Any]) -> Any:
    if given.keys() == {"value"}:
        return given["value"]
    return given | {"dist": "uniform"} if given.keys() == {"value", "min", "max"} else given


def merged(base: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    tree: dict[str, Any] = {"maturity": {"model": "knife_edge"}} if "maturity.age" in values else {}
    for key, value in values.items():
        *blocks, last = key.split(".")
        node = tree
        for block in blocks:
            if not isinstance(node.get(block), dict):
                node[block] = {}
            node = node[block]
        node[last] = value
    result: dict[str, Any] = merge.merge(base, tree)
    simulation = result.get("simulation")
    drawn = simulation.get("mortality") if isinstance(simulation, dict) else None
    if isinstance(drawn, dict) and "mortality" in tree:
        # The row's own mortality holds in the draws too, unless the row says otherwise.
        own = {"simulation": {"mortality": tree["mortality"]}}
        result = merge.merge(merge.merge(result, own), tree)
    return result
