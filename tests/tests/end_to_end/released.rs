//! What scripts saw of release `bdd7979`: exit codes, the bytes of `--json`, and certificates.
//!
//! This file and its snapshots are never edited, only added to: if a test fails, users' scripts
//! fail too, so mend the program. A new command or flag gets a new group, and so a new snapshot.
//! A new field goes into [`ADDED`].

use std::fmt::Write;
use std::fs;
use std::ops::Range;

use eliminant_tests::{Run, Sandbox, fixture};
use serde_json::Value;

/// Fields that came after the release, as (start of the command line, key). Snapshots omit them.
const ADDED: &[(&str, &str)] = &[("eliminant info", "has_formula")];

/// A test and a snapshot for each group of command lines, which run in order in one folder.
macro_rules! groups {
    ($($name:ident: [$($line:literal),+ $(,)?])+) => {
        const LINES: &[&str] = &[$($($line),+),+];
        $(#[test]
        fn $name() {
            let transcript = transcript(&[$($line),+]);
            insta::assert_snapshot!(transcript);
        })+
    };
}

groups! {
    compute: [
        "eliminant compute k4 -o k4.cert",
        "eliminant compute w4 -o w4.cert",
        "eliminant compute w4 -o w4.json",
        "eliminant compute w4 --method cas --threads 1 -o cas.cert",
        "eliminant compute double-banana -o banana.cert",
        "eliminant compute 2-9,2-10,2-11,9-10,9-11,10-11 -o labels.cert",
        "eliminant compute w4 --tree w4-roundabout.json -o roundabout.cert",
        "eliminant compute 1-2,2-3",
        "eliminant compute w5 --max-memory 1M",
    ]
    formula: [
        "eliminant compute w4 --formula -o w4.cert",
        "eliminant compute k4 --formula",
        "eliminant compute 1-2,2-3 --formula",
        "eliminant compute w4 --formula --method cas",
    ]
    tree: [
        "eliminant tree k4",
        "eliminant tree w5",
        "eliminant tree desargues+1",
        "eliminant tree --tree w4-roundabout.json",
        "eliminant tree w4 --all",
        "eliminant tree w4 -o tree.json",
        "eliminant tree 1-2,2-3",
    ]
    info: [
        "eliminant info w4",
        "eliminant info double-banana",
        "eliminant info k33+1",
        "eliminant info 1-2,1-3,2-3",
        "eliminant info 1-2,2-3,3-4,1-4",
        "eliminant info 1-2,1-3,1-4,2-3,2-4,3-4,4-5",
        "eliminant info 1-1",
    ]
    circuits: [
        "eliminant circuits 3",
        "eliminant circuits 6",
        "eliminant circuits 6 --format graph6",
        "eliminant circuits 1000",
    ]
    verify: [
        "eliminant verify k4-gram.sing -o k4.cert",
        "eliminant verify k4-gram.sing --circuit k4",
        "eliminant verify k4-gram.sing --circuit w4",
        "eliminant export circuit-v1.cert --format text -o theirs.txt",
        "eliminant verify theirs.txt -o theirs.cert",
        "eliminant verify wrong.txt",
        "eliminant verify triangle.txt",
        "eliminant verify missing.txt",
    ]
    specialize: [
        "eliminant specialize k4 --set 1-2=4,1-3=9,1-4=16,2-3=7,2-4=13",
        "eliminant specialize w4 --set 1-5=1,2-5=1,3-5=1,4-5=1 --set x1_2=3/2,x2_3=0.25",
        "eliminant specialize k4 --set 1-9=4",
    ]
    distance: [
        "eliminant distance kite.txt --pair 1-4",
        "eliminant distance kite.txt --pair 1-4 --squared --digits 30",
        "eliminant distance kite.txt --pair 1-2",
        "eliminant distance platform.csv --pair A,Q",
        "eliminant distance broken.txt --pair 1-4",
        "eliminant distance hinge.txt --pair 1-3",
    ]
    localize: [
        "eliminant localize kite.txt",
        "eliminant localize kite.txt --squared --digits 30",
        "eliminant localize kite.txt --limit 1",
        "eliminant localize kite.txt --tolerance 0.01",
        "eliminant localize kite.txt --anchors 1=1,1;2=4,1;3=1,5",
        "eliminant localize kite.txt -o placements.json",
        "eliminant localize platform.csv --anchors anchors.csv",
        "eliminant localize broken.txt",
        "eliminant localize hinge.txt",
    ]
    resultant: [
        "eliminant resultant a*x^2+b*x+c 2*a*x+b --var x",
        "eliminant resultant a*x^2+b*x+c x/2+b/3 --var x -o fractions.cert",
        "eliminant resultant a*x^2+b*x+c 2*a*x+b --var x --modulus 7 -o modular.cert",
        "eliminant resultant x^2-1 x^2+2*x+1 --var x -o zero.cert",
        "eliminant resultant x^2-a x^3+x+1 --var x --inner x^2+b -o one.cert",
        "eliminant resultant x^2-a x^2+1 --var x --inner x^2+b --inner x-1 --method composed -o two.cert",
        "eliminant resultant x^2-a x^2+1 --var x --inner x^2+b --method expanded -o expanded.cert",
        "eliminant resultant x^2-a x^2+1 --var x --inner x+b --modulus 7 --method composed -o both.cert",
        "eliminant resultant x x+1 --var x --modulus 6",
    ]
    eliminate: [
        "eliminant eliminate heron.txt -o heron.cert",
        "eliminant eliminate heron.txt --method dixon --order y,x -o dixon.cert",
        "eliminant eliminate heron.txt --method dixon-multiplier -o multiplier.cert",
        "eliminant eliminate heron.txt --modulus 32003 -o modular.cert",
        "eliminant eliminate heron.txt --explain",
        "eliminant eliminate heron.txt --matrix",
        "eliminant eliminate heron.txt --matrix --method dixon-multiplier --monomial x",
        "eliminant eliminate parabola.txt -o parabola.cert",
        "eliminant eliminate parabola.txt --explain",
        "eliminant eliminate missing.txt",
    ]
    solver: [
        "eliminant solver generate conics.txt -o conics.cert",
        "eliminant solver generate conics.txt --prefer speed --seed 7 -o speed.cert",
        "eliminant solver show conics.cert",
        "eliminant solver show conics.cert --action",
        "eliminant solver run conics.cert data.csv",
        "eliminant solver run conics.cert data.csv --real --polish",
        "eliminant solver bench conics.cert --instances 50",
        "eliminant solver bench conics.cert --instances 50 --seed 2 --polish",
        "eliminant solver emit conics.cert --lang rust",
        "eliminant solver emit conics.cert --lang cpp --name other",
        "eliminant solver emit conics.cert --lang python",
        "eliminant solver emit conics.cert -o conics.py",
        "eliminant solver show circuit-v1.cert",
    ]
    convert: [
        "eliminant convert circuit-v1.cert circuit.json",
        "eliminant convert circuit.json circuit.cert",
        "eliminant convert template-v1.cert template.json",
        "eliminant convert resultant-v1.cert -",
        "eliminant convert kite.txt kite.cert",
    ]
    export: [
        "eliminant compute k4 -o k4.cert",
        "eliminant export k4.cert",
        "eliminant export k4.cert --format terms -o k4.terms",
        "eliminant export k4.cert --format text -o k4.txt",
        "eliminant export k4.cert --format json -o k4.json",
        "eliminant export k4.cert --format latex -o k4.tex",
        "eliminant export k4.cert --format mathematica -o k4.m",
        "eliminant export k4.cert --format maple -o k4.mpl",
        "eliminant export k4.cert --format singular -o k4.sing",
        "eliminant export k4.cert --format macaulay2 -o k4.m2",
        "eliminant export k4.cert --format sage -o k4.sage",
        "eliminant export k4.cert --format sympy -o k4.py",
        "eliminant export circuit-v1.cert --format membership -o membership.sing",
        "eliminant export resultant-v1.cert --format text -o resultant.txt",
        "eliminant export elimination-v1.cert --factor 1 --format text -o factor.txt",
        "eliminant export template-v1.cert",
    ]
    reproduce: [
        "eliminant reproduce -o published --only k4,w4",
        "eliminant-check published",
        "eliminant reproduce -o own --circuits list.txt",
        "eliminant reproduce -o none --only nothing",
    ]
    reproduce_formulas: [
        "eliminant reproduce -o formulas --only k4,w4 --formula",
        "eliminant reproduce -o tables --only w4 --expand",
        "eliminant expand w4 -o w4",
        "eliminant reproduce -o sampled --only w4 --expand --from w4 --sample 2",
        "eliminant reproduce -o none --only w4 --sample 2",
    ]
    expand: [
        "eliminant expand w4 -o w4 --shard 1/2",
        "eliminant expand w4 -o w4 --shard 0/2",
        "eliminant expand w4 -o w4 --store",
        "eliminant expand k4 -o w4",
        "eliminant expand k4 -o k4",
        "eliminant expand w4 --slice 2,1 -o slice.txt",
        "eliminant expand 1-2,2-3 -o path",
    ]
    version: ["eliminant version"]
    completions: ["eliminant completions bash"]
    check: [
        "eliminant-check circuit-v1.cert resultant-v1.cert composed-v1.cert",
        "eliminant-check elimination-v1.cert template-v1.cert",
        "eliminant-check --fast circuit-v1.cert resultant-v1.cert composed-v1.cert",
        "eliminant-check --fast elimination-v1.cert template-v1.cert",
        "eliminant-check forged.json",
        "eliminant-check kite.txt",
        "eliminant-check circuit-v1.cert --max-memory 1",
    ]
}

