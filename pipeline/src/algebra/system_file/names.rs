//! What names stand for, and the order of the variables.

use std::collections::HashMap;

use eliminant_certificates::limits::{NAME_BYTES, VARIABLES};
use itertools::Itertools;

use super::Parser;
use crate::algebra::System;
use crate::algebra::program::{Builder, Matrix, NodeId};
use crate::base::Result;

struct Variable {
    name: String,
    node: NodeId,
    /// The offset of its first use in the text that is being read.
    first_use: Option<usize>,
    /// The length of the stem, if `matrix` or `vector` has made this name.
    stem: Option<usize>,
}

#[derive(Default)]
pub(super) struct Names {
    /// In the order of their first use, so the unknowns come first.
    variables: Vec<Variable>,
    indices: HashMap<String, usize>,
    /// How many of the variables are unknowns.
    pub unknowns: usize,
    /// The value of each `let`, and the offset of its name.
    defined: HashMap<String, (Matrix, usize)>,
}

impl Names {
    pub fn count(&self) -> usize {
        self.variables.len()
    }

    /// The name of a variable and the offset of its first use.
    pub fn first_use(&self, variable: usize) -> (&str, usize) {
        let Variable { name, first_use, .. } = &self.variables[variable];
        (name, first_use.unwrap_or(0))
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    /// Forgets all but the variables, before another text.
    pub fn leave_text(&mut self) {
        self.defined.clear();
        self.variables.iter_mut().for_each(|variable| variable.first_use = None);
    }

    /// The system of these equations. Its parameters are the other variables that they depend on.
    pub fn into_system(self, builder: Builder, equations: Vec<(NodeId, String)>) -> System {
        let (mut equations, places): (Vec<_>, _) = equations.into_iter().unzip();
        let unknowns = self.unknowns;
        let parameters = builder.variables(&equations).into_iter().filter(|&v| v >= unknowns);
        let parameters = parameters.sorted_by_cached_key(|&v| natural_key(&self.variables[v].name));
        let (mut variables, mut positions) = (Vec::new(), vec![0; self.count()]);
        for variable in (0..unknowns).chain(parameters) {
            positions[variable] = variables.len();
            variables.push(self.variables[variable].name.clone());
        }
        let program = builder.finish(&mut equations, &positions);
        System { variables, unknowns, program, equations, places }
    }
}

/// A text that sorts as the name should: its numbers padded to one length, then the name itself.
fn natural_key(name: &str) -> String {
    let mut key = String::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key += &"0".repeat(NAME_BYTES - run.len());
        }
        key.extend(run.iter().map(|&byte| char::from(byte)));
    }
    key + " " + name
}

impl Parser<'_> {
    /// The value of a name: that of its `let`, or else a variable.
    pub(super) fn resolve(&mut self, name: &str, at: usize) -> Result<Matrix> {
        if let Some((value, _)) = self.names.defined.get(name) {
            return self.checked(at, value.clone());
        }
        let index = match self.names.indices.get(name) {
            Some(&index) => index,
            None => self.declare(name, at)?,
        };
        let variable = &mut self.names.variables[index];
        variable.first_use.get_or_insert(at);
        Ok(Matrix::scalar(variable.node))
    }

    /// Adds a variable, and gives its index.
    pub(super) fn declare(&mut self, name: &str, at: usize) -> Result<usize> {
        let index = self.names.count();
        if name.len() > NAME_BYTES {
            return self.limit(at, format!("a name is past the limit of {NAME_BYTES} characters"));
        } else if index == VARIABLES {
            return self.limit(at, format!("there are more than {VARIABLES} variables, the limit"));
        } else if self.names.is_variable(name) {
            return self.invalid(at, format!("the unknown `{name}` is listed twice"));
        }
        let node = self.builder.variable(index);
        let variable = Variable { name: name.into(), node, first_use: Some(at), stem: None };
        self.names.variables.push(variable);
        self.names.indices.insert(name.into(), index);
        Ok(index)
    }

    /// The entry of `matrix` or `vector` whose name is this stem and these indices.
    pub(super) fn entry(&mut self, stem: &str, indices: &str, at: usize) -> Result<NodeId> {
        let name = format!("{stem}{indices}");
        let value = self.resolve(&name, at)?;
        if let Some(&index) = self.names.indices.get(&name) {
            let earlier = *self.names.variables[index].stem.get_or_insert(stem.len());
            if earlier != stem.len() {
                let other = &name[..earlier];
                let why =
                    format!("`{name}` is an entry of both `{other}` and `{stem}`; rename one");
                return self.invalid(at, why);
            }
        }
        let why = || format!("the entry `{name}` is defined as a matrix; rename it");
        value.as_scalar().map_or_else(|| self.invalid(at, why()), Ok)
    }

    /// Gives a name the value of its `let`.
    pub(super) fn define(&mut self, name: &str, at: usize, value: Matrix) -> Result<()> {
        let text = self.lexer.text;
        if let Some(&(_, earlier)) = self.names.defined.get(name) {
            let place = text.place(earlier);
            let why = format!("`{name}` is already defined, at {place}; choose another name");
            return self.invalid(at, why);
        }
        let variable = self.names.indices.get(name).copied();
        if variable.is_some_and(|index| index < self.names.unknowns) {
            let why =
                format!("`{name}` is an unknown, so `let` cannot define it; choose another name");
            return self.invalid(at, why);
        }
        match variable.and_then(|index| self.names.variables[index].first_use) {
            Some(used) if used > at => {
                self.invalid(used, format!("`{name}` is used in its own definition; rename one"))
            }
            Some(used) => {
                let place = text.place(at);
                let why =
                    format!("`{name}` is used before its definition, at {place}; move that up");
                self.invalid(used, why)
            }
            None => {
                self.names.defined.insert(name.into(), (value, at));
                Ok(())
            }
        }
    }
}
