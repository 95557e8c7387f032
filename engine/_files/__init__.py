"""Sequence files and saved runs."""
