//! The user's system as d + 1 distinct equations in d unknowns, or the reason why it is not one.

use super::Eliminate;
use crate::algebra::{Exponent, Integer, Poly, Ring};
use crate::base::text::{counted, plural};
use crate::base::{Cause, Context, Fault, Message, Place, Result, Setting, message};
use crate::eliminate::dixon::Choices;

/// The expanded equations, without denominators.
pub(super) struct Equations<'a> {
    pub(super) ring: Ring<'a>,
    pub(super) unknowns: &'a [String],
    pub(super) parameters: &'a [String],
    /// In the unknowns and then the parameters.
    pub(super) polys: Vec<Poly>,
    pub(super) places: Vec<String>,
    /// What was left out, and why.
    pub(super) notes: Vec<Message>,
}

impl<'a> Equations<'a> {
    pub(super) fn new(cx: &'a Context, job: &Eliminate<'a>) -> Result<Self> {
        let (system, ring) = (job.system, cx.ring(job.modulus)?);
        let mut this = Self {
            ring,
            unknowns: system.unknowns(),
            parameters: system.parameters(),
            polys: Vec::new(),
            places: Vec::new(),
            notes: Vec::new(),
        };
        let proviso = job.modulus.map_or(String::new(), |prime| format!(" modulo {prime}"));
        for (index, equation) in system.expanded(cx)?.iter().enumerate() {
            let place = system.place(index);
            let poly = match job.modulus.map(|prime| equation.reduced(prime)) {
                Some(Ok(reduced)) => reduced.numerator().clone(),
                Some(Err(fault)) => return Err(fault.at(Place::input(place))),
                None => equation.numerator().clone(),
            };
            if poly.is_zero() {
                this.notes.push(format!("{place} is left out: it says 0 = 0{proviso}").into());
            } else if let Some(same) = this.polys.iter().position(|f| this.is_multiple(f, &poly)) {
                let same = &this.places[same];
                this.notes.push(format!("{place} is left out: it repeats {same}{proviso}").into());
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
    pub(super) fn refusal(&self, why: impl Into<Message>) -> Fault {
        let add = |all, note: &Message| message![all, "\nnote: ", note.clone()];
        Cause::Degenerate.fault(self.notes.iter().fold(why.into(), add))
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
            plural(have, "is", "are"),
        );
        if have <= unknowns {
            why += &format!("Add {}", counted(unknowns + 1 - have, "equation"));
            if have >= 2 {
                why += &format!(
                    ", or keep {} as {}: `unknowns: {}` gives a relation in {}",
                    counted(unknowns + 1 - have, "unknown"),
                    plural(unknowns + 1 - have, "a parameter", "parameters"),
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

    fn unknown(&self, name: &str, setting: Setting) -> Result<usize> {
        self.unknowns.iter().position(|unknown| unknown == name).ok_or_else(|| {
            let all = self.unknowns.join(", ");
            invalid(setting, format!("`{name}` is not one of the unknowns, which are {all}"))
        })
    }

    /// What the job fixes, with positions in place of names.
    pub(super) fn choices(&self, job: &Eliminate) -> Result<Choices> {
        let order = job.order.as_ref().map(|names| self.order(names)).transpose()?;
        let monomial = job.monomial.as_ref().map(|text| self.monomial(text)).transpose()?;
        Ok(Choices { method: job.method, order, monomial })
    }

    fn order(&self, names: &[String]) -> Result<Vec<usize>> {
        let mut order = Vec::new();
        for name in names {
            let position = self.unknown(name, Setting::Order)?;
            if order.contains(&position) {
                return Err(invalid(Setting::Order, format!("{name} is named twice")));
            }
            order.push(position);
        }
        let Some(v) = (0..self.unknowns.len()).find(|v| !order.contains(v)) else {
            return Ok(order);
        };
        let why = format!("{} is missing; name every unknown once", self.unknowns[v]);
        Err(invalid(Setting::Order, why))
    }

    fn monomial(&self, text: &str) -> Result<Vec<Exponent>> {
        let mut exponents: Vec<Exponent> = vec![0; self.unknowns.len()];
        for power in text.replace("**", "^").split('*').filter(|power| power.trim() != "1") {
            let (name, exponent) = power.split_once('^').unwrap_or((power, "1"));
            let sum = &mut exponents[self.unknown(name.trim(), Setting::Monomial)?];
            let most = Exponent::MAX;
            let why = format!("the exponent in `{power}` must be a whole number up to {most}");
            let total = exponent.trim().parse().ok().and_then(|e| sum.checked_add(e));
            *sum = total.ok_or_else(|| invalid(Setting::Monomial, why))?;
        }
        Ok(exponents)
    }
}

fn invalid(setting: Setting, why: String) -> Fault {
    Cause::Invalid.fault(why).at(Place::Setting(setting))
}
