"""From a merged file to its typed blocks, or to what is wrong with its keys."""

from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from shark_demog.stock.reading import merge
from shark_demog.stock.reading.faults import Fault, Faults, Kind, faults_at, unknown_key
from shark_demog.stock.schema.fields import Block, block_keys
from shark_demog.stock.schema.spec import Spec

_EXAMPLES = {
    "lifespan": "lifespan: {observed: 20}",
    "maturity": "maturity: {age: 8}",
    "mortality": "mortality: {estimators: [then_hoenig]}",
    "estimators": "estimators: [then_hoenig]",
    "scale_to": "scale_to: {estimator: hamel_cope, ages: adult}",
    "estimator": "estimator: hamel_cope",
    "cycle_years": "cycle_years: 2, the years between litters",
    "of": "of: age, or of: length",
}


def parse(tree: dict[str, Any]) -> tuple[Spec | None, list[Fault]]:
    """The stock that a merged file describes, or what is wrong with its keys."""
    simulation = tree.get("simulation")
    if isinstance(simulation, dict) and simulation.get("mortality") is not None:
        mortality = merge.merge(tree.get("mortality"), simulation["mortality"])
        tree = tree | {"simulation": simulation | {"mortality": mortality}}
    try:
        return Spec.model_validate(tree), []
    except ValidationError as error:
        return None, [fault for details in error.errors() for fault in _explain(details)]


def unknown_keys(tree: dict[str, Any]) -> list[Fault]:
    return [fault for fault in parse(tree)[1] if fault.kind is Kind.UNKNOWN_KEY]


def _explain(details: ErrorDetails) -> Faults:
    path = [str(part) for part in details["loc"]]
    key, kind = ".".join(path), details["type"]
    if cause := details.get("ctx", {}).get("error"):
        yield from faults_at(key, cause)
    elif kind == "extra_forbidden":
        allowed = _keys_at(path[:-1]) if path[1:] else (*block_keys(Spec), "scenarios")
        yield unknown_key(path[-1], allowed)._replace(key=key)
    elif kind == "missing":
        example = f", as in {_EXAMPLES[path[-1]]}" if path[-1] in _EXAMPLES else ""
        yield Fault(key, f"is missing. Add it{example}.", Kind.MISSING)
    elif kind == "model_type":
        fix = f"Put these under it: {', '.join(_keys_at(path))}"
        fix = f"Write it as in {_EXAMPLES[path[-1]]}" if path[-1] in _EXAMPLES else fix
        yield Fault(key, f"should hold keys, not one value. {fix}.")
    elif kind == "list_type":
        yield Fault(key, "should be a list. Begin each item with a dash.")
    else:
        yield Fault(key, f"{details['msg'].lower()}. Correct it.")


def _keys_at(path: list[str]) -> tuple[str, ...]:
    block: Any = Spec
    for key in path:
        if key in block.model_fields:
            block = block.model_fields[key].annotation
            while not (isinstance(block, type) and issubclass(block, Block)):
                block = get_args(block)[0]
    return block_keys(block)
