//! A circuit polynomial as an iterated resultant, proved without being expanded.

mod assembly;
mod form;
mod lines;
mod pattern;
mod restriction;
mod search;

use std::fmt;
use std::sync::Arc;

use eliminant_certificates::{Certificate, formula as format};
use serde::Serialize;

use self::assembly::Assembly;
use self::form::{Form, Operand, Source};
use self::lines::Multiples;
use self::restriction::Grid;
use self::search::{Aim, Search};
use super::degree::degree_in_reach;
use crate::base::text::counted;
use crate::base::{Cause, Context, Job, Result};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::{Graph, MAX_DECOMPOSITION_VERTICES};

/// The highest total degree. Factoring on a line takes its cube.
const MAX_DEGREE: u64 = 2048;

/// The degree of a larger 3-connected piece takes long to find, and even the wheel has too high a one.
const MAX_PIECE_VERTICES: usize = 11;

/// Up to this size a root may have an operand as large as the circuit.
const DETOUR_VERTICES: usize = 9;

/// Up to this size the search is too quick to notice.
const FORESEEN_VERTICES: usize = 10;

/// Finds the polynomial of a rigidity circuit as an iterated resultant, or as the greatest common
/// divisor of a few, and the certificate for it. Only operands on up to 6 vertices are expanded.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::circuit::FindFormula;
///
/// let wheel = eliminant::rigidity::read_graph("12 16 17 23 27 34 37 45 47 56 57 67")?;
/// assert_eq!(Context::default().run(FindFormula::new(&wheel))?.degree, 48);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FindFormula<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
}

/// What [`FindFormula`] found. Nothing in it is proved until a checker has accepted the certificate.
/// It displays and serialises as the command prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Formula {
    /// The circuit.
    pub circuit: Graph,
    /// The total degree of its polynomial.
    pub degree: u64,
    /// The formula, with the proof.
    #[serde(skip)]
    pub certificate: Certificate,
}

impl<'a> FindFormula<'a> {
    /// For a circuit of total degree at most 2,048.
    pub fn new(circuit: &'a Graph) -> Self {
        Self { circuit }
    }
}

impl Job for FindFormula<'_> {
    type Output = Formula;

    fn work(self, cx: &Context) -> Result<Formula> {
        let (circuit, degree) = (self.circuit, degree_within_limit(self.circuit, cx)?);
        let mut assembly = Assembly::new(cx);
        let roots = match single_root(circuit, &mut assembly, cx)? {
            Some(root) => vec![root],
            None => several_roots(circuit, degree, &mut assembly, cx)?,
        };
        let certificate = Certificate::Formula(Box::new(prove(circuit, &roots, degree, cx)?));
        Ok(Formula { circuit: circuit.clone(), degree, certificate })
    }
}

/// The formula with one root that is best for expanding. [`FindFormula`] gives the same.
pub(crate) fn plain_formula(circuit: &Graph, cx: &Context) -> Result<format::Certificate> {
    let degree = degree_within_limit(circuit, cx)?;
    let Some(root) = single_root(circuit, &mut Assembly::new(cx), cx)? else {
        return Err(Cause::Undecided.fault(
            "no single iterated resultant was found that is the polynomial of this circuit, and \
             only such a formula can be expanded",
        ));
    };
    prove(circuit, &[root], degree, cx)
}

/// What the graph alone says about a formula. No line is tried.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outlook {
    /// The circuit is small, and its formula is its expanded steps.
    Expanded,
    /// One resultant has the circuit's degree.
    OneRoot,
    /// None was found, so only several together can do.
    SeveralRoots,
    /// It was not looked for, for this reason.
    Unknown(String),
}

pub(super) fn outlook(circuit: &Graph, cx: &Context) -> Result<Outlook> {
    let n = circuit.circuit_order();
    if n > FORESEEN_VERTICES {
        return Ok(Outlook::Unknown(format!(
            "the graph has {n} vertices, and the limit for this is {FORESEEN_VERTICES}"
        )));
    }
    // On so few vertices it takes little memory, and no answer should depend on that.
    let cx = &cx.clone().with_max_memory(u64::MAX);
    let search = |_| Search::new(Aim::Exact, cx).forms(circuit, 1);
    match degree_within_limit(circuit, cx).and_then(search) {
        Ok(forms) if forms.is_empty() => Ok(Outlook::SeveralRoots),
        Ok(forms) if matches!(forms[0].source, Source::Terms(_)) => Ok(Outlook::Expanded),
        Ok(_) => Ok(Outlook::OneRoot),
        Err(fault) if fault.cause().is_limit() => Ok(Outlook::Unknown(cx.spell(fault.message()))),
        Err(fault) => Err(fault),
    }
}

