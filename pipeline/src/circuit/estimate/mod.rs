//! An estimate of the size of a circuit polynomial, made without expanding it.
//!
//! Nearly every monomial inside the Newton polytope occurs. So we find corners of the polytope,
//! read from them the degree in each set of edges, and count the monomials within those degrees.

mod monomials;

use std::fmt;

use crate::base::text::SUPERSCRIPTS;
use crate::base::{Cause, Context, Result, Setting, message};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::operations::separating_pairs;
use crate::rigidity::realizations::degrees_in_edges;
use crate::rigidity::{Corners, Graph};

/// Up to this size monomials are counted. The work is exponential in the number of edges.
const COUNTED_VERTICES: usize = 8;

/// The most vertices of a circuit whose separating pairs are found; that takes quadratic time.
pub(super) const MAX_PAIRS_VERTICES: usize = 2000;

/// What the pipeline needs before its first term.
const BASE_BYTES: f64 = 16e6;
/// The cost of a term whose exponents are all below 16, and so pack into a word.
const PACKED_TERM_BYTES: f64 = 8.0;
const WIDE_TERM_BYTES: f64 = 150.0;

/// An estimate of the size of a circuit polynomial. It is no bound, in either direction.
///
/// It displays as `about 3×10¹⁰ terms and 5 TB`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The number of terms; infinite past the range of `f64`.
    pub terms: f64,
    /// The bytes of memory that computing the polynomial takes; infinite past the range of `f64`.
    pub bytes: f64,
    /// The decimal logarithm of `terms`, which is always finite.
    pub log10_terms: f64,
    /// The decimal logarithm of `bytes`, which is always finite.
    pub log10_bytes: f64,
    /// Whether this is only extrapolated from smaller circuits, and may be off by many digits.
    pub rough: bool,
}

/// Accepts a circuit whose polynomial is expected to fit in the memory.
pub(crate) fn require_memory(circuit: &Graph, cx: &Context) -> Result<()> {
    let Some(estimate) = excess(circuit, cx)? else { return Ok(()) };
    let mut why = message![estimate.as_obstacle(cx), ".\n"];
    if estimate.bytes < 1e12 {
        why = message![why, "Raise ", Setting::MaxMemory, " if the machine has more. "];
    }
    let instead = "`eliminant info` gives its degrees without expanding it, and \
        `eliminant specialize` or `eliminant distance` puts lengths in first.";
    Err(Cause::Memory.fault(message![why, instead]))
}

/// The estimate, if it is past the memory. A quick bound spares it where there is ample room.
pub(super) fn excess(circuit: &Graph, cx: &Context) -> Result<Option<Estimate>> {
    require_circuit(circuit, cx)?;
    let fits = |estimate: &Estimate| estimate.bytes <= cx.max_memory() as f64;
    if circuit.vertices().len() <= COUNTED_VERTICES {
        let degrees = degrees_in_edges(circuit, cx)?;
        let at_most = monomials::in_box(&degrees, Corners::new(circuit, cx)?.total_degree()?);
        if fits(&Estimate::new(at_most.log10(), &degrees)) {
            return Ok(None);
        }
    }
    Ok(Some(Estimate::of(circuit, cx)?).filter(|estimate| !fits(estimate)))
}

/// A circuit with n vertices and b separating pairs has a degree of about 2ⁿ⁻³⁻ᵇ or more in each
/// edge, and its Newton polytope holds about as many monomials as a cube of a fixed share of that.
fn extrapolate(circuit: &Graph) -> Result<Estimate> {
    const SHARE: f64 = 0.47;
    let n = circuit.vertices().len();
    let pairs = if n <= MAX_PAIRS_VERTICES { separating_pairs(circuit)?.len() } else { 0 };
    let log10_side = (n - 3 - pairs) as f64 * 2f64.log10() + SHARE.log10();
    let log10_terms = (circuit.edges().len() - 1) as f64 * log10_side;
    Ok(Estimate { rough: true, ..Estimate::new(log10_terms, &[u64::MAX]) })
}

impl Estimate {
    /// Estimates the terms of a circuit's polynomial, and the memory that computing it takes.
    pub(crate) fn of(circuit: &Graph, cx: &Context) -> Result<Self> {
        require_circuit(circuit, cx)?;
        if circuit.vertices().len() > COUNTED_VERTICES {
            return extrapolate(circuit);
        }
        // This is what shows a bound to be too low, and on so few vertices it takes little itself.
        let cx = &cx.clone().with_max_memory(u64::MAX);
        let terms = monomials::in_newton_polytope(circuit, cx)?;
        Ok(Self::new(terms.log10(), &degrees_in_edges(circuit, cx)?))
    }

