//! Which matrices to try, and in which order, decided before anything is expanded.

use itertools::Itertools;

use super::dixon::{
    Choices, MAX_DEGREE, MAX_SIZE, MAX_UNKNOWNS, Matrix, Method, Multiple, Placement, Proof,
    Sample, Shape, term_bound,
};
use super::support::Support;
use super::work::{Meter, Work};
use crate::algebra::{Poly, Ring};
use crate::base::{Cause, Fault, Place, Result, Setting};

/// The products of residues that one matrix may take to size up.
pub(super) const MATRIX_WORK: usize = 40_000_000;

/// The same for a whole search among orders, or among placements.
const SEARCH_WORK: usize = 3_000_000;

/// A Dixon matrix that took no more than this is compared with the multiplier matrix at once.
const SLIGHT_WORK: usize = 2_000;

/// Up to this many unknowns, every order is tried while the work lasts.
const FEW_UNKNOWNS: usize = 5;

/// The most terms in the entries of a Dixon matrix, unless its rank is at most `SMALL_RANK`.
const MAX_TERMS: f64 = 5e6;
const SMALL_RANK: usize = 4;

/// How many orders are kept as candidates.
const MAX_ORDERS: usize = 4;

/// A matrix that has been sized up.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub order: Vec<usize>,
    pub shape: Shape,
    /// What makes it a multiplier matrix.
    pub multiplier: Option<(Placement, Vec<Multiple>)>,
}

/// A matrix that can be built.
#[derive(Clone, Debug)]
pub(super) enum Candidate {
    Outline(Outline),
    /// The best multiplier matrix, which is searched for only if it comes to that.
    Multiplier(Vec<usize>, Choices),
}

impl Candidate {
    pub(super) fn build(&self, ring: Ring, equations: &[Poly]) -> Result<Matrix> {
        let outline = match self {
            Self::Outline(outline) => outline.clone(),
            Self::Multiplier(order, choices) => {
                let sample = Sample::new(ring.modulus, equations, order.len());
                let found = multiplier_matrices(&Meter::new(ring.cx), &sample, order, choices)?;
                match found.into_iter().next() {
                    Some(best) if best.shape.fits() => best,
                    other => return Err(too_large(other.as_ref())),
                }
            }
        };
        let mut matrix = match &outline.multiplier {
            None => {
                outline.check_terms(equations)?;
                Matrix::dixon(ring, equations, &outline.order)?
            }
            Some((_, rows)) => Matrix::multiplier(equations, &outline.order, rows),
        };
        let unknowns = outline.order.len();
        matrix.exact = is_generic(equations, unknowns)
            && outline.is_exact_by_theorem(&Support::of_each(equations, unknowns));
        Ok(matrix)
    }
}

impl Outline {
    pub(super) fn method(&self) -> Method {
        if self.multiplier.is_some() { Method::DixonMultiplier } else { Method::Dixon }
    }

    /// Refuses at once a Dixon matrix that would take long to expand and be of no use after.
    fn check_terms(&self, equations: &[Poly]) -> Result<()> {
        let Shape { rows, columns, .. } = self.shape;
        let terms = term_bound(equations, &self.order, rows * columns);
        if terms <= MAX_TERMS || self.shape.size().0 <= SMALL_RANK {
            return Ok(());
        }
        Err(Cause::Size.fault(format!(
            "the entries of the {rows} × {columns} Dixon matrix may have {terms:.1e} terms in all, \
             and the limit is {MAX_TERMS:.0e}; numbers in place of some parameters would help"
        )))
    }

    /// Whether the supports meet the hypotheses of section 5, and the rank is what it predicts.
    pub(super) fn is_exact_by_theorem(&self, supports: &[Support]) -> bool {
        let copies = if self.multiplier.is_some() { supports.len() as u64 } else { 1 };
        Support::are_unmixed(supports)
            && (supports[0].exact_size(&self.order).zip(self.shape.rank))
                .is_some_and(|(size, rank)| size * copies == rank as u64)
    }
}

/// Whether each coefficient is a parameter of its own, up to a constant factor.
pub(super) fn is_generic(equations: &[Poly], unknowns: usize) -> bool {
    let mut used = vec![false; equations[0].variables()];
    equations.iter().zip(Support::of_each(equations, unknowns)).all(|(f, support)| {
        f.term_count() == support.points().len()
            && f.terms().all(|(_, exponents)| {
                let mut present = (unknowns..exponents.len()).filter(|&at| exponents[at] > 0);
                matches!((present.next(), present.next()), (Some(at), None)
                    if exponents[at] == 1 && !std::mem::replace(&mut used[at], true))
            })
    })
}

