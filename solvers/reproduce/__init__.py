"""The paper, end to end: L. A. Dunning, arXiv:2504.05326."""
