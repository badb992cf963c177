//! Arguments, output forms and exit codes.

use onestroke::rand_core::{Rng, SeedableRng};
use onestroke::{OneStrokeRng, Shuffle};
use serde_json::{Value, json};

use crate::run::{answer, feed, run};

#[test]
fn negative_values_and_options_go_anywhere() {
    for arguments in
        ["eval -x^2 -w 8 3", "-w8 eval -x^2 -0x3", "eval -n^2 -3 --width=8", "eval -w 8 -- -x^2 -3"]
    {
        assert_eq!(answer(arguments), "247\n");
    }
    assert_eq!(answer("seq -12x^3+x+1 --stride -1 -n3 -w 4 --hex"), "0x0\n0x3\n0x2\n");
}

#[test]
fn a_no_exits_with_1_and_the_reason() {
    run("distance randu 1 5").expect(1, "", "unreachable");
    run("jump x^2+x 6 -1").expect(1, "", "not a permutation");
    run("seq x^2+x --stride -1").expect(1, "", "not a permutation");
    run("poly inverse x^2").expect(1, "", "not a permutation");
    run("poly power x^2 -1").expect(1, "", "not a permutation");
    run("stream 3x+1 --seed 1").expect(1, "", "not one-stroke");
    run("shuffle 5 --seed 1 --index-of 5").expect(1, "", "not among");
    run("invert x^2 -w 3 1 3 4 5").expect(1, "1 3 5 7\n\n2 6\n\n", "3 has no preimage (and 1 more");
    assert_eq!([run("check x^2+1 -w 1").code, run("check x^2+1 -w 2").code], [0, 1]);
}

#[test]
fn bad_input_exits_with_2_and_the_cause() {
    for (arguments, cause) in [
        ("check 4x³+1.5x", "    4x³+1.5x\n        ^^^"),
        ("check x -w 0", "width"),
        ("check x -w 2^40", "width"),
        ("check x+1&15 -w 8", "width"),
        ("eval x -w 4 16", "width"),
        ("eval x 1 deadbeef", "0x"),
        ("distance java - 2^48", "TO: "),
        ("jump x 0 9^9^9^9", "STEPS: this number is too large"),
        ("jump x - -", "only one argument"),
        ("seq x -n -1", "negative"),
        ("seq x --raw --json", "do not apply"),
        ("random --degree 0 --seed 1", "degree"),
        ("poly compose java rc6", "different widths"),
        ("poly inverse rc6 -w 4096", "2048 bits"),
        ("fit no-such-file", "no-such-file"),
        ("stream java --seed 1", "128"),
        ("stream --seed -1", "--seed"),
        ("stream --seed 1 --stream 2^63", "2^63"),
        ("stream --seed 1 --stream 0 --bytes 2^67+1", "2^64 outputs"),
        ("stream --seed 1 --stream 0 --skip 2^64", "2^64 outputs"),
        ("stream --seed 1 --stream 1 --skip -1", "negative"),
        ("shuffle 2^64 --seed 1", "LEN"),
        ("shuffle 9 --seed 1 --shard 3/3", "from 0"),
        ("shuffle 9 --seed 1 -w 8", "does not apply"),
        ("frobnicate", "Usage"),
    ] {
        run(arguments).expect(2, "", cause);
    }
}

#[test]
fn json_has_one_object_a_line_and_integers_as_strings() {
    for (arguments, expected) in [
        ("eval x -1", json!({"state": "-1", "next": "18446744073709551615"})),
        ("invert x+1 0x10 --hex", json!({"state": "0x10", "preimages": ["0xf"]})),
        ("invert x^2 2", json!({"state": "2", "preimages": []})),
        ("invert x^2 0", json!({"state": "0", "classes": [{"residue": "0", "bits": "32"}]})),
        ("jump x+1 1 2", json!({"from": "1", "steps": "2", "to": "3"})),
        ("distance x 1 2", json!({"from": "1", "to": "2", "steps": null})),
        ("seq x -n 1 -w 100", json!({"state": "0"})),
        ("period 2x -w 8 1", json!({"state": "1", "period": "1", "tail": "8"})),
        ("cycles x+1", json!({"length": "18446744073709551616", "count": "1"})),
        (
            "poly power x+1 5",
            json!({"polynomial": "x + 5", "width": "64", "coefficients": ["5", "1"]}),
        ),
        ("shuffle 1 --seed 1", json!({"value": "0"})),
        ("shuffle 1 --seed 1 --index-of 0", json!({"value": "0", "index": "0"})),
    ] {
        let printed: Value =
            serde_json::from_str(&run(&format!("{arguments} --json")).stdout).unwrap();
        assert_eq!(printed, expected, "{arguments}");
    }
    let verdict: Value = serde_json::from_str(&run("check 5x+2 --json").stdout).unwrap();
    assert_eq!(
        (&verdict["one_stroke"], &verdict["suggestion"]),
        (&json!(false), &json!("5*x + 1"))
    );
    assert_eq!(verdict["conditions"][3]["holds"], false);
    assert_eq!(answer("presets --json").lines().count(), onestroke::Preset::all().len());
}