/// Refuses what no matrix can be built for.
fn check(equations: &[Poly], unknowns: usize, choices: &Choices) -> Result<()> {
    if unknowns == 0 || equations.len() != unknowns + 1 {
        return Err(Cause::Degenerate.fault(format!(
            "Dixon's method eliminates d ≥ 1 unknowns from d + 1 equations, not {unknowns} from {}",
            equations.len()
        )));
    }
    if unknowns > MAX_UNKNOWNS {
        return Err(Cause::Size
            .fault(format!("there are {unknowns} unknowns, and the limit is {MAX_UNKNOWNS}")));
    }
    for (at, f) in equations.iter().enumerate() {
        if let Some(degree) = f.degrees()[..unknowns].iter().find(|&&degree| degree > MAX_DEGREE) {
            return Err(Cause::Size.fault(format!(
                "equation {} has degree {degree} in an unknown, and the limit is {MAX_DEGREE}",
                at + 1
            )));
        }
    }
    let is_permutation =
        |order: &Vec<usize>| order.len() == unknowns && (0..unknowns).all(|at| order.contains(&at));
    if !choices.order.iter().all(is_permutation) {
        return Err(Cause::Invalid.fault("the order must name each unknown once"));
    }
    if choices.monomial.iter().flatten().any(|&e| e > MAX_DEGREE) {
        let why = format!("the monomial has an exponent past the limit of {MAX_DEGREE}");
        return Err(Cause::Size.fault(why).about(Place::Setting(Setting::Monomial)));
    }
    Ok(())
}

fn too_large(outline: Option<&Outline>) -> Fault {
    let Some(outline) = outline else {
        return Cause::Work.fault(format!(
            "the system is too large: even with numbers for its parameters, the Dixon polynomial \
             takes more than {MATRIX_WORK:.0e} products of terms to expand"
        ));
    };
    let (method, Shape { rows, columns, .. }) = (outline.method(), outline.shape);
    Cause::Size.fault(format!(
        "the {method} matrix would be {rows} × {columns}, and the limit is {MAX_SIZE} rows or columns"
    ))
}

/// The less, the better.
type Merit = (Proof, (usize, usize));

/// Puts a matrix after all that are at least as good.
fn insert(list: &mut Vec<Outline>, outline: Outline, key: fn(Shape) -> Merit) {
    list.insert(list.partition_point(|other| key(other.shape) <= key(outline.shape)), outline);
}

/// A smaller matrix is not worth a weaker claim.
fn by_proof(shape: Shape) -> Merit {
    (shape.proof, shape.size())
}

/// Any proof will do: translations are there to leave out the zeros with a coordinate 0.
fn by_size(shape: Shape) -> Merit {
    (shape.proof.max(Proof::OffMonomial), shape.size())
}

/// The Dixon matrices in the orders `first`, and if `search` in others, the best first; and the
/// work that one took.
fn dixon_matrices(
    meter: &Meter,
    sample: &Sample,
    first: &[Vec<usize>],
    search: bool,
) -> (Vec<Outline>, usize) {
    let mut found = Vec::new();
    let add = |found: &mut Vec<Outline>, order: &[usize], work: &mut Work| {
        if work.left == 0 || found.iter().any(|outline| outline.order == order) {
            return;
        }
        let Some([shape, transposed]) = sample.dixon(order, work) else { return };
        insert(found, Outline { order: order.to_vec(), shape, multiplier: None }, by_proof);
        if search && order.len() > 1 {
            let order = order.iter().rev().copied().collect();
            insert(found, Outline { order, shape: transposed, multiplier: None }, by_proof);
        }
    };
    let mut work = meter.work(MATRIX_WORK);
    add(&mut found, &first[0], &mut work);
    let (unknowns, spent) = (first[0].len(), MATRIX_WORK - work.left);
    if !search || spent > SEARCH_WORK || found.is_empty() {
        return (found, spent);
    }
    let work = &mut meter.work(SEARCH_WORK);
    first.iter().for_each(|order| add(&mut found, order, work));
    if unknowns <= FEW_UNKNOWNS {
        (0..unknowns).permutations(unknowns).for_each(|order| add(&mut found, &order, work));
    }
    // Move one unknown at a time, for as long as that helps.
    let mut centre = Vec::new();
    while centre != found[0].order {
        centre.clone_from(&found[0].order);
        for (from, to) in (0..unknowns).cartesian_product(0..unknowns) {
            let mut order = centre.clone();
            let moved = order.remove(from);
            order.insert(to, moved);
            add(&mut found, &order, work);
        }
    }
    (found, spent)
}

