//! Lists on standard input.

use crate::run::{answer, feed};

const EVAL: &str = "eval 4x^3+x+1 -w 4 -";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_way_of_saving_a_list() {
    let texts = [
        "0\n1\n6",
        "\u{feff}0\r\n1\r\n6\r\n",
        "0\r1\r6\r\u{1a}",
        "# states\n\n 0 \n0x1 # one\n// six\n\t6\u{a0}\n\n",
        "\"0\",\n'1';;\n=\"6\"\n,,\n",
        "sep=;\r\n0.0\r\n1E+00\r\n'006\r\n",
        "```\n2^4-16\n-15+2^4\n+6\n```\n",
    ];
    for text in texts {
        let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        let encoded = [text, &marked]
            .map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
        for bytes in encoded.into_iter().flatten().chain([text.into()]) {
            let run = feed(EVAL, bytes);
            assert_eq!(
                (run.code, &run.stdout[..], &run.stderr[..]),
                (0, "1\n6\n7\n", ""),
                "{text:?}"
            );
        }
    }
}

#[test]
fn one_header_is_skipped_with_a_note() {
    feed(EVAL, "\n\"state\"\n0\n").expect(0, "1\n", "skipped line 2 as a header: state");
    feed(EVAL, b"\xe9tat\n0\n").expect(0, "1\n", "header");
    feed(EVAL, "title\nstate\n0\n").expect(2, "", "line 2");
    feed(EVAL, "state\n").expect(2, "", "no values");
    feed(EVAL, "").expect(0, "", "");
}

#[test]
fn a_doubtful_line_is_named_and_earlier_answers_stand() {
    for (line, cause) in [
        ("6z!", "unexpected"),
        ("state", "expected an integer"),
        ("ff", "0x"),
        ("1,2", "comma"),
        ("1 2", "operator"),
        ("3 -2", "one integer"),
        ("2024-01-02", "one integer"),
        ("1.000", "thousands"),
        ("1.23457E+18", "rounded"),
        ("1E+18", "rounded"),
        ("9007199254740993.0", "rounded"),
        ("#N/A", "missing"),
        ("NaN", "missing"),
        ("18446744073709551616", "width"),
        (&"1".repeat(200_000), "128 KiB"),
    ] {
        let run = feed("eval x -", format!("7\r\n\r\n{line}\r\n8\r\n"));
        run.expect(2, "7\n", "line 3: ");
        run.expect(2, "7\n", cause);
    }
    feed("eval x -", "deadbeef\n").expect(2, "", "0x");
    feed("eval x -", "1.23456789E+08\n18446744073709551615\n").expect(
        0,
        "123456789\n18446744073709551615\n",
        "",
    );
    feed("eval x -", b"\xff\xfe\0\0").expect(2, "", "UTF-32");
}

#[test]
fn seq_runs_from_each_listed_start() {
    feed("seq x+1 --from - -n 2", "5\n9\n").expect(0, "5\n6\n9\n10\n", "");
    feed("seq x+1 --skip -", "5\n").expect(2, "", "not a list");
}

#[test]
fn a_no_keeps_its_line() {
    feed("distance randu 1 -", "65539\n5\n1\n").expect(1, "1\n\n0\n", "line 2: unreachable");
}

#[test]
fn long_lists_match_seq_across_the_switch_to_tables() {
    for width in [64, 100, 300] {
        let map = format!("4x^3+x+1 -w {width}");
        let positions: String = (0..3000u64).map(|i| format!("{}\n", i * 1_000_003)).collect();
        let states = answer(&format!("seq {map} --stride 1000003 -n 3000"));
        feed(&format!("jump {map} 0 -"), &positions).expect(0, &states, "");
        feed(&format!("distance {map} 0 -"), &states).expect(0, &positions, "");
    }
}
