"""Recorded baselines."""

from shark_demog.files import decode
from shark_demog.formats import baseline
from shark_demog.verification.baseline import record
from shark_demog.verification.checks import changes
from tests import samples


def fuzz(data):
    read = baseline.parse(decode(data, "fuzz.json"), "fuzz.json")
    changes(read.stocks[0].inputs, {})
    again = baseline.as_text(read.model_copy(update={"version": "0"}))
    assert baseline.parse(again, "").stocks == read.stocks


def seeds():
    entry = record(samples.stock(samples.simple(age=1, lifespan=2)), 1000)
    few = entry.model_copy(update={"simulated": dict(list(entry.simulated.items())[:2])})
    return [baseline.as_text(baseline.Baseline(stocks=[few]))]
