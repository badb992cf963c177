//! Tables and JSON, written by the libraries that people use, and read back.

use onestroke::OneStrokeRng;
use onestroke::rand_core::{Rng, SeedableRng};
use serde_json::{Value, json};

use crate::run::{answer, feed};

const TEXTS: [&str; 20] = [
    "",
    "",
    "plain",
    "run #1",
    "a # b",
    "a,b",
    "a;b",
    "a|b",
    "a\tb",
    "5\" disk",
    "\"",
    "a, \"b\"",
    "two\nlines",
    "\r\n",
    "{\"state\":4}",
    "[1, 2]",
    "é",
    " padded ",
    "17",
    "x, // y",
];

struct Dice(OneStrokeRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn text(&mut self) -> String {
        TEXTS[self.below(TEXTS.len())].into()
    }

    fn states(&mut self) -> Vec<String> {
        (0..=self.below(5)).map(|_| (self.0.next_u64() >> self.below(64)).to_string()).collect()
    }

    /// A table whose column `place`, from 0, is called `state` and holds the values.
    fn table(&mut self, values: &[String], place: usize) -> Vec<u8> {
        let mut builder = csv::WriterBuilder::new();
        builder.delimiter(b",;\t|"[self.below(4)]);
        builder.terminator([csv::Terminator::CRLF, csv::Terminator::Any(b'\n')][self.below(2)]);
        builder.quote_style([csv::QuoteStyle::Necessary, csv::QuoteStyle::Always][self.below(2)]);
        let mut writer = builder.from_writer(Vec::new());
        let mut header = vec!["note"; place + 2 + self.below(2)];
        header[0] = ["", "#", "first name"][self.below(3)];
        header[place] = "state";
        writer.write_record(&header).unwrap();
        for value in values {
            let mut row: Vec<String> = header.iter().map(|_| self.text()).collect();
            row[place].clone_from(value);
            writer.write_record(&row).unwrap();
        }
        writer.into_inner().unwrap()
    }

    fn object(&mut self, state: &str) -> Value {
        let state = if self.below(2) == 0 { json!(state) } else { state.parse().unwrap() };
        json!({ "a": self.text(), "before": { "state": 4, "list": [1, self.text()] }, "state": state, "z": self.text() })
    }
}

#[track_caller]
fn assert_reads(text: &[u8], column: &str, states: &[String]) {
    let run = feed(&format!("eval x - --column {column}"), text);
    let expected = states.join("\n") + "\n";
    assert_eq!(
        (run.code, run.stdout),
        (0, expected),
        "{:?}: {}",
        String::from_utf8_lossy(text),
        run.stderr
    );
}

#[test]
fn random_tables_read_back() {
    let mut dice = Dice(OneStrokeRng::seed_from_u64(1));
    for _ in 0..300 {
        let (mut states, place) = (dice.states(), dice.below(3));
        assert_reads(&dice.table(&states, place), "state", &states);

        // A lost value is never its neighbour.
        states.extend([String::new(), "5".into()]);
        let run = feed("eval x - --column state", dice.table(&states, place));
        let without_gap = states.iter().filter(|state| !state.is_empty());
        assert!(run.stdout.lines().zip(without_gap).all(|(read, state)| read == state));
    }
}

#[test]
fn random_json_reads_back() {
    let mut dice = Dice(OneStrokeRng::seed_from_u64(2));
    for _ in 0..40 {
        let states = dice.states();
        let objects: Vec<Value> = states.iter().map(|state| dice.object(state)).collect();
        let lines: String = objects.iter().map(|object| format!("{object}\n")).collect();
        let indented: String = objects.iter().map(|object| format!("{object:#}\n")).collect();
        let array = Value::from(objects);
        for text in [lines, indented, format!("{array}"), format!("{array:#}")] {
            assert_reads(text.as_bytes(), "state", &states);
        }
    }
}

#[test]
fn long_json_and_our_own_read_back() {
    let states: Vec<String> = (0..40_000).map(|state| state.to_string()).collect();
    let array: Value = states.iter().map(|state| json!({ "at": "a/#", "state": state })).collect();
    assert_reads(array.to_string().as_bytes(), "state", &states);
    assert_reads(format!("{:#}", json!({ "state": states })).as_bytes(), "state", &states);

    let recovered = answer("recover java -1170105035 234785527 --next 2 --json");
    assert_reads(recovered.as_bytes(), "state", &["25214903879".into()]);
    feed("recover java - --column next", recovered).expect(0, "15386904305625\n", "");
    feed("eval x -", "[\n  {\n    \"state\": 7\n  }\n]").expect(0, "7\n", "");
}

#[test]
fn a_fault_in_a_table_is_named() {
    for (text, answered, cause) in [
        ("state\tn\n67\t69\n\t75\n", "67\n", "line 3: an empty cell"),
        ("{\"state\":67}\n{\"state\":81,,}\n", "67\n", "line 2: this JSON is broken"),
        ("{\"state\":67}\n{\"state\":81\n{\"state\":5}\n", "67\n", "line 2: this JSON is broken"),
        ("{\"state\":67}\n{\"state\":81", "67\n", "line 2: this JSON was cut off"),
        ("{\"state\":67}\nstopped\n", "67\n", "line 2"),
        ("{\"state\":1,\"state\":2}", "", "twice"),
        ("{\"state\":null}", "", "missing"),
        ("[{\"state\":67},", "67\n", "closing ]"),
    ] {
        feed("eval x - --column state", text).expect(2, answered, cause);
    }
}

#[test]
fn comments_in_a_table() {
    for (column, text, note) in [
        ("state", "colour,state\nred,6\n#ff0000,8\nblue,7\n", "skipped line 3 as a comment"),
        ("2", "#ff0000,8\nred,6\nblue,7\n", "skipped line 1 as a comment"),
        ("state", "# frame,state\n1,6\n2,7\n", ""),
        ("state", "# state, and more\nn,state # two\n1,6 # one, two\n2,7\n", ""),
        ("2", "1 6 # one, two\n2 7\n", ""),
        ("2", "run #1,6\nrun #2,7\n", ""),
    ] {
        feed(&format!("eval x - --column {column}"), text).expect(0, "6\n7\n", note);
    }
}

#[test]
fn tables_of_text_are_read_as_those_of_numbers() {
    for (column, text) in [
        ("2", "name,token\nA,jJkDEPYE\nB,dysCrAH2\n"),
        ("2", "Tokens\n\nn;token\n1;jJkDEPYE\n;\n2;dysCrAH2\n"),
        ("2", "A,jJkDEPYE\n#B,dysCrAH2\n"),
        ("token", "Tokens,\n,\n# two\nname,token\nA,jJkDEPYE\nB,dysCrAH2\n,\n"),
        ("token", "| n | token |\n|---|---|\n| 1 | jJkDEPYE |\n| 2 | dysCrAH2 |\n"),
    ] {
        let run = feed(&format!("recover java --alphabet a-zA-Z0-9 - --column {column}"), text);
        assert_eq!(run.stdout, "165334143485264\n", "{text:?}: {}", run.stderr);
    }
}
