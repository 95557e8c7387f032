"""A heuristic of the user's own, as a formula or a function: made into a table, and judged."""