fn degree_within_limit(circuit: &Graph, cx: &Context) -> Result<u64> {
    require_circuit(circuit, cx)?;
    let n = circuit.circuit_order();
    if n > MAX_DECOMPOSITION_VERTICES {
        return Err(Cause::Size.fault(format!(
            "the circuit has {n} vertices, and a formula is looked for on at most \
             {MAX_DECOMPOSITION_VERTICES}"
        )));
    }
    let why = match degree_in_reach(circuit, MAX_PIECE_VERTICES, cx)? {
        Some(degree) if degree <= MAX_DEGREE => return Ok(degree),
        Some(degree) => format!(
            "the circuit's polynomial has the degree {degree}, and a formula is looked for up to \
             {MAX_DEGREE}"
        ),
        None => format!(
            "the circuit has a 3-connected piece of more than {MAX_PIECE_VERTICES} vertices, \
             which is the limit for a formula"
        ),
    };
    Err(Cause::Size.fault(why))
}

/// An exact form: from K4s alone if there is one, and with the most balanced root.
fn single_root(
    circuit: &Graph,
    assembly: &mut Assembly,
    cx: &Context,
) -> Result<Option<Arc<Form>>> {
    cx.progress("looking for a formula", 0, 0);
    let mut forms = Search::new(Aim::Exact, cx).forms(circuit, usize::MAX)?;
    forms.sort_by_cached_key(|form| (form.heavy, imbalance(form), form.cost as u128));
    for form in forms.iter().filter(|form| Grid::of(form).work() <= lines::MAX_WORK) {
        if let Some(root) = assembly.realise(form)?.filter(|it| it.degree == form.degree) {
            return Ok(Some(root));
        }
    }
    Ok(None)
}

/// The size of the larger operand, then how many of the first three edges the smaller has. An
/// expansion is sliced by those, and is quickest where it has none.
fn imbalance(form: &Form) -> ((usize, u64), usize) {
    let Source::Resultant(_, [f, g]) = &form.source else { return Default::default() };
    let size = |operand: &Operand| (operand.form.circuit.circuit_order(), operand.form.degree);
    let leading = |it: &Operand| it.positions.iter().flatten().filter(|&&i| i < 3).count();
    let smaller = (size(f), leading(f)).min((size(g), leading(g)));
    (size(f).max(size(g)), smaller.1)
}

fn several_roots(
    circuit: &Graph,
    degree: u64,
    assembly: &mut Assembly,
    cx: &Context,
) -> Result<Vec<Arc<Form>>> {
    let mut multiples = Multiples::default();
    let mut searches = [Aim::Light, Aim::Heavy].map(|aim| (aim, Search::new(aim, cx)));
    // All resultants of smaller circuits may share a factor, but detours take far longer.
    for is_detour in [false, true] {
        for (aim, search) in &mut searches {
            let mut forms = match is_detour {
                false => search.forms(circuit, usize::MAX)?,
                true if circuit.circuit_order() <= DETOUR_VERTICES => search.detours(circuit)?,
                true => break,
            };
            forms.retain(|form| *aim == Aim::Light || form.heavy > 0);
            if let Some(roots) = multiples.extend(forms, degree, assembly, cx)? {
                return Ok(roots);
            }
        }
    }
    Err(Cause::Undecided.fault(format!(
        "no formula was found: of the iterated resultants within the limits of degree and work, \
         neither one nor the common divisor of several has the circuit's degree, {degree}. \
         `eliminant specialize` or `eliminant distance` puts lengths in first"
    )))
}

fn prove(
    circuit: &Graph,
    roots: &[Arc<Form>],
    degree: u64,
    cx: &Context,
) -> Result<format::Certificate> {
    Ok(assembly::certificate(circuit, roots, degree, lines::witnesses(roots, degree, cx)?))
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "circuit       {}\ndegree        {}", self.circuit, self.degree)?;
        let Certificate::Formula(formula) = &self.certificate else { return Ok(()) };
        let resultants = counted(formula.resultants.len(), "resultant");
        let expanded = counted(formula.expanded.len(), "expanded step");
        write!(f, "\nformula       {resultants} over {expanded}")?;
        if formula.roots.len() > 1 {
            write!(f, "; the greatest common divisor of {} of them", formula.roots.len())?;
        }
        Ok(())
    }
}
