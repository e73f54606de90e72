"""Stock files for tests. None describes a real stock."""

from pathlib import Path

import yaml
from hypothesis import strategies as st

from shark_demog.stock.loading import load_stock, parse_file

FULL = """\
name: Test shark
length: {type: FL, unit: cm}
growth:
  model: von_bertalanffy
  linf: {value: 166.23, se: 2.47}
  k: {value: 0.16, se: 0.01}
  t0: -2.59
  correlation: {linf_k: -0.9}
weight: {a: 1.0e-5, b: 3, unit: kg}
maturity: {model: logistic, of: age, intercept: -12, slope: 1.8}
reproduction:
  litter_size: {dist: uniform, min: 7, max: 30}
  cycle_years: 2
  female_fraction: 0.5
lifespan:
  observed: 18
mortality:
  estimators: [jensen_k, then_hoenig, peterson_wroblewski]
"""

RAY = """\
name: A data-poor ray
maturity: {model: knife_edge, age: {dist: uniform, min: 7, max: 10}}
reproduction: {litter_size: 4, cycle_years: 1, delay_years: 0}
lifespan: {observed: 20}
mortality: {estimators: [pardo]}
"""


def stock(content, **changes):
    """A stock from text or a mapping, with whole blocks replaced."""
    tree = yaml.safe_load(content) if isinstance(content, str) else content
    return parse_file("test", "test.yaml", yaml.safe_dump(tree | changes)).resolve()


def case(name, scenario="base", **overrides):
    """A worked case, whose right values come from a separate implementation."""
    return load_stock(
        Path(__file__).parent / "cases" / "stocks" / f"{name}.yaml", scenario, overrides
    )


def write(content=FULL, name="shark.yaml"):
    text = content if isinstance(content, str | bytes) else yaml.safe_dump(content)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def simple(mortality=0.1, age=5, lifespan=30, litter=2):
    """Constant M and a knife edge, so that results have a closed form."""
    return {
        "maturity": {"model": "knife_edge", "age": age, "at_age": 1},
        "reproduction": {"litter_size": litter, "cycle_years": 1, "delay_years": 0},
        "lifespan": {"observed": lifespan},
        "mortality": {"estimators": ["given"], "given": {"rate": mortality}},
    }


@st.composite
def plausible(draw):
    """A life history with no spread, from a small skate to a Greenland shark."""
    lifespan = draw(st.floats(6, 40) | st.floats(40, 400))
    linf = draw(st.floats(max(35, lifespan), 600))  # no small animal lives for centuries
    age = lifespan * draw(st.floats(0.15, 0.5))
    ogive = {"model": "logistic", "p50": age, "p95": age * draw(st.floats(1.05, 1.6))}
    names = ["then_hoenig", "jensen_k", "lorenzen_weight", "dureuil", "pardo", "charnov"]
    return {
        "length": {"type": "TL", "unit": "cm"},
        "growth": {
            "model": draw(st.sampled_from(["von_bertalanffy", "gompertz", "logistic"])),
            "linf": linf,
            "k": draw(st.floats(1.5, 5)) / lifespan,
            "l0": linf * draw(st.floats(0.08, 0.4)),
        },
        "weight": {"a": draw(st.floats(2e-6, 2e-5)), "b": draw(st.floats(2.8, 3.2))},
        "maturity": draw(st.sampled_from([ogive, {"model": "knife_edge", "age": age}])),
        "reproduction": {
            "litter_size": draw(st.floats(1, 200)),
            "cycle_years": draw(st.sampled_from([0.5, 1, 2, 3])),
            "delay_years": draw(st.sampled_from([0, 0.5, 1, 2])),
        },
        "lifespan": {"observed": lifespan},
        "mortality": {
            "estimators": draw(
                st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=True)
            ),
            "combine": draw(st.sampled_from(["mean", "min", "max", "median"])),
        },
    }
