"""Squares as programs hold and print them: each gives the right code, or a message."""

import json
import random
import re
import textwrap

import pytest

from checkcodes import Family, InputError, load
from checkcodes.files import load_given, read
from checkcodes.tables import family_text, skeleton
from checkcodes.words import DIGITS

PAPER = load("paper")


def table(code, base, gap="", first=0):
    entries = {(w[0], w[2]): str(DIGITS.index(w[1]) + first) for w in code}
    return [[entries.get((r, c), gap) for c in DIGITS[:base]] for r in DIGITS[:base]]


def random_code(base, seed=0):
    rows, columns, values = (random.Random(seed + n).sample(range(base), base) for n in (1, 2, 3))
    cells = ((r, values[(rows[r] + columns[c]) % base], c) for r in rows for c in columns)
    return tuple(sorted("".join(DIGITS[d] for d in cell) for cell in cells))


def source(dialect, rows):
    """<<ROW~BETWEEN>> repeats ROW for each row, $n is that row's number, and $q the order.

    `SHAPE^BETWEEN` lists the row's entries; $e does so with commas, and $s with spaces.
    """

    def row_text(shape, number):
        def entries(match):
            return match[2].join(match[1].replace("_", entry) for entry in rows[number])

        return re.sub(r"(?s)`(.*?)\^(.*?)`", entries, shape).replace("$n", str(number))

    def all_rows(match):
        return match[2].join(row_text(match[1], number) for number in range(len(rows)))

    dialect = dialect.replace("$e", "`_^, `").replace("$s", "`_^ `")
    return re.sub(r"(?s)<<(.*?)~(.*?)>>", all_rows, dialect).replace("$q", str(len(rows))) + "\n"


