use eliminant::algebra::parse_system;
use eliminant::base::{Context, Result};
use eliminant::solver::{Bench, Generate, Instances, Solve, Solver};

use crate::Case;

const PNP: &str = include_str!("../../../examples/solver/19-pnp-cayley.txt");
const FIVE_POINT: &str = include_str!("../../../examples/solver/five-point.txt");

pub const CASES: &[Case] = &[
    ("solver generate, PnP", |cx| generate(PNP, cx).map(drop)),
    ("solver generate, 8 quadrics", |cx| generate(&powers(8, 2), cx).map(drop)),
    ("solver generate, 3 sextics", |cx| generate(&powers(3, 6), cx).map(drop)),
    ("solver generate, counting 14 quadrics", |cx| generate(&powers(14, 2), cx).map(drop)),
    ("solver run", |cx| {
        let solver = generate(FIVE_POINT, cx)?;
        let row = (0..solver.parameters().len()).map(|at| (at.pow(2) as f64).sin()).collect();
        cx.run(Solve::new(&solver, &Instances::from_iter(vec![row; 200_000]))).map(drop)
    }),
    ("solver bench", |cx| {
        let solver = generate(FIVE_POINT, cx)?;
        let mut job = Bench::new(&solver);
        job.instances = 1_000_000;
        cx.run(job).map(drop)
    }),
];

fn generate(system: &str, cx: &Context) -> Result<Solver> {
    Ok(cx.run(Generate::new(&parse_system(system)?))?.solver)
}

/// Dense equations of one degree: each is a sum of powers of two generic linear forms.
fn powers(unknowns: usize, degree: u32) -> String {
    let form = |name: String| (0..unknowns).map(move |j| format!("{name}_{j}*x{j} + "));
    let power = |name| format!("({}1)^{degree}", form(name).collect::<String>());
    let equation = |i| format!("{} + {} = c{i}\n", power(format!("a{i}")), power(format!("b{i}")));
    let names: Vec<_> = (0..unknowns).map(|j| format!("x{j}")).collect();
    format!("unknowns: {}\n{}", names.join(", "), (0..unknowns).map(equation).collect::<String>())
}
