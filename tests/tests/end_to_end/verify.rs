//! `eliminant verify`, on the authors' files and on polynomials that are spoilt on purpose.

use std::io::{Read, Write};
use std::path::PathBuf;

use eliminant_tests::{Run, Sandbox};
use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use serde_json::{Value, json};

use crate::published::PUBLISHED;

/// Too little for any circuit polynomial, and enough to factor a small one.
const SMALL: [&str; 2] = ["--max-memory", "4M"];
/// Too little for a formula's slices, too.
const TINY: [&str; 2] = ["--max-memory", "1k"];

/// Each coefficient with its monomial, which is written as `verify` writes it.
type Terms = Vec<(i64, String)>;

fn digest(name: &str) -> &'static str {
    PUBLISHED.iter().find(|row| row.0 == name).unwrap().4
}

fn terms_of(graph: &str) -> Terms {
    let sandbox = Sandbox::new();
    sandbox.eliminant(&["compute", graph, "-o", "p.cert"]).success();
    let text = sandbox.eliminant(&["export", "p.cert", "--format", "terms"]).success();
    let mut lines = text.lines();
    let names: Vec<_> = lines.next().unwrap().split(' ').collect();
    let term = |line: &str| {
        let (coefficient, exponents) = line.split_once(' ').unwrap();
        let powers = names.iter().zip(exponents.split(' ')).filter(|(_, e)| *e != "0");
        let powers: Vec<_> = powers
            .map(|(x, e)| if e == "1" { x.to_string() } else { format!("{x}^{e}") })
            .collect();
        (coefficient.parse().unwrap(), powers.join("*"))
    };
    lines.map(term).collect()
}

fn sum(terms: &[(i64, String)]) -> String {
    let terms: String = terms.iter().map(|(c, monomial)| format!("{c:+}*{monomial}")).collect();
    format!("({})", terms.trim_start_matches('+'))
}

fn spoilt(terms: &Terms, spoil: impl FnOnce(&mut Terms)) -> String {
    let mut terms = terms.clone();
    spoil(&mut terms);
    sum(&terms)
}

fn verify(polynomial: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    Sandbox::new().eliminant_with_input(&[&["verify", "-"], arguments].concat(), polynomial)
}

#[track_caller]
fn rejection(polynomial: impl AsRef<[u8]>, arguments: &[&str]) -> Value {
    let run = verify(polynomial, &[arguments, &["--json"]].concat());
    assert!(run.code == Some(1) && run.stderr.is_empty(), "{run}");
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((&result["verdict"], &result["digest"]), (&json!("rejected"), &Value::Null));
    result
}

/// What each case prints, in words and in JSON. No random draw may show in it.
fn transcript(code: i32, cases: &[(&str, String, &[&str])]) -> String {
    let show = |(title, polynomial, arguments): &(&str, String, &[&str])| {
        let words = verify(polynomial, arguments);
        assert_eq!(words.code, Some(code), "{title}: {words}");
        assert_eq!(verify(polynomial, &[arguments, &["--threads", "1"][..]].concat()), words);
        let json = verify(polynomial, &[arguments, &["--json"][..]].concat());
        assert_eq!(json.code, Some(code), "{title}: {json}");
        format!("> {title}\n{}{}{}", words.stdout, words.stderr, json.stdout)
    };
    cases.iter().map(show).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn assert_names_one_term(result: &Value, monomial: &str, found: i64, expected: i64) {
    let (found, expected) = (found.to_string(), expected.to_string());
    let difference = json!([{ "monomial": monomial, "found": found, "expected": expected }]);
    assert_eq!((&result["differing_terms"], &result["differences"]), (&json!(1), &difference));
    assert!(result["reason"].as_str().unwrap().contains(&format!(": {monomial} ")), "{result}");
}

/// Changes the first negative coefficient of a `.wdx` file to 77. Gives its monomial and old value too.
fn spoil_wdx(file: &[u8]) -> (Vec<u8>, String, i64) {
    let mut text = String::new();
    let stream = &file[if file[33] == 0xff { 42 } else { 34 }..];
    ZlibDecoder::new(stream).read_to_string(&mut text).unwrap();
    let start = text.find("Times[-").unwrap() + "Times[".len();
    let (old, rest) = text[start..].split_once(", ").unwrap();
    let factors = rest.split("Times[").next().unwrap().split("Subscript[x, ").skip(1);
    let power = |factor: &str| {
        let numbers = factor.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty());
        match numbers.collect::<Vec<_>>()[..] {
            [i, j] => format!("x{i}_{j}"),
            [i, j, e] => format!("x{i}_{j}^{e}"),
            _ => panic!("{factor} is no power"),
        }
    };
    let monomial = factors.map(power).collect::<Vec<_>>().join("*");
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    write!(encoder, "{}77, {rest}", &text[..start]).unwrap();
    let stream = encoder.finish().unwrap();
    let length = (stream.len() as u64).to_le_bytes();
    ([&file[..33], &[0xff], &length, &stream].concat(), monomial, old.parse().unwrap())
}

