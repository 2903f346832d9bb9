use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::algebra::{Backend, Flint};
use crate::rigidity::{Edge, Graph};

/// Styles that can spell any label.
const STYLES: [Style; 15] = [
    PLAIN,
    ["xJ_I", "B**E", "*"],
    ["x[I,J]", "B^E", " "],
    ["x[I, J]", "B**E", " * "],
    ["x[[I,J]]", "B^(E)", "*"],
    ["Subscript[x, I, J]", "B^E", "*"],
    ["Subscript[d, I,\n J]", "B^E", " "],
    ["x__I_J", "B^E", "*"],
    ["x(I)(J)", "B^E", "*"],
    ["x_(I,J)", "B^E", "*"],
    ["x_{I,J}", "B^{E}", ""],
    ["x_{I J}", "B{}^E", " \\cdot "],
    ["x_{I_{J}}", "{B}^{E}", "\\,"],
    ["Symbol('xI_J')", "Pow(B, sympy.Integer(E))", "*"],
    ["dI_J", "B^E", "·"],
];

const SHORT_STYLES: [Style; 6] = [
    ["xIJ", "B^E", "*"],
    ["xIJ", "B^E", ""],
    ["x_JI", "B^E", " "],
    ["x__IJ", "B^E", "*"],
    ["d_{IJ}", "B^E", " "],
    ["\\text{xIJ}", "B^E", " "],
];

#[test]
fn every_spelling_gives_the_same_polynomial() {
    for (_, p) in ["k4", "w4"].map(circuit) {
        for style in STYLES.into_iter().chain(SHORT_STYLES) {
            for gap in ["", " ", "\n  "] {
                assert!(must_read(print(&p, style, gap)) == p, "{style:?} {gap:?}");
            }
        }
        assert!(must_read(full_form(&p)) == p);
    }
}

#[test]
fn every_system_may_surround_it() {
    let files = [
        "p = @;",
        "@ == 0",
        "p = @ = 0.",
        "0 = @",
        "\"@\"\n",
        "K4\n\n@",
        "Circuit polynomial of a wheel, n = 5 vertices\n=====\n@",
        "Written in x12, x13 and so on:\np(x) =\n@\n",
        "```python\n@\n```",
        "(* a (* nested *) comment: x12 *)\nOut[12]//InputForm=\n@ // Expand",
        "In[1]:= Import[\"k4.wdx\"]\n\nOut[1]= @",
        "restart:\nwith(LinearAlgebra):\n# Maple\n> p := @:\n> p;",
        "LIB \"poly.lib\";\nring r = 0,\n (x1_2,x1_3),\n dp; /* 1 */ short=0;\npoly p = @; // 2 lines\nquit;",
        "-- Macaulay2\nR = QQ[x_(1,2)..x_(4,5)]\n-* x12 *- p = @ -- the end",
        "i1 : R = QQ[x_(1,2)]\n\no1 = R\n\no1 : PolynomialRing\n\ni2 : toString f\n\no2 = @\n\no2 : R\n",
        "sage: R.<x1_2,x1_3> = PolynomialRing(QQ)\nsage: f = @\n",
        "var('x1_2 x1_3')\nR.<a> = QQ[]\np = R(@)",
        "\"\"\"x12 + 1\"\"\"\nfrom sympy import *\nimport sympy as sp\n(x1_2,\n x1_3) = sp.symbols(\n'x1_2 x1_3')\nx1_4 = Symbol('x1_4')\np = (\n@\n)\nprint(p)\n",
        "% LaTeX\n\\begin{align*}\np_{W_4} &= \\left(@\\right) \\nonumber \\\\[2pt]\n\\end{align*}",
        "$@$",
        "\x1b[1;32m@\x1b[0m",
        "Poly(@, x1_2, x1_3, domain='ZZ')",
        "\\[ @ \\]",
        "f = x12\ng = @\n",
        "p = @\nq = x12\n",
        "p11 = x12; p12 = @ - x12\np = p11 + p12",
        "p = x12\np += @\np -= x12",
        "poly a, p;\np = p + @;\nkill a;",
        "a = x12 + 1; b = @; a*b - x12*b",
    ];
    for (_, p) in ["k4", "w4"].map(circuit) {
        for file in files {
            assert!(must_read(file.replace('@', &print(&p, PLAIN, " "))) == p, "{file}");
        }
    }
}

