"""Print the comparison table of results.md: `python docs/compare.py`. Needs python-stdnum."""

from stdnum import damm, luhn, verhoeff

from checkcodes import Family, load, verify

KINDS = ("transposition", "twin", "jump-transposition", "jump-twin", "phonetic")


def main() -> None:
    numbers = [f"{number:03}" for number in range(1000)]
    codes = {
        name: Family(10, 4, [[number + scheme.calc_check_digit(number) for number in numbers]])
        for name, scheme in (("Luhn", luhn), ("Verhoeff", verhoeff), ("Damm", damm))
    }
    codes["`four-digit`"] = load("four-digit")
    print("| code |", " | ".join(KINDS), "|")
    print("|---|" + "---:|" * len(KINDS))
    for name, code in codes.items():
        missed = verify(code, KINDS).codes[0].missed
        print(f"| {name} |", " | ".join(str(missed[kind]) for kind in KINDS), "|")


if __name__ == "__main__":
    main()
