"""Natural mortality at age."""

from collections.abc import Iterator

from shark_demog.analysis.mortality import SMOOTHED_STRAYS, MortalityResult
from shark_demog.output.document import Element, Note, Table
from shark_demog.output.view import Record, View, heading, identity, notes, one_by_one


def table(result: MortalityResult) -> Table:
    survival = result.quantity == "survival"
    digits, in_metres = 2 if survival else 3, result.length_unit.split()[0] == "m"
    columns = {
        "Age": (result.ages, 0),
        f"Length ({result.length_unit})": (result.length, 2 if in_metres else 0),
        "Weight (kg)": (result.weight_kg, 3),
        **{name: (result.estimators[name], digits) for name in result.combined_from},
        f"Combined ({result.combine})": (result.combined, digits),
        "Smoothed": (result.smoothed if result.smoothed_fits else None, digits),
        **{name: (rates, digits) for name, rates in result.estimators.items()},
    }
    title = "Annual survival, exp(-M)" if survival else "Natural mortality, M (per year)"
    return Table.of_columns(title, columns)


def _blocks(result: MortalityResult) -> Iterator[Element]:
    yield heading(result)
    yield table(result)
    if len(result.estimators) > len(result.combined_from):
        yield Note("The estimators after the combined column are outside the combination.")
    yield from notes(result)


def _records(result: MortalityResult) -> Iterator[Record]:
    columns = result.estimators | {"combined": result.combined, "smoothed": result.smoothed}
    for name, values in columns.items():
        for age in result.ages:
            yield identity(result) | {
                "estimator": name,
                "in_combination": name in result.combined_from,
                "age": age,
                "length": result.length[age] if result.length else None,
                "length_unit": result.length_unit,
                "weight_kg": result.weight_kg[age] if result.weight_kg else None,
                result.quantity: values[age],
                "note": SMOOTHED_STRAYS if name == "smoothed" and not result.smoothed_fits else "",
            }


VIEW = View(one_by_one(_blocks), _records)
