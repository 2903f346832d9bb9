//! The released items of `localize`.

use std::sync::LazyLock;

use super::{Result, bounded, flag_spelling};
use crate::algebra::Rational;
use crate::base::{Cause, Setting};
use crate::localize::{
    Anchor, Distance, FindDistance, Framework, Localization, Localize, Placements,
};

/// How [`localize`] searches, and what it reports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How far the length of a bar may be from the one given. `None` takes the lengths as exact.
    pub tolerance: Option<f64>,
    /// Vertices whose coordinates are known. The placements are then in their frame.
    pub anchors: &'a [Anchor],
    /// The most placements that are listed.
    pub limit: usize,
    /// The significant digits of [`decimals`](crate::localize::Placement::decimals).
    pub digits: u32,
    /// The most bytes that the computation may take.
    pub max_memory: u64,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { tolerance: None, anchors: &[], limit: 1000, digits: 15, max_memory: 1 << 32 }
    }
}

/// As [`Localize`].
pub fn localize(framework: &Framework, options: &Options) -> Result<Localization> {
    let Options { tolerance, anchors, limit, digits, max_memory } = *options;
    Ok(Localize { framework, tolerance, anchors, limit, digits }.find(&bounded(max_memory))?)
}

/// As [`FindDistance`]. A tolerance or an anchor is an [`Error::Input`](crate::Error::Input).
pub fn distance(framework: &Framework, pair: [usize; 2], options: &Options) -> Result<Distance> {
    let Options { tolerance, anchors, limit, digits, max_memory } = *options;
    if tolerance.is_some() || !anchors.is_empty() {
        let why = "a distance is found from exact lengths, without anchors";
        return Err(Cause::Invalid.fault(why).into());
    }
    Ok(bounded(max_memory).run(FindDistance { framework, pair, squared: false, digits, limit })?)
}

impl<'a> Placements<'a> {
    /// The placements that were `found` for this framework with these options.
    pub fn new(framework: &'a Framework, options: &Options<'a>, found: &'a Localization) -> Self {
        static LIMIT: LazyLock<String> = LazyLock::new(|| flag_spelling(Setting::Limit));
        Self { framework, anchors: options.anchors, limit: (options.limit, &LIMIT), found }
    }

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
