use std::fmt::Write;

use super::super::parser::DEPTH;
use super::containers::{gzip, wdx};
use super::*;

fn report(files: &[&[u8]]) -> String {
    let mut report = String::new();
    for file in files {
        let outcome = match try_read(file) {
            Err(why) if why.cause().is_input() => why.to_string(),
            Err(why) if why.cause().is_limit() => format!("(limit) {why}"),
            other => panic!("{} gives {other:?}", file.escape_ascii()),
        };
        // Compressed bytes depend on the compressor.
        let is_packed = file.starts_with(b"WDX") || file.starts_with(&[0x1f]);
        let start = &file[..file.len().min(if is_packed { 3 } else { 70 })];
        writeln!(report, "{}\n    {outcome}", start.escape_ascii()).unwrap();
    }
    report
}

#[test]
fn bad_text_is_refused_with_its_place() {
    let texts = [
        "",
        "Only a title\n# and a comment",
        "x12 +\n",
        "(x12 + x13",
        "Plus[x12, x13)",
        "x12 + x13)",
        "x12 + (* x13",
        "x12 +\n 1\\\n  2*y",
        "x12 + x123",
        "x12 + x11",
        "x12 + d13",
        "x12 + Sqrt[x13]",
        "x12 + x[1,2,3]",
        "2e12 + e13",
        "oops x12*x13 +\n x14",
        "abc + 3\n - x12",
        "x12*x13\nx14*x15",
        "x12 x13\n\nx14 x15",
        "x12;\n + x13",
        "p = x12;\n + x13",
        "x12 + x13\nand so on",
        "x12 + 1\n2*x13",
        "   2      2\nx12  + x13",
        "x12 + ... + x13",
        "x12 + <<20>> + x13",
        "1,5*x12",
        "x12 = x13",
        "x12//2 + x13",
        "3*%1 + x12",
        "x12/x13",
        "x12^-1",
        "x12^(1/2)",
        "x12/(1 - 1)",
        "p1 = x12; p2 = x13;",
        "p1 = x12; p2 = x13; p3 = x14; p = p1 + p2",
        "ring r = 0, (x12, x13), dp;\npoly p = x12 + x13",
        "R = QQ[x12, x13] x12 + x13",
        "\\begin{align} x_{12} + x_{13}",
        "x12 x13\n1 2 0\n1 1",
        "x12 x13\n1 2 0 0",
        "x12 x21\n1 2 0",
        "T = \"\"\"\nx12 x13\n1 2 0\n",
        "T = \"\"\"\nx12 x13\n1 2 0\n\"\"\"\ndef f():\n    return 1\np = f()",
        "var('x12 x13')\np = {(1, 0): 1, (1, 0): 2}",
        "{\"variables\": [\"x12\"], \"terms\": [[\"1\", [1, 2]]]}",
        "{\"variables\": [\"x12\"], \"terms\": [[\"1\", [1]]",
        "{\"variables\": [\"a\"], \"terms\": []}",
        "{\"digest\": 1}",
        "x12^65536",
        "x12^99999999999999999999",
        "9^9^9",
        "1e999999999",
        "(x12 + x13)^60000",
        "(x12 + x13 + x14 + x15 + x16 + x17 + x18 + 1)^200",
    ];
    insta::assert_snapshot!(report(&texts.map(str::as_bytes)));
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let good = wdx("Plus[x12, x13]");
    let changed = |at: usize| {
        let mut file = good.clone();
        file[at] ^= 1;
        file
    };
    insta::assert_snapshot!(report(&[
        &changed(32),
        &changed(good.len() - 1),
        &[&good[..], b"more"].concat(),
        &gzip(b"x12 + x13")[..20],
        &gzip(&[b' '; 1 << 20]).repeat(64),
        b"(*This is a Wolfram Language binary dump file. It can be loaded with Get.*)\0",
        b"(* Content-type: application/vnd.wolfram.mathematica *)\nNotebook[{}]",
        b"PK\x03\x04",
        b"x12 + x13 + x14\0",
        b"\xff\xfex\x001\x002",
        b"ELIMCERT\x01",
    ]));
}

#[test]
fn the_place_is_right_far_into_a_file() {
    let text = format!("{}{}?", "x12 + \\\r\n x13 +\r\n".repeat(20_000), "x14 + ".repeat(30_000));
    let why = try_read(text).unwrap_err().to_string();
    assert!(why.starts_with("f, line 40001, column 180001: "), "{why}");
}

#[test]
fn the_limit_of_nesting_is_exact() {
    for (open, close) in [("(", ")"), ("Plus[1, ", "]"), ("\\frac{", "}{1}"), ("1^", "")] {
        let nested = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        must_read(nested(DEPTH));
        assert!(try_read(nested(DEPTH + 1)).is_err_and(|fault| fault.cause().is_limit()), "{open}");
    }
}

#[test]
fn endless_input_meets_the_limit_of_memory() {
    struct Endless(&'static [u8]);
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let count = self.0.len().min(buffer.len());
            buffer[..count].copy_from_slice(&self.0[..count]);
            Ok(count)
        }
    }
    // Each length divides that of every buffer, so no piece is given in part.
    for piece in ["x12+", "x12*", "p=1;", "(1+x12)*"] {
        let outcome =
            read("f", Box::new(Endless(piece.as_bytes())), &context().with_max_memory(1 << 20));
        assert!(
            outcome.as_ref().is_err_and(|fault| fault.cause().is_limit()),
            "{piece}: {outcome:?}"
        );
    }
}
