//! The circuits of an artifact, each with a name and a file name.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;

use crate::base::text::{Text, quote};
use crate::base::{Cause, Context, Fault, Place, Result, Setting};
use crate::rigidity::graph_file::{parse_graph, read_graph};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::{Graph, catalogue};

const MAX_CIRCUITS: usize = 1000;
const MAX_NAME_CHARACTERS: usize = 200;
const MAX_STEM_BYTES: usize = 60;
const MAX_FILE_BYTES: u64 = 8 << 20;

/// Circuits with names, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List(Vec<Item>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Item {
    pub name: String,
    pub file: String,
    pub circuit: Graph,
}

impl List {
    /// The ten circuits of the [`catalogue`].
    pub fn published() -> Self {
        let item =
            |name: &str, circuit| Item { name: name.into(), file: format!("{name}.cert"), circuit };
        Self(catalogue::circuits().map(|(name, circuit)| item(name, circuit)).collect())
    }

    /// Reads a file, or standard input for `-`, with `GRAPH` or `name: GRAPH` on each line. It may
    /// also be a `manifest.json`, or the JSON of a [`Census`](crate::rigidity::Census).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = Text::load_at_most(path, MAX_FILE_BYTES)?;
        let (mut list, home) = (Self::default(), path.parent().unwrap_or(Path::new("")));
        let at = |place, error: Fault| match error.cause() {
            Cause::Io(_) => Cause::Invalid.fault(error.message()).at(place),
            _ => error.at(place),
        };
        let json: Value = serde_json::from_str(text.content()).unwrap_or_default();
        if let Some(entries) = json["circuits"].as_array() {
            for (index, entry) in entries.iter().enumerate() {
                list.push_entry(entry).map_err(|e| {
                    at(Place::input(format_args!("{}, circuit {}", text.name(), index + 1)), e)
                })?;
            }
        } else {
            for (index, line) in text.content().lines().enumerate() {
                list.push_line(line, home, text.is_legacy())
                    .map_err(|e| at(Place::line(text.name(), index + 1), e))?;
            }
        }
        if list.0.is_empty() { Err(text.fault("there are no circuits")) } else { Ok(list) }
    }

    /// Adds a circuit. With an empty name it gets the catalogue's, or `circuit-N` from its place.
    ///
    /// # Errors
    /// If the graph is no circuit, or the name is another circuit's or unfit to print.
    pub fn add(&mut self, name: &str, circuit: Graph) -> Result<()> {
        if self.0.len() == MAX_CIRCUITS {
            return Err(Cause::Size.fault(format!("a list has at most {MAX_CIRCUITS} circuits")));
        }
        require_circuit(&circuit, &Context::default())?;
        let numbered = format!("circuit-{}", self.0.len() + 1);
        let name = match name.trim() {
            "" => catalogue::name_of(&circuit).unwrap_or(&numbered),
            given => given,
        };
        let refuse =
            |why: &str| Err(Cause::Invalid.fault(format!("the name {} {why}", quote(name))));
        if name.contains(char::is_control) {
            return refuse("has a control character");
        }
        if name.chars().count() > MAX_NAME_CHARACTERS {
            return refuse(&format!("is longer than {MAX_NAME_CHARACTERS} characters"));
        }
        match self.0.iter().find(|item| item.name == name) {
            Some(item) if item.circuit == circuit => return Ok(()),
            Some(_) => return refuse("is that of an earlier, different circuit"),
            None => {}
        }
        let stem = safe_stem(name).unwrap_or_else(|| numbered.clone());
        let (mut file, mut copies) = (format!("{stem}.cert"), 1);
        // Some file systems ignore letter case.
        while self.0.iter().any(|item| item.file.eq_ignore_ascii_case(&file)) {
            copies += 1;
            file = format!("{stem}-{copies}.cert");
        }
        self.0.push(Item { name: name.into(), file, circuit });
        Ok(())
    }

    /// Keeps the circuits with these names, in any letter case. The order stays that of the list.
    pub fn select(mut self, names: &[&str]) -> Result<Self> {
        let is = |item: &Item, name: &str| item.name.eq_ignore_ascii_case(name.trim());
        let names: Vec<_> = names.iter().filter(|name| !name.trim().is_empty()).collect();
        if let Some(name) = names.iter().find(|name| !self.0.iter().any(|item| is(item, name))) {
            let known = self.0.iter().map(|item| &item.name).join(", ");
            let why = format!("no circuit is named {}; the names are {known}", quote(name));
            return Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Only)));
        }
        self.0.retain(|item| names.iter().any(|name| is(item, name)));
        Ok(self)
    }

    pub(super) fn items(&self) -> &[Item] {
        &self.0
    }

    fn push_entry(&mut self, entry: &Value) -> Result<()> {
        let graph = entry.get("circuit").unwrap_or(entry);
        let graph = graph.as_str().map_or_else(|| graph.to_string(), str::to_owned);
        let graph = parse_graph(&Text::inline("the graph", &graph))?;
        self.add(entry["name"].as_str().unwrap_or(""), graph)
    }

    fn push_line(&mut self, line: &str, home: &Path, guessed_encoding: bool) -> Result<()> {
        let line = cell(line.split_once(" # ").map_or(line, |(before, _comment)| before));
        if line.is_empty() || line.starts_with('#') {
            return Ok(());
        }
        // A name may have colons; so may a graph in JSON, after its keys.
        let in_json = |before: &str| before.ends_with('"') && before.contains('{');
        let colon = line.rmatch_indices(':').find(|&(at, _)| !in_json(&line[..at]));
        let (name, graph) = colon.map_or(("", line), |(at, _)| (&line[..at], &line[at + 1..]));
        let graph = cell(graph);
        if guessed_encoding && !name.is_ascii() {
            return Err(Cause::Invalid.fault("the encoding of the name is unknown; save as UTF-8"));
        }
        let circuit = match home.join(graph) {
            _ if matches!(graph, "" | "-") => return Err(Cause::Invalid.fault("there is no graph")),
            beside if catalogue::get(graph).is_none() && beside.is_file() => read_graph(beside)?,
            _ => read_graph(graph)?,
        };
        self.add(&name.replace('\t', " "), circuit)
    }
}

/// A line without what a spreadsheet puts around a cell.
fn cell(text: &str) -> &str {
    let text = text.trim().trim_end_matches([',', ';', ' ', '\t']);
    let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.filter(|inside| !inside.contains('"')).map_or(text, str::trim)
}

/// A name as the stem of a file name that any system, shell and URL takes as it is.
fn safe_stem(name: &str) -> Option<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && !"+-_".contains(c));
    let mut stem = words.filter(|word| !word.is_empty()).join("_");
    stem.truncate(MAX_STEM_BYTES);
    let stem = stem.trim_start_matches(['+', '-', '_']);
    // Windows takes these for devices, whatever the extension.
    let word = stem.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_lowercase();
    let is_device = ["con", "prn", "aux", "nul", "com", "lpt"].contains(&word.as_str());
    (!stem.is_empty()).then(|| format!("{stem}{}", if is_device { "_" } else { "" }))
}