/// The files of Malić and Streinu are not ours to ship. `ELIMINANT_PUBLISHED` names their folder.
#[test]
fn the_authors_files_verify_and_a_changed_coefficient_is_named() {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/published");
    let folder = PathBuf::from(std::env::var_os("ELIMINANT_PUBLISHED").unwrap_or(beside.into()));
    if !folder.is_dir() {
        // Not `eprintln!`, which the test harness would swallow.
        let note = "skipped: the authors' .wdx files are missing (set ELIMINANT_PUBLISHED)";
        return writeln!(std::io::stderr(), "{note}").unwrap();
    }
    let files = [("k4", "k4"), ("wheel4", "w4"), ("doubleBanana2D", "double-banana")];
    for (file, name) in files.into_iter().chain([("wheel5", "w5")]) {
        let (sandbox, path) = (Sandbox::new(), folder.join(format!("{file}.wdx")));
        let result = sandbox.eliminant(&["verify", path.to_str().unwrap(), "--json"]).json();
        assert_eq!(
            (&result["verdict"], &result["digest"]),
            (&json!("verified"), &json!(digest(name)))
        );
        let (changed, monomial, old) = spoil_wdx(&std::fs::read(path).unwrap());
        assert_names_one_term(&rejection(changed, &[]), &monomial, 77, old);
    }
}

#[test]
fn our_own_polynomials_verify_and_a_changed_coefficient_is_named() {
    for name in ["k4", "w4", "double-banana", "w5"] {
        let (sandbox, terms) = (Sandbox::new(), terms_of(name));
        sandbox.write("p.txt", sum(&terms));
        let result = sandbox.eliminant(&["verify", "p.txt", "--json", "-o", "p.cert"]).json();
        let checked = sandbox.check(&["p.cert", "--json"]).json();
        assert_eq!(result["digest"], digest(name));
        for field in ["verdict", "mode", "circuit", "terms", "degree", "edge_degrees", "digest"] {
            assert_eq!(result[field], checked[field], "{field}");
        }
        let at = terms.len() / 3;
        let (old, monomial) = &terms[at];
        let result = rejection(spoilt(&terms, |terms| terms[at].0 += 5), &[]);
        assert_names_one_term(&result, monomial, old + 5, *old);
    }
}

#[test]
fn every_single_slip_is_named_in_the_scale_of_the_file() {
    let terms: Terms = terms_of("k4").into_iter().map(|(c, monomial)| (-6 * c, monomial)).collect();
    for (at, (old, monomial)) in terms.iter().enumerate() {
        for new in [0, -old, old + 1] {
            let result = rejection(spoilt(&terms, |terms| terms[at].0 = new), &[]);
            assert_names_one_term(&result, monomial, new, *old);
        }
    }
}

#[test]
fn constant_multiples() {
    let p = sum(&terms_of("k4"));
    insta::assert_snapshot!(transcript(
        0,
        &[
            ("as it is", p.clone(), &[]),
            ("its circuit named", format!("-2*{p}"), &["--circuit", "k4"]),
            ("a fraction", format!("6/8*{p}"), &[]),
            ("a long constant", format!("10^100*{p}"), &[]),
        ]
    ));
}

