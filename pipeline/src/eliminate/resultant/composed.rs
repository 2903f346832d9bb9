//! The resultant of a polynomial and a composition, by Theorem 1 of Minimair, *Resultants of
//! Partially Composed Polynomials*. `docs/reference/resultant-certificates.md` has the notation and the proof.

use dashu_int::ops::{BitTest, Gcd};
use eliminant_certificates::{Certificate, resultant as format};

use super::draft::Draft;
use super::{Composition, Resultant};
use crate::algebra::interpolation::Bound;
use crate::algebra::{Exponent, Integer, Poly, RationalPoly, Ring};
use crate::base::{Cause, Fault, Result};
use crate::eliminate::sylvester::{Formal, coefficients, degree, formal, from_coefficients};

/// The resultant of the reduced `first` and Σ Gᵢ·G1^i·G2^(s − i), where `outer` is Σ Gᵢxⁱ of degree
/// s, and `inner` has G1 and perhaps G2.
pub(super) fn resultant(
    mut draft: Draft,
    first: RationalPoly,
    outer: &RationalPoly,
    inner: &[&RationalPoly],
    method: Composition,
) -> Result<Resultant> {
    let variables = draft.variables;
    let one = RationalPoly::new(variables.into(), Poly::constant(variables.len(), 1), Integer::ONE);
    let outer = draft.operand(outer, "the outer polynomial")?;
    let inner = [
        draft.operand(inner[0], "the first inner polynomial")?,
        draft.operand(inner.get(1).copied().unwrap_or(&one), "the second inner polynomial")?,
    ];
    let [e1, e2] = inner.each_ref().map(RationalPoly::denominator);
    let e = e1 / Integer::from(e1.gcd(e2)) * e2;
    let ring = draft.ring;
    let inner = inner.map(|g| ring.scale(g.numerator(), &(&e / g.denominator())));
    let h = Unexpanded { ring, outer: outer.numerator(), inner };
    let (s, d) = h.degrees();

    let by_theorem = match method {
        Composition::Auto => h.favours_theorem(first.numerator()),
        chosen => chosen == Composition::Composed,
    };
    let expansion = if by_theorem { None } else { Some(h.expand()?) };
    let n = match &expansion {
        Some(h) => (!h.is_zero()).then(|| degree(h)),
        None => h.real_degree()?,
    };
    if let Some((prime, n)) = ring.modulus.zip(n).filter(|&(_, n)| n < s * d) {
        let (x, full) = (&variables[0], s * d);
        let note = format!("modulo {prime}, the composition has degree {n} in {x}, not {full}");
        draft.notes.push(note);
    }
    let scale = draft.product(&[(outer.denominator(), 1), (&e, s)])?;
    if let Some(expansion) = expansion {
        let found =
            draft.sylvester(&first, &RationalPoly::new(variables.into(), expansion, scale))?;
        return Ok(Resultant { composition: Some(Composition::Expanded), ..found });
    }

    let (f, m) = (first.numerator(), degree(first.numerator()));
    let denominator = draft.product(&[(first.denominator(), n.unwrap_or(0)), (&scale, m)])?;
    let p = h.intermediate(f, draft.certify)?;
    let Formal { value, lift } = match n.filter(|_| !f.is_zero()) {
        None => draft.zero(),
        Some(n) => {
            let mut scaled = formal(ring, [&p.value, h.outer], [m, s], draft.certify)?;
            if n < s * d {
                let excess = ring.power(&coefficients(f)[m], (s * d - n) as u32)?;
                scaled.value = ring.divide(&scaled.value, &excess)?.ok_or_else(|| {
                    Cause::Internal.fault("a leading coefficient does not divide a resultant")
                })?;
            }
            scaled
        }
    };
    let mut certificate = None;
    if draft.certify {
        let store = |lift: Option<Poly>| lift.map(|lift| draft.store(&lift)).transpose();
        let g1 = draft.fraction(&h.inner[0], &e)?;
        certificate = Some(Certificate::Composed(Box::new(format::Composed {
            modulus: ring.modulus,
            first: first.to_fraction()?,
            outer: outer.to_fraction()?,
            inner: format::Inner {
                first: g1.numerator,
                second: draft.store(&h.inner[1])?,
                denominator: g1.denominator,
            },
            intermediate: draft.store(&p.value)?,
            intermediate_lift: store(p.lift)?,
            resultant: draft.fraction(&value, &denominator)?,
            lift: store(lift)?,
        })));
    }
    let found = draft.finish(value, denominator, f, n, &|| h.expand())?;
    Ok(Resultant { composition: Some(Composition::Composed), certificate, ..found })
}

/// h = Σ gᵢ·g₁^i·g₂^(s − i).
struct Unexpanded<'a> {
    ring: Ring<'a>,
    outer: &'a Poly,
    inner: [Poly; 2],
}

