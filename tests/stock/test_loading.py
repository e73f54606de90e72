"""Finding and opening a stock, and where its errors point."""

from pathlib import Path

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.stock import loading, shipped
from shark_demog.stock.loading import parse_file
from shark_demog.stock.reading import merge, origins
from tests.samples import RAY, simple, write

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder


def problems(opening, *arguments):
    with pytest.raises(sd.InputError) as refused:
        opening(*arguments)
    return refused.value.problems


def resolved(text, scenario="base", *settings):
    return parse_file("a", "a.yaml", text).resolve(scenario, [*map(merge.read_setting, settings)])


def scenarios(count, changes="{name: a}"):
    return RAY + "scenarios:\n" + "".join(f"  s{n}: {changes}\n" for n in range(count))


def test_the_most_scenarios():
    assert len(parse_file("a", "a.yaml", scenarios(200)).scenarios) == 200
    for text in (scenarios(201), RAY + "scenarios: [a]"):
        (problem,) = problems(resolved, text)
        assert (problem.line, "up to 200 names" in problem.message) == (6, True)


def test_scenarios_are_checked_until_there_are_a_hundred_problems():
    assert len(parse_file("a", "a.yaml", scenarios(102, "{colour: a}")).problems) == 100


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("base: {name: a}", "Choose another"),
        ("a: 3", "Indent them"),
        ("a: {value: 3}", "Indent them"),
        ("a: {model: gompertz}", "Indent them"),
        ("a: {scenarios: {}}", "up a level"),
        ('"a\\x01": {name: a}', "control character"),
    ],
)
def test_what_is_no_scenario(entry, words):
    (problem,) = problems(resolved, f"{RAY}scenarios:\n  {entry}")
    assert (problem.line, words in problem.message) == (7, True)


def test_long_names_are_cut_in_messages():
    assert (
        problems(resolved, f"{RAY}scenarios: {{{'a' * 90}: 3}}")[0].key == "scenarios." + "a" * 80
    )
    assert problems(resolved, f"{RAY}{'z' * 300}: 3")[0].key == "z" * 200
    assert problems(merge.read_setting, "z" * 90)[0].source == f"`overrides='{'z' * 80}'`"
    setting = merge.read_setting("a.b=" + "z" * 90)
    assert origins.named(setting) == f"`overrides={{'a.b': '{'z' * 76}'}}`"
    option = setting._replace(text="z" * 90, path=("a", "b", "c"), option="--c")
    assert origins.named(option) == f"`c='{'z' * 80}'`"


def test_an_unknown_scenario_gets_a_hint():
    (problem,) = problems(resolved, f"{RAY}scenarios: {{later: {{name: a}}}}", "late")
    assert problem.message == "has no scenario 'late'. Did you mean 'later'? It has base and later."


def test_errors_come_in_the_order_of_their_lines_after_those_of_settings():
    text = "lifespan: {observed: x}\ngrowth: {k: x}\nmortality: {estimators: [hoenig]}"
    found = problems(resolved, text, "base", "simulation.draws=0")
    assert [each.line for each in found] == [None, 1, 2]


def test_an_error_in_a_scenario_points_to_its_line_or_else_to_the_bases():
    text = (
        f"{RAY}scenarios:\n  a:\n    lifespan: {{observed: x}}\n  b: {{lifespan: {{observed: 5}}}}"
    )
    (own,), (inherited,) = (problems(resolved, text, name) for name in "ab")
    assert (own.line, own.key) == (8, "scenarios.a.lifespan.observed")
    assert (inherited.line, inherited.key) == (2, "maturity")


def test_a_key_that_the_draws_inherit_is_placed_where_it_was_given():
    text = (
        RAY.replace("pardo", "pardo, hoenig") + "simulation:\n  mortality: {longevity: theoretical}"
    )
    assert {(each.line, each.key) for each in problems(resolved, text)} == {
        (5, "mortality.estimators")
    }


def test_an_estimator_that_the_draws_name_is_placed_on_their_line():
    (problem,) = problems(resolved, RAY + "simulation:\n  mortality: {estimators: pauly}")
    assert (problem.line, problem.key) == (7, "simulation.mortality.estimators")


