"""Coverage-guided fuzzing of one reader: `python -m tests.fuzz READER SECONDS`.

An input must end in a result with finite numbers, or in one of our two errors. Inputs that do not
are saved in .fuzz/, one for each place that fails, and the run goes on.
"""

import os
import random
import re
import sys
import warnings
from importlib import import_module

import atheris

os.environ["OPENBLAS_NUM_THREADS"] = "1"

VALUES = b"0 -1 1 2 0.5 600 1e-300 1e-9 1e9 1e14 0,5 1,234 2-3 1(9) nan null '' [] {} [1,2] _ -9999"


def mutate(data, max_size, seed):
    """Half the changes are to a whole number, word or line, and so get past the parser."""
    rng = random.Random(seed)
    pattern = rng.choice([rb"-?[0-9][0-9.e-]*", rb"-?[0-9][0-9.e-]*", rb"\w+", rb".*\n"])
    if not (pieces := list(re.finditer(pattern, data))) or rng.random() < 0.5:
        return atheris.Mutate(data, max_size)
    old, other = rng.choice(pieces), rng.choice(pieces)
    new = rng.choice([b"", other[0], *rng.sample(VALUES.split(), 3)])
    return (data[: old.start()] + new + data[old.end() :])[:max_size]


def main(reader, seconds):
    warnings.simplefilter("error", RuntimeWarning)
    with atheris.instrument_imports(include=["shark_demog"]):
        from tests.fuzz.harness import FINDINGS, guarded

        target = import_module(f"tests.fuzz.{reader}")
    corpus = FINDINGS / reader
    corpus.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(target.seeds()):
        (corpus / f"seed-{index}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
    words = ["&a ", "*a", "<<: ", "{min: 1, max: 2}", "{value: 1, cv: 5}"]
    (FINDINGS / "words").write_text("".join(f'"{word}"\n' for word in words))
    options = [f"-max_total_time={seconds}", "-timeout=20", f"-artifact_prefix={FINDINGS}/"]
    options += [f"-dict={FINDINGS / 'words'}", "-print_final_stats=1", "-verbosity=0"]
    atheris.Setup(
        [sys.argv[0], *options, str(corpus)],
        lambda data: guarded(target.fuzz, data),
        custom_mutator=mutate,
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
