//! Reads a tree's JSON. What follows from the rest may be left out, and is checked if it is given.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Map, Value};

use super::BORDER;
use crate::base::text::{Text, quote};
use crate::base::{Cause, Context, Message, Place, Result, Setting, message};
use crate::rigidity::graph_file::label;
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::{
    CayleyIndex, Edge, Graph, MAX_TREE_NODES, MAX_TREE_VERTICES, Minor, Origin, Tree, Vertex,
    degree_bounds,
};

const MAX_FILE_BYTES: u64 = 32 << 20;
const LEAF_FIELDS: [&str; 3] = ["k4", "rows", "columns"];
const INNER_FIELDS: [&str; 3] = ["left", "right", "edge"];
const COMMON_FIELDS: [&str; 4] = ["id", "edges", "degree_bound", "comment"];

/// A value, or what is wrong with it. The caller adds the place.
type Checked<T> = std::result::Result<T, String>;

/// The tree in a JSON file, or on standard input for `-`. Its root is a circuit.
pub fn read_tree(path: impl AsRef<Path>) -> Result<Tree> {
    parse_tree(&Text::load_at_most(path, MAX_FILE_BYTES)?)
}

/// The tree in a JSON text, as [`tree_to_json`](super::tree_to_json) or a person writes it.
pub fn parse_tree(text: &Text) -> Result<Tree> {
    let file: Value =
        serde_json::from_str(&text.without_comment_lines()).map_err(|e| text.json_error(&e))?;
    let Some(nodes) = file.get("nodes").and_then(Value::as_array) else {
        let form = r#"a tree is an object with a list "nodes", as `eliminant tree` prints with "#;
        return Err(text.fault(message![form, Setting::Json]));
    };
    let place = || Place::input(text.name());
    let in_node = |id: usize, why: Message| message![format!("node {id} of the tree: "), why];
    let at = |id, why: String| Cause::Invalid.fault(in_node(id, why.into())).at(place());
    let past = |limit, what| {
        let why = format!("the tree has more than {limit} {what}, the limit");
        Err(Cause::Size.fault(why).at(place()))
    };
    if nodes.len() > MAX_TREE_NODES {
        return past(MAX_TREE_NODES, "nodes");
    }

    let (mut origins, mut graphs, mut vertices) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (id, node) in nodes.iter().enumerate() {
        let (origin, graph) = read_node(node, &graphs).map_err(|why| at(id, why))?;
        vertices.extend(graph.vertices());
        if vertices.len() > MAX_TREE_VERTICES {
            return past(MAX_TREE_VERTICES, "vertices");
        }
        origins.push(origin);
        graphs.push(graph);
    }
    let tree = Tree::from_origins(origins).map_err(|fault| fault.at(place()))?;

    let (last, root) = (nodes.len() - 1, &tree.root().graph);
    if let Some(circuit) = file.get("circuit").filter(|circuit| !circuit.is_null()) {
        let circuit = graph(circuit).map_err(|why| text.fault(format!(r#""circuit": {why}"#)))?;
        compare("circuit", &circuit, root).map_err(|why| at(last, why))?;
    }
    require_circuit(root, &Context::default()).map_err(|fault| {
        let hint = format!(r#"(0 is a vertex here; the row of ones is "{BORDER}")"#);
        let hint = if vertices.contains(&0) { format!("\n{hint}") } else { String::new() };
        fault.reword(|why| in_node(last, message!["it is the root, but ", why, hint])).at(place())
    })?;
    for (id, (node, bound)) in nodes.iter().zip(degree_bounds(&tree)).enumerate() {
        let (given, derived) = (&node["degree_bound"], Value::from(bound.total));
        if !given.is_null() && (bound.total.is_none() || integer(given) != bound.total) {
            let given = shown(given);
            let why = format!(r#""degree_bound" is {given}, but the tree gives {derived}"#);
            return Err(at(id, why + "; correct it or leave it out"));
        }
    }
    Ok(tree)
}

fn read_node(node: &Value, earlier: &[Graph]) -> Checked<(Origin, Graph)> {
    let node = node.as_object().ok_or_else(|| format!("{} is not an object", shown(node)))?;
    let known = [&LEAF_FIELDS[..], &INNER_FIELDS, &COMMON_FIELDS].concat();
    if let Some(key) = node.keys().find(|key| !known.contains(&key.as_str())) {
        return Err(format!("{} is not a field; the fields are {}", quote(key), known.join(", ")));
    }
    let id = node.get("id").filter(|id| !id.is_null());
    if let Some(id) = id.filter(|id| integer(id) != Some(earlier.len() as u64)) {
        return Err(format!(r#""id" is {}, but nodes are numbered from 0 in order"#, shown(id)));
    }
    let claimed = field(node, "edges", graph)?;
    let any_of = |keys: [&'static str; 3]| {
        keys.into_iter().find(|&key| node.get(key).is_some_and(|value| !value.is_null()))
    };
    let (origin, graph) = match (any_of(LEAF_FIELDS), any_of(INNER_FIELDS)) {
        (Some(leaf), Some(inner)) => {
            return Err(format!("it has {leaf:?}, like a leaf, and {inner:?}, like a resultant"));
        }
        (None, Some(_)) => read_resultant(node, claimed.as_ref(), earlier)?,
        (_, None) => read_leaf(node, claimed.as_ref()).map(|m| (Origin::Leaf(m), m.graph()))?,
    };
    claimed.map_or(Ok(()), |claimed| compare("edges", &claimed, &graph))?;
    Ok((origin, graph))
}

fn read_leaf(node: &Map<String, Value>, claimed: Option<&Graph>) -> Checked<Minor> {
    let k4 = field(node, "k4", |value| {
        Minor::k4(array(value, vertex)?).ok_or_else(|| "a vertex is repeated".into())
    })?;
    let side = |key| field(node, key, |value| array(value, cayley_index));
    let minor = match (side("rows")?, side("columns")?) {
        (Some(rows), Some(columns)) => {
            Minor::new(rows, columns).ok_or("a row or a column is repeated")?
        }
        (None, None) => k4.or_else(|| Minor::k4(claimed?.vertices().try_into().ok()?)).ok_or(
            r#"a leaf needs "k4", or "rows" and "columns"; a resultant needs "left" and "right""#,
        )?,
        _ => return Err(r#"a minor needs both "rows" and "columns""#.into()),
    };
    if k4.is_some_and(|k4| k4 != minor) {
        return Err(r#""k4" is another minor than "rows" and "columns""#.into());
    }
    Ok(minor)
}

fn read_resultant(
    node: &Map<String, Value>,
    claimed: Option<&Graph>,
    earlier: &[Graph],
) -> Checked<(Origin, Graph)> {
    let child = |key| {
        let id = field(node, key, |value| {
            let id = integer(value).and_then(|id| usize::try_from(id).ok());
            let id = id.filter(|&id| id < earlier.len());
            id.ok_or_else(|| format!("{} is not the number of an earlier node", shown(value)))
        });
        id?.ok_or_else(|| format!("{key:?} is missing"))
    };
    let (left, right) = (child("left")?, child("right")?);
    let common = earlier[left].edges().iter().filter(|&&edge| earlier[right].contains(edge));
    let common: Graph = common.copied().collect();
    if common.edges().is_empty() {
        return Err(format!("nodes {left} and {right} have no edge in common"));
    }
    let mut gone = common.edges().iter().filter(|&&e| claimed.is_none_or(|kept| !kept.contains(e)));
    let edge = match (field(node, "edge", edge)?, gone.next(), gone.next()) {
        (Some(edge), ..) | (None, Some(&edge), None) if common.contains(edge) => edge,
        (given, ..) => {
            let given = given.map_or("missing".into(), |edge| edge.to_string());
            return Err(format!(r#""edge" is {given}; nodes {left} and {right} share {common}"#));
        }
    };
    let graph = earlier[left].union(&earlier[right]).without(edge);
    Ok((Origin::Resultant { left, right, edge }, graph))
}

fn compare(key: &str, claimed: &Graph, derived: &Graph) -> Checked<()> {
    let only_in = |a: &Graph, b: &Graph| a.edges().iter().copied().find(|&edge| !b.contains(edge));
    match (only_in(claimed, derived), only_in(derived, claimed)) {
        (Some(edge), _) => Err(format!("{key:?} has {edge}, but the node's graph is {derived}")),
        (_, Some(edge)) => Err(format!("{key:?} lacks {edge}; the node's graph is {derived}")),
        (None, None) => Ok(()),
    }
}

/// A field, unless it is absent or null.
fn field<T>(
    node: &Map<String, Value>,
    key: &str,
    read: impl Fn(&Value) -> Checked<T>,
) -> Checked<Option<T>> {
    let value = node.get(key).filter(|value| !value.is_null());
    value.map(read).transpose().map_err(|why| format!("{key:?}: {why}"))
}

fn array<T, const N: usize>(value: &Value, read: fn(&Value) -> Checked<T>) -> Checked<[T; N]> {
    let entries = value.as_array().into_iter().flatten().map(read).collect::<Checked<Vec<_>>>()?;
    entries.try_into().map_err(|_| format!("{} is not a list of {N}", shown(value)))
}

fn vertex(value: &Value) -> Checked<Vertex> {
    integer(value).ok_or_else(|| format!("{} is not a vertex label", shown(value)))
}

/// `3`, `3.0` or `"3"`.
fn integer(value: &Value) -> Option<u64> {
    value.as_u64().or_else(|| value.as_str().map_or_else(|| label(&value.to_string()), label).ok())
}

fn cayley_index(value: &Value) -> Checked<CayleyIndex> {
    if value.as_str().is_some_and(|name| name.trim().eq_ignore_ascii_case(BORDER)) {
        return Ok(CayleyIndex::Border);
    }
    vertex(value).map(CayleyIndex::Vertex).map_err(|why| format!("{why} or {BORDER:?}"))
}

/// `[1, 2]` or `"1-2"`.
fn edge(value: &Value) -> Checked<Edge> {
    let [u, v] = match value.as_str().and_then(|edge| edge.split_once('-')) {
        Some((u, v)) => [vertex(&u.into())?, vertex(&v.into())?],
        None => array(value, vertex)?,
    };
    Edge::new(u, v).ok_or_else(|| format!("{u}-{v} is a loop"))
}

/// A list of edges, or `"1-2,1-3"`.
fn graph(value: &Value) -> Checked<Graph> {
    let mut edges: Vec<_> = match value {
        Value::Array(edges) => edges.iter().map(edge).collect::<Checked<_>>()?,
        Value::String(edges) => {
            edges.split(',').map(|e| edge(&e.into())).collect::<Checked<_>>()?
        }
        _ => return Err(format!("{} is not a list of edges", shown(value))),
    };
    edges.sort_unstable();
    match edges.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("the edge {} is repeated", pair[0])),
        None => Ok(edges.into_iter().collect()),
    }
}

fn shown(value: &Value) -> String {
    quote(&value.to_string())
}
