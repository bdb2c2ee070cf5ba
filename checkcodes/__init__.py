"""What a check digit code is: words, families, the verifier and files. Imports no solver."""

from checkcodes.errors import InputError
from checkcodes.family import Family
from checkcodes.files import load, save
from checkcodes.question import Question
from checkcodes.verifier import verify

__all__ = ["Family", "InputError", "Question", "load", "save", "verify"]
