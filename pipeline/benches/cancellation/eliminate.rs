use eliminant::algebra::{parse_system, read_expressions};
use eliminant::base::{Context, Result};
use eliminant::eliminate::{Eliminate, Explain, PrintMatrix, TakeResultant};

use crate::Case;

/// A matrix of 1,800 rows, whose entries fill in.
const WIDE: &str = "unknowns: x, y
    x^30 + y^29 + x^7*y^11 + a
    y^30 + x^13*y^5 + 3*x + b
    x^30*y^30 + x^17*y^2 + y + 1";

/// Too much work to size up.
const DENSE: &str = "unknowns: x, y, z, w
    (x + y + z + w + 1)^5 + a
    (x - y + 2*z + w + 2)^5 + x*y
    (x + 3*y - z + w + 3)^5 + z^2
    (2*x + y + z - w + 5)^5 + w
    (x + y + 5*z + 3*w - 1)^5 + y^3";

pub const CASES: &[Case] = &[
    ("resultant, interpolated", |cx| {
        resultant(cx, &["(x + a + 1)^40 + b", "(x - b + 2)^40 + a*x"])
    }),
    ("resultant, by minors", |cx| {
        let f = "a*x^8 + b*x^7 + c*x^6 + d*x^5 + e*x^4 + f*x^3 + g*x^2 + h*x + i";
        resultant(cx, &[f, "j*x^8 + k*x^7 + l*x^6 + m*x^5 + n*x^4 + o*x^3 + p*x^2 + q*x + r"])
    }),
    ("resultant, composed", |cx| {
        resultant(cx, &["(x + a)^20 + b", "(x + 1)^20 + a", "(x + b)^5 + x"])
    }),
    ("eliminate", |cx| cx.run(Eliminate::new(&parse_system(WIDE)?)).map(drop)),
    ("eliminate, matrix", |cx| {
        cx.run(PrintMatrix::new(Eliminate::new(&parse_system(WIDE)?))).map(drop)
    }),
    ("eliminate, explain", |cx| {
        cx.run(Explain::new(Eliminate::new(&parse_system(DENSE)?))).map(drop)
    }),
];

fn resultant(cx: &Context, texts: &[&str]) -> Result<()> {
    let read = read_expressions(texts, "x", cx)?;
    let mut job = TakeResultant::new(&read[0], &read[1]);
    job.inner = read[2..].iter().collect();
    cx.run(job).map(drop)
}
