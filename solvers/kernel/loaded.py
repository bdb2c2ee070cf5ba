"""Importing this loads the compiled code, so that children forked afterwards need not."""

from solvers.kernel.cover import Cover, Cube
from solvers.kernel.tree import Tree

_tree = Tree.of(Cover(2, 2, ((0, 1),), ()))
_tree.size()
_tree.walk(cube=Cube((0,))).count()
