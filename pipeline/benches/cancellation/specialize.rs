use eliminant::algebra::{Integer, Rational};
use eliminant::base::{Context, Result};
use eliminant::circuit::Specialize;
use eliminant::rigidity::read_graph;

use crate::Case;

pub const CASES: &[Case] = &[
    ("specialize a wheel of 6, five edges free", |cx| specialize(cx, &wheel(6), 5, 3)),
    ("specialize a wheel of 12, one edge free", |cx| specialize(cx, &wheel(12), 1, 3)),
    ("specialize k33+1, five edges free", |cx| specialize(cx, "k33+1", 5, 3)),
    ("specialize k33+1, long lengths", |cx| specialize(cx, "k33+1", 1, 3000)),
    ("specialize desargues+1, by expanding", |cx| specialize(cx, "desargues+1", 7, 300)),
];

fn wheel(spokes: usize) -> String {
    (1..=spokes).map(|v| format!("0-{v} {v}-{} ", v % spokes + 1)).collect()
}

fn specialize(cx: &Context, name: &str, free: usize, digits: usize) -> Result<()> {
    let circuit = read_graph(name)?;
    let length = |n: u8| Rational::from(Integer::from(10).pow(digits + 1) / n + n);
    let set: Vec<_> = circuit.edges()[free..].iter().copied().zip((11..).map(length)).collect();
    cx.run(Specialize::new(&circuit, &set)).map(drop)
}
