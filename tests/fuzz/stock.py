"""Stock files."""

import numpy as np

from shark_demog.analysis import catalogue
from shark_demog.analysis.mortality import mortality
from shark_demog.analysis.rmax import rmax
from shark_demog.files import decode
from shark_demog.output.views import catalogue as catalogue_views
from shark_demog.output.views import mortality as mortality_views
from shark_demog.simulation.sampler import Sampler
from shark_demog.stock import loading, shipped
from tests import samples
from tests.conftest import ROOT
from tests.fuzz.harness import show
from tests.stock import test_stock_file

FIXTURE = ROOT / "tests" / "fixtures" / "format-1.yaml"


def use(stock):
    show(mortality_views.VIEW, mortality(stock))
    show(catalogue_views.RESOLVED, catalogue.resolved(stock))
    if (
        stock.spec.reproduction
        and stock.spec.lifespan.observed
        and stock.spec.lifespan.observed.value < 99
    ):
        assert rmax(stock).methods["euler_lotka"] is not None
    Sampler(stock).sample(np.random.default_rng(1), 16)


def fuzz(data):
    file = loading.parse_file("fuzz", "fuzz.yaml", decode(data, "fuzz.yaml"))
    use(file.resolve(file.scenario_names[-1]))


def seeds():
    paths = FIXTURE, *shipped.shipped_stocks().values(), *(ROOT / "tests" / "cases").rglob("*.yaml")
    return [*(p.read_bytes() for p in paths), samples.RAY, *test_stock_file.SAME.values()]
