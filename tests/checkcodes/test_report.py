"""The report page, in real Chromium."""

import os
import shutil
from itertools import product
from xml.etree import ElementTree

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By

import checkcodes
from checkcodes import Family, load, save
from checkcodes.page import page_html
from checkcodes.words import DIGITS

PAPER = load("paper")
TYPO = Family(10, 3, [["275" if word == "215" else word for word in PAPER.codes[1]]])


def sum_code(base, length):
    starts = product(range(base), repeat=length - 1)
    return Family(base, length, [["".join(DIGITS[d] for d in (*s, sum(s) % base)) for s in starts]])


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    names = ("chromium", "chromium-browser", "google-chrome")
    binary, driver = (
        next(filter(None, map(shutil.which, names)), None),
        shutil.which("chromedriver"),
    )
    if not (binary and driver):
        (pytest.fail if "CI" in os.environ else pytest.skip)("no Chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={tmp_path_factory.mktemp('profile')}",
        *(["--no-sandbox"] if os.geteuid() == 0 else []),
    ):
        options.add_argument(flag)
    # Given both paths, selenium downloads nothing and reports nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def show(browser, tmp_path):
    """Open a page, and return a function from a selector to the elements."""

    def open_page(page):
        html = page if isinstance(page, str) else page_html(page, "Title")
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        browser.get((tmp_path / "page.html").as_uri())
        assert browser.get_log("browser") == []
        return lambda selector: browser.find_elements(By.CSS_SELECTOR, selector)

    return open_page


def words(elements):
    return sorted(element.get_attribute("title").split()[0] for element in elements)


def recheck(find):
    return find("#recheck")[0].get_attribute("data-result")


@pytest.mark.parametrize(
    ("family", "result"),
    [
        (PAPER, "passes"),
        (load("seven"), "passes"),
        (load("verhoeff").noting(errors=["paper"]), "fails"),
        (TYPO, "fails"),
        (Family(10, 3, [PAPER.codes[0]] * 2), "fails"),
        (Family(2, 3, [["000", "010", "101", "110"]]), "fails"),
        (load("four-digit"), "passes"),
        (sum_code(4, 6), "fails"),
        (sum_code(16, 3).noting(errors=["single"]), "passes"),
    ],
)
def test_the_browser_counts_as_the_verifier_does(show, family, result):
    assert recheck(show(family)) == result


def test_the_browser_notices_an_altered_page(show):
    html = page_html(PAPER, "Title")
    for before, after in (
        ('title="215">1<', 'title="215">7<'),
        ('<td data-count="0"', '<td data-count="1"'),
    ):
        assert before in html
        find = show(html.replace(before, after, 1))
        assert recheck(find) == "differs"
        assert "Do not trust" in find("#verdict")[0].text


def test_the_skeleton_and_the_misses_are_marked(show):
    find = show(PAPER)
    skeleton = [word for word in PAPER.codes[1] if len(set(word)) == 2]
    assert words(find('[data-code="2"] .skeleton')) == skeleton
    assert find(".square .miss") == []
    find('[data-kind="set"] input')[0].click()
    assert words(find('[data-code="2"] .miss')) == ["588", "855"]
    find = show(TYPO)
    assert words(find(".square .miss")) == ["271", "275", "572", "975"]
    assert "row 2, column 5" in find(".note")[0].text


def test_the_box_agrees_with_the_library(show):
    find = show(PAPER)
    box, answer = find("#number")[0], find("#answer")[0]
    for typed in (
        "002",
        "0-0 1",
        "\u0660\u0660\u0664",
        "00\u00b2",
        "-002",
        "0.02",
        "02",
        "<b>",
        "130",
    ):
        box.clear()
        box.send_keys(typed)
        if checkcodes.is_valid(typed, PAPER):
            assert f"is valid, in code {checkcodes.find_code(typed, PAPER)}" in answer.text
        else:
            assert "not valid" in answer.text.lower()
            assert all(near.word in answer.text for near in checkcodes.suggest(typed, PAPER))


@pytest.mark.parametrize("family", [load("seven"), sum_code(26, 3)])
def test_the_page_fits_a_phone(browser, show, family):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        show(page_html(family, "a-long-file-name" * 8))
        assert browser.execute_script("return document.documentElement.scrollWidth") == 360
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_names_stay_text_and_nothing_is_fetched(cli, tmp_path, browser, show):
    name, source = (
        "<img src=x> $title &amp;.json",
        "</script><script>document.body.remove()</script>",
    )
    save(PAPER.noting(source=source), tmp_path / name)
    assert cli("report", name, "--out", "out.html").code == 0
    find = show((tmp_path / "out.html").read_text(encoding="utf-8"))
    assert find("h1")[0].text == name
    assert browser.title.startswith(name)
    assert source in find("footer")[0].text
    assert find("[src], [href]") == []
    assert recheck(find) == "passes"


def test_a_faulty_family_gets_its_page(cli, tmp_path):
    run = cli("report", "verhoeff", "--errors", "paper", "--out", "out.html", "--json")
    assert (run.code, run.json["ok"]) == (0, False)
    assert "Fails." in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_the_picture_shows_each_word_in_its_place(cli, tmp_path):
    assert cli("report", "paper", "--out", "owners.svg").code == 0
    panels = ElementTree.parse(tmp_path / "owners.svg").findall("{*}g[@transform]/{*}g")
    owners = {}
    for panel in panels:
        label, *marks = panel.findall("{*}text")
        axes = panel.findall("{*}g/{*}text")
        columns = {text.get("x"): text.text for text in axes[0::2]}
        rows = {text.get("y"): text.text for text in axes[1::2]}
        owners |= {label.text[0] + rows[m.get("y")] + columns[m.get("x")]: m.text for m in marks}
    assert owners == {word: str(n) for n, code in enumerate(PAPER.codes, 1) for word in code}


def test_report_refuses(cli, tmp_path):
    save(PAPER, tmp_path / "mine.csv")
    assert cli("report", "mine.csv", "--out", "mine.csv").refused("would overwrite")
    assert load(tmp_path / "mine.csv") == PAPER
    assert cli("report", "paper", "--out", "missing/out.html").refused("no folder")
    save(sum_code(9, 6), tmp_path / "large.json")
    assert cli("report", "large.json", "--out", "out.html").refused("at most 50,000")
