import subprocess

import pytest

PAPER = r"\documentclass{article}\begin{document}\input{tables}\end{document}"


@pytest.mark.parametrize("family", ["paper", "four-digit"])
@pytest.mark.needs("pdflatex")
def test_a_real_latex_sets_the_tables_with_no_package(run, tmp_path, family):
    assert run(f"convert {family} --out tables.tex").code == 0
    (tmp_path / "main.tex").write_text(PAPER)
    subprocess.run(["pdflatex", "-halt-on-error", "main"], stdin=subprocess.DEVNULL, check=True)
    assert (tmp_path / "main.pdf").read_bytes().startswith(b"%PDF")
