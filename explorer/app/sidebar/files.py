"""The sidebar's upload: it opens sequences or a saved run, and offers a choice of records."""

from functools import partial
from itertools import islice

import engine
from engine import InputError, LimitError, Record
from engine.files import FORMATS, is_saved_run, labelled
from engine.running import Monitor
from explorer.app.derived_pairs import OTHER_STRAND
from explorer.app.form.fields import Column, Select
from explorer.app.form.upload import NamedFile, Upload
from explorer.app.settings import SETTINGS
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.worker import Failed, Worker
from explorer.pairs import Pair

_MOST_RECORDS = 500  # The menus list at most this many records of each file.


class Files:
    def __init__(self, store: Store) -> None:
        self._store, self._worker = store, Worker()
        self._records: list[Record] = []
        self._shown: Pair | None = None
        self._upload = Upload(
            lambda files: spawn(partial(self._open, files)),
            label="Upload or drop files",
            description=f"One or two files of {FORMATS}, compressed or not; or a saved run",
            most_files=2,
        )
        self._pickers = Column()
        self.view = Column(self._upload, self._pickers)
        store.param.watch(lambda _: self._forget_if_replaced(), "pair")

    async def _open(self, files: list[NamedFile]) -> None:
        try:
            heavy = sum(len(content) for _, content in files) > 100_000
            found = await self._worker.run(partial(_read, files), heavy=heavy)
        except Failed as failure:
            self._upload.say(str(failure), failed=True)
            return
        if isinstance(found, engine.Trace):
            self._store.open_saved(found)
            self._upload.say(f"Opened the saved run {files[0][0]}.")
            return
        # If this upload and the one before it hold one record each, they become A and B.
        if len(self._records) == len(found) == len(found[0]) == 1:
            found = [self._records, *found]
        self._offer_records(found)

    def _offer_records(self, files: list[list[Record]]) -> None:
        records = [record for file in files for record in file[:_MOST_RECORDS]]
        second = len(files[0][:_MOST_RECORDS]) if len(files) == 2 else 1
        self._records, self._pickers.objects = records, []
        if len(records) == 1:
            kept = self._store.pair
            self._use_records(records[0], Record(name=kept.names[1], sequence=kept.b))
            self._upload.say("That is one record, so it is now A. Upload or paste another for B.")
            return
        self._use_records(records[0], records[second])
        self._upload.say()
        if len(records) > 2:
            self._pickers.objects = self._make_pickers(second)
            cut = any(len(file) > _MOST_RECORDS for file in files)
            self._upload.say(
                f"Only the first {_MOST_RECORDS} records of a file are offered; the command line "
                "takes them all. Pick two."
                if cut
                else f"There are {len(records)} records. Pick two."
            )

    def _make_pickers(self, second: int) -> list[Select]:
        options = {
            f"{index + 1}. {record.name[:40]} ({len(record.sequence):,})": index
            for index, record in enumerate(self._records)
        }
        pickers = [
            Select(
                label=f"Record for {name}",
                description=f"Which record of the upload is sequence {name}.",
                options=options,
                value=value,
            )
            for name, value in (("A", 0), ("B", second))
        ]
        for picker in pickers:
            picker.on_change(
                lambda _: self._use_records(*(self._records[p.value] for p in pickers))
            )
        return pickers

    def _use_records(self, a: Record, b: Record) -> None:
        self._shown = Pair(a.sequence, b.sequence, (a.name, b.name), notices=a.notices + b.notices)
        self._store.set_pair(self._shown)

    def _forget_if_replaced(self) -> None:
        """Update the menus of records after the pair has changed.

        Swapping A and B swaps the menus, and an edit leaves them as they are. An example, a
        generated pair or a saved run removes them.
        """
        pair, shown = self._store.pair, self._shown
        before = _records_of(shown) if shown else []
        if self._pickers.objects and _records_of(pair) == before[::-1] != before:
            first, second = self._pickers.objects
            first.value, second.value, self._shown = second.value, first.value, pair
        elif pair is not self._shown and (pair.origin or pair.saved or len(self._records) <= 2):
            self._records, self._pickers.objects = [], []
            self._upload.say()


def _records_of(pair: Pair) -> list[str]:
    return [name.removesuffix(OTHER_STRAND) for name in pair.names]


def _read(files: list[NamedFile], monitor: Monitor) -> engine.Trace | list[list[Record]]:
    found = []
    for name, content in files:
        try:
            if is_saved_run(content):
                if len(files) > 1:
                    raise InputError("A saved run holds both sequences, so open it by itself.")
                return engine.load(content, limits=SETTINGS.limits)
            records = engine.read(content, limits=SETTINGS.limits)
            found.append(list(islice(records, _MOST_RECORDS + 1)))
        except (InputError, LimitError) as error:
            raise labelled(name, error) from None
        monitor.report("Reading", len(found) / len(files))
    return found
