"""One adapter per solver, each imported only where it runs."""

from importlib import import_module

from checkcodes.errors import require_choice
from solvers.backends.base import Backend
from solvers.settings import BACKENDS, Settings


def load_backend(settings: Settings) -> Backend:
    require_choice("back end", settings.solver, BACKENDS)
    backend: Backend = import_module(f"solvers.backends.{settings.solver}").Solver(settings)
    return backend
