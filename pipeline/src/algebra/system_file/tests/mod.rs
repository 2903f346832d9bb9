mod errors;
mod matrices;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{parse_system, read_expressions, read_system};
use crate::algebra::program::Node;
use crate::algebra::{Integer, Rational, RationalPoly, System};
use crate::base::{Context, Result};

const MEMORY: u64 = 1 << 30;

fn within(bytes: u64) -> Context<'static> {
    Context::default().with_max_memory(bytes)
}

fn texts(system: &System) -> Vec<String> {
    system.expanded(&within(MEMORY)).unwrap().iter().map(ToString::to_string).collect()
}

fn expanded(text: &str) -> Vec<String> {
    texts(&parse_system(text).unwrap_or_else(|error| panic!("{error}")))
}

fn operands(arguments: &[&str]) -> Result<Vec<RationalPoly>> {
    read_expressions(arguments, "x", &within(MEMORY))
}

fn polynomial(text: &str) -> RationalPoly {
    operands(&[text]).unwrap_or_else(|error| panic!("{error}")).remove(0)
}

const HERON: &str =
    "unknowns: x, y\nlet r = x^2 + y^2\nr = b^2\nr - 2*c*x + c^2 = a^2\nc*y = 2*S\n";

#[test]
fn herons_system() {
    let system = parse_system(HERON).unwrap();
    assert_eq!(system.unknowns(), ["x", "y"]);
    assert_eq!(system.parameters(), ["S", "a", "b", "c"]);
    assert_eq!(texts(&system), ["x^2 + y^2 - b^2", "x^2 - 2*x*c + y^2 - a^2 + c^2", "y*c - 2*S"]);
    assert_eq!(system.place(1), "the system, line 4");
}

#[test]
fn files_as_people_save_them() {
    let forms = [
        HERON.replace('\n', "\r\n"),
        HERON.replace('\n', ";\n\n"),
        HERON.replace('\n', ",,\n,,,\n"),
        HERON.replace('\n', " # a note, with = in it\n"),
        HERON.replace(' ', "\u{a0}"),
        HERON.replace(' ', "\t"),
        HERON.replace("^2", "²").replace('*', "×").replace('-', "−"),
        HERON.replace('^', "**").replace('=', "=="),
        HERON.replace("unknowns:", "UNKNOWNS :").replace("let", "Let"),
        HERON.replace(" + ", " +\n  ").replace(" = ", " =\n").replace("x, y", "x,\n  y"),
        HERON.replace("c*y", "(c\n*y\n)").replace("x, y", "x y"),
        format!("Heron's formula\nThe area of a triangle with its apex at (x, y)\n=====\n{HERON}"),
        format!("Four-bar\nsep=;\n{HERON}"),
        format!("```\n{HERON}```"),
        HERON.replace("unknowns: x, y\n", "") + "unknowns: x, y",
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    for form in forms {
        let marked = format!("\u{feff}{form}");
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [form.clone().into_bytes(), marked.into_bytes(), wide] {
            std::fs::write(&file, bytes).unwrap();
            let system = read_system(&file).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(texts(&system), expanded(HERON), "{form}");
        }
    }
}

#[test]
fn precedence_and_numbers() {
    for (text, expected) in [
        ("-x^2", "-x^2"),
        ("(-x)^2 - -2^2", "x^2 + 4"),
        ("2^3^2*x", "512*x"),
        ("x/2/3 + 1/2*a", "1/6*x + 1/2*a"),
        ("x/(1/2 + 2^-2)", "4/3*x"),
        ("x/(a - a + 2)", "1/2*x"),
        ("0.1*x + 1e-3 + .5 + 2. + 1E2", "1/10*x + 102501/1000"),
        ("a - b - x", "-x + a - b"),
        ("+x*-a", "-x*a"),
        ("x^0 + 0^0 + x^(4/2)", "x^2 + 2"),
        ("x¹⁰ + 2⁻¹", "x^10 + 1/2"),
        ("(x + a)*(x - a) + a^2 - x*x", "0"),
        ("(2*x + 2)^2*x/8", "1/2*x^3 + x^2 + 1/2*x"),
        ("det + let + e*trace", "det + e*trace + let"),
        ("let a = 2\nlet b = a*x\nb\n+ 1", "2*x + 1"),
    ] {
        assert_eq!(polynomial(text).to_string(), expected, "{text}");
    }
}

#[test]
fn parameters_are_in_natural_order() {
    let read = operands(&["let unused = q\na10 + x1_10 + b", "x1_2*a2 + a + B"]).unwrap();
    assert_eq!(read[0].variables(), ["x", "B", "a", "a2", "a10", "b", "x1_2", "x1_10"]);
    assert_eq!(read[1].to_string(), "B + a + a2*x1_2");
}

#[test]
fn an_operand_may_be_a_file_and_keeps_its_definitions_to_itself() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "# F\nlet a = b/3\nx^2\n - a;\n").unwrap();
    let read = operands(&["a", file.path().to_str().unwrap(), "a"]).unwrap();
    assert_eq!(read.iter().map(ToString::to_string).collect::<Vec<_>>(), ["a", "x^2 - 1/3*b", "a"]);
}

