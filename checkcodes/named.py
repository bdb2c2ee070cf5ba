"""The families that ship with the package. They never change: numbers get printed on things."""

from functools import cache
from pathlib import Path

from checkcodes.family import Family
from checkcodes.storage import read_json

_FOLDER = Path(__file__).with_name("data")


@cache
def family_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.json")))


def named_family(name: str) -> Family:
    return Family.from_json(read_json(_FOLDER / f"{name}.json"))
