"""A compiled search for exact covers. Only `tree` and `pieces` import Numba."""
