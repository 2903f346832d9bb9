//! The solutions of a table of instances, as CSV and as JSON.

use std::fmt;
use std::io::{self, Write};

use rayon::prelude::*;
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Instance, Instances};
use crate::base::{Cause, Context, Job, Place, Result, Setting, message};
use crate::solver::budget::{afford, workspace};
use crate::solver::{Degeneracy, Solutions, Solver};

/// Solves every row of a table, numerically. Special data are no fault: they give
/// [`Solutions::degenerate`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Solve<'a> {
    /// What solves them.
    pub solver: &'a Solver,
    /// Each has a value for each of [`Solver::parameters`].
    pub instances: &'a Instances,
    /// Leave out the solutions that are not real.
    pub real: bool,
    /// Improve every solution by Newton's method.
    pub polish: bool,
}

/// The solutions of every row of a table. It displays as CSV.
#[derive(Clone, Debug)]
pub struct Solved {
    unknowns: Vec<String>,
    real: bool,
    rows: Vec<(usize, Solutions)>,
}

/// Rows of values that come from no file. Their lines count from 1.
impl FromIterator<Vec<f64>> for Instances {
    fn from_iter<I: IntoIterator<Item = Vec<f64>>>(rows: I) -> Self {
        let rows = (1..).zip(rows).map(|(line, values)| Instance { line, values: Ok(values) });
        Self { name: "the instances".into(), rows: rows.collect() }
    }
}

impl<'a> Solve<'a> {
    /// All the complex solutions, without polishing.
    pub fn new(solver: &'a Solver, instances: &'a Instances) -> Self {
        Self { solver, instances, real: false, polish: false }
    }
}

impl Job for Solve<'_> {
    type Output = Solved;

    fn work(self, cx: &Context) -> Result<Solved> {
        let Self { solver, instances: Instances { name, rows }, real, polish } = self;
        let bytes = rows.len() * (80 + solver.solutions * (48 + 16 * solver.unknowns().len()));
        if bytes as u64 > cx.max_memory() {
            let need = format!(
                "the solutions of {} rows need about {} MiB; split the file, or raise ",
                rows.len(),
                bytes.div_ceil(1 << 20)
            );
            let fault = Cause::Memory.fault(message![need, Setting::MaxMemory]);
            return Err(fault.at(Place::input(name)));
        }
        afford(bytes, workspace(solver.template_size()), cx)?;
        cx.progress("solving", 0, 0);
        let solve = |row: &Instance| {
            cx.checkpoint()?;
            match &row.values {
                Ok(values) => Ok((row.line, solver.solve_instance(values, real, polish)?)),
                Err(why) => Ok((row.line, Degeneracy::Data(why.clone()).into())),
            }
        };
        let rows: Vec<Result<_>> = rows.par_iter().map(solve).collect();
        let rows = rows.into_iter().collect::<Result<_>>()?;
        Ok(Solved { unknowns: solver.unknowns().to_vec(), real, rows })
    }
}

impl Solved {
    /// The names of the values of a solution.
    pub fn unknowns(&self) -> &[String] {
        &self.unknowns
    }

    /// The line of each instance, and its solutions.
    pub fn rows(&self) -> &[(usize, Solutions)] {
        &self.rows
    }

    /// Writes a row for each solution, and one for a degenerate instance that has none.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{self}")
    }

    /// Writes one object, with `instances`, on one line.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let comma = |position: usize| if position == 0 { "" } else { "," };
        write!(out, r#"{{"instances":["#)?;
        for (position, (line, found)) in self.rows.iter().enumerate() {
            write!(out, r#"{}{{"line":{line},"solutions":["#, comma(position))?;
            for (position, solution) in found.solutions.iter().enumerate() {
                write!(out, "{}{{", comma(position))?;
                // Names are plain, and values finite.
                for (j, (name, [re, im])) in (0..).zip(self.unknowns.iter().zip(&solution.values)) {
                    write!(out, r#"{}"{name}":[{re:?},{im:?}]"#, comma(j))?;
                }
                write!(out, "}}")?;
            }
            write!(out, r#"],"residuals":["#)?;
            for (position, solution) in found.solutions.iter().enumerate() {
                write!(out, "{}{:.1e}", comma(position), solution.residual)?;
            }
            write!(out, "]")?;
            if let Some(why) = &found.degenerate {
                write!(out, r#","degenerate":{}"#, serde_json::Value::from(why.to_string()))?;
            }
            write!(out, "}}")?;
        }
        writeln!(out, "]}}")
    }
}

impl fmt::Display for Solved {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const OWN: [&str; 5] = ["instance", "line", "solution", "residual", "degenerate"];
        let is_taken = self.unknowns.iter().any(|name| OWN.contains(&name.as_str()));
        let suffixes: &[&str] = match self.real {
            true if is_taken => &["_re"],
            true => &[""],
            false => &["_re", "_im"],
        };
        write!(out, "{}", OWN[..3].join(","))?;
        for name in &self.unknowns {
            suffixes.iter().try_for_each(|suffix| write!(out, ",{name}{suffix}"))?;
        }
        writeln!(out, ",{}", OWN[3..].join(","))?;
        for (instance, (line, found)) in (1..).zip(&self.rows) {
            // A reason starts with a word, so no spreadsheet takes it for a formula.
            let quoted = |why: &Degeneracy| format!("\"{}\"", why.to_string().replace('"', "\"\""));
            let reason = found.degenerate.as_ref().map(quoted).unwrap_or_default();
            for (number, solution) in (1..).zip(&found.solutions) {
                write!(out, "{instance},{line},{number}")?;
                for part in solution.values.iter().flat_map(|value| &value[..suffixes.len()]) {
                    write!(out, ",{part:?}")?;
                }
                writeln!(out, ",{:.1e},{reason}", solution.residual)?;
            }
            if found.solutions.is_empty() && !reason.is_empty() {
                let gap = ",".repeat(self.unknowns.len() * suffixes.len() + 3);
                writeln!(out, "{instance},{line}{gap}{reason}")?;
            }
        }
        Ok(())
    }
}

/// By way of [`Solved::write_json`], whose numbers are not written as serde would write them.
impl Serialize for Solved {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut text = Vec::new();
        self.write_json(&mut text).map_err(Error::custom)?;
        serde_json::from_slice::<&RawValue>(&text).map_err(Error::custom)?.serialize(serializer)
    }
}
