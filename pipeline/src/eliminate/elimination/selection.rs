//! The choice of a matrix and of its column, by ranks at a random point alone.

use super::equations::Equations;
use crate::algebra::text::monomial_text;
use crate::algebra::{Exponent, Poly, minor};
use crate::base::{Fault, Result, Setting, message};
use crate::eliminate::dixon::{Choices, Matrix, Method, Multiple};
use crate::eliminate::plan::candidates;
use crate::eliminate::roles::Fibres;

/// A weaker condition is worth a minor of twice the order, or of this order.
const SMALL_RANK: usize = 12;

/// A matrix, and a column of it that is independent of the others.
pub(super) struct Selection {
    pub(super) matrix: Matrix,
    /// `None` for an equation without unknowns, which is a matrix of one entry.
    pub(super) method: Option<Method>,
    pub(super) rank: usize,
    pub(super) column: usize,
}

/// The strength of the condition in a claim on this column: the unknowns that must not be 0.
fn strength(monomial: &[Exponent]) -> usize {
    monomial.iter().filter(|&&exponent| exponent > 0).count()
}

/// Whether zeros exist for all values of the parameters; with `everywhere_nonzero`, zeros at which
/// no unknown is 0.
fn always_solvable(equations: &Equations, everywhere_nonzero: bool, rank: usize) -> Option<bool> {
    let monomial = vec![1; equations.unknowns.len()];
    Fibres::new(equations.ring, &equations.polys, &monomial, rank)
        .always_solvable(everywhere_nonzero)
}

#[derive(Default)]
struct Search {
    best: Option<Selection>,
    /// The first matrix that has no such column, and its rank.
    unproved: Option<(Matrix, usize)>,
    /// Why a matrix was not built.
    obstacle: Option<Fault>,
}

impl Search {
    fn run(&mut self, equations: &Equations, choices: &Choices) -> Result<()> {
        let (ring, polys) = (equations.ring, &equations.polys[..]);
        let mut weakest = None;
        for candidate in candidates(ring, polys, equations.unknowns.len(), choices)? {
            let built = candidate.build(ring, polys);
            let (profile, matrix) =
                match built.and_then(|it| Ok((minor::profile(ring, &it.entries)?, it))) {
                    Err(fault) if fault.cause().is_limit() => {
                        self.obstacle.get_or_insert(fault);
                        continue;
                    }
                    built => built?,
                };
            let rank = profile.rank;
            let degree =
                |monomial: &[Exponent]| monomial.iter().map(|&e| u32::from(e)).sum::<u32>();
            let key = |&c: &usize| (strength(&matrix.columns[c]), degree(&matrix.columns[c]));
            match profile.isolated.into_iter().min_by_key(key) {
                Some(column) => {
                    let is_better = |best: &Selection| {
                        strength(&matrix.columns[column]) < strength(best.monomial())
                            && rank <= SMALL_RANK.max(2 * best.rank)
                    };
                    if self.best.as_ref().is_none_or(is_better) {
                        let method = Some(matrix.method);
                        self.best = Some(Selection { matrix, method, rank, column });
                    }
                }
                None => drop(self.unproved.get_or_insert((matrix, rank))),
            }
            let reached = self.best.as_ref().map_or(usize::MAX, |best| strength(best.monomial()));
            // Zeros that are always there rule out a claim without a condition, or any claim.
            let bound = || match always_solvable(equations, false, rank) {
                Some(true) if always_solvable(equations, true, rank) == Some(true) => usize::MAX,
                Some(true) => 1,
                _ => 0,
            };
            if reached == 0 || reached <= *weakest.get_or_insert_with(bound) {
                break;
            }
        }
        Ok(())
    }

