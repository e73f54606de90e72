"""Choosing the columns and rows of a table of specimens."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import mode

from shark_demog.analysis.fit import animals
from shark_demog.analysis.fit.samples import Column, FitSample
from shark_demog.errors import InputError, listed, quoted
from shark_demog.formats.tables import columns, contents, names, options, rows, table, units
from shark_demog.formats.tables.grids import Row
from shark_demog.formats.tables.headers import Reading
from shark_demog.formats.tables.names import Quantity
from shark_demog.formats.tables.options import Option, Questions, category, group_of
from shark_demog.formats.tables.rows import TableOptions
from shark_demog.formats.tables.table import Source, is_missing
from shark_demog.formats.tables.vocabulary import FALLBACK, Vocabulary

VOCABULARY = Vocabulary(names.OF_SPECIMENS)
MAX_GROUPS = 200
NOT_FOUND = -1  # stands for a column until the other questions have been asked

_NOT_MEASURES = (*names.TAXA, names.TOTAL, names.ID, names.LENGTH_UNIT)
_OF_CODES = {"code", "id", "no", "nr", "num", "number"}


class Specimens:
    """A table on its way to a fit. What it cannot settle is asked in one message."""

    def __init__(
        self,
        data: Source,
        choice: TableOptions,
        group: str | Sequence[str] | None,
        pool: bool,
        named: Sequence[str | None],
    ) -> None:
        said = options.pairs(choice.column, "column")
        given = {options.bare_name(name) for name in (*named, *dict(said)) if name}

        def is_known(header: str) -> bool:
            reading = VOCABULARY.read(header)
            is_measure = reading and reading.quantity not in _NOT_MEASURES
            return bool(is_measure) or options.bare_name(header) in given

        # Every row has a say in what a column is, but only those in use are fitted.
        self.whole = rows.without_codes(table.read(data, is_known, choice.sheet), choice.na)
        self.readings, self.ignored = columns.recognise(self.whole, VOCABULARY, said)
        self.table, _ = rows.chosen(self.whole, choice.where, choice.skip_row)
        unskipped, _ = rows.chosen(self.whole, choice.where, None)
        in_use = dict(self.table.rows)
        self.skipped = [row for row in unskipped.rows if row[0] not in in_use]
        known = {*self.readings, *self.ignored}
        self.free = [i for i in range(len(self.table.header)) if i not in known]
        groups = (options.find(self.table, g, "group") for g in options.several(group))
        self.groups = list(dict.fromkeys(groups))
        self.pool = pool
        self.questions = Questions()

    def ask(self, message: str, column: int | None = None, answer: Option | None = None) -> None:
        self.questions.ask(self.table.problem(message, column=column), answer)

    def columns_of(self, quantity: Quantity) -> list[int]:
        """The plainest of the columns that are read as a quantity."""
        ranks = {
            i: (not e.is_users, not any(self.whole.filled(i)), bool(e.unknown), e.preference)
            for i, e in self.readings.items()
            if e.quantity == quantity and e.part == "value"
        }
        return [index for index, rank in ranks.items() if rank == min(ranks.values())]

    def choose(self, name: str | None, option: str, quantities: Sequence[Quantity]) -> Column:
        """The column that the user named, or else the only one that holds such a quantity."""
        meant = VOCABULARY.read(name) if name and not options.matching(self.table, name) else None
        if meant and meant == Reading(meant.quantity) and meant.quantity in quantities:
            name, quantities = None, [meant.quantity]  # as in --by age, for a column AgeAgree
        index = options.find(self.table, name, option) if name else self._only(option, quantities)
        if index is None:
            return Column(NOT_FOUND, Reading(quantities[0]))
        reading = self.readings.get(index)
        if not reading or reading.quantity not in quantities:
            quantity = quantities[0] if len(quantities) == 1 else self._guess(index, quantities)
            reading = columns.as_said(self.table.header[index], Reading(quantity), VOCABULARY)
            reading = columns.with_m(self.whole, index, reading)._replace(rank=0)
        of_units = contents.unit_columns(self.table, self.free, self.columns_of(names.LENGTH_UNIT))
        reading = contents.with_row_units(self.table, {index: reading}, of_units)[index]
        # The brackets of a column of maturity explain its codes, as in Mature (1=yes).
        if reading.unknown and reading.quantity.dimension in units.USUAL:
            columns.ask_about_unit(self.table, index, reading, self.questions)
        return Column(index, reading)

    def _only(self, option: str, quantities: Sequence[Quantity]) -> int | None:
        found = sorted(index for each in quantities for index in self.columns_of(each))
        found = [i for i in found if self.readings[i].rank < FALLBACK] or found
        if len(found) == 1:
            return found[0]
        if found:
            choices = listed((quoted(self.table.label(i)) for i in found), "or")
            message = f"the column for `{option}` could be {choices}. Choose one, as with"
        else:
            free = [index for index in self.free if any(self.table.filled(index))]
            found = [i for q in quantities for i in columns.could_hold(self.table, q, free)][:1]
            message = (
                f"has no column that reads as {listed((q.key for q in quantities), 'or')}. "
                f"It has {self.table.columns_in_words()}. Name one, as with"
            )
        if not found:
            self.ask(f"{message} {Option(option, 'HEADER')}.")
            return None
        first = [i for i in found if i in self.columns_of(quantities[0])] or found
        fullest = max(first, key=lambda index: sum(self.table.counts(index).values()))
        answer = Option(option, self.table.label(fullest))
        self.ask(f"{message} {answer}.", None, answer)
        return fullest

    def _guess(self, index: int, quantities: Sequence[Quantity]) -> Quantity:
        """For a name that is not known. Only a unit can tell an age from a length."""
        if names.LENGTH not in quantities:
            return quantities[0]
        header = self.table.header[index]
        if told := [each for each in quantities if VOCABULARY.read_as(header, each).unit]:
            return told[0]
        self.ask("could be an age or a length. Say which with `of='age'` or `of='length'`.", index)
        return quantities[0]

    def usable(self, needed: Sequence[Column]) -> list[Row]:
        if any(column.at == NOT_FOUND for column in needed):
            self.questions.settle()
        return [row for row in self.table.rows if not self._lacking(row, dict(needed))]

    def _lacking(self, row: Row, indices: Iterable[int]) -> str:
        blank = [self.table.label(index) for index in indices if is_missing(row[1][index])]
        return f"with no {listed(blank, 'or')}" if blank else ""

    def samples(self, needed: Sequence[Column]) -> list[FitSample]:
        """The rows of each group that lack nothing needed. With no --group there is one."""
        usable = self.usable(needed)
        taxa = self._mixed_taxa(usable)
        if taxa and not self.pool:
            self._ask_about_taxa(taxa, usable)
        self.questions.settle()
        left_out = Counter(self.table.left_out)
        members: dict[tuple[str, ...], list[Row]] = {} if self.groups else {(): []}
        for row in self.table.rows:
            if reason := self._lacking(row, self.groups):
                left_out[reason] += 1
            else:
                members.setdefault(self._group_of(row), []).append(row)
        if not 0 < len(members) <= MAX_GROUPS:
            message = f"has {len(members):,} groups, and `group` takes 1 to {MAX_GROUPS}."
            raise InputError(self.table.problem(f"{message} Choose another column."))
        warnings = [*self.table.warnings, *self._idle_options(needed, taxa)]
        warnings += columns.units_in_title(self.table, dict(needed))
        notes = (*rows.notes_on_codes(self.table, [*dict(needed), *self.groups]), *self.table.notes)
        shared = FitSample(self.table, [], {}, left_out, needed, tuple(warnings), notes)
        used = [*dict(needed)]
        free = [index for index in self.free if index not in used]
        is_by_class = any(each.reading.quantity == names.TOTAL for each in needed)
        readings = self.readings | dict(needed)
        ids = None if is_by_class else animals.find(self.whole, readings, free, used)
        return [self._sample(shared, each, taxa, ids) for each in members.values()]

    def _group_of(self, row: Row) -> tuple[str, ...]:
        return tuple(group_of(row[1][index]) for index in self.groups)

    def _mixed_taxa(self, rows: Sequence[Row]) -> list[int]:
        """The columns of species or stocks that have several values in one group."""
        mixed = []
        for index in filter(self._names_taxa, range(len(self.table.header))):
            filled = (row for row in rows if not is_missing(row[1][index]))
            pairs = {(self._group_of(row), category(row[1][index])) for row in filled}
            if len(pairs) > len(dict(pairs)):
                mixed.append(index)
        return sorted(mixed, key=lambda index: index not in self.readings)

    def _names_taxa(self, index: int) -> bool:
        if index in self.ignored:
            return False
        if reading := self.readings.get(index):
            return reading.quantity in names.TAXA
        words = contents.words_of(self.table.header[index])
        if words != {"name"} and not words & names.TAXON_WORDS:
            return False
        if words != {"name"} and not self.table.holds_numbers(index):
            return True
        # Numbers must be called codes. Where most animals have their own, they are not species.
        counts = self.table.counts(index)
        is_called = not words - names.TAXON_WORDS - {"name"} or words & _OF_CODES
        is_whole = not contents.holds_fractions(self.table, index)
        return bool(is_called) and is_whole and 3 * len(counts) <= sum(counts.values())

    def _ask_about_taxa(self, taxa: Sequence[int], rows: Sequence[Row]) -> None:
        def count(index: int) -> int:
            return len({category(cells[index]) for _, cells in rows})

        index = max([i for i in taxa if i in self.readings] or taxa, key=count)
        label = self.table.label(index)
        cells = [cells[index] for _, cells in rows if not is_missing(cells[index])]
        one = Option("where", mode(cells), label)
        message = (
            f"holds several species or stocks: {options.values_in_words(cells)}. Fit each with "
            f"{Option('group', label)}, choose one as with {one}, or join them with `pool=True`."
        )
        self.ask(message, index, Option("group", label))

    def _idle_options(self, needed: Sequence[Column], taxa: Sequence[int]) -> Iterator[str]:
        if self.pool and not taxa:
            yield "--pool has no effect, since the rows are of one species and stock."
        for index, reading in self.readings.items():
            is_used = index in dict(needed) or reading.quantity.dimension == "text"
            if reading.is_users and not is_used:
                label = quoted(self.table.label(index))
                yield f"--column has no effect on {label}, which this fit does not use."

    def _sample(
        self,
        shared: FitSample,
        members: Sequence[Row],
        taxa: Sequence[int],
        ids: animals.Animals | None,
    ) -> FitSample:
        kept, left_out, warnings = [], Counter(shared.left_out), list(shared.warnings)
        of_units = [each.reading.unit_column for each in shared.needed if not each.reading.unit]
        needed = [*dict(shared.needed), *(at for at in of_units if at is not None)]
        for row in members:
            if reason := self._lacking(row, needed):
                left_out[reason] += 1
            else:
                kept.append(row)
        if ids:
            groups = set(map(self._group_of, members[:1]))
            skipped = [row for row in self.skipped if self._group_of(row) in groups]
            left_out["repeating an animal"] = len(kept)
            kept, repeats = ids.counted_once(self.table, kept, skipped)
            left_out["repeating an animal"] -= len(kept)
            warnings += repeats

        def values(index: int) -> list[str]:
            return [cells[index] for _, cells in kept if not is_missing(cells[index])]

        notes = [f"Pooled: {options.values_in_words(values(index))}." for index in taxa[:1]]
        for index in self.columns_of(names.SEX)[:1]:
            if len({group_of(cell)[:1] for cell in values(index)}) > 1:
                female = next((cell for cell in values(index) if group_of(cell)[0] == "f"), "VALUE")
                option = Option("where", female, self.table.label(index)).flag()
                pooled = (
                    f"the sexes are pooled: {options.values_in_words(values(index))}. "
                    f"A stock file is of females, so choose them with {option}."
                )
                warnings = [pooled, *warnings]
        return shared._replace(
            rows=kept,
            group={self.table.label(index): members[0][1][index] for index in self.groups},
            left_out=dict(+left_out),
            warnings=tuple(warnings),
            notes=(*notes, *shared.notes),
        )
