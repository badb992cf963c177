//! Random typed lines, read by us and run by cc, rustc and Python: the same value, or a refusal.

use std::fs;
use std::process::Command;

use onestroke::front::{DynPolynomial, Watch};
use onestroke::num_bigint::BigInt;
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::programs::{compile_and_run, output_of};
use crate::slow::cases;

const STATES: [u64; 4] = [1, 100, 0x7654_3210_FEDC_BA98, u64::MAX];
const NUMBERS: [&str; 16] = [
    "0",
    "1",
    "3",
    "5",
    "7",
    "16",
    "255",
    "1000",
    "65536",
    "0xFFFF",
    "1664525",
    "2147483647",
    "0x80000000",
    "0xFFFFFFFF",
    "4294967296",
    "0x5DEECE66D",
];

/// Expressions from some leaves, and from forms in which `@` and `#` stand for operands.
pub fn expressions(leaves: BoxedStrategy<String>, forms: Vec<String>) -> BoxedStrategy<String> {
    let grow = move |inner: BoxedStrategy<String>| {
        (select(forms.clone()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('@', &a).replace('#', &b))
    };
    leaves.prop_recursive(4, 10, 2, grow).boxed()
}

pub fn forms(text: &str) -> Vec<String> {
    text.split(';').map(|form| form.trim().into()).collect()
}

/// A compiler takes many lines at once, so these are drawn ahead, and a failure is not shrunk.
pub fn draw<S: Strategy>(strategy: S, count: u64) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..cases(count)).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// A line that we read with no note, and the states to try it on.
struct Line {
    text: String,
    /// The type of `x`.
    ty: &'static str,
    f: DynPolynomial,
    states: [u64; 4],
}