#[test]
fn long_coefficients_read_back() {
    let long = polynomial("(7^2000*x - 1/3)^3");
    assert_eq!(polynomial(&long.to_string()), long);
}

#[test]
fn equal_subexpressions_are_one_node() {
    let system =
        parse_system("unknowns: x, y\n(x + y)*(2 + 3)\n5*(y + x)\nlet dead = x*y").unwrap();
    assert_eq!(system.equations(), [4, 4]);
    let five = Node::Constant(Box::new(5.into()));
    let expected = [Node::Variable(0), Node::Variable(1), Node::Add(0, 1), five, Node::Mul(2, 3)];
    assert_eq!(system.program().nodes(), expected);
}

#[test]
fn a_long_sum_needs_no_deep_recursion() {
    let terms: Vec<_> =
        (0..100_000).map(|k| format!("{}*x^{}*y^{}", k + 1, k / 400, k % 400)).collect();
    let sum = polynomial(&terms.join(" - "));
    assert_eq!(sum.numerator().term_count(), 100_000);
    assert_eq!(sum.numerator().evaluate(&[1.into(), 1.into()]), (2 - 50_000 * 100_001i64).into());
}

#[test]
fn shared_sums_do_not_double() {
    let lets: String = (0..200).map(|k| format!("let s{} = s{k} + s{k} + x\n", k + 1)).collect();
    assert_eq!(polynomial(&(lets + "s200")), polynomial("2^200*(s0 + x) - x"));
}

#[test]
fn large_powers_within_the_limits_are_expanded() {
    assert_eq!(polynomial("(x + 1)^3000").numerator().term_count(), 3001);
    assert_eq!(polynomial("(x + a + b + c + d)^16").numerator().term_count(), 4845);
    assert_eq!(polynomial("(x^30000 + a)^2").to_string(), "x^60000 + 2*x^30000*a + a^2");
}

#[test]
fn reduction_modulo_a_prime() {
    let f = polynomial("7*x^2 - x/2 + 10");
    assert_eq!(f.reduced(7).unwrap().to_string(), "3*x + 3");
    assert!(f.reduced(2).unwrap_err().to_string().contains("denominator"));
    assert_eq!(
        polynomial("-x").reduced(u64::MAX - 58).unwrap().to_string(),
        "18446744073709551556*x"
    );
}

/// An expression, and its value at x = 3, a = −5, b = 7.
fn expression() -> impl Strategy<Value = (String, Rational)> {
    let leaves = [("x", 3), ("a", -5), ("b", 7), ("0", 0), ("1", 1), ("2", 2)];
    let leaf =
        prop::sample::select(leaves.map(|(text, value)| (text.into(), value.into())).to_vec());
    leaf.prop_recursive(5, 40, 2, |inner: BoxedStrategy<(String, Rational)>| {
        (0..7, inner.clone(), inner).prop_map(|(operation, (f, u), (g, v))| match operation {
            0 => (format!("({f} + {g})"), u + v),
            1 => (format!("({f} - {g})"), u - v),
            2 => (format!("({f}*{g})"), u * v),
            3 => (format!("(-{f})"), -u),
            4 => (format!("({f}/6 - {g})"), u / Rational::from(6) - v),
            5 => (format!("({f}*{g} + {f})"), &u * v + &u),
            _ => (format!("({f}^3)"), u.pow(3)),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expansion_keeps_the_value_and_its_text_reads_back((text, value) in expression()) {
        let read = operands(&[&text, "a*b"]).unwrap().remove(0);
        let above = read.numerator().evaluate(&[3, -5, 7].map(Integer::from));
        prop_assert_eq!(Rational::from_parts_signed(above, read.denominator().clone()), value);
        prop_assert_eq!(&operands(&[&read.to_string(), "a*b"]).unwrap()[0], &read);
    }

    #[test]
    fn any_text_gives_a_system_or_a_message(
        text in r"(x|v|2|0|let |det|diag|diff|vector|unknowns:|[-+*/^=,;:'()\[\]\n .#²é]){0,14}"
    ) {
        let system = parse_system(&format!("unknowns: x\nlet v = [x, 1]\n{text}"));
        if let Err(error) = system.and_then(|system| system.expanded(&within(MEMORY))) {
            prop_assert!(error.to_string().starts_with("the system"));
        }
    }
}
