"""The two ways to fail: the input is at fault, or this program is."""

from collections.abc import Collection


class InputError(ValueError):
    """Bad usage or bad input. The message is one line that names the cause."""


class InternalError(RuntimeError):
    """A result failed its independent check. That is a bug, and never a verdict."""


def require_choice(what: str, name: object, choices: Collection[str]) -> None:
    if not isinstance(name, str) or name not in choices:
        raise InputError(f"unknown {what} {name!r}; choose from {', '.join(choices)}")


def require_integer(what: str, value: object, least: int, most: int | None = None) -> None:
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{what} must be a whole number {span}, not {value!r}")
