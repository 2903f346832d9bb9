//! The unknown distance of two vertices: its polynomial, and the roots that placements attain.

mod circuits;
mod hinges;
mod report;
mod source;
pub(super) mod values;

use self::values::Values;
use super::framework::is_number;
use super::{Certainty, DIGITS, Framework, LIMIT, MAX_DIGITS, decimal, invalid};
use crate::algebra::Poly;
use crate::algebra::real::RealRoot;
use crate::base::{Context, Job, Result, Setting};
use crate::rigidity::{Edge, Graph};

/// The distances that two vertices can have in a framework with exact lengths.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::localize::{FindDistance, Framework};
///
/// let bars = [["a", "b"], ["a", "c"], ["b", "c"], ["b", "d"], ["c", "d"]];
/// let rhombus = Framework::from_bars(&bars.map(|ends| (ends, 1.into(), 0)))?;
/// let found = Context::default().run(FindDistance::new(&rhombus, rhombus.pair("a-d")?))?;
/// assert_eq!(found.text(), "x^2 - 3*x");
/// assert_eq!(found.values()[1], "1.73205080756888");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
///
/// # Errors
/// [`Flexible`](crate::base::Cause::Flexible) if the vertices lie in no rigid part, if flexible
/// cycles hang on it, or if it moves with these lengths. A limit if the placements or the
/// polynomial are beyond reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FindDistance<'a> {
    /// The bars.
    pub framework: &'a Framework,
    /// The indices of the two vertices, as [`Framework::pair`] reads them.
    pub pair: [usize; 2],
    /// Whether [`Distance::values`] are squared distances.
    pub squared: bool,
    /// The significant digits of the roots.
    pub digits: u32,
    /// A rigid part may have this many placements by itself.
    pub(crate) limit: usize,
}

impl<'a> FindDistance<'a> {
    /// For distances that are not squared, to 15 digits.
    pub fn new(framework: &'a Framework, pair: [usize; 2]) -> Self {
        Self { framework, pair, squared: false, digits: DIGITS, limit: LIMIT }
    }
}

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
    names: Vec<String>,
    pair: [usize; 2],
    squared: bool,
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

impl Job for FindDistance<'_> {
    type Output = Distance;

    fn work(self, cx: &Context) -> Result<Distance> {
        let Self { framework, pair, squared, digits, limit } = self;
        let names = framework.names();
        let edge = Edge::new(pair[0] as u64, pair[1] as u64);
        let Some(edge) = edge.filter(|_| pair.iter().all(|&vertex| vertex < names.len())) else {
            let why = "a distance needs two different vertices of the framework";
            return Err(invalid(Setting::Pair, why));
        };
        if !(1..=MAX_DIGITS).contains(&digits) {
            let why = format!("the digits must be from 1 to {MAX_DIGITS}");
            return Err(invalid(Setting::Digits, why));
        }
        let ends = edge.ends().map(|vertex| vertex as usize);
        let [a, b] = ends.map(|vertex| &names[vertex]);
        let variable = if is_number(a) && is_number(b) { format!("x{a}_{b}") } else { "x".into() };

        let mut values = Values::new(hinges::holder(framework, ends, cx)?, limit, cx)?;
        let found = source::polynomial(framework, edge, &mut values, cx)?;
        let round = |(root, attained): &(RealRoot, bool)| {
            cx.checkpoint()?;
            Ok(Root {
                squared: decimal::root(root, false, digits).unwrap_or_default(),
                length: decimal::root(root, true, digits),
                attained: *attained,
            })
        };
        let (mut certainty, why_none) = (values.attained.certainty, values.attained.why_none);
        if why_none.is_none() && matches!(found.source, Source::Limit { .. } | Source::Placements) {
            let why = format!("the distances agree with the roots to {} bits", values.bits);
            certainty = match certainty {
                Certainty::Numerical(earlier) => Certainty::Numerical(format!("{earlier}; {why}")),
                _ => Certainty::Numerical(why),
            };
        }
        // The reason may advise a tolerance, which is a setting of the other job.
        let elsewhere = |setting| format!("localize {}", cx.spell(setting));
        Ok(Distance {
            variable,
            roots: found.roots.iter().map(round).collect::<Result<_>>()?,
            polynomial: found.polynomial,
            source: found.source,
            probabilistic: found.probabilistic,
            certainty,
            why_none: why_none.map(|why| why.spell(elsewhere)),
            names: names.to_vec(),
            pair,
            squared,
        })
    }
}
