"""How far the analyst's choices move rmax and steepness, one choice at a time."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from shark_demog.analysis.sensitivity import EXPLAINED, SensitivityResult
from shark_demog.analysis.simulate import SimulationResult, simulate
from shark_demog.core import life_table
from shark_demog.core.life_table import Alpha, LifeTable
from shark_demog.errors import InputError, listed
from shark_demog.reporting.inputs import InputRow, input_rows
from shark_demog.reporting.settings import setting_rows
from shark_demog.reporting.wording import finding, is_prose, small, worded
from shark_demog.results import conventions
from shark_demog.results.result import finite
from shark_demog.simulation.summary import Summary, summarise
from shark_demog.stock import biology, recommended, uncertainty
from shark_demog.stock.loading import Stock
from shark_demog.stock.reading import merge

Kind = Literal["reported", "error", "scaling", "steepness", "scenario", "estimator"]

MOST = 0.5  # of the draws
MOST_KEYS, LONGEST_VALUE = 10, 120  # in a remark on a scenario


class Alternative(NamedTuple):
    """The results with one thing changed. `summary` is empty where there are no draws."""

    kind: Kind
    name: str
    point: dict[str, float | None]
    summary: dict[str, Summary]
    remarks: tuple[str, ...] = ()
    in_words: str = ""  # the remarks as a paper gives them
    changes: tuple[str, ...] = ()  # of a scenario, each to follow "With"


def alternatives(
    stock: Stock, simulation: SimulationResult, draws: int, beside: Collection[str] = ()
) -> Iterator[Callable[[], Alternative]]:
    """The work that gives each choice. Scenarios named in `beside` have reports of their own."""
    spec = stock.spec
    drawn = simulation.thinned(draws).table if simulation.is_drawn else None
    rerun = partial(_rerun, stock, simulation, draws)
    yield partial(_choice, "reported", stock.scenario, _point(stock), drawn)
    if spec.simulated().mortality.log_sds:
        yield partial(rerun, "error", "none", "simulation.mortality.error=none")
    elif conventions.error_left_out(spec):
        yield partial(rerun, "error", "published", "simulation.mortality.error=published")
        if recommended.is_possible(spec):
            yield partial(rerun, "error", "recommended", *recommended.changes(spec))
    if (scale := spec.mortality.scale_to) and scale.ages == "all":
        yield partial(rerun, "scaling", "adult", "mortality.scale_to.ages=adult")
    alpha: Alpha = "r0" if spec.methods.alpha == "r0_s0" else "r0_s0"
    point = _point(stock)._replace(alpha=alpha)
    yield partial(_choice, "steepness", alpha, point, drawn and drawn._replace(alpha=alpha))
    if not spec.lifespan.plus_group:
        yield partial(
            rerun, "steepness", "plus_group", "methods.alpha=r0", "lifespan.plus_group=true"
        )
    for name in stock.file.scenario_names:
        if name != stock.scenario and name not in beside:
            yield partial(rerun, "scenario", name)


def by_estimator(result: SensitivityResult) -> list[Alternative]:
    return [
        Alternative("estimator", name, {"rmax": alone.rmax, "steepness": alone.steepness}, {})
        for name, alone in result.by_estimator.items()
    ]


def _point(stock: Stock) -> LifeTable:
    return biology.table_of(stock.spec, life_table.basic_outputs(biology.life_history(stock.spec)))


def _choice(kind: Kind, name: str, point: LifeTable, drawn: LifeTable | None) -> Alternative:
    points = {output: finite(point.output(output)[0]) for output in EXPLAINED}
    summary = {output: summarise(drawn.output(output)) for output in EXPLAINED if drawn}
    return Alternative(kind, name, points, summary)


def _rerun(
    stock: Stock, reported: SimulationResult, draws: int, kind: Kind, name: str, *changes: str
) -> Alternative:
    """A choice that cannot be run keeps what it has, and says why it has no more."""
    choice = Alternative(kind, name, dict.fromkeys(EXPLAINED), {})
    remarks: list[str] = []
    words: list[str] = []
    changed: list[str] = []
    try:
        settings = [*stock.settings, *map(merge.read_setting, changes)]
        other = stock.file.resolve(name if kind == "scenario" else stock.scenario, settings)
        if kind == "scenario":
            remarks.append(_difference(stock, other))
            changed = _changes(stock, other)
            words += [
                f"With {listed(changed)}." if changed else "",
                *filter(is_prose, other.spec.notes),
            ]
        other.require_reproduction()
        point = _point(other)
        choice = _choice(kind, name, point, None)
        known, doubts = (*reported.warnings, *reported.cautions), [*other.warnings]
        if kind == "scenario":
            meanings = {row.key: row.meaning for row in input_rows(other)}
            words += [finding(each, meanings) for each in doubts if each not in known]
        if uncertainty.sources(other.spec.simulated(), aggregated=False):
            result = simulate(other, draws, seed=reported.seed)
            choice = _choice(kind, name, point, result.table)
            remarks += conventions.growing_only(result.declined if kind == "scenario" else None)
            doubts += result.cautions
            if (result.declined or 0) > MOST:
                words.append(f"The population declined in {result.declined:.0%} of those draws.")
        remarks += [f"Warning: {each}" for each in doubts if each not in known]
    except InputError as error:
        problem = error.problems[0]
        cause = problem.message.split(". ")[0].rstrip(".")  # the rest says how to fix it
        remarks.append(f"It could not be run ({problem.key}: {cause}).")
        words.append("These inputs give no result.")
    return choice._replace(
        remarks=tuple(remarks), in_words=" ".join(filter(None, words)), changes=tuple(changed)
    )


def _changes(stock: Stock, other: Stock) -> list[str]:
    stated = attrgetter("key", "meaning", "value", "spread", "unit")
    own = {*map(stated, input_rows(stock)), *(row.in_words for row in setting_rows(stock.spec))}
    rows = [row for row in input_rows(other) if stated(row) not in own]
    changes = [_change(row) for row in rows if ".error." not in row.key]
    changes = _shortened([*dict.fromkeys(changes)], "other changed inputs")
    return changes + [row.in_words for row in setting_rows(other.spec) if row.in_words not in own]


def _change(row: InputRow) -> str:
    what = worded(small(row.meaning))
    if row.age is not None and " age " in what:  # one of a list
        return f"other values of the {what.rpartition(' age ')[0].rpartition(' ')[0]} by age"
    return f"the {what} set to {row.amount}" + (f" ({row.spread})" if row.spread else "")


def _difference(stock: Stock, other: Stock) -> str:
    own, theirs = (each.file.merged(each.scenario, each.settings) for each in (stock, other))
    changed = {k: v for k, v in merge.difference(own, theirs).items() if k not in merge.DESCRIPTIVE}
    parts = _shortened([*_leaves(changed)], "other changes")
    return f"It has {'; '.join(parts)}." if parts else "It has the same inputs."


def _shortened(items: list[str], others: str) -> list[str]:
    """A list that is too long ends in a count of the rest."""
    if len(items) <= MOST_KEYS:
        return items
    named = items[: MOST_KEYS - 1]
    return [*named, f"{len(items) - len(named)} {others}"]


def _leaves(tree: Mapping[str, Any], start: str = "") -> Iterator[str]:
    for name, value in tree.items():
        if isinstance(value, dict) and not merge.is_number(value):
            yield from _leaves(value, f"{start}{name}.")
        elif value is None:
            yield f"no {start}{name}"
        else:
            text = re.sub("['\"]", "", str(value))
            yield f"{start}{name}: {text}" if len(text) <= LONGEST_VALUE else f"other {start}{name}"
