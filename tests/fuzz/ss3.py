"""Stock Synthesis files."""

import tempfile
from pathlib import Path

from shark_demog.output.views import projection as projection_views
from shark_demog.projection.from_ladder import risk_of_ladder
from shark_demog.projection.from_run import project_run
from shark_demog.projection.ladder import write_ladder
from shark_demog.projection.plan import Plan
from tests.fuzz.harness import guarded, show
from tests.projection import toy_ss3

SCRATCH = Path(tempfile.mkdtemp())
TOY = {path.name: path.read_bytes() for path in sorted(toy_ss3.make(SCRATCH / "toy").iterdir())}
PLAN = Plan((0, 100), years=4)


def fuzz(data):
    """The first byte says which of a run's files the rest stands for."""
    with tempfile.TemporaryDirectory(dir=SCRATCH) as name:
        run = Path(name) / "tac_100"
        run.mkdir()
        replaced = list(TOY)[data[0] % len(TOY)] if data else "Report.sso"
        for file, content in (TOY | {replaced: data[1:]}).items():
            if file != "Report.sso" or replaced in (file, "starter.ss"):
                (run / file).write_bytes(content)
        commands = [lambda: show(projection_views.VIEW, risk_of_ladder(run))]
        if replaced == "Report.sso":
            commands.append(lambda: show(projection_views.VIEW, project_run(run, PLAN)))
        else:
            commands.append(lambda: write_ladder(run, Path(name) / "out", PLAN))
        for command in commands:
            guarded(lambda _, command=command: command(), data)


def seeds():
    return [bytes([index]) + content for index, content in enumerate(TOY.values())]
