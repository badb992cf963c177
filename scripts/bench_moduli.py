#!/usr/bin/env python3
"""Our speed at other moduli beside Boost's and PARI's, in one run and on one thread.

It needs cargo, a C++ compiler, and Debian's libboost-dev and pari-gp.
"""

import re
import subprocess
import tempfile
from pathlib import Path

BOOST = r"""
#include <algorithm>
#include <boost/random/linear_congruential.hpp>
#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

int main() {
    std::mt19937 source(1);
    std::vector<unsigned long> counts(4096);
    for (auto &count : counts) count = source() >> 1;
    boost::random::minstd_rand rng;
    std::vector<double> turns;
    for (int turn = 0; turn < 201; turn++) {
        auto start = std::chrono::steady_clock::now();
        for (auto count : counts) rng.discard(count);
        std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
        turns.push_back(time.count() / counts.size());
    }
    std::sort(turns.begin(), turns.end());
    std::printf("%f %u\n", turns[100], rng());
}
"""

# Each time is the median of five turns, in nanoseconds for one operation.
PARI = r"""
time(f, count) = vecsort(vector(5, i, my(t = getabstime()); f(); getabstime() - t))[3] * 1e6/count;
p = 2^31 - 1; g = Mod(48271, p); order = [p - 1, factor(p - 1)];
targets = vector(20000, i, Mod(1 + random(p - 1), p));
print(time(() -> for(i = 1, #targets, znlog(targets[i], g, order)), #targets));
m = 2^64; a = Mod(6364136223846793005, m);
dual(t) = matrix(t, t, i, j, if(i == 1, if(j == 1, m, -lift(a^(j - 1))), i == j));
least(t) = my(b = dual(t)); b *= qflll(b); qfminim(b~ * b, , 0, 2)[2];
print(time(() -> for(i = 1, 200, for(t = 2, 8, least(t))), 200));
"""


def output(*command: str, given: str | None = None) -> str:
    root = Path(__file__).parents[1]
    return subprocess.run(
        command, input=given, capture_output=True, text=True, check=True, cwd=root
    ).stdout


def main() -> None:
    table = output("cargo", "bench", "--quiet", "--bench", "ratios", "--", "moduli")
    ours = {name: float(time) for name, time in re.findall(r"\| (\w+) \| ([\d.]+) \|", table)}
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/discard"
        output("c++", "-O3", "-x", "c++", "-", "-o", program, given=BOOST)
        discard = float(output(program).split()[0])
    znlog, minim = map(float, output("gp", "--quiet", "--fast", given=PARI).split())

    print("| Work | Time | Peer | Its time | Times as fast |\n|---|---|---|---|---|")
    for name, work, peer, theirs in [
        ("jumps", "minstd, an array of jumps", "Boost's `discard`", discard),
        ("jump", "minstd, one jump with no table, chained", "Boost's `discard`", discard),
        ("distances", "minstd, an array of distances", "PARI's `znlog`, given the order", znlog),
        ("spectral", "`spectral` of MMIX, dimensions 2 to 8", "PARI's `qflll`, `qfminim`", minim),
    ]:
        time = ours[name]
        print(f"| {work} | {time:,.1f} ns | {peer} | {theirs:,.0f} ns | {theirs / time:.1f} |")


if __name__ == "__main__":
    main()
