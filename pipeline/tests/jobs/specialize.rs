use eliminant::algebra::Rational;
use eliminant::base::{Cause, Context, Place, Setting};
use eliminant::circuit::Specialize;
use eliminant::rigidity::{Edge, Graph, read_graph};

use crate::{assert_cancellable, fault};

/// A circuit, with lengths for all its edges but the first few.
fn leaving(free: usize, name: &str) -> (Graph, Vec<(Edge, Rational)>) {
    let circuit = read_graph(name).unwrap();
    let set = circuit.edges()[free..].iter().zip(3u8..).map(|(&e, n)| (e, n.into())).collect();
    (circuit, set)
}

#[test]
fn it_can_be_cancelled_on_each_route() {
    // By whole resultants, by their common divisor, and by expanding.
    for (free, name) in [(3, "w5"), (2, "k33+1"), (9, "w5")] {
        let (circuit, set) = leaving(free, name);
        assert_cancellable(100, || Specialize::new(&circuit, &set));
    }
}

#[test]
fn faults_have_causes_and_places() {
    let (wheel, mut set) = leaving(3, "w5");
    let tight = fault(&Context::default().with_max_memory(10_000), Specialize::new(&wheel, &set));
    assert_eq!(tight.cause(), Cause::Memory);
    assert_eq!(tight.place(), Some(&Place::Setting(Setting::MaxMemory)));

    let cx = Context::default();
    set.push((set[0].0, 0.into()));
    let twice = fault(&cx, Specialize::new(&wheel, &set));
    assert_eq!(twice.cause(), Cause::Invalid);
    assert_eq!(twice.place(), Some(&Place::Setting(Setting::Set)));
    let square = read_graph("12 23 34 14").unwrap();
    assert_eq!(fault(&cx, Specialize::new(&square, &[])).cause(), Cause::NotCircuit);
}
