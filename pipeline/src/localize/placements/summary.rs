//! What was found, and how sure it is, in words.

use super::{Placements, short};
use crate::algebra::Integer;
use crate::base::text::{counted, plural};
use crate::localize::Certainty;

impl Placements<'_> {
    /// A few lines: the numbers of real and complex placements, whether the list was cut, and how
    /// far it is proved.
    pub fn summary(&self) -> String {
        let found = self.found;
        let mut lines = vec![self.real_count()];
        lines.extend(self.complex_count());
        if !found.complete {
            let (limit, setting) = self.limit;
            lines.push(if found.placements.len() >= limit {
                format!("The list was cut at {limit}; raise {setting} to see more.")
            } else {
                "The search reached its limit of work or memory, so there may be more.".into()
            });
        }
        let residual =
            self.worst_residual().map(|r| format!("; the worst residual is {}", short(r)));
        lines.push(match &found.certainty {
            Certainty::Proved if found.placements.is_empty() => "Proved: there is none.".into(),
            Certainty::Proved if found.complete => {
                "Proved: each is a placement, and none is missing.".into()
            }
            Certainty::Proved => "Proved: each is a placement.".into(),
            Certainty::Numerical(why) => {
                format!("Numerical, not proved: {}.", why.trim_end_matches('.'))
            }
            Certainty::Fitted => {
                format!("Fitted by least squares, not proved{}.", residual.unwrap_or_default())
            }
        });
        lines.join("\n")
    }

    fn real_count(&self) -> String {
        let listed = self.found.placements.len();
        if let (0, Some(why)) = (listed, &self.found.why_none) {
            return format!("No real placement: {}.", why.trim_end_matches('.'));
        }
        format!(
            "{}{} {}.",
            if self.found.complete { "" } else { "At least " },
            counted(listed, "real placement"),
            if self.anchors.is_empty() { "up to congruence" } else { "with these anchors" },
        )
    }

    fn complex_count(&self) -> Option<String> {
        let found = self.found;
        let Some(complex) = &found.complex else {
            let generic = found.generic.as_ref().filter(|_| !found.placements.is_empty())?;
            let generic = readable(generic);
            return Some(format!("Generic lengths have {generic} over the complex numbers."));
        };
        let mut line = format!("{} over the complex numbers", readable(complex));
        let unreal = complex - Integer::from(found.placements.len());
        if found.complete && unreal > Integer::ZERO {
            line += &format!(
                ", of which {} {} not real",
                readable(&unreal),
                plural(unreal, "is", "are")
            );
        }
        if let Some(generic) = found.generic.as_ref().filter(|&generic| generic != complex) {
            line += &format!("; generic lengths have {}", readable(generic));
        }
        Some(line + ".")
    }
}

/// Counts grow exponentially with the vertices, and soon outgrow a line.
fn readable(count: &Integer) -> String {
    let digits = count.to_string();
    if digits.len() <= 20 {
        return digits;
    }
    format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
}
