"""Reading text however it was saved, and writing a file whole or not at all."""

import codecs
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from shark_demog.errors import InputError, Problem

MEGABYTE = 1_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A byte that Windows-1252 lacks, or four of its letters in a row, as no Western word has them.
_NOT_WESTERN = "[\udc81\udc8d\udc8f\udc90\udc9d]|([\udca1-\udcff])(?!\\1)[\udca1-\udcff]{3}"


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content, refused if it is longer than `limit` bytes."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(Problem(str(path), f"cannot be read ({cause}). Check the path.")) from None
    if len(content) > limit:
        message = f"is over the limit of {limit // MEGABYTE} MB. Check that it is the right file."
        raise InputError(Problem(str(path), message))
    return content


def decode(content: bytes, source: str, any_code_page: bool = False) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ended by a newline.

    Text in another code page is refused, unless it can only be comments (`any_code_page`).
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if not encoding and 4 * content[:200].count(0) > len(content[:200]):
        encoding = "utf-16-be" if content.index(0) % 2 == 0 else "utf-16-le"
    text = None
    with suppress(UnicodeError):
        text = content.decode(encoding or "utf-8")
    if text is None and not encoding and 0 not in content:
        text = _from_code_page(content, source, any_code_page)
    if text is None or "\0" in text:
        raise InputError(Problem(source, "is not a text file. Save it as plain text, in UTF-8."))
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _from_code_page(content: bytes, source: str, any_code_page: bool) -> str:
    """Byte by byte, since a file that two programs have saved can be UTF-8 in part."""
    marked = content.decode(errors="surrogateescape")
    if not any_code_page and (foreign := re.search(_NOT_WESTERN, marked)):
        message = "is neither UTF-8 nor Windows-1252, so its text is unclear. Save it as UTF-8."
        raise InputError(Problem(source, message, marked.count("\n", 0, foreign.start()) + 1))
    letters = bytes(range(128, 256)).decode("cp1252", "replace")
    return marked.translate(dict(enumerate(letters, 0xDC80)))


def read_text(path: Path, limit: int) -> str:
    return decode(read_bytes(path, limit), str(path))


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only when all of it has been written."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as file:
                yield file
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                yield file
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from None


def write_file(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode(errors="replace") if isinstance(content, str) else content)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    fix = "Choose a folder that exists, has room and may be written to."
    return InputError(Problem(str(path), f"cannot be written ({error.strerror}). {fix}"))
