"""Finding the name of a quantity among the words of a header."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, permutations, product

from shark_demog.formats.tables import units
from shark_demog.formats.tables.headers import (
    BRACKETS,
    KINDS,
    LONGEST,
    PARTS,
    SEXES,
    SIGNS,
    Reading,
    Word,
    is_qualifier,
    qualified,
    spaced,
    words,
)
from shark_demog.formats.tables.names import SHORT_FORMS, Quantity

MOST_WORDS = 12
FALLBACK = 3  # the rank of a name that gives way to any other


def _forms(name: str) -> Iterator[str]:
    """A name's words run together, in every order and with every short form."""
    choices = [(word.text, *SHORT_FORMS.get(word.text, ())) for word in words(name)]
    for chosen in product(*choices):
        yield from map("".join, permutations(chosen))
    yield re.sub(r"[\W_]", "", name.lower().translate(SIGNS))


class Vocabulary:
    """The quantities that one kind of table can hold. `keyed` finds others by a dotted key."""

    def __init__(
        self, quantities: Sequence[Quantity], keyed: Callable[[str], Quantity | None] | None = None
    ) -> None:
        self.quantities = quantities
        self.keyed = keyed
        self.read = lru_cache(maxsize=4096)(self._read)

    @cached_property
    def _names(self) -> dict[str, tuple[Quantity, int]]:
        return {
            form: (quantity, rank)
            for quantity in self.quantities
            for rank, names in ((FALLBACK, quantity.fallbacks), (0, quantity.names))
            for name in filter(None, names.split(", "))
            for form in _forms(name)
        }

    def _read(self, header: str) -> Reading | None:
        if len(header) > LONGEST or not re.search(r"[^\W\d_]", header) or self._is_ratio(header):
            return None
        found = self._by_key(header) or self._match(words(header))
        if not found and (apart := spaced(header)) != header:
            return self._match(words(apart))
        return found

    def _is_ratio(self, header: str) -> bool:
        """Such as F:M, which R saves as F.M."""
        sides = re.split(r":|(?<=^\w)\.(?=\w$)", BRACKETS.sub("", header).strip())
        if len(sides) != 2:
            return False
        keys = {reading.key for reading in map(self.read, sides) if reading}
        return len(keys) == 2 or {each.strip().lower() for each in sides} == {"f", "m"}

    def _by_key(self, header: str) -> Reading | None:
        """The longest dotted key that begins the header, as growth.linf does growth.linf_se."""
        if not self.keyed or "." not in header:
            return None
        name = re.sub(r"[^\w.]+", "_", BRACKETS.sub("", header).lower()).strip("_.")
        stated = [word for text in BRACKETS.findall(header) for word in words(f"({text})")]
        for end in reversed([match.start() for match in re.finditer("[._]|$", name)]):
            if "." in name[:end] and (quantity := self.keyed(name[:end])):
                return qualified(quantity, [*words(name[end:]), *stated])
        return None

    def _match(self, found: list[Word]) -> Reading | None:
        """The longest name among the words, with the rest as what qualifies it."""
        if len(found) > MOST_WORDS:
            return None
        spare = [i for i, word in enumerate(found) if is_qualifier(word.text)][:7]
        stated = {i for i, word in enumerate(found) if word.is_stated}
        # Brackets may hold more of the name, as in Maximum age (tmax), or what is not understood.
        for aside in (set(), stated) if stated else (set(),):
            free = [i for i in spare if i not in aside]
            for count in range(len(free) + 1):
                readings = []
                for chosen in combinations(free[::-1], count):
                    name = [w for i, w in enumerate(found) if i not in aside and i not in chosen]
                    rest = [w for i, w in enumerate(found) if i in aside or i in chosen]
                    if reading := self._named(name, rest):
                        readings.append(reading)
                if readings:  # "number of pups per year" holds two names, and one explains it all
                    return min(readings, key=lambda each: len(each.unknown))
        return None

    def _named(self, name: list[Word], rest: list[Word]) -> Reading | None:
        if all(word.is_stated for word in name):
            return None
        texts = [word.text for word in name]
        kinds = [word for word in name if word.text in KINDS]
        entry = self._entry(texts)
        if not entry and any(word.text in KINDS for word in rest):  # as in asymptotic TL
            entry = self._entry([*texts, "length"])
        return qualified(entry[0], [*kinds, *rest], entry[1]) if entry else None

    def _entry(self, texts: list[str]) -> tuple[Quantity, int] | None:
        """One name, or two of the same quantity, as in natural mortality M."""
        if entry := self._names.get("".join(texts)):
            return entry
        for cut in range(1, len(texts)):
            first, second = (self._names.get("".join(each)) for each in (texts[:cut], texts[cut:]))
            if first and second and first[0] == second[0] and texts[:cut] != texts[cut:]:
                return first[0], min(first[1], second[1])
        return None

    def read_as(self, header: str, quantity: Quantity) -> Reading:
        """A header that the user says is this quantity. Its unit still counts."""
        own = self.read(header)
        if own and own.quantity == quantity:
            return own._replace(part="value")
        found = words(spaced(header) if header.isalnum() else header)
        rest = [
            word
            for index, word in enumerate(found)
            if word.text not in PARTS
            and (word.is_stated or _tells(word.text, quantity, is_first=not index))
        ]
        return qualified(quantity, rest) or Reading(quantity)


def _tells(word: str, quantity: Quantity, is_first: bool) -> bool:
    """Whether a word outside brackets, in a name that we do not know, is still worth reading."""
    if word in KINDS:
        return quantity.dimension == "length"
    if (unit := units.BY_WORD.get(word)) and unit.dimension == quantity.dimension:
        return len(word) > 1 or not is_first
    if unit == units.COUNT:
        return quantity.dimension == "share"
    is_measure = quantity.dimension in units.USUAL
    return word in SEXES or (
        is_measure and not is_first and len(word) > 1 and bool(units.measure(word))
    )
