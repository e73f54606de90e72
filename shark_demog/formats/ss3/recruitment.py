"""How a run sets the recruits of its forecast."""

import re
from typing import Literal, NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.core.recruitment import CONSTANT, SURVIVAL_BASED, Curve
from shark_demog.errors import InputError, Problem
from shark_demog.formats.ss3.inputs import Forecast
from shark_demog.formats.ss3.output import Output
from shark_demog.formats.ss3.report import ReportFile

SAME = 1e-4  # relative, for numbers that are written to six digits
_PLACE = "SPAWN_RECRUIT"
# Of the parameters that follow ln(R0), those that shape each option's curve.
_SHAPES = {2: [0], 3: [0], 4: [], 5: [0, 1], 6: [0], 7: [0, 1], 8: [0, 1], 9: [0, 1], 10: [1, 2]}


class Recruitment(NamedTuple):
    curve: Curve
    labels: tuple[str, ...]  # of the curve's shape
    kind: Literal["curve", "multiple", "fixed"]
    multiples: Array  # of the curve, by forecast year; the last one holds
    deviations: Array  # the run's own by forecast year, not 0 if they are autocorrelated
    autocorrelation: float
    sigma_r: float
    varies: bool  # whether the forecast has uncertain deviations

    def factors(self, years: int) -> Array:
        """What multiplies the curve in each year."""
        index = np.arange(years)
        beyond = np.maximum(index - (len(self.deviations) - 1), 0)
        deviations = self.deviations[index - beyond] * self.autocorrelation**beyond
        return self.multiples[np.minimum(index, len(self.multiples) - 1)] * np.exp(deviations)


def _needed(output: Output, report: ReportFile, label: str) -> float:
    if not (found := output.estimates.get(label)):
        raise report.lacks(label)
    return found.value


def curve_of(output: Output, report: ReportFile) -> tuple[Curve, tuple[str, ...]]:
    """The assessment's curve, whatever its forecast uses, and the labels of its shape."""
    option = _option(report)
    names = [name for name in output.estimates if name.startswith("SR_") and "R0" not in name]
    if option not in _SHAPES:
        message = f"has stock-recruit option {option}, which the built-in projection lacks."
        raise InputError(Problem(report.source, f"{message} Use `shark-demog ss3 ladder`."))
    if any(index >= len(names) for index in _SHAPES[option]):
        raise report.lacks("PARAMETERS", "lacks the stock-recruit parameters")
    labels = tuple(names[index] for index in _SHAPES[option])
    r0, s0, *shape = (_needed(output, report, k) for k in ("Recr_Virgin", "SSB_Virgin", *labels))
    if min(r0, s0) <= 0:
        raise report.lacks("DERIVED_QUANTITIES", "has no unfished recruits or spawners")
    curve = Curve(option, r0, s0, tuple(shape))
    if not 0 < curve.steepness < np.inf:
        raise report.lacks("PARAMETERS", "has a stock-recruit curve that gives no recruits")
    return curve, labels


def read(
    output: Output, report: ReportFile, years: range, settings: Forecast | None
) -> Recruitment:
    """`years` are the forecast's. `settings` are from forecast.ss, if that is at hand."""
    curve, labels = curve_of(output, report)
    own = output.yearly("ForeRecr")
    setting = settings.recruitment.value if settings else None
    kind, levels = _base(report, years, curve.option, setting)
    if kind == "fixed":
        curve, labels, levels = Curve(CONSTANT, curve.r0, curve.s0, ()), (), levels / curve.r0
    # With no forecast, the run shows only whether it estimates deviations at all.
    shown = own.values() if years else (e for k, e in output.estimates.items() if "RecrDev" in k)
    rho = output.estimates.get("SR_autocorr", (0, 0))[0]
    return Recruitment(
        curve=curve,
        labels=labels,
        kind=kind,
        multiples=levels,
        deviations=np.array([own[year].value if year in own else 0 for year in years] or [0]),
        autocorrelation=rho if abs(rho) < 1 else 0,
        sigma_r=_needed(output, report, "SR_sigmaR"),
        varies=any(each.sd > 0 for each in shown) and (not settings or settings.applies_deviations),
    )


def _option(report: ReportFile) -> int:
    pattern = r"Function: +([0-9]{1,3})|([0-9]{1,3}) +# *SR_Function"
    if not (match := re.search(pattern, report.section(_PLACE)[:300])):
        raise report.lacks(_PLACE, "does not name its stock-recruit function")
    return int(match[1] or match[2])


def _is_steady(values: Array) -> bool:
    return bool(np.allclose(values, values[0], rtol=SAME, atol=0))


def _base(
    report: ReportFile, years: range, option: int, setting: float | None
) -> tuple[Literal["curve", "multiple", "fixed"], Array]:
    """Recruits before their deviations: as multiples of the curve or, if fixed, as numbers."""
    if "exp_recr" not in report.section(_PLACE) or not years:
        return "curve", np.ones(1)
    rows = {row.get("Yr"): row for row in report.rows(_PLACE, "exp_recr")}

    def column(name: str, wanted: range) -> Array:
        return np.array([report.value(rows.get(str(year), {}), name, _PLACE) for year in wanted])

    numbers = column("bias_adjusted", years)
    multiples = numbers / column("exp_recr", years)
    # The survival-based curve takes no notice of the setting.
    is_fixed = setting is not None and setting >= 2 and option != SURVIVAL_BASED
    if _is_steady(numbers) != _is_steady(multiples):
        is_fixed = _is_steady(numbers) and (is_fixed or not np.allclose(multiples, 1, rtol=SAME))
    if is_fixed:
        return "fixed", numbers
    if np.allclose(multiples, 1, rtol=SAME):
        return "curve", np.ones(1)
    last = range(years[0] - 1, years[0])
    regime = column("with_regime", last) / column("exp_recr", last)
    if len(years) == 1 and setting is None and not np.allclose(multiples, regime, rtol=SAME):
        message = (
            f"has forecast recruits that are {multiples[0]:.3g} times the stock-recruit curve, and "
            "one year does not show by what rule. Put the run's forecast.ss beside it."
        )
        raise InputError(Problem(report.source, message))
    return "multiple", multiples