def test_a_tab_is_as_wide_as_puts_its_key_in_the_right_block():
    blocks = "mortality:\n  estimators: given\n  given:\n    rate: 0.1\n\tage0_survival: 0.5\n"
    given = resolved(RAY.partition("mortality")[0] + blocks).inputs()["mortality"]["given"]
    assert given == {"rate": [0.1], "age0_survival": 0.5}


def test_the_last_setting_of_a_key_is_blamed():
    (problem,) = problems(resolved, RAY, "base", "lifespan.observed=20", "lifespan.observed=x")
    assert "'x'" in problem.source


def test_a_doubt_in_a_scenario_is_told_only_there():
    text = f"{RAY}scenarios:\n  a: {{selectivity: {{values: [0, 0, 0,1]}}}}\n  b: {{name: b}}"
    assert [len(resolved(text, name).warnings) for name in ("base", "a", "b")] == [0, 1, 0]


def test_notes_go_when_an_input_is_set_but_not_a_name():
    text = RAY + "notes: Mine."
    assert resolved(text).notes == resolved(text, "base", "name=a").notes == ("Mine.",)
    assert "left out" in resolved(text, "base", "lifespan.observed=21").notes[0]
    assert resolved(text, "base", "lifespan.observed=21", "notes=New.").notes == ("New.",)
    assert resolved(RAY, "base", "lifespan.observed=21").notes == ()


def test_a_stock_with_no_name_has_its_files():
    assert (sd.load_stock(write(simple(), "ray.yaml")).name, resolved(RAY).name) == (
        "ray",
        "A data-poor ray",
    )


def test_a_file_of_one_megabyte_opens():
    assert sd.load_stock(write(RAY + "#" * (1_000_000 - len(RAY)))).warnings == ()


def test_a_mapping_may_hold_arrays_and_its_errors_have_no_line():
    assert sd.mortality(simple(np.array([0.3, 0.2]))).combined[:2] == (0.3, 0.2)
    assert "only text, numbers" in problems(sd.load_stock, {"name": object()})[0].message
    for scenario in (3, {"a": 3}):
        assert problems(sd.load_stock, simple() | {"scenarios": scenario})[0].line is None
    assert list(sd.load_stock(simple() | {"scenarios": {"b": {}, "a": {}}}).file.scenarios) == [
        *"ba"
    ]


def test_a_folder_stands_for_its_stock_files():
    Path("rays").mkdir()
    for name in ("b.YML", ".hidden.yaml", "notes.txt"):
        write(RAY, f"rays/{name}")
    assert sd.load_stock("rays").file.id == "b"
    write(RAY, "rays/a.yaml")
    assert [name for name, _ in shipped.find("rays")] == ["a", "b"]
    assert "several stocks" in problems(sd.load_stock, "rays")[0].message


def test_a_users_file_comes_before_a_shipped_stock_and_an_empty_folder_after():
    Path("sandbar").mkdir()
    write(RAY, "blacktip")
    assert sd.load_stock("blacktip").name == "A data-poor ray"
    assert sd.load_stock("sandbar").file.called == sd.load_stock("Sandbar").file.called == "sandbar"
    assert loading.read_file("sandbar", Path("blacktip")).called == "blacktip"


def test_only_a_runs_own_files_stand_for_the_run_beside_them():
    Path("model.ss").mkdir()
    report = Path(write("", "model.ss/Report.sso"))
    for argument in ("model.ss", write("", "model.ss/data.ss")):
        assert shipped.find(argument) == [("model.ss", report)]
    own = write(RAY, "model.ss/ray.txt")
    assert shipped.find(own) == [("ray", Path(own))]


def test_a_folder_with_no_stock_names_its_first_run():
    Path("runs").mkdir()
    assert "Name a stock file" in problems(shipped.find, "runs")[0].message
    for name in "ba":
        Path("runs", name).mkdir()
        write("", f"runs/{name}/Report.sso")
    assert f"such as {Path('runs/a')}." in problems(shipped.find, "runs")[0].message


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("mako", " Did you mean shortfin-mako-north or shortfin-mako-south?"),
        ("mak", ""),
        ("sandba", " Did you mean 'sandbar'?"),
    ],
)
def test_a_hint_for_an_unknown_stock(typed, hint):
    assert f"shipped stock.{hint} `shark-demog" in problems(shipped.find, typed)[0].message