#[test]
fn every_command_has_a_snapshot() {
    let sandbox = Sandbox::new();
    let (mut pending, mut found) = (vec!["eliminant".to_owned()], 0);
    while let Some(command) = pending.pop() {
        let help = run(&sandbox, &format!("{command} --help")).success();
        let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        let rows = list.take_while(|line| !line.is_empty()).filter(|row| !row.starts_with("   "));
        let names = rows.filter_map(|row| row.split_whitespace().next());
        pending.extend(names.filter(|&name| name != "help").map(|n| format!("{command} {n}")));
        let covered = |line: &&str| format!("{line} ").starts_with(&format!("{command} "));
        assert!(LINES.iter().any(covered), "add a group for `{command}`");
        found += 1;
    }
    assert!(found >= 22, "the help lists only {found} commands");
}

fn inputs() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in [
        "certificates/circuit-v1.cert",
        "certificates/resultant-v1.cert",
        "certificates/composed-v1.cert",
        "certificates/elimination-v1.cert",
        "certificates/template-v1.cert",
        "lengths/anchors.csv",
        "lengths/platform.csv",
        "polynomials/k4-gram.sing",
        "trees/w4-roundabout.json",
    ] {
        sandbox.write(path.rsplit('/').next().unwrap(), fs::read(fixture(path)).unwrap());
    }
    for (name, content) in [
        ("kite.txt", "1 2 3\n1 3 4\n2 3 5\n2 4 4\n3 4 3\n"),
        ("broken.txt", "1 2 1\n1 3 1\n2 3 5\n2 4 4\n3 4 3\n"),
        ("hinge.txt", "1 2 1\n2 3 1\n"),
        ("heron.txt", "unknowns: x, y\nx^2 + y^2 = b^2\n(x - c)^2 + y^2 = a^2\nc*y = 2*S\n"),
        ("parabola.txt", "unknowns: t\nx = t + 1\ny = t^2\n"),
        ("conics.txt", "unknowns: x, y\nx^2 + y^2 = r\nx*y = a\n"),
        ("data.csv", "r,a\n5,2\n1,3\n5,none\n"),
        ("wrong.txt", "x1_2*x1_3*x1_4 + x2_3*x2_4*x3_4\n"),
        ("triangle.txt", "x1_2 + x1_3 - x2_3\n"),
        ("list.txt", "mine: 1-2,1-3,1-5,2-3,2-5,3-5\n"),
    ] {
        sandbox.write(name, content);
    }
    let honest = fs::read_to_string(fixture("certificates/circuit-v1.json")).unwrap();
    let mut forged = honest.clone();
    forged.replace_range(values(&honest, "constant")[0].clone(), "\"12345\"");
    sandbox.write("forged.json", forged);
    sandbox
}

