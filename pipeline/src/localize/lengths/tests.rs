use super::*;

fn parse(content: &str) -> Result<Vec<String>> {
    let framework = parse_lengths(&Text::from_bytes("f", content.as_bytes())?, false, Some(0.01))?;
    let show = |bar: &crate::localize::Bar| {
        format!(
            "{}-{} {}",
            framework.names()[bar.ends[0]],
            framework.names()[bar.ends[1]],
            bar.squared
        )
    };
    Ok(framework.bars().iter().map(show).collect())
}

#[test]
fn every_way_of_saving_gives_the_same_bars() {
    for content in [
        "1 2 1.5\n1 10 2\n2 10 1/4",
        "\u{feff}My linkage, version 3\r\n\r\nI,J,Length (mm)\r\n1,2,1.5\r\n01,10,2e0\r\n10,2,.25\r\n,,\r\n",
        "sep=;\nvon;nach;Länge\n1;2;1,5\n1;10;2\n2;10;0,25\n",
        "# bars\n1\t2\t1,5 # the crank\n1\t10\t2\n2\t10\t0,25\n2\t1\t1,50",
        ",length,note,target,source\n0,\"1,5\",,2,1\n1,2,long,10,1\n2,0.25,,10,2",
        "1.000e+00 2.000e+00 1.500e+00\n1.0 10.0 2.0\n2 10 0.25",
        "i,j,length\n,,(mm)\n1,2,1.5\ni,j,length\n1,10,2\n2,10,0.25",
        "1, 2, 1.495\n1, 10, 2\n2 10 0.25\n2, 1, 1.505",
    ] {
        assert_eq!(parse(content).unwrap(), ["1-2 9/4", "1-10 4", "2-10 1/16"], "{content}");
    }
}

#[test]
fn a_bad_row_is_named_and_never_dropped() {
    for (content, expected) in [
        ("A B\nA C 1\nB C 1", "line 1: the length is missing"),
        ("A,B,n/a\nA,C,1\nB,C,1", "line 1: the length, `n/a`, is not a number"),
        ("A B 1\nA C #N/A\nB C 1", "line 2: the length, `#N/A`"),
        ("A B 1\nA C -1\nB C 1", "line 2: the length of `A` to `C` is negative"),
        ("A B 1\nB C 1\nB A 2", "line 3: the bar \"A\" to \"B\" had another length on line 1"),
        ("A B 1\nC C 1", "line 2: the bar joins \"C\" to itself"),
        ("A B 1,234\nB C 1", "line 1: `1,234` may be 1.234 or 1234"),
        ("1,2,1,5\n1,3,2", "line 1: the row has 4 cells, not 3"),
        ("i,j,length\nY,Z,\nA,B,1", "line 2: the length is missing"),
        ("A,Z,\nA,B,1", "line 1: the length is missing"),
        ("A Z ?\nA B 1", "line 1: the length, `?`"),
        ("A;B;1,5\nB;C;1.234", "line 2: `1.234` may be 1.234 or 1234"),
        ("A;B;1,200.5\nB;C;1,234", "line 2: `1,234` may be 1.234 or 1234"),
        ("A B 1e99999", "past the limit of 1000"),
        ("i j squared\nA B 4", "give `squared`"),
        ("a title", "there is no row such as"),
    ] {
        let message = parse(content).unwrap_err().to_string();
        assert!(message.contains(expected), "{content:?}: {message}");
    }
}

#[test]
fn grouped_thousands() {
    for number in ["1,200.5", "1.200,5", "1 200,5", "1'200.50", "1200,500", "1200．5"] {
        assert_eq!(parse(&format!("A;B;{number}")).unwrap(), ["A-B 5764801/4"], "{number}");
    }
}

#[test]
fn anchors_inline() {
    let framework = parse_lengths(&Text::inline("f", "A B 3"), false, None).unwrap();
    let anchors = read_anchors("B=(3,-1/2); A=0,0", &framework).unwrap();
    assert_eq!(
        (anchors.len(), anchors[0].vertex, anchors[0].at[1].to_string()),
        (2, 1, "-1/2".into())
    );
    for (inline, expected) in [
        ("Z=0,0", "`anchors`: `Z` is the end of no bar"),
        ("A=0;B=3,0", "`anchors`: `A=0` is not like"),
        ("A=0,0,B=3,0", "put `;` between anchors"),
        ("A=0,x", "`anchors`: in `A=0,x`, `x` is not a number"),
        ("A=0,0;A=1,0", "`anchors`: `A` was anchored somewhere else before"),
    ] {
        let message = read_anchors(inline, &framework).unwrap_err().to_string();
        assert!(message.contains(expected), "{inline}: {message}");
    }
}

#[test]
fn a_damaged_first_anchor_is_not_taken_for_a_title() {
    let framework = parse_lengths(&Text::inline("f", "A B 3"), false, None).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    for content in ["A,0,oops\nB,3,0", "A 0\nB 3 0", "A,,\nB,3,0", "A ? ?\nB 3 0"] {
        std::fs::write(&file, content).unwrap();
        let message = read_anchors(&file, &framework).unwrap_err().to_string();
        assert!(message.contains("line 1: the "), "{content:?}: {message}");
    }
}
