//! An explanation as text.

use std::fmt;

use itertools::Itertools;

use super::{Explanation, Prospect};
use crate::base::text::counted;
use crate::eliminate::dixon::{MAX_SIZE, Proof};

/// How many interior points are named.
const MAX_LISTED: usize = 12;

const TOO_MUCH: &str = "not computed: too much work";

fn line(out: &mut fmt::Formatter, label: &str, text: &str) -> fmt::Result {
    write!(out, "\n{label:<18}{text}")
}

impl Prospect {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let method = self.method.to_string();
        let Some([rows, columns]) = self.matrix else { return line(out, &method, TOO_MUCH) };
        let rank = self.rank.map_or("not computed".into(), |rank| rank.to_string());
        line(out, &method, &format!("{rows} × {columns}, rank {rank}"))?;
        if rows.max(columns) > MAX_SIZE {
            line(out, "  limit", &format!("past the limit of {MAX_SIZE} rows or columns"))?;
        }
        if let (Some(monomial), Some(translations)) = (&self.monomial, &self.translations) {
            line(out, "  monomial", monomial)?;
            let moved = translations.iter().any(|by| by != "1");
            let text = if moved { translations.join(", ") } else { "none".into() };
            line(out, "  translations", &text)?;
        }
        let (exact, extraneous): (&str, &str) = match (self.theorem, self.extraneous_degree) {
            (Some(theorem), _) => (&format!("yes, for generic coefficients, by {theorem}"), "none"),
            (None, Some(0)) => {
                ("not known: these coefficients change the rank", "none for generic coefficients")
            }
            (None, Some(most)) => ("no", &format!("degree at most {most} in generic coefficients")),
            (None, None) => ("not known", "no bound"),
        };
        line(out, "  exact", exact)?;
        line(out, "  extraneous", extraneous)?;
        let proof = match self.proof {
            Some(Proof::Everywhere) => "for every common zero",
            Some(Proof::OffMonomial) => "for the common zeros where a monomial is not 0",
            Some(_) => "none: no column is independent of the others",
            None => return Ok(()),
        };
        line(out, "  proof", proof)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let monomials = counted(self.monomials, "monomial");
        let generic = if self.generic { "generic" } else { "special" };
        write!(out, "{:<18}{}, {monomials}, {generic} coefficients", "support", self.support)?;
        let interior = match self.interior_points.as_deref() {
            None => TOO_MUCH.into(),
            Some([]) => "none is missing".into(),
            Some(points) if points.len() > MAX_LISTED => {
                let (listed, rest) = points.split_at(MAX_LISTED);
                format!("{} and {} more", listed.join(", "), rest.len())
            }
            Some(points) => points.join(", "),
        };
        line(out, "interior points", &interior)?;
        line(out, "order", &format!("{} ({})", self.order.join(", "), self.order_reason))?;
        let bkk = self.bkk.as_ref().map_or(TOO_MUCH.into(), |degrees| {
            let total: u128 = degrees.iter().map(|&d| u128::from(d)).sum();
            format!("{} (total {total})", degrees.iter().format(", "))
        });
        line(out, "BKK degrees", &bkk)?;
        let first = self.method.map_or("none: the system is too large".into(), |it| it.to_string());
        line(out, "first choice", &first)?;
        for prospect in &self.methods {
            writeln!(out)?;
            prospect.write(out)?;
        }
        Ok(())
    }
}
