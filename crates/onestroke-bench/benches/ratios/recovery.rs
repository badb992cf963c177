//! Recovery and search, from text to answer, beside rusticg, rand_pcg and a stepping loop.

use std::hint::black_box;

use onestroke::front::{DynPolynomial, Prng, Watch};
use onestroke::num_bigint::BigUint;
use rusticg::reversal::RandomReverser;
use rusticg::reversal::dynamic_program::DynamicProgram;
use rusticg::reversal::java;
use rusticg::util::{JAVA, LCG};

use crate::harness::{INPUTS, Work, advance_64, compare, duration, heading, words, work};

pub const SILENT: Watch<'static> = Watch::SILENT;

pub fn prng(text: &str, call: &str) -> Prng {
    Prng::new(DynPolynomial::parse(text, None, SILENT).unwrap()).with_calls(&[call]).unwrap()
}

pub fn results(text: &str, call: &str, count: usize) -> Vec<String> {
    let outputs = prng(text, call).outputs(&25_214_903_879u64.into(), &0.into(), SILENT).unwrap();
    outputs.take(count).map(|value| value.to_string()).collect()
}

fn recover(text: &str, call: &str, values: &[String]) -> Result<Vec<BigUint>, onestroke::Error> {
    Ok(prng(text, call).recover(values, 1000, SILENT)?.states().states(1000).unwrap())
}

pub fn recovering<'a>(text: &'a str, call: &'a str, values: &'a [String]) -> Work<'a> {
    work(1, move || recover(text, call, values).unwrap())
}

/// A row beside rusticg, once both are seen to find the same states.
fn beside_rusticg(
    name: &str,
    text: &str,
    call: &str,
    values: &[String],
    theirs: impl Fn() -> Vec<i64>,
) {
    let mut states: Vec<BigUint> =
        theirs().into_iter().map(|state| (state as u64).into()).collect();
    states.sort();
    assert_eq!(recover(text, call, values).unwrap(), states, "{name}");
    let name = format!("{name} ({} found)", states.len());
    compare(&name, recovering(text, call, values), "rusticg", work(1, theirs));
}

fn random(width: u32, degree: usize) -> String {
    let mut rng = <rand_pcg::Pcg64 as rand::SeedableRng>::seed_from_u64(1);
    format!("{:?}", DynPolynomial::random_one_stroke(width, degree, &mut rng, SILENT).unwrap())
}

pub fn run() {
    heading();
    for count in [14, 12, 10] {
        let values = results("java", "nextInt(16)", count);
        beside_rusticg(
            &format!("Java, {count} × `nextInt(16)`"),
            "java",
            "nextInt(16)",
            &values,
            || {
                let mut program = DynamicProgram::create(JAVA);
                for value in &values {
                    program
                        .add(
                            java::next_bound_int(16)
                                .unwrap()
                                .equal_to(value.parse().unwrap())
                                .unwrap(),
                        )
                        .unwrap();
                }
                program.reverse().collect()
            },
        );
    }
    let tenth = |value: &String| (value.parse::<f32>().unwrap() * 10.0).floor();
    let ends: Vec<[f32; 2]> = results("java", "nextFloat()", 16)
        .iter()
        .map(tenth)
        .map(|low| [low / 10.0, (low + 1.0) / 10.0])
        .collect();
    let ranges: Vec<String> =
        ends.iter().map(|[low, high]| format!("{low:.1}..{high:.1}")).collect();
    beside_rusticg("Java, 16 floats within a tenth", "java", "nextFloat()", &ranges, || {
        let mut program = DynamicProgram::create(JAVA);
        // rusticg wants ends that a result can take.
        let on_grid = |end: f32, round: fn(f32) -> f32| {
            (round(end * 16_777_216.0) / 16_777_216.0).min(0.999_999_94)
        };
        for &[low, high] in &ends {
            let call = java::next_float().range(
                on_grid(low, f32::ceil),
                on_grid(high, f32::floor),
                false,
                false,
            );
            program.add(call.unwrap()).unwrap();
        }
        program.reverse().collect()
    });
    let values = results("mmix", "x >> 56", 10);
    beside_rusticg("MMIX, 10 × top 8 bits", "mmix", "x >> 56", &values, || {
        let mut reverser =
            RandomReverser::new(LCG::new(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, 0));
        for low in values.iter().map(|value| value.parse::<u64>().unwrap() << 56) {
            reverser.add_measured_seed(vec![low], vec![low + ((1 << 56) - 1)]);
        }
        reverser.into_all_valid_seeds().collect()
    });

    let (counts, cubic) = (words::<u64>(64, INPUTS), random(64, 3));
    for (name, text, call, count, advances, peer) in [
        ("Java, 8 × `nextInt(1337)`", "java", "nextInt(1337)", 8, 100_000, "10^5 advances"),
        ("Java, 26 × `nextInt(7)`", "java", "nextInt(7)", 26, 5_000_000, "5·10^6 advances"),
        ("64-bit cubic, 12 × top 32 bits", &cubic[..], "x >> 32", 12, 1_000_000, "10^6 advances"),
    ] {
        let values = results(text, call, count);
        compare(name, recovering(text, call, &values), peer, advance_64(&counts).times(advances));
    }
    let (few, many) = (results("java", "nextInt(16)", 14), results("java", "nextInt(16)", 2000));
    compare(
        "Java, 2,000 × `nextInt(16)`",
        recovering("java", "nextInt(16)", &many),
        "14 of them",
        recovering("java", "nextInt(16)", &few),
    );
}

