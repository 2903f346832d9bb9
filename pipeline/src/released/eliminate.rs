//! The released items of `eliminate`.

use super::algebra::Cas;
use super::{Result, bounded};
use crate::algebra::{Flint, RationalPoly, System};
use crate::base::Context;
use crate::eliminate::{
    Composition, Eliminate, Elimination, Explain, Explanation, Method, PrintMatrix, PrintedMatrix,
    Resultant, TakeResultant,
};

/// What [`resultant`] and [`composed_resultant`] may use and should give.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ResultantOptions<'a> {
    /// The prime to work modulo, or `None` for the rationals.
    pub modulus: Option<u64>,
    /// Whether to give a certificate. It is off by default, since a small modulus makes it costly.
    pub certify: bool,
    /// How a composition is treated; the polynomial is the same.
    pub composition: Composition,
    /// The computer algebra system; the result does not depend on it.
    pub cas: &'a dyn Cas,
    /// A job that is predicted to need more bytes than this is refused.
    pub max_memory: u64,
}

impl Default for ResultantOptions<'_> {
    fn default() -> Self {
        Self {
            modulus: None,
            certify: false,
            composition: Composition::Auto,
            cas: &Flint,
            max_memory: 4 << 30,
        }
    }
}

impl ResultantOptions<'_> {
    fn run(&self, job: TakeResultant) -> Result<Resultant> {
        let job = TakeResultant { modulus: self.modulus, certify: self.certify, ..job };
        Ok(bounded(self.max_memory).with_cas(self.cas.cas_name()).run(job)?)
    }
}

/// As [`TakeResultant`].
pub fn resultant(
    first: &RationalPoly,
    second: &RationalPoly,
    options: &ResultantOptions,
) -> Result<Resultant> {
    options.run(TakeResultant::new(first, second))
}

/// As [`TakeResultant`], where `outer` is G, `inner` is G1, and `second_inner` is G2 or else 1.
pub fn composed_resultant(
    first: &RationalPoly,
    outer: &RationalPoly,
    inner: &RationalPoly,
    second_inner: Option<&RationalPoly>,
    options: &ResultantOptions,
) -> Result<Resultant> {
    let (inner, method) = ([inner].into_iter().chain(second_inner).collect(), options.composition);
    options.run(TakeResultant { inner, method, ..TakeResultant::new(first, outer) })
}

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
    pub cas: &'a dyn Cas,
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

impl EliminationOptions<'_> {
    fn context(&self) -> Context<'_> {
        bounded(self.max_memory).with_cas(self.cas.cas_name()).with_progress(self.progress)
    }

    fn job<'a>(&self, system: &'a System) -> Eliminate<'a> {
        let (order, monomial) = (self.order.map(Vec::from), self.monomial.map(String::from));
        Eliminate { system, method: self.method, order, monomial, modulus: self.modulus }
    }
}

/// As [`Eliminate`].
pub fn eliminate(system: &System, options: &EliminationOptions) -> Result<Elimination> {
    Ok(options.context().run(options.job(system))?)
}

/// As [`Explain`].
pub fn explain(system: &System, options: &EliminationOptions) -> Result<Explanation> {
    Ok(options.context().run(Explain::new(options.job(system)))?)
}

/// As [`PrintMatrix`].
pub fn matrix(system: &System, options: &EliminationOptions) -> Result<PrintedMatrix> {
    Ok(options.context().run(PrintMatrix::new(options.job(system)))?)
}
