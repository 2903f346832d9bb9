//! A resultant tree, drawn with the root at the top and a graph on a card at each node.

use super::graph::{Mark, elements, stroke};
use super::layout::Layout;
use crate::base::svg::{COLOURS, INK, document};
use crate::rigidity::tree_file::indices;
use crate::rigidity::tree_file::outline::{Detail, Entry, outline};
use crate::rigidity::{Origin, Tree, degree_bounds};

const GREY: &str = "#6b6b6b";
const MARGIN: f64 = 6.0;
/// Inside a card, around the graph.
const PADDING: f64 = 7.0;
/// Between cards, across and down.
const GAP: [f64; 2] = [18.0, 26.0];
const LINE: f64 = 13.0;
/// An ample width for a character of a caption.
const CHARACTER: f64 = 5.4;
const LEGEND_WIDTH: f64 = 250.0;

/// A picture of a tree. Each vertex has the same place in every node. The edge that a node
/// eliminates is dashed there and bold in its children; a shared subtree is drawn once.
pub fn draw_tree(tree: &Tree) -> String {
    let bounds: Vec<_> = degree_bounds(tree).iter().map(|bound| bound.total).collect();
    draw_steps(tree, &Vec::from_iter(0..bounds.len()), &bounds)
}

/// The same, with the caller's number for each node, and bound on its degree.
pub(crate) fn draw_steps(tree: &Tree, numbers: &[usize], bounds: &[Option<u64>]) -> String {
    let (nodes, layout) = (tree.nodes(), Layout::of_tree(tree));
    let entries = outline(tree, usize::MAX);
    let eliminated = |entry: &Entry| match nodes[entry.node].origin {
        Origin::Resultant { edge, .. } if entry.detail == Detail::Here => {
            Some((edge, COLOURS[entry.depth % COLOURS.len()]))
        }
        _ => None,
    };
    let caption = |entry: &Entry| {
        caption(
            numbers[entry.node],
            nodes[entry.node].origin,
            eliminated(entry),
            bounds[entry.node],
        )
    };
    let captions: Vec<_> = entries.iter().map(caption).collect();

    let picture = layout.size();
    let widest = captions.iter().flatten().map(|line| line.width).fold(picture[0], f64::max);
    let card = [widest + 2.0 * PADDING, picture[1] + 2.0 * PADDING + 2.0 * LINE].map(f64::ceil);
    let columns = columns(&entries);
    let cards_width = columns.iter().fold(0.0, |a, &b| b.max(a)) * (card[0] + GAP[0]) + card[0];
    let has_legend = nodes.len() > 1;
    let width = cards_width.max(if has_legend { LEGEND_WIDTH } else { 0.0 });
    let corner = |index: usize| {
        let x = MARGIN + (width - cards_width) / 2.0 + columns[index] * (card[0] + GAP[0]);
        [x, MARGIN + entries[index].depth as f64 * (card[1] + GAP[1])]
    };

    let (mut links, mut cards, mut bottom) = (String::new(), String::new(), 0.0f64);
    for (index, (entry, caption)) in entries.iter().zip(&captions).enumerate() {
        let [x, y] = corner(index);
        bottom = bottom.max(y + card[1]);
        if let Some([from_x, from_y]) = entry.parent.map(corner) {
            let [from_x, to_x] = [from_x, x].map(|left| left + card[0] / 2.0);
            let (from_y, fork) = (from_y + card[1], y - GAP[1] / 2.0);
            links += &format!("M{from_x:.1} {from_y}V{fork}H{to_x:.1}V{y}");
        }
        let bold = entry.parent.and_then(|parent| eliminated(&entries[parent]));
        let graph = elements(&nodes[entry.node].graph, eliminated(entry), bold, &layout);
        cards += &format!("<g transform=\"translate({x:.1} {y})\">\n");
        cards += &draw_card(numbers[entry.node], card, picture, &graph, caption);
        cards += "</g>\n";
    }
    let mut body = format!("<path d=\"{links}\" fill=\"none\" stroke=\"{GREY}\"/>\n{cards}");
    if has_legend {
        bottom += 22.0;
        body += &legend(MARGIN + (width - LEGEND_WIDTH) / 2.0, bottom);
    }
    let title = format!("A resultant tree of {}", tree.root().graph);
    document([width + 2.0 * MARGIN, bottom + MARGIN], &title, &body)
}

/// A line of a caption.
struct Line {
    markup: String,
    colour: &'static str,
    width: f64,
}