#[test]
fn notations_mean_what_they_should() {
    for (written, plain) in [
        ("x₁₂² − x₁₃¹⁰", "x12^2 - x13^10"),
        ("x^2_{12} x^{10}_{1,3}", "x12^2*x13^10"),
        ("-x12^2 - -x13--x14", "x13 + x14 - x12*x12"),
        ("x12*x13^2^3 + 1", "x12*x13^8 + 1"),
        ("x12 + x13/x12^0/2*x14", "x12 + (x13*x14)/2"),
        ("1/2 x12 + 2^-1 x13 + \\frac12 x14", "(x12 + x13 + x14)/2"),
        ("\\frac{x_{12}}{3} - .25x13 + 1.5e2 + 2*^-1", "(20*x12 - 15*x13 + 9012)/60"),
        ("Times[Rational[-3, 4], x12, Power[2, -1]] + Rational(1,8)", "(1 - 3*x12)/8"),
        ("x(12)(x13 + 1)", "x12*x13 + x12"),
        ("2 x12\n x13 \\\\\n & + x14", "2*x12*x13 + x14"),
        ("(x12 + 1)^2 (x12 - 1) - x12^3", "x12^2 - x12 - 1"),
        ("(x12^200 + x13^200)^2", "x12^400 + 2*x12^200*x13^200 + x13^400"),
        ("{\"variables\": [\"x12\",], \"terms\": [[1, [2]],],}", "x12^2"),
        ("c = 3; p = x12^c/c", "x12*x12*x12/3"),
        ("x12 x13\n1/2 1 0\n-3 0 10", "x12/2 - 3*x13^10"),
        ("A table of terms\nx13;x12\n\n1;2;0;\n;;\n1;2;0", "2*x13^2"),
        (
            "{\"terms\": [[-2, [1, 0]], [\"1/3\", [0, 2]]], \"a\": [{\"\\\"]\": 1}],\n\"variables\": [\"x13\", \"x12\"]}",
            "x12^2/3 - 2*x13",
        ),
        (
            "x13, x12 = symbols('x13 x12')\np = R({(1, 0): -2, (0, 2): Rational(1, 3),\n})",
            "x12^2/3 - 2*x13",
        ),
        ("var('x13 x12')\nT = '''\n-2 1 0\n5 0 2\n'''\np = T + 1", "5*x12^2 - 2*x13 + 1"),
    ] {
        assert_eq!(must_read(written), must_read(plain), "{written}");
    }
}

#[test]
fn the_result_is_in_lowest_terms_on_its_support() {
    let read = must_read("(6*x2_10 + 4*x2_9^2 + x12 - x21)/-10");
    assert_eq!(read.support.to_string(), "2-9,2-10");
    assert_eq!(read.poly, Poly::from_terms(2, [((-2).into(), [2, 0]), ((-3).into(), [0, 1])]));
    assert_eq!(read.denominator, 5.into());
    for (text, value, denominator) in [("0", 0, 1), ("x12/3 - x21/3", 0, 1), ("-1.5", -3, 2)] {
        let (support, poly) = (Graph::default(), Poly::constant(0, value));
        assert_eq!(
            must_read(text),
            EdgePolynomial { support, poly, denominator: denominator.into() }
        );
    }
}

#[test]
fn a_multiple_may_be_huge() {
    let (_, p) = circuit("k4");
    let expected = (Integer::from(10).pow(70_000), p.poly.clone());
    for multiple in ["10^70000".to_owned(), format!("1{}", "0".repeat(70_000))] {
        let read = must_read(format!("{multiple}*({})", print(&p, PLAIN, " ")));
        assert!(read.poly.into_primitive() == expected);
    }
}

#[test]
fn a_line_may_be_continued_anywhere() {
    let (_, p) = circuit("w4");
    for (text, width) in [(full_form(&p), 7), (print(&p, PLAIN, " "), 1)] {
        for join in ["\\\n", "\\ \r\n   "] {
            let lines: Vec<_> = text.as_bytes().chunks(width).collect();
            assert!(must_read(lines.join(join.as_bytes())) == p);
        }
    }
    assert_eq!(must_read("x12 # a comment \\\n + x13"), must_read("x12 + x13"));
}

