"""Risk matrices and the catch that meets the probability; and what a ladder changed."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from shark_demog.errors import listed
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
    significant,
)
from shark_demog.output.view import Record, View, every_field, identity, notes, one_by_one, scenario
from shark_demog.projection.ladder import Ladder
from shark_demog.projection.risk import GOALS, Projection, Rung
from shark_demog.version import __version__

GREEN, YELLOW = 0.7, 0.5
MOST_YEARS_SHOWN = 10
LEGEND = "+ is 70% or more (green), ~ is 50% or more (yellow), x is less (red), before rounding."

GOAL_NAMES = {
    "above_msy": "Above the MSY level",
    "no_overfishing": "No overfishing",
    "above_msst": "Above the minimum stock size threshold",
    "kobe_green": "Above the MSY level with no overfishing",
}
_METHODS = {
    "built_in": "projected from one run",
    "ladder": "a ladder of Stock Synthesis runs",
    "what_if": "a what-if",
}
_POINTS = {"biomass_ratio": "Biomass over its MSY level", "f_ratio": "F over F at MSY"}


def _shown_years(years: Sequence[int]) -> list[int]:
    """The positions of the paper's columns: the first few years, some round ones, and the last."""
    if len(years) <= MOST_YEARS_SHOWN:
        return list(range(len(years)))
    step = next(each for each in (5, 10, 20, 50, 100) if len(years) <= 6 * each)
    later = [i for i, year in enumerate(years[1:-1], 1) if year % step == 0]
    early = [i for i in range(len(years) - 1) if i not in later]
    return sorted([*early[: MOST_YEARS_SHOWN - 1 - len(later)], *later, len(years) - 1])


def _probability(p: float) -> Value:
    if p >= GREEN:
        return Value(100 * p, 0, mark="+", tone="good")
    if p >= YELLOW:
        return Value(100 * p, 0, mark="~", tone="fair")
    return Value(100 * p, 0, mark="x", tone="poor")


def _matrix(result: Projection, field: str, title: str) -> Iterator[Table]:
    if not any(getattr(rung, field) for rung in result.rungs):
        return
    shown = _shown_years(result.years)
    cell: Callable[[float], Value] = (
        significant if field == "spawning_output" else partial(Value, digits=2)
    )
    cell = _probability if field.startswith("p_") else cell
    rows: list[list[Cell]] = [
        [f"{rung.tac_percent:g}%", *(cell(getattr(rung, field)[i]) for i in shown)]
        if rung.valid
        else [f"{rung.tac_percent:g}% invalid", *[Value(None)] * len(shown)]
        for rung in result.rungs
    ]
    yield Table(title, ["TAC", *(str(result.years[i]) for i in shown)], rows)


def _answer(result: Projection, goal: str) -> str:
    tried = [rung.tac_percent for rung in result.rungs if rung.valid]
    match result.target_status[goal]:
        case "interpolated":
            return f"{result.tac_at_target[goal]}%"
        case "below_range":
            return (
                "No catch meets it"
                if tried[0] == 0
                else f"No catch tried meets it, from {tried[0]:g}%"
            )
        case "above_range":
            valid = " that is valid" * (len(tried) < len(result.rungs))
            return f"Every catch tried{valid} meets it, up to {tried[-1]:g}%"
    return "Not known"


def _targets(result: Projection) -> Iterator[Element]:
    if any(result.target_status.values()):
        year = f"{'year ' * (result.method == 'what_if')}{result.years[-1]}"
        title = f"The TAC with a {100 * result.probability:g}% probability in {year}"
        yield Table(title, ["Goal", "TAC"], [[GOAL_NAMES[g], _answer(result, g)] for g in GOALS])
    if result.fleets:
        met = {goal: catch for goal, catch in result.catch_at_target.items() if catch}
        catches = [[f.catch, *(catch[f.name] for catch in met.values())] for f in result.fleets]
        rows: list[list[Cell]] = [
            [f.name, f.units, *map(Value, own)]
            for f, own in zip(result.fleets, catches, strict=True)
        ]
        for units in dict.fromkeys(f.units for f in result.fleets):
            alike = [c for f, c in zip(result.fleets, catches, strict=True) if f.units == units]
            if len(alike) > 1:
                rows.append(["Total", units, *(Value(sum(c)) for c in zip(*alike, strict=True))])
        goals = (f"{GOAL_NAMES[goal]}, {result.tac_at_target[goal]}%" for goal in met)
        yield Table("Catch a year by fleet", ["Fleet", "Units", "100%", *goals], rows)
    if "interpolated" in result.target_status.values():
        yield Note("A TAC is interpolated between the rungs on either side, and rounded down.")


