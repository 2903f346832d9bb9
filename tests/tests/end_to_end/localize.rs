//! What `localize` prints and writes.

use eliminant_tests::{Sandbox, fixture};

/// Two right triangles on one hypotenuse.
const KITE: &str = "A B 5\nA C 3\nB C 4\nA D 4\nB D 3\n";

fn transcript(cases: &[(&str, &[&str])]) -> String {
    let sandbox = Sandbox::new();
    let said = cases.iter().map(|(file, options)| {
        sandbox.write("bars.txt", file);
        let run = sandbox.eliminant(&[&["localize", "bars.txt"], *options].concat());
        format!("> {file:?} {}\n{run}", options.join(" "))
    });
    said.collect::<Vec<_>>().join("\n")
}

#[test]
fn every_format() {
    insta::assert_snapshot!(transcript(&[
        (KITE, &[]),
        (KITE, &["--json"]),
        (KITE, &["--format", "csv", "--anchors", "A=1,1;B=1,6;C=17/5,2.8"]),
        (KITE, &["--format", "svg", "--anchors", "A=0,0;B=5,0;C=1.8,2.4"]),
        (KITE, &["--format", "csv", "--limit", "1"]),
        ("1 2 1\n1 3 1\n2 3 1", &["--digits", "40", "--json"]),
        (
            "1 2 25\n1 3 9\n2 3 16\n1 4 16\n2 4 9\n3 4 25.1",
            &["--squared", "--tolerance", "0.01", "--digits", "4"]
        ),
    ]));
}

#[test]
fn no_placement() {
    let overbraced = format!("{KITE}C D 5.01");
    insta::assert_snapshot!(transcript(&[
        ("A B 1\nB C 2\nA C 4", &[]),
        ("A B 1\nB C 2\nA C 4", &["--json"]),
        (&overbraced, &[]),
        (&overbraced, &["--tolerance", "0.0001"]),
        (KITE, &["--anchors", "A=0,0;B=6,0"]),
    ]));
}

#[test]
fn refusals() {
    insta::assert_snapshot!(transcript(&[
        ("A B 1\nB C 1\nA C 1\nC D 1\nD E 1\nC E 1", &[]),
        ("A B 1\nA C 1\nB C 1\nB D 1\nC D 1\nA E 1\nD E 1", &[]),
        ("A B 1\nB C -1\nA C 1", &[]),
        ("A B 1\nB C\nA C 1", &[]),
        ("A B 1\nB C 1\nA C 1\nB A 2", &[]),
        (KITE, &["--anchors", "Z=0,0"]),
        (KITE, &["--tolerance", "-1"]),
        (KITE, &["--json", "--format", "csv"]),
        (KITE, &["-o", "kite.png"]),
        (KITE, &["-o", "bars.txt"]),
    ]));
}

#[test]
fn the_extension_picks_the_format_and_a_failure_leaves_the_file() {
    let (sandbox, platform) = (Sandbox::new(), fixture("lengths/platform.csv"));
    for format in ["table", "json", "csv", "svg"] {
        let file = format!("out.{format}");
        let summary = sandbox.eliminant(&["localize", &platform, "-o", &file]).success();
        assert!(summary.contains("12 over the complex numbers"), "{summary}");
        let printed =
            sandbox.eliminant(&["localize", &platform, "--format", format, "--threads", "1"]);
        assert_eq!(sandbox.read_text(&file), printed.success());
    }
    let older = sandbox.read("out.csv");
    sandbox
        .eliminant_with_input(&["localize", "-", "-o", "out.csv"], "A B 1\nB C 2\nA C 4")
        .failure(1);
    assert_eq!((sandbox.read("out.csv"), sandbox.files().len()), (older, 4));
}

#[test]
fn names_stay_text() {
    let file =
        "from,to,length\n=1+1,<b>&,3\n=1+1,\"say \"\"x,y\"\"\",4\n<b>&,\"say \"\"x,y\"\"\",5\n";
    let run =
        |format| Sandbox::new().eliminant_with_input(&["localize", "-", "--format", format], file);
    let csv = run("csv").success();
    assert!(csv.contains("\n1,'=1+1,") && csv.contains("\n1,\"say \"\"x,y\"\"\","), "{csv}");
    let svg = run("svg").success();
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && !svg.contains("<b>"), "{svg}");
    let json = run("json").json();
    let names: Vec<_> = json["placements"][0].as_object().unwrap().keys().collect();
    assert_eq!(names, ["<b>&", "=1+1", "say \"x,y\""]);
}

#[test]
fn a_limit_cuts_an_exponential_list_and_says_so() {
    let strip: String = (2..80).map(|v| format!("{} {v} 3\n{} {v} 4\n", v - 1, v - 2)).collect();
    let arguments = ["localize", "-", "--limit", "5", "--json"];
    let run = Sandbox::new().eliminant_with_input(&arguments, format!("0 1 3\n{strip}"));
    assert!(run.code == Some(0) && run.stderr.contains("--limit"), "{run}");
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(report["placements"].as_array().unwrap().len(), 5);
    assert!(report["complete"] == false && report["real"].is_null());
    assert_eq!(report["generic"], (1u128 << 77).to_string());
}
