"""Numbers and words as people type them, or paste them from a paper."""

import re

from shark_demog.errors import quoted

DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
LARGEST = 1e15

_DECIMAL = r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?"
_THOUSANDS = r"[+-]?[1-9][0-9]{0,2},[0-9]{3}"
_TIMES_TEN = r" ?[x×*·] ?10(?:\^|\*\*|(?=-))"
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def number(typed: object) -> float:
    """A finite number, or a ValueError that says what is wrong and how to fix it."""
    text = str(typed).strip().translate(DASHES)
    if len(text) > 100:
        raise ValueError(f"{quoted(typed)} is too long for a number. Write one such as 0.16.")
    if "10" in text:
        text = re.sub(_TIMES_TEN, "e", re.sub("10(?=[⁰¹²³⁴-⁹⁻])", "10^", text))
        text = text.translate(_SUPERSCRIPTS) if "e" in text else text
    if "," in text and re.fullmatch(_THOUSANDS, text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise ValueError(
            f"{quoted(typed)} could be thousands or a decimal comma. Write {whole} or {decimal}."
        )
    if not re.fullmatch(_DECIMAL, text):
        raise ValueError(
            f"{quoted(typed)} is not a finite number. "
            "Write one such as 0.16, with no unit or thousands separator."
        )
    value = float(text.replace(",", "."))
    if abs(value) > LARGEST:
        raise ValueError(f"{quoted(typed)} is too large. Check its exponent.")
    return value


def word(typed: str) -> str:
    """A name with its letter case and spacing set aside: 'Von Bertalanffy' is von_bertalanffy."""
    return "_".join(typed.translate(DASHES).lower().replace("-", " ").split())
