"""What a verification finds, whether against a paper or against a baseline."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from shark_demog.stock.loading import Stock

Status = Literal["exact", "close", "differs", "same", "moved"]


class Check(NamedTuple):
    """One value, and the range in which it has to stay."""

    group: str  # the paper and its table, or the kind of result
    command: str
    field: str
    expected: float | None
    actual: float | None
    low: float | None
    high: float | None
    status: Status
    published: str | None = None  # as printed
    transform: str | None = None
    reason: str | None = None  # why a value is known to differ from the paper's


class Verification(NamedTuple):
    """The checks of one scenario of one stock. `absent` says why there could be none."""

    stock: str
    scenario: str
    input_sha256: str | None
    warnings: tuple[str, ...]
    passed: bool
    checks: tuple[Check, ...] = ()
    changed_inputs: tuple[str, ...] = ()
    absent: str | None = None
    overrides: dict[str, Any] = {}  # noqa: RUF012 - it is never changed

    @classmethod
    def of(cls, stock: Stock, checks: Sequence[Check], changed: tuple[str, ...]) -> "Verification":
        passed = all(check.status != "moved" for check in checks)
        origin = stock.file.id, stock.scenario, stock.sha256, stock.warnings
        return cls(*origin, passed, tuple(checks), changed, overrides=stock.overrides)

    @classmethod
    def missing(cls, stock: str, scenario: str, cause: str) -> "Verification":
        return cls(stock, scenario, None, (), passed=False, absent=cause)

    @property
    def moved(self) -> list[Check]:
        return [check for check in self.checks if check.status == "moved"]


def changes(before: Mapping[str, Any], now: Mapping[str, Any]) -> tuple[str, ...]:
    """Each input that differs between two flat mappings, in words."""
    return tuple(
        f"{key} was {before.get(key, 'absent')} and is {now.get(key, 'absent')}"
        for key in {**before, **now}
        if before.get(key) != now.get(key)
    )