#[test]
fn terms_that_differ() {
    let (k4, w4) = (terms_of("k4"), terms_of("w4"));
    let p = sum(&k4);
    insta::assert_snapshot!(transcript(
        1,
        &[
            ("the first coefficient", spoilt(&k4, |terms| terms[0].0 = -3), &[]),
            ("missing and extra", spoilt(&k4, |terms| terms[4].1 = "x1_2^3".into()), &[]),
            ("in thirds, with a constant term", format!("1/3*{p} + 1/2"), &[]),
            ("cut short", sum(&w4[..300]), &[]),
            ("a foreign variable", format!("{p} + x1_5*x2_3^2"), &[]),
            ("strays that close other circuits", format!("{} + x1_3*x2_4", sum(&w4)), &[]),
            (
                "strays, and the circuit named",
                format!("{} - x1_3*x2_4", sum(&w4)),
                &["--circuit", "w4"]
            ),
            ("another circuit named", format!("{p} + x1_2^3"), &["--circuit", "w4"]),
        ]
    ));
}

#[test]
fn non_zero_at_planar_points() {
    let positive = spoilt(&terms_of("k4"), |terms| {
        terms.iter_mut().zip(1..).for_each(|(term, c)| term.0 = c);
    });
    let product = "1/2*x1_2*x1_3*x1_4*x2_3*x2_4*x3_4^2";
    insta::assert_snapshot!(transcript(
        1,
        &[("other coefficients", positive, &[]), ("a monomial", product.into(), &[]),]
    ));

    let result = rejection(product, &[]);
    let length = |[i, j]: [u8; 2]| -> i64 {
        let at = |v: u8, axis: usize| result["points"][v.to_string()][axis].as_i64().unwrap();
        (0..2).map(|axis| (at(i, axis) - at(j, axis)).pow(2)).sum()
    };
    let twice: i64 =
        [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4], [3, 4]].map(length).iter().product();
    let value = if twice % 2 == 0 { format!("{}", twice / 2) } else { format!("{twice}/2") };
    assert_eq!(result["value"], value);
}

#[test]
fn multiples() {
    let (p, w) = (sum(&terms_of("k4")), sum(&terms_of("w4")));
    insta::assert_snapshot!(transcript(
        1,
        &[
            ("a variable", format!("x1_2*{p}"), &[]),
            ("half the terms agree", format!("-3*(1 + x3_4^5)*{p}"), &[]),
            ("a square", format!("{p}^2"), &[]),
            ("a cube and a factor", format!("(x1_2 - 2*x1_3)*{p}^3"), &[]),
            ("a long factor", format!("(x1_2 + x1_3 - x1_4)^5*{p}"), &[]),
            ("extra variables", format!("(x1_5 + x7_8)*{p}"), &[]),
            ("extra variables that close other circuits", format!("x1_3*x2_4*{w}"), &[]),
            ("the same, squared", format!("x1_5*x2_5*x3_5*{p}^2"), &[]),
        ]
    ));
}

#[test]
fn supports_that_are_no_circuits() {
    let (p, q) = (sum(&terms_of("k4")), sum(&terms_of("12 13 15 23 25 35")));
    insta::assert_snapshot!(transcript(
        1,
        &[
            ("zero", "x1_2 - x1_2".into(), &[]),
            ("a constant", "7/2".into(), &["--circuit", "k4"]),
            ("a triangle", "x1_2 + x1_3 - x2_3".into(), &[]),
            ("a Laman graph", "x1_2*x1_3*x1_4 - x2_3*x2_4".into(), &["--circuit", "k4"]),
            ("a sum that vanishes", format!("x4_5*{p} + x1_2*{q}"), &[]),
        ]
    ));
}

#[test]
fn other_labels_and_other_circuits() {
    let (from_zero, hub_first) = ("01 03 04 12 14 23 24 34", "12 13 14 15 23 25 34 45");
    let w4 = ["--circuit", "w4"];
    insta::assert_snapshot!(transcript(
        1,
        &[
            ("counted from 0", sum(&terms_of(from_zero)), &w4),
            ("the hub first", sum(&terms_of(hub_first)), &w4),
            ("another circuit", sum(&terms_of("k4")), &w4),
            ("only tested", sum(&terms_of(hub_first)), &[w4, TINY].concat()),
        ]
    ));

    let theirs = [[3, 9], [3, 7], [3, 20], [9, 11], [9, 20], [7, 11], [11, 20], [7, 20]];
    let result = rejection(sum(&terms_of(&format!("{theirs:?}"))), &["--circuit", hub_first]);
    let moved =
        theirs.map(|edge| edge.map(|v| result["relabelling"][v.to_string()].as_u64().unwrap()));
    let circuit =
        |graph: &str| Sandbox::new().eliminant(&["tree", graph, "--json"]).json()["circuit"].take();
    assert_eq!(circuit(&format!("{moved:?}")), circuit(hub_first));
}

