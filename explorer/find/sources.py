"""The Find page's sidebar for choosing the reference and the reads."""

from functools import partial

from engine.running import Monitor
from explorer.app.form.checked_fields import number_field, show_number
from explorer.app.form.fields import Column, Heading, Row, Select
from explorer.app.form.upload import NamedFile, Upload
from explorer.app.stage import spawn
from explorer.app.worker import Failed, Worker
from explorer.find.data import (
    MOST_READS,
    READ_LENGTH,
    Data,
    Recipe,
    Records,
    data_of,
    phage_lambda,
    uploaded,
)
from explorer.find.stage import Choices

_ABOUT = {
    "lambda": "Its genome (RefSeq NC_001416) and twelve real reads, from the example data of "
    "Racon by Sović, Vaser and Šikić.",
    "simulated": f"A random reference, and reads of {READ_LENGTH} letters from both strands.",
    "own": "",
}
_RECIPE = {
    "reference_length": ("Reference length", "Letters in the random reference.", 10_000),
    "reads": ("Reads", "How many reads are drawn from it, at the error rate below.", 1),
    "seed": ("Random seed", "The same seed gives the same reference and reads.", 1),
}
_FORMATS = "FASTA, FASTQ, GenBank, EMBL or bare letters, compressed or not"
_UPLOADS = {
    "reference": ("Upload a reference", f"One or more records of DNA or RNA: {_FORMATS}"),
    "reads": ("Upload reads", f"The first {MOST_READS} are searched for: {_FORMATS}"),
}


class Sources:
    def __init__(self, choices: Choices) -> None:
        self._choices = choices
        # Every source is kept, so that the visitor can look at another and come back.
        self._kept: dict[str, Data | Recipe] = {"lambda": phage_lambda(), "simulated": Recipe()}
        self._menu = Select(
            label="Data", description="Real reads, simulated ones, or your own files."
        )
        self._fields = fields = {
            name: number_field(
                Recipe.ranges()[name],
                partial(self._simulate, name),
                label=label,
                description=hint,
                step=step,
            )
            for name, (label, hint, step) in _RECIPE.items()
        }
        self._form = Column(fields["reference_length"], Row(fields["reads"], fields["seed"]))
        self._workers = {side: Worker() for side in _UPLOADS}
        self._uploads = {
            side: Upload(
                partial(self._receive, side), label=label, description=hint, whole_page=False
            )
            for side, (label, hint) in _UPLOADS.items()
        }
        self.view = Column(
            Heading("Reference and reads"), self._menu, self._form, *self._uploads.values()
        )
        self._menu.on_change(lambda key: setattr(choices, "source", self._kept[key]))
        choices.param.watch(lambda _: self._show(), "source")
        self._show()

    def stop(self) -> None:
        for worker in self._workers.values():
            worker.cancel()

    def _simulate(self, name: str, value: int) -> None:
        if isinstance(recipe := self._choices.source, Recipe):
            self._choices.source = recipe._replace(**{name: value})

    def _receive(self, side: str, files: list[NamedFile]) -> None:
        spawn(partial(self._open, side, files[0]))

    async def _open(self, side: str, file: NamedFile) -> None:
        """Replace the reference or the reads by an uploaded file, and keep the other."""
        choices = self._choices
        source, error_rate = choices.source, choices.error_rate

        def job(monitor: Monitor) -> tuple[Records, Data]:
            return uploaded(side, file, monitor), data_of(source, error_rate)

        try:
            records, data = await self._workers[side].run(job, heavy=len(file[1]) > 100_000)
        except Failed as failure:
            self._uploads[side].say(str(failure), failed=True)
            return
        if isinstance(choices.source, Data):  # The other file may have been uploaded meanwhile.
            data = choices.source
        sides = (records, data.reads) if side == "reference" else (data.reference, records)
        choices.source = Data(*sides)

    def _show(self) -> None:
        source = self._choices.source
        key = "lambda" if source is phage_lambda() else "own"
        key = "simulated" if isinstance(source, Recipe) else key
        self._kept[key] = source
        titles = {"lambda": "Phage lambda", "simulated": "Simulated", "own": "Your files"}
        options = {titles[name]: name for name in self._kept}
        self._menu.param.update(options=options, value=key, helper_text=_ABOUT[key])
        self._form.visible = isinstance(source, Recipe)
        if isinstance(source, Recipe):
            for name, field in self._fields.items():
                show_number(field, getattr(source, name))
        for side, upload in self._uploads.items():
            upload.say(str(getattr(source, side)) if key == "own" else "")
