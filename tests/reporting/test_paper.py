"""The report as a paper: its order, its one answer, its words, and its author's own parts."""

import re
from pathlib import Path

import openpyxl
import pytest
import yaml

from shark_demog import InputError, report
from shark_demog.core.citations import REFERENCES, Citation
from shark_demog.reporting.wording import finding, findings
from tests.conftest import ROOT
from tests.reporting.papers import CODE, Paper, quick_figures  # noqa: F401 - a fixture
from tests.runs.toy_run import Toy
from tests.samples import FULL, RAY, simple, write

FEW = ("-n", 1000)
OWN = {
    "title": "Sharks & rays: <Testus testus> at $1 *each*",
    "authors": [{"name": "Author One", "affiliations": [1, 2]}, "Author Two"],
    "affiliations": ["First Institute", "Second Institute"],
    "keywords": ["steepness", "sharks"],
    "introduction": ["We set then_hoenig with --set, and rmax too.", "{{ 1 + 1 }} \\frac"],
    "discussion": "Our own last word.",
    "references": [
        "Author, O. 2020. Growth. https://doi.org/10.1000/1",
        "Caswell, H. 2001. Matrix population models: construction, analysis and interpretation.",
    ],
}


def paper(cli, *arguments):
    outcome = cli("report", *arguments, "-o", "r.docx")
    assert outcome.status == 0, outcome.err
    return Paper.of("r.docx")


def test_it_has_the_order_of_a_paper_and_leaves_out_what_is_not_given(cli):
    made = paper(cli, write(), *FEW)
    assert list(made.sections)[1:] == [
        *("Abstract", "Methods", "Results", "Discussion", "References"),
        *("Appendix A. Supplementary results", "Appendix B. Reproducing this work"),
    ]
    assert made.sections[""].split("\n")[0] == "Test shark"
    assert "Keywords" not in made.body
    assert re.findall(r"(?m)^(\w+ \d)\. ", made.sections["Abstract"]) == ["Table 1", "Figure 1"]
    assert made.uncited() == []
    assert len(made.file.element.xpath("//m:oMathPara")) == 19


def test_the_abstract_gives_one_answer_and_the_discussion_explains_the_other(cli):
    made = paper(cli, "blacktip", *FEW)
    median, lower, upper, *_ = cli.json("simulate", "blacktip", *FEW)["summary"]["rmax"].values()
    answer = f"(rmax) was {median:.3f} per year (median; 95% interval {lower:.3f} to {upper:.3f})"
    assert answer in made.abstract.replace("−", "-")
    assert "0.060" not in made.sections["Abstract"]
    assert "rmax can serve as a prior in production models" in made.abstract
    assert "leave out the error of the estimator of M" in made.abstract
    said = made.sections["Discussion"]
    assert (
        "below the deterministic estimate of 0.060, because the draws used another estimate of M"
        in said
    )
    assert "Better knowledge of lifespan would do most" in said
    assert "Skalski et al. (2008) 0.058 0.057" in made.body


def test_with_nothing_drawn_the_answer_is_the_point_value(cli):
    rate = cli.json("rmax", write(simple()))["life_table"]["rmax"]
    made = paper(cli, write(simple()))
    assert f"was {rate:.3f} per year, steepness" in made.abstract
    assert "No uncertainty was included." in made.abstract
    assert ("priors" in made.body, made.uncited()) == (False, [])


def test_a_stock_that_declines_is_not_offered_for_use(cli):
    made = paper(cli, write(simple(mortality=0.5)))
    assert "should not be used in an assessment" in made.abstract
    assert "Check M, maturity" in made.last


@pytest.mark.parametrize(
    "arguments",
    [
        ("great-hammerhead", "--scenario", "full-uncertainty"),
        ("shortfin-mako-north", "2005/blacktip-gom", "--set", "mortality.error=published"),
        (ROOT / "tests/fixtures/format-1.yaml", "--all-scenarios"),
        (ROOT / "tests/cases/stocks/estimator-error.yaml", "--all-scenarios"),
        (ROOT / "tests/cases/stocks/recommended.yaml",),
    ],
    ids=["recommended", "several", "every key", "errors", "rival values"],
)
def test_keys_and_flags_stay_in_the_last_appendix(cli, arguments):
    made = paper(cli, *arguments, *FEW)
    assert [line for line in made.body.split("\n") if CODE.search(line)] == []
    assert "shark-demog report" in made.last
    assert made.uncited() == []


def test_the_references_are_those_that_are_cited(cli):
    assert REFERENCES.keys() == set(Citation)
    assert all(REFERENCES[each].text.startswith(each.split()[0]) for each in Citation)
    made = paper(cli, write(RAY), *FEW)
    cited = set(re.findall(r"(\w+)(?: et al\.| and \w+)? \(?((?:19|20)\d\d)[);]", made.body))
    second = set(re.findall(r"(\w+)(?: et al\.| and \w+) \((\d{4}), cited in Cortés", made.body))
    assert {author for author, _ in second} == {"Au", "Eberhardt", "Skalski"}
    listed = made.sections["References"].split("\n")
    assert {re.findall(r"(\w+).*?(\d{4})", entry)[0] for entry in listed} == cited - second
    assert listed == sorted(listed)


