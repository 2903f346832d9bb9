//! The released items of `localize`.

use super::Result;
use crate::algebra::Rational;
use crate::localize::{self, Distance, Framework, Localization, Options, Placements};

/// All real placements of a framework, once each up to congruence.
///
/// ```
/// use eliminant::localize::{Certainty, Framework, Options, localize};
///
/// let bars = [(["a", "b"], 9), (["a", "c"], 16), (["b", "c"], 25), (["b", "d"], 16), (["c", "d"], 9)];
/// let framework = Framework::new(&bars.map(|(ends, squared)| (ends, squared.into(), 0)))?;
/// let found = localize(&framework, &Options::default())?;
/// assert_eq!(found.placements.len(), 2);
/// assert_eq!(found.placements[1].points, [[0.0, 0.0], [3.0, 0.0], [0.0, 4.0], [3.0, 4.0]]);
/// assert_eq!(found.certainty, Certainty::Proved);
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] if the graph is flexible, if the framework moves with these lengths, or if the
/// anchors contradict a bar. [`Error::Limit`] if a rigid core is too large, or if the search finds
/// nothing within its budget. Lengths that no placement has are not an error.
pub fn localize(framework: &Framework, options: &Options) -> Result<Localization> {
    Ok(localize::solve::localize(framework, options)?)
}

/// The distances that two vertices, given by their indices, can have in a framework.
///
/// ```
/// use eliminant::localize::{Framework, Options, distance};
///
/// let bars = [["a", "b"], ["a", "c"], ["b", "c"], ["b", "d"], ["c", "d"]];
/// let rhombus = Framework::new(&bars.map(|ends| (ends, 1.into(), 0)))?;
/// let found = distance(&rhombus, [0, 3], &Options::default())?;
/// assert_eq!(found.text(), "x^2 - 3*x");
/// assert_eq!(found.roots[1].length.as_deref(), Some("1.73205080756888"));
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] if the vertices are not two of the framework's, if they lie in no rigid part
/// or flexible cycles hang on it, if it moves with these lengths, or if there is a tolerance or an
/// anchor; [`Error::Limit`] if the placements or the polynomial are beyond reach.
pub fn distance(framework: &Framework, pair: [usize; 2], options: &Options) -> Result<Distance> {
    Ok(localize::distance::distance(framework, pair, options)?)
}

impl Placements<'_> {
    /// As [`Self::draw`].
    pub fn to_svg(&self) -> Result<String> {
        Ok(self.draw()?)
    }
}

impl Framework {
    /// As [`Self::from_bars`].
    pub fn new(bars: &[([&str; 2], Rational, usize)]) -> Result<Self> {
        Ok(Self::from_bars(bars)?)
    }
}
