//! The rows and the columns of either kind of solver, for people to read.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::ActionSolver;
use crate::algebra::text::monomial_text;
use crate::base::{Context, Job, Result};
use crate::solver::{Monomial, Partition, Solver};

/// Lists the rows and the monomials of a solver, without checking it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Show<'a> {
    /// What is shown.
    pub solver: &'a Solver,
    /// Show the equivalent [`ActionSolver`] instead.
    pub action: bool,
}

impl<'a> Show<'a> {
    /// The template as it is stored.
    pub fn new(solver: &'a Solver) -> Self {
        Self { solver, action: false }
    }
}

impl Job for Show<'_> {
    type Output = Outline;

    fn work(self, _: &Context) -> Result<Outline> {
        Ok(if self.action { self.solver.to_action().outline() } else { self.solver.outline() })
    }
}

/// The rows and the monomial sets of a solver. It displays as a list.
#[derive(Clone, Debug)]
pub struct Outline {
    unknowns: Vec<String>,
    parameters: Vec<String>,
    solutions: usize,
    eigenvalue: String,
    /// The equations that are not the system's own.
    added: Vec<(usize, String)>,
    /// Equations are counted from 1.
    rows: Vec<(usize, String)>,
    sets: Vec<(&'static str, Vec<String>)>,
}

impl Outline {
    fn new(
        Solver { equations, solutions, .. }: &Solver,
        eigenvalue: String,
        unknowns: &[String],
        rows: &[(usize, Monomial)],
        sets: &[(&'static str, &[Monomial])],
    ) -> Self {
        let text = |monomial: &Monomial| monomial_text(monomial, unknowns);
        let mut added = Vec::new();
        if equations.auxiliary {
            let name = &unknowns[equations.reported()];
            added.push((equations.terms.len(), format!("the definition of {name}")));
        }
        Self {
            unknowns: unknowns.to_vec(),
            parameters: equations.parameters.clone(),
            solutions: *solutions,
            eigenvalue,
            added,
            rows: rows.iter().map(|(equation, m)| (equation + 1, text(m))).collect(),
            sets: sets.iter().map(|(name, set)| (*name, set.iter().map(text).collect())).collect(),
        }
    }

    fn size(&self) -> [usize; 2] {
        [self.rows.len(), self.sets.iter().map(|(_, set)| set.len()).sum()]
    }

    /// The same as one JSON object.
    pub fn to_json(&self) -> Value {
        let rows = self.rows.iter().map(|(i, m)| json!({ "equation": i, "multiplier": m }));
        let added = self.added.iter().map(|(i, text)| json!({ "equation": i, "meaning": text }));
        let mut object = json!({
            "unknowns": self.unknowns,
            "parameters": self.parameters,
            "solutions": self.solutions,
            "template": self.size(),
            "eigenvalue": self.eigenvalue,
            "added": added.collect::<Value>(),
            "rows": rows.collect::<Value>(),
        });
        self.sets.iter().for_each(|(name, set)| object[name] = json!(set));
        object
    }
}

impl Serialize for Outline {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list =
            |items: &[String]| if items.is_empty() { "none".into() } else { items.join(", ") };
        let [rows, columns] = self.size();
        writeln!(f, "unknowns     {}", list(&self.unknowns))?;
        writeln!(f, "parameters   {}", list(&self.parameters))?;
        writeln!(f, "solutions    {} (a probabilistic count)", self.solutions)?;
        writeln!(f, "template     {rows}×{columns}")?;
        write!(f, "eigenvalue   {}", self.eigenvalue)?;
        for (equation, meaning) in &self.added {
            write!(f, "\nadded        f{equation}: {meaning}")?;
        }
        let mut label = "rows";
        for equation in self.rows.iter().map(|row| row.0).sorted().dedup() {
            let multipliers = self.rows.iter().filter(|row| row.0 == equation).map(|row| &row.1);
            write!(f, "\n{label:13}f{equation} times {}", multipliers.format(", "))?;
            label = "";
        }
        self.sets.iter().try_for_each(|(name, set)| write!(f, "\n{name:13}{}", list(set)))
    }
}

impl Solver {
    /// The rows, the eliminated monomials and the basis.
    pub fn outline(&self) -> Outline {
        let Self { equations, template, .. } = self;
        let name = &equations.unknowns[template.action];
        let eigenvalue = match template.partition {
            Partition::Direct => name.clone(),
            Partition::Reciprocal => format!("1/{name}"),
        };
        let sets = [("eliminated", &template.eliminated[..]), ("basis", &template.basis)];
        Outline::new(self, eigenvalue, &equations.unknowns, &template.rows, &sets)
    }
}

impl ActionSolver {
    /// The rows, and the excess, reducible and basis monomials.
    pub fn outline(&self) -> Outline {
        let eigenvalue = self.unknowns[self.action].clone();
        let sets =
            [("excess", &self.excess[..]), ("reducible", &self.reducible), ("basis", &self.basis)];
        let mut outline = Outline::new(&self.solver, eigenvalue, &self.unknowns, &self.rows, &sets);
        if let Some(x) = self.inverted {
            let equation = format!("{}*{} = 1", self.unknowns[x], outline.eigenvalue);
            outline.added.push((self.solver.equations.terms.len() + 1, equation));
        }
        outline
    }
}