impl Line {
    fn new(text: String, colour: &'static str) -> Self {
        Self { width: text.chars().count() as f64 * CHARACTER, markup: text, colour }
    }
}

fn caption(
    number: usize,
    origin: Origin,
    eliminated: Option<Mark>,
    bound: Option<u64>,
) -> Vec<Line> {
    match (origin, eliminated) {
        (Origin::Leaf(minor), _) if minor.is_k4() => {
            let markup = r#"<tspan font-style="italic" font-size="13">K</tspan><tspan dy="3" font-size="9">4</tspan>"#;
            vec![Line { markup: markup.into(), colour: INK, width: 0.0 }]
        }
        (Origin::Leaf(minor), _) => {
            let [rows, columns] = [minor.rows(), minor.columns()].map(|side| indices(&side, ", "));
            vec![Line::new(format!("({rows})"), INK), Line::new(format!("× ({columns})"), INK)]
        }
        (_, Some((edge, colour))) => {
            let [u, v] = edge.ends();
            let degree =
                bound.map_or("no degree bound".into(), |bound| format!("degree ≤ {bound}"));
            vec![Line::new(format!("eliminate {u}–{v}"), colour), Line::new(degree, INK)]
        }
        (_, None) => vec![Line::new(format!("same as [{number}]"), GREY)],
    }
}

fn draw_card(
    id: usize,
    card: [f64; 2],
    picture: [f64; 2],
    graph: &str,
    caption: &[Line],
) -> String {
    let ([width, height], left) = (card, (card[0] - picture[0]) / 2.0);
    let mut svg = format!(
        r##"<rect width="{width}" height="{height}" rx="5" fill="#fff" stroke="#bdbdbd" stroke-width="0.8"/>
<text x="4" y="{}" font-size="8" text-anchor="start" fill="{GREY}">[{id}]</text>
<g transform="translate({left:.1} {PADDING})">
{graph}</g>
"##,
        height - 5.0
    );
    let first = height - PADDING - LINE * caption.len() as f64 / 2.0 + LINE / 2.0;
    for (index, Line { markup, colour, .. }) in caption.iter().enumerate() {
        let (x, y) = (width / 2.0, first + LINE * (index as f64 - 0.5));
        svg += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\">{markup}</text>\n");
    }
    svg
}

fn legend(x: f64, y: f64) -> String {
    let keys = [(0.0, true, "eliminated here"), (112.0, false, "eliminated in the parent")];
    let keys = keys.map(|(shift, dashed, words)| {
        let x = x + shift;
        format!(
            "<path d=\"M{x:.1} {}h27\" {}/><text x=\"{:.1}\" y=\"{y}\">{words}</text>",
            y - 3.5,
            stroke(GREY, dashed),
            x + 32.0,
        )
    });
    format!("<g font-size=\"10\" text-anchor=\"start\" fill=\"{GREY}\">{}</g>\n", keys.concat())
}

/// The column of each entry, from 0: parents centred over their children, and subtrees as close as
/// their outlines allow (Reingold and Tilford).
fn columns(entries: &[Entry]) -> Vec<f64> {
    // How far each entry is from its parent, and then from the root.
    let mut offsets = vec![0.0; entries.len()];
    // Finished subtrees: the entry, and its leftmost and rightmost column at each level.
    let mut finished: Vec<(usize, Vec<[f64; 2]>)> = Vec::new();
    for index in (0..entries.len()).rev() {
        let mut levels = vec![[0.0, 0.0]];
        let mut child = || finished.pop_if(|(child, _)| entries[*child].parent == Some(index));
        if let (Some((left, a)), Some((right, b))) = (child(), child()) {
            let half = a.iter().zip(&b).map(|(a, b)| a[1] - b[0] + 1.0).fold(0.0, f64::max) / 2.0;
            (offsets[left], offsets[right]) = (-half, half);
            levels.extend((0..a.len().max(b.len())).map(|level| {
                let a = a.get(level).map(|span| span.map(|column| column - half));
                let b = b.get(level).map(|span| span.map(|column| column + half));
                [a.or(b).unwrap_or_default()[0], b.or(a).unwrap_or_default()[1]]
            }));
        }
        finished.push((index, levels));
    }
    for (index, entry) in entries.iter().enumerate() {
        offsets[index] += entry.parent.map_or(0.0, |parent| offsets[parent]);
    }
    let leftmost = offsets.iter().copied().fold(0.0, f64::min);
    offsets.into_iter().map(|offset| offset - leftmost).collect()
}
