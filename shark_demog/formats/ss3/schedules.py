"""The tables of Report.sso that are by age: numbers, mortality, fecundity, weight, selectivity."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.core.forecast import Biology
from shark_demog.formats.ss3.report import ReportFile, Row

MAX_GROUPS = 100
_BIOLOGY = "Biology_at_age_in_endyr"
_LAST_COMPUTED = ("dead_nums", "dead*wt", "sel_nums", "sel*wt")  # written for one year alone


class Group(NamedTuple):
    """What SS3 calls a morph. Each field is as the report writes it."""

    morph: str
    sex: str
    pattern: str
    settlement: str

    @classmethod
    def of(cls, row: Row) -> "Group":
        sex = row.get("Sex", "1")
        return cls(
            row.get("Morph", sex), sex, row.get("Bio_Pattern", "1"), row.get("Settlement", "1")
        )


def numbers(report: ReportFile) -> tuple[list[Group], dict[int, Array]]:
    """The groups, and each year's numbers by group and age on 1 January, in thousands."""
    place = "NUMBERS_AT_AGE"
    found: dict[int, dict[Group, Array]] = {}
    for row in report.rows(place, "Beg/Mid", " B "):
        if report.years[0] <= (year := report.value(row, "Yr", place)) <= report.years[-1] + 1:
            found.setdefault(int(year), {})[Group.of(row)] = report.by_age(row, place)
    if not found:
        raise report.lacks(place, "has no rows")
    groups = list(found[max(found)])
    if len(groups) > MAX_GROUPS or any(list(each) != groups for each in found.values()):
        raise report.lacks(place, f"does not have the same 1 to {MAX_GROUPS} morphs in every year")
    return groups, {year: np.array(list(each.values())) for year, each in found.items()}


def end_year(report: ReportFile, column: str, groups: Sequence[Group]) -> Array:
    """A column of the last year's biology, by group and age."""
    age = "int_Age" if " int_Age " in report.section(_BIOLOGY)[:2000] else "Age"
    found: dict[str, Row] = {}
    for row in report.rows(_BIOLOGY, age):
        found.setdefault(Group.of(row).morph, {}).setdefault(row.get(age, ""), row.get(column, ""))
    return np.array([report.by_age(found.get(group.morph, {}), _BIOLOGY) for group in groups])


def _mortality_rows(report: ReportFile) -> Iterable[Row]:
    """Only newer releases give M by year. Their area 0 leaves out predators."""
    place = "Natural_Mortality"
    if "Beg/Mid" not in (report.find(place) or "")[:2000]:
        return ()
    return (row for row in report.rows(place, "Beg/Mid") if row.get("Area") != "0")


def mortality(report: ReportFile, groups: Sequence[Group], years: Sequence[int]) -> list[Array]:
    """By group and age for each year, which has the last ones listed. Platoons share theirs."""
    wanted = set(map(str, years))
    rows: dict[tuple[str, ...], Row] = {}
    for row in _mortality_rows(report):
        if row.get("Yr") in wanted:
            rows.setdefault((row["Yr"], *Group.of(row)[1:]), row)
    listed: dict[int, Array] = {}
    for year in years:
        own = [rows.get((str(year), *group[1:])) for group in groups]
        rates = np.array([report.by_age(row, "Natural_Mortality") for row in own if row])
        if len(rates) == len(groups) and rates.any():
            listed[year] = rates
    rates = listed[min(listed)] if listed else end_year(report, "M", groups)
    return [rates := listed.get(year, rates) for year in years]


def female_mortality(report: ReportFile) -> Array:
    """M at age of the first female morph, in the first forecast year where versions give it."""
    row = next((row for row in _mortality_rows(report) if row.get("Sex") == "1"), None)
    if not row:
        row = next(report.rows(_BIOLOGY, "Wt_Beg"), {})
    return mortality(report, [Group.of(row)], [report.years[-1], report.years[-1] + 1])[-1][0]


