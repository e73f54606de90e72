"""--set."""

import os

from shark_demog.results.result import flat
from shark_demog.stock import loading
from shark_demog.stock.reading import merge
from tests.fuzz.stock import FIXTURE, use

EVERY_KEY = loading.read_file("fixture", FIXTURE)


def fuzz(data):
    settings = [merge.read_setting(text) for text in os.fsdecode(data).split("\0")]
    use(EVERY_KEY.resolve(settings=settings))


def seeds():
    pairs = flat(EVERY_KEY.resolve().inputs()).items()
    return [*(f"{k}={v}" for k, v in pairs), "maturity={age: 3-5}\0growth.l0=50 (2)", "weight=null"]
