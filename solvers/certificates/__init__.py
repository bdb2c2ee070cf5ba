"""Refutations that anyone can recheck.

The subpackage `trusted` decides whether a certificate holds. The rest only makes certificates, and
a fault in it can cost a result but never fake one.
"""

__all__: list[str] = []
