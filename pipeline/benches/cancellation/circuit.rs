use eliminant::algebra::Poly;
use eliminant::artifact::{List, Reproduce};
use eliminant::base::{Context, Result};
use eliminant::circuit::{Compute, Decompose, Examine, Expand, PlanTree, Verify};
use eliminant::rigidity::{Edge, Graph, ListCircuits, henneberg_ii, read_graph};

use crate::Case;

pub const CASES: &[Case] = &[
    ("circuit: compute banana8+56", |cx| {
        cx.run(Compute::new(&read_graph("banana8+56")?)).map(drop)
    }),
    ("circuit: compute k33+1", |cx| cx.run(Compute::new(&read_graph("k33+1")?)).map(drop)),
    ("circuit: expand w6", |cx| {
        let folder = tempfile::tempdir().unwrap();
        cx.run(Expand::new(&read_graph("w6")?, folder.path())).map(drop)
    }),
    ("circuit: expand, in batches", |cx| {
        let (folder, edges) = (tempfile::tempdir().unwrap(), "12 13 14 16 23 26 35 45 46 47 57 67");
        cx.run(Expand::new(&read_graph(edges)?, folder.path())).map(drop)
    }),
    ("circuit: tree, 7 vertices", |cx| {
        let all = cx.run(ListCircuits::new(7))?.circuits;
        all.iter().try_for_each(|circuit| cx.run(PlanTree::new(circuit)).map(drop))
    }),
    ("circuit: tree, 300 vertices", |cx| cx.run(PlanTree::new(&tangle(300))).map(drop)),
    ("circuit: decompositions, 16 vertices", |cx| cx.run(Decompose::new(&tangle(16))).map(drop)),
    ("circuit: info, 8 vertices", |cx| cx.run(Examine::new(&tangle(8))).map(drop)),
    ("circuit: info, 16 vertices", |cx| cx.run(Examine::new(&tangle(16))).map(drop)),
    ("circuit: info, a wheel of 2,000", |cx| cx.run(Examine::new(&wheel(1999))).map(drop)),
    ("circuit: info, a wheel of 200,000", |cx| cx.run(Examine::new(&wheel(199_999))).map(drop)),
    ("circuit: formula, a wheel of 9", |cx| {
        cx.run(eliminant::circuit::FindFormula::new(&wheel(9))).map(drop)
    }),
    ("circuit: circuits 11", |cx| cx.run(ListCircuits::new(11)).map(drop)),
    ("circuit: verify, with the checker", verify),
    ("circuit: reproduce, with the checker", |cx| {
        let folder = tempfile::tempdir().unwrap();
        cx.run(Reproduce::new(&List::published(), folder.path())).map(drop)
    }),
];

fn wheel(spokes: u64) -> Graph {
    (1..=spokes).flat_map(|v| [Edge::new(0, v), Edge::new(v, v % spokes + 1)]).flatten().collect()
}

/// A 3-connected circuit with little symmetry.
fn tangle(vertices: u64) -> Graph {
    (5..vertices).fold(wheel(4), |circuit, new| {
        let edge = circuit.edges()[(new * 7919) as usize % circuit.edges().len()];
        let third = (new * 31..).map(|v| v * 17 % 307 % new).find(|v| !edge.ends().contains(v));
        henneberg_ii(&circuit, edge, third.unwrap(), new).unwrap()
    })
}

/// A wrong polynomial is held against each of the circuit's terms.
fn verify(cx: &Context) -> Result<()> {
    let product = Poly::from_terms(12, [(1.into(), [1; 12])]);
    cx.run(Verify::new(&read_graph("banana+56")?, product, 1.into())).map(drop)
}
