//! The examples in the README, the docs and `--help`, run in a shell.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::run::{PROGRAM, answer};

/// Runs a line with the program on the path, and both of its outputs in one.
fn shell(line: &str, folder: &Path) -> Output {
    let bin = Path::new(PROGRAM).parent().unwrap().display();
    let line = line.replace("cargo run --release --", "onestroke");
    let mut command = Command::new("sh");
    command.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(folder);
    command.env("PATH", format!("{bin}:{}", std::env::var("PATH").unwrap())).output().unwrap()
}

#[test]
fn every_console_block_prints_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in docs
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md")])
    {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        // A block of C is a file, which its first comment names.
        for source in text.split("```c\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            fs::write(folder.path().join(source[3..].split(':').next().unwrap()), source).unwrap();
        }
        for block in
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            for example in block.split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = String::from_utf8(shell(line, folder.path()).stdout).unwrap();
                assert_eq!(printed.trim_end(), shown, "{line} in {}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 30, "only {count} examples were found");
}

#[test]
fn every_command_has_examples_that_run() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("states.txt"), "0\n1\n6\n").unwrap();
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let help = answer(&format!("{command}--help"));
        let groups = help.split("\n\n").filter(|part| {
            ["You ", "Other:", "Commands:"].iter().any(|title| part.starts_with(title))
        });
        let listed = groups
            .flat_map(|part| part.lines().skip(1))
            .filter_map(|line| line.split_whitespace().next());
        commands
            .extend(listed.filter(|name| *name != "help").map(|name| format!("{command}{name} ")));
        for example in help.split_once("Examples:\n").expect(&command).1.lines() {
            let output = shell(example, folder.path());
            let is_sound = output.status.success()
                || example.contains("check") && output.status.code() == Some(1);
            assert!(is_sound, "{example}: {}", String::from_utf8_lossy(&output.stdout));
        }
    }
}

#[test]
fn the_readmes_rust_is_the_example_that_is_built() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let [readme, example] = ["README.md", "crates/onestroke/examples/readme.rs"]
        .map(|path| fs::read_to_string(root.join(path)).unwrap().replace('\r', ""));
    let block = readme.split("```rust\n").nth(1).unwrap().split("```").next().unwrap();
    assert!(example.contains(block));
}
