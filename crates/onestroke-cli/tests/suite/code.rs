//! `code`: each language's file, run at the edges and at random, against the library.

use onestroke::OneStrokeRng;
use onestroke::front::{DynPolynomial, Watch};
use onestroke::num_bigint::BigUint;
use onestroke::rand_core::{Rng, SeedableRng};

use crate::run::{answer, run};
use crate::tools::{self, Tool};

const SILENT: Watch<'static> = Watch::SILENT;

/// One question for each of a file's four functions.
struct Case<'a> {
    name: &'a str,
    width: u32,
    has_distance: bool,
    x: u64,
    y: u64,
    n: u64,
}

fn maps() -> Vec<DynPolynomial> {
    let mut rng = OneStrokeRng::seed_from_u64(1);
    let named = [
        "java",
        "randu",
        "mcnp",
        "mmix",
        "minstd",
        "n64",
        "opencv",
        "x + 1 mod 2",
        "3x + 4 mod 2^64",
        "7x + 2 mod 2^32",
        "-x mod 2^9",
        "21x + 7 mod 10^19",
        "21x + 7 mod 10^14",
        "31x + 7 mod 30^6",
        "7x + 5 mod 2^64 - 59",
        "-2x - 1 mod 2^32 - 5",
        "-2x - 1 mod 2^48 - 59",
    ];
    let mut maps: Vec<_> =
        named.iter().map(|text| DynPolynomial::parse(text, None, SILENT).unwrap()).collect();
    for (width, degree) in
        [(3, 2), (5, 3), (31, 3), (32, 2), (33, 5), (48, 3), (63, 4), (64, 3), (64, 70)]
    {
        maps.push(DynPolynomial::random_one_stroke(width, degree, &mut rng, SILENT).unwrap());
    }
    for width in [7, 32, 47, 64] {
        maps.push(DynPolynomial::random_permutation(width, 1, &mut rng, SILENT).unwrap());
    }
    maps
}

/// The four answers, as a harness prints them. A distance that is never reached is `-`.
fn expected(f: &DynPolynomial, case: &Case<'_>) -> String {
    let x = &case.x.into();
    let distance = case.has_distance.then(|| match f.distance(x, &case.y.into(), SILENT) {
        Err(error) if error.is_no() => "-".into(),
        steps => format!("{:x}", steps.unwrap()),
    });
    let states = [f.eval(x), f.invert(x), f.jump(x, &case.n.into(), SILENT)]
        .map(|state| format!("{:x}", state.unwrap()));
    states.into_iter().chain(distance).collect::<Vec<_>>().join(" ")
}

fn most_steps(tool: &Tool, f: &DynPolynomial) -> u64 {
    match tool.language {
        "lua" => (1 << 52) - 1,
        "fortran" if f.modulus().count_ones() > 1 => i64::MAX.cast_unsigned(),
        _ => u64::MAX,
    }
}