fn run(sandbox: &Sandbox, line: &str) -> Run {
    let words: Vec<_> = line.split(' ').collect();
    Run::of(&mut sandbox.command(words[0], &words[1..]), b"")
}

/// Standard error is left out: its wording is no promise.
fn transcript(lines: &[&str]) -> String {
    let (sandbox, mut out) = (inputs(), String::new());
    for line in lines {
        let before = sandbox.files();
        let Run { code, stdout, .. } = run(&sandbox, &format!("{line} --json"));
        writeln!(out, "$ {line} --json\nexit {}", code.unwrap()).unwrap();
        out += &steady(line, stdout);
        for name in sandbox.files().into_iter().filter(|name| !before.contains(name)) {
            // `reproduce` prints its own hashes, and emitted source names the version.
            if sandbox.path(&name).is_file() && !line.starts_with("eliminant solver emit") {
                writeln!(out, "blake3 {} {name}", blake3::hash(&sandbox.read(&name))).unwrap();
            }
        }
        out.push('\n');
    }
    out
}

/// Where the values of a key lie. Parsing and printing again would lose the order of the keys
/// and the spelling of the numbers.
fn values(json: &str, key: &str) -> Vec<Range<usize>> {
    let key = format!("\"{key}\":");
    let value = |(at, _)| {
        let start = at + key.len();
        let mut stream = serde_json::Deserializer::from_str(&json[start..]).into_iter::<Value>();
        stream.next().unwrap().unwrap();
        start..start + stream.byte_offset()
    };
    json.match_indices(&key).map(value).collect()
}

