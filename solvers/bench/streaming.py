"""`python -m solvers.bench.streaming TASK PROGRAM` prints the time of one stream.

The task, `encode` or `check`, gets 100,000 valid numbers of twelve digits on standard input, less
their check digit for `encode`. The program is a named scheme, run by the command line, or `stdnum`:
the shortest script that does the same with python-stdnum's Verhoeff. Start-up is included.
"""

import json
import subprocess
import sys
import time
from random import Random
from tempfile import TemporaryFile

from checkcodes import encode

NUMBERS = 100_000

_SCRIPTS = {
    "encode": "number + calc_check_digit(number) + '\\n'",
    "check": "number + (': valid\\n' if is_valid(number) else ': invalid\\n')",
}


def main(task: str, program: str) -> None:
    scheme, random = "verhoeff-dihedral" if program == "stdnum" else program, Random(0)
    words = [encode(f"{random.randrange(10**11):011}", scheme) for _ in range(NUMBERS)]
    given = [word[:-1] for word in words] if task == "encode" else words
    expected = words if task == "encode" else [f"{word}: valid" for word in words]
    script = (
        "import sys; from stdnum.verhoeff import calc_check_digit, is_valid; "
        f"sys.stdout.write(''.join({_SCRIPTS[task]} for number in sys.stdin.read().split()))"
    )
    arguments = ["-c", script] if program == "stdnum" else ["-m", "solvers", task, program]
    with TemporaryFile("w+") as source, TemporaryFile("w+") as sink:
        source.write("\n".join(given))
        source.seek(0)
        start = time.perf_counter()
        subprocess.run([sys.executable, "-P", *arguments], stdin=source, stdout=sink, check=True)
        seconds = time.perf_counter() - start
        sink.seek(0)
        if sink.read().splitlines() != expected:
            sys.exit(f"{program} gave a wrong answer")
    print(json.dumps({"seconds": round(seconds, 5), "peak_mb": 0.0}))


if __name__ == "__main__":
    main(*sys.argv[1:])
