//! One graph, drawn.

use super::layout::Layout;
use crate::base::svg::{COLOURS, INK, document};
use crate::rigidity::{Edge, Graph};

/// An edge that stands out, and its colour.
pub(super) type Mark = (Edge, &'static str);

/// A picture of a graph. An `eliminated` edge, which the graph need not have, is dashed and coloured.
///
/// Give the layout of a tree to draw one of its nodes as the tree's picture does. A graph with a
/// vertex that the layout does not know gets a layout of its own.
pub fn draw_graph(graph: &Graph, eliminated: Option<Edge>, layout: &Layout) -> String {
    let whole = eliminated.map_or_else(|| graph.clone(), |edge| graph.with(edge));
    let own = (!layout.covers(&whole)).then(|| Layout::of_graph(&whole));
    let layout = own.as_ref().unwrap_or(layout);
    let body = elements(graph, eliminated.map(|edge| (edge, COLOURS[0])), None, layout);
    document(layout.size(), &format!("The graph {graph}"), &body)
}

/// The attributes of a marked edge.
pub(super) fn stroke(colour: &str, dashed: bool) -> String {
    let look = if dashed { r#""1.7" stroke-dasharray="4.5 3""# } else { r#""2.6""# };
    format!(r#"stroke="{colour}" stroke-width={look}"#)
}

/// The edges and vertices, within the layout's size from the origin.
pub(super) fn elements(
    graph: &Graph,
    dashed: Option<Mark>,
    bold: Option<Mark>,
    layout: &Layout,
) -> String {
    let segment = |edge: Edge| match edge.ends().map(|end| layout.position(end)) {
        [Some([x1, y1]), Some([x2, y2])] => format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"),
        _ => String::new(),
    };
    let marked = |edge| [dashed, bold].iter().flatten().any(|mark| mark.0 == edge);
    let plain: String =
        graph.edges().iter().filter(|&&e| !marked(e)).map(|&e| segment(e)).collect();
    let mut svg =
        format!("<path d=\"{plain}\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.1\"/>\n");
    for (mark, is_dashed) in [(bold, false), (dashed, true)] {
        if let Some((edge, colour)) = mark {
            svg += &format!("<path d=\"{}\" {}/>\n", segment(edge), stroke(colour, is_dashed));
        }
    }
    let vertices = dashed.map_or_else(|| graph.vertices(), |(edge, _)| graph.with(edge).vertices());
    let (mut discs, mut labels, radius) = (String::new(), String::new(), layout.radius());
    for (vertex, [x, y]) in vertices.iter().filter_map(|&v| Some((v, layout.position(v)?))) {
        discs += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#);
        // Half the height of a digit: converters to PDF ignore `dominant-baseline`.
        labels += &format!(r#"<text x="{x:.1}" y="{:.1}">{vertex}</text>"#, y + 3.5);
    }
    svg += &format!("<g fill=\"#fff\" stroke=\"{INK}\">{discs}</g>\n");
    svg += &format!("<g font-size=\"10\">{labels}</g>\n");
    svg
}
