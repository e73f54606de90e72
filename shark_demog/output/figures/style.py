"""The look that all figures share, and saving them."""

import io
import textwrap
import threading
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, fontManager, get_font
from matplotlib.ticker import FixedLocator, MaxNLocator

from shark_demog import files
from shark_demog.errors import quoted
from shark_demog.output.document import Document, Picture
from shark_demog.output.terminal import printable

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
GREY = "#666666"
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY)
DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))

# Marks that mean the same in every figure.
THIN = 0.8  # points
RULE: dict[str, Any] = {"color": GREY, "lw": THIN}  # a level to compare with, such as 0 or a target
LIMIT: dict[str, Any] = {"color": VERMILION, "lw": THIN, "ls": "--"}  # one that must not be passed
BAND: dict[str, Any] = {"alpha": 0.2, "lw": 0}  # an interval, through which its curve shows

FORMS = ("png", "svg", "pdf")
WIDTH = 4.6  # inches: at this width the labels can be read on a phone
_DRAWING = threading.Lock()  # matplotlib has one set of settings for all threads
_SETTINGS: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
    "text.parse_math": False,  # a stock's name may hold dollar signs
    "svg.fonttype": "none",
    "svg.hashsalt": "shark-demog",
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    **dict.fromkeys(("axes.titlesize", "figure.titlesize"), 10),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.columnspacing": 1.2,
}


def canvas(title: str, x: str, y: str, height: float = 3.2) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    if title:
        figure.suptitle(textwrap.fill(printable(title), 50, max_lines=3))
    axes = figure.subplots()
    axes.set(xlabel=printable(x), ylabel=printable(y))
    return figure, axes


def round_ticks(axis: Axis, most: int = 6, whole: bool = False) -> None:
    """At most that many steps, each of 1, 2 or 5 times a power of ten."""
    axis.set_major_locator(MaxNLocator(most, integer=whole, steps=[1, 2, 5, 10]))


def with_legend(figure: Figure, columns: int = 2) -> Figure:
    """The legend goes under the axes, where it covers nothing, and the figure grows to hold it."""
    count = sum(len(axes.get_legend_handles_labels()[1]) for axes in figure.axes)
    figure.legend(loc="outside lower center", ncols=columns)
    figure.set_figheight(figure.get_figheight() + 0.18 * -(-count // columns))
    return figure


@cache
def fonts_for(text: str) -> tuple[list[str], str]:
    """The installed fonts that between them have its letters, and the letters that none has."""
    families, lacking = ["sans-serif"], {letter for letter in text if letter > "~"}
    usual = get_font(findfont("DejaVu Sans"))
    lacking = {letter for letter in lacking if not usual.get_char_index(ord(letter))}
    for entry in sorted(fontManager.ttflist, key=lambda e: ("Sans" not in e.name, e.name)):
        if lacking and "Last Resort" not in entry.name:  # which has a box for every letter
            with suppress(OSError, RuntimeError):  # the list may be older than the files
                font = get_font(entry.fname)
                if found := {letter for letter in lacking if font.get_char_index(ord(letter))}:
                    families, lacking = [*families, entry.name], lacking - found
    return families, "".join(sorted(lacking))


def warn_of_letters(lacking: str, outcome: str) -> None:
    fix = f"Install one, such as Noto Sans CJK, and empty the folder {matplotlib.get_cachedir()}."
    warnings.warn(
        f"no installed font has {quoted(lacking)}, so a figure {outcome}. {fix}", stacklevel=2
    )


def _set_fonts(figure: Figure) -> str:
    """Of the texts that may hold a user's words. Returns the letters that no font has."""
    texts = [*figure.texts, *(text for legend in figure.legends for text in legend.get_texts())]
    for axes in figure.axes:
        texts += [axes.title, axes.xaxis.label, axes.yaxis.label]
        if isinstance(axes.yaxis.major.locator, FixedLocator):  # rows that have names
            texts += axes.get_yticklabels()
    for text in texts:
        text.set_fontfamily(fonts_for(text.get_text())[0])
    return fonts_for("".join(text.get_text() for text in texts))[1]


def image(picture: Picture, form: str) -> bytes:
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form)
    with _DRAWING, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # an SVG's reader has more fonts
        figure = picture.draw()
        lacking = _set_fonts(figure)
        figure.savefig(buffer, format=form, dpi=200, metadata=undated)
    if lacking and form != "svg":
        warn_of_letters(lacking, "shows boxes in their place")
    return buffer.getvalue()


def images(document: Document, form: str) -> dict[Picture, bytes]:
    return {block: image(block, form) for block in document if isinstance(block, Picture)}


def save_all(document: Document, folder: Path) -> None:
    files.make_folder(folder)
    for form in ("svg", "png"):
        for picture, content in images(document, form).items():
            files.write_file(folder / f"{picture.name}.{form}", content)