class _Selectivity:
    """The rows of AGE_SELEX for some years. They are not to be rescaled to a maximum of 1."""

    def __init__(self, report: ReportFile, groups: Sequence[Group], years: Sequence[int]) -> None:
        self.report, self.groups = report, groups
        self.rows: dict[tuple[str, ...], str] = {}
        self.parsed: dict[str, Array] = {}
        by_year = rf"(Fecund|Asel2|bodywt) +(\S+) +({'|'.join(map(str, years))})"
        once = rf"({'|'.join(map(re.escape, _LAST_COMPUTED))}) (\S+) ()\S+"
        for start in (by_year, once):
            pattern = rf"\n{start} \S+ (\S+) (\S+) \S+ ([^\n]*)"
            for *key, values in re.findall(pattern, report.section("AGE_SELEX")):
                self.rows[tuple(key)] = values
        # With one morph to a sex, the sex says which it is.
        if len({group.sex for group in groups}) == len(groups):
            morphs = {group.sex: group.morph for group in groups}
            self.rows = {(*k[:4], morphs.get(k[3], "")): v for k, v in self.rows.items()}

    def row(self, factor: str, fleet: str, year: int | str, group: Group) -> Array | None:
        if (text := self.rows.get((factor, fleet, str(year), group.sex, group.morph))) is None:
            return None
        if text not in self.parsed:
            self.parsed[text] = self.report.schedule(text.split(), f"AGE_SELEX {factor}")
        return self.parsed[text]

    def by_fleet(self, factor: str, year: int | str = "") -> Array | None:
        found = [
            self.row(factor, str(fleet.number), year, group)
            for fleet in self.report.fleets
            for group in self.groups
        ]
        if any(each is None for each in found):
            return None
        return np.array(found).reshape(len(self.report.fleets), len(self.groups), -1)

    def needed(self, factor: str) -> Array:
        if (found := self.by_fleet(factor)) is None:
            raise self.report.lacks(f"AGE_SELEX {factor}")
        return found

    def fecundity(self, year: int) -> Array | None:
        none = np.zeros(len(self.report.ages))
        found = [self.row("Fecund", "NA", year, g) if g.sex == "1" else none for g in self.groups]
        return None if any(each is None for each in found) else np.array(found)


def _weights(report: ReportFile, groups: Sequence[Group], years: Sequence[int]) -> dict[int, Array]:
    """On 1 January, for those of the years that the report lists."""
    titles = ("MEAN_BODY_WT(Begin)", "MEAN_BODY_WT(begin)")
    if not (title := next(filter(report.find, titles), None)):
        return {}
    pattern = rf"\n([0-9]+) ({'|'.join(map(str, years))}) [0-9]+ ([^\n]*)"
    rows = {(m, int(y)): text for m, y, text in re.findall(pattern, report.section(title))}
    return {
        year: np.array([report.schedule(rows[g.morph, year].split(), title) for g in groups])
        for year in years
        if all((group.morph, year) in rows for group in groups)
    }


def _rescaled(dead: Array, selected: Array | None, selected_now: Array) -> Array:
    """The share of selected fish that die is written once, and what is selected every year."""
    if selected is None:
        return dead
    return selected_now * np.divide(dead, selected, out=np.ones_like(dead), where=selected > 0)


def biology(report: ReportFile, groups: Sequence[Group], years: Sequence[int]) -> list[Biology]:
    """Each year's schedules. Where the report has none for a year, the last ones hold."""
    table, weights = _Selectivity(report, groups, years), _weights(report, groups, years)
    dead, dead_weight = table.needed("dead_nums"), table.needed("dead*wt")
    selected, selected_weight = table.by_fleet("sel_nums"), table.by_fleet("sel*wt")
    is_female = np.array([[group.sex == "1"] for group in groups])
    fecundity, weight = table.fecundity(years[0]), weights.get(years[0])
    if fecundity is None or not fecundity.any():
        fecundity = end_year(report, "Mat*Fecund", groups) * is_female
    if weight is None or not weight.any():
        weight = end_year(report, "Wt_Beg", groups)
    now = Biology(np.zeros(0), fecundity, weight, dead, dead_weight)
    found = []
    for year, rates in zip(years, mortality(report, groups, years), strict=True):
        now = now._replace(mortality=rates)
        if (fecundity := table.fecundity(year)) is not None and fecundity.any():
            now = now._replace(fecundity=fecundity)
        if year in weights and weights[year].any():
            now = now._replace(weight=weights[year])
        shares, kilograms = table.by_fleet("Asel2", year), table.by_fleet("bodywt", year)
        if shares is not None and kilograms is not None and (shares * kilograms).any():
            now = now._replace(
                selectivity=_rescaled(dead, selected, shares),
                catch_weight=_rescaled(dead_weight, selected_weight, shares * kilograms),
            )
        found.append(now)
    return found
