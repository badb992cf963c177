//! The presets against the real programs: the C library, and a JVM where one is installed.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::recovery::{prng, results};

pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn compile_and_run(compiler: &str, flags: &[&str], source: &Path) -> String {
    let program = source.with_extension("exe");
    output_of(Command::new(compiler).args(flags).arg(source).arg("-o").arg(&program));
    output_of(&mut Command::new(program))
}

/// Whether a tool can be run. `scripts/test` names those that are missing. Under `.ci/run` none may be.
pub fn is_installed(tool: &str) -> bool {
    let is_installed = Command::new(tool).arg("--version").stdin(Stdio::null()).output().is_ok();
    let is_required = std::env::var_os("ONESTROKE_TEST_ALL_TOOLS").is_some();
    assert!(is_installed || !is_required, "{tool} cannot be run");
    is_installed
}

/// What a JVM prints for the body of a `main`.
pub fn run_java(members: &str, main: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("Main.java");
    fs::write(
        &source,
        format!("class Main {{ {members} public static void main(String[] a) {{ {main} }} }}"),
    )
    .unwrap();
    output_of(Command::new("java").arg(source))
}

const SEEDS: [i64; 6] = [0, 1, 42, -1, 1 << 32, i64::MIN + 5];

/// Checks printed lines, for each seed and then each case, against our own results.
fn assert_agree(printed: &str, cases: &[(&str, &[&str])], count: usize) {
    let mut lines = printed.lines();
    for (seed, (name, calls)) in
        SEEDS.iter().flat_map(|&seed| cases.iter().map(move |case| (seed, case)))
    {
        let generator = prng(name, calls);
        for ours in results(&generator, &generator.state(&seed.into()).unwrap(), count) {
            let theirs = lines.next().unwrap();
            let is_equal = match (ours.contains('.'), calls.contains(&"nextFloat()")) {
                (true, true) => ours.parse::<f32>() == theirs.parse(),
                (true, false) => ours.parse::<f64>() == theirs.parse(),
                _ => ours == theirs,
            };
            assert!(is_equal, "{name} {calls:?} from {seed}: {ours} against {theirs}");
        }
    }
    assert_eq!(lines.next(), None);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
fn glibc_gives_the_same_results() {
    let source = tempfile::tempdir().unwrap();
    let seeds = SEEDS.map(|seed| format!("{seed}L")).join(", ");
    let program = format!(
        r#"#include <stdio.h>
        #include <stdlib.h>
        #define SHOW(format, call) for (int i = 0; i < 50; i++) printf(format "\n", call)
        int main(void) {{
            static char table[8];
            long seeds[] = {{{seeds}}};
            for (int s = 0; s < 6; s++) {{
                srand48(seeds[s]); SHOW("%.20f", drand48());
                srand48(seeds[s]); SHOW("%ld", lrand48());
                srand48(seeds[s]); SHOW("%ld", mrand48() % 1000);
                initstate(seeds[s], table, 8); SHOW("%ld", random() % 6 + 1);
            }}
        }}"#
    );
    fs::write(source.path().join("main.c"), program).unwrap();
    let cases: [(&str, &[&str]); 4] = [
        ("drand48", &[]),
        ("drand48", &["lrand48()"]),
        ("drand48", &["mrand48() % 1000"]),
        ("glibc-type0", &["rand() % 6 + 1"]),
    ];
    assert_agree(&compile_and_run("cc", &[], &source.path().join("main.c")), &cases, 50);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn libstdcpp_gives_the_same_results() {
    if !is_installed("g++") {
        return;
    }
    let calls = [
        "uniform_int_distribution(0, 9)",
        "uniform_int_distribution(-50, 1500000000)",
        "uniform_int_distribution(0, 2147483644)",
        "uniform_real_distribution(0.0, 1.0)",
        "uniform_real_distribution(-3.0, 7.0)",
    ];
    let engines = ["minstd_rand", "minstd_rand0"];
    let show = |engine: &str, call: &str| {
        format!(
            "{{ {engine} engine(seed); for (int i = 0; i < 200; i++) cout << {call}(engine) << endl; }}\n"
        )
    };
    let body: String =
        engines.iter().flat_map(|engine| calls.map(|call| show(engine, call))).collect();
    let seeds = SEEDS.map(|seed| format!("{seed}L")).join(", ");
    let program = format!(
        "#include <iostream>\n#include <random>\nusing namespace std;\n\
         int main() {{ cout.precision(17); for (long seed : {{{seeds}}}) {{ {body} }} }}"
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.cpp"), program).unwrap();
    let printed = compile_and_run(
        "g++",
        &["-std=c++17", "-ffp-contract=off"],
        &folder.path().join("main.cpp"),
    );
    let each_call = |engine| calls.iter().map(move |call| (engine, std::slice::from_ref(call)));
    assert_agree(&printed, &engines.into_iter().flat_map(each_call).collect::<Vec<_>>(), 200);
    let rolls: Vec<&str> = printed.lines().skip(10 * 200 * 2).take(30).collect();
    assert_eq!(
        onestroke::front::identify(&rolls, onestroke::front::Watch::SILENT).unwrap()[0].call,
        calls[0]
    );
}

/// Compares a script's lines with a preset's results.
fn assert_script_agrees(mut command: Command, name: &str, call: &str, seed: u64, count: usize) {
    let generator = prng(name, &[call]);
    let ours = results(&generator, &generator.state(&seed.into()).unwrap(), count);
    assert!(output_of(&mut command).lines().eq(&ours), "{name} from {seed}");
}

#[test]
fn bash_and_perl_give_the_same_results() {
    let script = |program: &str, flag: &str, text: String| {
        let mut command = Command::new(program);
        command.args([flag, &text]);
        command
    };
    let is_recent = || {
        output_of(&mut script("bash", "-c", "RANDOM=1; echo $RANDOM $RANDOM".into()))
            == "16807 10791\n"
    };
    // The first value after the seed 1407677000 * 65537 is 0, and so is passed over. In 100,000 values some repeat.
    let zero_first = 1_407_677_000 * 65_537 % ((1 << 31) - 1);
    for (seed, count) in
        [(0, 9), (1, 100_000), ((1 << 31) - 1, 9), (5_000_000_000, 9), (zero_first, 9)]
    {
        if is_installed("bash") && is_recent() {
            let text =
                format!("RANDOM={seed}; for ((i = 0; i < {count}; i++)); do echo $RANDOM; done");
            assert_script_agrees(script("bash", "-c", text), "bash", "$RANDOM", seed, count);
        }
        if is_installed("perl") {
            let text = format!("srand({seed}); print int(rand(1000)), qq(\\n) for 1..50");
            assert_script_agrees(script("perl", "-e", text), "perl", "int(rand(1000))", seed, 50);
        }
    }
    assert!(prng("perl", &[]).state(&(-5).into()).unwrap_err().to_string().contains("sign"));
    let bash = prng("bash", &[]);
    assert_eq!(bash.seed(&bash.state(&20_261_220.into()).unwrap()), Some(20_261_220u32.into()));
}

#[test]
fn a_rounding_takes_the_meaning_of_its_spelling_or_its_preset() {
    // From the state 0, each operand is -2.5.
    let first = |name: &str, function: &str| {
        let generator = prng(name, &[&format!("{function}(min(x, 0) - 2.5)")]);
        (
            results(&generator, &0u8.into(), 1).remove(0),
            generator.notes().iter().any(|note| note.contains("BASIC")),
        )
    };
    for (name, function, expected, is_noted) in [
        ("vb6", "Int", "-3", false),
        ("vb6", "int", "-3", false),
        ("vb6", "Fix", "-2", false),
        ("vb6", "CInt", "-2", false),
        ("vb6", "round", "-2", false),
        ("msvc", "int", "-2", false),
        ("msvc", "Int", "-2", true),
        ("msvc", "round", "-3", false),
        ("msvc", "Math.round", "-2", false),
        ("delphi", "Round", "-2", false),
    ] {
        assert_eq!(first(name, function), (expected.into(), is_noted), "{name} {function}");
    }
    let basic = prng("vb6", &["Int(Rnd * 21 - 10)"]);
    assert_eq!(results(&basic, &327_680u32.into(), 6), ["4", "1", "2", "-4", "-4", "6"]);
    assert_eq!(results(&prng("vb6", &["(min(x, 0) - 7.5) Mod 5"]), &0u8.into(), 1), ["-3"]);
}

#[test]
fn a_jvm_gives_the_same_results() {
    if !is_installed("javac") {
        return;
    }
    let calls = [
        "nextInt()",
        "nextInt(1)",
        "nextInt(64)",
        "nextInt(100)",
        "nextInt(1073741825)",
        "nextLong()",
        "nextFloat()",
        "nextDouble()",
        "nextBoolean()",
        "nextInt() % 7",
        "nextInt() >>> 5",
        "nextInt(3, 11)",
        "nextInt(-5, 95)",
        "nextInt(-2000000000, 2000000000)",
    ];
    let show = |call: &&str| {
        format!("r.setSeed(seed); for (int i = 0; i < 200; i++) System.out.println(r.{call});\n")
    };
    let (seeds, body) = (
        SEEDS.map(|seed| format!("{seed}L")).join(", "),
        calls.iter().map(show).collect::<String>(),
    );
    let main = format!(
        "var r = new java.util.Random(); for (long seed : new long[] {{{seeds}}}) {{ {body} }}"
    );
    let cases: Vec<(&str, &[&str])> =
        calls.iter().map(|call| ("java", std::slice::from_ref(call))).collect();
    assert_agree(&run_java("", &main), &cases, 200);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn glibcs_default_generator_is_named_and_not_denied_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    let program = r#"#include <stdio.h>
        #include <stdlib.h>
        int main(void) { for (int i = 0; i < 40; i++) printf("%d\n", rand()); }"#;
    fs::write(folder.path().join("main.c"), program).unwrap();
    let printed = compile_and_run("cc", &[], &folder.path().join("main.c"));
    let values: Vec<&str> = printed.lines().collect();
    let error = onestroke::front::identify(&values, onestroke::front::Watch::SILENT).unwrap_err();
    assert!(error.to_string().starts_with("these results are from glibc's default rand()"));
    assert!(prng("glibc-type0", &[]).notes()[0].contains("default"));
}

#[test]
fn other_programs_known_results() {
    // What musl 1.2, GSL 2.7, libstdc++ 12 and Microsoft C print.
    for (name, seed, expected) in [
        ("musl", 0, ["2049033599", "2025915578"]),
        ("coveyou", 12_345, ["152411370", "2611454670"]),
        ("vax", 12_346, ["852725875", "36930328"]),
        ("minstd", 0, ["48271", "182605794"]),
        ("minstd0", 851_842_431, ["1789746915", "472956876"]),
        ("msvc", 1, ["41", "18467"]),
        // The sample in the C standard, compiled.
        ("ansi-c", 1, ["16838", "5758"]),
        // R 4.2.2, Boost 1.74, OpenCV 4.6, and the C of Lemire's testingRNG.
        ("wichmann-hill", 1, ["0.12971341365353894", "0.982240726317961"]),
        ("wichmann-hill", -7, ["0.9002658998582067", "0.4355349042249723"]),
        ("ranecu", 42, ["2147455086", "1996777821"]),
        ("ranecu", -7, ["2134026072", "2016406985"]),
        ("ranecu", 2_147_483_500, ["2140852789", "325135134"]),
        ("opencv", 0, ["130063606", "3003295397"]),
        ("opencv", -7, ["910445241", "458676542"]),
        ("lehmer64", 42, ["4298048059008371034", "14666044600434061271"]),
        // As the tests of public ports of each program have them.
        ("delphi", 1, ["0.031379939522594213", "0.8610484672244638"]),
        ("newlib", 1, ["1481765933", "1085377743"]),
        ("borland", 0x1234, ["8151", "11177"]),
        ("melee", 1, ["41", "51235"]),
        ("nas", 314_159_265, ["0.7945219111887383", "0.8690652738745399"]),
        ("pokemon-gen5", 0, ["0", "1904791564"]),
        // The second and third of those ports' results, since its srand takes a step.
        ("borland32", 0x1234, ["11177", "8835"]),
        // The formula of OpenMC's src/random_lcg.cpp at 08055e9, worked out in Python.
        ("openmc", 1, ["0.7108173598816713", "0.7529960058059412"]),
    ] {
        let (generator, seed): (_, i64) = (prng(name, &[]), seed);
        assert_eq!(
            results(&generator, &generator.state(&seed.into()).unwrap(), 2),
            expected,
            "{name}"
        );
    }
    let basic = results(&prng("vb6", &[]), &327_680u32.into(), 3);
    assert_eq!(basic, ["0.7055475", "0.533424", "0.5795186"]);
    // The states of generator 2 in MCNP's own table of checks, of which a result shows the top 53 bits.
    let checks = [9_219_741_426_499_971_446u64, 666_764_808_255_707_375, 4_935_109_208_453_540_924];
    let fractions = checks.map(|state| ((state >> 10) as f64 / 2f64.powi(53)).to_string());
    assert_eq!(results(&prng("mcnp2-v6", &[]), &1u8.into(), 3), fractions);
    let (pcg, mut peer) =
        (prng("pcg32", &[]), rand_pcg::Pcg32::new(42, 1_442_695_040_888_963_407 >> 1));
    let theirs: Vec<String> = (0..50).map(|_| rand::Rng::next_u32(&mut peer).to_string()).collect();
    assert_eq!(results(&pcg, &pcg.state(&42.into()).unwrap(), 50), theirs);
}
