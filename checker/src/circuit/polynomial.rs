//! The rules for every polynomial. `of` names it in messages.

use std::ops::Deref;

use eliminant_certificates::circuit::Edge;

use crate::Refusal;
use crate::arithmetic::stored::Stored;
use crate::refusal::{Flaw, require};

/// A polynomial whose variables are edges, in order.
pub struct Supported<'a> {
    stored: Stored<'a>,
    pub support: Vec<Edge>,
}

impl<'a> Deref for Supported<'a> {
    type Target = Stored<'a>;

    fn deref(&self) -> &Stored<'a> {
        &self.stored
    }
}

/// The name of an edge's variable.
pub fn variable([i, j]: Edge) -> String {
    format!("x{i}_{j}")
}

/// The edge of a variable, which has only one spelling.
fn edge(name: &str) -> Option<Edge> {
    let (i, j) = name.strip_prefix('x')?.split_once('_')?;
    let edge = [i.parse().ok()?, j.parse().ok()?];
    (edge[0] < edge[1] && variable(edge) == name).then_some(edge)
}

/// `terms`: no coefficient is 0, and the terms strictly descend.
pub fn terms(polynomial: &Stored, of: &str) -> Result<(), Refusal> {
    match (polynomial.zero_term, polynomial.unsorted_term) {
        (Some(term), _) => Err(Flaw::ZeroTerm { of: of.into(), term }.into()),
        (_, Some(term)) => Err(Flaw::UnsortedTerm { of: of.into(), term }.into()),
        (None, None) => Ok(()),
    }
}

/// `variables`, first half: they are edge variables in strictly ascending order.
pub fn edge_variables<'a>(stored: Stored<'a>, of: &str) -> Result<Supported<'a>, Refusal> {
    let mut support = Vec::new();
    for name in stored.variables() {
        support.push(edge(name).ok_or(Flaw::NotAnEdge { of: of.into(), name: name.clone() })?);
    }
    require(support.is_sorted_by(|a, b| a < b), Flaw::UnsortedVariables { of: of.into() })?;
    Ok(Supported { stored, support })
}

/// `variables`, second half: each occurs in some term.
pub fn variables_occur(polynomial: &Stored, of: &str) -> Result<(), Refusal> {
    polynomial.variables().iter().zip(&polynomial.degrees).try_for_each(|(name, &degree)| {
        require(degree > 0, Flaw::UnusedVariable { of: of.into(), name: name.clone() })
    })
}

/// `homogeneous`: there is a term, and all terms have one degree, at least 1.
pub fn homogeneous(polynomial: &Stored, of: &str) -> Result<(), Refusal> {
    let (low, high) = (polynomial.low_degree, polynomial.degree);
    require(high >= 1, Flaw::Constant { of: of.into() })?;
    require(low == high, Flaw::Inhomogeneous { of: of.into(), low, high })
}
