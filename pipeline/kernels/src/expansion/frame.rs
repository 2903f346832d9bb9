//! The three axes of a form, and how their monomials are packed.

use super::code::Coding;
use super::form::Form;
use crate::Attempt;
use crate::packed::Layout;

/// The index of the shared variables' axis, after those of the two sides.
pub(super) const SHARED: usize = 2;

/// What all batches of a form have in common.
pub(super) struct Frame {
    /// The first exponents of the terms that are wanted.
    pub prefix: Vec<u32>,
    pub degree: u32,
    /// For each variable, a bound on its exponent, and its axis.
    pub bounds: Vec<u32>,
    pub axes: Vec<usize>,
    /// For each axis, its variables; and the layouts of the A_α, the B_α and shared monomials.
    pub variables: [Vec<usize>; 3],
    pub layouts: [Layout; 3],
    pub coding: Coding,
}

impl Frame {
    pub fn of(form: &Form, prefix: &[u32]) -> Attempt<Self> {
        let [large, small] = form.degrees();
        let axis = |v: usize| if small[v] == 0 { 0 } else { 1 + usize::from(large[v] > 0) };
        let axes: Vec<_> = (0..large.len()).map(axis).collect();
        let bound =
            |v: usize| if axes[v] == SHARED { form.bound(&[v]) } else { large[v] + small[v] };
        let bounds: Vec<_> = (0..axes.len()).map(bound).collect();
        let shared = |v: usize| if axes[v] == SHARED { large[v] + small[v] } else { 0 };
        let shared = Layout::holding(&(0..bounds.len()).map(shared).collect::<Vec<_>>())?;
        Ok(Self {
            prefix: prefix.to_vec(),
            degree: form.bound(&(0..bounds.len()).collect::<Vec<_>>()),
            variables: [0, 1, SHARED].map(|k| (0..axes.len()).filter(|&v| axes[v] == k).collect()),
            layouts: [Layout::holding(&large)?, Layout::holding(&small)?, shared],
            coding: Coding::new(&bounds),
            bounds,
            axes,
        })
    }
}
