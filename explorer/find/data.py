"""What the Find page searches: the bundled example, a simulation, or uploads."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import engine
from engine import InputError, LimitError, Record
from engine.bucketing import simulate
from engine.bucketing.details import SimulatedRead, join_records, nucleotides
from engine.files import labelled
from engine.running import Monitor
from explorer.app.form.upload import NamedFile
from explorer.app.settings import SETTINGS
from explorer.assets import ASSETS

MOST_READS = 200
READ_LENGTH = 700  # The length of each simulated read.


@dataclass(frozen=True, eq=False)
class Records:
    """The records of a reference or of a set of reads, with a label that names their source."""

    label: str
    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()

    def __str__(self) -> str:
        count, letters = len(self.records), sum(len(record.sequence) for record in self.records)
        noun = "record" if count == 1 else "records"
        return f"{self.label}: {count:,} {noun}, {letters:,} letters."


class Data(NamedTuple):
    reference: Records
    reads: Records
    truth: tuple[SimulatedRead, ...] = ()


class Recipe(NamedTuple):
    """The settings of a simulation, apart from the error rate. Each is an address parameter."""

    reference_length: int = 200_000
    reads: int = 20
    seed: int = 1

    @staticmethod
    def ranges() -> dict[str, tuple[int, int]]:
        return {
            "reference_length": (2 * READ_LENGTH, SETTINGS.limits.length),
            "reads": (1, MOST_READS),
            "seed": (0, 2**53),
        }


@cache
def phage_lambda() -> Data:
    def bundled(side: str) -> Records:
        path = ASSETS / "reads" / f"lambda_{side}.fasta.gz"
        return Records("Phage lambda", tuple(engine.read(path)))

    return Data(bundled("reference"), bundled("reads"))


def data_of(source: Data | Recipe, error_rate: float) -> Data:
    if isinstance(source, Data):
        return source
    length, count, seed = source
    reference, reads = simulate(
        length, count, error_rate, seed, read_length=READ_LENGTH, limits=SETTINGS.limits
    )
    records = tuple(Record(name=read.name, sequence=read.sequence) for read in reads)
    return Data(Records("Simulated", (reference,)), Records("Simulated", records), reads)


def uploaded(side: str, file: NamedFile, monitor: Monitor) -> Records:
    """Read an uploaded file as the `side` "reference" or "reads".

    A reference that the search would refuse is refused here, so that the error appears beside the
    upload button.
    """
    name, content = file
    try:
        records, notices = _read_records(content, side == "reads", monitor)
        if side == "reference":
            join_records(records, SETTINGS.limits)
    except (InputError, LimitError) as error:
        raise labelled(name, error) from None
    # A file can have the same fault in every record, so only a few notices are shown.
    shown = list(dict.fromkeys(notices))
    if len(shown) > 4:
        shown[2:-1] = [f"{len(shown) - 3:,} more notices are left out."]
    return Records(name, tuple(records), tuple(f"{name}: {notice}" for notice in shown))


def _read_records(
    content: bytes, are_reads: bool, monitor: Monitor
) -> tuple[list[Record], list[str]]:
    records: list[Record] = []
    notices: list[str] = []
    room = SETTINGS.limits.length
    for record in engine.read(content, limits=SETTINGS.limits):
        monitor.report("Reading", 0)
        letters, dropped = nucleotides(record.sequence, record.name[:60])
        room -= len(letters)
        if are_reads and (room < 0 or len(records) == MOST_READS):
            taken = f"{len(records)} reads are" if len(records) > 1 else "read is"
            notices.append(f"Only the first {taken} taken; astar-explorer find takes them all.")
            break
        records.append(Record(name=record.name, sequence=letters.decode()))
        notices += [*record.notices, *dropped]
        if room < 0:  # The reference is too long. `join_records` will raise the error.
            break
    return records, notices