DIALECTS = {
    "c": "#include <stdint.h>\nstatic const uint8_t t[$q][$q] = {\n<<  {$e}, /* $n */~\n>>\n};\n"
    "int f(int a, int b) {\n  for (int i = 0; i < $q; i++)\n    a = t[a][b];\n  return 0;\n}",
    "c, flat": "int t[$q * $q] = {\n<<  $e, // row $n~\n>>\n};",
    "c, a macro": "#define TABLE { \\\n<<  {$e}~, \\\n>> }",
    "c, designated": "int t[$q][$q] = {\n<<  [$n] = {$e}~,\n>>\n};",
    "c++": "std::array<std::array<int, $q>, $q> t{{\n<<  {{$e}}~,\n>>\n}};",
    "c#": "int[,] t = new int[$q, $q]\n{\n<<    { $e }~,\n>>\n};",
    "c#, jagged": "var t = new int[$q][] {\n<<  new int[$q] { $e }~,\n>>\n};",
    "java": "/** Version 2, 1 of 3. */\nclass T {\n  static final int[][] T = new int[][] {\n"
    "<<    new int[] {$e}~,\n>>\n  };\n}",
    "java lists": "var t = List.of(\n<<  new ArrayList<>(Arrays.asList($e))~,\n>>);",
    "kotlin": "val t = arrayOf(\n<<    intArrayOf($e)~,\n>>\n)",
    "rust": "const T: [[u8; $q]; $q] = [\n<<    [$e],~\n>>\n];",
    "rust macros": "let t = vec![<<vec![`_u8^, `]~, >>];",
    "rust options": "let t = [\n<<  [`Some(_)^, `],~\n>>\n];",
    "go": "var t = [$q][$q]int{\n<<\t[$q]int{$e},~\n>>\n}",
    "go printed": "[<<[$s]~ >>]",
    "javascript": "export const t = Object.freeze([\n<<  Uint8Array.of($e),~\n>>\n]);",
    "json object": '{"order": $q, "size": [$q, $q], "square": [<<[$e]~, >>]}',
    "yaml": "order: $q\nrows:\n<<  - [$e]~\n>>",
    "python statements": "t = [None] * $q\n<<t[$n] = [$e]~\n>>",
    "python session": ">>> t = [\n<<... [$e],~\n>>\n... ]",
    "numpy reshaped": "t = np.array([<<$e~, >>]).reshape(($q, $q))",
    "lua": "local t = {\n<<  {$e}, -- row $n~\n>>\n}",
    "haskell": "-- order $q\nt :: [[Int]]\nt = [ <<[`_^,`]~\n    , >>\n    ]",
    "haskell array": "t = listArray ((1,1),($q,$q)) [<<`_^,`~,>>]",
    "ocaml": "let t = [|\n<<  [| `_^; ` |]~;\n>>\n|] (* 1 of 2 *)",
    "lisp": "(define t '(<<($s)~ >>))",
    "ada": "T : constant Square := (\n<<  $n => ($e)~,\n>>);",
    "sql": "INSERT INTO t VALUES\n<<($e)~,\n>>;",
    "lean": "def t : Matrix (Fin $q) (Fin $q) Nat := !![<<$e~;\n  >>]",
    "gap": "gap> MultiplicationTable(q);\n[ <<[ $e ]~, \n  >> ]\ngap> Size(q);\n$q",
    "mathematica": "In[1]:= t\n\nOut[1]= {<<{$e}~, >>}",
    "maple": "T := Matrix($q, $q, [<<[$e]~, >>], datatype = integer[4]);",
    "maple printed": "<<      [`_^    `]~\n      [        ]\n>>",
    "sage": "sage: L = LatinSquare(matrix(ZZ, $q, $q, [<<$e~,\n....: >>]))",
    "sage printed": "sage: L\n<<[$s]~\n>>",
    "magma": "> T := Matrix(Integers(), $q, $q, [<<$e~,\n>>]);",
    "maxima": "(%o1) matrix(<<[`_^,`]~,>>)",
    "pari": "%1 = [<<$e~; >>]",
    "matlab": "T = [ ...\n<<  $s; % row $n~\n>>\n];",
    "matlab printed": "T =\n\n<<     `_^     `~\n>>",
    "julia": "t = Int8[<<$s~\n  >>]",
    "julia printed": "$q\u00d7$q Matrix{Int64}:\n<< $s~\n>>",
    "r": "t <- matrix(c(<<`_L^, `~,\n  >>),\n  nrow = $q, byrow = TRUE)",
    "r rows": "t <- rbind(<<c($e)~,\n  >>)",
    "mace4": "interpretation( $q, [number=1, seconds=0], [\n  function(e, [ 0 ]),\n"
    "  function(*(_,_), [\n<<    `_^,`~,\n>> ])\n]).",
    "minizinc": "t = \n[| <<$e~\n | >>\n |];\n----------",
    "minizinc array": "t = array2d(1..$q, 1..$q, [<<$e~, >>]);\n----------\n==========",
    "mediawiki": '{| class="wikitable"\n|+ Order $q\n<<|-\n! $n\n| `_^ || `~\n>>\n|}',
    "mediawiki, a cell a line": "{|\n<<|-\n`| style=\"width:2em\" | '''_'''^\n`~\n>>\n|}",
    "quoted in a mail": "Ann wrote:\n<<> $s~\n>>",
    "one line": "<<$e~, >>",
    "under its size": "$q $q\n<<$s~\n>>",
}
SOLID = {
    "a line": "<<`_^`~ >>",
    "all run together": "<<`_^`~>>",
    "numbered": "1: <<`_^`~ >>",
    "strings": 'rows = [<<"`_^`"~,\n  >>]',
    "headed rows": "<<$n: `_^`~\n>>",
}
BY_COLUMN = [
    "t <- matrix(c(<<$e~, >>), nrow = $q)",
    "structure(c(<<$e~, >>), dim = c($q, $q))",
    "t <- cbind(<<c($e)~, >>)",
    "t <- data.frame(<<V$n = c($e)~, >>)",
    "T = reshape([<<$s~ >>], $q, $q);",
    "T = [<<$s~; >>]';",
    "t = np.array([<<[$e]~, >>]).T",
    "t = np.array([<<$e~, >>]).reshape($q, $q, order='F')",
    "t = list(zip(*[<<[$e]~, >>]))",
    "Transpose[{<<{$e}~, >>}]",
    "TransposedMat([<<[$e]~, >>]);",
]


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "square").write_text(text, "utf-8")
        return tmp_path / "square"

    return write


