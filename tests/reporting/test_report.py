import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import openpyxl
import pytest

from shark_demog.results.result import flat
from tests.conftest import ROOT
from tests.samples import FULL, RAY, write

ODD_NAME = "=1+1 <b>[/bold] $x^$"
FEW = ("-n", 2000)


def odd():
    return write(FULL.replace("Test shark", f"'{ODD_NAME}'"))


def test_the_tables_come_in_the_papers_order_beside_the_published_values(cli):
    text = cli("report", "blacktip", *FEW).words
    parts = [
        "Life history of",
        "Natural mortality at age",
        "rmax by method",
        "Simulation of",
        "Fitted priors",
        "Elasticities of",
        "Reference points",
        "Methods The model",
        "Provenance",
    ]
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)
    assert "Skalski et al. 2008 0.058 0.057 (a)" in text
    assert "(a) In the blacktip paper's Table 4" in text
    assert "every interval, it is hoenig." in text
    assert "Assumed: Growth coefficient" in text


def test_an_edited_stock_is_not_set_beside_the_paper(cli):
    text = cli("report", "blacktip", "--set", "growth.k=0.17", *FEW).words
    assert "Paper" not in text
    assert "Growth coefficient 0.17 per year --set" in text


def test_stocks_stand_side_by_side(cli):
    text = cli("report", "great-hammerhead", "smooth-hammerhead", *FEW).words
    assert "Euler-Lotka 0.131 0.131 0.154 0.154" in text


def test_the_command_in_a_report_makes_it_again(cli):
    first = cli(
        "report", write(name="my shark.yaml"), "--set", "lifespan.observed=20", "--seed", 5, *FEW
    ).out
    command = re.search(r"(?m)^shark-demog (.*)", first)[1]
    assert cli(*shlex.split(command)).out == first


def test_every_key_has_a_row_of_inputs(cli):
    outcome = cli(
        "report", ROOT / "tests/fixtures/format-1.yaml", "--all-scenarios", *FEW, "--format", "json"
    )
    units = {row["key"]: row["unit"] for row in outcome.results[0]["inputs"]}
    assert (units["weight.a"], units["maturity.slope"]) == ("g, from cm TL", "per m TL")


def test_a_name_stays_text_in_every_output(cli):
    assert ODD_NAME in cli("report", odd(), *FEW).out
    cli("report", odd(), *FEW, "-o", "r.xlsx", "--figures", "figures")
    book = openpyxl.load_workbook("r.xlsx")
    assert (book["About"]["A1"].value, book["About"]["A1"].data_type) == (ODD_NAME, "s")
    methods = next(sheet for sheet in book if "rmax by method" in sheet.title)
    assert methods["B3"].value == pytest.approx(cli.json("rmax", odd())["methods"]["euler_lotka"])
    drawn = ElementTree.parse("figures/shark-growth.svg").getroot().itertext()
    assert ODD_NAME in drawn
    assert r"=1+1 \<b\>\[/bold\] \$x\^\$" in cli("rmax", odd(), "--format", "markdown").out
    assert f",'{ODD_NAME}," in cli("rmax", odd(), "--format", "csv").out


def test_a_data_poor_stock_gets_the_figures_that_it_can_have(cli):
    assert cli("report", write(RAY), *FEW, "-o", "my report.md").status == 0
    links = re.findall(r"!\[.*\]\((.*)\)", Path("my report.md").read_text())
    assert all(Path(unquote(link)).read_bytes().startswith(b"\x89PNG") for link in links)
    assert [any(name in link for link in links) for name in ("maturity", "growth")] == [True, False]


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on the PATH")
def test_the_page_works_offline_and_on_a_phone(cli):
    playwright = pytest.importorskip("playwright.sync_api")
    cli("report", odd(), *FEW, "-o", "r.html")
    address, requests = Path("r.html").resolve().as_uri(), []
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 400, "height": 800})
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        assert page.inner_text("h1") == ODD_NAME
        assert page.evaluate("document.documentElement.scrollWidth") == 400
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        browser.close()
    assert len(widths) == 12
    assert all(widths)
    assert [url for url in requests if not url.startswith("data:")] == [address]


def test_the_table_of_inputs_holds_every_number(cli):
    every_key = (ROOT / "tests/fixtures/format-1.yaml", "--all-scenarios", "--format", "json")
    reports = cli("report", *every_key, *FEW).results
    for report, shown in zip(reports, cli("show", *every_key).results, strict=True):
        numbers = {
            re.sub(r"\.(value|min|max|se|sd|cv)$", "", key)
            for key, value in flat(shown["inputs"]).items()
            if not isinstance(value, str) and not re.match("schema|methods|simulation", key)
        }
        assert numbers <= {row["key"] for row in report["inputs"]}
