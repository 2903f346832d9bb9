//! Whether a polynomial vanishes on the squared distances of all points in the plane.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::{Diagnosis, Subject};
use crate::algebra::kernel::value_unless;
use crate::algebra::modular::{Field, Substitution};
use crate::algebra::random::Sequence;
use crate::algebra::{Integer, Poly};
use crate::base::{Fault, Result};
use crate::circuit::cayley::{scatter, squared_lengths};
use crate::rigidity::{Graph, is_circuit};

/// A polynomial that does not vanish passes with probability at most 2 to the minus this.
const LEAST_ERROR_BITS: u32 = 100;

/// The products of words that an exact value may cost.
const MOST_VALUE_WORK: f64 = 4e9;

pub(super) enum Membership {
    /// It vanished at every trial, as one outside the ideal does with probability ≤ 2^−error_bits.
    Probable { error_bits: u32 },
    /// It is not zero at some configuration over this field, so it is certainly not in the ideal.
    Refuted(Field),
}

/// An n such that one trial misses a polynomial outside the ideal with probability at most 2⁻ⁿ.
/// `docs/mathematics/checking.md` derives it.
fn bits_per_trial(terms: u64, degree: u64, coefficient_bits: u64) -> u32 {
    let height_bits = u64::from(terms.next_power_of_two().ilog2()) + coefficient_bits + 3 * degree;
    let chances_in_2_to_63 = (height_bits.div_ceil(63) << 7) + 2 * degree;
    63 - chances_in_2_to_63.next_power_of_two().ilog2()
}

/// Draws words that nobody could have foreseen until one is of use, so that those are uniform.
fn draw<T>(accept: impl Fn(u64) -> Option<T>) -> Result<T> {
    loop {
        let word = getrandom::u64().map_err(|why| {
            Fault::io("the system's random numbers", std::io::Error::other(why.to_string()))
        })?;
        if let Some(accepted) = accept(word) {
            return Ok(accepted);
        }
    }
}

/// The integers modulo a prime between 2⁶³ and 2⁶⁴.
fn random_field() -> Result<Field> {
    draw(|word| Field::new(word | 1 << 63 | 1))
}

/// The squared lengths of the edges, for points that are uniform in the plane over the field.
fn random_lengths(graph: &Graph, field: Field) -> Result<Vec<Option<u64>>> {
    let vertices = graph.vertices();
    let element = |_| draw(|word| (word < field.modulus()).then(|| Integer::from(word)));
    let coordinates = (0..2 * vertices.len()).map(element).collect::<Result<Vec<_>>>()?;
    let lengths = graph.edges().iter().map(|edge| {
        let [p, q] = edge.ends().map(|v| &coordinates[2 * vertices.partition_point(|&u| u < v)..]);
        Some(field.integer(&((&p[0] - &q[0]).pow(2) + (&p[1] - &q[1]).pow(2))))
    });
    Ok(lengths.collect())
}

fn test(
    graph: &Graph,
    poly: &Poly,
    progress: &dyn Fn(u64, u64) -> Result<()>,
) -> Result<Membership> {
    let coefficient_bits = poly.terms().map(|(c, _)| c.unsigned_abs().bit_len()).max().unwrap_or(0);
    let bits =
        bits_per_trial(poly.term_count() as u64, poly.degree().into(), coefficient_bits as u64);
    let trials = LEAST_ERROR_BITS.div_ceil(bits);
    for trial in 0..trials {
        progress(trial.into(), trials.into())?;
        let field = random_field()?;
        if (Substitution { field, values: &random_lengths(graph, field)? }).value(poly) != 0 {
            return Ok(Membership::Refuted(field));
        }
    }
    Ok(Membership::Probable { error_bits: trials * bits })
}

/// Whether a polynomial passes the random trials.
pub(super) fn vanishes(graph: &Graph, poly: &Poly) -> Result<bool> {
    Ok(matches!(test(graph, poly, &|_, _| Ok(()))?, Membership::Probable { .. }))
}

impl Subject<'_> {
    pub(super) fn membership(&self) -> Result<Membership> {
        test(&self.support, &self.poly, &|done, total| {
            self.cx.progress("random configurations", done, total);
            self.cx.checkpoint()
        })
    }

    /// Small planar points where the polynomial is not zero, given a field in which it is not. The
    /// points come from a fixed sequence, so that every run names the same.
    pub(super) fn non_zero(&self, field: Field) -> Diagnosis {
        self.report("looking for small points");
        let mut numbers = Sequence::new(0);
        let mut attempt = 0u32;
        let (points, lengths, bits) = loop {
            let bits = (2 + attempt / 4).min(30);
            attempt += 1;
            let points = scatter(&self.support, 1 << bits, &mut numbers);
            let lengths = squared_lengths(&self.support, &points);
            let values =
                &lengths.iter().map(|length| Some(field.integer(length))).collect::<Vec<_>>();
            let is_witness =
                !values.contains(&Some(0)) && Substitution { field, values }.value(&self.poly) != 0;
            if is_witness || self.cx.is_cancelled() {
                break (points, lengths, 2 * bits + 1);
            }
        };
        let words = 1.0 + f64::from(self.poly.degree()) * f64::from(bits) / 64.0;
        let value = (self.poly.term_count() as f64 * words * words <= MOST_VALUE_WORK).then(|| {
            let value = value_unless(&|| self.cx.is_cancelled(), &self.poly, &lengths);
            self.constant.times(&value, &Integer::ONE)
        });
        Diagnosis::NonZero { points, value }
    }

    /// The edges in which the gradient at a planar configuration is not zero, if they are a
    /// circuit. For a circuit polynomial times a factor outside the ideal, they are its circuit.
    pub(super) fn stressed_circuit(&self) -> Result<Option<Graph>> {
        let field = random_field()?;
        let lengths = random_lengths(&self.support, field)?;
        // Each derivative is taken times its variable, which changes nothing here.
        let mut gradient = vec![0; lengths.len()];
        Substitution { field, values: &lengths }.for_each(&self.poly, &mut |value, exponents| {
            for (sum, &e) in gradient.iter_mut().zip(exponents).filter(|(_, e)| **e > 0) {
                *sum = field.add(*sum, field.mul(value, e.into()));
            }
        });
        let edges = self.support.edges().iter().zip(gradient);
        let stressed = edges.filter(|(_, slope)| *slope != 0).map(|(&edge, _)| edge).collect();
        Ok(is_circuit(&stressed).then_some(stressed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_draw_is_another_prime() {
        let [a, b] = [0; 2].map(|_| random_field().unwrap().modulus());
        assert!(a != b && a.min(b) > 1 << 63);
    }

    #[test]
    fn the_bound_falls_with_the_degree_and_the_coefficients() {
        // 5 + 1 + 9 bits leave room for one bad prime: 128 + 6 chances.
        assert_eq!(bits_per_trial(22, 3, 1), 55);
        // 1,000 bad primes: 128,000 + 6 chances.
        assert_eq!(bits_per_trial(22, 3, 62_986), 46);
        // 49,933 bad primes and 2²¹ for the degree.
        assert_eq!(bits_per_trial(22, 1 << 20, 1), 39);
    }
}
