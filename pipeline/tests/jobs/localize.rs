use eliminant::base::{Cause, Context, Place, Setting, Text};
use eliminant::localize::{FindDistance, Framework, Localize, parse_lengths, read_anchors};

use crate::{assert_cancellable, fault};

const KITE: &str = "a b 9;a c 16;b c 25;b d 16;c d 9";
const K33: &str = "0 3 50;0 4 61;0 5 37;1 3 29;1 4 74;1 5 53;2 3 41;2 4 26;2 5 65";
/// A flat triangle takes it from the tracker to elimination.
const FLAT_PRISM: &str = "0 1 4;1 2 25;0 2 49;3 4 25;4 5 52;3 5 53;0 3 26;1 4 85;2 5 10";

/// Rows of squared lengths, between semicolons.
fn framework(rows: &str) -> Framework {
    parse_lengths(&Text::inline("lengths", &rows.replace(';', "\n")), true, None).unwrap()
}

/// Each vertex hangs on the two before it, which doubles the placements.
fn strip(order: usize) -> Framework {
    let rows = (2..order).map(|v| format!(";{} {v} 2;{} {v} 3", v - 1, v - 2));
    framework(&format!("0 1 2{}", rows.collect::<String>()))
}

#[test]
fn what_moves_is_flexible() {
    let cx = Context::default();
    let folding = "0 1 4;0 2 2;1 2 2;0 3 2;1 3 2;2 4 5;3 4 5";
    for framework in ["0 1 1;1 2 1", folding].map(framework) {
        let pair = [0, framework.names().len() - 1];
        assert_eq!(fault(&cx, Localize::new(&framework)).cause(), Cause::Flexible);
        assert_eq!(fault(&cx, FindDistance::new(&framework, pair)).cause(), Cause::Flexible);
    }
}

#[test]
fn bad_settings_are_named() {
    let (cx, kite) = (Context::default(), framework(KITE));
    let anchors = read_anchors("a=0,0;b=4,0", &kite).unwrap();
    let with = |change: &dyn Fn(&mut Localize)| {
        let mut job = Localize::new(&kite);
        change(&mut job);
        fault(&cx, job)
    };
    let mut anchored = Localize::new(&kite);
    anchored.anchors = &anchors;
    for (fault, setting) in [
        (with(&|job| job.limit = 0), Setting::Limit),
        (with(&|job| job.digits = 0), Setting::Digits),
        (with(&|job| job.tolerance = Some(f64::NAN)), Setting::Tolerance),
        (fault(&cx, anchored), Setting::Anchors),
        (fault(&cx, FindDistance::new(&kite, [0, 4])), Setting::Pair),
        (kite.pair("a-e").unwrap_err(), Setting::Pair),
    ] {
        assert_eq!(fault.cause(), Cause::Invalid);
        assert_eq!(fault.place(), Some(&Place::Setting(setting)));
    }
}

#[test]
fn notes_spell_settings_as_the_context_does() {
    let cx = Context::default().with_spelling(|setting| format!("<{}>", setting.name()));
    let (kite, braced) = (framework(KITE), framework(&format!("{KITE};a d 25.1")));
    assert!(cx.run(Localize::new(&braced)).unwrap().to_string().contains("try <tolerance>"));
    let distance = cx.run(FindDistance::new(&braced, [0, 1])).unwrap();
    assert!(distance.why_none.unwrap().contains("try localize <tolerance>"));
    let mut cut = Localize::new(&kite);
    cut.limit = 1;
    assert!(cx.run(cut).unwrap().to_string().contains("raise <limit>"));
}

#[test]
fn results_serialise_with_all_their_digits() {
    let (cx, triangle) = (Context::default(), framework("a b 2;b c 2;a c 4"));
    let (mut localize, mut distance) =
        (Localize::new(&triangle), FindDistance::new(&triangle, [0, 1]));
    (localize.digits, distance.digits) = (25, 25);
    let json = serde_json::to_string(&cx.run(localize).unwrap()).unwrap();
    assert!(json.starts_with(r#"{"placements":[{"a":[0,0],"b":[1.414213562373095048801689,0],"#));
    let distance = cx.run(distance).unwrap();
    assert!(distance.is_proved());
    let json = serde_json::to_string(&distance).unwrap();
    assert!(json.starts_with(r#"{"values":[1.414213562373095048801689],"#), "{json}");
}

#[test]
fn the_bound_cuts_a_list_and_refuses_a_distance() {
    let (cx, strip) = (Context::default().with_max_memory(100_000), strip(14));
    let found = cx.run(Localize::new(&strip)).unwrap().found;
    assert_eq!((found.placements.len(), found.complete), (15, false));
    let fault = fault(&cx, FindDistance::new(&strip, [0, 13]));
    assert_eq!(fault.cause(), Cause::Memory);
    assert!(fault.message().settings().eq([Setting::MaxMemory]));
}

#[test]
fn every_way_to_placements_can_be_cancelled() {
    let none = framework(&format!("{KITE};a d 25.1"));
    for framework in [strip(7), framework(K33), framework(FLAT_PRISM), none] {
        assert_cancellable(20, || FindDistance::new(&framework, [0, 2]));
        for tolerance in [None, Some(1e-6)] {
            assert_cancellable(20, || {
                let mut job = Localize::new(&framework);
                job.tolerance = tolerance;
                job
            });
        }
    }
}
