//! Random calls, read by us and run by cc and the JVM: the same results, which are never denied.

use std::fs;

use onestroke::Error;
use onestroke::front::{CallOptions, Lang, Prng, Value, Watch};
use proptest::prelude::Strategy;
use proptest::sample::select;

use crate::languages::{draw, expressions, forms};
use crate::programs::{compile_and_run, is_installed, run_java};
use crate::recovery::{prng, within};

const SEED: u32 = 42;
const RESULTS: usize = 14;
/// A search that needs more reports of progress than this is slow, but denies nothing.
const REPORTS: u32 = 70;

/// In a form, `@` and `#` stand for operands.
struct Grammar {
    lang: Lang,
    preset: &'static str,
    draws: &'static str,
    constants: &'static str,
    integers: &'static str,
    /// Fractions from an integer, fractions from a fraction, and results from a fraction.
    to_reals: &'static str,
    reals: &'static str,
    from_reals: &'static str,
}

const SHARED: &str = "@ + #; @ - #; @ * #; (@) % 100; (@) % 7; (@) / 3; (@) / 1000; (@ & 255); (@ | #); (@ ^ #); \
                      ((@) >> 3); ((@) << 9); -(@); ~(@); (@ + #) % 6 + 1; ((@) < (#) ? 7 : -2); (int)(@); \
                      (long)(@); (short)(@); (@) % 26 + 'a'; (@) * 100 / 32768";

const C: Grammar = Grammar {
    lang: Lang::C,
    preset: "msvc",
    draws: "rand(); rand(); (rand() % 100)",
    constants: "1; 6; 100; 7u; 1000L; 0x7fff; 0x80000000; 3000000000; RAND_MAX; 5ull",
    integers: "(unsigned)(@); (char)(@); (unsigned char)(@); (uint16_t)(@); (uint64_t)(@); abs((int)(@) / 2); \
               !(@); ((@) == (#)); (@) / (RAND_MAX / 6 + 1); (@) % 10u",
    to_reals: "(float)(@); (double)(@); (@) / 32768.0; (@) / (RAND_MAX + 1.0f); (float)(@) / RAND_MAX",
    reals: "(@); (@) * 100; (@) * 2.0f - 1.0f; (@) + 0.1; (float)(@); fabs(@); (@) / 3",
    from_reals: "@; @; floor(@); round(@); (long)fmod(@, 1000.0); (@) < 0.5; ceil(@)",
};

const JAVA: Grammar = Grammar {
    lang: Lang::Java,
    preset: "java",
    draws: "r.nextInt(); r.nextInt(100); r.nextInt(16); r.nextLong(); r.nextInt(-9, 50); (r.nextBoolean() ? 3 : 8)",
    constants: "1; 6; 31; 1000L; 0x7fffffff; 0x80000000; 017; Integer.MAX_VALUE",
    integers: "(byte)(@); (int)(char)(@); ((@) >>> 5); Math.abs(@); Math.floorMod(@, 10); Math.floorDiv(@, 7); \
               Math.max(@, #); ((@) << 35)",
    to_reals: "r.nextDouble(); r.nextFloat(); (float)(@); (@) / 1000.0; (@) * 0.5f; r.nextDouble() * (@)",
    reals: "(@); (@) * 100; (@) * 2F - 1F; (@) + 0.1; (float)(@); Math.abs(@); (@) / 3",
    from_reals: "@; @; (int)(@); (long)(@); Math.floor(@); Math.round(@); (@) < 0.5",
};

/// One call for each function that a call may have. Its operand is made to show the function's types.
fn function_calls(names: &str, operands: &[&str]) -> Vec<String> {
    let names = forms(names);
    names
        .iter()
        .flat_map(|name| operands.iter().map(|operand| name.replace('@', operand)))
        .collect()
}

const C_FUNCTIONS: &str = "labs(@) % 40000 * 1000000; llabs(@) % 40000 * 1000000; fabs(@); fabsf(@); sqrt(fabs(@)); \
    sqrtf(fabs(@)); floor(@); floorf(@); ceil(@); ceilf(@); trunc(@); truncf(@); rint(@); rintf(@); round(@); \
    roundf(@); lround(@); llround(@); fmod(@, 7); fmodf(@, 7); fmin(@, 5); fminf(@, 5); fmax(@, 5); \
    fmaxf(@, 5); (@) / pow(2, 31); (@) / powf(2, 31); abs((int)(@) / 2)";
const CPP_FUNCTIONS: &str = "std::abs(@); std::floor(@); std::sqrt(std::abs(@)); std::min((long)(@), 5L); \
    std::max((double)(@), 5.0)";