/// The multiplier matrices that are worth trying in this order, the best first.
fn multiplier_matrices(
    meter: &Meter,
    sample: &Sample,
    order: &[usize],
    choices: &Choices,
) -> Result<Vec<Outline>> {
    let mut found = Vec::new();
    let work = &mut meter.work(MATRIX_WORK);
    let mut add = |placement, rows: Vec<Multiple>, work: &mut Work| {
        if let Some(shape) = sample.multiplier(&rows, work) {
            let multiplier = Some((placement, rows));
            insert(&mut found, Outline { order: order.to_vec(), shape, multiplier }, by_size);
        }
    };
    let origin = vec![0; order.len()];
    // An equation free of the unknowns is a matrix by itself; θᵢ(1) would only repeat it.
    let free = sample.supports.iter().position(|support| support.points() == [origin.clone()]);
    let placements = match (&choices.monomial, free) {
        (Some(monomial), _) => vec![Placement::untranslated(monomial.clone())],
        (None, Some(equation)) => {
            let row = Multiple { equation, monomial: origin.clone() };
            add(Placement::untranslated(origin), vec![row], work);
            Vec::new()
        }
        (None, None) => sample.placements(order, &mut meter.work(SEARCH_WORK)),
    };
    for placement in placements {
        if let Some(rows) = sample.multiples(order, &placement, work) {
            add(placement, rows, work);
        }
    }
    meter.check().map(|()| found)
}

/// All that is learnt from the supports and a sample.
pub(super) struct Survey<'a> {
    pub meter: Meter<'a>,
    pub choices: &'a Choices,
    sample: Sample,
    /// What the heuristic of section 5.3 proposes, on the union of the supports.
    pub proposed: Vec<Vec<usize>>,
    /// The best first; none if they are too much work.
    pub dixon: Vec<Outline>,
    spent: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        ring: Ring<'a>,
        equations: &[Poly],
        unknowns: usize,
        choices: &'a Choices,
    ) -> Result<Self> {
        check(equations, unknowns, choices)?;
        let sample = Sample::new(ring.modulus, equations, unknowns);
        let proposed = match &choices.order {
            Some(order) => vec![order.clone()],
            None => Support::of(equations, unknowns).orders(),
        };
        let meter = Meter::new(ring.cx);
        let (dixon, spent) = dixon_matrices(&meter, &sample, &proposed, choices.order.is_none());
        meter.check()?;
        Ok(Self { meter, choices, sample, proposed, dixon, spent })
    }

    /// The order of the best Dixon matrix, which the multiplier matrix takes too.
    pub(super) fn order(&self) -> &[usize] {
        self.dixon.first().map_or(&self.proposed[0], |best| &best.order)
    }

    /// Whether `auto` compares the two methods before it builds a matrix. Untranslated, the
    /// multiplier matrix has at least the rank of Dixon's, so it seldom repays a long search.
    fn compares(&self) -> bool {
        let is_free = |support: &Support| support.points().iter().flatten().all(|&e| e == 0);
        self.spent <= SLIGHT_WORK
            || self.sample.supports.iter().any(is_free)
            || self.dixon.first().is_none_or(|best| best.shape.proof != Proof::Everywhere)
    }

    /// The multiplier matrices, the best first.
    pub(super) fn multiplier(&self) -> Result<Vec<Outline>> {
        multiplier_matrices(&self.meter, &self.sample, self.order(), self.choices)
    }

    /// The matrices of a method, the best first. `multiplier` is asked only if it is needed.
    pub(super) fn ranking(
        &self,
        multiplier: &dyn Fn() -> Result<Vec<Outline>>,
    ) -> Result<Vec<Outline>> {
        let mut ranking = self.dixon[..self.dixon.len().min(MAX_ORDERS)].to_vec();
        if self.choices.method == Method::DixonMultiplier {
            return multiplier();
        } else if self.choices.method == Method::Auto && self.compares() {
            multiplier()?.into_iter().for_each(|outline| insert(&mut ranking, outline, by_proof));
        }
        Ok(ranking)
    }
}

/// The matrices to try, the best first: of those with the strongest claim, the smallest. There is
/// none if every matrix is zero.
pub(super) fn candidates(
    ring: Ring,
    equations: &[Poly],
    unknowns: usize,
    choices: &Choices,
) -> Result<Vec<Candidate>> {
    let survey = Survey::new(ring, equations, unknowns, choices)?;
    let ranking = survey.ranking(&|| survey.multiplier())?;
    if !ranking.iter().any(|outline| outline.shape.fits()) {
        return Err(too_large(ranking.first()));
    }
    let usable =
        ranking.into_iter().filter(|outline| outline.shape.fits() && outline.shape.rows > 0);
    let mut found: Vec<_> = usable.map(Candidate::Outline).collect();
    if choices.method == Method::Auto && !survey.compares() {
        found.push(Candidate::Multiplier(survey.order().to_vec(), choices.clone()));
    }
    Ok(found)
}
