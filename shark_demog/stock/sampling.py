"""Drawing a stock's uncertain inputs, and drawing again those that are impossible."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from shark_demog.core import distributions
from shark_demog.core.arrays import Array, quietly, round_half_up
from shark_demog.core.life_history import LifeHistory
from shark_demog.stock import biology, checks, faults, needs
from shark_demog.stock.biology import CHOSEN_ESTIMATOR, DRAWN_LIFESPAN
from shark_demog.stock.faults import Rule
from shark_demog.stock.loading import Stock
from shark_demog.stock.schema import Spec

MOST_REDRAWN = 0.2
CERTAIN = 5  # standard errors


class Block(NamedTuple):
    """Possible draws, with the attempts that each took beyond its first."""

    values: dict[str, Array]
    life: LifeHistory
    redraws: Array


class Sampler:
    """The uncertain inputs of a stock, in groups that are independent of one another.

    `aggregated` draws for the age-aggregated methods, which take the constant litter size and
    need adults.
    """

    def __init__(self, stock: Stock, aggregated: bool = False) -> None:
        self.stock = stock
        self.spec = spec = stock.spec.simulated()
        self.aggregated = aggregated
        self.point = biology.point_values(spec)
        self.uncertain = {
            key: number
            for key, number in biology.inputs(spec).items()
            if number.distribution and _is_used(spec, key, aggregated)
        }
        self.cholesky: dict[str, Array] = {}
        self.groups: dict[str, list[str]] = {}
        self.tallies: list[tuple[int, Counter[str]]] = []  # of each block
        self._group_inputs()
        self._group_lifespan()
        if spec.mortality.combine == "random" and len(spec.mortality.estimators) > 1:
            self.groups["estimator"] = [CHOSEN_ESTIMATOR]

    def _group_inputs(self) -> None:
        growth, maturity = self.spec.growth, self.spec.maturity
        if growth and growth.correlation:
            names = [name for name in growth.parameters if f"growth.{name}" in self.uncertain]
            self._correlate("growth", names, growth.correlation.matrix(names))
        if maturity and (rho := maturity.correlation):
            names = [name for name in maturity.parameters if f"maturity.{name}" in self.uncertain]
            self._correlate("maturity", names, np.array([[1, rho], [rho, 1]]))
        grouped = {key for keys in self.groups.values() for key in keys}
        for key in self.uncertain:
            if key not in grouped:
                by_age = key.startswith("mortality.given.rate")
                whole = DRAWN_LIFESPAN if key.startswith("lifespan") else "mortality.given.rate"
                group = whole if by_age or key.startswith("lifespan") else key
                self.groups.setdefault(group, []).append(key)

    def _correlate(self, block: str, names: list[str], matrix: Array) -> None:
        if len(names) > 1:
            self.groups[block] = [f"{block}.{name}" for name in names]
            self.cholesky[block] = np.linalg.cholesky(matrix)

    def _group_lifespan(self) -> None:
        lifespan = self.spec.lifespan
        growth = biology.growth_curve(self.spec, self.point)
        self.ends = biology.lifespans(self.spec, self.point, growth)
        has_width = (
            DRAWN_LIFESPAN in self.groups or self.ends["observed"] != self.ends["theoretical"]
        )
        if lifespan.observed and lifespan.theoretical and has_width:
            self.groups.setdefault(DRAWN_LIFESPAN, []).append(DRAWN_LIFESPAN)
        by_rule = isinstance(lifespan.theoretical, str) and not lifespan.observed
        self.lifespan_varies = DRAWN_LIFESPAN in self.groups or (
            by_rule and any(key.startswith("growth") for key in self.uncertain)
        )

    def draw(self, rng: np.random.Generator, size: int) -> dict[str, Array]:
        """The uncertain inputs alone, possible or not."""
        drawn: dict[str, Array] = {}
        for group, keys in self.groups.items():
            given = [each for key in keys if (each := self._distribution(key))]
            if group in self.cholesky:
                samples = distributions.sample_together(given, self.cholesky[group], rng, size)
            else:
                samples = [each.sample(rng, size) for each in given]
            drawn.update(zip(keys, samples, strict=False))
            if DRAWN_LIFESPAN in keys:
                one, other = (
                    drawn.get(f"lifespan.{end}", self.ends[end])
                    for end in ("observed", "theoretical")
                )
                drawn[DRAWN_LIFESPAN] = rng.random(size) * (other - one) + one
            if CHOSEN_ESTIMATOR in keys:
                drawn[CHOSEN_ESTIMATOR] = rng.integers(
                    len(self.spec.mortality.estimators), size=size
                )
        return drawn

    def _distribution(self, key: str) -> distributions.Distribution | None:
        return self.uncertain[key].distribution if key in self.uncertain else None

    def life_history(self, drawn: biology.Values, ages: Array | None = None) -> LifeHistory:
        values = {**self.point, **drawn}
        return biology.life_history(
            self.spec, values, lifespan_varies=self.lifespan_varies, ages=ages
        )

    def parameter_rules(self, drawn: biology.Values, life: LifeHistory) -> Iterator[Rule]:
        for key, number in self.uncertain.items():
            yield Rule(key, number.domain.holds(drawn[key]), f"is not {number.domain}")
        yield from faults.parameter_rules(self.spec, life)
        if self.aggregated:
            yield faults.breeding_rule(self.spec, life)

    @quietly
    def possible(self, drawn: biology.Values, life: LifeHistory) -> Array:
        rules = (*self.parameter_rules(drawn, life), *faults.schedule_rules(self.spec, life))
        return np.logical_and.reduce(np.broadcast_arrays(*(rule.met for rule in rules)))

    @quietly
    def block(self, rng: np.random.Generator, size: int) -> Block:
        """`size` possible draws. The cheap rules come first, so schedules are rarely made twice."""
        drawn = self.draw(rng, size)
        redraws = np.zeros(size, dtype=np.uint8)
        causes: Counter[str] = Counter()
        while True:
            life = self.life_history(drawn)
            failed = _failures(self.parameter_rules(drawn, life), size, causes)
            if not failed.size:
                failed = _failures(faults.schedule_rules(self.spec, life), size, causes)
            if not failed.size:
                self.tallies.append((size, causes))
                return Block(drawn, life, redraws)
            redraws[failed] += 1
            # One block ends the run only where no run, of any seed, could come under the limit.
            self._judge(size, causes, margin=CERTAIN * 0.5 / (size + causes.total()) ** 0.5)
            for key, again in self.draw(rng, failed.size).items():
                drawn[key][failed] = again

    def judge_run(self) -> None:
        """Refuse the run if too many of all its draws were impossible."""
        sizes, causes = zip(*self.tallies, strict=True) if self.tallies else ((), ())
        self._judge(sum(sizes), sum(causes, Counter[str]()))

    def _judge(self, possible: int, causes: Counter[str], margin: float = 0) -> None:
        if causes.total() <= (MOST_REDRAWN + margin) * (possible + causes.total()):
            return
        key = causes.most_common(1)[0][0]
        culprit = ""
        if key.startswith("mortality.estimators"):
            culprit = f" ({self.spec.mortality.estimators[int(key.rsplit('.', 1)[1])]})"
        message = (
            f"over {MOST_REDRAWN:.0%} of the draws are biologically impossible, most of them "
            f"here{culprit}. Narrow the spread behind it, or truncate that with min and max."
        )
        raise self.stock.error(checks.simulation_key(key), message)

    @property
    def cautions(self) -> Iterator[str]:
        """Where the draws treat an input in a way that its owner may not expect."""
        limit = self.spec.lifespan.max_age
        years = self.ends["lifespan"]
        if limit and self.lifespan_varies and limit > round_half_up(years)[0]:
            yield (
                f"lifespan.max_age: the point values run to age {limit}, but each draw ends at its "
                "own, shorter lifespan, since max_age only caps a lifespan that is drawn. For "
                f"draws to age {limit}, give one lifespan with no spread."
            )
        if len(self.groups.get("mortality.given.rate", ())) > 1:
            yield (
                "mortality.given.rate: each age is drawn independently, so their errors largely "
                "cancel and the intervals are too narrow. For one error shared by all ages, give "
                "the rates no spread and set mortality.error to a log SD, such as 0.3."
            )


def _failures(rules: Iterable[Rule], size: int, causes: Counter[str]) -> Array:
    """The draws that break a rule, each counted against the first rule that it breaks."""
    failed = np.zeros(size, dtype=bool)
    for rule in rules:
        if not rule.met.all():
            causes[rule.key] += int((~rule.met & ~failed).sum())
            failed |= ~rule.met
    return np.flatnonzero(failed)


def _is_used(spec: Spec, key: str, aggregated: bool) -> bool:
    """Whether an input is read at all. The spread of one that is not must not count as doubt."""
    relation = spec.reproduction and spec.reproduction.litter_relation
    if key == "reproduction.litter_size":
        return aggregated or not relation
    if key.startswith("weight"):
        return bool(needs.uses(spec, "weight"))
    if key.startswith("mortality.given"):
        return bool(needs.uses(spec, "given"))
    if key == "mortality.temperature":
        return bool(needs.uses(spec, "temperature"))
    return True
