"""A flag that has no effect draws one warning, and the command goes on as it would without it."""

import pytest

from solvers.cli import main

SMALL = "--base 4 --codes 1 --errors classic"
BRIEF = "--out out --time-limit 1e-9"


@pytest.mark.parametrize(
    ("command", "code", "warning"),
    [
        (
            f"search {SMALL} --solver z3 --engine kissat",
            0,
            "--engine has no effect with --solver z3",
        ),
        (f"search {SMALL} --solver z3 --engine=cadical", 0, "--engine has no effect"),
        (f"search {SMALL} --solver z3 --amo ladder --engine glucose", 0, "--engine, --amo have no"),
        (f"search {SMALL} --engine-command cadical --engine kissat", 0, "with --engine-command"),
        (f"search {SMALL} --engine-command cadical --amo ladder", 0, None),
        (f"search {SMALL} --solver portfolio --engine kissat --amo ladder", 0, None),
        (f"search {SMALL} --engine kissat --amo ladder", 0, None),
        (f"search {SMALL} --solver z3", 0, None),
        (f"count {SMALL} --solver z3 --amo ladder", 0, "--amo has no effect with --solver z3"),
        (f"reproduce {BRIEF} --solver cpsat --engine kissat", 3, "with --solver cpsat"),
        (f"reproduce {BRIEF} --engine kissat", 3, None),
        (f"bench {BRIEF} --solver z3,cpsat --amo ladder", 3, "with --solver z3,cpsat"),
        (f"bench {BRIEF} --solver z3,pysat --amo ladder", 3, None),
        (f"bench {BRIEF} --suite overhead --cutoff 3", 3, "--cutoff has no effect on the suite"),
    ],
)
@pytest.mark.needs("cadical")
def test_a_flag_without_effect_draws_a_warning(
    capsys, monkeypatch, tmp_path, command, code, warning
):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == code
    out, err = capsys.readouterr()
    warnings = [line for line in err.splitlines() if line.startswith("checkcodes: warning: ")]
    assert [warning in line for line in warnings] == ([True] if warning else [])
    assert "warning" not in out


def test_workers_have_no_effect_on_a_cluster(capsys, tmp_path):
    main(["sweep", "--out", str(tmp_path), "--workers", "2", "--scheduler", "nowhere"])
    assert "--workers has no effect with --scheduler" in capsys.readouterr().err
