"""Text to paste into a Stock Synthesis control file, or into an R script for JABBA or SPiCT."""

import math
from collections.abc import Iterable, Iterator

from shark_demog.analysis.export import Export, ProductionExport, Ss3Export, Steepness
from shark_demog.output import terminal
from shark_demog.output.document import Value, Verbatim
from shark_demog.output.view import View, every_field, one_by_one, scenario
from shark_demog.version import __version__

PHASE = 4
_FORMS = {
    "r0_s0": "alpha = R0 x S0, as in the source papers",
    "r0": "alpha = R0, with age-0 survival counted once",
}


def _comment(text: str) -> str:
    return terminal.wrap(f"# {text}", 80, "# ")


def _row(numbers: Iterable[float], label: str) -> str:
    return f"{' '.join(f'{number:.6g}' for number in numbers)} # {label}"


def _parameter(numbers: Iterable[float], label: str) -> str:
    """A long parameter line: LO HI INIT PRIOR PR_SD PR_type PHASE, and seven zeros."""
    return _row([*numbers, *[0] * 7], label)


def _steepness_line(form: Steepness) -> str:
    start = form.life_table or 0.2
    mean, sd = form.prior["mean"], form.prior["sd"]
    if form.prior["a"] is None or mean is None or sd is None:
        return _parameter([0.2, 1, start, start, 0, 0, -PHASE], "SR_BH_steep")
    return _parameter([0.2, 1, start, mean, sd, 2, PHASE], "SR_BH_steep")


def _ss3(result: Ss3Export) -> Iterator[str]:
    last = len(result.mortality) - 1
    carried = f" Past age {result.oldest_age}, each row's last value is carried on."
    carried = carried if last > result.oldest_age else ""
    yield ""
    yield _comment(
        f"M at ages 0 to {last}, which must be the model's Nages (--max-age sets it). Set "
        "natM_type to 3, paste these after it, and delete the NatM parameter lines. The life "
        f"history is of females: the male row repeats the female one.{carried}"
    )
    yield _row(result.mortality, "natM females")
    yield _row(result.mortality, "natM males")
    if result.maturity:
        yield ""
        yield _comment(
            "Share of females mature at age, with no delay to breeding: maturity_option 3."
        )
        yield _row(result.maturity, "Age_Maturity")
    if result.fecundity:
        yield _comment(
            "Or fecundity at age: maturity_option 4. Pups of both sexes are counted, for each "
            "female in a year. Maturity, the delay and the breeding cycle are included."
        )
        yield _row(result.fecundity, "Age_Fecundity")
    if result.steepness:
        yield from _ss3_steepness(result)
    median, log_sd = result.mortality_prior["median"], result.mortality_prior["log_sd"]
    if median and log_sd:
        yield ""
        yield _comment(
            "Prior on M, only for a model with one M for all ages (natM_type 0), in place of the "
            f"rows above. Lognormal (type 3) with median {median:.3f}: PRIOR is ln(median) and "
            "PR_SD the SD of ln M. It leaves out the estimators' own prediction error."
        )
        numbers = [median / 10, median * 10, median, math.log(median), log_sd, 3, PHASE]
        yield _parameter(numbers, "NatM_uniform_Fem_GP_1")


def _ss3_steepness(result: Ss3Export) -> Iterator[str]:
    yield ""
    yield _comment(
        "Steepness, for stock-recruit option 3. SS3's recruits are age 0, so its own life table "
        "holds age-0 survival, and the form that matches it is alpha = R0. The line starts at the "
        "life table's value; low, reference and high are a rough guide from the rmax methods. "
        "Its full beta prior (type 2) is fitted to the draws and holds only with "
        "LO 0.2 and HI 1. A negative phase fixes it. A par file overrides this line."
    )
    for name in sorted(result.steepness, key=lambda name: name != result.alpha_form):
        form = result.steepness[name]
        in_use = name == result.alpha_form
        low, reference, high, own = map(
            Value, (form.low, form.reference, form.high, form.life_table)
        )
        how = f"methods.alpha: {name}" if in_use else f"--set methods.alpha={name} puts it in use"
        yield _comment(f"{'In use' if in_use else 'The other form'}: {_FORMS[name]} ({how})")
        yield f"#   low {low}, reference {reference}, high {high}; life table {own}"
        yield _steepness_line(form) if in_use else f"# {_steepness_line(form)}"


def _production(result: ProductionExport) -> Iterator[str]:
    pella = result.shape == "pella"
    if pella:
        yield _comment(
            "Pella-Tomlinson curve, with its shape n from the inflection point. This r is not "
            "rmax: it is rmax x (n - 1), draw by draw. The priors on r and n are independent, "
            "though in the draws they are not."
        )
    else:
        yield _comment("Schaefer curve (n = 2), in which r is rmax.")
    reason = "rmax of 0 or less" + (", or with no shape above 1" if pella else "")
    yield _comment(
        f"The lognormal leaves out {result.share_left_out:.1%} of the draws: those with {reason}."
    )
    r, r_sd = f"{result.r_median:.5g}", f"{result.r_log_sd:.5g}"
    if result.to == "spict":
        yield "# Each prior is c(mean of the log, SD of the log, 1 to use it)."
        yield f"inp$priors$logr <- c(log({r}), {r_sd}, 1)"
        yield f"inp$priors$logn <- c(log({result.n_median:.5g}), {result.n_log_sd or 0.001:.5g}, 1)"
        return
    yield "# Arguments for build_jabba(). r.prior is c(median, SD of the log)."
    yield f'model.type = "{"Pella_m" if pella else "Schaefer"}"'
    yield 'r.dist = "lnorm"'
    yield f"r.prior = c({r}, {r_sd})"
    if pella:
        yield f"BmsyK = {result.inflection_point:.5g}"
        yield f"shape.CV = {result.n_log_sd:.5g}  # which JABBA uses as the SD of ln n"


def _text(result: Export) -> Iterator[Verbatim]:
    lines = [
        _comment(f"{result.name} ({result.stock}), {scenario(result)}"),
        _comment(f"shark-demog {__version__}, seed {result.seed}, {result.draws} draws"),
        f"# Inputs {result.input_sha256}",
        *(_comment(f"Warning: {warning}") for warning in result.warnings),
        *map(_comment, result.notes),
    ]
    if isinstance(result, Ss3Export):
        lines += _ss3(result)
    elif isinstance(result, ProductionExport):
        lines += ["", *_production(result)]
    yield Verbatim("\n".join(lines))


VIEW: View[Export] = View(one_by_one(_text), every_field)
