//! A sheet with a drawing of each placement, all at one scale.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Placements, caption, short};
use crate::base::svg::{COLOURS, INK, document};
use crate::base::{Cause, Result};

/// The most vertices on a sheet, over all its drawings; viewers stall beyond.
const MAX_DRAWN: usize = 50_000;
/// Longer names are cut short.
const MAX_LABEL: usize = 24;
const MARGIN: f64 = 16.0;
const LINE: f64 = 16.0;
/// The width of an average character, as a share of the font's size.
const CHARACTER: f64 = 0.58;

type Point = [f64; 2];

#[derive(Clone, Copy)]
struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    fn of(points: &[Point]) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        Self {
            low: [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min)),
            high: [0, 1].map(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max)),
        }
    }

    fn size(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }
}

impl Placements<'_> {
    /// An SVG sheet of the placements at one scale, with names, bars, anchors and a ruler.
    ///
    /// Coordinates beyond the range of `f64` are [`Cause::Size`].
    pub fn draw(&self) -> Result<String> {
        let (names, all) = (self.framework.names(), &self.found.placements);
        let shown = &all[..all.len().min((MAX_DRAWN / names.len()).max(1))];
        let mut bounds: Vec<_> = shown.iter().map(|shown| Bounds::of(&shown.points)).collect();
        if !self.anchors.is_empty() {
            // Anchors stand at the same spot in every drawing.
            let corners: Vec<_> = bounds.iter().flat_map(|own| [own.low, own.high]).collect();
            bounds.fill(Bounds::of(&corners));
        }
        let extent = [0, 1].map(|axis| bounds.iter().map(|b| b.size(axis)).fold(0.0, f64::max));
        let span = Some(extent[0].max(extent[1])).filter(|&span| span > 0.0).unwrap_or(1.0);
        let side = (65.0 * (names.len() as f64).sqrt()).clamp(190.0, 3000.0);
        let scale = side / span;
        let finite = shown.iter().flat_map(|p| p.points.as_flattened()).all(|x| x.is_finite());
        if !scale.is_normal() || !finite {
            return Err(Cause::Size
                .fault("these coordinates are too large or too small to draw; use another unit"));
        }

        let longest = names.iter().map(|name| name.chars().count()).fold(1, usize::max);
        let padding = 14.0 + longest.min(MAX_LABEL) as f64 * CHARACTER * self.font_size();
        let cell = [(extent[0] * scale + 2.0 * padding).max(210.0), extent[1] * scale + 72.0];
        // About as wide as a page on its side.
        let columns = (1.4 * shown.len() as f64 * cell[1] / cell[0]).sqrt().round().max(1.0);
        let rows = shown.len().div_ceil(columns as usize).max(1);
        let columns = shown.len().div_ceil(rows).max(1);
        let width = (columns as f64 * cell[0]).max(380.0) + 2.0 * MARGIN;

        let mut heading = self.summary();
        if shown.len() < all.len() {
            heading += &format!("\nOnly the first {} are drawn.", shown.len());
        }
        let paper = "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
        let (mut body, mut top) = (paper.to_string(), MARGIN);
        for line in wrap(&heading, ((width - 2.0 * MARGIN) / (12.0 * CHARACTER)) as usize) {
            top += LINE;
            body += &text([MARGIN, top - 4.0], r#" text-anchor="start" font-size="12""#, &line);
        }
        top += LINE / 2.0;
        for (i, (placement, bounds)) in shown.iter().zip(&bounds).enumerate() {
            let x = MARGIN + (i % columns) as f64 * cell[0];
            let y = top + (i / columns) as f64 * cell[1];
            body += &format!(
                "<g transform=\"translate({x:.1} {y:.1})\">\n<rect width=\"{:.1}\" height=\"{:.1}\" \
                 fill=\"none\" stroke=\"#ddd\"/>\n",
                cell[0], cell[1]
            );
            let caption = caption(i + 1, placement);
            body += &text([8.0, 15.0], r##" text-anchor="start" fill="#555""##, &caption);
            let on_sheet = |point: &Point| {
                let [x, y] =
                    [0, 1].map(|a| (point[a] - bounds.low[a] - bounds.size(a) / 2.0) * scale);
                [cell[0] / 2.0 + x, cell[1] / 2.0 + 9.0 - y]
            };
            body += &self.drawing(&placement.points.iter().map(on_sheet).collect::<Vec<_>>());
            body += "</g>\n";
        }
        let bottom = top + rows as f64 * cell[1] + LINE;
        body += &self.legend(bottom, scale);
        Ok(document([width, bottom + MARGIN], "The placements of a framework", &body))
    }

    fn font_size(&self) -> f64 {
        if self.framework.names().len() <= 30 { 11.0 } else { 8.0 }
    }

    /// The bars, joints and names, with the vertices at these points of the sheet.
    fn drawing(&self, points: &[Point]) -> String {
        let (mut path, mut angles) = (String::new(), vec![Vec::new(); points.len()]);
        for bar in self.framework.bars() {
            let [[x1, y1], [x2, y2]] = bar.ends.map(|end| points[end]);
            path += &format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}");
            angles[bar.ends[0]].push((y2 - y1).atan2(x2 - x1));
            angles[bar.ends[1]].push((y1 - y2).atan2(x1 - x2));
        }
        let font = self.font_size();
        // Bars are paler in a crowd, so that the names show.
        let (stroke, opacity, radius) =
            if font > 10.0 { (1.5, 1.0, 3.2) } else { (0.6, 0.45, 2.0) };
        let mut svg = format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{stroke}\" \
             stroke-opacity=\"{opacity}\"/>\n",
            COLOURS[1]
        );
        svg.extend(self.anchors.iter().filter_map(|a| Some(anchor_mark(*points.get(a.vertex)?))));
        svg += &format!("<g fill=\"#fff\" stroke=\"{INK}\">");
        for [x, y] in points {
            svg += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
        }
        svg += &format!("</g>\n<g font-size=\"{font}\">\n");

        // Vertices that fall on one spot share a label.
        let mut spots: Vec<_> =
            points.iter().map(|p| p.map(|x| x.round() as i64)).zip(0..).collect();
        spots.sort_unstable();
        for spot in spots.chunk_by(|a, b| a.0 == b.0) {
            let names: Vec<&str> =
                spot.iter().map(|&(_, v): &(_, usize)| &*self.framework.names()[v]).collect();
            let label = shortened(&names.join(", "));
            let around = spot.iter().flat_map(|&(_, v)| angles[v].iter().copied()).collect();
            let (down, right) = widest_gap(around).sin_cos();
            let half = label.chars().count() as f64 * CHARACTER * font / 2.0;
            let anchored = self.anchors.iter().any(|anchor| anchor.vertex == spot[0].1);
            let away = radius + if anchored { 6.0 } else { 3.0 };
            let [x, y] = points[spot[0].1];
            let at = [x + right * (away + half), y + down * (away + 0.45 * font) + 0.35 * font];
            svg += &text(at, "", &label);
        }
        svg + "</g>\n"
    }

    /// A ruler of a round length, and the mark of an anchor if there is one.
    fn legend(&self, y: f64, scale: f64) -> String {
        let most = 100.0 / scale;
        let power = 10f64.powf(most.log10().floor());
        let length = [5.0 * power, 2.0 * power].into_iter().find(|&l| l <= most).unwrap_or(power);
        let (drawn, start) = (length * scale, r#" text-anchor="start""#);
        let mut svg = format!(
            "<path d=\"M{MARGIN} {:.1}v4h{drawn:.1}v-4\" fill=\"none\" stroke=\"{INK}\"/>\n",
            y - 2.0
        );
        svg += &text([MARGIN + drawn + 6.0, y + 4.0], start, &short(length));
        if !self.anchors.is_empty() {
            svg += &anchor_mark([MARGIN + 180.0, y]);
            svg += &text([MARGIN + 191.0, y + 4.0], start, "anchor");
        }
        svg
    }
}

