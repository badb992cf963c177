#!/usr/bin/env python3
"""Trying every seed, on one core, beside a C loop that is written for that one call.

Usage: bench_seeds.py PROGRAM [PRESET...]. Needs a C compiler. Each call mixes with XOR or hides the
state in another way, so that no lattice applies. The loop leaves a seed at its first wrong result.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SEED = 7_654_321
RESULTS = 24
TURNS = 3
FOLDED = "(x ^ x >> 7) % 6"


class Row(NamedTuple):
    preset: str
    call: str = FOLDED
    #: C that sets the state `s` from `seed`, and C that steps it and returns a result.
    seeding: str = "s = seed"
    draw: str = ""
    seeds: int = 100_000_000


PCG_STEP = "s = s * 6364136223846793005u + 1442695040888963407u"
OWN_ROWS = [
    Row(
        "ranecu",
        "ranecu() % 6",
        "s = seed % 2147483563; t = seed % 2147483399; s += !s; t += !t",
        "s = s * 40014 % 2147483563; t = t * 40692 % 2147483399;"
        "int z = (int)s - (int)t; return (z < 1 ? z + 2147483562 : z) % 6",
    ),
    Row(
        "openmc",
        "(int)(prn() * 6)",
        draw=f"{PCG_STEP}; uint64_t w = (s >> ((s >> 59) + 5) ^ s) * 12605985483714917081u;"
        "return (int)((w >> 43 ^ w) * 0x1p-64 * 6)",
    ),
    Row(
        "opencv",
        "(next() ^ next()) % 6",
        "s = seed ? seed : 0xffffffff",
        "s = (uint32_t)s * 4164903690ul + (s >> 32); uint32_t a = s;"
        "s = (uint32_t)s * 4164903690ul + (s >> 32); return (a ^ (uint32_t)s) % 6",
    ),
    Row("minstd0", seeding="s = seed % 2147483647; s += !s"),
    Row(
        "pcg32",
        "pcg32() % 6",
        f"s = seed + 1442695040888963407u; {PCG_STEP}",
        f"uint32_t m = (s >> 18 ^ s) >> 27, r = s >> 59; {PCG_STEP};"
        "return (m >> r | m << (-r & 31)) % 6",
    ),
    Row(
        "wichmann-hill",
        "(int)(runif() * 1000) % 6",
        "uint32_t k = seed; for (int i = 0; i < 50; i++) k = k * 69069 + 1;"
        "k = k * 69069 + 1; s = k % 30269; k = k * 69069 + 1; t = k % 30307;"
        "k = k * 69069 + 1; u = k % 30323; s += !s; t += !t; u += !u",
        "s = s * 171 % 30269; t = t * 172 % 30307; u = u * 170 % 30323;"
        "double v = s / 30269.0 + t / 30307.0 + u / 30323.0; return (int)((v - (int)v) * 1000) % 6",
        50_000_000,
    ),
    Row(
        "lehmer64",
        "((x >> 64) xor (x >> 71)) % 6",
        "wide = (unsigned __int128)mix(seed + GOLDEN) << 64 | mix(seed + 2 * GOLDEN)",
        "wide *= 0xda942042e4dd58b5; uint64_t x = wide >> 64; return (x ^ x >> 7) % 6",
        10_000_000,
    ),
    Row(
        "vb6",
        seeding="union { double d; uint64_t w; } v = {(int64_t)seed};"
        "s = ((v.w >> 32 ^ v.w >> 48) & 0xffff) << 8",
    ),
    Row("coveyou", seeding="s = seed + (seed % 4 == 0) * 2 - (seed % 4 == 3)"),
    Row("minstd", seeding="s = seed % 2147483647; s += !s"),
    Row("zx81", seeding="s = seed % 65536 + 1", seeds=10_000_000),
    Row("java", seeding="s = seed ^ 0x5DEECE66D"),
    Row("drand48", seeding="s = seed << 16 | 0x330E"),
    Row("glibc-type0", seeding="s = seed + !seed"),
    Row("musl", seeding="s = (uint32_t)(seed - 1)"),
    Row("borland32", seeding="s = seed * 22695477 + 1"),
    Row("perl", seeding="s = seed << 16 | 0x330E"),
    Row(
        "bash",
        "RANDOM % 6",
        "s = seed ? seed : 123459876; t = 0",
        "uint64_t r; do { s = s * 16807 % 2147483647; r = (s >> 16 ^ s) & 32767; } while (r == t);"
        "t = r; return r % 6",
    ),
]
#: One has no seeds, and the other's state fits no C variable.
LEFT_OUT = {"rc6", "nist-qcg2"}

SOURCE = """
#include <stdint.h>
#include <stdio.h>
#define GOLDEN 0x9E3779B97F4A7C15u
static inline uint64_t mix(uint64_t z) {{
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9u; z = (z ^ z >> 27) * 0x94D049BB133111EBu;
    return z ^ z >> 31;
}}
static uint64_t s, t, u;
static unsigned __int128 wide;
static inline uint64_t draw(void) {{ {draw}; }}
int main(void) {{
    static const uint64_t wanted[] = {{{values}}};
    for (uint64_t seed = 0; seed < {seeds}; seed++) {{
        {seeding};
        int i = 0;
        while (i < {count} && draw() == wanted[i]) i++;
        if (i == {count}) printf("%lu 0\\n", seed);
    }}
}}
"""


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=20).stdout


def timed(*command: str) -> tuple[float, str]:
    """The least of a few runs' seconds, and what the command printed."""
    times = []
    for _ in range(TURNS):
        start = time.perf_counter()
        printed = output_of(*command)
        times.append(time.perf_counter() - start)
    return min(times), printed