impl Unexpanded<'_> {
    /// s and d.
    fn degrees(&self) -> (usize, usize) {
        (degree(self.outer), degree(&self.inner[0]).max(degree(&self.inner[1])))
    }

    fn expand(&self) -> Result<Poly> {
        self.compose(&self.inner, usize::MAX)
    }

    /// Σ gᵢ·uⁱ·v^(s − i) modulo x^length, by Horner's rule.
    fn compose(&self, [u, v]: &[Poly; 2], length: usize) -> Result<Poly> {
        let multiply = |f: &Poly, g: &Poly| {
            let product = self.ring.multiply(f, g)?;
            Ok::<_, Fault>(if degree(&product) < length { product } else { cut(&product, length) })
        };
        let (mut sum, mut power) = (Poly::zero(u.variables()), Poly::constant(u.variables(), 1));
        for (i, coefficient) in self.outer.coefficients_in(0).iter().enumerate().rev() {
            sum = self.ring.add(&multiply(&sum, u)?, &multiply(coefficient, &power)?);
            if i > 0 {
                power = multiply(&power, v)?;
            }
        }
        Ok(sum)
    }

    /// The degree of h, or `None` if it is 0, from as few of its top coefficients as will tell.
    fn real_degree(&self) -> Result<Option<usize>> {
        let (s, d) = self.degrees();
        let reversed = self.inner.each_ref().map(|g| {
            let mut coefficients = coefficients(g);
            coefficients.resize(d + 1, Poly::zero(g.variables() - 1));
            coefficients.reverse();
            from_coefficients(&coefficients)
        });
        let mut length = 1;
        loop {
            let top = self.compose(&reversed.each_ref().map(|g| cut(g, length)), length)?;
            match top.terms().last() {
                Some((_, exponents)) => return Ok(Some(s * d - usize::from(exponents[0]))),
                None if length > s * d => return Ok(None),
                None => length *= 2,
            }
        }
    }

    /// p = Res(m, d; f, y·g₂ − g₁), with y in the place of x.
    fn intermediate(&self, f: &Poly, certify: bool) -> Result<Formal> {
        let with_y = |f: &Poly, y: Exponent| {
            let mut wider = Poly::zero(f.variables() + 1);
            f.terms().for_each(|(c, e)| wider.push(c.clone(), &[&[e[0], y], &e[1..]].concat()));
            wider
        };
        // A lift is of the pencil as the checker forms it, over the integers.
        let integers = Ring { modulus: None, ..self.ring };
        let pencil = integers.sub(&with_y(&self.inner[1], 1), &with_y(&self.inner[0], 0));
        formal(self.ring, [&with_y(f, 0), &pencil], [degree(f), self.degrees().1], certify)
    }

    /// Compares nanoseconds, as if every resultant were interpolated. The theorem takes one of
    /// degrees m and d at m + 1 times as many points, but of an s-th of the size, and then one of
    /// degrees m and s; the other way takes one of degrees m and sd.
    fn favours_theorem(&self, f: &Poly) -> bool {
        let ((s, d), m) = (self.degrees(), degree(f));
        if s * d > usize::from(Exponent::MAX) {
            return true;
        }
        if s < 2 || d < 2 || m == 0 {
            return false;
        }
        let [m, s, d] = [m, s, d].map(|degree| degree as f64);
        // The points and the words of a product of powers of f, g, and g₁ + g₂.
        let both = self.ring.add(&self.inner[0], &self.inner[1]);
        let sizes = [f, self.outer, &both].map(Size::new);
        let size = |powers: [f64; 3]| {
            let sum = |of: &dyn Fn(&Size) -> f64| -> f64 {
                sizes.iter().zip(powers).map(|(size, power)| of(size) * power).sum()
            };
            let degree = |v: usize| sum(&|size| size.degrees[v].into()) as u32;
            let bound = Bound {
                degrees: (1..f.variables()).map(degree).collect(),
                total: sum(&|size| size.total) as u32,
                bits: sum(&|size| size.bits) as u64,
            };
            [bound.points(), bound.primes(self.ring.modulus) as f64]
        };
        let work = |powers| size(powers).iter().product::<f64>();
        let euclid = |m: f64, n: f64| 200.0 + 35.0 * m.min(n) + 10.0 * m.max(n) + 1.2 * m * n;
        let result = work([s * d, m, s * m]);
        let theorem = work([d, 0.0, m]) * (m + 1.0) * (euclid(m, d) + m) + result * euclid(m, s);
        let [points, words] = size([0.0, 1.0, s]);
        let expansion = s * (10_000.0 + s * d * points * (100.0 + 20.0 * words));
        // Counts that overflow mean many parameters, where the smaller matrices win.
        !result.is_finite() || theorem <= expansion + result * euclid(m, s * d)
    }
}

/// What a polynomial adds to the degrees and the bits of a product.
struct Size {
    degrees: Vec<Exponent>,
    /// In the parameters.
    total: f64,
    bits: f64,
}

impl Size {
    fn new(f: &Poly) -> Self {
        let most = |of: &dyn Fn(&Integer, &[Exponent]) -> usize| {
            f.terms().map(|(c, e)| of(c, e)).max().unwrap_or(0) as f64
        };
        Self {
            degrees: f.degrees(),
            total: most(&|_, e| e[1..].iter().map(|&e| usize::from(e)).sum()),
            bits: most(&|c, _| c.bit_len()) + (f.term_count() as f64 + 1.0).log2(),
        }
    }
}

/// `f` modulo x^length.
fn cut(f: &Poly, length: usize) -> Poly {
    let mut low = Poly::zero(f.variables());
    let terms = f.terms().filter(|term| usize::from(term.1[0]) < length);
    terms.for_each(|(c, exponents)| low.push(c.clone(), exponents));
    low
}
