"""Drawing a stock's uncertain inputs, and drawing again those that are impossible."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from shark_demog.core import distributions
from shark_demog.core.arrays import Array, quietly
from shark_demog.core.life_history import LifeHistory
from shark_demog.stock import biology, uncertainty
from shark_demog.stock.loading import Stock
from shark_demog.stock.reading.numbers import Number
from shark_demog.stock.schema.fields import Values
from shark_demog.stock.validation import consistency
from shark_demog.stock.validation.consistency import Rule

MOST_REDRAWN = 0.2
CERTAIN = 5  # standard errors

Causes = Counter[tuple[str, str]]  # impossible draws, by the key and the culprit of the rule


class Sample(NamedTuple):
    """Possible draws, with the attempts that each took beyond its first."""

    values: Values
    life: LifeHistory
    redraws: Array
    causes: Causes
    rng: np.random.Generator  # for whatever else a question draws


class Sampler:
    """`aggregated` draws for the age-aggregated methods: a constant litter, and some adults."""

    def __init__(self, stock: Stock, aggregated: bool = False) -> None:
        self.stock = stock
        self.spec = spec = stock.spec.simulated()
        self.aggregated = aggregated
        self.sources = uncertainty.sources(spec, aggregated)
        self.drawn = {each for source in self.sources.values() for each in source.inputs}
        self.lifespan_varies = uncertainty.lifespan_varies(spec, self.drawn)
        parts = [*uncertainty.biology_of(spec), *uncertainty.parts(spec.simulation, "simulation")]
        self.places = {n: key for key, n, _ in parts if isinstance(n, Number) and n in self.drawn}

    def draw(self, rng: np.random.Generator, size: int) -> Values:
        """The uncertain inputs alone, possible or not."""
        drawn = Values()
        for inputs, correlation in self.sources.values():
            samples = distributions.sample(list(inputs.values()), correlation, rng, size)
            drawn.update(zip(inputs, samples, strict=True))
        return drawn

    def life_history(self, drawn: Values, ages: Array | None = None) -> LifeHistory:
        return biology.life_history(
            self.spec, drawn, lifespan_varies=self.lifespan_varies, ages=ages
        )

    def parameter_rules(self, drawn: Values, life: LifeHistory) -> Iterator[Rule]:
        for number, key in self.places.items():
            yield Rule(key, number.domain.holds(drawn[number]), f"is not {number.domain}")
        yield from consistency.parameter_rules(self.spec, life)
        if self.aggregated:
            yield consistency.breeding_rule(self.spec, life)

    @quietly
    def possible(self, drawn: Values, life: LifeHistory) -> Array:
        rules = (*self.parameter_rules(drawn, life), *consistency.schedule_rules(self.spec, life))
        return np.logical_and.reduce(np.broadcast_arrays(*(rule.met for rule in rules)))

    @quietly
    def sample(self, rng: np.random.Generator, size: int) -> Sample:
        """`size` possible draws. The cheap rules come first, so schedules are rarely made twice."""
        drawn = self.draw(rng, size)
        redraws, causes = np.zeros(size, dtype=np.uint8), Causes()
        while True:
            life = self.life_history(drawn)
            failed = _failures(self.parameter_rules(drawn, life), size, causes)
            if not failed.size:
                failed = _failures(consistency.schedule_rules(self.spec, life), size, causes)
            if not failed.size:
                return Sample(drawn, life, redraws, causes, rng)
            redraws[failed] += 1
            # One block ends the run only where no run, of any seed, could come under the limit.
            self.judge(size, causes, margin=CERTAIN * 0.5 / (size + causes.total()) ** 0.5)
            for each, again in self.draw(rng, failed.size).items():
                drawn[each][failed] = again

    def judge(self, possible: int, causes: Causes, margin: float = 0) -> None:
        """Refuse the stock if too many of its draws were impossible."""
        if causes.total() > (MOST_REDRAWN + margin) * (possible + causes.total()):
            key, culprit = causes.most_common(1)[0][0]
            message = (
                f"over {MOST_REDRAWN:.0%} of the draws are biologically impossible, most of them "
                f"here{f' ({culprit})' if culprit else ''}. "
                "Narrow the spread behind it, or truncate that with min and max."
            )
            raise self.stock.error(key, message)


def _failures(rules: Iterable[Rule], size: int, causes: Causes) -> Array:
    """The draws that break a rule, each counted against the first rule that it breaks."""
    failed = np.zeros(size, dtype=bool)
    for rule in rules:
        if not rule.met.all():
            causes[rule.key, rule.culprit] += int((~rule.met & ~failed).sum())
            failed |= ~rule.met
    return np.flatnonzero(failed)