/// A note marks a line that the language leaves undefined, or that another language reads otherwise.
fn accepted(lines: Vec<(&'static str, String)>) -> Vec<Line> {
    let count = lines.len();
    let read = |(ty, text): (_, String)| {
        let f = DynPolynomial::parse(&text, None, Watch::SILENT).ok()?;
        let states = STATES.map(|x| u64::try_from(x % f.modulus()).unwrap());
        f.notes().iter().all(|note| Some(note) == f.width_note()).then_some(Line {
            text,
            ty,
            f,
            states,
        })
    };
    let lines: Vec<Line> = lines.into_iter().filter_map(read).collect();
    assert!(lines.len() > count / 5, "only {} of {count} lines were read", lines.len());
    lines
}

fn assert_agree(lines: &[Line], printed: &str) {
    let (mut values, mut misread) = (printed.lines(), Vec::new());
    for (line, x) in lines.iter().flat_map(|line| line.states.map(|x| (line, x))) {
        let (theirs, modulus) =
            (values.next().unwrap().parse::<BigInt>().unwrap(), BigInt::from(line.f.modulus()));
        let ours = BigInt::from(line.f.eval(&x.into()).unwrap());
        // Only a signed type, or Python with no modulus, gives another member of the class.
        let is_exact = !line.text.contains("int32_t")
            && !line.text.contains(" i32")
            && line.f.width_note().is_none()
            && line.f.degree() > 0;
        let theirs = if is_exact { theirs } else { (theirs % &modulus + &modulus) % &modulus };
        if ours != theirs {
            misread
                .push(format!("{} gives {theirs} at {x}, but was read as {:?}", line.text, line.f));
        }
    }
    misread.sort_by_key(String::len);
    assert!(misread.is_empty(), "the shortest first: {:#?}", &misread[..misread.len().min(12)]);
}

#[test]
fn c_lines_mean_what_cc_makes_of_them() {
    let literal = (select(&NUMBERS[..]), select(&["", "", "u", "LL", "ull"][..]))
        .prop_map(|(n, suffix)| format!("{n}{suffix}"));
    let leaves = prop_oneof![Just("x".to_string()), literal.clone(), literal].boxed();
    let mut all = forms(
        "@ + #; @ - #; @ * #; (@ + #); (@ * # + 1); (@) * x; - @; ~@; (@ << 3); (@ << 31); (@ & #); (@ % #); (@ / #); (@ ^ #); ++x; (@) & 0xFFFF; (@) % 1000u",
    );
    all.extend(
        ["uint8_t", "int16_t", "int", "unsigned", "int32_t", "long long", "uint64_t"]
            .map(|ty| format!("({ty})(@)")),
    );
    let line =
        (select(&["uint16_t", "uint32_t", "int32_t", "uint64_t"][..]), expressions(leaves, all));
    let lines = accepted(draw(line.prop_map(|(ty, body)| (ty, format!("{ty} y = {body};"))), 4000));

    let block = |Line { text, ty, states, .. }: &Line| {
        let states = states.map(|x| format!("{x}ull")).join(", ");
        format!(
            "for (int i = 0; i < 4; i++) {{ {ty} x = (uint64_t[]){{{states}}}[i]; {text} printf(\"%llu\\n\", (unsigned long long)(u{})y); }}\n",
            ty.trim_start_matches('u')
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("main.c");
    // One function of very many lines would crash the compiler.
    for lines in lines.chunks(4000) {
        let body: String = lines.iter().map(block).collect();
        let main =
            format!("#include <stdint.h>\n#include <stdio.h>\nint main(void) {{\n{body}}}\n");
        fs::write(&source, main).unwrap();
        assert_agree(lines, &compile_and_run("cc", &["-w", "-fwrapv"], &source));
    }
}

#[test]
fn rust_lines_mean_what_rustc_makes_of_them() {
    // Each expression is built in one type, and may hold one in another through a cast.
    let typed = |ty: &'static str, other: Option<BoxedStrategy<String>>| {
        let literal = select(&NUMBERS[..]).prop_map(move |n| format!("({n}u64 as {ty})"));
        let small = select(&NUMBERS[..7]).prop_map(move |n| format!("{n}{ty}"));
        let inner = other
            .unwrap_or(Just("x".to_string()).boxed())
            .prop_map(move |inner| format!("(({inner}) as {ty})"));
        let all = forms(
            "(@).wrapping_mul(#); (@).wrapping_add(#); (@).wrapping_sub(#); (@).wrapping_neg(); (@).wrapping_pow(3); (@ * # + 1); (@ << 5); (@ & 255); (@ % 100); (@ ^ #)",
        );
        expressions(prop_oneof![inner, literal, small].boxed(), all)
    };
    let body = |ty| {
        prop_oneof![
            typed(ty, None),
            typed(ty, Some(typed("u32", None))),
            typed(ty, Some(typed("i32", None))),
            typed(ty, Some(typed("u64", None)))
        ]
    };
    let line = |ty| body(ty).prop_map(move |body| ("u64", format!("let y: {ty} = {body};")));
    let lines =
        accepted(draw(prop_oneof![line("u16"), line("u32"), line("i32"), line("u64")], 1500));

    let function = |Line { text, ty, states, .. }: &Line| {
        format!("(|x: {ty}| {{ {text} y as i128 }}, {states:?}),\n")
    };
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("main.rs");
    let table: String = lines.iter().map(function).collect();
    let main = "for (f, states) in LINES { for x in states { println!(\"{}\", f(*x)); } }";
    fs::write(
        &source,
        format!(
            "const LINES: &[(fn(u64) -> i128, [u64; 4])] = &[{table}];\nfn main() {{ {main} }}"
        ),
    )
    .unwrap();
    let flags = ["--cap-lints=allow", "-Coverflow-checks=off"];
    assert_agree(&lines, &compile_and_run("rustc", &flags, &source));
}

#[test]
fn python_lines_mean_what_python_makes_of_them() {
    let leaves =
        prop_oneof![Just("x".to_string()), select(&NUMBERS[..]).prop_map(String::from)].boxed();
    let all = forms(
        "@ + #; @ - #; @ * #; (@ + #); (@) * x; -@; ~@; ++x; (@)**2; -x**3; (@ << 40); (@ & #); (@ % #); (@ ^ #); (@) % 2**48; (@) % 1000",
    );
    let line = (select(&["lambda x: ", "y: int = "][..]), expressions(leaves, all));
    let lines =
        accepted(draw(line.prop_map(|(head, body)| ("int", format!("{head}{body}"))), 4000));

    let block = |Line { text, states, .. }: &Line| match text.starts_with("lambda") {
        true => format!("for x in {states:?}: print(({text})(x))\n"),
        false => format!("for x in {states:?}:\n    {text}\n    print(y)\n"),
    };
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("main.py");
    fs::write(&source, lines.iter().map(block).collect::<String>()).unwrap();
    assert_agree(&lines, &output_of(Command::new("python3").arg(source)));
}
