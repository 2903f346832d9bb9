//! Eliminating d unknowns from d + 1 equations: a matrix, a column that a combination of its rows
//! isolates, and the factors of what is left there.

mod certificate;
mod equations;
mod report;
mod selection;

use equations::Equations;
pub use report::{Elimination, PrintedMatrix};
use selection::Selection;

use super::dixon::Method;
use super::explain::{Explanation, explain};
use super::roles::{Fibres, judge};
use crate::algebra::text::{monomial_text, poly_text};
use crate::algebra::{Poly, System, minor};
use crate::base::{Context, Job, Result};

/// Finds factors in the parameters whose product vanishes at the common zeros, with a certificate.
///
/// The wrong number of equations, and a system for which no matrix gives a proof, are
/// [`Degenerate`](crate::base::Cause::Degenerate).
///
/// ```
/// use eliminant::eliminate::{Eliminate, Role};
///
/// let cusp = eliminant::algebra::parse_system("unknowns: t\n x = t^2\n y = t^3")?;
/// let found = eliminant::base::Context::default().run(Eliminate::new(&cusp))?;
/// assert_eq!(found.factors[0].polynomial.to_string(), "x^3 - y^2");
/// assert_eq!(found.factors[0].role, Role::Eliminant);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eliminate<'a> {
    /// d + 1 equations in d unknowns.
    pub system: &'a System,
    /// The kind of matrix.
    pub method: Method,
    /// Every unknown, in the order that builds the matrix, instead of the order predicted to be best.
    pub order: Option<Vec<String>>,
    /// The monomial of the multiplier matrix, such as `x*y^2`, instead of the one predicted to be best.
    pub monomial: Option<String>,
    /// The prime, or `None` over the rationals.
    pub modulus: Option<u64>,
}

impl<'a> Eliminate<'a> {
    /// Over the rationals, with the matrix that is predicted to be best.
    pub fn new(system: &'a System) -> Self {
        Self { system, method: Method::Auto, order: None, monomial: None, modulus: None }
    }
}

impl Job for Eliminate<'_> {
    type Output = Elimination;

    fn work(self, cx: &Context) -> Result<Elimination> {
        let progress = |stage: &str| cx.progress(stage, 0, 0);
        progress("expanding the equations");
        let mut equations = Equations::new(cx, &self)?;
        progress("building the matrix");
        let choices = equations.choices(&self)?;
        let selection = Selection::new(&mut equations, choices)?;
        let (ring, [rows, columns]) = (equations.ring, selection.size());

        progress(&format!("a minor of order {} of a {rows} × {columns} matrix", selection.rank));
        let isolation = minor::isolate(ring, &selection.matrix.entries, selection.column)?;

        progress("looking for common zeros on the factors");
        let order = equations.names(&selection.matrix.order);
        let monomial = monomial_text(&selection.ordered_monomial(), &order);
        let fibres = Fibres::new(ring, &equations.polys, selection.monomial(), selection.rank);
        let (parameters, exact) = (equations.parameters, selection.matrix.exact);
        let judged = judge(&fibres, &isolation.factors, parameters, &monomial, exact);
        cx.checkpoint()?;
        let mut judged: Vec<_> = judged.into_iter().zip(&isolation.factors).collect();
        judged.sort_by_key(|((factor, _), _)| factor.role);

        progress("the cofactors");
        let (factors, roles) =
            judged.into_iter().map(|((factor, role), powers)| (factor, (powers, role))).unzip();
        let certificate = certificate::assemble(&equations, &selection, &isolation, roles)?;

        let mut product = Poly::constant(equations.parameters.len(), 1);
        for (factor, ..) in &isolation.factors {
            product = ring.multiply(&product, factor)?;
        }
        let names = [&order, equations.parameters].concat();
        let text = |f| poly_text(&selection.reorder(f), &names);
        Ok(Elimination {
            modulus: ring.modulus,
            method: selection.method,
            parameters: equations.parameters.to_vec(),
            equations: equations.polys.iter().map(text).collect(),
            order,
            matrix: [rows, columns],
            rank: selection.rank,
            exact,
            monomial,
            factors,
            terms: product.term_count(),
            digest: certificate::digest(&product, equations.parameters)?,
            notes: equations.notes.into_iter().map(|note| cx.spell(note)).collect(),
            certificate,
        })
    }
}

/// Tells what each method would do, from the supports of the equations alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explain<'a> {
    /// The elimination, which is not carried out.
    pub job: Eliminate<'a>,
}

impl<'a> Explain<'a> {
    /// Of this elimination.
    pub fn new(job: Eliminate<'a>) -> Self {
        Self { job }
    }
}

impl Job for Explain<'_> {
    type Output = Explanation;

    fn work(self, cx: &Context) -> Result<Explanation> {
        let equations = Equations::new(cx, &self.job)?;
        let choices = equations.choices(&self.job)?;
        explain(equations.ring, &equations.polys, equations.unknowns, &choices)
    }
}

/// Gives the matrix that an elimination takes among those of its method, or the smallest of them if
/// none gives a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrintMatrix<'a> {
    /// The elimination, of which no determinant is expanded.
    pub job: Eliminate<'a>,
}

impl<'a> PrintMatrix<'a> {
    /// Of this elimination.
    pub fn new(job: Eliminate<'a>) -> Self {
        Self { job }
    }
}

impl Job for PrintMatrix<'_> {
    type Output = PrintedMatrix;

    fn work(self, cx: &Context) -> Result<PrintedMatrix> {
        let equations = Equations::new(cx, &self.job)?;
        let (matrix, rank) = selection::preferred(&equations, &equations.choices(&self.job)?)?;
        let row = |row: &Vec<Poly>| {
            row.iter().map(|entry| poly_text(entry, equations.parameters)).collect()
        };
        Ok(PrintedMatrix {
            method: matrix.method,
            order: equations.names(&matrix.order),
            matrix: [matrix.entries.len(), matrix.columns.len()],
            rank,
            columns: matrix.columns.iter().map(|e| monomial_text(e, equations.unknowns)).collect(),
            entries: matrix.entries.iter().take_while(|_| !cx.is_cancelled()).map(row).collect(),
        })
    }
}
