//! The solutions of a table of instances, as CSV and as JSON.

use std::io::{self, Write};

use rayon::prelude::*;

use super::{Instance, Instances};
use crate::base::{Cause, Result};
use crate::solver::{Degeneracy, Solutions, SolveOptions, Solver};

/// The solutions of every row of a table.
#[derive(Clone, Debug)]
pub struct Solved {
    unknowns: Vec<String>,
    real: bool,
    rows: Vec<(usize, Solutions)>,
}

impl Instances {
    /// Solves every row, on all threads, unless the solutions need more than `max_memory` bytes.
    pub(crate) fn solve_all(
        &self,
        solver: &Solver,
        options: &SolveOptions,
        max_memory: u64,
    ) -> Result<Solved> {
        let row_bytes = 80 + solver.solution_count() * (48 + 16 * solver.unknowns().len());
        let bytes = row_bytes as u64 * self.rows.len() as u64;
        if bytes > max_memory {
            return Err(Cause::Memory.fault(format!(
                "{}: the solutions of {} rows need about {} MiB; split the file, or raise \
                 --max-memory",
                self.name,
                self.rows.len(),
                bytes.div_ceil(1 << 20)
            )));
        }
        let solve = |row: &Instance| match &row.values {
            Ok(values) => Ok((row.line, solver.solve_instance(values, options)?)),
            Err(why) => Ok((row.line, Degeneracy::Data(why.clone()).into())),
        };
        let rows: Vec<Result<_>> = self.rows.par_iter().map(solve).collect();
        let rows = rows.into_iter().collect::<Result<_>>()?;
        Ok(Solved { unknowns: solver.unknowns().to_vec(), real: options.real, rows })
    }
}

impl Solved {
    /// The line of each instance, and its solutions.
    pub fn rows(&self) -> &[(usize, Solutions)] {
        &self.rows
    }

    /// Writes a row for each solution, and one for a degenerate instance that has none.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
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

    /// Writes one object, with `instances`, on one line.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let comma = |position: usize| if position == 0 { "" } else { "," };
        write!(out, r#"{{"instances":["#)?;
        for (position, (line, found)) in self.rows.iter().enumerate() {
            write!(out, r#"{}{{"line":{line},"solutions":["#, comma(position))?;
            for (position, solution) in found.solutions.iter().enumerate() {
                write!(out, "{}{{", comma(position))?;
                // Names are plain, and values finite.
                for (j, (name, [re, im])) in self.unknowns.iter().zip(&solution.values).enumerate()
                {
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