const C_OPERANDS: [&str; 4] = [
    "rand() - 16000",
    "(rand() - 16000) / 2.0",
    "(rand() - 16000) * 0.37f",
    "rand() * 300000000001L",
];
const JAVA_FUNCTIONS: &str = "Math.abs(@); Math.min(@, 5); Math.max(@, 5); Math.floor(@); Math.ceil(@); \
    Math.rint(@); Math.round(@); Math.sqrt(Math.abs((double)(@))); (@) / Math.pow(2, 31); Double.max(@, 5); \
    Math.floorMod((long)(@), 7); Math.floorDiv((long)(@), 7); Long.max((int)(@), 3) * 1000000000; \
    Long.min((int)(@), 3) * 1000000000; Integer.max((int)(@), 3) * 1000000000; Float.min((int)(@), 5)";
const JAVA_OPERANDS: [&str; 4] =
    ["r.nextInt()", "r.nextLong()", "r.nextInt(99) / -2.0", "r.nextFloat() * 99"];

#[test]
fn every_function_is_among_those_that_are_compared() {
    let source = include_str!("../../src/text/call/functions.rs");
    let arms =
        source.lines().filter(|line| line.trim().starts_with("(\"") && line.contains(", &["));
    let names: Vec<&str> = arms.flat_map(|arm| arm.split('"').skip(1).step_by(2)).collect();
    let compared = [C_FUNCTIONS, CPP_FUNCTIONS, JAVA_FUNCTIONS].concat();
    // None of these languages has the `mod` of mathematics, but its spelling is part of `fmod`'s.
    let lacking: Vec<_> =
        names.iter().filter(|name| !compared.contains(&format!("{name}("))).collect();
    assert!(names.len() > 20 && lacking.is_empty(), "{lacking:?}");
}

impl Grammar {
    fn calls(&self, count: u64) -> Vec<String> {
        let leaves = select([forms(self.draws), forms(self.draws), forms(self.constants)].concat());
        let integers = expressions(leaves.boxed(), [forms(SHARED), forms(self.integers)].concat());
        let steps = [self.to_reals, self.reals, self.from_reals].map(|text| select(forms(text)));
        let call = (integers, steps, 0..3).prop_map(|(integer, steps, kind)| match kind {
            0 => steps.iter().fold(integer, |inner, form| form.replace('@', &inner)),
            _ => integer,
        });
        // C leaves the order of several draws open, and its compilers differ.
        let draws = |call: &String| call.matches("rand()").count() + call.matches("r.next").count();
        let most = if self.lang == Lang::C { 1 } else { 3 };
        draw(call, count).into_iter().filter(|call| (1..=most).contains(&draws(call))).collect()
    }

    fn generator(&self, call: &str, lang: Option<Lang>) -> Result<Prng, Error> {
        let mut options = CallOptions::default();
        options.lang = lang;
        prng(self.preset, &[]).with_options(&[call], &options)
    }

    /// `printed` has a line of results for each call.
    fn check(&self, calls: &[String], printed: &str) {
        assert_eq!(printed.lines().count(), calls.len());
        let mut recovered = 0;
        for (call, line) in calls.iter().zip(printed.lines()) {
            let theirs: Vec<&str> = line.split_whitespace().collect();
            let typed = self
                .generator(call, Some(self.lang))
                .unwrap_or_else(|error| panic!("{call}: {error}"));
            assert!(agree(&typed, &theirs), "{call} gives {line}");
            recovered += usize::from(is_recovered(&typed, &theirs, call));
            if let Ok(plain) = self.generator(call, None) {
                assert!(agree(&plain, &theirs) || !plain.notes().is_empty(), "{call} has no note");
            }
        }
        assert!(
            recovered > calls.len() / 4,
            "only {recovered} of {} were searched to the end",
            calls.len()
        );
    }
}

fn agree(prng: &Prng, theirs: &[&str]) -> bool {
    let start = prng.state(&SEED.into()).unwrap().into();
    let ours = prng.outputs(&start, &0.into(), Watch::SILENT).unwrap();
    let mut words = [0; 300];
    let filled = ours.clone().fill(&mut words);
    assert!(
        ours.clone()
            .take(filled)
            .eq(words[..filled].iter().map(|&word| Value::Integer(word.into())))
    );
    ours.zip(theirs).all(|(ours, theirs)| match ours {
        Value::Double(ours) => theirs.parse() == Ok(ours),
        Value::Float(ours) => theirs.parse() == Ok(ours),
        Value::Boolean(ours) => {
            [ours.to_string(), u8::from(ours).to_string()].contains(&theirs.to_string())
        }
        ours => ours.to_string() == theirs.trim_end_matches(".0"),
    })
}

/// Whether the search ended with the true state. It may be refused, but it must not say no.
fn is_recovered(prng: &Prng, values: &[&str], call: &str) -> bool {
    let start = prng.state(&SEED.into()).unwrap();
    match within(REPORTS, |watch| prng.recover(values, 64, watch)) {
        Ok(recovery) => {
            let mut classes = recovery.states().classes();
            assert!(
                classes.any(|class| &start % class.step == *class.residue),
                "{call}: {values:?}"
            );
            true
        }
        Err(error) => {
            assert!(
                !error.is_no() && !error.to_string().starts_with("value "),
                "{call}: {values:?}: {error}"
            );
            false
        }
    }
}

