"""The Python package's speed, each figure beside NumPy's in the same run.

Run it from the checkout with the package installed. It also runs the Rust benchmark of the same
jumps, so it needs cargo; and a C compiler with Random123's headers.
"""

import ctypes
import re
import statistics
import subprocess
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import PCG64, Generator
from numpy.typing import NDArray

from onestroke import OneStrokeRng, Polynomial, set_threads

JUMPS = 100_000
TURNS = 21
PHILOX_LOOP = """
#include <stddef.h>
#include <Random123/philox.h>

void fill(const uint64_t *restrict indices, uint64_t *restrict out, size_t count) {
    philox2x64_key_t key = {{0x243F6A8885A308D3}};
    for (size_t i = 0; i < count; i++) {
        philox2x64_ctr_t counter = {{indices[i], 0}};
        out[i] = philox2x64(counter, key).v[0];
    }
}
"""
Words = NDArray[np.uint64]


def medians(*jobs: Callable[[], object]) -> list[float]:
    """Seconds for each job. They take turns, so a slow spell of the machine falls on all."""
    turns = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(TURNS)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def figure(value: float) -> str:
    """With the few digits that a timing can bear."""
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}"


def row(work: str, ours: float, peer: str, theirs: float, count: int) -> None:
    times = [f"{figure(seconds / count * 1e9)} ns" for seconds in (ours, theirs)]
    print(f"| {work} | {times[0]} | {peer} | {times[1]} | {figure(theirs / ours)} |")


def rust_seconds_a_jump() -> float:
    command = ["cargo", "bench", "--quiet", "--bench", "ratios", "--", "orbit"]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return float(re.findall(r"`Orbit::jump_all`, a row \| ([\d.]+) ns", table)[0]) * 1e-9


def philox() -> Callable[[Words], Words]:
    """Random123's Philox2x64-10 at each index, compiled as a C loop."""
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "philox.so")
        command = ["cc", "-O3", "-shared", "-fPIC", "-xc", "-", "-o", str(built)]
        subprocess.run(command, input=PHILOX_LOOP, text=True, check=True)
        loop = ctypes.CDLL(str(built)).fill

    def at(indices: Words) -> Words:
        out = np.empty_like(indices)
        loop(indices.ctypes, out.ctypes, ctypes.c_size_t(len(out)))
        return out

    return at


def peeks() -> None:
    rng, peer = OneStrokeRng(1), philox()
    for power in (5, 7):
        indices = np.random.default_rng(1).integers(0, 2**64, 10**power, np.uint64)
        ours, theirs = medians(partial(rng.peek, indices), partial(peer, indices))
        work = f"`peek` at 10^{power} random indices, a value"
        row(work, ours, "Philox2x64-10 in C", theirs, len(indices))


def main() -> None:
    rust = rust_seconds_a_jump() * JUMPS
    f, peer = Polynomial.random(3, seed=1), PCG64(1)
    states, steps = np.random.default_rng(1).integers(0, 2**64, (2, JUMPS), np.uint64)
    pairs = list(zip(states.tolist(), steps.tolist(), strict=True))
    backwards = [(x, -n) for x, n in pairs]
    set_threads(1)
    array, single, back, advance = medians(
        lambda: f.jump(states, steps),
        lambda: [f.jump(x, n) for x, n in pairs],
        lambda: [f.jump(x, n) for x, n in backwards],
        lambda: [peer.advance(n) for _, n in pairs],
    )
    print(f"NumPy {np.__version__}\n")
    print("| Work | Time | Peer | Its time | Times as fast |\n|---|---|---|---|---|")
    row("100,000 jumps as arrays, a jump", array, "`PCG64.advance` loop", advance, JUMPS)
    row("The same", array, "`Orbit::jump_all` in Rust", rust, JUMPS)
    row("One `jump` on a reused polynomial", single, "`PCG64.advance`", advance, JUMPS)
    row("The same by a negative count", back, "a positive one", single, JUMPS)

    ours, theirs = Generator(OneStrokeRng(1)), Generator(PCG64(1))

    def draws(work: str, count: int, draw: Callable[[Generator], object]) -> None:
        our_time, their_time = medians(lambda: draw(ours), lambda: draw(theirs))
        row(f"{work}, a value", our_time, "with PCG64", their_time, count)

    draws("`Generator.random(10**7)`", 10**7, lambda rng: rng.random(10**7))
    draws("The same in float32", 10**7, lambda rng: rng.random(10**7, np.float32))
    draws("`random_raw(10**5)`", 10**5, lambda rng: rng.bit_generator.random_raw(10**5))
    draws("`random_raw(10**7)`", 10**7, lambda rng: rng.bit_generator.random_raw(10**7))
    set_threads(None)
    draws("The same on all cores", 10**7, lambda rng: rng.bit_generator.random_raw(10**7))
    set_threads(1)
    peeks()


if __name__ == "__main__":
    main()
