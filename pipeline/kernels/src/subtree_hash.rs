//! BLAKE3 of a text that arrives in pieces of any length, with the hashing spread over threads.

use blake3::hazmat::{self, ChainingValue, HasherExt, Mode};

/// Sixteen chunks fill the widest vectors.
const UNIT: usize = 16 * blake3::CHUNK_LEN;

/// A hashed stretch of the text: where it starts, and its node in the tree.
pub(crate) type Subtree = (u64, ChainingValue);

/// The end of the text so far. Pieces pass it in order, which is quick, and are hashed afterwards.
#[derive(Default)]
pub(crate) struct Seam {
    /// Where `pending` starts.
    offset: u64,
    /// The last bytes, at most a unit of them. They wait, since the final node is hashed differently.
    pending: Vec<u8>,
}

/// The whole units that a piece completes: one across the seam, and a stretch of its own bytes.
pub(crate) struct Share {
    offset: u64,
    across: Vec<u8>,
    own: std::ops::Range<usize>,
}

impl Seam {
    pub fn pass(&mut self, piece: &[u8]) -> Option<Share> {
        let missing = UNIT - self.pending.len();
        if piece.len() <= missing {
            self.pending.extend_from_slice(piece);
            return None;
        }
        let own = missing..missing + (piece.len() - missing - 1) / UNIT * UNIT;
        let mut across = std::mem::replace(&mut self.pending, Vec::with_capacity(UNIT));
        across.extend_from_slice(&piece[..missing]);
        self.pending.extend_from_slice(&piece[own.end..]);
        let offset = self.offset;
        self.offset += (UNIT + own.len()) as u64;
        Some(Share { offset, across, own })
    }

    /// The hash of the whole text, from the subtrees of all the shares.
    pub fn finish(self, mut subtrees: Vec<Subtree>) -> blake3::Hash {
        if subtrees.is_empty() {
            return blake3::hash(&self.pending);
        }
        subtrees.sort_unstable();
        subtrees.push(subtree(self.offset, &self.pending));
        let [left, right] = children(&subtrees, self.offset + self.pending.len() as u64);
        hazmat::merge_subtrees_root(&left, &right, Mode::Hash)
    }
}

impl Share {
    pub fn hash(self, piece: &[u8]) -> Vec<Subtree> {
        let mut subtrees = vec![subtree(self.offset, &self.across)];
        let (mut offset, mut rest) = (self.offset + UNIT as u64, &piece[self.own]);
        while !rest.is_empty() {
            let (aligned, after) =
                rest.split_at(1 << offset.trailing_zeros().min(rest.len().ilog2()));
            subtrees.push(subtree(offset, aligned));
            (offset, rest) = (offset + aligned.len() as u64, after);
        }
        subtrees
    }
}

fn subtree(offset: u64, bytes: &[u8]) -> Subtree {
    (offset, blake3::Hasher::new().set_input_offset(offset).update(bytes).finalize_non_root())
}

/// The two children of the node that spans these subtrees and ends at `end`.
fn children(subtrees: &[Subtree], end: u64) -> [ChainingValue; 2] {
    let middle = subtrees[0].0 + hazmat::left_subtree_len(end - subtrees[0].0);
    let (left, right) = subtrees.split_at(subtrees.partition_point(|subtree| subtree.0 < middle));
    [(left, middle), (right, end)].map(|(subtrees, end)| match subtrees {
        [(_, only)] => *only,
        _ => {
            let [left, right] = children(subtrees, end);
            hazmat::merge_subtrees_non_root(&left, &right, Mode::Hash)
        }
    })
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 100, ..ProptestConfig::default() })]

        #[test]
        fn a_hash_in_pieces_is_the_hash(lengths in vec(prop_oneof![0..100usize, Just(16384), 0..200_000usize], 0..8)) {
            let (mut seam, mut subtrees, mut whole) = (Seam::default(), Vec::new(), Vec::new());
            for length in lengths {
                let piece: Vec<u8> = (whole.len()..whole.len() + length).map(|i| (i % 251) as u8).collect();
                subtrees.extend(seam.pass(&piece).into_iter().flat_map(|share| share.hash(&piece)));
                whole.extend(piece);
            }
            subtrees.reverse();
            prop_assert_eq!(seam.finish(subtrees), blake3::hash(&whole));
        }
    }
}
