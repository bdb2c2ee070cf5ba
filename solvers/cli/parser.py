"""An argument parser whose complaints are one line and exit 2, like all other bad input."""

from argparse import ArgumentParser
from typing import NoReturn

from checkcodes.exceptions import InputError


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")
