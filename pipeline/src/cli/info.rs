//! `eliminant info`

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Display;

use eliminant::base::Result;
use eliminant::circuit::{self, CircuitInfo, Estimate, Info, Known};
use eliminant::io;
use eliminant::rigidity::{Edge, Graph};
use serde_json::{Value, json};

use super::output::print;
use super::progress::with_progress;
use super::{GRAPH_HELP, Global, Outcome};

/// The most items of a list that the text shows.
const SHOWN: usize = 32;

/// Show a graph's rigidity and, for a circuit, the degrees and size of its polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant info desargues+1
  eliminant info \"12 23 34 14\"
  eliminant info framework.csv --json")]
pub struct Args {
    #[arg(help = GRAPH_HELP)]
    graph: OsString,
}

pub fn run(args: Args, options: &Global) -> Result<Outcome> {
    let graph = io::read_graph(args.graph)?;
    let info = with_progress(|report| {
        report("examining the graph", 0, 0);
        circuit::info(&graph)
    })?;
    print(if options.json { to_json(&graph, &info) } else { to_text(&graph, &info) })?;
    Ok(Outcome::Done)
}

fn to_text(graph: &Graph, info: &Info) -> String {
    let vertices = counted(graph.vertices().len(), "vertex", "vertices");
    let edges = counted(graph.edges().len(), "edge", "edges");
    let mut rows =
        vec![("graph", format!("{vertices}, {edges}")), ("rigidity", rigidity(graph, info))];
    if !info.is_rigid {
        rows.push(("rigid parts", known(&info.rigid_parts, |parts| rigid_parts(parts))));
    }
    match (&info.circuit, &info.circuit_inside) {
        (Some(circuit), _) => rows.extend(circuit_rows(graph, circuit)),
        (None, Some(inside)) => rows.push(("circuit", format!("no, but it contains {inside}"))),
        (None, None) => rows.push(("circuit", "no, and it contains none".into())),
    }
    let line = |(name, value): &(&str, String)| {
        format!("{name:14}{}", value.replace('\n', &format!("\n{:14}", "")))
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn rigidity(graph: &Graph, info: &Info) -> String {
    let kind = match info.degrees_of_freedom {
        _ if info.is_laman => return "minimally rigid (a Laman graph)".into(),
        _ if info.is_rigid => "rigid".into(),
        motions => format!("flexible, {} of freedom", counted(motions, "degree", "degrees")),
    };
    match graph.edges().len() - info.rank {
        0 => kind,
        spare => format!("{kind}, {} more than its rank", counted(spare, "edge", "edges")),
    }
}

fn rigid_parts(parts: &[Graph]) -> String {
    let (bars, bodies): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.edges().len() == 1);
    let bodies = bodies.iter().map(|body| format!("vertices {}", list(&body.vertices(), " ")));
    let mut lines: Vec<_> = bodies.collect();
    if !bars.is_empty() {
        lines.insert(0, format!("single edges {}", list(&bars, " ")));
    }
    list(&lines, "\n")
}

fn circuit_rows(graph: &Graph, circuit: &CircuitInfo) -> [(&'static str, String); 6] {
    let connectivity = known(&circuit.separating_pairs, |pairs| match pairs.len() {
        0 => "3".into(),
        _ => format!("2, separated at {}", list(pairs, " ")),
    });
    let symmetries = known(&circuit.symmetries, |symmetries| {
        let orbits = counted(symmetries.edge_orbits.len(), "orbit", "orbits");
        format!("{}, with {orbits} of edges", symmetries.order)
    });
    let degree = match &circuit.degree {
        Ok(degree) => degree.to_string(),
        Err(why) => format!("at most {}, a bound: {why}", rounded_up(&circuit.degree_bound)),
    };
    [
        ("circuit", "yes".into()),
        ("connectivity", connectivity),
        ("symmetries", symmetries),
        ("edge degrees", known(&circuit.edge_degrees, |degrees| edge_degrees(graph, degrees))),
        ("total degree", degree),
        ("estimate", circuit.estimate.to_string()),
    ]
}

fn edge_degrees(graph: &Graph, degrees: &[u64]) -> String {
    let mut by_degree = BTreeMap::<_, Vec<_>>::new();
    for (edge, degree) in graph.edges().iter().zip(degrees) {
        by_degree.entry(degree).or_default().push(edge.variable());
    }
    let line = |(degree, variables): (_, &Vec<_>)| match by_degree.len() {
        1 => format!("{degree} in every edge"),
        _ => format!("{degree} in {}", variables.join(" ")),
    };
    by_degree.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A bound with too many digits to read, as the next power of ten.
fn rounded_up(bound: &impl Display) -> String {
    let digits = bound.to_string();
    if digits.len() > 20 { format!("10^{}", digits.len()) } else { digits }
}

fn known<T>(answer: &Known<T>, show: impl FnOnce(&T) -> String) -> String {
    answer.as_ref().map_or_else(|why| format!("not computed: {why}"), show)
}

fn list(items: &[impl Display], separator: &str) -> String {
    let mut shown: Vec<_> = items.iter().take(SHOWN).map(ToString::to_string).collect();
    if items.len() > SHOWN {
        shown.push(format!("and {} more (--json has all)", items.len() - SHOWN));
    }
    shown.join(separator)
}

pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Edges as a JSON list of `[i, j]`.
pub(super) fn pairs(edges: &[Edge]) -> Value {
    edges.iter().map(|edge| json!(edge.ends())).collect()
}

/// A JSON object. Unlike a [`Value`], it keeps its keys in order and holds integers of any size.
#[derive(Default)]
struct Object(Vec<String>);

impl Object {
    /// Adds a value that displays as JSON.
    fn put(&mut self, key: &str, value: impl Display) {
        self.0.push(format!("{}:{value}", json!(key)));
    }

    /// Adds an answer, or `null` and to `omitted` the reason.
    fn put_known<T, V: Display>(
        &mut self,
        omitted: &mut Self,
        key: &str,
        answer: &Known<T>,
        show: impl FnOnce(&T) -> V,
    ) {
        match answer {
            Ok(answer) => self.put(key, show(answer)),
            Err(why) => {
                self.put(key, Value::Null);
                omitted.put(key, json!(why));
            }
        }
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{{{}}}", self.0.join(","))
    }
}

fn to_json(graph: &Graph, info: &Info) -> String {
    let (mut all, mut omitted) = <(Object, Object)>::default();
    all.put("vertices", graph.vertices().len());
    all.put("edges", graph.edges().len());
    all.put("is_circuit", info.circuit.is_some());
    all.put("is_rigid", info.is_rigid);
    all.put("is_laman", info.is_laman);
    all.put("rank", info.rank);
    all.put("degrees_of_freedom", info.degrees_of_freedom);
    all.put_known(&mut omitted, "rigid_parts", &info.rigid_parts, |parts| {
        parts.iter().map(|part| json!(part.vertices())).collect::<Value>()
    });
    all.put("circuit", json!(info.circuit_inside.as_ref().map(|inside| pairs(inside.edges()))));
    if let Some(circuit) = &info.circuit {
        all.put("connectivity", json!(circuit.connectivity()));
        all.put_known(&mut omitted, "separating_pairs", &circuit.separating_pairs, |p| pairs(p));
        all.put_known(&mut omitted, "symmetries", &circuit.symmetries, |s| s.order.clone());
        all.put_known(&mut omitted, "edge_orbits", &circuit.symmetries, |symmetries| {
            symmetries.edge_orbits.iter().map(|orbit| pairs(orbit)).collect::<Value>()
        });
        all.put_known(&mut omitted, "edge_degrees", &circuit.edge_degrees, |degrees| {
            let mut by_variable = Object::default();
            graph.edges().iter().zip(degrees).for_each(|(e, d)| by_variable.put(&e.variable(), d));
            by_variable
        });
        all.put_known(&mut omitted, "degree", &circuit.degree, |&degree| degree);
        all.put("degree_bound", &circuit.degree_bound);
        all.put("estimate", estimate_to_json(&circuit.estimate));
    }
    all.put("omitted", omitted);
    all.to_string()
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
