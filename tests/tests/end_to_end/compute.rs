//! `eliminant compute`: what it prints, what it refuses, and trees of the user's own.

use eliminant_tests::{Run, Sandbox};
use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::published::compute_and_check;

const WHEEL_6: &str = "12 23 34 45 56 16 17 27 37 47 57 67";

fn k4(vertices: [u64; 4]) -> Value {
    minor(vertices, vertices)
}

fn minor(rows: [u64; 4], columns: [u64; 4]) -> Value {
    let bordered = |[a, b, c, d]: [u64; 4]| json!(["border", a, b, c, d]);
    json!({ "rows": bordered(rows), "columns": bordered(columns) })
}

fn resultant(left: usize, right: usize, edge: [u64; 2]) -> Value {
    json!({ "left": left, "right": right, "edge": edge })
}

fn with_tree(nodes: &[Value]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("tree.json", json!({ "nodes": nodes }).to_string());
    sandbox
}

#[test]
fn summaries() {
    let sandbox = Sandbox::new();
    assert_snapshot!("text", sandbox.eliminant(&["compute", "w4", "-o", "w4.cert"]));
    assert_snapshot!(
        "json",
        sandbox.eliminant(&["compute", "0-2,0-9,0-10,2-9,2-10,9-10", "--json"])
    );
    assert_eq!(sandbox.files(), ["w4.cert"]);
}

#[test]
fn certificates_depend_on_nothing_but_the_circuit() {
    let sandbox = Sandbox::new();
    for name in ["desargues+1", "k33+1"] {
        let bytes = |arguments: &[&str], isa: &str| {
            let mut command = sandbox
                .command("eliminant", &[&["compute", name, "-o", "c.cert"], arguments].concat());
            Run::of(command.env("ELIMINANT_ISA", isa), b"").success();
            sandbox.read("c.cert")
        };
        let first = bytes(&["--threads", "1"], "");
        assert!(first == bytes(&["--threads", "2"], "avx2"), "{name}");
        assert!(first == bytes(&["--threads", "7"], "portable"), "{name}");
    }
    let [tuned, cas] = ["tuned", "cas"].map(|method| {
        sandbox.eliminant(&["compute", "w4", "--method", method, "-o", "c.cert"]).success();
        sandbox.read("c.cert")
    });
    assert!(tuned == cas);
}

#[test]
fn refusals_leave_an_older_file_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("old.cert", "older");
    let refuse = |arguments: &[&str], code| {
        sandbox.eliminant(&[&["compute", "-o", "old.cert"], arguments].concat()).failure(code)
    };
    let messages = [
        refuse(&["12 13 23"], 2),
        refuse(&["12 13 14 23 24 34 15 25"], 2),
        refuse(&[WHEEL_6, "--max-memory", "16GB"], 3),
        refuse(&["banana8+56", "--max-memory", "5MB"], 3),
        refuse(&["banana8+56", "--max-memory", "1GB", "--method", "cas"], 3),
    ];
    assert_snapshot!(messages.concat());
    assert_eq!(
        (sandbox.files(), sandbox.read_text("old.cert")),
        (vec!["old.cert".into()], "older".into())
    );
}

#[test]
fn the_printed_tree_is_the_one_followed() {
    let sandbox = Sandbox::new();
    assert_snapshot!(sandbox.eliminant(&["tree", "k33+1"]));
    sandbox.write("tree.json", sandbox.eliminant(&["tree", "k33+1", "--json"]).success());
    sandbox.eliminant(&["compute", "k33+1", "-o", "planned.cert"]).success();
    sandbox.eliminant(&["compute", "k33+1", "-o", "given.cert", "--tree", "tree.json"]).success();
    assert!(sandbox.read("planned.cert") == sandbox.read("given.cert"));
    let message = sandbox.eliminant(&["compute", "w5", "--tree", "tree.json"]).failure(2);
    assert!(message.contains("not the circuit 1-2,1-5"), "{message}");
}

/// Detours to the 4-wheel, whose resultants have powers and extraneous factors.
#[test]
fn roundabout_trees_give_the_same_polynomial_by_both_methods() {
    let through_k5 = [
        minor([1, 2, 4, 5], [2, 3, 4, 5]),
        k4([1, 2, 3, 5]),
        resultant(0, 1, [1, 3]),
        k4([2, 3, 4, 5]),
        resultant(2, 3, [2, 4]),
    ];
    let trees = [
        ("w4", through_k5.to_vec()),
        (
            "12 14 15 23 25 34 35 45",
            vec![k4([1, 2, 4, 5]), k4([2, 3, 4, 5]), resultant(1, 0, [2, 4])],
        ),
    ];
    for (graph, nodes) in trees {
        let sandbox = with_tree(&nodes);
        let planned = sandbox.eliminant(&["compute", graph, "--json"]).json();
        for method in ["tuned", "cas"] {
            assert_eq!(
                compute_and_check(
                    &sandbox,
                    &[graph, "--tree", "tree.json", "--method", method],
                    &[]
                ),
                planned
            );
        }
    }
}

#[test]
fn the_resultant_of_two_wheels_is_refused_before_it_is_expanded() {
    let wheel = |v: u64, first: usize| {
        [k4([1, 4, 5, 2]), k4([1, 4, 5, v]), resultant(first, first + 1, [1, 4])]
    };
    let sandbox = with_tree(&[&wheel(3, 0)[..], &wheel(6, 3), &[resultant(2, 5, [1, 5])]].concat());
    assert_snapshot!(
        sandbox
            .eliminant(&["compute", "k33+1", "--tree", "tree.json", "--max-memory", "16GB"])
            .failure(3)
    );
}
