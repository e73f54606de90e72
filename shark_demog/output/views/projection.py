"""Risk matrices and the catch that meets the probability."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from shark_demog.errors import listed
from shark_demog.formats.ss3.basis import MSY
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
from shark_demog.output.view import Record, View, identity, one_by_one, scenario
from shark_demog.projection.risk import GOALS, Projection, Rung, level_name, ratio_names
from shark_demog.version import __version__

GREEN, YELLOW = 0.7, 0.5
MOST_YEARS_SHOWN = 10
LEGEND = (
    "Before rounding, + (green) is 70% or more, ~ (yellow) is 50% or more, and x (red) is less."
)

_METHODS = {
    "built_in": "projected from one run",
    "ladder": "a ladder of Stock Synthesis runs",
    "what_if": "a what-if",
}


def _proxy_f(result: Projection) -> str:
    return "" if result.reference == MSY else f" (F below F at {result.reference})"


def _goal_names(result: Projection) -> dict[str, str]:
    above = f"Above {level_name(result.reference)}"
    return {
        "above_msy": above,
        "no_overfishing": f"No overfishing{_proxy_f(result)}",
        "above_msst": "Above the minimum stock size threshold",
        "kobe_green": f"{above} with no overfishing",
    }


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
    last_valid = max(index for index, rung in enumerate(result.rungs) if rung.valid)
    cell = _probability if field.startswith("p_") else cell
    rows: list[list[Cell]] = [
        [f"{rung.tac_percent:g}%", *(cell(getattr(rung, field)[i]) for i in shown)]
        if rung.valid
        else [f"{rung.tac_percent:g}% invalid", *[Value(None)] * len(shown)]
        for rung in result.rungs[: last_valid + 2]  # a sentence below lists the rest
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
            valid = " that is valid" if len(tried) < len(result.rungs) else ""
            return f"Every catch tried{valid} meets it, up to {tried[-1]:g}%"
    return "Not known"


def _last_year(result: Projection) -> str:
    return f"year {result.years[-1]}" if result.method == "what_if" else str(result.years[-1])


def _opening(result: Projection) -> Iterator[Paragraph]:
    """The answer, and then the first note, which is the chief caveat."""
    valid, level = [rung for rung in result.rungs if rung.valid], level_name(result.reference)
    if result.target_status["above_msy"]:
        yield Paragraph(
            f"A {100 * result.probability:g}% probability of being above {level} in "
            f"{_last_year(result)} is {_limit(result, 'above_msy')}. "
            f"For no overfishing{_proxy_f(result)}, it is {_limit(result, 'no_overfishing')}."
        )
    elif valid:
        near = min(valid, key=lambda rung: abs(rung.tac_percent - 100))
        state = (
            f"biomass is {Value(near.biomass_ratio[-1], 2)} times {level}"
            if near.biomass_ratio
            else f"spawning output is {significant((near.spawning_output or [None])[-1])}"
        )
        yield Paragraph(
            f"At {near.tac_percent:g}% of the recent catch, {state} in {_last_year(result)}. "
            "This is a point projection with no probabilities; the warning says how to get them."
        )
    else:
        yield Paragraph("No catch level is valid, so there is no risk matrix. The reasons follow.")
    yield from map(Paragraph, result.notes[:1])


def _limit(result: Projection, goal: str) -> str:
    tried = [rung.tac_percent for rung in result.rungs if rung.valid]
    if result.target_status[goal] == "below_range":
        least = f"{tried[0]:g}% of the recent catch" if tried[0] else "a TAC of 0"
        return f"not met even with {least}"
    if result.target_status[goal] == "above_range":
        valid = " valid" if len(tried) < len(result.rungs) else ""
        return f"met by every{valid} TAC tried, up to {tried[-1]:g}% of the recent catch"
    return f"met by a TAC of up to {result.tac_at_target[goal]}% of the recent catch"


def _targets(result: Projection) -> Iterator[Element]:
    names = _goal_names(result)
    if any(result.target_status.values()):
        title = f"The TAC with a {100 * result.probability:g}% probability in {_last_year(result)}"
        if "interpolated" in result.target_status.values():
            title += ", interpolated and rounded down"
        yield Table(title, ["Goal", "TAC"], [[names[g], _answer(result, g)] for g in GOALS])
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
        goals = (f"{names[goal]}, {result.tac_at_target[goal]}%" for goal in met)
        yield Table("Catch a year by fleet", ["Fleet", "Units", "100%", *goals], rows)


def _invalid(rungs: Sequence[Rung]) -> Iterator[Paragraph]:
    short = [f"{r.tac_percent:g}% (year {r.invalid_from})" for r in rungs if r.invalid_from]
    if short:
        yield Paragraph(
            f"Invalid and left out, since the stock cannot supply the catch: {listed(short)}."
        )
    for rung in rungs:
        if not rung.valid and not rung.invalid_from:
            yield Paragraph(f"{rung.tac_percent:g}% is invalid and left out: {rung.reason}.")


def _tables(result: Projection) -> Iterator[Element]:
    titles = _goal_names(result)
    titles["above_msst"] += f" ({Value(result.msst)} of {level_name(result.reference)})"
    matrices = [
        t for g in titles for t in _matrix(result, f"p_{g}", f"{titles[g]}, probability (%)")
    ]
    ratios = ratio_names(result.reference).items()
    points = [table for field, title in ratios for table in _matrix(result, field, title)]
    if matrices:
        yield Paragraph(LEGEND)
    yield from matrices or points or _matrix(result, "spawning_output", "Spawning output")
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
    proxy = "" if result.reference in (MSY, None) else f", with {result.reference} for MSY"
    return Heading(f"{result.name}{of_a_stock}: {_METHODS[result.method]}{proxy}")


def _page(results: Sequence[Projection]) -> Document:
    blocks: Document = [Title("Catch projections")]
    for number, result in enumerate(results, 1):
        blocks += [
            _heading(result),
            *_opening(result),
            *(Note(f"Warning: {each}") for each in result.warnings),
            *_tables(result),
        ]
        blocks += [each._replace(name=f"{number}-{each.name}") for each in _pictures(result)]
        blocks += [
            *map(Note, result.notes[1:]),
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
            yield start | {"year": year} | values | {"reference": result.reference}


def _text(result: Projection) -> Document:
    return [_heading(result), *_opening(result), *_tables(result), *map(Note, result.notes[1:])]


VIEW: View[Projection] = View(one_by_one(_text), _records)
PAGE: View[Projection] = View(_page, _records)