def folded_draw(preset: dict[str, str]) -> str:
    """C for one step of a preset's polynomial, and the usual call."""
    value = "0"
    for coefficient in reversed(preset["coefficients"]):
        value = f"({value} * s + {coefficient}u)"
    cut = f"& {2 ** int(preset['width']) - 1}u" if preset["width"] else f"% {preset['modulus']}"
    kind = "uint32_t" if int(preset["width"] or 32) <= 32 else "uint64_t"
    return f"{kind} x = s = {value} {cut}; return {FOLDED}"


def measure(program: str, row: Row, preset: dict[str, str]) -> str:
    call = [row.preset, "--call", row.call, *(["--lang", "c"] * (row.preset != "lehmer64"))]
    values = output_of(program, "outputs", *call, "--seed", str(SEED), "-n", str(RESULTS)).split()
    with tempfile.TemporaryDirectory() as folder:
        source, loop = Path(folder, "loop.c"), str(Path(folder, "loop"))
        fields = {"seeding": row.seeding, "seeds": row.seeds, "count": RESULTS}
        draw = row.draw or folded_draw(preset)
        source.write_text(SOURCE.format(draw=draw, values=", ".join(values), **fields))
        output_of("cc", "-O2", "-w", str(source), "-o", loop)
        theirs, expected = timed(loop)
    seeds = ["--seeds", f"0..{row.seeds - 1}", "--max", "2^20", "--threads", "1"]
    ours, found = timed(program, "recover", *call, *seeds, *values)
    assert found == expected, f"{row.preset}: the two found different seeds"
    times = [f"{seconds / row.seeds * 1e9:.2f} ns" for seconds in (ours, theirs)]
    return f"| {row.preset} | `{row.call}` | {times[0]} | {times[1]} | {theirs / ours:.2g} |"


def main() -> None:
    program, *wanted = sys.argv[1:]
    lines = output_of(program, "presets", "--all", "--json").splitlines()
    presets = {preset["name"]: preset for preset in map(json.loads, lines)}
    rows = {row.preset: row for row in OWN_ROWS}
    print("| Preset | Call | A seed | In C | Times as fast |\n|---|---|---|---|---|")
    for name in wanted or [name for name in presets if name not in LEFT_OUT]:
        print(measure(program, rows.get(name, Row(name)), presets[name]), flush=True)


if __name__ == "__main__":
    main()
