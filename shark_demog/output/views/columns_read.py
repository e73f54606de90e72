"""How the columns of a user's table were read."""

from collections.abc import Sequence

from shark_demog.formats.tables.columns import ColumnRead
from shark_demog.output.document import Table


def as_table(columns: Sequence[ColumnRead]) -> Table:
    rows = [[each.header or "(no header)", each.key, each.unit or ""] for each in columns]
    return Table("Columns read", ["Header", "Read as", "Unit"], rows)


def as_line(columns: Sequence[ColumnRead]) -> str:
    """For an output that has no room for the table."""
    said = (f"{c.header} as {c.key}{f' ({c.unit})' if c.unit else ''}" for c in columns)
    return f"Columns read: {'; '.join(said)}."
