"""From a model to a verdict, and all that drives it. The library's entry is `solvers.search`."""

__all__: list[str] = []
