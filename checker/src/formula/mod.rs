//! The kind `formula`: the order in which its rules are applied. The rules are in the submodules.

mod restriction;
mod roots;
mod steps;
#[cfg(test)]
mod tests;

use eliminant_certificates::formula::Certificate;

pub use self::steps::Formula;
use crate::circuit::{self, Schedule};
use crate::limits::Budget;
use crate::{CircuitFormula, Claim, Mode, Refusal, Report, Verified};

/// Applies every rule: those of the expanded steps, of the resultants, then of the roots.
pub fn check<'a>(
    certificate: &'a Certificate,
    mode: Mode,
    budget: &'a Budget,
    report: Report,
) -> Result<(Formula<'a>, Verified), Refusal> {
    let mut schedule = Schedule { step: None, budget, report };
    let expanded = schedule.expanded(&certificate.expanded, mode);
    let (expanded, error_bits) = expanded.map_err(|refusal| schedule.locate(refusal))?;
    let mut formula = Formula::new(expanded, budget);
    let outcome = unexpanded(certificate, &mut formula, &mut schedule);
    outcome.map_err(|refusal| schedule.locate(refusal).without_fast())?;

    let claim = Claim::Formula(CircuitFormula {
        circuit: certificate.circuit.clone(),
        degree: certificate.degree,
        roots: certificate.roots.len(),
    });
    Ok((formula, Verified { claim, error_bits }))
}

fn unexpanded(
    certificate: &Certificate,
    formula: &mut Formula,
    schedule: &mut Schedule,
) -> Result<(), Refusal> {
    let Certificate { circuit, resultants, roots, degree, lines, .. } = certificate;
    for resultant in resultants {
        schedule.step = Some(formula.steps.len());
        let resultant = formula.order(resultant)?;
        schedule.apply(formula.tree(&resultant))?;
        formula.push(resultant)?;
        schedule.apply(formula.bounds(&resultant))?;
    }
    schedule.step = None;
    formula.roots = roots::steps(formula, roots)?;
    let support = &formula.steps[formula.roots[0]].support;
    roots::one_support(formula)?;
    schedule.apply(circuit::support(support, circuit))?;
    schedule.apply(circuit::circuit(support))?;

    let mut fields = Vec::new();
    for line in lines {
        fields.push(roots::prime(formula, line)?);
        roots::coordinates(line, support)?;
    }
    roots::afford(formula, lines, *degree, schedule.budget)?;
    let mut divisors = Vec::new();
    for (number, (line, field)) in lines.iter().zip(fields).enumerate() {
        let restrictions = restriction::roots(formula, line, field)?;
        schedule.apply(roots::keeps_degree(formula, &restrictions[0], number))?;
        let h = restrictions.into_iter().fold(Vec::new(), |h, root| field.gcd(h, root));
        schedule.apply(roots::formula_degree(&h, *degree, number))?;
        divisors.push((field, h));
    }
    schedule.apply(roots::irreducible(&divisors, *degree))
}
