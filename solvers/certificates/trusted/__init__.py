"""All that `recheck` relies on. It imports nothing of the encodings, the solvers or the search."""