pub fn find() {
    heading();
    finding(16, &[15, 15, 15, 15], 300, |x| (x >> 44) as u32);
    finding(10, &[9, 9, 9, 9, 9], 200, |x| (x >> 17) as u32 % 10);
}

/// `find` beside a loop that steps once for each place, and looks further only after a match.
fn finding(bound: u32, pattern: &[u32], count: usize, result: impl Fn(u64) -> u32) {
    let (call, values) =
        (format!("nextInt({bound})"), pattern.iter().map(u32::to_string).collect::<Vec<_>>());
    let ours = || prng("java", &call).find(&1.into(), &values, count, SILENT).unwrap();
    let step = |x: u64| x.wrapping_mul(0x5_DEEC_E66D).wrapping_add(11) & ((1 << 48) - 1);
    let theirs = || {
        let (mut x, mut steps, mut found) = (black_box(1), 0u64, Vec::new());
        while found.len() < count {
            x = step(x);
            let mut ahead = std::iter::successors(Some(x), |&x| Some(step(x)));
            if pattern.iter().zip(&mut ahead).all(|(&value, x)| result(x) == value) {
                found.push(BigUint::from(steps));
            }
            steps += 1;
        }
        found
    };
    assert_eq!(ours(), theirs());
    let steps = usize::try_from(&ours()[count - 1]).unwrap();
    let name = format!("`find` {} × `{call}`, a step", pattern.len());
    compare(&name, work(steps, ours), "stepping loop", work(steps, theirs));
}

fn time(text: &str, call: &str, count: usize) -> String {
    let values = results(text, call, count);
    match recover(text, call, &values) {
        Ok(_) => duration(recovering(text, call, &values).time()),
        Err(_) => "refused".into(),
    }
}

pub fn growth() {
    println!(
        "| Bits | Degree 1, top quarter, 6 results | Degree 1, top 16 bits, w/16 + 4 results | Cubic, top half, 40 results |\n|---|---|---|---|"
    );
    for width in [64, 128, 256, 512] {
        let (linear, top) = (random(width, 1), |bits: u32| format!("x >> {}", width - bits));
        let cells = [
            time(&linear, &top(width / 4), 6),
            time(&linear, &top(16), width as usize / 16 + 4),
            time(&random(width, 3), &top(width / 2), 40),
        ];
        println!("| {width} | {} |", cells.join(" | "));
    }
    println!(
        "\n| Top bits shown, of 100 results | Java | MMIX | 64-bit cubic |\n|---|---|---|---|"
    );
    for bits in [16, 8, 4, 3, 2, 1] {
        let cells = [("java", 48), ("mmix", 64), (&random(64, 3)[..], 64)]
            .map(|(text, width)| time(text, &format!("x >> {}", width - bits), 100));
        println!("| {bits} | {} |", cells.join(" | "));
    }
}