def _invalid(rungs: Sequence[Rung]) -> Iterator[Note]:
    short = [f"{r.tac_percent:g}% (year {r.invalid_from})" for r in rungs if r.invalid_from]
    if short:
        yield Note(
            f"Invalid and left out, since the stock cannot supply the catch: {listed(short)}."
        )
    for rung in rungs:
        if not rung.valid and not rung.invalid_from:
            yield Note(f"{rung.tac_percent:g}% is invalid and left out: {rung.reason}.")


def _tables(result: Projection) -> Iterator[Element]:
    titles = dict(GOAL_NAMES)
    titles["above_msst"] += f" ({Value(result.msst)} of the MSY level)"
    matrices = [
        t for g in titles for t in _matrix(result, f"p_{g}", f"{titles[g]}, probability (%)")
    ]
    points = [table for field, title in _POINTS.items() for table in _matrix(result, field, title)]
    yield from matrices or points or _matrix(result, "spawning_output", "Spawning output")
    yield from [Note(LEGEND)] * bool(matrices)
    yield from _invalid(result.rungs)
    yield from _targets(result)


def _pictures(result: Projection) -> Iterator[Picture]:
    from shark_demog.output.figures import projection as figures

    chance = f"{100 * result.probability:g}%"
    if any(rung.biomass_ratio for rung in result.rungs):
        has_risk = any(result.target_status.values())
        caption = (
            f"The biomass that the stock is {chance} likely to exceed" if has_risk else "Biomass"
        )
        yield Picture(
            "trajectories", f"{caption}, at each TAC.", lambda: figures.trajectories(result)
        )
        if has_risk:
            caption = f"The last year's probabilities by TAC, and where they cross {chance}."
            yield Picture("interpolation", caption, lambda: figures.interpolation(result))
    if any(rung.biomass_ratio and rung.f_ratio for rung in result.rungs):
        caption = "Kobe plot: where each TAC leaves the stock in the last year."
        yield Picture("kobe", caption, lambda: figures.kobe(result))


def _heading(result: Projection) -> Heading:
    of_a_stock = f", {scenario(result)}" if result.method == "what_if" or result.overrides else ""
    return Heading(f"{result.name}{of_a_stock}: {_METHODS[result.method]}")


def _page(results: Sequence[Projection]) -> Document:
    blocks: Document = [Title("Catch projections")]
    for number, result in enumerate(results, 1):
        blocks += [
            _heading(result),
            *(Note(f"Warning: {each}") for each in result.warnings),
            *_tables(result),
        ]
        blocks += [each._replace(name=f"{number}-{each.name}") for each in _pictures(result)]
        blocks += [
            *notes(result),
            Paragraph(f"shark-demog {__version__}. SHA-256 of the inputs: {result.input_sha256}"),
        ]
    return blocks


def _records(result: Projection) -> Iterator[Record]:
    lists = [
        name
        for name in Rung._fields
        if name not in ("tac_percent", "valid", "invalid_from", "reason")
    ]
    for rung in result.rungs:
        start = identity(result) | {
            "tac_percent": rung.tac_percent,
            "valid": rung.valid,
            "invalid_from": rung.invalid_from,
        }
        for index, year in enumerate(result.years):
            values = {
                name: each[index] if (each := getattr(rung, name)) else None for name in lists
            }
            yield start | {"year": year} | values


def _ladder(result: Ladder) -> Iterator[Element]:
    yield Heading(
        f"{len(result.rungs)} rungs for {result.years[0]}-{result.years[-1]}, in {result.folder}"
    )
    rows: list[list[Cell]] = [
        [c.file, Value(c.line, 0), c.setting, c.before, c.after] for c in result.changes
    ]
    yield Table("Changes to each copy of the model", ["File", "Line", "Setting", "Was", "Is"], rows)
    yield Table(
        "Catch a year by fleet",
        ["Fleet", "Units", "100%"],
        [[f.name, f.units, Value(f.catch)] for f in result.fleets],
    )
    if set(result.rungs.values()) == {"written"}:
        yield Paragraph(
            "Run Stock Synthesis, with its Hessian, in each rung's folder, or add --exe."
        )
    else:
        yield Table("Runs", ["Rung", "Outcome"], list(result.rungs.items()))
    yield from notes(result)
    yield Note(f"Then read the matrices with: shark-demog ss3 risk {result.folder}")


VIEW: View[Projection] = View(one_by_one(lambda r: [_heading(r), *_tables(r), *notes(r)]), _records)
PAGE: View[Projection] = View(_page, _records)
LADDER: View[Ladder] = View(one_by_one(_ladder), every_field)
