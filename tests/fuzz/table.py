"""Tables of species and of specimens."""

from shark_demog.analysis.batch import columns as batch_rows
from shark_demog.analysis.batch import species as batch
from shark_demog.analysis.fit import specimens
from shark_demog.formats import tables
from tests.analysis import test_batch
from tests.formats import test_tables


def fuzz(data):
    table = tables.parse(
        data, "fuzz.csv", lambda name: batch_rows.column_for(name) or specimens.kind_of(name)
    )
    if any(map(specimens.kind_of, table.header)):
        column = specimens.column(table, None, "--age", ["age"])
        specimens.select(table, [], [column], 1).numbers(column, allow_zero=True)
    else:
        assert len(batch.batch_of(table, None, []).rows) == len(table.rows)


def seeds():
    return [test_batch.TABLE, test_batch.TABLE.replace(",", ";"), *test_tables.SAME.values()]
