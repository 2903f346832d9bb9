//! An explanation as text.

use std::fmt;

use super::{Explanation, Prospect};
use crate::base::text::counted;
use crate::eliminate::dixon::MAX_SIZE;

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
        if let Some((monomial, translations)) =
            self.monomial.as_ref().zip(self.translations.as_ref())
        {
            line(out, "  monomial", monomial)?;
            let moved = translations.iter().any(|by| by != "1");
            line(
                out,
                "  translations",
                &if moved { translations.join(", ") } else { "none".into() },
            )?;
        }
        let (exact, extraneous) = match (self.theorem, self.extraneous_degree) {
            (Some(theorem), _) => {
                (format!("yes, for generic coefficients, by {theorem}"), "none".into())
            }
            (None, Some(0)) => (
                "not known: these coefficients change the rank".into(),
                "none for generic coefficients".into(),
            ),
            (None, Some(degree)) => {
                ("no".into(), format!("degree at most {degree} in generic coefficients"))
            }
            (None, None) => ("not known".into(), "no bound".to_owned()),
        };
        line(out, "  exact", &exact)?;
        line(out, "  extraneous", &extraneous)?;
        match self.proof {
            Some("unconditional") => line(out, "  proof", "for every common zero"),
            Some("conditional") => {
                line(out, "  proof", "for the common zeros where a monomial is not 0")
            }
            Some(_) => line(out, "  proof", "none: no column is independent of the others"),
            None => Ok(()),
        }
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
                format!(
                    "{} and {} more",
                    points[..MAX_LISTED].join(", "),
                    points.len() - MAX_LISTED
                )
            }
            Some(points) => points.join(", "),
        };
        line(out, "interior points", &interior)?;
        line(out, "order", &format!("{} ({})", self.order.join(", "), self.order_reason))?;
        let bkk = self.bkk.as_ref().map_or(TOO_MUCH.into(), |degrees| {
            let each: Vec<_> = degrees.iter().map(u64::to_string).collect();
            format!(
                "{} (total {})",
                each.join(", "),
                degrees.iter().map(|&d| u128::from(d)).sum::<u128>()
            )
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
