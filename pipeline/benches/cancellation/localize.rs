use eliminant::base::{Context, Result};
use eliminant::localize::{FindDistance, Framework, Localize};

use crate::Case;

pub const CASES: &[Case] = &[
    ("localize, tracked", |cx| localize(&planted(ring(11), 1000)?, None, 15, cx)),
    ("localize, special lengths", |cx| localize(&planted(ring(8), 6)?, None, 15, cx)),
    ("localize, many digits", |cx| localize(&planted(ring(8), 1000)?, None, 10_000, cx)),
    ("localize, fitted group", |cx| localize(&planted(ring(10), 1000)?, Some(0.01), 15, cx)),
    ("localize, network", |cx| localize(&planted(strip(20_000, 3), 100_000)?, None, 15, cx)),
    ("localize, fitted network", |cx| {
        localize(&planted(strip(20_000, 3), 100_000)?, Some(0.01), 15, cx)
    }),
    ("distance, many placements", |cx| distance(&planted(strip(19, 2), 1000)?, [0, 18], cx)),
    ("distance, high degree", |cx| distance(&planted(strip(11, 2), 1 << 20)?, [0, 10], cx)),
];

fn localize(
    framework: &Framework,
    tolerance: Option<f64>,
    digits: u32,
    cx: &Context,
) -> Result<()> {
    let mut job = Localize::new(framework);
    (job.tolerance, job.digits) = (tolerance, digits);
    cx.run(job).map(drop)
}

fn distance(framework: &Framework, pair: [usize; 2], cx: &Context) -> Result<()> {
    cx.run(FindDistance::new(framework, pair)).map(drop)
}

/// Each vertex hangs on so many of those just before it.
fn strip(order: u64, bars: u64) -> Vec<[u64; 2]> {
    (1..order).flat_map(|v| (v.saturating_sub(bars)..v).map(move |u| [u, v])).collect()
}

/// A minimally rigid graph that does not split: a cycle with chords.
fn ring(order: u64) -> Vec<[u64; 2]> {
    let chords = (0..order - 3).map(|v| [v, v + 3]);
    (0..order).map(|v| [v, (v + 1) % order]).chain(chords).collect()
}

/// The lengths of scattered points of a grid.
fn planted(edges: Vec<[u64; 2]>, side: u64) -> Result<Framework> {
    let coordinate = |v: u64, axis: u8| {
        let hash = blake3::hash(format!("{v} {axis}").as_bytes());
        u64::from_le_bytes(std::array::from_fn(|at| hash.as_bytes()[at])) % side
    };
    let squared = |[u, v]: [u64; 2]| -> u64 {
        (0..2).map(|axis| coordinate(u, axis).abs_diff(coordinate(v, axis)).pow(2)).sum()
    };
    let names: Vec<_> = edges.iter().map(|ends| ends.map(|v| v.to_string())).collect();
    let bars =
        names.iter().zip(edges).map(|([a, b], ends)| ([&**a, &**b], squared(ends).into(), 0));
    Framework::from_bars(&bars.collect::<Vec<_>>())
}
