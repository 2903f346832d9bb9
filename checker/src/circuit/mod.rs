//! The kind `circuit`: the order in which its rules are applied. The rules are in the submodules.

mod leaf;
mod polynomial;
mod resultant;
mod root;
mod sparsity;

use eliminant_certificates::Polynomial;
use eliminant_certificates::circuit::{Certificate, Resultant, Step};

pub use self::polynomial::{Supported, terms};
use self::resultant::Elimination;
pub use self::root::{circuit, is_line, prime, support};
use crate::arithmetic::stored::Stored;
use crate::digest::digest;
use crate::limits::Budget;
use crate::refusal::Flaw;
use crate::{CircuitPolynomial, Claim, Mode, Refusal, Rejection, Report, Verified};

/// A fast check errs with probability at most 2 to minus this.
pub const ERROR_BITS: u32 = 100;

/// Applies every rule: first all that are cheap, then the products, then irreducibility.
pub fn check(
    certificate: &Certificate,
    mode: Mode,
    budget: &Budget,
    report: Report,
) -> Result<Verified, Refusal> {
    let mut schedule = Schedule { step: None, budget, report };
    let outcome = schedule.run(certificate, mode);
    outcome.map_err(|refusal| schedule.locate(refusal))
}

/// Applies rules, and knows the step that they are about.
pub struct Schedule<'a, 'r> {
    pub step: Option<usize>,
    pub budget: &'a Budget,
    pub report: Report<'r>,
}

impl<'a> Schedule<'a, '_> {
    fn run(&mut self, certificate: &'a Certificate, mode: Mode) -> Result<Verified, Refusal> {
        let Certificate { circuit, steps, irreducibility: line } = certificate;
        let polynomials = self.polynomials(steps)?;
        let root = polynomials.last().ok_or(Flaw::NoSteps)?;
        let eliminations = self.steps(steps, &polynomials)?;
        self.apply(root::support(&root.support, circuit))?;
        self.apply(root::circuit(&root.support))?;
        self.apply(root::normalised(root))?;
        let field = root::prime(line)?;
        let error_bits = self.products(&eliminations, mode)?;
        self.step = Some(steps.len() - 1);
        self.apply(root::irreducible(root, line, field, self.budget))?;

        let claim = Claim::Circuit(CircuitPolynomial {
            circuit: root.support.clone(),
            terms: root.term_count(),
            degree: root.degree,
            edge_degrees: root.degrees.clone(),
            digest: digest(root.packed)?,
        });
        let error_bits = error_bits.unwrap_or(ERROR_BITS);
        Ok(Verified { claim, error_bits: (mode == Mode::Fast).then_some(error_bits) })
    }

    /// Every rule but those for the root. Gives the polynomials, which are then in the ideal, and
    /// the bits of the chance of error if anything was tested at random.
    pub fn expanded(
        &mut self,
        steps: &'a [Step],
        mode: Mode,
    ) -> Result<(Vec<Supported<'a>>, Option<u32>), Refusal> {
        let polynomials = self.polynomials(steps)?;
        let eliminations = self.steps(steps, &polynomials)?;
        let error_bits = self.products(&eliminations, mode)?;
        Ok((polynomials, error_bits))
    }

    fn polynomials(&mut self, steps: &'a [Step]) -> Result<Vec<Supported<'a>>, Refusal> {
        let mut polynomials = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            self.step = Some(index);
            polynomials.push(self.polynomial(step.polynomial(), "its polynomial")?);
        }
        Ok(polynomials)
    }

    /// The rules for leaves, and the cheap ones for resultants.
    fn steps<'p>(
        &mut self,
        steps: &'a [Step],
        polynomials: &'p [Supported<'a>],
    ) -> Result<Vec<(usize, Elimination<'p>)>, Refusal> {
        let mut eliminations = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            self.step = Some(index);
            match step {
                Step::Leaf(step) => {
                    self.apply(leaf::minor(step))?;
                    self.apply(leaf::leaf(step, &polynomials[index]))?;
                }
                Step::Resultant(step) => {
                    eliminations.push((index, self.resultant(step, index, polynomials)?));
                }
            }
        }
        Ok(eliminations)
    }

    /// `product` and `discarded`.
    fn products(
        &mut self,
        eliminations: &[(usize, Elimination)],
        mode: Mode,
    ) -> Result<Option<u32>, Refusal> {
        // Each of the products may take an equal share of the chance of error.
        let share = eliminations.len().next_power_of_two().ilog2();
        let mut error_bits = Vec::new();
        for (index, elimination) in eliminations {
            self.step = Some(*index);
            self.apply(match mode {
                Mode::Exact => elimination.product(),
                Mode::Fast => elimination
                    .probable_product(ERROR_BITS + share)
                    .map(|bits| error_bits.push(bits - share)),
            })?;
            // Only now is each factor known to divide a true resultant, which bounds its cost.
            self.apply(elimination.discarded())?;
        }
        Ok(error_bits.into_iter().min())
    }

    /// The rules for every polynomial.
    fn polynomial(&mut self, packed: &'a Polynomial, of: &str) -> Result<Supported<'a>, Refusal> {
        let supported = polynomial::edge_variables(self.cofactor(packed, of)?, of)?;
        self.apply(polynomial::variables_occur(&supported, of))?;
        self.apply(polynomial::homogeneous(&supported, of))?;
        Ok(supported)
    }

    /// The one of them that cofactors keep too.
    fn cofactor(&mut self, packed: &'a Polynomial, of: &str) -> Result<Stored<'a>, Refusal> {
        let stored = Stored::survey(packed, self.budget)?;
        self.apply(polynomial::terms(&stored, of))?;
        Ok(stored)
    }

    /// The rules for a resultant, but for `product` and `discarded`.
    fn resultant<'p>(
        &mut self,
        step: &'a Resultant,
        index: usize,
        polynomials: &'p [Supported<'a>],
    ) -> Result<Elimination<'p>, Refusal> {
        self.apply(resultant::order(step, index))?;
        let mut discarded = Vec::new();
        for (number, factor) in step.discarded.iter().enumerate() {
            discarded.push(self.polynomial(&factor.factor, &format!("discarded factor {number}"))?);
        }
        let cofactors = [
            self.cofactor(&step.cofactors.resultant, "R")?,
            self.cofactor(&step.cofactors.left, "U")?,
            self.cofactor(&step.cofactors.right, "V")?,
        ];
        let step = Elimination::new(step, index, polynomials, discarded, cofactors, self.budget)?;
        self.apply(step.tree())?;
        self.apply(step.degree())?;
        step.cofactor_variables()?;
        self.apply(step.resultant())?;
        self.apply(step.cofactors())?;
        Ok(step)
    }

    /// Reports a broken rule. A condition without which later rules have no meaning does not come
    /// through here, and ends the check whatever the report would say.
    pub fn apply(&mut self, rule: Result<(), Refusal>) -> Result<(), Refusal> {
        match rule.map_err(|refusal| self.locate(refusal)) {
            Err(Refusal::Rejected(rejection)) => (self.report)(rejection),
            other => other,
        }
    }

    pub fn locate(&self, refusal: Refusal) -> Refusal {
        match refusal {
            Refusal::Rejected(at) => Refusal::Rejected(Rejection { step: self.step, ..at }),
            other => other,
        }
    }
}
