//! The histogram of a solver's residuals.

use std::fmt::{self, Write};

use crate::base::svg::{COLOURS, INK, document};
use crate::solver::{Benchmark, Stability};

/// The logarithms at the two ends of the axis, and the bins between whole ones.
const RANGE: [i32; 2] = [-17, 0];
const BINS_A_DECADE: i32 = 4;
const BINS: usize = ((RANGE[1] - RANGE[0]) * BINS_A_DECADE) as usize;

const LEFT: f64 = 56.0;
const TOP: f64 = 84.0;
const WIDTH: f64 = 544.0;
const HEIGHT: f64 = 240.0;
const BOTTOM: f64 = TOP + HEIGHT;

fn abscissa(logarithm: f64) -> f64 {
    LEFT + WIDTH * (logarithm - f64::from(RANGE[0])) / f64::from(RANGE[1] - RANGE[0])
}

/// The percentage of the solutions in each bin. The outer bins take what lies beyond them.
fn percentages(stability: &Stability) -> [f64; BINS] {
    let mut bins = [0.0; BINS];
    for logarithm in &stability.logarithms {
        let bin = (logarithm - f64::from(RANGE[0])) * f64::from(BINS_A_DECADE);
        bins[(bin as usize).min(BINS - 1)] += 100.0 / stability.logarithms.len() as f64;
    }
    bins
}

/// Draws the distribution of the logarithms of the residuals, by both measures.
pub fn draw_histogram(benchmark: &Benchmark) -> String {
    let title = format!("Residuals of {} random instances", benchmark.instances);
    let mut body = String::new();
    // A string takes everything.
    let _ = plot(&mut body, benchmark, &title);
    document([LEFT + WIDTH + 24.0, BOTTOM + 52.0], &title, &body)
}

fn plot(svg: &mut String, benchmark: &Benchmark, title: &str) -> fmt::Result {
    let series = benchmark.measures();
    let bins = series.map(|(_, stability)| percentages(stability));
    let highest = bins.iter().flatten().copied().fold(1.0, f64::max);
    let step = [1.0, 2.0, 5.0, 10.0].into_iter().find(|step| highest <= 6.0 * step).unwrap_or(20.0);
    let ticks = (highest / step).ceil();
    let ordinate = |percentage: f64| BOTTOM - HEIGHT * percentage / (ticks * step);

    writeln!(svg, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(svg, r#"<text x="{LEFT}" y="24" font-size="14" text-anchor="start">{title}</text>"#)?;
    for percentage in (0..=ticks as i32).map(|tick| f64::from(tick) * step) {
        let (x, y) = (LEFT - 6.0, ordinate(percentage));
        writeln!(svg, r##"<path d="M{LEFT} {y:.1}h{WIDTH}" stroke="#e0e0e0"/>"##)?;
        writeln!(svg, r#"<text x="{x}" y="{:.1}" text-anchor="end">{percentage}</text>"#, y + 4.0)?;
    }
    let legend = [(COLOURS[1], 46.0), (COLOURS[0], 63.0)];
    for (((name, stability), bins), (colour, y)) in series.iter().zip(&bins).zip(legend) {
        let mut path = format!("M{LEFT} {BOTTOM}");
        for &percentage in bins {
            path += &format!("V{:.1}h{}", ordinate(percentage), WIDTH / BINS as f64);
        }
        let paint = format!(r#"fill="{colour}" fill-opacity="0.35" stroke="{colour}""#);
        let Stability { mean, median, failures, .. } = stability;
        let figures = format!("mean {mean:.2}, median {median:.2}, failures {failures:.2}%");
        let (x, figures) = (LEFT + 16.0, figures.replace('-', "−"));
        writeln!(svg, r#"<path d="{path}V{BOTTOM}" {paint}/>"#)?;
        writeln!(svg, r#"<rect x="{LEFT}" y="{}" width="10" height="10" {paint}/>"#, y - 9.0)?;
        writeln!(svg, r#"<text x="{x}" y="{y}" text-anchor="start">{name}: {figures}</text>"#)?;
    }
    writeln!(svg, r#"<path d="M{LEFT} {BOTTOM}h{WIDTH}" stroke="{INK}"/>"#)?;
    for logarithm in RANGE[0]..=RANGE[1] {
        let (x, label) = (abscissa(logarithm.into()), logarithm.to_string().replace('-', "−"));
        writeln!(svg, r#"<path d="M{x} {BOTTOM}v4" stroke="{INK}"/>"#)?;
        writeln!(svg, r#"<text x="{x}" y="{}">{label}</text>"#, BOTTOM + 17.0)?;
    }
    let (failure, middle) = (abscissa(-3.0), LEFT + WIDTH / 2.0);
    writeln!(svg, r#"<path d="M{failure} {TOP}V{BOTTOM}" stroke="{INK}" stroke-dasharray="3"/>"#)?;
    writeln!(svg, r#"<text x="{}" y="{}">failure</text>"#, failure + 22.0, TOP + 14.0)?;
    writeln!(svg, r#"<text x="{middle}" y="{}">log₁₀ of the residual</text>"#, BOTTOM + 38.0)?;
    let y = TOP + HEIGHT / 2.0;
    writeln!(svg, r#"<text transform="translate(20 {y}) rotate(-90)">% of the solutions</text>"#)
}
