"""Tables of species and of specimens."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from shark_demog.analysis.batch.species import batch
from shark_demog.analysis.fit.growth import fit_growth
from shark_demog.analysis.fit.maturity import fit_maturity
from shark_demog.errors import CheckError, InputError
from shark_demog.formats.tables.options import NeedsOptions
from shark_demog.output import data as output
from shark_demog.output import terminal
from shark_demog.output.views import batch as batch_view
from shark_demog.output.views import fit as fit_view
from tests.analysis import test_batch, test_batch_tables
from tests.formats import test_headers, test_tables

FOLDER = TemporaryDirectory()
REPEATABLE = {"--column": "column", "--group": "group", "--set": "overrides"}


def run(question, path, view, **options):
    """Once as it is, and once more with any options that its refusal offers."""
    try:
        outcome = question(path, **options)
    except NeedsOptions as refusal:
        if not refusal.options:
            raise
        for option, value in zip(refusal.options[::2], refusal.options[1::2], strict=True):
            if option in REPEATABLE:
                options.setdefault(REPEATABLE[option], []).append(value)
            else:
                options[option[2:]] = value
        outcome = question(path, **options)
    results = getattr(outcome, "rows", outcome if isinstance(outcome, list) else [outcome])
    output.as_json(results)
    output.results_as_csv(results, view)
    assert (
        " nan " not in terminal.render(view.document(results))
        or b"nan" in path.read_bytes().lower()
    )


def fuzz(data):
    path = Path(FOLDER.name) / "fuzz.csv"
    path.write_bytes(data)
    for question, view, options in (
        (batch, batch_view.VIEW, {"keep": "all"}),
        (fit_growth, fit_view.VIEW, {"model": "gompertz"}),
        (fit_maturity, fit_view.VIEW, {"asymptote": len(data) % 2}),
    ):
        with suppress(InputError, CheckError):
            run(question, path, view, **options)


def seeds():
    return [
        test_batch.TABLE,
        test_batch.TABLE.replace(",", ";"),
        "Table 1\nParameter,Unit,A,B,Source\ntmax,yr,20,30,1\nK (SE),1/yr,0.1 (0.01),0.2,x\n",
        "k,GSI,amat,litter,litters per year,k_dist,estimator\n.2,.1,5,4,0.5,fixed,jensen_k\n",
        *test_tables.SAME.values(),
        *(path.read_bytes() for path in test_batch_tables.CASES.iterdir()),
        *(f"tmax,amat,{header}\n20,7,3 (1-4)\n" for header in test_headers.SPECIES),
    ]
