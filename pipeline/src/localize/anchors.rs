//! Known coordinates, which act as bars between the anchors and then give the frame.

use super::decimal::round_up;
use super::part::Part;
use super::{Anchor, Bar, Framework, invalid};
use crate::algebra::Rational;
use crate::base::{Result, Setting, message};

/// So many anchors are all joined to each other. More are joined to the three of the base.
const MAX_CLIQUE: usize = 32;

#[derive(Default)]
pub(super) struct Anchors {
    pub all: Vec<Anchor>,
    /// One anchor, then one that is apart from it and one off their line, as far as there are such.
    pub base: Vec<Anchor>,
}

fn quadrance(a: &Anchor, b: &Anchor) -> Rational {
    (&a.at[0] - &b.at[0]).sqr() + (&a.at[1] - &b.at[1]).sqr()
}

fn farthest(all: &[Anchor], measure: &dyn Fn(&Anchor) -> Rational) -> Option<Anchor> {
    all.iter().max_by_key(|anchor| measure(anchor)).filter(|far| !measure(far).is_zero()).cloned()
}

impl Anchors {
    pub fn new(framework: &Framework, given: &[Anchor]) -> Result<Self> {
        let names = framework.names();
        let mut by_vertex: Vec<Option<&Anchor>> = vec![None; names.len()];
        for anchor in given {
            let Some(slot) = by_vertex.get_mut(anchor.vertex) else {
                let why = format!("there is no vertex {} to anchor", anchor.vertex);
                return Err(invalid(Setting::Anchors, why));
            };
            if slot.replace(anchor).is_some_and(|earlier| earlier != anchor) {
                let why = format!("vertex {} is anchored at two places", names[anchor.vertex]);
                return Err(invalid(Setting::Anchors, why));
            }
        }
        let all: Vec<Anchor> = by_vertex.into_iter().flatten().cloned().collect();
        let mut base = Vec::from_iter(all.first().cloned());
        if let Some(a) = all.first()
            && let Some(b) = farthest(&all, &|b| quadrance(a, b))
        {
            let along = |p: &Anchor, axis: usize| &p.at[axis] - &a.at[axis];
            let c = farthest(&all, &|c| {
                (along(&b, 0) * along(c, 1) - along(&b, 1) * along(c, 0)).sqr()
            });
            base.push(b);
            base.extend(c);
        }
        Ok(Self { all, base })
    }

    /// The framework with bars between the anchors. One that it has already must agree with them.
    pub fn brace(&self, framework: &Framework, tolerance: Option<f64>) -> Result<Part> {
        let plain = Part::of(framework);
        let find =
            |v: usize| self.all.binary_search_by_key(&v, |a| a.vertex).ok().map(|i| &self.all[i]);
        for (index, bar) in plain.bars.iter().enumerate() {
            let [Some(a), Some(b)] = bar.ends.map(find) else { continue };
            let squared = quadrance(a, b);
            let (apart, length) = (squared.to_f64().value().sqrt(), plain.lengths[index]);
            if squared != bar.squared
                && tolerance.is_none_or(|allowed| (apart - length).abs() > allowed)
            {
                let clash = format!(
                    "the anchors {} and {} are {apart} apart, but the bar {} has length {length}; \
                     if that was measured, ",
                    plain.names[a.vertex],
                    plain.names[b.vertex],
                    plain.describe(index),
                );
                let least = format!(" must be at least {}", round_up((apart - length).abs()));
                return Err(invalid(Setting::Anchors, message![clash, Setting::Tolerance, least]));
            }
        }
        let is_hub = |a: &Anchor| self.all.len() <= MAX_CLIQUE || self.base.contains(a);
        let mut bars = Vec::new();
        for a in self.all.iter().filter(|a| is_hub(a)) {
            for b in self.all.iter().filter(|b| !is_hub(b) || a.vertex < b.vertex) {
                if plain.bar(a.vertex, b.vertex).is_none() {
                    let ends = [a.vertex.min(b.vertex), a.vertex.max(b.vertex)];
                    bars.push(Bar { ends, squared: quadrance(a, b), row: 0 });
                }
            }
        }
        Ok(if bars.is_empty() {
            plain
        } else {
            Part::new(plain.names, [plain.bars, bars].concat())
        })
    }
}
