//! Eliminating d unknowns from d + 1 equations: a matrix, a column that a combination of its rows
//! isolates, and the factors of what is left there.

mod certificate;
mod equations;
mod report;
mod selection;

use equations::Equations;

use crate::algebra::text::{monomial_text, poly_text};
pub use report::{Elimination, Factor, PrintedMatrix};
use selection::Selection;

use super::explain::Explanation;
use super::plan::Method;
use super::roles::{Fibres, Role, judge};
use crate::algebra::{Backend, Flint, Poly, System, minor};
use crate::base::Result;

/// The choices of [`eliminate`], [`explain()`] and [`matrix`]. Start from `default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct EliminationOptions<'a> {
    /// The kind of matrix.
    pub method: Method,
    /// Every unknown, in the order that builds the matrix, instead of the order predicted to be best.
    pub order: Option<&'a [String]>,
    /// The monomial of the multiplier matrix, such as `x*y^2`, instead of the one predicted to be best.
    pub monomial: Option<&'a str>,
    /// The prime, or `None` over the rationals.
    pub modulus: Option<u64>,
    /// The computer algebra system.
    pub cas: &'a dyn crate::algebra::Cas,
    /// The bytes that the computation may use: 8 GiB, unless it is set.
    pub max_memory: u64,
    /// Hears the stage, how much of it is done and of how much (0 if that is not known).
    pub progress: &'a (dyn Fn(&str, u64, u64) + Sync),
}

impl Default for EliminationOptions<'_> {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            order: None,
            monomial: None,
            modulus: None,
            cas: &Flint,
            max_memory: 8 << 30,
            progress: &|_, _, _| {},
        }
    }
}

/// Finds factors in the parameters whose product vanishes at the common zeros, with a certificate.
pub(crate) fn eliminate(system: &System, options: &EliminationOptions) -> Result<Elimination> {
    let progress = |stage: &str| (options.progress)(stage, 0, 0);
    progress("expanding the equations");
    let mut equations = Equations::new(system, options)?;
    progress("building the matrix");
    let selection = Selection::new(&mut equations, options)?;
    let (ring, [rows, columns]) = (equations.ring, selection.size());

    progress(&format!("a minor of order {} of a {rows} × {columns} matrix", selection.rank));
    let isolation = minor::isolate(ring, selection.entries(), selection.column)?;

    progress("looking for common zeros on the factors");
    let (order, exponents) = (equations.names(&selection.order), selection.ordered_monomial());
    let monomial = monomial_text(&exponents, &order);
    let fibres = Fibres::new(ring.modulus, &equations.polys, &selection.monomial, selection.rank);
    let mut judged: Vec<_> = judge(&fibres, &isolation.factors, &monomial, selection.is_exact())
        .into_iter()
        .map(Some)
        .collect();

    progress("the cofactors");
    let (mut factors, mut stored) = (Vec::new(), Vec::new());
    for role in [Role::Eliminant, Role::Undecided, Role::Extraneous] {
        for (factor, judgement) in isolation.factors.iter().zip(&mut judged) {
            if let Some(judgement) = judgement.take_if(|judgement| judgement.role == role) {
                factors.push(Factor::new(factor, equations.parameters, &judgement));
                stored.push((factor, judgement.stored));
            }
        }
    }
    let certificate = certificate::assemble(&equations, &selection, &isolation, stored)?;

    let mut product = Poly::constant(equations.parameters.len(), 1);
    for (factor, ..) in &isolation.factors {
        product = ring.multiply(&product, factor)?;
    }
    let names = [&order, equations.parameters].concat();
    Ok(Elimination {
        modulus: ring.modulus,
        method: selection.method(),
        parameters: equations.parameters.to_vec(),
        equations: equations
            .polys
            .iter()
            .map(|f| poly_text(&selection.reorder(f), &names))
            .collect(),
        order,
        matrix: [rows, columns],
        rank: selection.rank,
        exact: selection.is_exact(),
        monomial,
        factors,
        terms: product.term_count(),
        digest: certificate::digest(&product, equations.parameters)?,
        notes: equations.notes,
        certificate,
    })
}

/// What each method would do, from the supports of the equations alone.
pub(crate) fn explain(system: &System, options: &EliminationOptions) -> Result<Explanation> {
    let equations = Equations::new(system, options)?;
    let Equations { ring, ref polys, unknowns, parameters, .. } = equations;
    super::explain::explain(ring, polys, unknowns, parameters, &equations.choices(options)?)
}

/// The matrix that [`eliminate`] takes among those of the method asked for, or the smallest of them
/// if none gives a proof. No determinant is expanded.
pub(crate) fn matrix(system: &System, options: &EliminationOptions) -> Result<PrintedMatrix> {
    let equations = Equations::new(system, options)?;
    let (matrix, rank) = selection::preferred(&equations, options)?;
    let row =
        |row: &Vec<Poly>| row.iter().map(|entry| poly_text(entry, equations.parameters)).collect();
    Ok(PrintedMatrix {
        method: matrix.method,
        order: equations.names(&matrix.order),
        matrix: [matrix.entries.len(), matrix.columns.len()],
        rank,
        columns: matrix.columns.iter().map(|e| monomial_text(e, equations.unknowns)).collect(),
        entries: matrix.entries.iter().map(row).collect(),
    })
}