    /// Why there is no proof.
    fn failure(self, equations: &Equations, choices: &Choices) -> Fault {
        let rank = self.unproved.as_ref().map_or(0, |unproved| unproved.1);
        let solvable = always_solvable(equations, false, rank);
        if let Some(obstacle) = self.obstacle.filter(|_| solvable != Some(true)) {
            return obstacle;
        }
        let no_column = "no proof was found: no matrix that was tried has a column that is \
            independent of the others";
        let why: &str = match (solvable, equations.parameters.is_empty()) {
            (Some(true), true) if equations.ring.modulus.is_some() => {
                "the equations have a common zero, and no parameter: there is nothing to certify"
            }
            (Some(true), true) => {
                "the equations have a common zero (tested modulo primes), and no parameter: there \
                 is nothing to certify"
            }
            (Some(true), false) => {
                "the equations have a common zero for all values of the parameters (tested at \
                 random ones), so no polynomial in those vanishes at every zero. Perhaps one \
                 equation follows from the others, or they share a factor"
            }
            (Some(false), true) => {
                &format!("{no_column}. Modulo a prime the equations have no common zero")
            }
            (Some(false), false) => &format!(
                "{no_column}. For random parameters the equations have no common zero, so a \
                 relation exists; a linear change of the unknowns may reveal it"
            ),
            (None, _) => {
                &format!("{no_column}. The equations may have a common zero for all parameters")
            }
        };
        if solvable != Some(true) && (choices.order.is_some() || choices.monomial.is_some()) {
            let (order, monomial) = (Setting::Order, Setting::Monomial);
            let hint =
                message![". Without ", order, " and ", monomial, ", more matrices are tried"];
            return equations.refusal(message![why, hint]);
        }
        equations.refusal(why)
    }
}

/// The best matrix of the method that is asked for, with a proof or without, and its rank.
pub(super) fn preferred(equations: &Equations, choices: &Choices) -> Result<(Matrix, usize)> {
    let mut search = Search::default();
    search.run(equations, choices)?;
    match search {
        Search { best: Some(best), .. } => Ok((best.matrix, best.rank)),
        Search { unproved: Some(unproved), .. } => Ok(unproved),
        _ => Err(search.failure(equations, choices)),
    }
}

impl Selection {
    /// Adds a note to the equations where it does otherwise than asked.
    pub(super) fn new(equations: &mut Equations, mut choices: Choices) -> Result<Self> {
        if let Some(index) = equations.free_of_unknowns() {
            let place = &equations.places[index];
            equations.notes.push(message![&**place, " has no unknown, so it is itself the answer"]);
            let unknowns = equations.unknowns.len();
            let order = choices.order.unwrap_or_else(|| (0..unknowns).collect());
            let row = Multiple { equation: index, monomial: vec![0; unknowns] };
            let matrix = Matrix::multiplier(&equations.polys, &order, &[row]);
            return Ok(Self { matrix, method: None, rank: 1, column: 0 });
        }
        let mut search = Search::default();
        search.run(equations, &choices)?;
        let asked = choices.method;
        // Past a limit, the other method is not what was asked for and not known to be needed.
        if search.best.is_none() && search.obstacle.is_none() && asked != Method::Auto {
            let is_dixon = asked == Method::Dixon;
            choices.method = if is_dixon { Method::DixonMultiplier } else { Method::Dixon };
            let monomial = choices.monomial.take_if(|_| !is_dixon);
            search.run(equations, &choices)?;
            choices.monomial = choices.monomial.or(monomial);
            let note = format!(" {asked} gives no proof, so {} was tried", choices.method);
            equations.notes.push(message![Setting::Method, note]);
        }
        let Some(best) = search.best.take() else {
            return Err(search.failure(equations, &choices));
        };
        if equations.parameters.is_empty() && strength(best.monomial()) > 0 {
            let monomial = monomial_text(best.monomial(), equations.unknowns);
            if let Some(exists) = always_solvable(equations, false, best.rank) {
                let some = if exists { "a" } else { "no" };
                let note = format!("where {monomial} = 0 there is {some} common zero");
                equations.notes.push(message![note, " (tested modulo primes, and not certified)"]);
            }
        }
        Ok(best)
    }

    /// That of the column, in the unknowns' given order.
    pub(super) fn monomial(&self) -> &[Exponent] {
        &self.matrix.columns[self.column]
    }

    /// The rows, and the columns that are not 0: a certificate knows of no others.
    pub(super) fn size(&self) -> [usize; 2] {
        let entries = &self.matrix.entries;
        let occurs = |&column: &usize| entries.iter().any(|row| !row[column].is_zero());
        [entries.len(), (0..entries[0].len()).filter(occurs).count()]
    }

    pub(super) fn ordered_monomial(&self) -> Vec<Exponent> {
        self.matrix.order.iter().map(|&v| self.monomial()[v]).collect()
    }

    /// A polynomial in the unknowns and parameters, with the unknowns moved into the matrix's order.
    pub(super) fn reorder(&self, f: &Poly) -> Poly {
        let position = |v| self.matrix.order.iter().position(|&own| own == v).or(Some(v));
        f.rename(f.variables(), &(0..f.variables()).map(position).collect::<Vec<_>>())
    }
}