#[test]
fn a_circuit_too_large_to_compute_is_only_probable() {
    let sandbox = Sandbox::new();
    sandbox.write("w5.txt", format!("-32003*{}", sum(&terms_of("w5"))));
    sandbox.write("w5.cert", "older");
    // With 1M, the checker can recompute the slices of a formula.
    let arguments = ["verify", "w5.txt", "-o", "w5.cert", "--max-memory", "100k"];
    let words = sandbox.eliminant(&arguments);
    let json = sandbox.eliminant(&[&arguments[..], &["--json"]].concat());
    assert!(json.stdout.contains(digest("w5")));
    assert!(!words.stdout.contains("verified") && !json.stdout.contains("verified"));
    assert_eq!(sandbox.read_text("w5.cert"), "older");
    insta::assert_snapshot!(format!("{words}\n{json}"));
}

#[test]
fn a_formula_proves_what_cannot_be_computed_and_names_wrong_terms() {
    let (sandbox, w5) = (Sandbox::new(), terms_of("w5"));
    let bound = ["--max-memory", "12M"];
    sandbox.eliminant(&["compute", "w5", bound[0], bound[1]]).failure(3);
    sandbox.write("w5.txt", format!("-3/4*{}", sum(&w5)));
    let run = |more: &[&str]| sandbox.eliminant(&[&["verify", "w5.txt", "--json"], more].concat());
    let verdict = run(&["-o", "w5.cert", bound[0], bound[1]]).json();
    assert_eq!(
        (&verdict["verdict"], &verdict["digest"]),
        (&json!("verified"), &json!(digest("w5")))
    );
    assert_eq!(verdict, run(&["-o", "w5.cert.whole"]).json());
    assert_eq!(sandbox.check(&["w5.cert", "--json"]).json()["kind"], "formula");

    let wrong = spoilt(&w5, |terms| {
        terms[0].0 += 1;
        terms.remove(200_000);
        terms.push((5, "x1_2^20".into()));
    });
    let named = rejection(&wrong, &bound);
    assert_eq!(
        (&named["differing_terms"], &named["circuit_digest"]),
        (&json!(3), &json!(digest("w5")))
    );
    assert_eq!(named, rejection(&wrong, &[]));
    // So few terms are not worth an expansion.
    let few: Terms = w5.iter().step_by(100).cloned().collect();
    assert_eq!(rejection(sum(&few), &bound)["diagnosis"], "non-zero");
}

#[test]
fn rejections_without_the_true_polynomial() {
    let w4 = terms_of("w4");
    let w = sum(&w4);
    // 32003, 2³¹ − 1, 2⁶¹ − 1, 2⁶³ − 25 and 2⁶⁴ − 59.
    let moduli = "32003*2147483647*2305843009213693951*9223372036854775783*18446744073709551557";
    insta::assert_snapshot!(transcript(
        1,
        &[
            ("a changed coefficient", spoilt(&w4, |terms| terms[9].0 += 1), &TINY),
            ("changed by the usual moduli", format!("{w} + {moduli}*{}", w4[9].1), &TINY),
            ("a factor", format!("(x1_2 + x4_5)*{w}"), &SMALL),
            ("a factor in other variables", format!("x6_7*{w}"), &SMALL),
            ("no room to factor", format!("(x1_2 + x4_5)*{w}"), &TINY),
            ("no room to factor, not homogeneous", format!("(x1_2 + 1)*{w}"), &TINY),
            ("a degree past every line", format!("(x1_2^40000 + x4_5^40000)*{w}"), &SMALL),
        ]
    ));
}

#[test]
fn a_circuit_that_no_machine_can_compute_is_still_refuted() {
    let edges = (1..=20).flat_map(|i| [format!("x0_{i}"), format!("x{i}_{}", i % 20 + 1)]);
    let result = rejection(edges.collect::<Vec<_>>().join(" + "), &[]);
    assert_eq!(result["diagnosis"], "non-zero");
    assert_eq!(result["points"].as_object().unwrap().len(), 21);
}

