//! The forms of a `GRAPH` argument, and what is said about bad ones.

use eliminant_tests::Sandbox;

#[test]
fn names_files_and_standard_input_agree() {
    let sandbox = Sandbox::new();
    let tree = sandbox.eliminant(&["tree", "W4", "--json"]).success();
    let table = "\u{feff}Räder\r\n\r\nvon;nach;Länge\r\n1;2;1,5\r\n1;4;1\r\n1;5;1\r\n2;3;1\r\n\
                 2;5;1\r\n3;4;1\r\n3;5;1\r\n4;5;1\r\n;;\r\n";
    let table: Vec<_> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("wheel.csv", &table);
    sandbox.write("tree.json", &tree);
    for graph in ["12 14 15 23 25 34 35 45", "wheel.csv", "tree.json", "-"] {
        let run = sandbox.eliminant_with_input(&["tree", graph, "--json"], &table);
        assert_eq!(run.success(), tree, "{graph}");
    }
}

#[test]
fn errors() {
    let sandbox = Sandbox::new();
    sandbox.write("twice.csv", "i,j\n1,2\n1,3\n2,1\n");
    sandbox.write("loop.dot", "graph {\n  1 -- 2 -- 2\n}\n");
    sandbox.write("letters.txt", "1 2\n1 b\n");
    sandbox.write("many.g6", "C~\nC^\n");
    sandbox.write("cut.json", "{\"edges\": [[1, 2],\n");
    sandbox.write("book.xlsx", b"PK\x03\x04");
    sandbox.write("empty", "");
    let graphs = [
        "desargues",
        "petersen",
        "",
        "1-2,1-3,3-3",
        "12 13 110",
        "[(1, 2), (1, 3)",
        "1-2,1-x",
        "missing.csv",
        "twice.csv",
        "loop.dot",
        "letters.txt",
        "many.g6",
        "cut.json",
        "book.xlsx",
        "empty",
    ];
    let said = graphs.map(|g| format!("> {g:?}\n{}", sandbox.eliminant(&["tree", g]).failure(2)));
    insta::assert_snapshot!(said.join("\n"));
}

#[test]
fn a_huge_file_is_past_a_limit() {
    let run = Sandbox::new().eliminant_with_input(&["tree", "-"], vec![b' '; 9 << 20]);
    assert!(run.failure(3).contains("standard input is larger than 8 MiB"));
}
