//! How time and memory grow with the width and the degree.

use std::hint::black_box;

use onestroke::crypto_bigint::{U256, U512, U1024, U2048, U4096, U8192, U16384};
use onestroke::{Polynomial, Word, paper};

use crate::harness::{
    INPUTS, duration, each, heading, kept_memory, peak_memory, polynomial, row, words, work,
};

fn time<T>(run: impl FnMut() -> T) -> String {
    duration(work(1, run).time())
}

/// The products in the paper's list for a cubic, counted as `paper::List::new` takes them.
fn products_in_list(width: u32) -> f64 {
    let (mut len, mut products) = (4u64, 0);
    for i in 1..width {
        let (terms, mut sum_len) = (u64::from(width.div_ceil(i)), 1);
        for _ in 1..len {
            let product_len = terms.min(sum_len + len - 1);
            products += (0..sum_len).map(|k| len.min(product_len - k)).sum::<u64>();
            sum_len = product_len;
        }
        len = sum_len;
    }
    products as f64
}

/// The paper's list at 4,096 bits would take many minutes, so it is timed at 512 bits and scaled by
/// the count of products and the measured cost of one.
pub fn beside_the_paper() {
    let small = polynomial::<U512>(512, 3);
    let measured = work(1, || paper::List::new(&small)).time();
    let (a, b) = (words::<U512>(512, 64), words::<U4096>(4096, 64));
    let small_product = each(&a, |x| x.wrapping_mul(black_box(&a[0]))).time();
    let large_product = each(&b, |x| x.wrapping_mul(black_box(&b[0]))).time();
    let counted = products_in_list(512) * small_product;
    // Never credit the paper with more overhead than the bare products.
    let estimate = products_in_list(4096) * large_product * (measured / counted).min(1.0);

    let f = polynomial::<U4096>(4096, 3);
    let (jump, distance) = (|| f.jump(b[0], b[1]), || f.distance(b[0], b[1]));
    let peer = "the paper's list, extrapolated";
    heading();
    row("Jump, 4,096 bits", work(1, jump).time(), peer, estimate);
    row("Distance, 4,096 bits", work(1, distance).time(), peer, estimate);
    let ours = work(1, || small.jump(a[0], a[1])).time();
    row("Jump, 512 bits", ours, "the paper's list, measured", measured);
    println!(
        "\nAt 512 bits the count of products predicts {}. Heap at 4,096 bits: jump {}, distance {}.",
        duration(counted),
        peak_memory(jump),
        peak_memory(distance)
    );
}

fn width_row<W: Word + From<u64>>(width: u32) {
    let (f, linear) = (polynomial::<W>(width, 3), polynomial::<W>(width, 1));
    let inputs = words::<W>(width, (INPUTS * 64 / width.pow(2) as usize * 64).max(1) + 1);
    let (x, inputs) = (inputs[0], &inputs[1..]);
    let mut cells = vec![
        duration(each(inputs, |n| linear.jump(x, n)).time()),
        duration(each(inputs, |n| f.jump(x, n)).time()),
        duration(each(inputs, |y| f.distance(x, y)).time()),
        peak_memory(|| f.distance(x, inputs[0])),
    ];
    let mut built = None;
    cells.push(time(|| built = Some(kept_memory(|| f.orbit()))));
    let (orbit, memory) = built.unwrap();
    cells.extend([memory, duration(each(inputs, |n| orbit.jump(black_box(x), n)).time())]);

    if width <= 2048 {
        // Without its constant term the cubic still permutes, and has many cycles.
        let mut coefficients = f.coefficients().to_vec();
        coefficients[0] = W::from(0);
        let several = Polynomial::new(width, &coefficients).unwrap();
        cells.extend([time(|| f.inverse()), time(|| f.power(x)), time(|| several.cycles())]);
        let coefficients = [0, 1, 0, 0, 0, 0, 0, 0, 1 << 20].map(W::from);
        let degenerate = Polynomial::new(width, &coefficients).unwrap();
        cells.push(time(|| degenerate.cycles()));
    } else {
        cells.extend([const { String::new() }; 4]);
    }
    println!("| {width} | {} |", cells.join(" | "));
}

pub fn by_width() {
    println!(
        "| Bits | Jump, degree 1 | Jump | Distance | Its heap | Tables | Their heap | Jump with them \
         | Inverse | Power | Cycles | Cycles of x + 2^20·x^8 |\n{}|",
        "|---".repeat(12)
    );
    width_row::<u64>(64);
    width_row::<u128>(128);
    width_row::<U256>(256);
    width_row::<U512>(512);
    width_row::<U1024>(1024);
    width_row::<U2048>(2048);
    width_row::<U4096>(4096);
    width_row::<U8192>(8192);
    width_row::<U16384>(16384);
}

pub fn by_degree() {
    println!(
        "| Degree | Step | Jump | Distance | Tables | Their heap | Jump with them |\n{}|",
        "|---".repeat(7)
    );
    let inputs = words::<u64>(64, INPUTS);
    for degree in [1, 2, 3, 8, 32, 64, 1000] {
        let f = polynomial::<u64>(64, degree);
        let orbit = f.orbit();
        let cells = [
            duration(each(&inputs, |x| f.eval(x)).time()),
            duration(each(&inputs, |x| f.jump(x, !x)).time()),
            duration(each(&inputs, |x| f.distance(x, !x)).time()),
            time(|| f.orbit()),
            kept_memory(|| f.orbit()).1,
            duration(each(&inputs, |x| orbit.jump(x, !x)).time()),
        ];
        println!("| {degree} | {} |", cells.join(" | "));
    }
}
