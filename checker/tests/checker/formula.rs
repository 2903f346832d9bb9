//! Formulas: true ones, a forgery for each rule, and absurd sizes.

use std::collections::BTreeSet;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::{Edge, Line, Step};
use eliminant_certificates::formula::{Certificate as Formula, Resultant};
use eliminant_check::{Claim, Limit, Mode, Refusal, Rule, broken_rules, check, check_within};

use crate::builder::*;

/// So large that a line does not meet a singular point by chance.
const MODULUS: u64 = (1 << 31) - 1;

fn k4(mut vertices: [u64; 4]) -> Step {
    vertices.sort_unstable();
    let (mut proof, label) = (K4.clone(), |v: u64| vertices[v as usize - 1]);
    let names = K4.body.circuit.iter().map(|&[i, j]| format!("x{}_{}", label(i), label(j)));
    let leaf = proof.leaf_at(0);
    leaf.rows.iter_mut().chain(&mut leaf.columns).for_each(|v| *v = v.map(label));
    edit(&mut leaf.polynomial, |old, _| *old = names.collect());
    proof.body.steps.remove(0)
}

fn resultant([left, right]: [u64; 2], edge: Edge, degrees: [u32; 2]) -> Resultant {
    Resultant { left, right, edge, degrees }
}

fn lines(count: usize, edges: usize, modulus: u64) -> Vec<Line> {
    let mut seed = 1;
    let line = |_| {
        let [point, direction] = [(); 2].map(|()| coordinates(edges, modulus, &mut seed));
        Line { modulus, point, direction }
    };
    (0..count).map(line).collect()
}

/// The last step is the root.
fn formula(expanded: Vec<Step>, resultants: Vec<Resultant>, degree: u64) -> Formula {
    let edge = |name: &String| {
        let (i, j) = name[1..].split_once('_').unwrap();
        [i, j].map(|end| end.parse().unwrap())
    };
    let support = |step: &Step| step.polynomial().variables().iter().map(edge).collect();
    let mut supports: Vec<BTreeSet<Edge>> = expanded.iter().map(support).collect();
    for step in &resultants {
        let union = &supports[step.left as usize] | &supports[step.right as usize];
        supports.push(&union - &[step.edge].into());
    }
    let circuit = Vec::from_iter(supports.pop().unwrap());
    let (roots, lines) = (vec![supports.len() as u64], lines(8, circuit.len(), MODULUS));
    Formula { circuit, expanded, resultants, roots, degree, lines }
}

/// The wheel with the hub 0 and the rim 1, 2, …, split along a chord at the vertex that `split`
/// picks between two others. A wheel of k spokes has the degree 2^(k − 2) in an edge of its rim.
fn wheel(spokes: u64, degree: u64, split: fn(u64, u64) -> u64) -> Formula {
    fn build(i: u64, j: u64, split: fn(u64, u64) -> u64, leaves: u64, to: &mut Parts) -> u64 {
        let k = split(i, j);
        let mut step = to.0.len() as u64;
        to.0.push(k4([0, i, k, j]));
        let mut spokes = 3;
        for [a, b] in [[i, k], [k, j]].into_iter().filter(|[a, b]| b - a > 1) {
            let part = build(a, b, split, leaves, to);
            to.1.push(resultant([step, part], [a, b], [1 << (spokes - 2), 1 << (b - a - 1)]));
            (step, spokes) = (leaves + to.1.len() as u64 - 1, spokes + b - a - 1);
        }
        step
    }
    type Parts = (Vec<Step>, Vec<Resultant>);
    let mut parts = Parts::default();
    build(1, spokes, split, spokes - 2, &mut parts);
    formula(parts.0, parts.1, degree)
}

fn chain(spokes: u64, degree: u64) -> Formula {
    wheel(spokes, degree, |_, j| j - 1)
}

fn halved(spokes: u64, degree: u64) -> Formula {
    wheel(spokes, degree, u64::midpoint)
}

/// The 4-wheel. A degree of 3 multiplies it by the other operand's leading coefficient: x2_5 for
/// s = 3, and x4_5 for r = 3.
fn w4(degrees: [u32; 2], degree: u64) -> Formula {
    let leaves = vec![k4([1, 2, 3, 5]), k4([1, 3, 4, 5])];
    formula(leaves, vec![resultant([0, 1], [1, 3], degrees)], degree)
}

fn two_roots() -> Formula {
    let mut formula = w4([3, 2], 8);
    formula.resultants.push(resultant([0, 1], [1, 3], [2, 3]));
    formula.roots.push(3);
    formula
}

/// The 5-wheel, from the terms of a 4-wheel.
fn partly_expanded(w4: &Proof) -> Formula {
    let expanded = [&w4.body.steps[..], &[k4([1, 4, 5, 6])]].concat();
    formula(expanded, vec![resultant([2, 3], [1, 4], [4, 2])], 20)
}

