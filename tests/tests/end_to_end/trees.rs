//! `eliminant tree`

use eliminant_tests::Sandbox;

/// K3,3-plus-one from a minor that is no K4, written with only the fields that are needed.
const EXTENDED: &str = r#"{"nodes": [
  {"rows": ["border", 4, 5, 2, 3], "columns": ["border", 4, 5, 2, 6]},
  {"k4": [1, 2, 3, 6]},
  {"left": 0, "right": 1, "edge": [3, 6]},
  {"k4": [2, 3, 4, 5]},
  {"left": 2, "right": 3, "edge": [2, 3]},
  {"k4": [2, 4, 5, 6]},
  {"left": 4, "right": 5, "edge": [2, 6]}
]}"#;

/// The same circuit from two 4-wheels that share a leaf.
const SHARED: &str = r#"{"nodes": [
  {"k4": [1, 2, 4, 5]}, {"k4": [1, 3, 4, 5]}, {"left": 0, "right": 1, "edge": "1-5"},
  {"k4": [1, 4, 5, 6]}, {"left": 0, "right": 3, "edge": "1-5"},
  {"left": 2, "right": 4, "edge": "1-4"}
]}"#;

fn show(tree: &str, format: &str) -> String {
    Sandbox::new()
        .eliminant_with_input(&["tree", "--tree", "-", "--format", format], tree)
        .success()
}

#[test]
fn chosen_trees() {
    let sandbox = Sandbox::new();
    let names = ["k4", "double-banana", "desargues+1", "banana8+56"];
    insta::assert_snapshot!(
        names.map(|name| sandbox.eliminant(&["tree", name]).success()).join("\n")
    );
}

#[test]
fn given_trees() {
    let forms = [(EXTENDED, "text"), (EXTENDED, "json"), (SHARED, "text"), (SHARED, "dot")];
    insta::assert_snapshot!(forms.map(|(tree, format)| show(tree, format)).join("\n"));
}

#[test]
fn picture() {
    insta::assert_snapshot!(Sandbox::new().eliminant(&["tree", "w4", "--format", "svg"]).success());
}

#[test]
fn a_picture_marks_each_eliminated_edge_and_keeps_vertices_in_place() {
    let svg = show(EXTENDED, "svg");
    // One of each is in the legend.
    assert_eq!(svg.matches("stroke-dasharray").count(), 3 + 1);
    assert_eq!(svg.matches("stroke-width=\"2.6\"").count(), 6 + 1);
    assert!(svg.contains(">× (border, 2, 4, 5, 6)<"));
    let mut places: Vec<_> = svg.split('<').filter(|tag| tag.ends_with(">6")).collect();
    assert_eq!(places.len(), 6);
    places.dedup();
    assert_eq!(places.len(), 1);
}

#[test]
fn the_extension_chooses_the_format_and_json_is_read_back() {
    let sandbox = Sandbox::new();
    for (file, format) in [("t.json", "json"), ("t.SVG", "svg"), ("t.gv", "dot"), ("t", "text")] {
        assert_eq!(sandbox.eliminant(&["tree", "w5", "-o", file]).success(), "");
        let again = sandbox.eliminant(&["tree", "w5", "--tree", "t.json", "--format", format]);
        assert_eq!(sandbox.read_text(file), again.success());
    }
}

#[test]
fn errors() {
    let sandbox = Sandbox::new();
    sandbox.write("good.json", EXTENDED);
    sandbox.write("edge.json", EXTENDED.replace("[2, 3]", "[1, 3]"));
    sandbox.write("unused.json", EXTENDED.replace(r#""right": 5"#, r#""right": 0"#));
    sandbox.write("comma.json", EXTENDED.replace("[2, 6]}", "[2, 6]},"));
    let runs: [&[&str]; 8] = [
        &["12 13 23"],
        &["12 13 14 23 24 34 15 25"],
        &["w4", "--json", "--format", "svg"],
        &["w4", "-o", "w4.pdf"],
        &["w5", "--tree", "good.json"],
        &["--tree", "edge.json"],
        &["--tree", "unused.json"],
        &["--tree", "comma.json"],
    ];
    let said = runs.map(|arguments| {
        let message = sandbox.eliminant(&[&["tree"], arguments].concat()).failure(2);
        format!("> {}\n{message}", arguments.join(" "))
    });
    insta::assert_snapshot!(said.join("\n"));
}
