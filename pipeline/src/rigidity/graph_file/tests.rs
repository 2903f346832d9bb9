use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::rigidity::Edge;

fn file(content: &str) -> Result<Graph> {
    parse_graph(&Text::from_bytes("f", content.as_bytes())?)
}

fn shown(outcome: Result<Graph>) -> String {
    outcome.map_or_else(|error| error.to_string(), |graph| graph.to_string())
}

#[test]
fn lists_are_read_inline_and_from_files() {
    let lists = [
        "1-2,1-3,2-3",
        " 2 - 1; 3–1  2--3, ",
        "12 13 23",
        "12,13,23",
        "{12, 13, 23}",
        "[(1, 2), (1, 3), (2, 3)]",
        "((1, 2), (1, 3), (2, 3),)",
        "(1,2),(1,3),(2,3)",
        "{frozenset({1, 2}), frozenset({1, 3}), frozenset({2, 3})}",
        "[('1', '2'), ('1', '3'), ('2', '3')]",
        r#"[["1", "2"], ["1", "3"], ["2", "3"]]"#,
        r#"["1-2", "1-3", "2-3"]"#,
        "EdgeDataView([(1, 2, {}), (1, 3, {'weight': -0.5, 'color': '#f00'}), (2, 3, None)])",
        "[(np.int64(1), np.int64(2)), (1, 3), (2, 3)]",
        "array([[1, 2],\n [1, 3],\n [2, 3]], dtype=int32)",
        "edges = [\n  (1, 2),  # first\n  (1, 3),\n  (2, 3),\n]",
        "{{1,2},{1,3},{2,3}}",
        "Out[3]= {1 <-> 2, 1<->3, 2 -> 3}",
        "{UndirectedEdge[1, 2], UndirectedEdge[1, 3], UndirectedEdge[2, 3]}",
        "UndirectedEdge[1, 2], 1 \\[UndirectedEdge] 3, 2 \u{f3d4} 3",
        "1 \\[UndirectedEdge] 2, 1 \\[UndirectedEdge] 3, \\\n2 \\[UndirectedEdge] 3",
        "Graph[{1<->2, 1<->3, 2<->3}, VertexLabels -> \"Name\"]",
        "g = Graph[{1, 2, 3}, {1<->2, 1<->3, 2<->3}, {EdgeWeight -> {1, 2, 3}}];",
        "graph { 1 -- 2 -- 3 -- 1 }",
        r#"{"edges": [[1, 2], [1, 3], [2, 3]]}"#,
    ];
    for list in lists {
        assert_eq!(shown(read_graph(list)), "1-2,1-3,2-3", "inline: {list}");
        assert_eq!(shown(file(list)), "1-2,1-3,2-3", "file: {list}");
    }
}