fn mask(json: &mut String, keys: &[&str], with: impl Fn(&str) -> String) {
    for key in keys {
        for range in values(json, key).into_iter().rev() {
            let masked = with(&json[range.clone()]);
            json.replace_range(range, &masked);
        }
    }
}

/// The output without what may differ between two correct builds.
fn steady(line: &str, mut json: String) -> String {
    let is = |command: &str| line.starts_with(&format!("eliminant {command}"));
    for (_, key) in ADDED.iter().filter(|(command, _)| line.starts_with(command)) {
        for Range { start, end } in values(&json, key).into_iter().rev() {
            let start = start - key.len() - 3;
            let first = json[..start].ends_with('{');
            json.replace_range(if first { start..end + 1 } else { start - 1..end }, "");
        }
    }
    let any_text = |value: &str| {
        assert_ne!(serde_json::from_str::<String>(value).unwrap(), "");
        "\"[text]\"".to_owned()
    };
    if is("version") {
        mask(&mut json, &["version", "cas"], any_text);
    } else if is("completions") {
        mask(&mut json, &["script"], any_text);
    } else if is("reproduce") {
        // It covers the manifest, which names the version.
        mask(&mut json, &["b3sums"], any_text);
    } else if is("solver emit") {
        mask(&mut json, &["source"], interface);
    } else if is("solver generate") || is("solver bench") {
        // These are logarithms of rounding errors.
        mask(&mut json, &["mean", "median"], |value| match value.parse::<f64>().unwrap() {
            ..-12.0 => "\"[below -12]\"".to_owned(),
            _ => value.to_owned(),
        });
    } else if is("solver run") {
        mask(&mut json, &["solutions", "residuals"], rounded);
    } else if line.contains("--max-memory") {
        // It is advice, which may get better.
        mask(&mut json, &["reason"], any_text);
    } else if line.contains("--tolerance") {
        mask(&mut json, &["placements", "residuals", "worst_residual"], rounded);
    }
    json
}

/// Of emitted source, what its callers see: the template and the declarations of the functions.
fn interface(value: &str) -> String {
    let source: String = serde_json::from_str(value).unwrap();
    let declares = |line: &&str| {
        ["pub fn ", "inline ", "def "].iter().any(|start| line.starts_with(start))
            && (line.contains(" solve(") || line.contains(" solve_real("))
    };
    let lines = source.lines().skip(2).take(7).chain(source.lines().filter(declares));
    Value::from_iter(lines).to_string()
}

/// Every number to six decimals.
fn rounded(value: &str) -> String {
    let round = |piece: &str| {
        let number = piece.trim_end_matches([',', ':', '[', ']', '}']);
        match number.parse::<f64>() {
            // Adding zero drops the sign of a negative zero.
            Ok(x) => format!("{}{}", (x * 1e6).round() / 1e6 + 0.0, &piece[number.len()..]),
            Err(_) => piece.to_owned(),
        }
    };
    value.split_inclusive([',', ':', '[', ']', '}']).map(round).collect()
}