#[test]
fn sixty_four_preimages_are_listed_and_more_are_classes() {
    assert_eq!(answer("invert 64x -w 16 0").split(' ').count(), 64);
    assert_eq!(answer("invert 128x -w 16 128"), "1 mod 2^9\n");
    assert_eq!(answer("invert x^2(x-1) 0"), "0 mod 2^32, 1 mod 2^64\n");
}

#[test]
fn raw_words_are_the_printed_states() {
    for (width, size) in [(1, 1), (8, 1), (9, 2), (31, 4), (33, 8), (64, 8), (65, 16), (129, 24)] {
        let seq = format!("seq 4x^3+x+1 -w {width} --skip 1e9 -n 20000");
        let raw = run(&format!("{seq} --raw")).bytes;
        let states = raw
            .chunks(size)
            .map(|word| onestroke::num_bigint::BigUint::from_bytes_le(word).to_string());
        assert!(states.eq(answer(&seq).lines()), "{width}");
    }
}

#[test]
fn seq_says_when_it_must_repeat() {
    run("seq x+1 -w 4 --stride 8 -n 3").expect(0, "0\n8\n0\n", "repeat after the first 2");
    assert_eq!(run("seq x+1 -w 4 --stride 8 -n 2").stderr, "");
}

#[test]
fn random_polynomials_pass_the_check_and_repeat() {
    let drawn = run("random -n 20 --degree 6 -w 100");
    let seed = drawn.stderr.split(' ').nth(2).unwrap();
    assert_eq!(answer(&format!("random -n 20 --degree 6 -w 100 --seed {seed}")), drawn.stdout);
    assert_eq!(feed("check - -w 100", &drawn.stdout).code, 0);
    let permutations = feed("check -", answer("random -n 20 --permutation --seed 1"));
    assert!(permutations.code == 1 && !permutations.stdout.contains("not even a permutation"));
}

#[test]
fn a_long_polynomial_comes_through_standard_input() {
    let inverse = answer("poly inverse rc6 -w 1024");
    feed("poly compose - rc6 -w 1024", inverse).expect(0, "x\n", "");
    feed("cycles -", "x\nx\n").expect(2, "", "line 2");
}

#[test]
fn fit_says_how_far_the_states_vouch_for_it() {
    feed("fit - -w 30", answer("seq n64")).expect(
        0,
        "4*x^2 + 5*x + 1\n",
        "6 transitions confirm it",
    );
    feed("fit - -w 8", "0\n1\n6\n").expect(0, "5*x + 1\n", "none confirms it");
    feed("fit - -w 31", answer("seq randu --from 1")).expect(0, "65539*x\n", "not unique");
    feed("fit - -w 8", "state\n0\n\n2\n# note\n1\n7\n").expect(1, "", "line 6: no polynomial");
    feed("fit - -w 8", "0\n256\n").expect(2, "", "line 2");
    feed("fit -", "0\n").expect(2, "", "two states");
}

#[test]
fn stream_is_the_librarys_generator() {
    let bytes = |mut rng: OneStrokeRng, count| {
        let mut bytes = vec![0; count];
        rng.fill_bytes(&mut bytes);
        bytes
    };
    let root = OneStrokeRng::seed_from_u64(5);
    assert_eq!(run("stream --seed 5 --bytes 200003").bytes, bytes(root.clone(), 200_003));
    assert_eq!(run("stream --seed 5 --skip -1 --bytes 24").bytes[8..], bytes(root.clone(), 16));
    assert_eq!(
        run("stream --seed 5 --stream 9 --skip 3 --bytes 9").bytes,
        bytes(root.stream(9, 3..).unwrap(), 9)
    );
    let f = onestroke::Polynomial::new(128, &[1, 1, 0, 4]).and_then(TryInto::try_into).unwrap();
    assert_eq!(
        run("stream 4x^3+x+1 --seed 5 --bytes 99").bytes,
        bytes(root.with_polynomial(f).unwrap(), 99)
    );
    let end = run("stream --seed 5 --stream 9 --skip 2^64-2");
    assert_eq!((end.code, end.bytes.len()), (2, 16));
}

#[test]
fn shuffle_is_the_librarys_order() {
    let order: Vec<String> =
        Shuffle::new(20_000, 3).iter().map(|value| format!("{value}\n")).collect();
    assert_eq!(answer("shuffle 2e4 --seed 3"), order.concat());
    assert_eq!(
        answer("shuffle 2e4 --seed 3 --shard 1/4 --skip 10 -n 3"),
        order[5010..5013].concat()
    );
    assert_eq!(answer("shuffle 2e4 --seed 3 --shard 1/4 --skip 4999 -n 3"), order[9999]);
    feed("shuffle 2e4 --seed 3 --index-of -", order[..3].concat()).expect(0, "0\n1\n2\n", "");
    assert_eq!(answer("shuffle 0 --seed 3") + &answer("shuffle 5 --seed 3 --skip 1e30"), "");
}

#[test]
fn every_shell_has_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(answer(&format!("completions {shell}")).contains("index-of"));
    }
}

#[test]
fn an_argument_that_a_table_may_have_rounded_gets_a_note() {
    run("eval x 1.23457e+08").expect(0, "123457000\n", "rounded");
    run("jump x+1 0 1.23457E8").expect(0, "123457000\n", "rounded");
    assert_eq!(run("jump x+1 1.5e9 1.23456789e+08").stderr, "");
}
