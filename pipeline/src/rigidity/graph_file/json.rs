//! JSON with objects in it: `{"edges": …}`, `{"circuit": …}` and networkx's node-link form.
//!
//! Edges are added while the parser stands on them, so that it can give the line of an error.

use std::fmt;

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::edges::{Edges, label};
use crate::base::text::quote;
use crate::base::{Fault, Result};
use crate::rigidity::Vertex;

/// A plain list of pairs is left to the reader of Python's lists.
pub(super) fn recognises(content: &str) -> bool {
    let content = content.trim_start();
    let object = content.strip_prefix('[').unwrap_or(content).trim_start().strip_prefix('{');
    let key = object.and_then(|object| object.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub(super) fn parse(source: &str, edges: &mut Edges) -> Result<()> {
    let text = edges.text;
    let mut reader = Reader { edges, fault: None };
    let mut parser = serde_json::Deserializer::from_str(source);
    let outcome =
        Part(&mut reader, Role::Graph).deserialize(&mut parser).and_then(|()| parser.end());
    outcome.map_err(|error| match reader.fault {
        Some(fault) if fault.cause().is_limit() => fault,
        Some(fault) => fault.at(text.locate(text.json_offset(&error))),
        None => text.json_error(&error),
    })
}

struct Reader<'a, 'b> {
    edges: &'b mut Edges<'a>,
    /// Kept apart, since the parser's errors carry only words.
    fault: Option<Fault>,
}

impl Reader<'_, '_> {
    fn add<E: de::Error>(&mut self, edge: &Value) -> Result<(), E> {
        let ends = match edge {
            Value::Array(ends) if matches!(ends.len(), 2 | 3) => Some([&ends[0], &ends[1]]),
            _ => [["source", "target"], ["from", "to"], ["u", "v"], ["i", "j"]]
                .iter()
                .find_map(|[u, v]| Some([edge.get(u)?, edge.get(v)?])),
        };
        let [u, v] = ends.ok_or_else(|| {
            let edge = quote(&edge.to_string());
            E::custom(format!(
                r#"{edge} is not an edge such as [1, 2] or {{"source": 1, "target": 2}}"#
            ))
        })?;
        self.edges.insert([vertex(u)?, vertex(v)?], None).map_err(|error| {
            self.fault = Some(error);
            E::custom("the edge is refused")
        })
    }

    fn read_object<'de, A: MapAccess<'de>>(&mut self, mut object: A) -> Result<(), A::Error> {
        let (mut found, mut vertices) = (None, Vec::new());
        while let Some(key) = object.next_key::<String>()? {
            match &*key.trim().to_ascii_lowercase() {
                "edges" | "links" | "circuit" => {
                    if let Some(first) = found.replace(key.clone()) {
                        let why = format!("both {first:?} and {key:?} give edges; keep one");
                        return Err(de::Error::custom(why));
                    }
                    object.next_value_seed(Part(self, Role::Graph))?;
                }
                "nodes" | "vertices" => vertices.push(object.next_value::<Value>()?),
                _ => drop(object.next_value::<IgnoredAny>()?),
            }
        }
        let missing = || de::Error::custom(r#"the object has no "edges", "links" or "circuit""#);
        // Beside "circuit", the nodes are those of a tree.
        if !found.ok_or_else(missing)?.eq_ignore_ascii_case("circuit") {
            for node in vertices.iter().filter_map(Value::as_array).flatten() {
                if let Ok(vertex) = vertex::<A::Error>(node.get("id").unwrap_or(node)) {
                    self.edges.declare(vertex, None);
                }
            }
        }
        Ok(())
    }
}

fn vertex<E: de::Error>(value: &Value) -> Result<Vertex, E> {
    value.as_str().map_or_else(|| label(&value.to_string()), label).map_err(E::custom)
}

#[derive(Clone, Copy)]
enum Role {
    Graph,
    Edge,
}

struct Part<'r, 'a, 'b>(&'r mut Reader<'a, 'b>, Role);

impl<'de> DeserializeSeed<'de> for Part<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Part<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.1 {
            Role::Graph => "a list of edges such as [[1, 2], [1, 3]]",
            Role::Edge => "an edge such as [1, 2]",
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Role::Edge = self.1 {
            return self.0.add(&Value::deserialize(SeqAccessDeserializer::new(list))?);
        }
        while list.next_element_seed(Part(self.0, Role::Edge))?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<(), A::Error> {
        match self.1 {
            Role::Graph => self.0.read_object(object),
            Role::Edge => self.0.add(&Value::deserialize(MapAccessDeserializer::new(object))?),
        }
    }

    /// `"1-2"`, or `"1-2,1-3"`.
    fn visit_str<E: de::Error>(self, edges: &str) -> Result<(), E> {
        edges.split(',').try_for_each(|edge| match edge.split_once('-') {
            Some(ends) => self.0.add(&<[&str; 2]>::from(ends).into_iter().collect()),
            None => self.0.add(&edge.into()),
        })
    }
}
