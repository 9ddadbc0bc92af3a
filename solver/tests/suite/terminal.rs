//! Runs the command as a person would, since it prints otherwise for a terminal than for a pipe.

use std::path::Path;
use std::process::Command;

/// Only standard output is a terminal, so no spinner and no colour appears. Standard error comes first.
const PROGRAM: &str = r#"
import contextlib, os, subprocess, sys
ours, theirs = os.openpty()
child = subprocess.Popen(sys.argv[1], shell=True, stdout=theirs, stderr=sys.stdout)
os.close(theirs)
printed = b""
with contextlib.suppress(OSError):
    while chunk := os.read(ours, 4096):
        printed += chunk
child.wait()
sys.stdout.buffer.write(printed.replace(b"\r\n", b"\n"))
"#;

/// What a line of the shell prints, in which `alpaga` is the command under test.
pub fn in_terminal(line: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_alpaga")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let output = Command::new("python3").args(["-c", PROGRAM, line]).env("PATH", path).current_dir(folder).output();
    let output = output.expect("this test needs python3");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
