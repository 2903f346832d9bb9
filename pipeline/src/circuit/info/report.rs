//! What is known about a graph, in words and in JSON.

use std::fmt::{self, Display};

use dashu_int::UBig;
use itertools::Itertools;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{CircuitInfo, Info, Known};
use crate::base::text::{counted, plural};
use crate::circuit::Estimate;
use crate::circuit::cayley::names;
use crate::circuit::summary::Pairs;
use crate::rigidity::Graph;

/// The most items of a list that the text shows.
const SHOWN: usize = 32;

impl Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (n, edges) = (self.graph.vertices().len(), counted(self.graph.edges().len(), "edge"));
        write!(f, "graph         {n} {}, {edges}", plural(n, "vertex", "vertices"))?;
        let mut rows = vec![("rigidity", self.rigidity())];
        if !self.is_rigid {
            rows.push(("rigid parts", known(&self.rigid_parts, |parts| self.parts(parts))));
        }
        match (&self.circuit, &self.circuit_inside) {
            (Some(circuit), _) => rows.extend(self.circuit_rows(circuit)),
            (None, Some(inside)) => rows.push(("circuit", format!("no, but it contains {inside}"))),
            (None, None) => rows.push(("circuit", "no, and it contains none".into())),
        }
        let break_line = format!("\n{:14}", "");
        rows.iter().try_for_each(|(name, value)| {
            write!(f, "\n{name:14}{}", value.replace('\n', &break_line))
        })
    }
}

impl Info {
    fn rigidity(&self) -> String {
        let kind = match self.degrees_of_freedom {
            _ if self.is_laman => return "minimally rigid (a Laman graph)".into(),
            _ if self.is_rigid => "rigid".into(),
            motions => format!("flexible, {} of freedom", counted(motions, "degree")),
        };
        match self.graph.edges().len() - self.rank {
            0 => kind,
            spare => format!("{kind}, {} more than its rank", counted(spare, "edge")),
        }
    }

    fn parts(&self, parts: &[Graph]) -> String {
        let (bars, bodies): (Vec<_>, Vec<_>) =
            parts.iter().partition(|part| part.edges().len() == 1);
        let body = |body: &Graph| format!("vertices {}", self.list(&body.vertices(), " "));
        let mut lines: Vec<_> = bodies.into_iter().map(body).collect();
        if !bars.is_empty() {
            lines.insert(0, format!("single edges {}", self.list(&bars, " ")));
        }
        self.list(&lines, "\n")
    }

