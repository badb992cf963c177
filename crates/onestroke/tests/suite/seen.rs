//! Seeds, alphabets, redraws and shuffles, against trying every seed with a model of the program.

use std::collections::BTreeSet;

use onestroke::front::{CallOptions, Direction, Prng, RecoverOptions, Watch};
use onestroke::num_bigint::{BigInt, BigUint};
use proptest::prelude::{Strategy, any};

use crate::programs::{is_installed, run_java};
use crate::recovery::{prng, results};
use crate::slow::check;

const SILENT: Watch<'static> = Watch::SILENT;
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

fn with(preset: &str, calls: &[&str], set: impl FnOnce(&mut CallOptions)) -> Prng {
    let mut options = CallOptions::default();
    set(&mut options);
    prng(preset, &[]).with_options(calls, &options).unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shown {
    Numbers,
    Letters,
    /// The results below a bound are drawn again.
    Accepted,
    Shuffled(Direction),
}

/// A small program. It shares no code with the engine.
#[derive(Clone, Debug)]
struct Model {
    width: u32,
    terms: [u64; 3],
    call: u8,
    choices: u64,
    shown: Shown,
    count: usize,
}

fn models() -> impl Strategy<Value = Model> {
    let shown = [
        Shown::Numbers,
        Shown::Letters,
        Shown::Accepted,
        Shown::Shuffled(Direction::Down),
        Shown::Shuffled(Direction::Up),
    ];
    let terms = (any::<[u16; 3]>(), 0..4).prop_map(|([c, a, b], kind)| {
        [u64::from(c) | 1, 4 * u64::from(a) + 1, if kind == 0 { 4 * u64::from(b) } else { 0 }]
    });
    (8..=13u32, terms, 0..3u8, 4..=20u64, 0..shown.len(), 3..10usize).prop_map(
        move |(width, terms, call, choices, index, count)| Model {
            width,
            terms,
            call,
            choices,
            shown: shown[index],
            count,
        },
    )
}

impl Model {
    fn step(&self, x: u64) -> u64 {
        self.terms.iter().rfold(0, |sum, a| (sum * x + a) % (1 << self.width))
    }

    fn draw(&self, x: &mut u64, n: u64) -> u64 {
        *x = self.step(*x);
        [(*x * n) >> self.width, (*x >> 2) % n, (*x ^ *x >> 3) % n][self.call as usize]
    }

    fn generator(&self) -> Prng {
        let Self { width, terms: [c, a, b], choices, .. } = self;
        let call = [format!("x * n >> {width}"), "(x >> 2) % n".into(), "(x ^ x >> 3) % n".into()];
        let has_n = matches!(self.shown, Shown::Letters | Shown::Shuffled(_));
        let call = call[self.call as usize]
            .replace('n', &if has_n { "n".into() } else { choices.to_string() });
        with(&format!("{b}x^2 + {a}x + {c} mod 2^{width}"), &[&call], |options| {
            options.lang = Some(onestroke::front::Lang::C);
            match self.shown {
                Shown::Numbers => {}
                Shown::Letters => options.alphabet = Some(LETTERS[..*choices as usize].into()),
                Shown::Accepted => options.accept = Some(format!("1..{choices}")),
                Shown::Shuffled(direction) => options.shuffle = Some(direction),
            }
        })
    }

    fn values(&self, mut x: u64) -> Vec<String> {
        let Shown::Shuffled(direction) = self.shown else {
            let mut draws = std::iter::repeat_with(|| self.draw(&mut x, self.choices));
            let mut next = || match self.shown {
                Shown::Letters => LETTERS[draws.next().unwrap() as usize..][..1].into(),
                _ => draws
                    .find(|&value| value > 0 || self.shown == Shown::Numbers)
                    .unwrap()
                    .to_string(),
            };
            return (0..self.count).map(|_| next()).collect();
        };
        let (mut items, mut sizes): (Vec<usize>, Vec<usize>) =
            ((0..self.count).collect(), (2..=self.count).collect());
        if direction == Direction::Down {
            sizes.reverse();
        }
        for n in sizes {
            items.swap(n - 1, self.draw(&mut x, n as u64) as usize);
        }
        items.iter().map(ToString::to_string).collect()
    }

    fn fitting(&self, values: &[String]) -> BTreeSet<u64> {
        (0..1 << self.width).filter(|&x| self.values(x) == values).collect()
    }
}

fn numbers(states: &[BigUint]) -> BTreeSet<u64> {
    states.iter().map(|state| state.try_into().unwrap()).collect()
}

#[test]
fn outputs_recover_any_and_find_are_as_in_the_model() {
    check(200, (models(), any::<u64>(), 1..5usize), |(model, start, wanted), _| {
        let (start, generator) = (start % (1 << model.width), model.generator());
        let values = model.values(start);
        let ours = match model.shown {
            Shown::Shuffled(_) => generator.orders(model.count, &start.into(), &0.into(), SILENT),
            _ => generator.outputs(&start.into(), &0.into(), SILENT),
        };
        assert!(
            ours.unwrap()
                .take(model.count)
                .map(|value| value.to_string())
                .eq(values.iter().cloned())
        );

        let fitting = model.fitting(&values);
        let all = generator.recover(&values, 1 << 13, SILENT).unwrap();
        assert_eq!(numbers(&all.states().states(1 << 13).unwrap()), fitting);

        let mut options = RecoverOptions::default();
        options.any = Some(wanted);
        let some = numbers(
            &generator.recover_with(&values, &options, SILENT).unwrap().states().states(9).unwrap(),
        );
        assert!(some.len() == wanted.min(fitting.len()) && some.is_subset(&fitting));

        let mut orbit = std::iter::successors(Some(0), |&x| Some(model.step(x)));
        let steps = orbit.position(|x| fitting.contains(&x)).unwrap();
        assert_eq!(generator.find(&0.into(), &values, 1, SILENT).unwrap(), [steps.into()]);
    });
}

fn seeded(
    generator: &Prng,
    values: &[String],
    seeds: [i64; 2],
    skip: [u64; 2],
) -> Vec<(BigInt, BigUint)> {
    let mut options = RecoverOptions::default();
    (options.seeds, options.skip) =
        (Some(seeds[0].into()..=seeds[1].into()), skip[0].into()..=skip[1].into());
    options.max = 1 << 20;
    match generator.recover_with(values, &options, SILENT) {
        Ok(recovery) => {
            recovery.seeds().iter().map(|found| (found.seed.clone(), found.steps.clone())).collect()
        }
        Err(error) if error.is_no() => Vec::new(),
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn seeds_and_steps_are_as_in_the_model() {
    check(
        200,
        (models(), any::<[u16; 3]>(), 0..40u64, 0..3u64),
        |(model, numbers, least, spread), _| {
            let [start, a, b] = numbers.map(|number| i64::from(number) % (1 << model.width));
            let (seeds, skip) = ([a.min(b), a.max(b)], [least, least + spread * spread * 9]);
            let values = model.values(start as u64);
            let fitting = model.fitting(&values);
            let mut expected = Vec::new();
            for seed in seeds[0]..=seeds[1] {
                let orbit = std::iter::successors(Some(seed as u64), |&x| Some(model.step(x)))
                    .zip(0..=skip[1]);
                let fits = orbit.filter(|(x, steps)| *steps >= skip[0] && fitting.contains(x));
                expected.extend(fits.map(|(_, steps)| (BigInt::from(seed), BigUint::from(steps))));
            }
            let found = seeded(&model.generator(), &values, seeds, skip);
            // With none, another reading of the call may have some.
            assert!(found == expected || expected.is_empty() && model.call == 2);
        },
    );
}

#[test]
fn every_presets_rule_for_seeds_is_searched_as_a_loop_would() {
    for preset in onestroke::Preset::all().iter().chain(onestroke::Preset::other_moduli()) {
        let generator = with(preset.name, &[], |options| options.alphabet = Some("a-f".into()));
        let shown = |seed: i64, steps: u64| {
            let outputs = generator.outputs(
                &generator.state(&seed.into()).ok()?.into(),
                &steps.into(),
                SILENT,
            );
            Some(outputs.unwrap().take(3).map(|letter| letter.to_string()).collect::<Vec<_>>())
        };
        let Some(values) = shown(77, 1) else { continue };
        let seeds = [if shown(-300, 0).is_some() { -300 } else { 0 }, 700];
        let pairs = (seeds[0]..=seeds[1]).flat_map(|seed| (0..=2).map(move |steps| (seed, steps)));
        let expected = pairs.filter(|&(seed, steps)| shown(seed, steps).as_ref() == Some(&values));
        let expected: Vec<(BigInt, BigUint)> =
            expected.map(|(seed, steps)| (seed.into(), steps.into())).collect();
        assert_eq!(seeded(&generator, &values, seeds, [0, 2]), expected, "{}", preset.name);
    }
}

#[test]
fn a_planted_seed_is_found_in_a_wide_range() {
    const NOW: i64 = 1_700_000_123_456;
    for (preset, call, count, seed, reach, steps) in [
        ("java", "nextInt(27)", 9, NOW, 1 << 31, 0),
        ("java", "nextBoolean()", 50, NOW, 1 << 21, 0),
        ("java", "nextInt()", 3, NOW, 1 << 20, 100_000),
        ("java", "nextInt(100)", 12, -5, 1 << 40, 3),
        ("pcg32", "pcg32() % 6", 20, NOW, 1 << 20, 0),
        ("musl", "rand() % 7", 20, 1_700_000_000, 1 << 20, 2),
        ("minstd", "x % 10", 14, 1_700_000_000, 1 << 24, 0),
        ("wichmann-hill", "runif()", 2, 1_700_000_000, 1 << 28, 0),
    ] {
        let generator = prng(preset, &[call]);
        let start = generator.polynomial().jump(
            &generator.state(&seed.into()).unwrap().into(),
            &steps.into(),
            SILENT,
        );
        let values = results(&generator, &start.unwrap(), count);
        let found = seeded(&generator, &values, [seed - reach, seed + reach], [0, steps]);
        assert_eq!(found, [(seed.into(), steps.into())], "{preset} {call}");
    }
}

#[test]
fn a_token_is_recovered_through_its_redraws() {
    let token = with("java", &[], |options| {
        (options.alphabet, options.accept) = (Some(" -z".into()), Some("0-9A-Za-z".into()))
    });
    let start = BigUint::from(81_447_737_726_127u64);
    let letters = results(&token, &start, 48).concat();
    assert_eq!(letters, "rZUAZ26O7pExsv2kOG1oAgbxgcszY2hMtdoKZngAfhVQiy2c");
    let recovery = token.recover(&[&letters[..32]], 100, SILENT).unwrap();
    assert!(recovery.states().states(100).unwrap().contains(&start));
    assert!(
        recovery
            .after(&start)
            .unwrap()
            .take(16)
            .map(|letter| letter.to_string())
            .eq(letters[32..].chars().map(String::from))
    );
}

#[test]
fn a_jvm_shuffles_alike() {
    if !is_installed("javac") {
        return;
    }
    let printed = run_java(
        "",
        "for (int seed = 0; seed < 20; seed++) {
            var deck = new java.util.ArrayList<Integer>();
            for (int card = 0; card < 30 + 2 * seed; card++) deck.add(card);
            java.util.Collections.shuffle(deck, new java.util.Random(seed));
            System.out.println(deck);
        }",
    );
    let shuffler = with("java", &[], |options| options.shuffle = Some(Direction::Down));
    assert_eq!(printed.lines().count(), 20);
    for (line, seed) in printed.lines().zip(0..) {
        let (deck, start): (Vec<&str>, _) = (
            line.trim_matches(['[', ']']).split(", ").collect(),
            shuffler.state(&seed.into()).unwrap(),
        );
        let ours = shuffler.orders(deck.len(), &start.clone().into(), &0.into(), SILENT).unwrap();
        assert!(ours.zip(&deck).all(|(ours, theirs)| ours.to_string() == *theirs));
        assert_eq!(
            shuffler.recover(&deck, 10, SILENT).unwrap().states().states(10),
            Some(vec![start])
        );
    }
}

#[test]
fn a_bad_set_or_order_is_named() {
    let failure = |alphabet: &str, accept: Option<&str>, shuffle, values: &[&str]| {
        let mut options = CallOptions::default();
        (options.alphabet, options.accept) =
            (Some(alphabet.into()).filter(|_| !alphabet.is_empty()), accept.map(Into::into));
        options.shuffle = shuffle;
        let generator = prng("java", &[]).with_options(&["nextInt(n)"], &options);
        generator
            .and_then(|generator| generator.recover(values, 10, SILENT))
            .unwrap_err()
            .to_string()
    };
    assert!(failure("a-za", None, None, &[]).contains("'a' is in the set twice"));
    assert!(failure("z-a", None, None, &[]).contains("backwards"));
    assert!(failure("a-z", None, None, &["ab!"]).contains("'!' is not in the alphabet"));
    assert!(failure("a-z", Some("A"), None, &[]).contains("'A' is not in the alphabet"));
    assert!(failure("a-z", Some("a-m"), None, &["abz"]).contains("value 3 is outside"));
    assert!(failure("", None, Some(Direction::Up), &["0", "1", "1"]).contains("each item once"));
}

/// The slow side is the program's own results from each seed, which no lane works out.
#[test]
fn seeds_of_states_that_need_two_words_are_all_found() {
    let mixers =
        ["((x >> 64) xor (x >> 71)) % 6", "((x >> 9) xor x) & 3", "((x >> 40) xor (x >> 65)) & 7"];
    for map in ["lehmer64", "3^77 * x + 7^40 mod 2^128", "5^39 * x + 1 mod 2^96"] {
        for call in mixers {
            let source = prng(map, &[call]);
            let of_seed = |seed: &BigInt| results(&source, &source.state(seed).unwrap(), 3);
            let values = of_seed(&1234.into());
            let seeds = (7..=3000).map(BigInt::from);
            let expected: Vec<BigInt> = seeds.filter(|seed| of_seed(seed) == values).collect();
            let mut options = RecoverOptions::default();
            options.seeds = Some(7.into()..=3000.into());
            let found = source.recover_with(&values, &options, SILENT).unwrap();
            let found: Vec<BigInt> = found.seeds().iter().map(|own| own.seed.clone()).collect();
            assert_eq!(found, expected, "{map} with {call}");
        }
    }
}
