#!/usr/bin/env python3
"""Interleave the 64-bit outputs of several `onestroke stream` runs, for a statistical test.

Each run gets the arguments after the count, with {} replaced by 0, 1, 2 and so on:

    scripts/interleave.py 256 onestroke stream --seed 1 --stream {} | RNG_test stdin64
"""

import signal
import subprocess
import sys

import numpy as np

WORDS_EACH = 8192


def main() -> None:
    if len(sys.argv) < 3 or not sys.argv[1].isdigit():
        sys.exit(__doc__)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    commands = [[a.replace("{}", str(i)) for a in sys.argv[2:]] for i in range(int(sys.argv[1]))]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE) for command in commands]
    while True:
        blocks = [run.stdout.read(8 * WORDS_EACH) for run in runs if run.stdout]
        if any(len(block) < 8 * WORDS_EACH for block in blocks):
            sys.exit("a stream ended")
        words = np.frombuffer(b"".join(blocks), dtype=np.uint64).reshape(len(runs), WORDS_EACH)
        sys.stdout.buffer.write(words.T.tobytes())


if __name__ == "__main__":
    main()
