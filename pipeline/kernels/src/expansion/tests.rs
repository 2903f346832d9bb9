//! The engine against the plain expansion of the same resultant.

use dashu_int::ops::UnsignedAbs;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::sylvester::Identity;
use crate::{Budget, Elimination, Exponent, Integer, Poly};

/// A homogeneous polynomial with its last variable x, from lists of factors among `variables`.
fn operand(count: usize, variables: &[usize], terms: &[(i32, Vec<usize>)], scale: Scale) -> Poly {
    let term = |(index, (coefficient, factors)): (usize, &(i32, Vec<usize>))| {
        let mut exponents = vec![0; count + 1];
        for (k, factor) in factors.iter().enumerate() {
            let variable = variables.get(factor % variables.len().max(1));
            match variable.filter(|_| k >= index % 3) {
                Some(&variable) => exponents[variable] += if k == 3 { scale.power } else { 1 },
                None => exponents[count] += if k == 3 { scale.power } else { 1 },
            }
        }
        (Integer::from(*coefficient).pow(scale.size), exponents)
    };
    Poly::from_terms(count + 1, terms.iter().enumerate().map(term))
}

#[derive(Clone, Copy, Debug)]
struct Scale {
    size: usize,
    power: Exponent,
}

fn text_of(
    expansion: &Expansion,
    content: &Integer,
    prefix: &[u32],
    cells: usize,
) -> (String, Tally) {
    let (mut text, mut printer) = (Vec::new(), Printer::default());
    let mut sink = |piece: &[u8]| text.extend_from_slice(piece);
    expansion
        .blocks(prefix, cells)
        .for_each(|it| printer.print(expansion, &it, content, &mut sink));
    let tally = printer.finish(&mut sink);
    (String::from_utf8(text).unwrap(), tally)
}

fn batch(form: &Form, prefix: &[u32], batched: &[usize], exponents: &[u32]) -> Expansion {
    let budget = Budget::new(u64::MAX, &|_, _| {});
    Summands::new(form, prefix, batched, &budget).unwrap().batch(exponents, &budget).unwrap()
}

fn plain_text(poly: &Poly, prefix: &[u32]) -> String {
    let begins = |e: &[Exponent]| prefix.iter().zip(e).all(|(&p, &e)| p == u32::from(e));
    let line = |(c, e): (&Integer, &[Exponent])| {
        e[..e.len() - 1].iter().fold(c.to_string(), |line, e| format!("{line} {e}")) + "\n"
    };
    poly.terms().filter(|(_, e)| begins(e)).map(line).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_text_is_that_of_the_plain_resultant(
        axes in vec(0..3usize, 4..8),
        terms in vec(vec((-999..1000, vec(0..60usize, 4)), 3..14), 2),
        size in prop_oneof![3 => Just(1), 1 => Just(3), 1 => Just(5), 1 => Just(111)],
        power in prop_oneof![3 => Just(1), 1 => Just(40)],
        most_cells in prop_oneof![Just(0), Just(200), Just(1 << 20)],
        depth in 1..8usize,
    ) {
        let (count, budget) = (axes.len(), Budget::new(u64::MAX, &|_, _| {}));
        let [f, g] = [0, 1].map(|side| {
            let variables: Vec<_> = (0..count).filter(|&v| axes[v] != 1 - side).collect();
            operand(count, &variables, &terms[side], Scale { size, power })
        });
        let [r, s] = [&f, &g].map(|poly| usize::from(poly.degrees()[count]));
        prop_assume!((1..3).contains(&r) && (1..3).contains(&s));
        let generic = &Identity::unless(&|| false, r, s).unwrap().resultant;
        let elimination = Elimination { f: &f, g: &g, variable: count, generic, divisors: &[] };
        let plain = elimination.expand(&budget);
        prop_assume!(plain.as_ref().is_ok_and(|plain| !plain.primitive.is_zero()));
        let plain = plain.unwrap();

        let without_x: Vec<_> = (0..count).map(Some).chain([None]).collect();
        let [f, g] = [f, g].map(|poly| {
            poly.coefficients_in(count).iter().map(|part| part.rename(count, &without_x)).collect()
        });
        let form = Form::resultant(f, g, generic);
        let whole = batch(&form, &[], &[], &[]);
        let mut content = Integer::ZERO;
        refine_content(&mut content, &whole, &[], &budget).unwrap();
        prop_assert_eq!(&content, &plain.constant);
        let (text, tally) = text_of(&whole, &content, &[], most_cells);
        prop_assert_eq!(&text, &plain_text(&plain.primitive, &[]));
        let largest = plain.primitive.terms().map(|(c, _)| c.unsigned_abs()).max().unwrap();
        let terms = plain.primitive.term_count() as u64;
        prop_assert_eq!(tally, Tally { terms, bytes: text.len() as u64, largest });

        let (_, middle) = plain.primitive.terms().nth(terms as usize / 2).unwrap();
        let prefix: Vec<u32> = middle[..depth.min(count)].iter().map(|&e| e.into()).collect();
        let (cut, slice) = (form.within(&prefix), &prefix[..prefix.len().min(3)]);
        for (expansion, prefix) in [
            (batch(&cut, &prefix, &cut.own(prefix.len()), &prefix), &prefix[..]),
            (batch(&form, &[], &form.own(slice.len()), slice), slice),
            (whole, slice),
        ] {
            let (text, _) = text_of(&expansion, &content, prefix, most_cells);
            prop_assert_eq!(text, plain_text(&plain.primitive, prefix));
        }
        let beyond = [middle[0].into(), 999];
        let (cut, text) = (form.within(&beyond), String::new());
        let nothing = batch(&cut, &beyond, &cut.own(2), &beyond);
        prop_assert_eq!(text_of(&nothing, &content, &beyond, most_cells).0, text);
        let set: Vec<_> = (0..slice.len()).collect();
        prop_assert!(form.bound(&set) >= slice.iter().sum());
    }
}

#[test]
fn numbers_of_every_length_are_printed() {
    let sizes = (0..16).flat_map(|k| [10i64.pow(k), 2 * 10i64.pow(k) - 1, 1 - 4 * 10i64.pow(k)]);
    let sizes: Vec<_> = sizes.chain((1..20_000).map(|k| k * 5003 % 99_999_999 + 1)).collect();
    let term = |(k, &c): (usize, &i64)| (c.into(), [k as u16, 0, 7, 30_000 - k as u16, 0]);
    let poly = Poly::from_terms(5, sizes.iter().enumerate().map(term));
    let form = Form::of_terms(poly.rename(4, &[Some(0), Some(1), Some(2), Some(3), None]));
    let expansion = batch(&form, &[], &[], &[]);
    assert_eq!(expansion.planes, 1);
    assert_eq!(text_of(&expansion, &Integer::ONE, &[], MOST_CELLS).0, plain_text(&poly, &[]));
}
