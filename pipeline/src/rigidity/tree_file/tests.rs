use super::*;
use crate::base::text::Text;
use crate::base::{Context, Result};
use crate::rigidity::k4_tree::k4_tree;
use crate::rigidity::{Edge, Graph, Tree, catalogue};

fn parse(json: &str) -> Result<Tree> {
    parse_tree(&Text::from_bytes("f", json.as_bytes())?)
}

/// The 4-wheel's two leaves, and this root.
fn with_root(root: &str) -> Result<Tree> {
    parse(&format!(r#"{{"nodes": [{{"k4": [1,2,3,5]}}, {{"k4": [1,3,4,5]}}, {{{root}}}]}}"#))
}

#[test]
fn json_is_read_back() {
    for (name, circuit) in catalogue::circuits() {
        for circuit in [circuit.relabel(|v| u64::MAX - v), circuit.relabel(|v| v - 1)] {
            let tree = k4_tree(&circuit, &Context::default()).unwrap();
            assert_eq!(parse(&tree_to_json(&tree)).unwrap(), tree, "{name}");
        }
    }
}

#[test]
fn what_follows_from_the_rest_may_be_left_out() {
    let tree = with_root(r#""left": 0, "right": 1, "edge": "3-1""#).unwrap();
    assert_eq!(Some(&tree.root().graph), catalogue::get("w4").as_ref());
    let edges = format!(r#""left": 0, "right": 1, "edges": "{}""#, tree.root().graph);
    assert_eq!(with_root(&edges).unwrap(), tree);
    let banana = r#"{"nodes": [{"edges": "1-2,1-3,1-4,2-3,2-4,3-4"}, {"k4": [6,5,4,1]},
        {"left": 0, "right": 1, "comment": "only 1-4 is shared"}]}"#;
    assert_eq!(
        Some(&parse(banana).unwrap().root().graph),
        catalogue::get("double-banana").as_ref()
    );
}

#[test]
fn what_is_given_is_checked() {
    let right = r#""left": 0, "right": 1, "edge": [1,3]"#;
    let cases = [
        (
            r#""left": 0, "right": 1"#.into(),
            r#""edge" is missing; nodes 0 and 1 share 1-3,1-5,3-5"#,
        ),
        (right.replace("[1,3]", "[1,2]"), r#""edge" is 1-2; nodes 0 and 1 share"#),
        (right.replace(": 1", ": 2"), r#""right": `2` is not the number of an earlier node"#),
        (right.replace(": 1", ": 0"), "both operands are node 0"),
        (right.replace("left", "lfet"), "`lfet` is not a field"),
        (format!(r#"{right}, "id": 3"#), r#""id" is `3`"#),
        (format!(r#"{right}, "edges": [[1,3]]"#), r#""edges" has 1-3"#),
        (format!(r#"{right}, "edges": [[1,2]]"#), r#""edges" lacks 1-4"#),
        (
            format!(r#"{right}, "degree_bound": 9"#),
            r#""degree_bound" is `9`, but the tree gives 8"#,
        ),
        (format!(r#"{right}, "k4": [1,2,3,4]"#), r#"it has "k4", like a leaf"#),
        (r#""k4": [1,2,3]"#.into(), r#""k4": `[1,2,3]` is not a list of 4"#),
        (r#""rows": [1,2,3,4,4], "columns": [1,2,3,4,5]"#.into(), "a row or a column is repeated"),
        (String::new(), "a leaf needs"),
    ];
    for (root, why) in cases {
        let message = with_root(&root).unwrap_err().to_string();
        assert!(message.starts_with(&format!("f: node 2 of the tree: {why}")), "{message}");
    }
}

#[test]
fn the_root_is_the_circuit() {
    let other = parse(r#"{"circuit": [[1,5]], "nodes": [{"k4": [1,2,3,4]}]}"#).unwrap_err();
    assert!(other.to_string().contains(r#""circuit" has 1-5"#), "{other}");
    let zero = parse(r#"{"nodes": [{"rows": [0,1,2,3,4], "columns": [0,1,2,3,4]}]}"#).unwrap_err();
    assert!(zero.to_string().contains("0 is a vertex here"), "{zero}");
}

#[test]
fn huge_trees_are_past_a_limit() {
    let leaves = |count, step| {
        let leaf = |i: usize| format!(r#"{{"k4": [0,1,2,{}]}}"#, 3 + i * step);
        format!(r#"{{"nodes": [{}]}}"#, (0..count).map(leaf).collect::<Vec<_>>().join(","))
    };
    assert!(parse(&leaves(2001, 0)).is_err_and(|fault| fault.cause().is_limit()));
    assert!(parse(&leaves(400, 1)).is_err_and(|fault| fault.cause().is_limit()));
}

#[test]
fn a_deep_tree_stays_narrow_and_spells_out_each_node_once() {
    let rim = (0..40).flat_map(|v| [Edge::new(v, (v + 1) % 40), Edge::new(v, 40)]);
    let tree = k4_tree(&rim.flatten().collect::<Graph>(), &Context::default()).unwrap();
    let text = tree_to_text(&tree);
    assert!(text.contains("see below"));
    assert!(text.lines().all(|line| line.chars().position(|c| c == '[').unwrap_or(0) <= 30));
    for id in 0..tree.nodes().len() {
        let spelt = |line: &&str| line.contains(&format!("[{id}] ")) && !line.contains("see ");
        assert_eq!(text.lines().filter(spelt).count(), 1, "node {id}");
    }
}
