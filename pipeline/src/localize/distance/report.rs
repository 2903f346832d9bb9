//! A distance as text and as JSON.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Distance, Source};
use crate::algebra::text::poly_text;
use crate::localize::Certainty;
use crate::localize::decimal::Verbatim;
use crate::rigidity::Graph;

impl Distance {
    /// The polynomial as one expression with `+ - * ^`.
    pub fn text(&self) -> String {
        poly_text(&self.polynomial, std::slice::from_ref(&self.variable))
    }

    /// Whether both the polynomial and the choice among its roots are proved.
    pub fn is_proved(&self) -> bool {
        self.certainty == Certainty::Proved && !self.probabilistic
    }

    fn ends(&self, graph: &Graph) -> Vec<[&str; 2]> {
        graph.edges().iter().map(|edge| edge.ends().map(|end| &*self.names[end as usize])).collect()
    }

    fn edges(&self, graph: &Graph) -> String {
        self.ends(graph).iter().map(|ends| ends.join("-")).collect::<Vec<_>>().join(",")
    }

    /// The distances that real placements attain, ascending; their squares if `squared`.
    pub fn values(&self) -> Vec<&str> {
        let attained = self.roots.iter().filter(|root| root.attained);
        match self.squared {
            true => attained.map(|root| &*root.squared).collect(),
            false => attained.filter_map(|root| root.length.as_deref()).collect(),
        }
    }

    fn not_attained(&self) -> Vec<&str> {
        self.roots.iter().filter(|root| !root.attained).map(|root| &*root.squared).collect()
    }

    fn circuit(&self) -> Option<&Graph> {
        match &self.source {
            Source::Circuit(circuit) | Source::Limit { circuit, .. } => Some(circuit),
            _ => None,
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        match &self.source {
            Source::Bar => notes.push("the pair is itself a bar".into()),
            Source::Limit { bars, .. } => notes.push(format!(
                "the circuit polynomial vanishes identically with these lengths; this is its limit \
                 as the lengths of {} tend to theirs",
                self.edges(bars)
            )),
            Source::Placements => notes.push(
                "no circuit within reach gives a polynomial; this one is made from the placements"
                    .into(),
            ),
            Source::Circuit(_) => {}
        }
        if self.probabilistic {
            let why = "the polynomial is probabilistic; it rests on pseudo-random lines and primes";
            notes.push(why.into());
        }
        if let Certainty::Numerical(why) = &self.certainty {
            notes.push(format!("numerical: {why}"));
        }
        notes
    }
}

impl Serialize for Distance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        for (key, numbers) in [("values", self.values()), ("other_roots", self.not_attained())] {
            object.serialize_entry(key, &Vec::from_iter(numbers.into_iter().map(Verbatim)))?;
        }
        object.serialize_entry("circuit", &self.circuit().map(|circuit| self.ends(circuit)))?;
        object.serialize_entry("notes", &self.notes())?;
        object.serialize_entry("pair", &self.pair.map(|vertex| &self.names[vertex]))?;
        object.serialize_entry("polynomial", &self.text())?;
        object.serialize_entry("proved", &self.is_proved())?;
        object.serialize_entry("reason", &self.why_none)?;
        object.serialize_entry("squared", &self.squared)?;
        object.serialize_entry("variable", &self.variable)?;
        object.end()
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [a, b] = self.pair.map(|vertex| &self.names[vertex]);
        write!(f, "{:<19}{}, the squared distance of {a} and {b}", "unknown", self.variable)?;
        let mut field = |name: &str, lines: &[&str]| {
            let names = std::iter::once(name).chain(std::iter::repeat(""));
            names.zip(lines).try_for_each(|(name, line)| write!(f, "\n{name:<19}{line}"))
        };
        if let Some(circuit) = self.circuit() {
            field("circuit", &[&self.edges(circuit)])?;
        }
        field("polynomial", &[&self.text()])?;
        field(if self.squared { "squared distances" } else { "distances" }, &self.values())?;
        field("roots not attained", &self.not_attained())?;
        self.notes().iter().try_for_each(|note| field("note", &[note]))?;
        field("no placement", self.why_none.as_deref().as_slice())
    }
}
