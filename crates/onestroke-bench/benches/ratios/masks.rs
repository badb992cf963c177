//! Far jumps of maps with masks, in steps of a plain loop of the same map.

use std::hint::black_box;

use onestroke::front::DynMap;

use crate::harness::{duration, work};
use crate::recovery::SILENT;

pub fn run() {
    const STEPS: usize = 1 << 16;
    println!("| Jump of 10^18 steps | Time | In steps of a plain loop |\n|---|---|---|");
    for mask in [5u64, 0x9d, 0x9d35, 123_456_789] {
        let text = format!("x + (x*x | {mask})");
        let f = DynMap::parse(&text, None, SILENT).unwrap();
        let jump =
            work(1, || f.jump(&1.into(), &(10u64.pow(18) - 1).into(), SILENT).unwrap()).time();
        let step = |x: u64, _| x.wrapping_add(x.wrapping_mul(x) | mask);
        let steps = jump / work(STEPS, || (0..STEPS).fold(black_box(1), step)).time();
        let bits = mask.ilog2() + 1;
        println!(
            "| `x + (x*x \\| {mask})`, a mask of {bits} bits | {} | 2^{:.1} |",
            duration(jump),
            steps.log2()
        );
    }
}
