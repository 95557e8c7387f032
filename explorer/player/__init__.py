"""The replay of a trace in a browser."""
