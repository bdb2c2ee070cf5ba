"""A compiled search for exact covers. All of it but `cover` imports Numba, which is slow."""