    fn circuit_rows(&self, circuit: &CircuitInfo) -> [(&'static str, String); 7] {
        let connectivity = known(&circuit.separating_pairs, |pairs| match pairs.len() {
            0 => "3".into(),
            _ => format!("2, separated at {}", self.list(pairs, " ")),
        });
        let symmetries = known(&circuit.symmetries, |symmetries| {
            let orbits = counted(symmetries.edge_orbits.len(), "orbit");
            format!("{}, with {orbits} of edges", symmetries.order)
        });
        let degree = match &circuit.degree {
            Ok(degree) => degree.to_string(),
            Err(why) => format!("at most {}, a bound: {why}", rounded_up(&circuit.degree_bound)),
        };
        let in_edges = known(&circuit.edge_degrees, |degrees| edge_degrees(&self.graph, degrees));
        let formula = match &circuit.has_formula {
            Ok(_) => format!("yes, by its degree; compute with {} to prove it", self.formula),
            Err(why) => format!("not known: {why}"),
        };
        [
            ("circuit", "yes".into()),
            ("connectivity", connectivity),
            ("symmetries", symmetries),
            ("edge degrees", in_edges),
            ("total degree", degree),
            ("estimate", circuit.estimate.to_string()),
            ("formula", formula),
        ]
    }

    fn list(&self, items: &[impl Display], separator: &str) -> String {
        let mut shown: Vec<_> = items.iter().take(SHOWN).map(ToString::to_string).collect();
        if items.len() > SHOWN {
            shown.push(format!("and {} more ({} has all)", items.len() - SHOWN, self.json));
        }
        shown.join(separator)
    }
}

fn edge_degrees(graph: &Graph, degrees: &[u64]) -> String {
    let by_degree = degrees.iter().zip(names(graph)).into_group_map();
    let line = |(degree, variables): (_, &Vec<String>)| match by_degree.len() {
        1 => format!("{degree} in every edge"),
        _ => format!("{degree} in {}", variables.join(" ")),
    };
    by_degree.iter().sorted().map(line).join("\n")
}

/// A bound with too many digits to read, as the next power of ten.
fn rounded_up(bound: &impl Display) -> String {
    let digits = bound.to_string();
    if digits.len() > 20 { format!("10^{}", digits.len()) } else { digits }
}

fn known<T>(answer: &Known<T>, show: impl FnOnce(&T) -> String) -> String {
    answer.as_ref().map_or_else(|why| format!("not computed: {why}"), show)
}

impl Serialize for Info {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = Object { fields: serializer.serialize_map(None)?, omitted: Vec::new() };
        object.put("vertices", self.graph.vertices().len())?;
        object.put("edges", self.graph.edges().len())?;
        object.put("is_circuit", self.circuit.is_some())?;
        object.put("is_rigid", self.is_rigid)?;
        object.put("is_laman", self.is_laman)?;
        object.put("rank", self.rank)?;
        object.put("degrees_of_freedom", self.degrees_of_freedom)?;
        object.known("rigid_parts", &self.rigid_parts, |parts| {
            parts.iter().map(Graph::vertices).collect::<Vec<_>>()
        })?;
        object.put("circuit", &self.circuit_inside)?;
        if let Some(circuit) = &self.circuit {
            object.put("connectivity", circuit.connectivity())?;
            object.known("separating_pairs", &circuit.separating_pairs, |pairs| pairs)?;
            object.known("symmetries", &circuit.symmetries, |group| number(&group.order))?;
            object.known("edge_orbits", &circuit.symmetries, |group| &group.edge_orbits)?;
            object.known("edge_degrees", &circuit.edge_degrees, |degrees| {
                Pairs(names(&self.graph).into_iter().zip(degrees).collect())
            })?;
            object.known("degree", &circuit.degree, |degree| degree)?;
            object.put("degree_bound", number(&circuit.degree_bound))?;
            object.put("estimate", estimate_to_json(&circuit.estimate))?;
            object.known("has_formula", &circuit.has_formula, |has| has)?;
        }
        object.fields.serialize_entry("omitted", &Pairs(object.omitted))?;
        object.fields.end()
    }
}

/// A JSON object, with the reason for each answer that is `null`.
struct Object<'a, M> {
    fields: M,
    omitted: Vec<(&'a str, &'a str)>,
}

impl<'a, M: SerializeMap> Object<'a, M> {
    fn put(&mut self, key: &str, value: impl Serialize) -> Result<(), M::Error> {
        self.fields.serialize_entry(key, &value)
    }

    fn known<T, V: Serialize>(
        &mut self,
        key: &'a str,
        answer: &'a Known<T>,
        show: impl FnOnce(&'a T) -> V,
    ) -> Result<(), M::Error> {
        self.omitted.extend(answer.as_ref().err().map(|why| (key, why.as_str())));
        self.put(key, answer.as_ref().ok().map(show))
    }
}

/// An integer of any size, with all its digits. Digits are always valid JSON.
fn number(value: &UBig) -> Option<Box<RawValue>> {
    RawValue::from_string(value.to_string()).ok()
}

fn estimate_to_json(estimate: &Estimate) -> Value {
    // Two digits are more than an estimate deserves. JSON shows an infinity as null.
    let two_digits = |x: f64| format!("{x:.1e}").parse::<f64>().ok();
    let two_decimals = |x: f64| (x * 100.0).round() / 100.0;
    json!({
        "terms": two_digits(estimate.terms),
        "bytes": two_digits(estimate.bytes),
        "log10_terms": two_decimals(estimate.log10_terms),
        "log10_bytes": two_decimals(estimate.log10_bytes),
        "rough": estimate.rough,
    })
}
