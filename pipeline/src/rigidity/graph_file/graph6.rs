//! Brendan McKay's graph6: the upper triangle of the adjacency matrix, six bits a character.

use super::edges::Edges;
use super::lines;
use crate::base::Result;
use crate::base::text::quote;
use crate::rigidity::Graph;

const HEADER: &str = ">>graph6<<";
/// The character that stands for six zero bits.
const ZERO: u8 = b'?';

/// The graph in graph6, without a header. The format has no labels: the vertices become 0, 1, … in
/// their order.
pub fn to_graph6(graph: &Graph) -> String {
    let vertices = graph.vertices();
    let order = vertices.len();
    let (marks, digits) = match order {
        0..63 => (0, 1),
        63..258_048 => (1, 3),
        _ => (2, 6),
    };
    let mut sextets = vec![63; marks];
    sextets.extend((0..digits).rev().map(|digit| ((order as u64 >> (6 * digit)) & 63) as u8));
    let start = sextets.len();
    sextets.resize(start + (order * order.saturating_sub(1) / 2).div_ceil(6), 0);
    for edge in graph.edges() {
        let [i, j] = edge.ends().map(|end| vertices.partition_point(|&vertex| vertex < end));
        let bit = j * (j - 1) / 2 + i;
        sextets[start + bit / 6] |= 32 >> (bit % 6);
    }
    sextets.into_iter().map(|sextet| char::from(sextet + ZERO)).collect()
}

/// No other syntax can do without digits, which graph6 never has.
pub(super) fn recognises(source: &str) -> bool {
    let source = source.trim();
    let in_alphabet = |line: &str| line.trim().bytes().all(|byte| (ZERO..=b'~').contains(&byte));
    let sibling = source.strip_prefix([':', '&']).is_some_and(|rest| rest.lines().all(in_alphabet));
    let marked = [HEADER, ">>sparse6<<", ">>digraph6<<"].iter().any(|h| source.starts_with(h));
    let plain = source.lines().all(in_alphabet) && !matches!(source, "" | "[]" | "{}");
    marked || sibling || plain
}

pub(super) fn is_one_graph(line: &str) -> bool {
    line.starts_with(HEADER) || split(line).is_some()
}

pub(super) fn parse(source: &str, edges: &mut Edges) -> Result<()> {
    let mut graphs = lines(source, 0)
        .map(|(offset, line)| (offset, line.trim().trim_start_matches(HEADER)))
        .filter(|(_, line)| !line.is_empty());
    let Some((offset, line)) = graphs.next() else { return Ok(()) };
    let Some((order, bits)) = split(line) else {
        let why = if line.starts_with([':', '&', '>']) {
            "is sparse6 or digraph6, which is not read; nauty's `copyg -g` turns sparse6 into graph6"
        } else {
            "is not an edge, and not graph6: its length does not fit its first character"
        };
        return Err(edges.text.fault_at(offset, format!("{} {why}", quote(line))));
    };
    if let Some((offset, _)) = graphs.next() {
        let count = graphs.count() + 2;
        let why = format!("the input holds {count} graphs in graph6; give one at a time");
        return Err(edges.text.fault_at(offset, why));
    }
    let pairs = (0..order).flat_map(|j| (0..j).map(move |i| [i, j]));
    for (bit, ends) in pairs.enumerate() {
        if (bits[bit / 6] - ZERO) & (32 >> (bit % 6)) != 0 {
            edges.add(ends, offset)?;
        }
    }
    (0..order).for_each(|vertex| edges.declare(vertex, Some(offset)));
    Ok(())
}

/// The number of vertices and the matrix, if the line is well formed.
fn split(line: &str) -> Option<(u64, &[u8])> {
    if !line.bytes().all(|byte| (ZERO..=b'~').contains(&byte)) {
        return None;
    }
    let (digits, bits) = match line.as_bytes() {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6)?,
        [b'~', rest @ ..] => rest.split_at_checked(3)?,
        all => all.split_at_checked(1)?,
    };
    let order = digits.iter().fold(0, |order, digit| order << 6 | u64::from(digit - ZERO));
    let pairs = order.checked_mul(order.saturating_sub(1))? / 2;
    let padding = (bits.len() as u64 * 6).checked_sub(pairs).filter(|&padding| padding < 6)?;
    let clean = bits.last().is_none_or(|last| (last - ZERO).is_multiple_of(1 << padding));
    clean.then_some((order, bits))
}
