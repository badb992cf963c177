//! Maps with masks and inverses, against a tree of operations that is worked out on words.

use onestroke::Error;
use onestroke::front::{DynMap, DynPolynomial, Prng, RecoverOptions, Watch};
use onestroke::num_bigint::{BigInt, BigUint};
use onestroke::rand_core::Rng;
use proptest::prelude::*;

use crate::slow::{Graph, check};

const SILENT: Watch<'static> = Watch::SILENT;

type Step = fn(u64) -> u64;

#[derive(Clone, Debug)]
enum Tree {
    State,
    Constant(u64),
    Join(Box<Tree>, &'static str, Box<Tree>),
}

impl Tree {
    fn join(self, operator: &'static str, other: Self) -> Self {
        Self::Join(self.into(), operator, other.into())
    }

    fn text(&self) -> String {
        match self {
            Self::State => "x".into(),
            Self::Constant(value) => format!("{value:#x}"),
            Self::Join(a, operator, b) => format!("({} {operator} {})", a.text(), b.text()),
        }
    }

    fn at(&self, x: u64) -> u64 {
        let (a, operator, b) = match self {
            Self::State => return x,
            Self::Constant(value) => return *value,
            Self::Join(a, operator, b) => (a.at(x), *operator, b.at(x)),
        };
        match operator {
            "+" => a.wrapping_add(b),
            "-" => a.wrapping_sub(b),
            "*" => a.wrapping_mul(b),
            "xor" => a ^ b,
            "&" => a & b,
            _ => a | b,
        }
    }

    /// The sum keeps an outermost mask from naming a modulus.
    fn map(&self, width: u32) -> DynMap {
        let text = format!("{} + 0*x", self.text());
        DynMap::parse(&text, Some(&(BigUint::from(1u8) << width)), SILENT).unwrap()
    }