/// All the maps' files go into one program, between `before` and a `main` made of each case's lines.
fn check(tool: &Tool, main: fn(&[String], &str) -> String, lines: fn(&Case<'_>) -> String) {
    if !tool.is_installed() {
        return;
    }
    let (mut files, mut names, mut body, mut answers) =
        (String::new(), Vec::new(), String::new(), Vec::new());
    let (is_lua, mut rng) = (tool.language == "lua", OneStrokeRng::seed_from_u64(2));
    for (index, f) in maps().iter().enumerate().filter(|(_, f)| !is_lua || f.width() <= 48) {
        let (name, modulus) = (
            format!("{}{index}", if index == 0 { "A_name_of_twenty__c" } else { "g" }),
            f.modulus(),
        );
        let text = f.to_string().replace(' ', "");
        let file = answer(&format!(
            "code {} -m {modulus} --emit {} --name {name}",
            text.split("mod").next().unwrap(),
            tool.language
        ));
        assert!(file.lines().count() < 200, "{f} takes {} lines", file.lines().count());
        let has_distance =
            !file.contains("ask `onestroke distance`") && !file.contains("A distance takes");
        assert!(has_distance || modulus.count_ones() > 1);
        let word = |number: BigUint| u64::try_from(number % &modulus).unwrap();
        let (last, most) = (word(&modulus - 1u8), most_steps(tool, f));
        let mut random = || word(rng.next_u64().into());
        let (x, n) = (random(), random() & most);
        let reached = word(f.jump(&x.into(), &n.into(), SILENT).unwrap());
        for (x, y, n) in [
            (0, last, most),
            (last, 0, 0),
            (last, last, last.min(most)),
            (x, reached, n),
            (random(), random(), most - 77),
        ] {
            let case = Case { name: &name, width: f.width(), has_distance, x, y, n };
            body += &(lines(&case) + "\n");
            answers.push((expected(f, &case), f.to_string()));
        }
        files += &match tool.language {
            "lua" => format!("do\n{file}end\n"),
            "java" => file.replace("public final class", "final class"),
            _ => file,
        };
        names.push(name);
    }
    // Java runs the first class of a file.
    let mut parts = [files, main(&names, &body)];
    parts.rotate_left(usize::from(tool.language == "java"));
    let printed = tool.run(&parts.concat()).to_lowercase();
    assert_eq!(printed.lines().count(), answers.len());
    for (line, (answer, map)) in printed.lines().zip(answers) {
        assert_eq!(line.trim(), answer, "{map}");
    }
}

fn c_lines(&Case { name, has_distance, x, y, n, .. }: &Case<'_>) -> String {
    let distance =
        format!("if ({name}_distance({x}u, {y}u, &steps)) show(steps); else printf(\"-\");");
    format!(
        "show({name}_step({x}u)); show({name}_back({x}u)); show({name}_jump({x}u, {n}u));\n{}\nputs(\"\");",
        if has_distance { &distance } else { "" }
    )
}

#[test]
fn c_and_cpp() {
    let main = |_: &[String], body: &str| {
        let show =
            "static void show(uint64_t value) { printf(\"%llx \", (unsigned long long)value); }";
        format!("#include <stdio.h>\n{show}\nint main(void) {{\nuint64_t steps;\n{body}}}\n")
    };
    check(&tools::C, main, c_lines);
    check(&tools::CPP, main, c_lines);
}

#[test]
fn rust() {
    let lines = |&Case { name, has_distance, x, y, n, .. }: &Case<'_>| {
        let distance = format!(
            "{name}_distance({x}, {y}).map_or(\"-\".into(), |steps| format!(\"{{steps:x}}\"))"
        );
        let distance = if has_distance { &distance } else { "String::new()" };
        format!(
            "println!(\"{{:x}} {{:x}} {{:x}} {{}}\", {name}_step({x}), {name}_back({x}), {name}_jump({x}, {n}), {distance});"
        )
    };
    let tool = if tools::CLIPPY.is_installed() { &tools::CLIPPY } else { &tools::RUST };
    check(tool, |_, body| format!("fn main() {{\n{body}}}\n"), lines);
}

#[test]
fn python() {
    let main = |_: &[String], body: &str| {
        format!(
            "def show(*all): print(*('-' if one is None else '%x' % one for one in all))\n{body}"
        )
    };
    check(&tools::PYTHON, main, |&Case { name, has_distance, x, y, n, .. }| {
        let distance =
            if has_distance { format!("{name}_distance({x}, {y})") } else { String::new() };
        format!(
            "assert {name}_jump({name}_jump({x}, -{n}), {n}) == {x}; show({name}_step({x}), {name}_back({x}), {name}_jump({x}, {n}), {distance})"
        )
    });
}

#[test]
fn javascript() {
    let main = |_: &[String], body: &str| {
        format!(
            "const show = (...all) => console.log(all.map((one) => one?.toString(16) ?? '-').join(' '));\n{body}"
        )
    };
    check(&tools::JS, main, |&Case { name, width, has_distance, x, y, n }| {
        let [x, y] = [x, y].map(|state| format!("{state}{}", if width > 32 { "n" } else { "" }));
        let distance =
            if has_distance { format!("{name}_distance({x}, {y})") } else { String::new() };
        format!(
            "show({name}_step({x}), {name}_jump({name}_back({name}_step({x})), -1), {name}_jump({x}, {n}n), {distance});"
        )
    });
}

#[test]
fn lua() {
    let main = |_: &[String], body: &str| {
        format!(
            "local function hex(one) return one and string.format('%x ', one) or '-' end\n{body}"
        )
    };
    let lines = |&Case { name, has_distance, x, y, n, .. }: &Case<'_>| {
        let distance =
            if has_distance { format!("hex({name}_distance({x}, {y}))") } else { "''".into() };
        format!(
            "print(hex({name}_step({x})) .. hex({name}_back({x})) .. hex({name}_jump({x}, {n})) .. {distance})"
        )
    };
    check(&tools::LUA_5_1, main, lines);
    check(&tools::LUA_5_4, main, lines);
    for map in
        ["java", "minstd", "n64", "21x+7 -m 10^6"].iter().filter(|_| tools::LUACHECK.is_installed())
    {
        assert!(
            tools::LUACHECK.run(&answer(&format!("code {map} --emit lua"))).contains("0 warnings")
        );
    }
}

