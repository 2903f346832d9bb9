//! Exports, conversions, and the readers of users' files.

use std::io::{ErrorKind, sink};
use std::path::Path;

use eliminant::algebra::{Export, Format, parse_system, read_expressions};
use eliminant::base::{
    Cause, CertificateForm, Context, Convert, Destination, Fault, Place, Setting, Text,
    read_certificate,
};
use eliminant::certificates::Certificate;
use eliminant::circuit::{Compute, ExportMembership, read_polynomial};
use eliminant::localize::{parse_lengths, read_anchors};
use eliminant::rigidity::{parse_graph, read_graph};
use eliminant::solver::Instances;
use serde_json::{json, to_value};
use tempfile::NamedTempFile;

use crate::{assert_cancellable, fault};

fn certificate(circuit: &str) -> Certificate {
    Context::default().run(Compute::new(&read_graph(circuit).unwrap())).unwrap().certificate
}

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    file
}

fn text(content: &str) -> Text {
    Text::from_bytes("f", content.as_bytes()).unwrap()
}

fn nowhere() -> Destination<'static> {
    Destination::writer(sink())
}

fn to(path: &Path) -> Destination<'static> {
    Destination::open(Some(path)).unwrap()
}

#[track_caller]
fn found<T>(outcome: Result<T, Fault>) -> (Cause, Option<usize>, Option<usize>) {
    let fault = outcome.err().expect("it should be refused");
    let Some(&Place::Input { line, column, .. }) = fault.place() else { panic!("{fault:?}") };
    (fault.cause(), line, column)
}

#[test]
fn exports_and_conversions_say_what_they_wrote() {
    let (cx, k4, out) = (Context::default(), certificate("k4"), file(""));
    let mut terms = Vec::new();
    let exported = cx.run(Export::new(&k4, Format::Terms, Destination::writer(&mut terms)));
    assert_eq!(to_value(exported.unwrap()).unwrap(), json!({ "file": null, "terms": 22 }));
    assert!(terms.starts_with(b"x1_2 x1_3 x1_4 x2_3 x2_4 x3_4\n1 2 0 0 0 0 1\n"));
    assert_eq!(cx.run(ExportMembership::new(&k4, nowhere())).unwrap().terms, 22);

    let converted = cx.run(Convert::new(&k4, CertificateForm::Json, to(out.path()))).unwrap();
    assert_eq!(to_value(converted).unwrap(), json!({ "file": out.path(), "form": "json" }));
    assert_eq!(read_certificate(&out, &cx).unwrap(), k4);

    let mut factor = Export::new(&k4, Format::Text, nowhere());
    factor.factor = Some(1);
    assert_eq!(fault(&cx, factor).cause(), Cause::WrongKind);
}

#[test]
fn writing_can_be_cancelled_and_leaves_the_older_file() {
    let (w5, out) = (certificate("w5"), file("older"));
    assert_cancellable(8, || Export::new(&w5, Format::Text, nowhere()));
    assert_cancellable(8, || Convert::new(&w5, CertificateForm::Json, nowhere()));

    let asked = std::sync::atomic::AtomicU32::new(0);
    let later = || asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 1;
    let cx = Context::default().with_cancel(&later);
    assert_eq!(
        fault(&cx, Export::new(&w5, Format::Text, to(out.path()))).cause(),
        Cause::Cancelled
    );
    assert_eq!(std::fs::read(&out).unwrap(), b"older");
}

#[test]
fn readers_obey_their_context() {
    let (polynomial, stored) = (file("(x12 + x13 + 1)^9"), file(""));
    let k4 = certificate("k4");
    Context::default().run(Convert::new(&k4, CertificateForm::Binary, to(stored.path()))).unwrap();
    let faults = |cx: &Context| {
        [
            read_polynomial(&polynomial, cx).unwrap_err(),
            read_polynomial(&stored, cx).unwrap_err(),
            read_certificate(&stored, cx).unwrap_err(),
        ]
    };
    for fault in faults(&Context::default().with_max_memory(100)) {
        assert_eq!(fault.cause(), Cause::Memory);
        assert!(fault.message().settings().eq([Setting::MaxMemory]), "{fault}");
    }
    let cancelled = Context::default().with_cancel(&|| true);
    assert_eq!(faults(&cancelled).map(|fault| fault.cause()), [Cause::Cancelled; 3]);
    let data = Instances::read(file("a\n1\n"), &["a".into()], &cancelled);
    assert_eq!(data.unwrap_err().cause(), Cause::Cancelled);
}

#[cfg(not(feature = "symbolica"))]
#[test]
fn products_in_a_file_go_to_the_cas_of_the_context() {
    let cx = Context::default().with_cas(eliminant::base::CasName::Symbolica);
    assert!(read_polynomial(file("x12 + 1"), &cx).is_ok());
    assert_eq!(read_polynomial(file("(x12 + 1)^2"), &cx).unwrap_err().cause(), Cause::Unavailable);
}

#[test]
fn faults_have_their_cause_and_place() {
    use Cause::{Invalid, Io, Syntax};
    let cx = Context::default();
    assert_eq!(found(read_polynomial(file("x12 +\n x13 ?"), &cx)), (Syntax, Some(2), Some(6)));
    assert_eq!(found(read_polynomial("absent.txt", &cx)), (Io(ErrorKind::NotFound), None, None));
    assert_eq!(found(parse_system("unknowns: x\nx/0")), (Invalid, Some(2), Some(2)));
    assert_eq!(found(parse_graph(&text("1 2\n3 3"))), (Invalid, Some(2), None));
    assert_eq!(found(parse_graph(&text("{\"edges\":\n[[3, 3]]}"))), (Invalid, Some(2), None));
    assert_eq!(found(parse_lengths(&text("A B 1\nB C ?"), false, None)), (Syntax, Some(2), None));
    assert_eq!(found(parse_lengths(&text("A B 1\nB C -1"), false, None)), (Invalid, Some(2), None));
    let parameters = ["a", "b"].map(String::from);
    assert_eq!(
        found(Instances::read(file("\na,c\n1,2"), &parameters, &cx)),
        (Syntax, Some(2), None)
    );

    let operand = read_expressions(&["absent.txt"], "x", &cx).unwrap_err();
    let Some(Place::Input { name, column, .. }) = operand.place() else { panic!("{operand}") };
    assert_eq!((&**name, *column), ("the first operand", Some(7)));
    let framework = parse_lengths(&text("A B 1"), false, None).unwrap();
    let anchor = read_anchors("Z=0,0", &framework).unwrap_err();
    assert_eq!(
        (anchor.cause(), anchor.place()),
        (Invalid, Some(&Place::Setting(Setting::Anchors)))
    );
}
