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
    let panel = |j: usize| Panel(std::array::from_fn(|c| entry(j * PANEL + c) as f64));
    let panels: Vec<_> = (0..20).map(panel).collect();
    let [down, across] = [30, 40].map(|shift| std::array::from_fn(|k| (k as u64) << shift));
    for rows in (1..=BAND).map(|count| &[0, 1, 7, 8, 20, 31][..count]) {
        let places: Vec<_> = (0..5 * rows.len() as u32).map(|k| [k * 7 % 11, 11 + k % 9]).collect();
        let pairs: Vec<_> = places.iter().map(|&places| Pair::new([0; 2], places)).collect();
        for (from, to) in (0..32).step_by(3).flat_map(|from| (from..32).map(move |to| (from, to))) {
            let columns =
                (!0x0010_0400 | 1 << to) & u32::MAX << from & u32::MAX >> (31 - to) | 1 << from;
            let mut expected = Vec::new();
            for (&r, c) in rows.iter().flat_map(|r| (0..PANEL).map(move |c| (r, c))) {
                let product = |&[i, j]: &[u32; 2]| {
                    entry(i as usize * PANEL + r) * entry(j as usize * PANEL + c)
                };
                let sum: i64 = places.iter().map(product).sum();
                if sum != 0 && columns >> c & 1 == 1 {
                    expected.push(((1 << 50) + down[r] + across[c], sum as f64));
                }
            }
            let (panels, codes) = ([&panels[..]; 2], [&down, &across]);
            let tile = Tile { pairs: &pairs, panels, codes, code: 1 << 50, rows, columns };
            for isa in Isa::available() {
                let mut out = Harvest::default();
                for _ in 0..2 {
                    out.make_room((BAND + 1) * PANEL);
                    isa.multiply(&tile, &mut out);
                }
                let found: Vec<_> =
                    out.codes.into_iter().zip(out.values).take(out.length).collect();
                assert_eq!(found, expected.repeat(2), "{isa:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn selections_agree(sets in vec([0..16u32, 0..16], 0..30), wanted in [0..4u32, 0..4]) {
        let pairs: Vec<_> = sets.iter().zip(0..).map(|(&sets, k)| Pair::new(sets, [k, !k])).collect();
        let kept = sets.iter().zip(&pairs).filter(|(it, _)| it[0] & wanted[0] | it[1] & wanted[1] != 0);
        let (sets, expected): (Vec<[u32; 2]>, Vec<Pair>) = kept.unzip();
        let union = [0, 1].map(|k| sets.iter().fold(0, |union, it| union | it[k]));
        for isa in Isa::available() {
            let mut room = vec![Pair::default(); pairs.len() + 3];
            prop_assert_eq!(isa.select(&pairs, wanted, &mut room), (&expected[..], union), "{:?}", isa);
        }
    }

    #[test]
    fn lines_agree(
        fixed in vec(0..4u32, 0..7),
        count in 0..9usize,
        bound in prop_oneof![Just(63u32), Just(200)],
        most in prop_oneof![Just(10i64.pow(15) - 1), Just(1 << 52)],
        terms in vec((coefficient(), vec(0..5u64, 8), 0..20u64), 0..400),
    ) {
        let fields: Vec<_> = (0..count as u32).rev().map(|k| Field { shift: LOW_BITS + 5 * k, width: 5 }).collect();
        let degree = fixed.iter().sum::<u32>() + bound;
        let (lines, mut text) = (Lines::new(&fixed, &fields, degree, &[bound]), String::new());
        let (mut codes, mut values) = (Vec::new(), Vec::new());
        for (coefficient, mut exponents, more) in terms {
            exponents[0] += more;
            exponents.truncate(count);
            codes.push(fields.iter().zip(&exponents).map(|(field, e)| e << field.shift).sum::<u64>());
            values.push(coefficient.clamp(-most, most) as f64);
            exponents.push(u64::from(bound) - exponents.iter().sum::<u64>());
            let all = fixed.iter().map(|&e| u64::from(e)).chain(exponents);
            text += &(all.fold(coefficient.clamp(-most, most).to_string(), |line, e| format!("{line} {e}")) + "\n");
        }
        let largest = values.iter().map(|value| value.abs() as u64).max().unwrap_or(0);
        for isa in Isa::available() {
            let mut out = vec![0; codes.len() * lines.room()];
            let (length, found) = isa.lines(&lines, &codes, &values, &mut out);
            prop_assert_eq!((str::from_utf8(&out[..length]).unwrap(), found), (&text[..], largest), "{:?}", isa);
        }
    }
}
