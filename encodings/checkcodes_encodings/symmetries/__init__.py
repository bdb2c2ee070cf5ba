"""Group theory: moves, the symmetry of a family, and every way for a group to be one."""
