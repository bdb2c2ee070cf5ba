"""Compare solvers and encodings: many seeds, fresh processes, interleaved, every answer checked."""
