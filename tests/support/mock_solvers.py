"""Outside solvers that misbehave. `mock(NAME)` is the engine command that runs one."""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path


def mock(name, *arguments):
    return shlex.join([sys.executable, "-I", "-S", __file__, name, *map(str, arguments)])


def main(name, *files):
    match name:
        case "lies-sat":
            print("s SATISFIABLE\nv 1 2 3 0")
        case "no-model":
            print("s SATISFIABLE")
        case "junk-model":
            print("s SATISFIABLE\nv one two 0")
        case "lies-unsat":
            Path(files[-1]).write_text("0\n")
            print("s UNSATISFIABLE")
        case "junk-proof":
            Path(files[-1]).write_bytes(b"\xff\xfe\0junk")
            print("s UNSATISFIABLE")
        case "no-proof":
            print("s UNSATISFIABLE")
        case "both":
            print("s SATISFIABLE\ns UNSATISFIABLE")
        case "gives-up":
            print("s UNKNOWN")
        case "junk":
            sys.stdout.buffer.write(b"\x1b[31m\xffnonsense\n")
        case "silent":
            sys.exit(20)
        case "crashes":
            os.kill(os.getpid(), signal.SIGTERM)
        case "floods":
            while True:
                print("c" * 1000, flush=True)
                time.sleep(0.001)
        case "hangs":
            time.sleep(600)
        case "hangs-with-children":
            # One child leaves the session and is orphaned. Each process signs the file `files[0]`.
            if not os.fork():
                os.setsid()
                if os.fork():
                    return
            with Path(files[0]).open("a") as file:
                print(os.getpid(), subprocess.Popen(["sleep", "600"]).pid, file=file)
            time.sleep(600)
        case _:
            sys.exit(f"no mock {name}")


if __name__ == "__main__":
    main(*sys.argv[1:])