fn certificate(formula: &Formula) -> Certificate {
    Certificate::Formula(formula.clone().into())
}

fn forge(mut formula: Formula, change: impl FnOnce(&mut Formula)) -> Formula {
    change(&mut formula);
    formula
}

#[track_caller]
fn holds(formula: &Formula) {
    let verified = check(&certificate(formula), Mode::Exact).unwrap();
    let Claim::Formula(claim) = verified.claim else { panic!("another kind") };
    assert_eq!((&claim.circuit, claim.degree), (&formula.circuit, formula.degree));
    assert_eq!((claim.roots, verified.error_bits), (formula.roots.len(), None));
}

/// In both modes this rule is broken, at this step, and no other.
#[track_caller]
fn breaks(formula: &Formula, step: Option<usize>, rule: Rule) {
    for mode in [Mode::Exact, Mode::Fast] {
        let broken = broken_rules(&certificate(formula), mode).unwrap();
        assert!(broken.iter().all(|r| (r.step(), r.rule()) == (step, rule)), "{broken:?}");
        assert_eq!(check(&certificate(formula), mode), Err(Refusal::Rejected(broken[0].clone())));
    }
}

#[track_caller]
fn is_past(formula: &Formula, limit: &str) {
    let outcome = check(&certificate(formula), Mode::Exact);
    let named = |what: &str| what.contains(limit);
    assert!(
        matches!(outcome, Err(Refusal::Limit(Limit::Size { what, .. })) if named(what)),
        "{outcome:?}"
    );
}

#[test]
fn small_wheels() {
    for (spokes, degree) in [(3, 3), (4, 8), (5, 20), (6, 48), (7, 112)] {
        holds(&chain(spokes, degree));
        holds(&halved(spokes, degree));
    }
}

#[test]
#[ignore = "slow"]
fn large_wheels() {
    for formula in [chain(8, 256), halved(8, 256), chain(9, 576), halved(9, 576)] {
        holds(&formula);
    }
}

#[test]
fn the_6_wheel_from_two_4_wheels() {
    let leaves = [[1, 2, 3, 7], [1, 3, 4, 7], [1, 4, 5, 7], [1, 5, 6, 7]].map(k4).to_vec();
    let resultants = vec![
        resultant([0, 1], [1, 3], [2, 2]),
        resultant([2, 3], [1, 5], [2, 2]),
        resultant([4, 5], [1, 4], [4, 4]),
    ];
    holds(&formula(leaves, resultants, 48));
}

#[test]
fn a_greatest_common_divisor_sheds_factors() {
    holds(&two_roots());
}

#[test]
fn any_prime_above_the_degrees_may_be_the_modulus() {
    for modulus in [251, 32003, u64::MAX - 58] {
        holds(&forge(chain(5, 20), |f| f.lines = lines(8, 10, modulus)));
    }
}

#[test]
fn only_expanded_resultants_are_tested_at_random() {
    let bits = |formula| check(&certificate(&formula), Mode::Fast).unwrap().error_bits;
    holds(&partly_expanded(&W4));
    assert!(bits(partly_expanded(&W4)) >= Some(100));
    assert_eq!(bits(chain(5, 20)), None);
}

#[test]
fn expanded_steps_keep_their_rules() {
    breaks(&partly_expanded(&crate::forgeries::w4_off_by(1)), Some(2), Rule::Product);
    let false_leaf = |f: &mut Formula| {
        let Step::Leaf(leaf) = &mut f.expanded[1] else { panic!("a resultant") };
        edit(&mut leaf.polynomial, |_, terms| terms[3].0 = integer(5));
        f.lines = lines(16, 8, MODULUS);
    };
    breaks(&forge(w4([2, 2], 8), false_leaf), Some(1), Rule::Leaf);
}

#[test]
fn operand_not_earlier() {
    for operand in [2, 3, u64::MAX] {
        breaks(&forge(w4([2, 2], 8), |f| f.resultants[0].left = operand), Some(2), Rule::Order);
        breaks(&forge(w4([2, 2], 8), |f| f.resultants[0].right = operand), Some(2), Rule::Order);
    }
}

#[test]
fn edge_not_shared() {
    for edge in [[1, 2], [1, 4], [3, 1]] {
        let unused = |f: &mut Formula| f.resultants.push(resultant([0, 1], edge, [2, 2]));
        breaks(&forge(w4([2, 2], 8), unused), Some(3), Rule::Tree);
    }
}

/// Without its highest power an operand is not in the ideal, and nor is the irreducible result.
#[test]
fn degrees_out_of_bounds() {
    for degrees in [[1, 2], [2, 1], [0, 2], [2, 4], [u32::MAX; 2]] {
        breaks(&w4(degrees, 7), Some(2), Rule::Bounds);
    }
    breaks(&forge(chain(5, 19), |f| f.resultants[1].degrees = [2, 3]), Some(4), Rule::Bounds);
}

