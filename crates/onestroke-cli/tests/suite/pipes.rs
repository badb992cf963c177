//! Closed pipes, full disks and conversations.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use crate::run::PROGRAM;

fn command(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        "seq mmix -n 1e18",
        "seq mmix -n 1e18 --raw",
        "stream --seed 1",
        "shuffle 1e18 --seed 1",
        "random --seed 1 -n 1e18",
    ] {
        let mut child = command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for arguments in [
        "eval x 1",
        "check x",
        "seq mmix -n 1e18",
        "stream --seed 1",
        "draw x -w 2",
        "completions bash",
        "--help",
    ] {
        let output =
            command(arguments).stdout(File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"), "{arguments}");
    }
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let mut child = command("eval x+1 -").stdin(Stdio::piped()).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(stdout).lines();
    for x in 0..3 {
        stdin.write_all(format!("{x}\n").as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), (x + 1).to_string());
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
