//! The certificate of an elimination.

use eliminant_certificates::{Certificate, elimination as format};

use super::equations::Equations;
use super::selection::Selection;
use crate::algebra::Poly;
use crate::algebra::minor::Isolation;
use crate::algebra::modular::{Field, Substitution, primes};
use crate::algebra::random::Sequence;
use crate::algebra::stored::{store_in_ring, store_integer, write_terms};
use crate::base::{Cause, Result, unstorable};

/// Stores the proof with the unknowns in the matrix's order, and the factors in the given one.
pub(super) fn assemble(
    equations: &Equations,
    selection: &Selection,
    isolation: &Isolation,
    factors: Vec<(&(Poly, u32, u32), format::Role)>,
) -> Result<Certificate> {
    let cofactors = selection.matrix.cofactors(&equations.polys);
    if !combination_holds(equations, selection, isolation, &cofactors) {
        return Err(Cause::Internal.fault("the combination of rows does not give the factors"));
    }
    let unknowns = equations.names(&selection.matrix.order);
    let names = [&unknowns, equations.parameters].concat();
    let store = |f: &Poly| {
        equations.ring.cx.checkpoint()?;
        store_in_ring(&selection.reorder(f), &names).map_err(unstorable)
    };
    let in_all = |polys: &[Poly]| polys.iter().map(store).collect::<Result<Vec<_>>>();
    let in_parameters = |f: &Poly| store_in_ring(f, equations.parameters).map_err(unstorable);
    let mut certificate = format::Certificate {
        modulus: equations.ring.modulus,
        unknowns,
        parameters: equations.parameters.to_vec(),
        equations: in_all(&equations.polys)?,
        rows: Vec::new(),
        monomial: selection.ordered_monomial().into_iter().map(u32::from).collect(),
        constant: store_integer(&isolation.constant),
        factors: Vec::new(),
    };
    for (row, weight) in cofactors.iter().zip(&isolation.weights) {
        let row = format::Row { cofactors: in_all(row)?, weight: in_parameters(weight)? };
        certificate.rows.push(row);
    }
    for (&(ref factor, multiplicity, power), mut role) in factors {
        if let format::Role::Eliminant(zero) = &mut role {
            let given = zero.point.clone();
            zero.point.iter_mut().zip(&selection.matrix.order).for_each(|(x, &v)| *x = given[v]);
        }
        let polynomial = in_parameters(factor)?;
        certificate.factors.push(format::Factor { polynomial, multiplicity, power, role });
    }
    Ok(Certificate::Elimination(Box::new(certificate)))
}

/// Tests the rule `combination` at one point, since a result may be used without being checked.
fn combination_holds(
    equations: &Equations,
    selection: &Selection,
    isolation: &Isolation,
    cofactors: &[Vec<Poly>],
) -> bool {
    let Some(field) = equations.ring.modulus.map_or_else(|| primes().next(), Field::new) else {
        return false;
    };
    let (unknowns, mut random) = (equations.unknowns.len(), Sequence::new(7));
    let variables = 0..unknowns + equations.parameters.len();
    let values: Vec<_> = variables.map(|_| Some(random.below(field.modulus()))).collect();
    // A polynomial in the parameters alone takes the last of the values.
    let value =
        |f: &Poly| Substitution { field, values: &values[values.len() - f.variables()..] }.value(f);
    let residuals: Vec<_> = equations.polys.iter().map(value).collect();
    let mut sum = 0;
    for (row, weight) in cofactors.iter().zip(&isolation.weights).filter(|row| !row.1.is_zero()) {
        let row = field.dot(row.iter().map(value).zip(residuals.iter().copied()));
        sum = field.add(sum, field.mul(row, value(weight)));
    }

    let column = Poly::from_terms(unknowns, [(isolation.constant.clone(), selection.monomial())]);
    let mut product = Substitution { field, values: &values[..unknowns] }.value(&column);
    for (factor, _, power) in &isolation.factors {
        product = field.mul(product, field.power(value(factor), (*power).into()));
    }
    sum == product
}

/// The hash of the `terms` text, in all the parameters.
pub(super) fn digest(product: &Poly, parameters: &[String]) -> Result<String> {
    let mut hasher = blake3::Hasher::new();
    write_terms(&store_in_ring(product, parameters).map_err(unstorable)?, &mut hasher)
        .map_err(|error| Cause::Internal.fault(error.to_string()))?;
    Ok(hasher.finalize().to_string())
}
