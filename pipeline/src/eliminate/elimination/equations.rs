//! The user's system as d + 1 distinct equations in d unknowns, or the reason why it is not one.

use super::EliminationOptions;
use crate::algebra::{Exponent, Integer, Poly, Ring, System};
use crate::base::{Cause, Fault, Result};
use crate::eliminate::plan::Choices;

/// The expanded equations, without denominators.
pub(super) struct Equations<'a> {
    pub(super) ring: Ring<'a>,
    pub(super) unknowns: &'a [String],
    pub(super) parameters: &'a [String],
    /// In the unknowns and then the parameters.
    pub(super) polys: Vec<Poly>,
    pub(super) places: Vec<String>,
    /// What was left out, and why.
    pub(super) notes: Vec<String>,
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl<'a> Equations<'a> {
    pub(super) fn new(system: &'a System, options: &EliminationOptions<'a>) -> Result<Self> {
        let ring = Ring::new(options.cas.backend(), options.modulus, options.max_memory)?;
        let mut this = Self {
            ring,
            unknowns: system.unknowns(),
            parameters: system.parameters(),
            polys: Vec::new(),
            places: Vec::new(),
            notes: Vec::new(),
        };
        let proviso = options.modulus.map_or(String::new(), |prime| format!(" modulo {prime}"));
        for (index, equation) in
            system.polynomials(options.cas.backend(), options.max_memory)?.iter().enumerate()
        {
            let place = system.place(index);
            let poly = match options.modulus.map(|prime| equation.reduced(prime)) {
                Some(Ok(reduced)) => reduced.numerator().clone(),
                Some(Err(fault)) => return Err(fault.at(crate::base::Place::input(place))),
                None => equation.numerator().clone(),
            };
            if poly.is_zero() {
                this.notes.push(format!("{place} is left out: it says 0 = 0{proviso}"));
            } else if let Some(same) = this.polys.iter().position(|f| this.is_multiple(f, &poly)) {
                let same = &this.places[same];
                this.notes.push(format!("{place} is left out: it repeats {same}{proviso}"));
            } else {
                this.polys.push(poly);
                this.places.push(place);
            }
        }
        this.require_one_more_than_unknowns()?;
        Ok(this)
    }

    /// Whether two polynomials that are not 0 differ by a constant factor.
    fn is_multiple(&self, f: &Poly, g: &Poly) -> bool {
        let Some(((a, _), (b, _))) = f.terms().zip(g.terms()).next() else { return false };
        let is_zero = |c: Integer| self.ring.residue(c).is_zero();
        f.term_count() == g.term_count()
            && f.terms().zip(g.terms()).all(|(s, t)| s.1 == t.1 && is_zero(s.0 * b - t.0 * a))
    }

    /// An error that also tells what was left out.
    pub(super) fn refusal(&self, why: String) -> Fault {
        Cause::Invalid
            .fault(self.notes.iter().fold(why, |all, note| format!("{all}\nnote: {note}")))
    }

    fn require_one_more_than_unknowns(&self) -> Result<()> {
        let (have, unknowns) = (self.polys.len(), self.unknowns.len());
        let occurs = |v: usize| self.polys.iter().any(|f| f.terms().any(|term| term.1[v] > 0));
        if let Some(absent) = (0..unknowns).find(|&v| have > 0 && !occurs(v)) {
            return Err(self.refusal(format!(
                "the unknown {} occurs in no equation; take it off the line `unknowns:`. \
                 Eliminating d unknowns takes d + 1 equations",
                self.unknowns[absent]
            )));
        }
        if have == unknowns + 1 {
            return Ok(());
        }
        let mut why = format!(
            "eliminating {} takes {}, and there {} {have}. ",
            counted(unknowns, "unknown"),
            counted(unknowns + 1, "equation"),
            if have == 1 { "is" } else { "are" },
        );
        if have <= unknowns {
            why += &format!("Add {}", counted(unknowns + 1 - have, "equation"));
            if have >= 2 {
                why += &format!(
                    ", or keep {} as {}: `unknowns: {}` gives a relation in {}",
                    counted(unknowns + 1 - have, "unknown"),
                    if have == unknowns { "a parameter" } else { "parameters" },
                    self.unknowns[..have - 1].join(", "),
                    self.unknowns[have - 1..].join(", "),
                );
            }
        } else {
            let surplus = have - unknowns - 1;
            why += &format!("Drop {}", counted(surplus, "equation"));
            if self.parameters.len() > surplus {
                why += &format!(
                    ", or eliminate {} too, as in `unknowns: {}`",
                    counted(surplus, "parameter"),
                    [self.unknowns, &self.parameters[..surplus]].concat().join(", "),
                );
            }
        }
        if have >= unknowns {
            why += ". To solve for the unknowns instead, use `eliminant solver generate`";
        }
        Err(self.refusal(why))
    }

    /// The first equation in which no unknown occurs.
    pub(super) fn free_of_unknowns(&self) -> Option<usize> {
        self.polys.iter().position(|f| f.degrees()[..self.unknowns.len()].iter().all(|&d| d == 0))
    }

    pub(super) fn names(&self, order: &[usize]) -> Vec<String> {
        order.iter().map(|&v| self.unknowns[v].clone()).collect()
    }

    fn unknown(&self, name: &str, option: &str) -> Result<usize> {
        self.unknowns.iter().position(|unknown| unknown == name).ok_or_else(|| {
            let all = self.unknowns.join(", ");
            Cause::Invalid
                .fault(format!("{option}: `{name}` is not one of the unknowns, which are {all}"))
        })
    }

    /// The options, with positions in place of names.
    pub(super) fn choices(&self, options: &EliminationOptions) -> Result<Choices> {
        let order = options.order.map(|names| self.order(names)).transpose()?;
        let monomial = options.monomial.map(|text| self.monomial(text)).transpose()?;
        Ok(Choices { method: options.method, order, monomial })
    }

    fn order(&self, names: &[String]) -> Result<Vec<usize>> {
        let mut order = Vec::new();
        for name in names {
            let position = self.unknown(name, "--order")?;
            if order.contains(&position) {
                return Err(Cause::Invalid.fault(format!("--order: {name} is named twice")));
            }
            order.push(position);
        }
        match (0..self.unknowns.len()).find(|v| !order.contains(v)) {
            Some(missing) => Err(Cause::Invalid.fault(format!(
                "--order: {} is missing; name every unknown once",
                self.unknowns[missing]
            ))),
            None => Ok(order),
        }
    }

    fn monomial(&self, text: &str) -> Result<Vec<Exponent>> {
        let mut exponents: Vec<Exponent> = vec![0; self.unknowns.len()];
        for power in text.replace("**", "^").split('*').filter(|power| power.trim() != "1") {
            let (name, exponent) = power.split_once('^').unwrap_or((power, "1"));
            let sum = &mut exponents[self.unknown(name.trim(), "--monomial")?];
            *sum =
                exponent.trim().parse().ok().and_then(|e| sum.checked_add(e)).ok_or_else(|| {
                    Cause::Invalid.fault(format!(
                        "--monomial: the exponent in `{power}` must be a whole number up to {}",
                        Exponent::MAX
                    ))
                })?;
        }
        Ok(exponents)
    }
}
