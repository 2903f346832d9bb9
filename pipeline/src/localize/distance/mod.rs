//! The unknown distance of two vertices: its polynomial, and the roots that placements attain.

mod circuits;
mod hinges;
mod round;
mod source;

use super::{Attained, Certainty, Framework, MAX_DIGITS, Options, attained};
use crate::algebra::real::{Ball, RealRoot, real_roots};
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Result};
use crate::circuit::specialize::write_sum;
use crate::rigidity::{Edge, Graph};

/// The precision at which distances are first compared with roots, and the last.
const FIRST_BITS: u32 = 256;
const MOST_BITS: u32 = 1 << 14;

/// What is known of the distance of two vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Distance {
    /// The name of the squared distance: `xi_j` if both names are numbers, otherwise `x`.
    pub variable: String,
    /// A polynomial in the squared distance that is not zero, and that every placement satisfies.
    pub polynomial: Poly,
    /// Where the polynomial comes from.
    pub source: Source,
    /// Whether the polynomial is [probabilistic](crate::circuit::Specialized::probabilistic).
    pub probabilistic: bool,
    /// Its distinct real roots, ascending.
    pub roots: Vec<Root>,
    /// How far it is proved which roots are attained.
    pub certainty: Certainty,
    /// Why there is no placement, if there is none.
    pub why_none: Option<String>,
}

/// Where the polynomial of a distance comes from. Graphs are on the indices of the vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The pair is itself a bar.
    Bar,
    /// It is the polynomial of a circuit that the pair closes, with the lengths put in.
    Circuit(Graph),
    /// The polynomials of the circuits that were tried vanish identically with these lengths. This
    /// is the limit of one of them, as some bars tend to their lengths.
    Limit {
        /// The circuit.
        circuit: Graph,
        /// The bars whose lengths were varied.
        bars: Graph,
    },
    /// No circuit gave a polynomial, and this has the squared distances of the placements as its
    /// roots, each recognised as a fraction. With no placements it is 1.
    Placements,
}

/// A real root. Its numbers are correctly rounded, and written as JSON writes numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The root, which is a squared distance.
    pub squared: String,
    /// Its square root, unless it is negative.
    pub length: Option<String>,
    /// Whether a real placement of the whole framework has this distance.
    pub attained: bool,
}

impl Distance {
    /// The polynomial as one expression with `+ - * ^`.
    pub fn text(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = write_sum(&self.polynomial, std::slice::from_ref(&self.variable), &mut text);
        text
    }
}

/// The distances that two vertices, given by their indices, can have in a framework.
pub(crate) fn distance(
    framework: &Framework,
    pair: [usize; 2],
    options: &Options,
) -> Result<Distance> {
    let names = framework.names();
    let edge = Edge::new(pair[0] as u64, pair[1] as u64);
    let Some(edge) = edge.filter(|_| pair.iter().all(|&vertex| vertex < names.len())) else {
        return Err(
            Cause::Invalid.fault("a distance needs two different vertices of the framework")
        );
    };
    if options.tolerance.is_some() || !options.anchors.is_empty() {
        return Err(Cause::Invalid.fault("a distance is found from exact lengths, without anchors"));
    }
    if !(1..=MAX_DIGITS).contains(&options.digits) {
        return Err(Cause::Invalid.fault(format!("the digits must be from 1 to {MAX_DIGITS}")));
    }
    let pair = edge.ends().map(|vertex| vertex as usize);
    let [a, b] = pair.map(|vertex| &names[vertex]);
    let are_numbers = a.bytes().chain(b.bytes()).all(|byte| byte.is_ascii_digit());
    let variable = if are_numbers { format!("x{a}_{b}") } else { "x".into() };

    let mut values = Values::new(framework, pair, options)?;
    let found = source::polynomial(framework, edge, options, &mut values)?;
    let round = |(root, attained): &(RealRoot, bool)| Root {
        squared: round::root(root, false, options.digits).unwrap_or_default(),
        length: round::root(root, true, options.digits),
        attained: *attained,
    };
    let Attained { mut certainty, why_none, .. } = values.attained;
    if why_none.is_none() && matches!(found.source, Source::Limit { .. } | Source::Placements) {
        let why = format!("the distances agree with the roots to {} bits", values.bits);
        certainty = match certainty {
            Certainty::Numerical(earlier) => Certainty::Numerical(format!("{earlier}; {why}")),
            _ => Certainty::Numerical(why),
        };
    }
    Ok(Distance {
        variable,
        roots: found.roots.iter().map(round).collect(),
        polynomial: found.polynomial,
        source: found.source,
        probabilistic: found.probabilistic,
        certainty,
        // Only `localize` takes a tolerance.
        why_none: why_none.map(|why| why.replace("--tolerance", "localize --tolerance")),
    })
}

/// The squared distances in the real placements, to a precision that can be raised.
struct Values<'a> {
    holder: hinges::Holder,
    options: &'a Options<'a>,
    bits: u32,
    attained: Attained,
}

impl<'a> Values<'a> {
    fn new(framework: &Framework, pair: [usize; 2], options: &'a Options<'a>) -> Result<Self> {
        let holder = hinges::holder(framework, pair, options)?;
        let Attained { certainty, why_none, .. } = &holder.rest;
        let mut found = Attained {
            values: Vec::new(),
            certainty: certainty.clone(),
            why_none: why_none.clone(),
        };
        if why_none.is_none() {
            found = attained(&holder.part, holder.pair, FIRST_BITS, options)?;
        }
        if found.certainty == Certainty::Proved && found.why_none.is_none() {
            found.certainty = certainty.clone();
        }
        Ok(Self { holder, options, bits: FIRST_BITS, attained: found })
    }

    fn refine(&mut self) -> Result<()> {
        if self.bits >= MOST_BITS {
            let why = format!("two roots of the polynomial agree to {MOST_BITS} bits, the limit");
            return Err(Cause::Size.fault(why));
        }
        self.bits *= 4;
        self.attained.values =
            attained(&self.holder.part, self.holder.pair, self.bits, self.options)?.values;
        Ok(())
    }

    /// The real roots, each with whether it is attained; `None` if a distance is no root.
    ///
    /// A distance that is known to be a root, and whose ball meets only one root's, is that root.
    fn among_roots(&mut self, polynomial: &Poly) -> Result<Option<Vec<(RealRoot, bool)>>> {
        let mut dense = vec![Integer::ZERO; polynomial.degree() as usize + 1];
        polynomial.terms().for_each(|(c, power)| dense[usize::from(power[0])] = c.clone());
        let mut roots = real_roots(&dense);
        'precision: loop {
            roots.iter_mut().for_each(|root| root.refine(self.bits));
            let balls: Vec<Ball> = roots.iter().map(|root| root.ball(self.bits)).collect();
            let mut hit = vec![false; roots.len()];
            for value in &self.attained.values {
                let mut near = (0..balls.len()).filter(|&i| balls[i].overlaps(value));
                match (near.next(), near.next()) {
                    (None, _) => return Ok(None),
                    (Some(only), None) => hit[only] = true,
                    _ => {
                        self.refine()?;
                        continue 'precision;
                    }
                }
            }
            return Ok(Some(roots.into_iter().zip(hit).collect()));
        }
    }
}

/// A polynomial in one variable, from its constant upwards.
fn univariate(coefficients: Vec<Integer>) -> Poly {
    let mut poly = Poly::zero(1);
    for (power, coefficient) in coefficients.into_iter().enumerate().rev() {
        poly.push(coefficient, &[power as Exponent]);
    }
    poly.into_primitive().1
}
