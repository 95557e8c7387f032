"""Figures, animations and offline pages of a trace, written without a browser."""
