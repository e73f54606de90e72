"""Natural mortality at age."""

from dataclasses import dataclass

import numpy as np

from shark_demog.core.arrays import Array, quietly
from shark_demog.core.estimators import ESTIMATORS, Input
from shark_demog.core.life_history import LifeHistory
from shark_demog.core.mortality import smoothed
from shark_demog.errors import listed
from shark_demog.results import conventions
from shark_demog.results.remarks import Rank, Remark
from shark_demog.results.result import Gappy, Result, Series, gappy, provenance, series
from shark_demog.stock import biology
from shark_demog.stock.loading import StockLike, as_stock
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.validation import consistency
from shark_demog.stock.validation.required_inputs import lacking, lacking_for

SMOOTHED_WITHIN = 0.35
SMOOTHED_STRAYS = (
    f"The smoothed curve is over {SMOOTHED_WITHIN:.0%} from the combined M at some ages, so do not "
    "use it. It suits only an M that keeps falling with age."
)


@dataclass(frozen=True)
class MortalityResult(Result):
    """Lists by age. `estimators`, `combined` and `smoothed` hold whatever `quantity` names."""

    quantity: str  # "mortality" (M, a year) or "survival" (e^−M)
    ages: tuple[int, ...]
    length: Gappy | None  # in `length_unit`
    length_unit: str
    weight_kg: Gappy | None
    estimators: dict[str, Series]
    combined_from: tuple[str, ...]
    combine: str
    combined: Series
    smoothed: Series
    smoothed_fits: bool  # whether it stays near the combined M at every age

    @property
    def scaled_shapes(self) -> tuple[str, ...]:
        """The one estimator that the combined M is made from, if the two are the same."""
        first, *others = self.combined_from
        is_same = not others and np.allclose(self.estimators[first], self.combined)
        return (first,) if is_same else ()


@quietly
def mortality(
    stock: StockLike, *, survival: bool = False, all_estimators: bool = False
) -> MortalityResult:
    """M at age, per year, by each of the stock's estimators, combined and smoothed.

    Args:
        stock: A `Stock`, or anything that `load_stock` takes.
        survival: Give the share that survives a year, exp(-M), in place of M.
        all_estimators: Add every other estimator that the inputs allow, outside the combination.
            That is always done for a Stock Synthesis run, whose own M is `given`.

    >>> ray = {"lifespan": {"observed": 27}, "mortality": {"estimators": ["hamel_cope"]}}
    >>> round(mortality(ray).combined[0], 3)  # 5.4/27
    0.2
    """
    stock = as_stock(stock)
    spec = stock.spec
    life = biology.life_history(spec)
    rates = dict(life.estimates)
    notes: list[Remark | str] = [] if stock.file.run else [*conventions.of_point_values(spec)]
    no_lifespan = spec.lifespan.is_given and not spec.lifespan.is_known
    # An assessment's own M is of interest beside the others, and so is that of a file made from it.
    if stock.file.run or (no_lifespan and spec.mortality.estimators == ("given",)):
        all_estimators = True
    if no_lifespan and all_estimators:
        notes.append(_not_estimated(spec))
    if scale := spec.mortality.scale_to:
        rates[scale.estimator] = life.estimate(scale.estimator)
    if not (by_age := spec.lifespan.is_given):
        notes.append("There is no lifespan, so this one row holds for all ages.")
    if all_estimators:
        others, impossible = other_estimates(spec, life)
        rates |= others
        if impossible:
            notes.append(f"Left out, with no plausible M for this stock: {listed(impossible)}.")

    def shown(rate: Array) -> Series:
        return series(np.exp(-rate) if survival else rate)

    combined = life.by_age(life.mortality)[:, 0]
    curve = smoothed(combined)
    fits = bool(np.all(np.abs(curve - combined) <= SMOOTHED_WITHIN * combined))
    notes += [] if fits else [Remark(SMOOTHED_STRAYS, rank=Rank.ASIDE)]  # the table leaves it out
    length = np.where(life.traits.length > 0, life.traits.length, np.nan)
    weight = np.exp(life.traits.log_weight)
    return MortalityResult(
        **provenance(stock, notes=notes, drawn=False),
        quantity="survival" if survival else "mortality",
        ages=tuple(range(len(combined))),
        length=None
        if lacking(spec, "length") or not by_age
        else gappy(length / biology.CM[spec.length_unit]),
        length_unit=spec.length_label,
        weight_kg=None
        if lacking(spec, "weight") or not by_age
        else gappy(weight / biology.GRAMS["kg"]),
        estimators={name: shown(life.by_age(rate)) for name, rate in rates.items()},
        combined_from=spec.mortality.estimators,
        combine=spec.mortality.combine,
        combined=shown(combined),
        smoothed=shown(curve),
        smoothed_fits=fits,
    )


def _not_estimated(spec: Spec) -> str:
    needs: dict[Input, str] = {"k": "a von Bertalanffy curve", "tmat": "an age at maturity"}
    absent = [words for need, words in needs.items() if lacking(spec, need)]
    return (
        f"The last age, {spec.lifespan.max_age}, is not a lifespan. Estimators that need "
        f"{listed(['a lifespan', *absent], 'or')} have no result. Add a lifespan with "
        "--set lifespan.observed=YEARS."
    )


def other_estimates(spec: Spec, life: LifeHistory) -> tuple[dict[str, Array], list[str]]:
    """M by each unused estimator that the inputs allow, and those that give no possible M."""
    rates, impossible = {}, []
    for name, estimator in ESTIMATORS.items():
        if name not in life.estimates and not lacking_for(spec, name):
            rate = estimator.rate(life.traits)
            if consistency.possible_mortality(rate, allow_zero=name == "given").all():
                rates[name] = rate
            else:
                impossible.append(name)
    return rates, impossible