#[test]
fn roots_without_the_support() {
    for roots in [vec![], vec![3], vec![2, u64::MAX], vec![2, 0]] {
        breaks(&forge(w4([2, 2], 8), |f| f.roots = roots), None, Rule::Support);
    }
    breaks(&forge(w4([2, 2], 8), |f| f.circuit.swap(0, 1)), None, Rule::Support);
    breaks(&forge(w4([2, 2], 8), |f| f.circuit = chain(4, 8).circuit), None, Rule::Support);
}

#[test]
fn support_not_a_circuit() {
    let minor = Proof::default().leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5]);
    breaks(&formula(minor.body.steps, Vec::new(), 3), None, Rule::Circuit);
}

#[test]
fn modulus_composite_or_small() {
    for modulus in [32001, 7] {
        breaks(&forge(w4([2, 2], 8), |f| f.lines.extend(lines(1, 8, modulus))), None, Rule::Prime);
    }
}

#[test]
fn not_a_line() {
    breaks(&forge(w4([2, 2], 8), |f| f.lines[1].point[0] += MODULUS), None, Rule::Line);
    breaks(&forge(w4([2, 2], 8), |f| f.lines[1].direction.truncate(7)), None, Rule::Line);
}

/// On lines along which x4_5 is constant, x4_5 times the 4-wheel looks like the 4-wheel.
#[test]
fn lines_hide_a_factor() {
    let level = |f: &mut Formula| f.lines.iter_mut().for_each(|line| line.direction[7] = 0);
    breaks(&forge(w4([3, 2], 8), level), None, Rule::Line);
}

#[test]
fn another_degree() {
    for degree in [0, 1, 7] {
        breaks(&w4([2, 2], degree), None, Rule::FormulaDegree);
    }
    // Only factors of a degree below the stated one count against `irreducible`.
    breaks(&w4([3, 2], 1), None, Rule::FormulaDegree);
    let broken = broken_rules(&certificate(&w4([2, 2], u64::MAX)), Mode::Exact).unwrap();
    assert_eq!(broken[0].rule().to_string(), "formula-degree");
}

#[test]
fn not_shown_irreducible() {
    breaks(&w4([3, 2], 9), None, Rule::Irreducible);
    breaks(&forge(w4([3, 2], 9), |f| f.roots.push(2)), None, Rule::Irreducible);
    breaks(&forge(w4([2, 2], 8), |f| f.lines.clear()), None, Rule::Irreducible);
    // Through the origin a homogeneous polynomial is a power of t.
    breaks(&forge(w4([2, 2], 8), |f| f.lines[7].point.fill(0)), None, Rule::Irreducible);
}

#[test]
fn a_zero_root_proves_nothing() {
    let zero = w4([3, 3], 9);
    let broken = broken_rules(&certificate(&zero), Mode::Exact).unwrap();
    assert_eq!(broken[0].rule(), Rule::Line);
    holds(&forge(w4([2, 2], 8), |f| {
        f.resultants.extend(zero.resultants);
        f.roots.push(3);
    }));
}

#[test]
fn sizes_past_the_limits() {
    is_past(&forge(w4([2, 2], 8), |f| f.resultants = f.resultants.repeat(65536)), "resultants");
    is_past(&forge(chain(7, 112), |f| f.lines = lines(65536, 14, MODULUS)), "on the lines");
    is_past(&forge(chain(7, 112), |f| f.roots = f.roots.repeat(65536)), "work");
    is_past(&chain(11, 2816), "on the lines");
    is_past(&chain(12, 6144), "formal degree");
    let outcome = check_within(&certificate(&chain(7, 112)), Mode::Exact, 1000);
    assert!(outcome.unwrap_err().to_string().contains("--max-memory"));
}

/// Each step is the resultant of the one before with itself, at its whole degree.
#[test]
fn shared_steps_are_refused() {
    let edges = [[1, 2], [1, 3], [1, 4]].into_iter().zip([3, 9, 81]);
    let squares = (0..).zip(edges).map(|(k, (edge, m))| resultant([k, k], edge, [m, m]));
    is_past(&formula(vec![k4([1, 2, 3, 4])], squares.collect(), 1), "formal degree");
}

#[test]
fn verdicts() {
    let folder = tempfile::TempDir::new().unwrap();
    let files = [
        ("w4.cert", w4([2, 2], 8)),
        ("gcd.cert", two_roots()),
        ("w5.cert", partly_expanded(&W4)),
        ("false.cert", w4([3, 2], 9)),
    ];
    for (name, formula) in &files {
        let file = std::fs::File::create(folder.path().join(name)).unwrap();
        certificate(formula).write_binary(file).unwrap();
    }
    let transcript = [&["--fast"][..], &["--fast", "--json"]].map(|options| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_eliminant-check"));
        command.current_dir(&folder).args(options).args(files.iter().map(|file| file.0));
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stdout).unwrap()
    });
    insta::assert_snapshot!(transcript.concat());
}
