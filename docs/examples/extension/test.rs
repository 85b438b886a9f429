//! Each extension decides a test, and z3 proves the fact.

use std::{
    io::Write,
    process::{Command, Stdio},
};

/// The fact about `%x < %n` in a loop, where `body` computes both.
fn fact(body: &str, strategy: &str) -> Option<String> {
    let source = format!(
        "func.func @f(%m: index, %k: index) {{ affine.for %i = 0 to 2000 {{
           %zero = index.constant 0  %one = index.constant 1  {body}
           %c = index.cmp slt(%x, %n)  vector.print %c : i1 }} return }}"
    );
    let mut opt = Command::new(env!("CARGO_BIN_EXE_my-opt"));
    opt.arg(format!("--interval-partition=strategy={strategy}"));
    opt.args(["--interval-verify", "--remarks-filter=loopsplit"]);
    let opt = opt.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = opt.spawn().unwrap();
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [module, remarks] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success() && !remarks.contains("is unknown"), "{remarks}");
    module.lines().find(|line| line.contains("interval.piecewise")).map(str::to_owned)
}

#[test]
fn the_rule_finds_the_index() {
    let body = "%a = index.sub %i, %one  %b = index.sub %zero, %i  %high = index.and %i, %a
                %low = index.and %i, %b  %x = index.add %high, %low  %n = index.add %k, %zero";
    assert!(fact(body, "cuts").unwrap().contains("[true, %"));
}

#[test]
fn enumeration_cuts_a_gray_code() {
    let body = "%half = index.shru %i, %one  %x = index.xor %i, %half  %n = index.constant 64";
    assert_eq!(fact(body, "cuts"), None);
    assert!(fact(body, "enumerate").unwrap().contains("[true, %c64, false]"));
}

#[test]
fn a_pattern_gives_a_cut_at_run_time() {
    let body = "%x = index.and %m, %i  %n = index.add %k, %zero";
    assert_eq!(fact(body, "cuts"), None);
    assert!(fact(body, "masks").unwrap().contains("[unknown, %c0, true, %"));
}