    fn graph(&self, width: u32) -> Graph {
        Graph((0..1 << width).map(|x| self.at(x) & ((1 << width) - 1)).collect())
    }
}

/// Most are x changed by an odd number, since few others permute. With `narrow` masks, each
/// has equal bits from bit 3 up, and no XOR has two terms.
fn trees(narrow: bool) -> impl Strategy<Value = Tree> {
    // `| 0` would mark the text as JavaScript.
    let low = prop_oneof![1..8u64, u64::MAX - 7..=u64::MAX];
    let mask = if narrow { low.boxed() } else { prop_oneof![low, 1..1024u64].boxed() };
    let leaf = prop_oneof![2 => Just(Tree::State), 1 => (1..1024u64).prop_map(Tree::Constant)];
    let of_terms = if narrow { &["+", "-", "*"][..] } else { &["+", "-", "*", "xor"] };
    let any = leaf.prop_recursive(4, 16, 2, move |inner| {
        let operator = proptest::sample::select;
        prop_oneof![
            2 => (inner.clone(), operator(of_terms), inner.clone()).prop_map(|(a, op, b)| a.join(op, b)),
            1 => (inner, operator(&["xor", "&", "|"]), mask.clone())
                .prop_map(|(a, op, mask)| a.join(op, Tree::Constant(mask))),
        ]
    });
    (any, 0..5u8, 0..128u64).prop_map(move |(tree, shape, high)| {
        let odd_change = tree.clone().join("*", Tree::Constant(2)).join("+", Tree::Constant(1));
        match shape {
            0 => Tree::State.join("+", odd_change),
            1 => Tree::State.join(if narrow { "-" } else { "xor" }, odd_change),
            // The mask keeps the low bits one-stroke, so that any failure comes late.
            2 if !narrow => Tree::State.join(
                "+",
                tree.join("&", Tree::Constant(high << 3)).join("xor", Tree::Constant(1)),
            ),
            _ => tree,
        }
    })
}

fn word(number: Result<BigUint, Error>) -> Option<u64> {
    match number {
        Err(error) if error.is_no() => None,
        number => Some(number.unwrap().try_into().unwrap()),
    }
}

#[test]
fn the_verdict_agrees_with_walking() {
    let late_failures = std::cell::Cell::new(0);
    check(6000, (trees(false), 1..=10u32), |(tree, width), _| {
        let f = tree.map(width);
        let graph = tree.graph(width);
        let is_one_stroke =
            |graph: &Graph| graph.is_permutation() && graph.walk(0).0.len() == graph.0.len();
        let verdict = f.verdict(SILENT).unwrap();
        assert_eq!(
            (verdict.permutation, verdict.one_stroke),
            (graph.is_permutation(), is_one_stroke(&graph))
        );
        let images: std::collections::BTreeSet<_> = graph.0.iter().collect();
        assert_eq!(verdict.reached, (!verdict.permutation).then(|| images.len().into()));
        let Some(failure) =
            verdict.reasons.iter().find(|reason| !reason.holds && f.polynomial().is_none())
        else {
            return;
        };
        let lowest = (0..width).find(|&bit| !is_one_stroke(&tree.graph(bit + 1))).unwrap();
        assert!(failure.text.contains(&format!("bit {lowest} ")), "{}", failure.text);
        late_failures.set(late_failures.get() + usize::from(lowest > 3));
        if let Some(words) = &verdict.instead {
            let states: Vec<u64> = words.split(' ').filter_map(|word| word.parse().ok()).collect();
            assert!(states[0] != states[1] && graph.next(states[0]) == graph.next(states[1]));
        }
        assert_eq!(verdict.instead.is_none(), verdict.permutation);
    });
    // Only these go beyond the bits that are counted.
    assert!(late_failures.get() > 20, "{late_failures:?}");
}

#[test]
fn every_answer_agrees_with_walking() {
    check(1500, (prop_oneof![trees(true), trees(false)], 1..=11u32), |(tree, width), rng| {
        let f = tree.map(width);
        let graph = tree.graph(width);
        let [x, y] = [(); 2].map(|()| rng.next_u64() % (1 << width));
        let (orbit, tail) = graph.walk(x);
        let period = f.period(&x.into(), SILENT).unwrap();
        assert_eq!((period.length, period.tail), ((orbit.len() - tail).into(), tail));
        for steps in [rng.next_u64() % 40, rng.next_u64()] {
            let end = graph.jump(x, steps.into());
            assert_eq!(word(f.jump(&x.into(), &steps.into(), SILENT)), Some(end));
            let back = word(f.jump(&end.into(), &-BigInt::from(steps), SILENT));
            assert_eq!(back, (graph.is_permutation() || steps == 0).then_some(x));
        }
        for y in [y, orbit[y as usize % orbit.len()]] {
            let expected = orbit.iter().position(|&state| state == y).map(|steps| steps as u64);
            assert_eq!(word(f.distance(&x.into(), &y.into(), SILENT)), expected);
            let preimages = (0..1 << width).filter(|&state| graph.next(state) == y).map(Into::into);
            assert_eq!(
                f.solve(&y.into(), SILENT).unwrap().states(usize::MAX),
                Some(preimages.collect())
            );
        }
    });
}

#[test]
fn far_jumps_on_wide_states_agree_with_steps() {
    check(40, (trees(true), 60..=64u32, 100..3000u64), |(tree, width, steps), rng| {
        let mask = u64::MAX >> (64 - width);
        let x = rng.next_u64() & mask;
        let end = (0..steps).fold(x, |x, _| tree.at(x)) & mask;
        assert_eq!(word(tree.map(width).jump(&x.into(), &steps.into(), SILENT)), Some(end));
    });
    let f = DynMap::parse("x + (x*x | 5) mod 2^200", None, SILENT).unwrap();
    let end = (0..1000)
        .fold(BigUint::from(9u8), |x, _| (&x + ((&x * &x) | BigUint::from(5u8))) % f.modulus());
    assert_eq!(f.jump(&9.into(), &1000.into(), SILENT).as_ref(), Ok(&end));
    assert_eq!(f.distance(&9.into(), &end.into(), SILENT), Ok(1000u32.into()));
}

#[test]
fn each_spelling_is_read_as_its_program_means_it() {
    let spellings: [(&str, Step); 8] = [
        ("s += s*s | 123456789;", |s| s.wrapping_add(s.wrapping_mul(s) | 123_456_789)),
        ("uint64_t s = (s ^ 0x9E3779B97F4A7C15) * 5;", |s| {
            (s ^ 0x9E37_79B9_7F4A_7C15).wrapping_mul(5)
        }),
        ("x + (x^2 ∨ 5)", |x| x.wrapping_add(x.wrapping_mul(x) | 5)),
        ("x ^= x << 13;", |x| x ^ x << 13),
        ("x ⊕ 3 + 4 & 0xf0f", |x| x ^ (7 & 0xf0f)),
        ("x + (x*x & 0xff)", |x| x.wrapping_add(x.wrapping_mul(x) & 0xff)),
        ("x + (int8_t)(3*x)", |x| x.wrapping_add_signed((x.wrapping_mul(3) as i8).into())),
        ("uint32_t h = (h ^ 97) * 16777619;", |h| (h as u32 ^ 97).wrapping_mul(16_777_619).into()),
    ];
    for (text, step) in spellings {
        let f = DynMap::parse(text, None, SILENT).unwrap();
        for x in [0, 77, 0xfedc_ba98, u64::MAX >> (64 - f.width())] {
            assert_eq!(word(f.eval(&x.into())), Some(step(x)), "{text}");
        }
        let refusal = DynPolynomial::parse(text, None, SILENT).unwrap_err().to_string();
        assert!(refusal.contains("a map with masks"), "{refusal}");
    }
    assert_eq!(
        DynPolynomial::parse("(5 | 8)*x + (3 xor 1)", None, SILENT).unwrap().to_string(),
        "13*x + 2"
    );
}

#[test]
fn what_is_out_of_scope_is_refused_with_its_cause() {
    for (text, cause) in [
        ("x + (x >> 3 | 1)", "right shift"),
        ("x ^ (x >> 7)", "right shift"),
        ("x & (x + 1)", "a mask must be a number"),
        ("(x xor 5) mod 1000", "2^w"),
        ("x^-1 + 1 mod 101", "out of scope"),
    ] {
        let refusal = DynMap::parse(text, None, SILENT).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
    let wide = DynMap::parse("(x xor 0x9E3779B97F4A7C15) * 5", None, SILENT).unwrap();
    let refusal = wide.jump(&0.into(), &u64::MAX.into(), SILENT).unwrap_err();
    assert!(!refusal.is_no() && refusal.to_string().contains("mask 0x9e3779b97f4a7c15"));
}

#[test]
fn a_recovery_tries_each_state_or_seed() {
    let generator = |text| {
        Prng::from(DynMap::parse(text, None, SILENT).unwrap())
            .with_calls(&["(x >> 9) % 100"])
            .unwrap()
    };
    let values_of = |prng: &Prng<DynMap>, start: u32| -> Vec<_> {
        prng.outputs(&start.into(), &0.into(), SILENT).unwrap().take(8).collect()
    };
    let small = generator("x + (x*x | 5) mod 2^16");
    let values = values_of(&small, 12_345);
    let expected = (0..1 << 16).filter(|&start| values_of(&small, start) == values).map(Into::into);
    assert_eq!(
        small.recover(&values, 99, SILENT).unwrap().states().states(99),
        Some(expected.collect())
    );

    let large = generator("x + (x*x | 5)");
    let values = values_of(&large, 54_321);
    let mut options = RecoverOptions::default();
    options.seeds = Some(0.into()..=100_000.into());
    assert_eq!(
        large.recover_with(&values, &options, SILENT).unwrap().seeds()[0].seed,
        54_321.into()
    );
    assert!(large.recover(&values, 9, SILENT).unwrap_err().to_string().contains("--seeds"));
}

#[test]
fn an_inverse_is_a_polynomial() {
    for (text, width) in
        [("9*x^-1 + 6", 64), ("9*pow(x, -1, 2**20) + 6", 20), ("9/1*x**-1 + 6", 200)]
    {
        let f = DynPolynomial::parse(text, Some(width), SILENT).unwrap();
        assert!(f.notes().iter().any(|note| note.message.contains("even number")));
        for x in (0..50u32).map(|x| BigUint::from(x * x * 97 + x / 2)) {
            let inverse = x.modinv(&f.modulus()).unwrap_or_default();
            assert_eq!(f.eval(&x.into()), Ok((inverse * 9u8 + 6u8) % f.modulus()));
        }
    }
}

#[test]
fn a_power_map_jumps_by_its_exponent() {
    let moduli =
        proptest::sample::select(&[23 * 47, 3 * 3 * 3 * 49, 8 * 125, 1009, 7 * 7 * 11u64][..]);
    check(300, (moduli, 1..30u64, 2..8usize), |(modulus, factor, exponent), rng| {
        let f = DynPolynomial::parse(&format!("{factor}*x^{exponent} mod {modulus}"), None, SILENT)
            .unwrap();
        let graph = Graph::modulo(&[vec![0; exponent], vec![factor]].concat(), modulus);
        let x = rng.next_u64() % modulus;
        let steps = rng.next_u64();
        assert_eq!(
            word(f.jump(&x.into(), &steps.into(), SILENT)),
            Some(graph.jump(x, steps.into()))
        );
    });
    let squares = DynPolynomial::parse("x^2 mod 1000000007*1000000087", None, SILENT).unwrap();
    let far = squares.jump(&123_456_789.into(), &10u64.pow(15).into(), SILENT);
    assert_eq!(word(far), Some(568_724_048_762_320_107));
}

#[test]
fn preimages_mod_a_large_prime_are_its_roots() {
    let primes = proptest::sample::select(&["2^61-1", "2^127-1", "1000003", "(2^61-1)^2"][..]);
    check(24, (primes, proptest::collection::btree_set(0..1000u32, 1..6)), |(prime, roots), _| {
        // −1 is no square mod these primes, so the last factor adds no root.
        let factors: String = roots.iter().map(|root| format!("(x - {root})*")).collect();
        let f = DynPolynomial::parse(&format!("{factors}(x*x + 1) + 7 mod {prime}"), None, SILENT)
            .unwrap();
        let expected = roots.iter().map(|&root| root.into()).collect();
        assert_eq!(f.solve(&7.into(), SILENT).unwrap().states(99), Some(expected));
    });
}