#[test]
fn files_in_every_syntax() {
    let files = [
        "1 2\n1 3\n2 3",
        "# a comment\n\n  1\t2  % another\n\n1   3\n2 3\n\n",
        "3-cycle (2 of 5)\nExported 2024-01-02\n\ni j length\n- - -\n1 2 3\n1 3 4,5\n2 3 5\n",
        "Triangle 1\n1-2\n1-3\n2-3\n",
        "1 2 {}\n1 3 {'weight': 1, 'a': 2}\n2 3 {}\n",
        "1 2 7\n1 3 8\n2 3 9\n",
        "1 2 -7\n1 3 -8\n2 3 -9\n",
        "1.000000000000000000e+00 2.000000000000000000e+00\n1.0 3.0\n2 3\n",
        "Source,Target,Weight\n1,2,0.5\n1, 3, 1\n\"2\",\"3\",\"1,5\"\n,,\n",
        "sep=;\nvon;nach;Länge\n1;2;0,5\n1;3;1\n2;3;\n",
        ",a,b\n0,1,2\n1,1,3\n2,2,3\n",
        "weight\tfrom\tto\n9\t1\t2\n8\t1\t3\n7\t2\t3\n",
        "name,source,target\nbar,1,2\nrod,1,3\nlink,2,3\n",
        ";;\n;1;2\n;1;3\n;2;3\n",
        "| u | v |\n|---|---|\n| 1 | 2 |\n| 1 | 3 |\n| 2 | 3 |\n",
        "12 13\n23\n",
        "```csv\ni,j,length\n-,-,mm\n1E+00,2E+00,1\n1,3,1\n2,3,1\n```\n",
        "// exported\n{\"edges\": [[1, 2], [1, 3], [2, 3]]}",
        "(* a triangle *)\n{{1, 2}, {1, 3}, {2, 3}}\n",
        r#"{"terms": 5, "circuit": [[1,2],[1,3],[2,3]], "nodes": [{"id": 0}]}"#,
        r#"{"graph": {}, "nodes": [{"id": 1}, {"id": "2"}], "links": [{"source": 1, "target": 2},
            {"source": "1", "target": "3", "weight": 2}, {"target": 2, "source": 3}]}"#,
        r#"[{"from": 1, "to": 2}, [1, 3, {}], "2-3"]"#,
        "/* a */ strict Graph \"a b\" {\n rankdir=LR; node [shape=circle, label=\"]\\\"\"]\n\
         \"1\" -- {2; 3} [len=-1.5][a=<<b>}</b>>] // b\n subgraph s { 2:n -> 3 }\n# c\n1 }\n",
    ];
    for content in files {
        assert_eq!(shown(file(content)), "1-2,1-3,2-3", "{content}");
    }
    assert_eq!(file("W4\n").unwrap(), catalogue::get("w4").unwrap());
}

#[test]
fn two_digit_numbers_are_labels_once_rows_meet_or_a_header_says_so() {
    assert_eq!(shown(file("12 13\n")), "1-2,1-3");
    assert_eq!(shown(file("12 13 14\n23 24 34\n")), "1-2,1-3,1-4,2-3,2-4,3-4");
    assert_eq!(shown(file("12 13\n12 14\n")), "12-13,12-14");
    assert_eq!(shown(file("12 13 50\n14 13 60\n")), "12-13,13-14");
    assert_eq!(shown(file("i j\n12 13\n")), "12-13");
    assert_eq!(shown(read_graph("{12,13}")), "1-2,1-3");
    assert_eq!(shown(read_graph("{{12,13}}")), "12-13");
    assert_eq!(shown(read_graph("01 02")), "0-1,0-2");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        ("1 2\n\n3 3\n", "f, line 3: 3-3 is a loop"),
        ("1 2\n1 3\n2 1\n", "f, line 3: the edge 1-2 is repeated (first at line 1)"),
        ("1 l\n1 3\n", "f, line 1: `l` is not a vertex label"),
        ("l 2\n1 3\n", "f, line 1: `l` is not a vertex label"),
        ("-1 2\n1 3\n", "f, line 1: `-1` is not a vertex label"),
        ("1 2\n1 2.5\n", "f, line 2: `2.5` is not a vertex label"),
        ("1;2\n3;1.000\n", "f, line 2: `1.000` is not a vertex label"),
        ("1,2\n1,,3\n", "f, line 2: a vertex is missing"),
        ("1 18446744073709551616", "f, line 1: `18446744073709551616` is not a vertex label; the"),
        ("1 2 3 4\n2 3 4\n", "f, line 1: `1 2 3 4` has more numbers than an edge"),
        ("1 2 3\n2 3\n", "f, line 1: `1 2 3` has more numbers than an edge"),
        ("about 1,2\n1,3\n", "f, line 1: `about 1` is not a vertex label"),
        ("1 NaN\n1 3\n", "f, line 1: `NaN` is not a vertex label"),
        ("1,3\n#N/A,2\n", "f, line 2: `#N/A` is not a vertex label"),
        ("1\t3\t7\n1\t\t8\n", "f, line 2: a vertex is missing"),
        ("4\n1 2\n", "f, line 1: `4` is not an edge"),
        ("a b\nb c\n", "f, line 2: `b c` is not an edge"),
        ("[(1, 2),\n (1, 3)", "f, line 1: the `]` that closes"),
        ("[(1, 2),\n (-1, 3)]", "f, line 2: `-1` is not a vertex label"),
        ("1-2-3", "f, line 1: `-3` is not an edge"),
        ("{\"edges\": [\n[1, 2],\n[2, 1],\n[1, 3]]}", "f, line 3: the edge 1-2 is repeated"),
        ("{\"edges\": [[1, 2]\n[1, 3]]}", "f, line 2: this is not valid JSON"),
        (r#"{"nodes": [1, 2, 3], "edges": [[1, 2]]}"#, "f: vertex 3 has no edge"),
        ("graph {\n1 -- 2\n5 }", "f, line 3: vertex 5 has no edge"),
        ("graph {\na -- b }", "f, line 2: `a` is not a vertex label"),
        ("graph { 1 -- 2", "f, line 1: expected a vertex or `}`, found the end"),
        ("C~\nC^\nC]\n", "f, line 2: the input holds 3 graphs"),
        ("D~", "f, line 1: `D~` is not an edge, and not graph6"),
        (":Fa@x^", "f, line 1: `:Fa@x^` is sparse6"),
        ("# nothing\n", "f: there are no edges"),
        (&"[".repeat(99).replace("[[[", "[[("), "f, line 1: brackets nest more than 32 deep"),
    ];
    for (content, start) in cases {
        let message = shown(file(content));
        assert!(message.starts_with(start), "{content:?} gave: {message}");
    }
}

