"""What the fuzz targets share."""

import json
import sys
import traceback
from pathlib import Path

from shark_demog.errors import CheckError, InputError
from shark_demog.output import terminal

FINDINGS = Path(".fuzz").resolve()


def show(view, result):
    json.dumps([dict(row) for row in view.records(result)], allow_nan=False)
    terminal.render(view.document([result])).encode()


def guarded(work, data):
    try:
        work(data)
    except (InputError, CheckError):
        pass
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if "shark_demog" in frame.filename] or frames
        place = f"{Path(ours[-1].filename).stem}-{ours[-1].lineno}-{type(error).__name__}"
        if not (path := FINDINGS / f"{sys.argv[1]}-{place}.fault").exists():
            path.write_bytes(data)
            path.with_suffix(".txt").write_text(traceback.format_exc(), errors="replace")
