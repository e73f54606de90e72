import pytest

from shark_demog.analysis.batch.columns import VOCABULARY as OF_SPECIES
from shark_demog.analysis.fit.specimens import VOCABULARY as OF_SPECIMENS
from shark_demog.formats.tables import units
from tests.conftest import ROOT


def said(vocabulary, header):
    reading = vocabulary.read(header)
    parts = reading and (reading.key, reading.part, reading.unit and reading.unit.name)
    extras = reading and (reading.kind, reading.sex, *(f"?{word}" for word in reading.unknown))
    return reading and " ".join(each for each in (*parts, *extras) if each and each != "value")


SPECIES = {
    "age_max": "lifespan.observed",
    "Max. age": "lifespan.observed",
    "MaximumAge": "lifespan.observed",
    "Maximum observed age in months": "lifespan.observed months",
    "Maximum.longevity..yrs.": "lifespan.observed max years",
    "longevity_min": "lifespan.observed min",
    "von.Bertalanffy.k": "growth.k",
    "growth.coefficient": "growth.k",
    "k (yr⁻¹)": "growth.k per year",
    "K (1/month)": "growth.k per month",
    "k..month.": "growth.k per month",
    "L∞ (cm TL)": "growth.linf cm TL",
    "DWinf [mm]": "growth.linf mm DW",
    "Linfcm": "growth.linf cm",
    "growth.linf_se (mm)": "growth.linf se mm",
    "Linf CV (%)": "growth.linf cv percent",
    "cycle_years_cv": "reproduction.cycle_years cv",
    "Linf (inches)": "growth.linf ?inches",
    "tmax_kg": "lifespan.observed ?kg",
    "age_mat": "maturity.age",
    "age_mat_max": "maturity.age max",
    "Female age at 50% maturity": "maturity.age female",
    "interbirth interval": "reproduction.cycle_years",
    "Reproductive.periodicity.months.": "reproduction.cycle_years months",
    "reproduction.litter_size_min": "reproduction.litter_size min",
    "reproduction.last_age (months)": "reproduction.last_age months",
    "simulation.mortality.combine": "simulation.mortality.combine",
    "Annual fecundity (female pups)": "annual_fecundity number female",
    "Number of pups per year": "annual_fecundity number",
    "Annual number of pups": "annual_fecundity number",
    "litters per year": "litters_per_year",
    "Longevity (ω)": "lifespan.observed",
    "Age at maturity (α)": "maturity.age",
    "Natural mortality (M)": "mortality.given.rate",
    **dict.fromkeys(("size.at.maturity", "max.size", "Lmax", "Mref", "M/K", "fecundity", "Linff")),
    **dict.fromkeys(("growth.kk", "Winf", "rmax", "gestation (months)")),
}
SPECIMENS = {
    "n_eggs": None,
    "Age (months)": "age months",
    "AgeAgree": "age",
    "LENGTH_MM": "length mm",
    "Fork length (cm)": "length cm FL",
    "disc.width": "length DW",
    "% mature": "mature percent",
    "Maternity.Stage": "maternal",
    **dict.fromkeys(("Clasp.length", "EmbTL", "Age Difference (1-2)", "Uter.stage")),
}


@pytest.mark.parametrize("header", SPECIES)
def test_headers_of_species(header):
    assert said(OF_SPECIES, header) == SPECIES[header]


@pytest.mark.parametrize("header", SPECIMENS)
def test_headers_of_specimens(header):
    assert said(OF_SPECIMENS, header) == SPECIMENS[header]


@pytest.mark.parametrize("vocabulary", [OF_SPECIES, OF_SPECIMENS])
def test_every_listed_name_is_read_and_is_in_the_manual(vocabulary):
    manual = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    for quantity in vocabulary.quantities:
        for name in filter(None, f"{quantity.names}, {quantity.fallbacks}".split(", ")):
            assert vocabulary.read(name).quantity == quantity, name
        assert quantity.names in manual
        assert quantity.fallbacks in manual


def test_conversions_are_exact_where_they_can_be():
    assert units.named("m").convert(1.8, units.CM) == 180
    assert units.named("mm").convert(1803, units.CM) == 180.3
    assert units.named("percent").convert(7, units.PROPORTION) == 0.07
    assert units.named("months").convert(84, units.YEARS) == 7
    assert units.named("days").convert(730.5, units.YEARS) == 2
    assert units.named("monthly").convert(0.0125, units.PER_YEAR) == 0.15
    assert units.named("daily").convert(0.0004, units.PER_YEAR) == 0.1461
