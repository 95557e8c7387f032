"""The baselines under affine costs: Gotoh's table, WFA and BiWFA.

They stand apart from those for unit costs, which need one value for each cell where these need
three: one for each `engine.Mode`.
"""
