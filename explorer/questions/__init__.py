"""Questions about a run, for practice and for lessons. Their answers come from the engine."""
