//! The circuits of an artifact, each with a name and a file name.

use std::path::{Path, PathBuf};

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

pub(super) const TABLE_SUFFIX: &str = ".slices.txt";
pub(super) const WORK_PREFIX: &str = ".eliminant-expanding-";

/// What may end a line.
const MARKS: [(&str, Content); 2] = [("[formula]", Content::Formula), ("[expand]", Content::Table)];

/// Circuits with names, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List(Vec<Item>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Item {
    pub name: String,
    pub file: String,
    pub circuit: Graph,
    pub content: Content,
    /// The folder of an expansion that has its table already.
    pub expansion: Option<PathBuf>,
}

/// What the folder holds of a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Polynomial,
    Formula,
    /// The formula, and its slice table if it has one root.
    Table,
}

impl Item {
    fn stem(&self) -> &str {
        self.file.trim_end_matches(".cert")
    }

    pub fn table_file(&self) -> String {
        format!("{}{TABLE_SUFFIX}", self.stem())
    }

    /// Where its expansion is, until the table is checked.
    pub fn work_folder(&self) -> String {
        format!("{WORK_PREFIX}{}", self.stem())
    }
}

impl List {
    /// The ten circuits of the [`catalogue`].
    pub fn published() -> Self {
        let mut list = Self::default();
        for (name, circuit) in catalogue::circuits() {
            list.append(name, circuit, Content::Polynomial, None);
        }
        list
    }

    /// Reads a file, or standard input for `-`, with `GRAPH` or `name: GRAPH` on each line, and
    /// after it `[formula]` or `[expand]` for what the fields of those names in
    /// [`Reproduce`](super::Reproduce) ask of all circuits. It may also be a `manifest.json`, or the
    /// JSON of a [`Census`](crate::rigidity::Census).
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
            let formula = |entry: &'_ Value| match entry["table"] {
                Value::Null => Content::Formula,
                _ => Content::Table,
            };
            let formulas = json["formulas"].as_array().into_iter().flatten();
            let entries = entries.iter().map(|entry| (entry, Content::Polynomial));
            let entries = entries.chain(formulas.map(|entry| (entry, formula(entry))));
            for (index, (entry, content)) in entries.enumerate() {
                list.push_entry(entry, content).map_err(|e| {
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
        self.add_as(name, circuit, Content::Polynomial)
    }

    fn add_as(&mut self, name: &str, circuit: Graph, content: Content) -> Result<()> {
        if self.0.len() == MAX_CIRCUITS {
            return Err(Cause::Size.fault(format!("a list has at most {MAX_CIRCUITS} circuits")));
        }
        require_circuit(&circuit, &Context::default())?;
        let (numbered, is_named) =
            (self.numbered(), |name: &&str| catalogue::get(name).as_ref() == Some(&circuit));
        let name = match name.trim() {
            "" => catalogue::all_names().find(is_named).unwrap_or(&numbered),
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
        match self.0.iter_mut().find(|item| item.name == name) {
            Some(item) if item.circuit == circuit => item.content = item.content.max(content),
            Some(_) => return refuse("is that of an earlier, different circuit"),
            None => self.append(name, circuit, content, None),
        }
        Ok(())
    }

    fn numbered(&self) -> String {
        format!("circuit-{}", self.0.len() + 1)
    }

    fn append(&mut self, name: &str, circuit: Graph, content: Content, expansion: Option<PathBuf>) {
        let stem = safe_stem(name).unwrap_or_else(|| self.numbered());
        let (mut file, mut copies) = (format!("{stem}.cert"), 1);
        // Some file systems ignore letter case.
        while self.0.iter().any(|item| item.file.eq_ignore_ascii_case(&file)) {
            copies += 1;
            file = format!("{stem}-{copies}.cert");
        }
        self.0.push(Item { name: name.into(), file, circuit, content, expansion });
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

    pub(super) fn at_least(&self, content: Content) -> Self {
        let raise = |item: &Item| Item { content: item.content.max(content), ..item.clone() };
        Self(self.0.iter().map(raise).collect())
    }

    /// Notes where the table of a circuit is, and says whether that is asked for.
    pub(super) fn take_table(&mut self, circuit: &Graph, expansion: &Path) -> bool {
        let asks = |item: &&mut Item| item.content == Content::Table && item.circuit == *circuit;
        let mut asking = self.0.iter_mut().filter(asks).peekable();
        let is_asked = asking.peek().is_some();
        asking.for_each(|item| item.expansion = Some(expansion.into()));
        is_asked
    }

    /// As its manifest would be read: with the formulas last, and the files named in that order.
    pub(super) fn arranged(&self) -> Self {
        let is_formula = |item: &Item| item.content != Content::Polynomial;
        if !self.0.iter().any(is_formula) {
            return self.clone();
        }
        let mut list = Self::default();
        for item in self.0.iter().cloned().sorted_by_key(is_formula) {
            list.append(&item.name, item.circuit, item.content, item.expansion);
        }
        list
    }

    fn push_entry(&mut self, entry: &Value, content: Content) -> Result<()> {
        let graph = entry.get("circuit").unwrap_or(entry);
        let graph = graph.as_str().map_or_else(|| graph.to_string(), str::to_owned);
        let graph = parse_graph(&Text::inline("the graph", &graph))?;
        self.add_as(entry["name"].as_str().unwrap_or(""), graph, content)
    }

    fn push_line(&mut self, line: &str, home: &Path, guessed_encoding: bool) -> Result<()> {
        let line = cell(line.split_once(" # ").map_or(line, |(before, _comment)| before));
        if line.is_empty() || line.starts_with('#') {
            return Ok(());
        }
        let marked = MARKS.iter().find_map(|&(mark, it)| Some((line.strip_suffix(mark)?, it)));
        let (line, content) = marked.unwrap_or((line, Content::Polynomial));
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
        self.add_as(&name.replace('\t', " "), circuit, content)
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