#[test]
fn a_horner_form_is_expanded() {
    fn horner(poly: &Poly, edges: &[Edge], index: usize) -> String {
        let Some(edge) = edges.get(index).filter(|_| !poly.is_zero()) else {
            return poly.terms().map(|(c, _)| c).sum::<Integer>().to_string();
        };
        let parts = poly.coefficients_in(index);
        let parts = parts.iter().rev().map(|part| horner(part, edges, index + 1));
        parts.reduce(|inner, part| format!("{part} + {}*({inner})", edge.variable())).unwrap()
    }
    let (_, p) = circuit("w4");
    assert!(must_read(horner(&p.poly, p.support.edges(), 0)) == p);
}

#[test]
fn names_are_not_copied() {
    // Copies would take 2^200 terms, and 2 * 10^8.
    let doubled = must_read(format!("p = x12;{}", "p = p + p;".repeat(200)));
    assert_eq!(doubled, must_read("2^200*x12"));
    let long = must_read(format!("p = 0\n{}", "p = p + x12\n".repeat(20_000)));
    assert_eq!(long, must_read("20000*x12"));
}

#[test]
fn the_samples_are_multiples_of_k4() {
    let (_, p) = circuit("k4");
    for (file, multiple, denominator) in
        [("k4-factored.m", -1, 1), ("k4-volume.tex", -1, 144), ("k4-gram.sing", -2, 1)]
    {
        let path = format!("{}/../fixtures/polynomials/{file}", env!("CARGO_MANIFEST_DIR"));
        let read = read_polynomial(path, &context()).unwrap();
        assert_eq!(read.poly.into_primitive(), (multiple.into(), p.poly.clone()), "{file}");
        assert_eq!((&read.support, read.denominator), (&p.support, denominator.into()));
    }
}

/// The edges of a complete graph, so that the keys for sorting overflow now and then.
fn ring() -> Graph {
    Graph::complete(&[0, 2, 9, 10, 40, u64::MAX])
}

fn polynomials(terms: usize, exponent: u16) -> impl Strategy<Value = Poly> {
    let coefficient = prop_oneof![-3i128..4, any::<i128>()].prop_map(Integer::from);
    let exponents = prop::collection::vec(prop_oneof![Just(0), 0..=exponent], 15);
    prop::collection::vec((coefficient, exponents), 0..terms)
        .prop_map(|terms| Poly::from_terms(15, terms))
}

fn text_of(poly: &Poly, style: Style) -> String {
    let whole = EdgePolynomial { support: ring(), poly: poly.clone(), denominator: Integer::ONE };
    print(&whole, style, " ")
}

fn in_ring(read: &EdgePolynomial) -> Poly {
    assert!(read.denominator.is_one() && !read.poly.degrees().contains(&0));
    let ring = ring();
    let positions: Vec<_> = read.support.edges().iter().map(|&edge| ring.position(edge)).collect();
    read.poly.rename(15, &positions)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_printed_reads_back(
        poly in prop_oneof![polynomials(12, 3), polynomials(12, u16::MAX)],
        style in prop::sample::select(&STYLES[..]),
    ) {
        prop_assert_eq!(in_ring(&must_read(text_of(&poly, style))), poly);
    }

    #[test]
    fn products_agree_with_the_cas(f in polynomials(5, 2), g in polynomials(5, 2)) {
        let text = format!("g = {}\np = ({}) * g^2", text_of(&g, PLAIN), text_of(&f, PLAIN));
        let product = Flint.multiply(&f, &Flint.multiply(&g, &g).unwrap()).unwrap();
        prop_assert_eq!(in_ring(&must_read(text)), product);
    }

    #[test]
    fn no_text_panics(texts in prop::collection::vec(
        prop::collection::vec(prop::sample::select(PIECES.split('|').collect::<Vec<_>>()), 0..12),
        50,
    )) {
        for pieces in texts {
            if let Err(error) = try_read(pieces.concat()) {
                prop_assert!(error.to_string().starts_with('f'), "{}", error);
            }
        }
    }
}

const PIECES: &str = "x12|x1_3|x|p|S|_|1|0|23|.|e|+|-|*|^|/|(|)|[|]|{|}|,|;|:|=| |\n|\\|\"|'''|%|#|\
    Subscript[|Plus[|Power[|\\frac|\\begin|\\\\|poly |ring |In[1]:=|o1|{\"terms\":|é|²|x12 x13\n1 0 ";