#[test]
#[cfg(all(unix, target_pointer_width = "64"))]
fn calls_are_computed_as_c_does() {
    let calls = [C.calls(160), function_calls(C_FUNCTIONS, &C_OPERANDS)].concat();
    let rows: String = calls.iter().map(|call| format!("ROW({call});\n")).collect();
    let program = format!(
        r#"#include <math.h>
        #include <stdint.h>
        #include <stdio.h>
        int abs(int); long labs(long); long long llabs(long long);
        #define RAND_MAX 0x7fff
        static uint32_t state;
        static int draw(void) {{ return (state = state * 214013 + 2531011) >> 16 & RAND_MAX; }}
        #define rand draw
        #define SHOW(v) printf(_Generic(v, float: "%#.9g ", double: "%#.17g ", int: "%d ", unsigned: "%u ", \
            long: "%ld ", long long: "%lld ", default: "%llu "), v)
        #define ROW(...) state = {SEED}; for (int i = 0; i < {RESULTS}; i++) SHOW(+(__VA_ARGS__)); puts("")
        int main(void) {{ {rows} }}"#
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.c"), program).unwrap();
    let flags =
        ["-w", "-fwrapv", "-fsigned-char", "-ffp-contract=off", "-Wl,--no-as-needed", "-lm"];
    C.check(&calls, &compile_and_run("cc", &flags, &folder.path().join("main.c")));
}

#[test]
#[cfg(all(unix, target_pointer_width = "64"))]
fn functions_are_computed_as_cpp_does() {
    if !is_installed("c++") {
        return;
    }
    let calls = function_calls(CPP_FUNCTIONS, &C_OPERANDS);
    let rows: String = calls.iter().map(|call| format!("ROW({call});\n")).collect();
    let program = format!(
        r#"#include <algorithm>
        #include <cmath>
        #include <iostream>
        static unsigned state;
        static int draw() {{ return (state = state * 214013 + 2531011) >> 16 & 0x7fff; }}
        #define rand draw
        #define ROW(...) state = {SEED}; for (int i = 0; i < {RESULTS}; i++) std::cout << (__VA_ARGS__) << ' '; std::cout << '\n'
        int main() {{ std::cout.precision(17); std::cout << std::showpoint; {rows} }}"#
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.cpp"), program).unwrap();
    C.check(
        &calls,
        &compile_and_run("c++", &["-ffp-contract=off"], &folder.path().join("main.cpp")),
    );
}

#[test]
fn a_call_may_use_the_states_own_name_and_type() {
    let first = |step, call| {
        let mut options = CallOptions::default();
        options.lang = Some(Lang::C);
        let generator = prng(step, &[]).with_options(&[call], &options).unwrap();
        crate::recovery::results(&generator, &3u8.into(), 1).remove(0)
    };
    let step = "uint32_t next = next * 1103515245 + 12345;";
    assert_eq!(first(step, "return(unsigned)(next / 65536) % 32768;"), "17747");
    assert_eq!(first("int32_t s = s * 1103515245 + 12345;", "s >> 16"), "-15021");
}

#[test]
fn calls_are_computed_as_java_does() {
    if !is_installed("javac") {
        return;
    }
    let mut calls = [JAVA.calls(150), function_calls(JAVA_FUNCTIONS, &JAVA_OPERANDS)].concat();
    calls.push("Math.floorMod(r.nextLong(), 10) + 0x7fffffff".into());
    let members = format!(
        "static java.util.Random r = new java.util.Random();
        static void row(java.util.function.Supplier<Object> call) {{
            r.setSeed({SEED});
            for (int i = 0; i < {RESULTS}; i++) System.out.print(call.get() + \" \");
            System.out.println();
        }}"
    );
    let rows: String = calls.iter().map(|call| format!("row(() -> {call});\n")).collect();
    JAVA.check(&calls, &run_java(&members, &rows));
}

#[test]
fn the_released_reading_keeps_its_answers_with_a_note() {
    let first = |preset, call| {
        let generator = prng(preset, &[call]);
        let start = generator.state(&SEED.into()).unwrap();
        (crate::recovery::results(&generator, &start, 1).remove(0), !generator.notes().is_empty())
    };
    assert_eq!(first("java", "nextInt() * 31 % 100"), ("-85".into(), true));
    assert_eq!(first("java", "nextInt() // 1000"), ("-1170106".into(), false));
    assert_eq!(first("msvc", "rand() / 2"), ("87.5".into(), true));
    assert_eq!(first("msvc", "rand() % 6 + 1;"), ("2".into(), false));
    // As mathematics this makes no sense, so it is C.
    assert_eq!(first("msvc", "rand() / 2 % 10").0, "7");
}