#[test]
fn graph6_agrees_with_the_example_of_its_definition() {
    let graph = read_graph("0-2,0-4,1-3,3-4").unwrap();
    assert_eq!(to_graph6(&graph), "DQc");
    assert_eq!(read_graph("DQc").unwrap(), graph);
    assert_eq!(file(">>graph6<<DQc\n").unwrap(), graph);
}

#[test]
fn too_many_edges_are_past_a_limit() {
    let complete = to_graph6(&Graph::complete(&(0..450).collect::<Vec<_>>()));
    assert!(file(&complete).is_err_and(|fault| fault.cause().is_limit()));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn written_graphs_are_read_back(
        order in 3..80u64,
        chords in prop::collection::vec((0..80u64, 0..80u64), 0..30),
        scale in prop::sample::select(vec![1, 7, u64::MAX / 80]),
    ) {
        let pairs = (1..order).map(|v| (v - 1, v)).chain(chords).map(|(u, v)| (u % order, v % order));
        let plain: Graph = pairs.clone().filter_map(|(u, v)| Edge::new(u, v)).collect();
        let graph: Graph = pairs.filter_map(|(u, v)| Edge::new(u * scale, v * scale)).collect();
        prop_assert_eq!(file(&to_graph6(&graph)).unwrap(), plain);
        let inline = graph.to_string();
        let rows = inline.replace(',', "\n");
        let pairs = format!("[[{}]]", inline.replace(',', "],[").replace('-', ","));
        let json = format!("{{\"edges\": {pairs}}}");
        let dot = format!("graph {{ {} }}", rows.replace('-', "--"));
        for content in [inline, rows.replace('-', " "), rows.replace('-', ";"), pairs, json, dot] {
            prop_assert_eq!(&file(&content).unwrap(), &graph, "{}", content);
        }
    }

    #[test]
    fn any_text_gives_edges_or_an_error(pieces in prop::collection::vec(
        prop::sample::select(vec![
            "1", "23", "0", "-", "--", " ", "\n", ",", ";", "\t", "(", ")", "[", "]", "{", "}", "\"",
            "'", "é", "–", "#", "(*", "=", ":", "<", "\\", "graph {", "Graph[", "{\"edges\":", "~",
            "i j\n", ".", "e+", "|",
        ]),
        0..14,
    )) {
        for start in 0..pieces.len() {
            let content = pieces[start..].concat();
            for outcome in [file(&content), parse_argument(&content)] {
                prop_assert!(!matches!(outcome, Ok(graph) if graph.edges().is_empty()));
            }
        }
    }
}
