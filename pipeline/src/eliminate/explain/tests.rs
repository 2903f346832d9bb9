use serde_json::json;

use super::*;
use crate::eliminate::systems::{K4, generic, grid, parsed, ring};

fn explained((equations, unknowns): (Vec<Poly>, Vec<String>)) -> Explanation {
    explain(ring(), &equations, &unknowns, &Choices::default()).unwrap()
}

#[test]
fn k4_as_text() {
    insta::assert_snapshot!(explained(parsed(K4)));
}

#[test]
fn translations_can_make_a_mixed_system_exact() {
    let supports = [[[0, 0], [1, 0], [0, 1]], [[1, 1], [2, 1], [1, 2]], [[0, 2], [1, 2], [0, 3]]];
    let found = explained(generic(&supports.map(|points| points.map(Vec::from).to_vec())));
    let multiplier = &found.methods[1];
    assert_eq!((multiplier.matrix, multiplier.exact), (Some([3, 3]), true));
    assert_eq!(multiplier.translations.as_ref().unwrap(), &["x*y^2", "y", "x"]);
}

#[test]
fn a_cut_corner_is_exact() {
    let cut: Vec<_> = grid(&[2, 2]).into_iter().filter(|p| p != &[2, 2] && p != &[1, 1]).collect();
    let found = serde_json::to_value(explained(generic(&vec![cut; 3]))).unwrap();
    assert_eq!((&found["order"], &found["bkk"]), (&json!(["x", "y"]), &json!([7, 7, 7])));
    assert_eq!(
        (&found["support"], &found["interior_points"]),
        (&json!("corner-cut"), &json!(["x*y"]))
    );
    for (at, method, size) in [(0, "dixon", 7), (1, "dixon-multiplier", 21)] {
        let fields = ["method", "matrix", "rank", "exact", "extraneous_degree"];
        let fields = fields.map(|field| &found["methods"][at][field]);
        assert_eq!(json!(fields), json!([method, [size, size], size, true, 0]));
    }
}

#[test]
fn sylvester_is_exact_where_bezout_is_not() {
    let found = explained(generic(&[grid(&[3]), grid(&[1])]));
    assert_eq!((found.support, found.bkk), ("mixed", Some(vec![1, 3])));
    let verdicts = found.methods.iter().map(|method| (method.exact, method.extraneous_degree));
    assert_eq!(verdicts.collect::<Vec<_>>(), [(false, Some(2)), (true, Some(0))]);
}

#[test]
fn a_rank_lost_to_special_coefficients_is_not_called_exact() {
    let found = explained(parsed("unknowns: x\n(x + 1)*(x + a)\n(x + 1)*(x + b)"));
    assert_eq!(
        (found.support, found.methods[0].rank, found.methods[0].exact),
        ("n-degree", Some(1), false)
    );
}
