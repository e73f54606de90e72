"""The inputs of a stock that are words and not numbers: its forms and conventions."""

from collections.abc import Iterator
from typing import NamedTuple

from shark_demog.errors import listed
from shark_demog.results import conventions
from shark_demog.stock.schema.mortality import Mortality
from shark_demog.stock.schema.spec import Spec

ALPHAS = {"r0": "R0", "r0_s0": "R0 times age-0 survival"}
CURVES = {"von_bertalanffy": "von Bertalanffy", "gompertz": "Gompertz", "logistic": "logistic"}


class SettingRow(NamedTuple):
    key: str
    meaning: str
    value: str


def setting_rows(spec: Spec) -> list[SettingRow]:
    rows = [*_schedules(spec), *_mortality(spec)]
    if spec.reproduction:
        growing = spec.simulation.keep == "growing"
        rows += [
            ("methods.alpha", "Steepness from", ALPHAS[spec.methods.alpha]),
            ("simulation.keep", "Draws that decline", "drawn again" if growing else "kept"),
        ]
    return [SettingRow(*row) for row in rows]


def _schedules(spec: Spec) -> Iterator[tuple[str, str, str]]:
    if spec.growth and spec.growth.linf:
        yield "growth.model", "Growth curve", CURVES[spec.growth.model]
    if spec.maturity:
        yield "maturity.model", "Maturity", spec.maturity.in_words
    if spec.reproduction and (relation := spec.reproduction.litter_relation):
        yield "reproduction.litter_relation", "Litter size", relation.in_words
    if spec.lifespan.is_given:
        yield "lifespan.use", "Lifespan of point values", spec.lifespan.use
        yield "lifespan.plus_group", "Plus group", "yes" if spec.lifespan.plus_group else "no"
    else:
        yield "lifespan", "Lifespan", "not given"


def _mortality(spec: Spec) -> Iterator[tuple[str, str, str]]:
    drawn = spec.simulated()
    if conventions.has_two_mortalities(spec):
        yield "mortality", "M of point values", conventions.mortality_in_words(spec)
        yield "simulation.mortality", "M of draws", conventions.mortality_in_words(drawn)
    else:
        yield "mortality", "M", conventions.mortality_in_words(spec)
    key = "mortality" if drawn.mortality.error == spec.mortality.error else drawn.mortality_key
    yield f"{key}.error", "Error of the M estimator", _error(drawn.mortality)


def _error(settings: Mortality) -> str:
    sizes = listed(f"{log_sd:g}" for log_sd in dict.fromkeys(settings.log_sds.values()))
    return f"drawn, with a log SD of {sizes}" if sizes else "not drawn"
