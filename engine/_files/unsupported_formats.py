"""Text formats that are recognised but not read, such as SAM or a BLAST report.

Recognising them lets the error name the format and say how to convert it.
"""

import re

from engine._files.saved import FORMAT
from engine._files.text import problem
from engine._sequence_text import Line

_EXPORT = "export the sequences as FASTA"
_NO_LETTERS = "give the sequences themselves, as FASTA"
_FORMATS = {
    rf'\{{.*"format": ?"{FORMAT}"': "a saved run, not a file of sequences: open it as a run",
    r'\{\s*("|\Z)|\[\s*(["{\[]|\Z)': f"JSON: {_EXPORT} or CSV",
    r"T?BLAST[NPX] \d|# T?BLAST[NPX] |Query= |(Query|Sbjct):?\s+\d+\s+[A-Za-z*-]+\s+\d+\Z": (
        f"a BLAST report: {_EXPORT}"
    ),
    r"(\S+\t){2}[\d.]+(\t\d+){7}\t[\d.e+-]+\t *[\d.]+\Z": f"a BLAST table: {_NO_LETTERS}",
    r"# (Program: |Aligned_sequences: )|EMBOSS_\d+\s+\d+ ": f"an EMBOSS report: {_EXPORT}",
    r"(?i:#mega\b)": f"a MEGA alignment: {_EXPORT}",
    r"!![AN]A_MULTIPLE_ALIGNMENT|PileUp\Z|.*\bMSF: +\d+ ": f"an MSF alignment: {_EXPORT}",
    r"!![AN]A_SEQUENCE|.*\bCheck: +\d+ +\.\.\Z": f"a GCG file: {_EXPORT}",
    r"##maf\b|a\s+score=|s\s+\S+\s+\d+\s+\d+\s+[+-]\s+\d+\s": f"a MAF alignment: {_EXPORT}",
    r"#FormatVersion Mauve": f"an XMFA alignment: {_EXPORT}",
    r"##fileformat=VCF|#CHROM\s+POS\s": f"VCF, which holds variants: {_NO_LETTERS}",
    r"H\tVN:Z:|S\t\S+\t([A-Za-z]+|\*)(\t\w\w:\w:|\Z)|L\t\S+\t[+-]\t": f"a GFA graph: {_EXPORT}",
    r"@(HD|SQ|RG|PG)\t\w\w:|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t": (
        "SAM: convert it to FASTA"
    ),
    r"\S+(\t\d+){3}\t[+-]\t\S+(\t\d+){6}": f"PAF, which holds positions: {_NO_LETTERS}",
    r"track\s+\w+=|browser position |\S+\t\d+\t\d+(\t\S+(\t[\d.]+(\t[+.-](\t[\d,.]+)*)?)?)?\Z": (
        f"BED, which holds positions: {_NO_LETTERS}"
    ),
    r"HEADER {4}.*\d\d-[A-Z]{3}-\d\d|ATOM +\d+ +\w+ +\w+ |_entry\.id\s": (
        f"a PDB or mmCIF structure: {_EXPORT}"
    ),
    r"AS \d+ \d+\Z": f"an ACE assembly: {_EXPORT}",
    r"BEGIN_SEQUENCE ": f"a PHD file: {_EXPORT}",
    r"HMMER\d": f"a HMMER profile: {_NO_LETTERS}",
    r"[\w-]+ ::= ": f"ASN.1: {_EXPORT}",
    r"\(+\w[^;]*,[^;]*\)[\w:.]*;\Z": f"a Newick tree: {_NO_LETTERS}",
    r"version https://git-lfs": "a Git LFS pointer: fetch the file with git lfs pull",
}
_MOST_EXAMINED = 1000  # Only this many characters of a line are examined.


def refuse_unsupported(line: Line) -> None:
    """Raise `InputError` if this line, from the top of a file, belongs to one of these formats."""
    for start, kind in _FORMATS.items():
        if re.match(start, line.text.lstrip()[:_MOST_EXAMINED]):
            raise problem(line.number, f"this looks like {kind}.")
