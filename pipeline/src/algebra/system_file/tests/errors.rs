use insta::assert_snapshot;

use super::{MEMORY, operands, parse_system, read_expressions, read_system, within};
use crate::base::Fault;

fn refusal(text: &str) -> Fault {
    parse_system(text).and_then(|system| system.expanded(&within(MEMORY))).expect_err(text)
}

/// The messages for these texts, each after `start`.
fn input_errors(start: &str, texts: &[&str]) -> String {
    let message = |text| match refusal(&format!("{start}{text}")) {
        why if why.cause().is_input() => format!("{why}\n"),
        other => panic!("{other:?}"),
    };
    texts.iter().map(message).collect()
}

#[test]
fn bad_expressions() {
    let texts = [
        "2x + 1",
        "(x + 1)(x - 1)",
        "a(x + 1)",
        "foo(x)",
        "1/x",
        "x/(1 - 1)",
        "x^-1",
        "x^0.5",
        "2^x",
        "sqrt(x)",
        "Sin(x)",
        "0,5*x",
        "1 000*x",
        "x = 1 = 2",
        "x, x - 1",
        "x +",
        "x +\nlet a = 1",
        "(x + 1\nx = 2",
        "(x + 1",
        "x + 1)",
        "x + * 2",
        "x\n  + 1",
        "x\n* 2",
        "x <= 1",
        "x + α",
        "x' + 1",
        "x[1]",
        "x // a note",
        "x\nparameters: a",
        "x + 1e9999",
        "\tx + \x1b[2J",
    ];
    assert_snapshot!(input_errors("unknowns: x\n", &texts));
}

#[test]
fn bad_statements() {
    let texts = [
        "",
        "x + y",
        "unknowns:\nx + 1",
        "unknowns: x",
        "unknowns: x, x\nx",
        "unknowns: x, 2\nx",
        "unknowns: x\nx\nunknowns: y",
        "unknowns: x, y\nx + 1",
        "unknowns: x\nX + 1",
        "2x + y = 1\nunknowns: x\nx",
        "unknowns: x\nlet x = 1",
        "unknowns: x\nlet a = 1\nlet a = 2",
        "unknowns: x\nx + a\nlet a = 2",
        "unknowns: x\nlet a = a + x",
        "unknowns: x\nlet f(t) = t",
    ];
    assert_snapshot!(input_errors("", &texts));
}

#[test]
fn bad_shapes() {
    let texts = [
        "A + v",
        "A + 1",
        "A*A",
        "v*v",
        "A = v",
        "A^2",
        "A^T",
        "x/A",
        "det(A)",
        "cross(v, x)",
        "A[3,1]",
        "v[0]",
        "A[1]",
        "[1, 2; 3]",
        "[[1, 2], [3]]",
        "[A, v]",
        "[1 2]",
        "[1 -2]",
        "matrix(3, 3)",
        "diff(x, 2*x)",
        "vector(u, 11)[1] + vector(u1, 2)[1]",
    ];
    let start = "unknowns: x\nlet A = matrix(A, 2, 3)\nlet v = [x, 1, 2]\n";
    assert_snapshot!(input_errors(start, &texts));
}

#[test]
fn bad_operands() {
    let texts =
        ["2x", "f.txt", "dir/f", "", "x = 1", "[x, 1]", "x\nlet a = 1", "unknowns: x", "x; 1"];
    let mut errors: Vec<_> = texts.iter().map(|text| operands(&["x", text])).collect();
    errors.push(operands(&["-", "-"]));
    errors.push(read_expressions(&["x"], "x,y", &within(MEMORY)));
    let messages = errors.into_iter().map(|outcome| format!("{}\n", outcome.unwrap_err()));
    assert_snapshot!(messages.collect::<String>());
}

#[test]
fn a_guessed_code_page_counts_only_in_comments() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"unknowns: x # f\xfcr\nx").unwrap();
    assert_eq!(read_system(&file).unwrap().equation_count(), 1);
    std::fs::write(&file, b"unknowns: x\nx\xb2").unwrap();
    assert!(read_system(&file).unwrap_err().to_string().contains("save it as UTF-8"));
}

#[test]
fn limits() {
    let binomials: String = (0..60).map(|k| format!("*(a{k} + b{k})")).collect();
    let texts = [
        "x^99999999".into(),
        "x + 9^9^9^9".into(),
        "x^60000*x^60000".into(),
        "(x + b + c + d + e)^1000".into(),
        "(x + b + c)^2000".into(),
        format!("x{binomials}"),
        format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("{}x", "det([".repeat(100_000)),
        format!("x{}", "^1".repeat(100_000)),
        "x*identity(1000)".into(),
        "det(x*identity(9))".into(),
        "matrix(A, 40, 40)".into(),
        "x".repeat(300),
    ];
    let message = |text| match refusal(&format!("unknowns: x\n{text}")) {
        why if why.cause().is_limit() => format!("{why}\n"),
        other => panic!("{other:?}"),
    };
    assert_snapshot!(texts.map(message).concat());
}

#[test]
fn the_deepest_nesting_is_read() {
    let text = format!("unknowns: x\n{}x{}", "det(".repeat(256), ")".repeat(256));
    assert_eq!(parse_system(&text).unwrap().equation_count(), 1);
}

#[test]
fn expansion_obeys_the_memory_limit() {
    let system = parse_system("unknowns: x\n(x + a + b + c)^30").unwrap();
    assert!(system.expanded(&within(100_000)).is_err_and(|fault| fault.cause().is_limit()));
    assert!(system.expanded(&within(10_000_000)).is_ok());
}
