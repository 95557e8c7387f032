"""Figures, animations and offline pages of a trace, written without a browser.

A *bin* is a rectangle of states that is drawn as one unit. It is a single state if a state takes at
least a pixel, and otherwise just enough states to fill a pixel (see `view.py`). A *part* is a kind
of mark, such as "expanded", that has an entry in the legend.
"""
