import os
import sys

import pytest

from checkcodes import InputError, Question
from checkcodes.storage import locked_folder, parse_json, read_bytes, write_atomically


def test_a_failed_write_keeps_the_old_file(monkeypatch, tmp_path):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "f", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "f", "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_write_follows_a_link(tmp_path):
    (tmp_path / "link").symlink_to("target")
    write_atomically(tmp_path / "link", "text")
    assert (tmp_path / "target").read_text() == "text"


def test_a_file_past_its_limit_is_refused(tmp_path):
    (tmp_path / "f").write_bytes(bytes(11))
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path / "f", limit=10)


@pytest.mark.parametrize("text", ['{"a": 1, "a": 2}', "[" * 100_000, "{", b"\xff\xfe\x00"], ids=len)
def test_doubtful_json_is_refused(text):
    with pytest.raises(InputError, match="not valid JSON"):
        parse_json(text)


@pytest.mark.parametrize("fcntl", [True, False])
def test_a_folder_takes_one_run_at_a_time(tmp_path, monkeypatch, fcntl):
    if not fcntl:
        monkeypatch.setitem(sys.modules, "fcntl", None)
    with locked_folder(tmp_path):
        assert (tmp_path / ".lock").exists() != fcntl
    with locked_folder(tmp_path), pytest.raises(InputError, match="another run"):
        locked_folder(tmp_path).__enter__()


def test_a_question_survives_json_and_unknown_keys_do_not():
    question = Question(codes=2, errors="jump,set", no_triples=True, share="012", given=[["345"]])
    assert Question.from_json(question.to_json()) == question
    with pytest.raises(InputError, match="unknown key"):
        Question.from_json({**question.to_json(), "symmetry": "cycles"})
