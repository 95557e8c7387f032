"""Reading sequence files, writing output files, and saving and loading runs (`saved`).

`reader.py` is the entry point for sequence files. Their bytes pass through these stages:

1. `source.py` opens and decompresses them, and `decoding.py` turns them into text.
2. `text.py` splits the text into numbered lines.
3. `reader.py` recognises the format, and hands the lines to that format's module.
4. `record_builder.py` collects the letters of each record, and has `engine/_sequence_text` check
   that no name or note is among them.

All readers follow one rule. A valid file of a known format is read as that format says, however
odd its content. Input that could be read in two ways gets a notice or an error that names the line.
"""