@pytest.mark.parametrize("name", DIALECTS)
def test_a_dialect_in_any_base_from_0_or_1_and_twice(file, name):
    for base in (4, 9, 10):
        code, other = random_code(base), random_code(base, 7)
        texts = (
            source(DIALECTS[name], table(code, base)),
            source(DIALECTS[name], table(other, base)),
        )
        assert load(file(texts[0])).codes == (code,), base
        assert load(file("\n".join(texts))).codes == (code, other), base
        reading = read(file(source(DIALECTS[name], table(code, base, first=1))))
        assert reading.family.codes == (code,), base
        assert f"holds a {base} and no 0, so it counts from 1" in reading.remarks[-1]


@pytest.mark.parametrize("name", DIALECTS)
def test_a_dialect_with_gaps(file, name):
    words = skeleton(PAPER.codes[1])
    text = source(DIALECTS[name], table(words, 10, gap="-1")).replace("-1u8", "-1")
    assert load_given(file(text), 10, 3).codes == (words,)


@pytest.mark.parametrize("name", [*DIALECTS, *SOLID])
def test_a_damaged_square_is_refused_even_beside_a_sound_one(file, name):
    dialect, (a, b) = {**DIALECTS, **SOLID}[name], (table(c, 10) for c in PAPER.codes[:2])
    for rows in ([b[0][1:], *b[1:]], [*b[:9], [*b[9], "3"]], b[:9]):
        with pytest.raises(InputError, match="line"):
            load(file(source(dialect, a) + "\n" + source(dialect, rows)))


@pytest.mark.parametrize("base", [2, 3, 6, 10, 25])
@pytest.mark.parametrize("dialect", ["t = [<<[$e]~, >>]", "t = [<<$e~, >>]", "f(<<row($e)~, >>)"])
def test_lines_may_break_anywhere(file, dialect, base):
    code = random_code(base)
    for width in (6, 23, 40, 79):
        text = textwrap.fill(source(dialect, table(code, base)), width, break_long_words=False)
        assert load(file(text)).codes == (code,), width


@pytest.mark.parametrize("name", SOLID)
@pytest.mark.parametrize("base", [4, 7, 10])
def test_entries_may_run_together(file, name, base):
    codes = random_code(base), random_code(base, 7)
    text = "".join(source(SOLID[name], table(code, base)) for code in codes)
    assert load(file(text)).codes == codes
    words = skeleton(PAPER.codes[1])
    assert load_given(file(source(SOLID[name], table(words, 10, "."))), 10, 3).codes == (words,)


def test_runs_side_by_side_and_the_one_doubtful_layout(file):
    tables = [list(map("".join, table(code, 10))) for code in PAPER.codes]
    assert load(file("\n".join(map(" ".join, zip(*tables, strict=True))))) == PAPER
    ten = load("ten")
    reading = read(file("".join(source(SOLID["a line"], table(code, 10)) for code in ten.codes)))
    assert reading.family == ten
    assert "read line 1 as one whole square" in reading.remarks[0]


@pytest.mark.parametrize("dialect", BY_COLUMN)
def test_a_square_is_not_read_transposed(file, dialect):
    with pytest.raises(InputError, match="line 1: this is filled by columns or transposed"):
        load(file(source(dialect, table(PAPER.codes[1], 10))))


