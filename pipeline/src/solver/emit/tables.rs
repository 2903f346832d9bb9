//! The parts of the source that depend on the solver.

use std::fmt::Debug;

use itertools::Itertools;

use super::Language;
use super::formulas::Formulas;
use super::order::Order;
use crate::algebra::program::NodeId;
use crate::algebra::text::monomial_text;
use crate::base::Context;
use crate::solver::dense::portable;
use crate::solver::{Equations, Monomial, Partition, Solver};

const WIDTH: usize = 100;

/// The most floats in a matrix on the stack. This is Eigen's limit too.
const STACK: usize = 128 * 1024 / 8;

/// What stands for each `@KEY@` of the source.
pub(super) type Parts = Vec<(&'static str, String)>;

pub(super) fn parts(solver: &Solver, language: Language, name: &str, cx: &Context) -> Parts {
    let order = Order::new(solver);
    let [rows, columns] = solver.template_size();
    let basis = columns - rows;
    let mut parts = vec![
        ("NAME", name.to_owned()),
        ("HEADER", header(solver, &order, language, name)),
        ("PARAMETERS", list(solver.parameters())),
        ("UNKNOWNS", list(solver.unknowns())),
        ("CHAIN", list(&order.chain)),
        ("IMAGES", list(&order.images)),
        ("BLOCK", matrix("0.0", rows * rows, 1)),
        ("REDUCED", matrix("0.0", rows * basis, 1)),
        ("ACTION", matrix("0.0", basis * basis, 1)),
        ("VECTORS", matrix("[0.0; 2]", basis * basis, 2)),
    ];
    let counts = [
        ("PARAMETER_COUNT", solver.parameters().len()),
        ("UNKNOWN_COUNT", solver.unknowns().len()),
        ("VARIABLES", solver.equations.unknowns.len()),
        ("SOLUTIONS", solver.solution_count()),
        ("ROWS", rows),
        ("BASIS", basis),
        ("FIRST_NEEDED", order.first_needed),
        ("CHAINS", order.chain.last().map_or(0, |last| last + 1)),
    ];
    parts.extend(counts.map(|(key, count)| (key, count.to_string())));
    parts.extend(equations(&solver.equations, language));
    parts.extend(coefficients(&solver.equations, language, cx));
    parts.extend(template(solver, &order, language));
    parts
}

/// Rust for `length` entries of so many floats each.
fn matrix(zero: &str, length: usize, floats: usize) -> String {
    format!("{}[{zero}; {length}]", if length * floats > STACK { "vec!" } else { "" })
}

fn header(solver: &Solver, order: &Order, language: Language, name: &str) -> String {
    let [rows, columns] = solver.template_size();
    let names = &solver.equations.unknowns;
    let inverse = if solver.template.partition == Partition::Direct { "" } else { "1/" };
    let monomial = |at: usize| format!("{at}:{}", monomial_text(&order.monomials[at], names));
    let parameter = |(at, name)| format!("p[{at}]={name}");
    let added = names.get(solver.unknowns().len()).map(|name| format!(" ({name} is auxiliary)"));
    let (solutions, action) = (solver.solution_count(), &names[solver.template.action]);
    let basis = columns - rows;
    let facts = [
        ("Unknowns", solver.unknowns().join(" ") + added.unwrap_or_default().as_str()),
        ("Parameters", solver.parameters().iter().enumerate().map(parameter).join(" ")),
        ("Solutions", format!("{solutions} for generic data, by a probabilistic count")),
        ("Template", format!("{rows} x {columns}")),
        ("Matrix X", format!("{basis} x {basis}, with {inverse}{action} as eigenvalue")),
        ("Eliminated", (0..rows).map(monomial).join(" ")),
        ("Basis", (rows..columns).map(monomial).join(" ")),
    ];
    let mark = language.comment();
    let version = env!("CARGO_PKG_VERSION");
    let mut text = format!(
        "{mark} {name}: a minimal solver by sparse resultants, written by Eliminant {version}.\n{mark}\n"
    );
    for (label, fact) in facts.iter().filter(|(_, fact)| !fact.is_empty()) {
        let (first, rest) = (format!("{mark} {label:11}"), format!("{mark} {:11}", ""));
        text += &(wrap(&first, &rest, fact) + "\n");
    }
    format!(
        "{text}{mark}\n{mark} Solutions are numerical. A degenerate instance gives none, or fewer than it has."
    )
}

/// The monomials of the terms, and what the scaling of the unknowns needs to know of them.
fn equations(equations: &Equations, language: Language) -> Parts {
    let all = || equations.terms.iter().flatten().map(|term| &term.0);
    let monomials = all().sorted().dedup().cloned().collect_vec();
    let positions = all().map(|m| monomials.partition_point(|other| other < m)).collect_vec();
    let mut starts = vec![0];
    for (at, terms) in equations.terms.iter().enumerate() {
        starts.push(starts[at] + terms.len());
    }
    let mut exponents = monomials.iter().map(|monomial| {
        language.annotated(language.row(monomial), &monomial_text(monomial, &equations.unknowns))
    });
    let n = equations.unknowns.len();
    let (count, width) = (monomials.len(), equations.terms.len());
    let centres: Vec<_> = equations.terms.iter().map(|terms| centre(terms, n)).collect();
    let dense_type = match count * width > STACK {
        true => "Vec<[f64; EQUATIONS]>",
        false => "[[f64; EQUATIONS]; MONOMIALS.len()]",
    };
    vec![
        ("DENSE", matrix("[0.0; EQUATIONS]", count, width)),
        ("DENSE_TYPE", dense_type.to_owned()),
        ("DEGREE", monomials.iter().flatten().max().unwrap_or(&0).to_string()),
        ("CENTRES", centres.iter().map(|centre| language.row(centre)).join("\n")),
        ("TERMS", positions.len().to_string()),
        ("MONOMIAL_COUNT", monomials.len().to_string()),
        ("MONOMIALS", exponents.join("\n")),
        ("START_COUNT", starts.len().to_string()),
        ("STARTS", list(&starts)),
        ("TERM_MONOMIALS", list(&positions)),
        ("FIT", fit(equations, &centres).chunks(n).map(|row| language.row(row)).join("\n")),
    ]
}

/// The mean exponents of the terms.
fn centre(terms: &[(Monomial, NodeId)], unknowns: usize) -> Vec<f64> {
    let total = |j: usize| terms.iter().map(|term| f64::from(term.0[j])).sum::<f64>();
    (0..unknowns).map(|j| total(j) / terms.len().max(1) as f64).collect()
}

/// Units for the unknowns are chosen to bring the logarithms of the coefficients of each equation
/// together, by least squares. This is the inverse of the normal matrix, which the data do not change.
fn fit(equations: &Equations, centres: &[Vec<f64>]) -> Vec<f64> {
    let n = equations.unknowns.len();
    let (mut normal, mut inverse) = (vec![0.0; n * n], vec![0.0; n * n]);
    for i in 0..n {
        (normal[i * n + i], inverse[i * n + i]) = (1e-6, 1.0);
        for (terms, centre) in equations.terms.iter().zip(centres) {
            for (monomial, _) in terms {
                for (entry, &exponent) in normal[i * n..][..n].iter_mut().zip(monomial) {
                    *entry += (f64::from(monomial[i]) - centre[i]) * f64::from(exponent);
                }
            }
        }
    }
    if portable::solve(n, &mut normal, &mut inverse) { inverse } else { vec![0.0; n * n] }
}

fn coefficients(equations: &Equations, language: Language, cx: &Context) -> Parts {
    let roots: Vec<_> = equations.terms.iter().flatten().map(|&(_, node)| node).collect();
    let Formulas { shared, results } = Formulas::new(equations.program.nodes(), &roots, cx);
    let reads_parameters = shared.iter().chain(&results).any(|formula| formula.contains("p["));
    let mut statements = shared.iter().enumerate().map(|(at, formula)| match language {
        Language::Rust => format!("    let t{at} = {formula};"),
        Language::Cpp => format!("    const double t{at} = {formula};"),
        Language::Python => format!("    t{at} = {formula}"),
    });
    let (mut results, mut entries) = (results.iter(), Vec::new());
    for (at, terms) in equations.terms.iter().enumerate() {
        entries.push(format!("        {} Equation {at}", language.comment()));
        for ((monomial, _), formula) in terms.iter().zip(&mut results) {
            let monomial = monomial_text(monomial, &equations.unknowns);
            entries.push(language.annotated(format!("        {formula},"), &monomial));
        }
    }
    vec![
        ("P", if reads_parameters { "p" } else { "_" }.to_owned()),
        ("SHARED", statements.join("\n")),
        ("COEFFICIENTS", entries.join("\n")),
    ]
}

fn template(solver: &Solver, order: &Order, language: Language) -> Parts {
    let names = &solver.equations.unknowns;
    let (mut rows, mut count) = (Vec::new(), 0);
    for ((equation, multiplier), stored) in solver.template.rows.iter().zip(&solver.layout.columns)
    {
        let multiplier = monomial_text(multiplier, names);
        let mut row = vec![*equation];
        row.extend(stored.iter().map(|&column| order.columns[column]));
        count += row.len();
        rows.push(format!("    {} {multiplier} times equation {equation}", language.comment()));
        rows.push(list(&row));
    }
    let mut ratios = order.ratios.iter().map(|ratio @ &[unknown, lower, upper]| {
        let [lower, upper] = [lower, upper].map(|at| monomial_text(&order.monomials[at], names));
        let note = format!("{} = ({upper})/({lower})", names[unknown]);
        language.annotated(language.row(ratio), &note)
    });
    vec![
        ("TEMPLATE_COUNT", count.to_string()),
        ("TEMPLATE", rows.join("\n")),
        ("RATIO_COUNT", order.ratios.len().to_string()),
        ("RATIOS", ratios.join("\n")),
    ]
}

impl Language {
    fn comment(self) -> &'static str {
        if self == Self::Python { "#" } else { "//" }
    }

    fn annotated(self, line: String, note: &str) -> String {
        format!("{line}  {} {note}", self.comment())
    }

    /// A row of a table with two dimensions.
    fn row(self, entries: &[impl Debug]) -> String {
        let row = wrap("   ", "    ", &format!("{entries:?},"));
        if self == Self::Cpp { row.replace('[', "{").replace(']', "}") } else { row }
    }
}

/// Numbers or plain names, which every language writes as Rust does, each followed by a comma.
fn list(entries: &[impl Debug]) -> String {
    let text: String = entries.iter().map(|entry| format!("{entry:?}, ")).collect();
    if text.is_empty() { text } else { wrap("   ", "   ", &text) }
}

/// The words in lines that start with `first` and then with `rest`, and a space.
fn wrap(first: &str, rest: &str, words: &str) -> String {
    let (mut text, mut start) = (first.to_owned(), 0);
    for (at, word) in words.split_whitespace().enumerate() {
        if at > 0 && text.len() - start + 1 + word.len() > WIDTH {
            start = text.len() + 1;
            text.extend(["\n", rest]);
        }
        text.extend([" ", word]);
    }
    text
}