#[test]
fn fortran() {
    let main = |names: &[String], body: &str| {
        let uses: String = names.iter().map(|name| format!("use {name}_mod\n")).collect();
        format!(
            "program main\nuse iso_fortran_env, only: i8 => int64\n{uses}integer(i8) :: x, y, n, steps\n{body}end program\n"
        )
    };
    check(&tools::FORTRAN, main, |&Case { name, has_distance, x, y, n, .. }| {
        let [x, y, n] = [x, y, n].map(u64::cast_signed);
        let distance = format!(
            "if ({name}_distance(x, y, steps)) then\nprint '(z0)', steps\nelse\nprint '(a)', '-'\nend if"
        );
        format!(
            "x = {x}_i8\ny = {y}_i8\nn = {n}_i8\nif ({name}_jump({name}_jump(x, n), -n) /= x) error stop\nwrite (*, '(3(z0, \" \"))', advance='no') &\n{name}_step(x), {name}_back(x), {name}_jump(x, n)\n{}",
            if has_distance { &distance } else { "print *" }
        )
    });
}

fn class_of(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..]
}

#[test]
fn java() {
    let main = |_: &[String], body: &str| {
        let show = "static String hex(long value) { return Long.toHexString(value) + ' '; }\n\
                    static String hex(java.util.OptionalLong steps) { return steps.isPresent() ? hex(steps.getAsLong()) : \"-\"; }";
        format!(
            "class Main {{\n{show}\npublic static void main(String[] arguments) {{\n{body}}}\n}}\n"
        )
    };
    check(&tools::JAVA, main, |&Case { name, has_distance, x, y, n, .. }| {
        let class = class_of(name);
        let [x, y, n] = [x, y, n].map(|number| format!("{number:#x}L"));
        let distance = if has_distance {
            format!(" + hex({class}.distance({x}, {y}))")
        } else {
            String::new()
        };
        format!(
            "System.out.println(hex({class}.step({x})) + hex({class}.back({x})) + hex({class}.jump({x}, {n})){distance});"
        )
    });
}

#[test]
fn csharp() {
    let main = |_: &[String], body: &str| {
        let show = "static string Hex(ulong? value) { return value.HasValue ? value.Value.ToString(\"x\") + ' ' : \"-\"; }";
        format!("class Program {{\n{show}\nstatic void Main() {{\n{body}}}\n}}\n")
    };
    check(&tools::CSHARP, main, |&Case { name, has_distance, x, y, n, .. }| {
        let class = class_of(name);
        let distance = if has_distance {
            format!(" + Hex({class}.Distance({x}, {y}))")
        } else {
            String::new()
        };
        format!(
            "System.Console.WriteLine(Hex({class}.Step({x})) + Hex({class}.Back({x})) + Hex({class}.Jump({x}, {n})){distance});"
        )
    });
}

#[test]
fn python_is_exact_on_integers_that_overflow() {
    // This stands for one of NumPy's, which the Python package's own tests use.
    let narrow = "class Narrow:\n    def __init__(self, value): self.astype = lambda _: value\n";
    for map in ["mmix", "4x^3+x+1"].iter().filter(|_| tools::PYTHON.is_installed()) {
        let main = "x, n = Narrow(2**63 + 5), Narrow(10**18)\n\
                    print(rng_distance(x, Narrow(rng_jump(x, n))), rng_back(Narrow(rng_step(x))))";
        let printed =
            tools::PYTHON.run(&(answer(&format!("code {map} --emit python")) + narrow + main));
        assert_eq!(printed.trim(), "1000000000000000000 9223372036854775813");
    }
}

#[test]
fn what_it_cannot_write_is_refused_with_the_cause() {
    for (arguments, cause) in [
        ("2x+1 --emit c", "step back"),
        ("rc6 --emit c", "one-stroke"),
        ("9x^3+x+1 -m 3^9 --emit c", "power of two"),
        ("lehmer64 --emit js", "up to 64 bits"),
        ("mmix --emit lua", "up to 48 bits"),
        ("java --emit c --name a-b", "identifier"),
        ("java --emit c --name 9lives", "identifier"),
        ("java --emit csharp --name step", "member"),
        ("java --emit c --json", "--json"),
    ] {
        run(&format!("code {arguments}")).expect(2, "", cause);
    }
    let source = answer("code 5*x+1;/*typed*/ -w 8 --emit c");
    assert!(
        source.contains("onestroke code '5*x + 1 mod 2^8' --emit c") && !source.contains("/*typed")
    );
}
