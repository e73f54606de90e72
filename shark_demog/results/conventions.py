"""The settings behind a result, in words."""

from collections.abc import Iterable

from shark_demog.errors import listed
from shark_demog.stock.schema.spec import Spec
from shark_demog.stock.validation.required_inputs import uses

NOTHING_UNCERTAIN = "No input is uncertain, so there are no intervals."
FIXED_MORTALITY = (
    "M is the same in every draw, so the spread leaves out what is often the largest doubt. "
    "`shark-demog sensitivity` shows rmax under each estimator."
)
LONG_TAIL = (
    "The SD of rmax is large beside its 95% interval: a few extreme draws, or separate clusters, "
    "weigh on it, and so on the normal prior and the shares of variance."
)

_COMBINED = {
    "mean": "the mean, at each age, of",
    "min": "the lowest, at each age, of",
    "max": "the highest, at each age, of",
    "median": "the median, at each age, of",
    "random": "one estimator for each draw, chosen at random from",
}


def mortality_in_words(spec: Spec) -> str:
    settings = spec.mortality
    names = listed(settings.estimators)
    words = f"{_COMBINED[settings.combine]} {names}" if len(settings.estimators) > 1 else names
    if settings.estimators == ("given",):
        words = "the rate given in the stock file"
    options = []
    if settings.longevity != "lifespan" and uses(spec, "tmax"):
        options.append(f"the {settings.longevity} lifespan as longevity")
    if settings.maturity_age == "first_breeding" and uses(spec, "tmat"):
        options.append("age at first breeding as age at maturity")
    return f"{words}, with {listed(options)}" if options else words


def mortality_note(spec: Spec) -> str:
    return f"M is {mortality_in_words(spec)}."


def has_two_mortalities(spec: Spec) -> bool:
    return _in_effect(spec.simulated()) != _in_effect(spec)


def _in_effect(spec: Spec) -> tuple[object, ...]:
    """The settings of M that its estimators read."""
    settings, written = spec.mortality, spec.mortality.model_dump()
    return (
        set(settings.estimators),
        len(settings.estimators) > 1 and settings.combine,
        bool(uses(spec, "tmax")) and settings.longevity,
        bool(uses(spec, "tmat")) and settings.maturity_age,
        bool(uses(spec, "temperature")) and written["temperature"],
        bool(uses(spec, "given")) and written["given"],
    )


def mortality_notes(spec: Spec) -> list[str]:
    """What to say of M in a result that holds both point values and draws."""
    if not has_two_mortalities(spec):
        return [mortality_note(spec)]
    return [
        "Point values and draws rest on different M, so do not mix them in one model unawares. "
        f"Point values (mortality) use {mortality_in_words(spec)}. Intervals and priors "
        f"(simulation.mortality) use {mortality_in_words(spec.simulated())}."
    ]


def steepness_note(spec: Spec) -> str:
    if spec.methods.alpha == "r0":
        return "Steepness is from alpha = R0, which counts age-0 survival once (methods.alpha: r0)."
    return (
        "Steepness is from alpha = R0 x S0, as in the source papers, which counts age-0 survival "
        "twice; methods.alpha: r0 counts it once."
    )


def varied_in_words(groups: Iterable[str]) -> str:
    return listed("the choice of estimator" if name == "estimator" else name for name in groups)
