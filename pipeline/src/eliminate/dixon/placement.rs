//! The monomial m of the multiplier matrix, and translations of the supports (3.4 and 3.5).

use itertools::Itertools;

use super::{Multiple, Placement, Sample};
use crate::algebra::Exponent;
use crate::eliminate::support::{Point, Support};
use crate::eliminate::work::Work;

/// How many monomials are tried before any translation.
const MAX_MONOMIALS: usize = 12;

impl Placement {
    pub(crate) fn untranslated(monomial: Point) -> Self {
        Self { translations: vec![vec![0; monomial.len()]; monomial.len() + 1], monomial }
    }

    /// Moves one support, or after the last the monomial, by `to − from`. Then all move so that
    /// no exponent is negative, nor higher than it need be.
    fn moved(&self, which: usize, from: &[Exponent], to: &[Exponent]) -> Self {
        let mut all = self.translations.clone();
        all.push(self.monomial.clone());
        for (at, point) in all.iter_mut().enumerate() {
            point.iter_mut().zip(if at == which { to } else { from }).for_each(|(e, by)| *e += by);
        }
        let least = Support::new(from.len(), all.clone()).least();
        all.iter_mut()
            .for_each(|point| point.iter_mut().zip(&least).for_each(|(e, low)| *e -= low));
        Self { monomial: all.pop().unwrap_or_default(), translations: all }
    }

    /// One step of one part along one axis, or a jump that brings a point of a support onto m.
    fn neighbours(&self, supports: &[Support]) -> Vec<Self> {
        let origin = vec![0; self.monomial.len()];
        let mut all = Vec::new();
        for which in 0..=supports.len() {
            for axis in 0..origin.len() {
                let mut step = origin.clone();
                step[axis] = 1;
                all.extend([self.moved(which, &origin, &step), self.moved(which, &step, &origin)]);
            }
        }
        for (which, (support, by)) in supports.iter().zip(&self.translations).enumerate() {
            for point in support.points().iter().take(MAX_MONOMIALS) {
                let from: Point = point.iter().zip(by).map(|(a, b)| a + b).collect();
                all.push(self.moved(which, &from, &self.monomial));
            }
        }
        all
    }
}

/// The points in the most supports or their interiors, since those are Dixon-invariant; among
/// equals, the lowest first.
fn monomials(supports: &[Support]) -> Vec<Point> {
    let closed: Vec<_> =
        supports.iter().map(|own| own.closure().unwrap_or_else(|| own.clone())).collect();
    let all = Support::new(supports.len() - 1, closed.iter().flat_map(|own| own.points().to_vec()));
    let misses = |point: &&Point| closed.iter().filter(|own| own.position(point).is_none()).count();
    all.points().iter().sorted_by_cached_key(misses).take(MAX_MONOMIALS).cloned().collect()
}

impl Sample {
    /// The rows and columns together, or `None` for no rows or too much work.
    fn extent(&self, order: &[usize], placement: &Placement, work: &mut Work) -> Option<usize> {
        let rows = self.multiples(order, placement, work).filter(|rows| !rows.is_empty())?;
        work.spend(rows.iter().map(|row| 8 * self.supports[row.equation].points().len()).sum())?;
        Some(rows.len() + Multiple::columns(&rows, &self.supports).points().len())
    }

    /// Placements worth a closer look: the best that a descent finds within `work`, the best without
    /// translations, and the monomial 1, whose rows span those of the Dixon matrix.
    pub(crate) fn placements(&self, order: &[usize], work: &mut Work) -> Vec<Placement> {
        let plain = Placement::untranslated(vec![0; order.len()]);
        let mut found = Vec::new();
        if Support::are_unmixed(&self.supports) {
            // By Theorem 3.5 any point of the support is best.
            found.extend(self.supports[0].points().first().cloned().map(Placement::untranslated));
        } else {
            let mut starts: Vec<_> =
                monomials(&self.supports).into_iter().map(Placement::untranslated).collect();
            starts.push(plain.clone());
            let (mut best, mut least) = (starts[0].clone(), usize::MAX);
            let mut improve = |best: &mut Placement, tries: Vec<Placement>| {
                let before = least;
                for placement in tries {
                    let size = self.extent(order, &placement, work).unwrap_or(usize::MAX);
                    if size < least {
                        (*best, least) = (placement, size);
                    }
                }
                least < before
            };
            improve(&mut best, starts);
            found.push(best.clone());
            let cornered =
                self.supports.iter().enumerate().fold(plain.clone(), |so_far, (which, own)| {
                    so_far.moved(which, &own.least(), &plain.monomial)
                });
            let mut tries = [vec![cornered], best.neighbours(&self.supports)].concat();
            while improve(&mut best, tries) {
                tries = best.neighbours(&self.supports);
            }
            found.insert(0, best);
        }
        found.retain(|placement| *placement != plain);
        found.dedup();
        // Among matrices of one size the first is taken, and no translation is the simplest.
        found.push(plain);
        found.reverse();
        found
    }
}
