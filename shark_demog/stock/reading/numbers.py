"""Uncertain numbers: the forms in which they are written, and the values that they may take."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args

from shark_demog import typed
from shark_demog.core.arrays import Array
from shark_demog.core.distributions import Distribution, Family
from shark_demog.errors import listed, not_known, quoted
from shark_demog.stock.reading.faults import Fault, Invalid, faults_at, unknown_key

SPREADS = ("se", "sd", "cv")
KEYS = ("dist", "value", *SPREADS, "min", "max")
MAX_CV = 10

_WITH_SE = r"([^()±]+?)(?:\( ?(?:(se|sd) ?=?)?([^()]+)\)|(?:±|\+/?-)(.+))"
_RANGE = r"(.*?[0-9]) ?(?:-|to) ?(.+)"


class Domain(NamedTuple):
    """The values that make biological sense. A draw outside them is drawn again."""

    low: float = -math.inf
    high: float = math.inf
    from_low: bool = False
    to_high: bool = True

    def holds(self, value: Any) -> Array:
        above = value >= self.low if self.from_low else value > self.low
        return above & (value <= self.high if self.to_high else value < self.high)

    def __str__(self) -> str:
        low = f"{'at least' if self.from_low else 'above'} {self.low:g}"
        high = f"{'at most' if self.to_high else 'below'} {self.high:g}"
        return listed(
            words for words, end in ((low, self.low), (high, self.high)) if math.isfinite(end)
        )


@dataclass(frozen=True, eq=False)
class Number:
    """A number as the file gives it: bare, or with a distribution. Each is its own input."""

    value: float
    domain: Domain
    given: Mapping[str, Any] | None = None
    distribution: Distribution | None = None  # none where there is no spread

    def as_written(self) -> float | dict[str, Any]:
        return dict(self.given) if self.given else self.value


def parse(raw: object, domain: Domain, read: Callable[[object], float] = typed.number) -> Number:
    """A number from any of its forms. `read` turns one piece of text into a float."""
    if isinstance(raw, list):
        raise ValueError("is a list. Write one number, or a range as {dist: uniform, min, max}.")
    if not isinstance(raw, dict):
        try:
            return Number(within(read(raw), domain), domain)
        except ValueError:
            if not (raw := as_papers_print(str(raw))):
                raise
    given = _read_keys(raw, read)
    distribution = _distribution(given)
    within(distribution.value, domain)
    bounded = distribution.family in ("uniform", "triangular")
    closed = domain._replace(from_low=True, to_high=True)
    if bounded and not (closed.holds(distribution.low) and closed.holds(distribution.high)):
        raise ValueError(f"has a range with impossible values. Keep min and max {domain}.")
    varies = distribution.low < distribution.high and (
        bounded or distribution.sd > 1e-12 * abs(distribution.value)
    )
    return Number(distribution.value, domain, given, distribution if varies else None)


def within(value: float, domain: Domain) -> float:
    if not domain.holds(value):
        raise ValueError(f"{value:g} is impossible here. Give a number {domain}.")
    return value


def as_papers_print(text: str) -> dict[str, Any]:
    """The mapping for 166.23 (2.47), 166.23 ± 2.47 or 7-30. Empty for any other text."""
    text = text.translate(typed.DASHES).lower().strip()
    if len(text) > 100:
        return {}
    if match := re.fullmatch(_WITH_SE, text):
        return {"value": match[1], match[2] or "se": match[3] or match[4]}
    if match := re.fullmatch(_RANGE, text):
        return {"dist": "uniform", "min": match[1], "max": match[2]}
    return {}


def _read_keys(raw: dict[str, Any], read: Callable[[object], float]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    faults = []
    families = get_args(Family)
    for key, text in raw.items():
        if key not in KEYS:
            faults.append(unknown_key(key, KEYS))
        elif text is None:
            faults.append(Fault(key, "has no value. Give one, or remove the key."))
        elif key == "dist":
            given[key] = typed.word(str(text)).replace("log_", "log")
            if given[key] not in families:
                faults.append(Fault(key, not_known(text, families)))
        else:
            try:
                given[key] = share(text) if key == "cv" else read(text)
            except ValueError as error:
                faults += faults_at(key, error)
    if faults:
        raise Invalid(faults)
    return {key: given[key] for key in KEYS if key in given}


def _distribution(given: dict[str, Any]) -> Distribution:
    only_range = given.keys() == {"min", "max"}
    family = given.get("dist", "uniform" if only_range else "normal")
    low, high = given.get("min", -math.inf), given.get("max", math.inf)
    spreads = [key for key in SPREADS if key in given]
    if low > high:
        raise ValueError(f"min {low:g} is above max {high:g}. Put the lower one first.")
    if family in ("uniform", "triangular"):
        if spreads or not math.isfinite(high - low):
            raise ValueError(f"a {family} distribution takes min and max, and no se, sd or cv.")
    elif len(spreads) != 1 and given.keys() != {"value"}:
        raise ValueError(
            "needs value with exactly one of se, sd and cv. For a range alone, add dist: uniform."
        )
    if "value" not in given and family != "uniform":
        raise ValueError("has no value. Add one, as in {value: 0.16, se: 0.01}.")
    value = given.get("value", (low + high) / 2)
    if not low <= value <= high:
        raise ValueError(f"value {value:g} is outside min and max. Correct one of the three.")
    if family == "lognormal" and value <= 0:
        raise ValueError("a lognormal needs a value above 0. Use a normal instead.")
    spread = given[spreads[0]] if spreads else 0.0
    if spread < 0:
        raise Invalid([Fault(spreads[0], "is negative. Give a spread of 0 or more.")])
    sd = spread * abs(value) if "cv" in given else spread
    if (family == "lognormal" or "cv" in given) and sd >= MAX_CV * abs(value) > 0:
        raise Invalid([Fault(spreads[0], f"means a CV of {MAX_CV} or more. Write 25% as 0.25.")])
    return Distribution(family, value, sd, low, high)


def share(text: object) -> float:
    """A fraction, written as one or as a percentage."""
    percent = str(text).strip().endswith("%")
    return typed.number(str(text).strip()[:-1]) / 100 if percent else typed.number(text)


def sex_ratio(text: object) -> float:
    if ":" not in str(text):
        return share(text)
    first, second = map(typed.number, str(text).split(":", 1))
    if first != second or first <= 0:
        raise ValueError(
            f"{quoted(text)} does not say which sex is first. Give the share of females, as 0.55."
        )
    return 0.5


def cycle(text: object) -> float:
    name = typed.word(str(text))
    if name == "biannual":
        raise ValueError("'biannual' has two meanings. Write 2 (every other year) or 0.5.")
    return {"annual": 1.0, "biennial": 2.0, "triennial": 3.0}.get(name) or typed.number(text)
