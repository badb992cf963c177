//! Running the program.

use std::io::Write;
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_onestroke");

pub struct Run {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the program with arguments that hold no spaces, and this standard input.
pub fn feed(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut command = Command::new(PROGRAM);
    command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The program may rightly stop reading early.
    let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        bytes: output.stdout,
    }
}

pub fn run(arguments: &str) -> Run {
    feed(arguments, "")
}

/// The output of a run that must succeed.
#[track_caller]
pub fn answer(arguments: &str) -> String {
    let run = run(arguments);
    assert_eq!(run.code, 0, "{arguments}: {}", run.stderr);
    run.stdout
}

impl Run {
    #[track_caller]
    pub fn expect(&self, code: i32, stdout: &str, reason: &str) {
        assert_eq!((self.code, &self.stdout[..]), (code, stdout), "{}", self.stderr);
        assert!(self.stderr.contains(reason), "{:?} lacks {reason:?}", self.stderr);
    }
}