fn anchor_mark([x, y]: Point) -> String {
    let (x, y, colour) = (x - 5.5, y - 5.5, COLOURS[0]);
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"11\" height=\"11\" fill=\"{colour}\"/>\n")
}

/// The direction farthest from all of these, where a name is clear of its own bars.
fn widest_gap(mut angles: Vec<f64>) -> f64 {
    angles.sort_unstable_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(-FRAC_PI_2, |gap| (gap[0] + gap[1]) / 2.0)
}

fn shortened(label: &str) -> String {
    match label.char_indices().nth(MAX_LABEL) {
        Some((end, _)) => format!("{}…", &label[..end]),
        None => label.into(),
    }
}

fn wrap(paragraphs: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in paragraphs.lines() {
        let mut line = String::new();
        for word in paragraph.split(' ') {
            if !line.is_empty() && line.len() + word.len() >= width {
                lines.push(std::mem::take(&mut line));
            } else if !line.is_empty() {
                line.push(' ');
            }
            line += word;
        }
        lines.push(line);
    }
    lines
}

/// A `<text>` element, whose content stays text whatever it holds.
fn text([x, y]: Point, attributes: &str, content: &str) -> String {
    let escaped = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let not_xml = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let content = escaped.replace(not_xml, "\u{fffd}");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{content}</text>\n")
}