    /// Why a polynomial of this size is not computed.
    pub(super) fn as_obstacle(&self, cx: &Context) -> String {
        format!(
            "the polynomial of this circuit is too large to expand: the estimate is {self}, and \
             the memory limit is {} MB",
            cx.max_memory() / 1_000_000
        )
    }

    fn new(log10_terms: f64, edge_degrees: &[u64]) -> Self {
        let packs = edge_degrees.iter().all(|&degree| degree < 16);
        let terms = 10f64.powf(log10_terms);
        let term_bytes = if packs { PACKED_TERM_BYTES } else { WIDE_TERM_BYTES };
        let log10_bytes = log10_terms + (term_bytes + BASE_BYTES / terms).log10();
        Self { terms, bytes: 10f64.powf(log10_bytes), log10_terms, log10_bytes, rough: false }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.rough {
            let [terms, bytes] = [self.log10_terms, self.log10_bytes].map(|log| power(log.round()));
            return write!(f, "very roughly {terms} terms and {bytes} bytes");
        }
        write!(f, "about {} terms and ", one_digit(self.log10_terms))?;
        let (_, exponent) = scientific(self.log10_bytes);
        match ["bytes", "kB", "MB", "GB", "TB", "PB"].get(exponent as usize / 3) {
            Some(unit) => {
                write!(f, "{} {unit}", one_digit(self.log10_bytes - (exponent / 3.0).floor() * 3.0))
            }
            None => write!(f, "{} bytes", one_digit(self.log10_bytes)),
        }
    }
}

/// The digit and the exponent of a number that is rounded to one digit.
fn scientific(log10: f64) -> (f64, f64) {
    let digit = 10f64.powf(log10 - log10.floor()).round();
    if digit < 10.0 { (digit, log10.floor()) } else { (1.0, log10.floor() + 1.0) }
}

fn one_digit(log10: f64) -> String {
    match scientific(log10) {
        (digit, exponent) if exponent < 4.0 => format!("{:.0}", digit * 10f64.powf(exponent)),
        (digit, exponent) => format!("{digit}×{}", power(exponent)),
    }
}

/// Ten to a whole power.
fn power(exponent: f64) -> String {
    let digits = format!("{exponent:.0}");
    let raised =
        digits.chars().filter_map(|digit| SUPERSCRIPTS.chars().nth(digit.to_digit(10)? as usize));
    "10".chars().chain(raised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rigidity::catalogue;
    use crate::rigidity::enumerate::all_circuits;

    fn require(circuit: &Graph, bytes: u64) -> Result<()> {
        require_memory(circuit, &Context::default().with_max_memory(bytes))
    }

    #[test]
    fn only_the_published_circuits_fit_in_a_large_machine() {
        // On 8 vertices the smallest polynomials are those of 2-sums.
        let mut sums = all_circuits(8, &Context::default()).unwrap();
        sums.retain(|circuit| !separating_pairs(circuit).unwrap().is_empty());
        let fitting = sums.iter().filter(|circuit| require(circuit, 100 << 30).is_ok());
        assert_eq!(fitting.count(), 2);
        for (name, circuit) in catalogue::circuits() {
            assert!(require(&circuit, 200 << 20).is_ok(), "{name}");
        }
    }

    #[test]
    fn a_refusal_gives_the_estimate_and_a_remedy() {
        let circuit = catalogue::get("banana8+56").unwrap();
        let fault = require(&circuit, 30_000_000).unwrap_err();
        assert_eq!(fault.cause(), Cause::Memory);
        let why = fault.to_string();
        for part in ["about 1×10⁷ terms and 100 MB", "30 MB", "`max_memory`"] {
            assert!(why.contains(part), "{why}");
        }
    }

    #[test]
    fn rounding_carries_into_the_exponent_and_the_unit() {
        let shown = |terms: f64| Estimate::new(terms.log10(), &[16]).to_string();
        assert_eq!(shown(9.7e9), "about 1×10¹⁰ terms and 1 TB");
        assert_eq!(shown(6.6e9), "about 7×10⁹ terms and 1 TB");
        assert_eq!(shown(2e17), "about 2×10¹⁷ terms and 3×10¹⁹ bytes");
    }
}