@pytest.mark.parametrize("name", ["c, designated", "python statements", "ada"])
def test_numbered_rows_go_where_they_say(file, name):
    lines = source(DIALECTS[name], table(PAPER.codes[1], 10)).split("\n")
    lines[2], lines[6] = lines[6], lines[2]
    assert load(file("\n".join(lines))).codes == (PAPER.codes[1],)


def test_comments_and_other_lists_are_no_codes(file):
    a, b = (json.dumps(table(code, 10)) for code in PAPER.codes[:2])
    text = f"/* {a}\n*/\n// {a}\nsmall = [[1, 2], [2, 1]]\nt = {b}\ninverse = {list(range(10))}\n"
    reading = read(file(text))
    assert reading.family.codes == (PAPER.codes[1],)
    assert [re.findall(r"figures from line (\d)", r) for r in reading.remarks] == [["4"], ["6"]]


def test_gaps_are_for_given_words_and_zero_is_none(file):
    with pytest.raises(InputError, match="has gaps, which only --given allows"):
        load(file(source("<<[$s]~\n>>", table(skeleton(PAPER.codes[1]), 10, gap="-1"))))
    text = source("<<$s~\n>>", table(skeleton(PAPER.codes[1]), 10, gap="0"))
    with pytest.raises(InputError, match=r"row 0, column 1 and in row 0, column 2.*with \. or -1"):
        load_given(file(text), 10, 3)
    text = source("<<$s~\n>>", table(skeleton(PAPER.codes[1]), 10, gap="0", first=1))
    with pytest.raises(InputError, match="counts from 1 holds no 0; mark an empty cell"):
        load_given(file(text), 10, 3)


def test_a_hole_in_a_list_is_a_gap(file):
    assert load_given(file("[[,1,,3], [,,,0], [2,,,.], [,,,1]]"), 4, 3).codes == (
        ("011", "033", "103", "220", "313"),
    )
    with pytest.raises(InputError, match="line 1"):  # and its three entries are no word
        load_given(file(source("[<<[`_^,`]~,>>]", table(skeleton(PAPER.codes[1]), 10))), 10, 3)


def test_a_large_file_must_show_a_code(file):
    prose = "Nothing here but 7 words of prose.\n" * 8000
    assert load(file(prose + family_text(PAPER) + "\n" + prose)) == PAPER
    rng = random.Random(1)
    for digits in (1, 6):
        numbers = (f"{rng.randrange(10**digits):0{digits}}" for _ in range(31_000))
        with pytest.raises(InputError, match="this file is large, and has no code"):
            load(file("\n".join(f"{number} {number}" for number in numbers)))


@pytest.mark.parametrize("junk", ["[[1,2],[3,4]],", "1 7;", "[.,.,.],", "[123],"])
def test_many_values_on_one_line_make_a_file_large(file, junk):
    with pytest.raises(InputError, match="this file is large, and has no code"):
        load(file(f"[{junk * 31_000}]"))


@pytest.mark.parametrize("base", [4, 10])
@pytest.mark.parametrize("layout", ["lines", "columns", "side by side"])
def test_a_large_family_shows_a_code_in_any_layout(file, base, layout):
    codes = [sorted(random_code(base, seed)) for seed in range(32_000 // base**2)]
    if layout == "side by side":
        pairs = zip(codes[::2], codes[1::2], strict=True)
        tables = (zip(table(a, base), table(b, base), strict=True) for a, b in pairs)
        text = "\n\n".join("\n".join(",".join([*a, "", *b]) for a, b in rows) for rows in tables)
    else:
        text = "\n".join(map(",".join, codes if layout == "lines" else zip(*codes, strict=True)))
    assert load(file(text)) == Family(base, 3, codes)


def test_a_large_list_of_words_is_read(file):
    code = [f"{n:05}{sum(map(int, str(n))) % 8}" for n in map(int, map("{:o}".format, range(8**5)))]
    assert load(file("\n".join(code))) == Family(8, 6, [code])
