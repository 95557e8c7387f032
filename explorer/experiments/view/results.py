"""The sidebar's section for results: downloading and opening a CSV, and a menu of the runs.

The menu lets a visitor open a run without a mouse.
"""

from collections.abc import Callable, Sequence
from functools import partial

from engine import InputError
from explorer.app.form.fields import Column, Download, Heading, Select
from explorer.app.form.upload import NamedFile, Upload
from explorer.app.settings import SETTINGS
from explorer.app.stage import spawn
from explorer.app.worker import Failed, Worker
from explorer.experiments.csv_format import to_csv
from explorer.experiments.csv_reader import read_rows
from explorer.experiments.runs import Row
from explorer.experiments.view.labels import name_of

_MOST_ROWS = 10_000
_MOST_BYTES = 10_000_000
_MOST_LISTED = 500


class Results:
    def __init__(
        self,
        rows: Callable[[], Sequence[Row]],
        opened: Callable[[str, list[Row]], object],
        pick: Callable[[Row], object],
    ) -> None:
        self._opened, self._worker = opened, Worker()
        self._listed: Sequence[Row] = []
        download = Download(
            lambda: to_csv(rows()),
            filename="sweep.csv",
            label="Download CSV",
            description="A row for each run so far, as astar-explorer sweep writes it",
        )
        self.upload = Upload(
            lambda files: spawn(partial(self._read, files[0])),
            label="Open a sweep's CSV",
            description="A file that was downloaded here, or written by astar-explorer sweep",
        )
        self.upload.most_bytes = min(SETTINGS.limits.size, 2 * _MOST_BYTES)
        self._menu = Select(
            label="Open a run in Explore",
            description="The same as clicking its point.",
            disabled=True,
        )
        self._menu.on_change(lambda at: at and pick(self._listed[at - 1]))
        self.view = Column(Heading("Results"), self._menu, download, self.upload)

    def offer(self, rows: Sequence[Row]) -> None:
        """List these runs in the menu."""
        self._listed = rows[:_MOST_LISTED]
        options = {"Choose a run": 0} | {name_of(r): at for at, r in enumerate(self._listed, 1)}
        self._menu.param.update(options=options, value=0, disabled=not rows)

    async def _read(self, file: NamedFile) -> None:
        name, content = file
        try:
            rows = await self._worker.run(lambda _: _rows(content), heavy=False)
        except Failed as failure:
            self.upload.say(f"{name}: {failure}", failed=True)
        else:
            self.upload.say()
            self._opened(name, rows)


def _rows(content: bytes) -> list[Row]:
    too_many = InputError(f"The page draws at most {_MOST_ROWS:,} runs.")
    if len(content) > _MOST_BYTES or content.count(b"\n") > 5 * _MOST_ROWS:
        raise too_many
    rows = list(read_rows(content).values())
    if len(rows) > _MOST_ROWS:
        raise too_many
    if not rows:
        raise InputError("The file has a header, but no runs.")
    return rows
