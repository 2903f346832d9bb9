//! Every instruction set that this processor has, against plain code.

use eliminant_certificates::{Block, Integer, Packing, Polynomial};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::packed::Layout;
use crate::stored::write_terms;

fn coefficient() -> impl Strategy<Value = i64> {
    let near = |base: i64| (0..19u32, -1..2i64).prop_map(move |(k, offset)| base.pow(k) + offset);
    let size = prop_oneof![8 => 1..3000i64, 8 => 1..10_000_000i64, 1 => near(10), 1 => near(8), 1 => Just(i64::MAX)];
    (size, any::<bool>())
        .prop_map(|(size, negative)| if negative { -size.max(1) } else { size.max(1) })
}

/// Terms of degree 15, by their exponents. Most but not all have exponents of one digit.
fn polynomial() -> impl Strategy<Value = (usize, Vec<(Vec<u32>, i64)>)> {
    (2..16usize, 1..16usize).prop_flat_map(|(variables, last)| {
        // Few variables in use give large exponents and small differences.
        let monomial =
            vec(variables.saturating_sub(last + 1)..variables, 15).prop_map(move |factors| {
                (0..variables)
                    .map(|v| factors.iter().filter(|&&f| f == v).count() as u32)
                    .collect::<Vec<_>>()
            });
        btree_map(monomial, coefficient(), 1..80)
            .prop_map(move |terms| (variables, terms.into_iter().rev().collect()))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn text_blocks_and_degrees_agree((variables, list) in polynomial()) {
        let names = vec!["y".to_string(); variables];
        let stored = Polynomial::from_terms(names.clone(), list.iter().map(|(e, c)| (Integer::from(*c), e))).unwrap();
        let mut text = Vec::new();
        write_terms(&stored, &mut text).unwrap();
        let layout = Layout::nibbles(&vec![15; variables]).unwrap();
        let (keys, coefficients) = list.iter().map(|(e, c)| (layout.key(e.iter().copied()), *c)).unzip();
        let terms = Terms { keys, coefficients };
        for isa in Isa::available() {
            let mut out = vec![0; (list.len() + 1) * LINE_BYTES];
            let length = isa.print(&terms, variables, &mut out);
            prop_assert_eq!(&out[..length], &text[2 * variables..], "{:?}", isa);

            let length = isa.pack(None, &terms.keys, &terms.coefficients, &mut out[..(list.len() + 4) * TERM_BYTES]);
            let block = Block { terms: list.len() as u64, bytes: out[..length].to_vec() };
            let packed = Polynomial::from_blocks(names.clone(), Packing { bits: 4, degree: Some(15) }, vec![block]);
            prop_assert_eq!(&packed.unwrap(), &stored, "{:?}", isa);

            for (v, &degree) in isa.summarise(&terms.keys).degrees[..variables].iter().rev().enumerate() {
                prop_assert_eq!(Some(degree.into()), list.iter().map(|(e, _)| e[v]).max(), "{:?}", isa);
            }
        }
    }

    #[test]
    fn harvests_agree(degrees in vec(1..10u32, 1..7), entries in vec((any::<u32>(), -2..3i64), 0..400)) {
        let (layout, last) = (Layout::nibbles(&degrees).unwrap(), degrees.len() - 1);
        let grid = Grid::new(&(0..last).collect::<Vec<_>>(), last, &degrees, &layout);
        let slot_of = |entry: u32| (entry % (grid.origin + 1)) as usize;
        let slots: std::collections::BTreeMap<_, _> = entries.iter().map(|&(entry, value)| (slot_of(entry), value)).collect();
        let mut expected = Terms::default();
        for (slot, &value) in slots.iter().filter(|(_, value)| **value != 0) {
            let width = grid.column_keys.len();
            expected.push(99 + grid.row_keys[slot / width] + grid.column_keys[slot % width], value);
        }
        for isa in Isa::available() {
            let (mut accumulator, mut out) = (Accumulator::default(), Terms::default());
            accumulator.make_room(&grid);
            for (&slot, &value) in &slots {
                accumulator.slots[slot / GROUP].0[slot % GROUP] = value;
                accumulator.marks[slot / GROUP / 64].0[slot / GROUP % 64] = 1;
            }
            isa.harvest(&mut accumulator, &grid, 99, &mut out);
            prop_assert_eq!(&out, &expected, "{:?}", isa);
            prop_assert!(accumulator.slots.iter().all(|group| group.0 == [0; GROUP]) && accumulator.marks.iter().all(|line| line.0 == [0; 64]));
        }
    }
}

#[test]
fn tiles_of_every_shape_are_the_sums_of_their_products() {
    let entry =
        |k: usize| if k % 32 % 5 == 1 { 0 } else { (k * k * 7919 % 2_000_003) as i64 - 999_999 };
    let narrow: Vec<f64> = (0..90).map(|k| entry(k) as f64).collect();
    let panel = |j: usize| Panel(std::array::from_fn(|c| entry(100 + j * PANEL + c) as f64));
    let (panels, stride): (Vec<_>, _) = ((0..9).map(panel).collect(), 40);
    for rows in 1..=BAND {
        for vectors in (0..4).flat_map(|from| (from + 1..=4).map(move |to| from..to)) {
            let pairs: Vec<_> = (0..5 * rows as u32).map(|k| [k * 11 % 70, k % 9]).collect();
            let sum = |cell: usize| {
                let (row, column) = (cell / stride, cell % stride + vectors.start * LANES);
                let product = |&[i, j]: &[u32; 2]| {
                    entry(i as usize + row) * entry(100 + j as usize * PANEL + column)
                };
                (column < vectors.end * LANES).then(|| pairs.iter().map(product).sum::<i64>())
            };
            let vectors = vectors.clone();
            let tile =
                Tile { pairs: &pairs, narrow: &narrow, panels: &panels, rows, vectors, stride };
            for isa in Isa::available() {
                let (mut out, mut marks) =
                    (vec![0.5; rows * stride], vec![0; rows * stride / LANES]);
                isa.multiply(&tile, &mut out, &mut marks);
                for (cell, &found) in out.iter().enumerate() {
                    assert_eq!(found, sum(cell).map_or(0.5, |sum| sum as f64), "{isa:?}");
                    let is_marked = marks[cell / 8] >> (cell % 8) & 1 == 1;
                    assert_eq!(is_marked, sum(cell).is_some_and(|sum| sum != 0), "{isa:?}");
                }
            }
        }
    }
}