def test_a_work_is_cited_at_second_hand_once_unless_the_user_has_its_reference(cli):
    entry = "Skalski, J. 2008. A title."
    made = paper(cli, write(simple() | {"report": {"references": [entry]}}))
    assert made.body.count("Eberhardt et al. (1982, cited in Cortés 2020)") == 1
    assert "Eberhardt et al. (1982, cited" in made.sections["Methods"]
    assert "(2008, cited" not in made.body
    assert entry in made.sections["References"]


@pytest.mark.parametrize(
    ("entry", "count"),
    [("Cortés, E. 2020. A title. SEDAR65-1.", 1), ("Cortés, E. and Semba, Y. 2020. Porbeagle.", 2)],
)
def test_another_work_of_the_same_author_and_year_does_not_replace_ours(cli, entry, count):
    made = paper(cli, write(simple() | {"report": {"references": [entry]}}))
    assert len(re.findall(r"(?m)^Cortés", made.sections["References"])) == count


def test_a_work_that_only_a_table_names_is_cited_at_second_hand_there(cli):
    made = paper(cli, "blacktip", "--scenario", "full-uncertainty", *FEW)
    supplement = made.sections["Appendix A. Supplementary results"]
    (caption,) = (line for line in made.body.split("\n") if "is as cited in" in line)
    assert re.fullmatch(r"Table .*\. Chen and Yuan \(2006\) is as cited in Cortés 2020\.", caption)
    assert "Yuan" not in made.sections["References"]
    assert "(F). Shading is the 95% interval of F at MSY in 1,000 draws." in supplement
    assert supplement.count("(F). Shading is the 95% interval in 1,000 draws.") == 2


def test_the_users_parts_stay_as_typed_and_change_no_result(cli):
    own = write(yaml.safe_load(FULL) | {"species": "Testus testus", "report": OWN}, "own.yaml")
    made = paper(cli, own, *FEW)
    assert made.sections[""].split("\n") == [
        *(OWN["title"], "Author One¹,² and Author Two", "¹ First Institute", "² Second Institute")
    ]
    assert [run.text for run in made.file.paragraphs[0].runs if run.italic] == ["Testus testus"]
    assert "\nKeywords: steepness, sharks\n" in made.sections["Abstract"]
    assert made.sections["Introduction"] == "\n".join(OWN["introduction"])
    assert made.sections["Discussion"].endswith("\nOur own last word.")
    listed = made.sections["References"].split("\n")
    assert [entry for entry in listed if entry.startswith(("Author", "Caswell"))] == OWN[
        "references"
    ]
    cli("report", own, *FEW, "-o", "r.html")
    page = Path("r.html").read_text()
    assert "&lt;<i>Testus testus</i>&gt; at $1 *each*</h1>" in page
    assert all(f">{each}</p>" in page for each in OWN["introduction"])
    assert page.count("<math ") == 19
    plain, signed = (cli.json("report", each, *FEW) for each in (write(), own))
    assert (plain["input_sha256"], plain["choices"]) == (signed["input_sha256"], signed["choices"])


def test_implied_steepness_is_left_out_where_it_is_unsound(cli):
    sound, unsound = (cli("report", write(simple(m))) for m in (0.1, 0.275))
    assert ("Implied steepness" in sound.out, "implied steepness" in sound.err) == (True, False)
    assert ("Implied steepness" in unsound.out, "implied steepness" in unsound.err) == (False, True)
    assert "implied steepness" not in unsound.out.partition("Reproducing")[0]


def test_a_workbook_keeps_its_released_sheets_and_labels(cli):
    cli("report", "blacktip", *FEW, "-o", "r.xlsx")
    book = openpyxl.load_workbook("r.xlsx")
    assert [name[:14] for name in book.sheetnames] == [
        *("About", "1 Key results ", "2 How far the ", "3 Life history", "4 Settings of "),
        *("5 Estimators o", "6 rmax by meth", "7 Life table o", "8 Simulation o", "9 Fitted prior"),
        *("10 Elasticitie", "11 Shares of t", "12 Reference p", "A1 Natural mor", "A2 Each estima"),
        *("A3 Elasticitie", "A4 Growth rate"),
    ]
    assert [cell.value for cell in book.worksheets[1][2]] == [
        "Result",
        "Point",
        "Median",
        "2.5%",
        "97.5%",
    ]
    assert "then_hoenig" in [cell.value for cell in book.worksheets[13][2]]
    text = cli("report", "blacktip", *FEW, "--format", "markdown").out
    assert "| Result | Point | Median | 2.5% | 97.5% |" in text
    assert "$$\nM = 1.5 k\n$$" in text


