"""Refutations that anyone can recheck.

`solvers/trusted.py` decides whether a certificate holds. This package only makes certificates, and
a fault in it can cost a result but never fake one.
"""

__all__: list[str] = []