#[test]
fn the_certificate_is_written_only_when_verified() {
    let (sandbox, p) = (Sandbox::new(), sum(&terms_of("k4")));
    sandbox.write("right.txt", &p);
    sandbox.write("wrong.txt", format!("{p} + 1"));
    sandbox.write("old.cert", "older");
    let refused = [&["wrong.txt"][..], &["right.txt", "--circuit", "w4"]];
    for (arguments, name) in refused.into_iter().zip(["old.cert", "new.cert"]) {
        let run = sandbox.eliminant(&[&["verify", "-o", name], arguments].concat());
        assert!(run.code == Some(1) && run.stdout.contains("certificate   not written"), "{run}");
    }
    assert_eq!(sandbox.files(), ["old.cert", "right.txt", "wrong.txt"]);
    assert_eq!(sandbox.read_text("old.cert"), "older");
    sandbox.eliminant(&["verify", "right.txt", "-o", "theirs.json"]).success();
    sandbox.eliminant(&["compute", "k4", "-o", "ours.json"]).success();
    assert_eq!(sandbox.read("theirs.json"), sandbox.read("ours.json"));
}

#[test]
fn a_closed_pipe_does_not_hide_a_rejection() {
    let mut child =
        Sandbox::new().command("eliminant", &["verify", "-"]).current_dir(".").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"x1_2").unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.code, run.stderr.as_str()), (Some(1), ""));
}

#[test]
fn bad_usage() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "x1_2");
    sandbox.write("broken.txt", "x1_2 + (");
    for file in ["broken.txt", "missing.txt"] {
        assert!(sandbox.eliminant(&["verify", file]).failure(2).contains(file));
    }
    let cases: [&[&str]; 4] = [
        &["p.txt", "--circuit", "12 13 23"],
        &["-", "--circuit", "-"],
        &["p.txt", "-o", "./p.txt"],
        &["p.txt", "-o", "-", "--json"],
    ];
    let said = cases.map(|case| sandbox.eliminant(&[&["verify"], case].concat()).failure(2));
    insta::assert_snapshot!(said.concat());
}

#[test]
fn graph_files_give_one_digest_however_they_were_saved() {
    let edges = [[1, 2], [1, 4], [1, 5], [2, 3], [2, 5], [3, 4], [3, 5], [4, 5]];
    let each = |form: &str, between: &str| {
        let edge = |[i, j]: [u8; 2]| form.replace('i', &i.to_string()).replace('j', &j.to_string());
        edges.map(edge).join(between)
    };
    let sandbox = Sandbox::new();
    let compute =
        |graph: &str| sandbox.eliminant(&["compute", graph, "--json"]).json()["digest"].take();
    // The vertices of graph6 are 0, 1, ….
    let from_zero = compute("01 03 04 12 14 23 24 34");
    let forms = [
        ("txt", each("i j", "\n")),
        ("txt", each("i-j", ",")),
        ("txt", each("ij", " ")),
        ("py", format!("[{}]", each("(i, j)", ",\n"))),
        ("m", format!("{{{}}}", each("{i,j}", ",\n"))),
        ("m", format!("{{{}}}", each("i<->j", ",\n"))),
        ("csv", format!("source,target\n{}", each("j,i", "\n"))),
        ("csv", format!("Räder\n\nvon;nach;Länge\n{}", each("i;j;1,5", "\n"))),
        ("json", format!("{{\"edges\": [\n{}\n]}}", each("[i, j]", ",\n"))),
        ("dot", format!("graph {{\n{}\n}}", each("i -- j;", "\n"))),
        ("g6", "Dl{".into()),
    ];
    for (extension, text) in forms {
        let expected = if extension == "g6" { from_zero.clone() } else { json!(digest("w4")) };
        let windows = format!("\u{feff}{text}\n").replace('\n', "\r\n");
        let saved = [
            format!("{text}\n").into_bytes(),
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            let name = format!("wheel.{extension}");
            sandbox.write(&name, bytes);
            assert_eq!(compute(&name), expected, "way {way} of {text}");
        }
    }
}