def test_a_pool_has_one_answer_and_lists_its_members(cli):
    members = ("blacktip", "--scenario", "base", "--scenario", "as-described")
    pool = (*members, "--pool", "--weights", "3,1", *FEW)
    result, simulated = cli.json("report", *pool), cli.json("simulate", *pool)
    assert result["simulate"] == simulated
    assert [each["scenario"] for each in result["members"]] == ["base", "as-described"]
    made = paper(cli, *pool)
    assert f"was {simulated['summary']['rmax']['median']:.3f} per year (median" in made.abstract
    assert re.search(r"\nScenario base 0\.060 .* 75%\nScenario as-described .* 25%\n", made.body)
    assert "--pool --scenario base --scenario as-described --weights 3,1" in made.last
    assert (CODE.findall(made.body), made.uncited()) == ([], [])


def test_the_function_pools_too(tmp_path):
    stocks = [
        yaml.safe_load(RAY),
        yaml.safe_load(RAY) | {"lifespan": {"observed": 30}, "simulation": {"draws": 12000}},
    ]
    (pool,) = report(stocks, tmp_path / "r.txt", pool=True, weights=[3, 1])
    assert [each.weight for each in pool.simulate.members] == [0.75, 0.25]
    assert [each.simulate.draws for each in pool.members] == [12000, 12000]
    assert "pool=True, weights=[3.0, 1.0], seed=1)" in (tmp_path / "r.txt").read_text()
    with pytest.raises(InputError, match="`weights`: applies only to a pool"):
        report(stocks, weights=[3, 1])


@pytest.mark.parametrize("steepness", [0.35, 1])
def test_a_run_is_set_against_its_own_biology(cli, steepness):
    Toy(shape={"SR_BH_steep": steepness}).write(Path("base-run"))
    run = cli.json("rmax", "base-run")["assessment"]
    made = paper(cli, "base-run")
    curve = "puts no bound" if steepness == 1 else f"(rmax) of {run['rmax']:.3f} per year"
    assert curve in made.abstract
    assert f"its biology would allow {run['biology_rmax']:.3f} per year" in made.abstract
    assert "taken to be a number of pups" in made.sections["Methods"]
    assert (CODE.findall(made.body), made.uncited()) == ([], [])
    assert "nothing uncertain" not in made.last


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (
            "growth: has SEs but no correlation for linf with k. They are too wide. Add "
            "correlation.",
            "Growth has SEs but no correlation for L∞ with k. They are too wide.",
        ),
        (
            "length.type: is DW, which goes into then_pauly. For the M, give the curve in TL.",
            "The measure of length is DW, which goes into Then et al. (2015; modified Pauly).",
        ),
        (
            "line 3, simulation.mortality.given.rate: each age is drawn. So set mortality.error.",
            "For the given M, each age is drawn.",
        ),
        ("maturity.values: reach 0.5 (a.b_c: 1).", "The values of maturity reach 0.5."),
        ("growth.k: is -0.2 (too low).", "Growth coefficient is −0.2 (too low)."),
        (
            "rmax is 0, by lifespan.max_age and cycle_years.",
            "rmax is 0, by max age and cycle years.",
        ),
        (
            "59% declined. Then et al. 2015 agree. Use --set.",
            "In all, 59% declined. Then et al. 2015 agree.",
        ),
        ("no SDs: my runs/a_b/Report.sso.gz has none.", "No SDs: the model's output has none."),
        ("--from-length is too low. It spares no age.", ""),
    ],
)
def test_a_warning_gives_its_finding_without_its_advice(message, words):
    assert finding(message, {"growth.k": "Growth coefficient"}) == words


def test_a_warning_that_has_no_words_is_still_pointed_to():
    first, second = findings(["it is so.", "--seed has no effect.", "it is so."])
    assert (first, "in the last appendix" in second) == ("It is so.", True)


def test_a_source_with_no_full_reference_is_named(cli):
    sources = {"maturity": "Author et al. (2020); Other 1999", "lifespan": "Report 12, Author 2021"}
    block = {"references": ["Author, O. 2020. Age.", "Other, O. 2021. Growth."]}
    stock = write(simple() | {"sources": sources, "report": block})
    assert (
        "cites Author 2021 and Other 1999 with no full" in cli("report", stock, "-o", "r.docx").err
    )
    assert "cites" not in cli("report", stock).err
    assert "cites" not in cli("report", write(simple() | {"sources": sources}), "-o", "r.docx").err


def test_the_m_that_goes_with_the_priors_is_that_of_the_kept_draws():
    tree = simple() | {"mortality": {"estimators": ["given"], "given": {"rate": "0.2-0.4"}}}
    (every,), (kept,) = (
        report(tree | {"simulation": {"keep": k}}, draws=1000) for k in ("all", "growing")
    )
    (certain,) = report(simple() | {"simulation": {"keep": "growing"}}, draws=1000)
    assert every.median_mortality == certain.median_mortality == ()
    assert kept.median_mortality == pytest.approx([kept.interval("mean_mortality").median] * 31)
    assert kept.median_mortality[0] < 0.27 < every.interval("mean_mortality").median


def test_a_pool_of_one_draw_has_a_paper_with_no_histogram(cli):
    assert "Distribution of" not in paper(cli, "blacktip", "sandbar", "--pool", "-n", 1).body
