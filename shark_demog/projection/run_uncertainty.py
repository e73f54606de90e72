"""The best method of giving SDs that a run's files allow, and what is to be said of it."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.errors import InputError
from shark_demog.formats.ss3 import covariance
from shark_demog.formats.ss3.estimates import JointErrors
from shark_demog.formats.ss3.model import Model
from shark_demog.formats.ss3.output import Output
from shark_demog.projection import delta_method, joint_errors, two_factors
from shark_demog.projection.diagnosis import NO_DEVIATIONS
from shark_demog.projection.risk import SdMethod

LARGEST_MISFIT = 0.2  # an SD this far out moves a normal probability by up to 0.05
_ADD_FILE = "Put the run's covar.sso, or its .cor file, beside the report"


class Uncertainty(NamedTuple):
    method: SdMethod | None = None
    cvs: Array | None = None  # of the biomass ratio and the F ratio, by year and catch level
    past_cvs: dict[int, float] | None = None  # of the biomass ratio
    is_scaled: bool = False
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    ladder_cvs: Array | None = None  # about those that Stock Synthesis itself would give
    correlations: bytes = b""  # those that were read

    def digest(self, report_sha256: str) -> str:
        """Of the report, with the correlations if any were used."""
        if not self.correlations:
            return report_sha256
        return hashlib.sha256(report_sha256.encode() + self.correlations).hexdigest()


def of_run(model: Model, catches: Array, checked: range, scaling: bool) -> Uncertainty:
    """`catches` is by year, catch level and fleet."""
    output = model.output
    if cause := _why_no_sds(output):
        return Uncertainty(warnings=(f"there are no probabilities: {output.source} {cause}",))
    warnings = []
    for path in covariance.candidates(Path(output.source)):
        try:
            joint = JointErrors(path, model)
        except InputError as error:
            warnings.append(str(error))
        else:
            found = _by_covariance(model, joint, catches, checked)
            break
    else:
        found = _by_two_factors(model, catches, checked, scaling)
    if found.cvs is not None and len(checked) < len(model.own_years):
        warnings.append(
            f"the run's own forecast takes about all that the stock can supply in "
            f"{model.own_years[len(checked)]}, and that can corrupt its SDs for every year. "
            "Run it again with a smaller forecast catch."
        )
    return found._replace(warnings=(*warnings, *found.warnings))


def _why_no_sds(output: Output) -> str | None:
    if not output.has_hessian:
        return "has no Hessian, so every SD is 0. Run the model without -nohess, to its end."
    if not output.estimates["SSB_MSY"].sd:
        return (
            "has no SD for SSB_MSY. Let the model estimate its parameters, and forecast a catch "
            "that the stock can supply."
        )
    return None


def _by_covariance(model: Model, joint: JointErrors, catches: Array, checked: range) -> Uncertainty:
    known = [year for year in (model.first_year - 1, model.first_year) if f"SSB_{year}" in joint]
    if not known:
        return Uncertainty(
            warnings=(
                f"there are no probabilities: {model.output.source} has no SD for SSB in "
                f"{model.first_year - 1}. Set the max year for sdreport to -2 in starter.ss.",
            )
        )
    model = model._replace(recruitment=joint.recruitment())
    errors, misfit = joint_errors.errors(model, joint, len(catches), checked)
    at_msy = joint.relative("SSB_MSY")
    past = {
        year: float(np.linalg.norm(joint.relative(f"SSB_{year}") - at_msy))
        for year in model.output.yearly("SSB")
        if year < model.first_year
    }
    note = (
        f"The SDs come from the run's covariances in {joint.path.name}, by the delta method. They "
        "leave out the error of whatever the model holds fixed, which often includes M."
    )
    warnings = (*_poor_fit(misfit), *_no_deviations(model))
    cvs = delta_method.cvs(model, catches, errors)
    return Uncertainty(
        method="covariance",
        cvs=cvs,
        past_cvs=past,
        warnings=warnings,
        notes=(note,),
        ladder_cvs=delta_method.cvs_of_a_ladder(model, catches, cvs),
        correlations=joint.correlations.tobytes(),
    )


def _poor_fit(misfit: float) -> Iterator[str]:
    if misfit > LARGEST_MISFIT:
        yield (
            f"the probabilities may be out by more than 0.05: in the run's own forecast, our SD of "
            f"the biomass ratio is {misfit:.0%} from Stock Synthesis's. Confirm with `ss3 ladder`."
        )


def _no_deviations(model: Model) -> Iterator[str]:
    if not model.recruitment.varies:
        yield NO_DEVIATIONS


def _by_two_factors(model: Model, catches: Array, checked: range, scaling: bool) -> Uncertainty:
    output = model.output
    if not (errors := two_factors.errors(model, len(catches))):
        cause = (
            "SDs of SSB and Bratio are missing or corrupt"
            if output.depletion_basis.endswith("%*B_MSY")
            else f"Bratio is on the basis {output.depletion_basis}"
        )
        warning = (
            f"there are no probabilities: there is no usable covariance file, and the report's "
            f"{cause}. {_ADD_FILE} to get them."
        )
        return Uncertainty(warnings=(warning,))
    cvs = delta_method.cvs(model, catches, errors)
    years = range(model.first_year, model.first_year + len(catches))
    obstacle = (
        two_factors.scaling_obstacle(model, years, checked) if scaling else "--no-scaling is on"
    )
    note = "With no covariance file, the SDs come from two scale factors and yearly recruitment."
    if obstacle:
        note += (
            f" They are not scaled to the run's own, because {obstacle}. In tests, "
            f"probabilities were then up to {two_factors.LARGEST_ERROR} out. {_ADD_FILE} for "
            "better ones."
        )
    else:
        cvs *= two_factors.scale(model, years, errors)
        note += " They are scaled, year by year, to those of the run's own forecast."
    ratios = output.yearly("Bratio").items()
    past = {year: each.cv for year, each in ratios if year < model.first_year and each.value > 0}
    return Uncertainty(
        "two_factors", cvs, past, not obstacle, tuple(_no_deviations(model)), (note,)
    )
