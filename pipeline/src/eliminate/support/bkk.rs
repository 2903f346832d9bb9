//! The degrees of the resultant (2.1).

use super::Support;
use crate::algebra::polytope::{Polytope, mixed_volume};
use crate::eliminate::work::Meter;

/// The multiplications that all the mixed volumes together may take.
const MAX_WORK: usize = 200_000_000;

impl Support {
    /// For each equation, the mixed volume of the others: the degree of the resultant in its
    /// coefficients. `None` if that is too much work.
    pub(crate) fn bkk(supports: &[Self], meter: &Meter) -> Option<Vec<u64>> {
        let hull = |support: &Self| {
            let widened =
                support.points.iter().map(|point| point.iter().map(|&e| e.into()).collect());
            Polytope::cornered(widened.collect())
        };
        let hulls: Vec<_> = supports.iter().map(hull).collect();
        let (mut degrees, mut work) = (Vec::new(), meter.work(MAX_WORK));
        for (at, own) in hulls.iter().enumerate() {
            let others: Vec<_> = hulls[..at].iter().chain(&hulls[at + 1..]).collect();
            degrees.push(match hulls[..at].iter().position(|earlier| earlier == own) {
                Some(earlier) => degrees[earlier],
                None => mixed_volume(&others, &mut |cost| work.spend(cost))?,
            });
        }
        Some(degrees)
    }
}
