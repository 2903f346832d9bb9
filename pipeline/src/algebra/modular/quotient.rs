//! The quotient of a polynomial ring modulo a prime by an ideal of any dimension. Its basis and
//! its multiplication tables grow as they are needed.

use std::collections::HashMap;
use std::rc::Rc;

use super::monomial::{MAX_DEGREE, Monomial};
use super::{Field, Sparse};
use crate::algebra::random::Sequence;
use crate::base::{Context, Result};

/// Coefficients of the standard monomials, in the order in which those were met.
pub(crate) type Element = Vec<u64>;

/// The same, without the zeros.
type Terms = Rc<[(u32, u64)]>;

/// The dimension of the set of zeros of an ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    /// Finitely many points, or none.
    Points,
    Curve,
    Higher,
}

/// Multiplication by a linear form, in one quotient.
pub(crate) struct Multiplier {
    form: Vec<(usize, u64)>,
    rows: Vec<Option<Terms>>,
}

impl Multiplier {
    /// The form with these coefficients for the variables from `first` on.
    pub(crate) fn new(first: usize, coefficients: &[u64]) -> Self {
        Self { form: (first..).zip(coefficients.iter().copied()).collect(), rows: Vec::new() }
    }
}

pub(crate) struct Quotient {
    pub(crate) field: Field,
    pub(crate) variables: usize,
    basis: Rc<Vec<Sparse>>,
    leads: Vec<Monomial>,
    standard: Vec<Monomial>,
    /// The value of one random linear functional on each standard monomial.
    weights: Vec<u64>,
    random: Sequence,
    index: HashMap<Monomial, u32>,
    normal_forms: Vec<Terms>,
    /// For each standard monomial and variable: their product, and the functional's value on it.
    products: Vec<Option<(Terms, u64)>>,
    /// Whether a degree passed the limit, which spoils every later result.
    pub(crate) overflowed: bool,
}

fn accumulate(field: Field, sums: &mut Vec<u128>, factor: u64, terms: &[(u32, u64)]) {
    let end = terms.last().map_or(0, |last| last.0 as usize + 1);
    if sums.len() < end {
        sums.resize(end, 0);
    }
    for &(at, c) in terms {
        sums[at as usize] += field.summand(factor, c);
    }
}

impl Quotient {
    /// The quotient by the ideal with this monic Gröbner basis.
    pub(crate) fn new(field: Field, variables: usize, basis: Vec<Sparse>) -> Self {
        Self {
            field,
            variables,
            leads: basis.iter().map(|f| f.monomials[0]).collect(),
            basis: Rc::new(basis),
            standard: Vec::new(),
            weights: Vec::new(),
            random: Sequence::new(field.modulus()),
            index: HashMap::new(),
            normal_forms: Vec::new(),
            products: Vec::new(),
            overflowed: false,
        }
    }

    pub(crate) fn dimension(&self) -> Dimension {
        let free = |x: usize, y: usize| {
            let part = |m: &Monomial| m.exponent(x) + if x == y { 0 } else { m.exponent(y) };
            self.leads.iter().all(|m| part(m) < m.degree())
        };
        if !(0..self.variables).any(|x| free(x, x)) {
            Dimension::Points
        } else if (0..self.variables).any(|x| (0..x).any(|y| free(x, y))) {
            Dimension::Higher
        } else {
            Dimension::Curve
        }
    }

    /// The basis of the ideal.
    pub(crate) fn ideal(&self) -> Vec<Sparse> {
        self.basis.to_vec()
    }

    pub(crate) fn one(&mut self) -> Element {
        // The first standard monomial met is this one, unless the ring is zero.
        self.normal_form(Monomial::ONE).iter().map(|term| term.1).collect()
    }

    pub(crate) fn multiply(&mut self, by: &mut Multiplier, element: &Element) -> Element {
        by.rows.resize(by.rows.len().max(element.len()), None);
        let mut sums = Vec::new();
        for (at, &c) in element.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let row = by.rows[at].get_or_insert_with(|| {
                let mut row = Vec::new();
                for &(variable, c) in &by.form {
                    accumulate(self.field, &mut row, c, &self.product(at, variable).0);
                }
                self.terms(&row)
            });
            accumulate(self.field, &mut sums, c, row);
        }
        sums.iter().map(|&sum| if sum == 0 { 0 } else { self.field.reduce(sum) }).collect()
    }

    /// A fixed random linear functional, on an element or on its product with a variable.
    pub(crate) fn probe(&mut self, variable: Option<usize>, element: &Element) -> u64 {
        let mut sum = 0;
        for (at, &c) in element.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let weight = match variable {
                Some(variable) => self.product(at, variable).1,
                None => self.weights[at],
            };
            sum += self.field.summand(c, weight);
        }
        self.field.reduce(sum)
    }

    /// Members of low degree of the ideal of some elements; as a rule they generate it.
    ///
    /// F4 on a generator of high degree meets far too many monomials. Here the span of the elements
    /// is closed under a few linear forms, lowest degree first, while the degree keeps falling.
    pub(crate) fn low_members(
        &mut self,
        cx: &Context,
        mut due: Vec<Element>,
        forms: &mut [Multiplier],
    ) -> Result<Vec<Sparse>> {
        let band = self.leads.iter().map(|lead| lead.degree()).max().unwrap_or(0) + 2;
        // Standard monomials with their indices; those that lead a member; those not yet multiplied.
        let (mut order, mut leads, mut waiting) = (Vec::new(), Vec::new(), Vec::new());
        let mut members: Vec<Option<Terms>> = Vec::new();
        let field = self.field;
        let dense = |terms: &Option<Terms>| {
            let mut sums = Vec::new();
            accumulate(field, &mut sums, 1, terms.as_deref().unwrap_or_default());
            sums.into_iter().map(|c| c as u64).collect::<Element>()
        };
        let mut lowest = MAX_DEGREE;
        loop {
            order.extend(self.standard[order.len()..].iter().copied().zip(order.len() as u64..));
            order.sort_unstable();
            members.resize(order.len(), None);
            for element in due {
                cx.checkpoint()?;
                let mut sums: Vec<u128> = element.into_iter().map(u128::from).collect();
                sums.resize(order.len(), 0);
                for &(m, at) in order.iter().rev() {
                    let sum = sums[at as usize];
                    let c = if sum == 0 { 0 } else { field.reduce(sum) };
                    match &members[at as usize] {
                        _ if c == 0 => {}
                        Some(member) => accumulate(field, &mut sums, field.modulus() - c, member),
                        None => {
                            let inverse = field.inverse(c);
                            let monic = |&(at, c): &(u32, u64)| (at, field.mul(c, inverse));
                            members[at as usize] =
                                Some(self.terms(&sums).iter().map(monic).collect());
                            leads.push((m, at));
                            waiting.push((m, at));
                            lowest = lowest.min(m.degree());
                            break;
                        }
                    }
                }
            }
            let next = waiting.iter().min().filter(|next| next.0.degree() < lowest + band);
            let Some(&next) = next else { break };
            waiting.retain(|&other| other != next);
            let element = dense(&members[next.1 as usize]);
            due = forms.iter_mut().map(|form| self.multiply(form, &element)).collect();
        }
        let needed = |&&(m, _): &&(Monomial, u64)| {
            m.degree() <= lowest + 2 || !leads.iter().any(|lead| lead.0 != m && lead.0.divides(m))
        };
        let member = |lead: &(Monomial, u64)| {
            let terms = self.standard.iter().copied().zip(dense(&members[lead.1 as usize]));
            Sparse::new(field, terms.collect())
        };
        Ok(leads.iter().filter(needed).map(member).collect())
    }

    fn terms(&self, sums: &[u128]) -> Terms {
        let entries = (0..).zip(sums).filter(|entry| *entry.1 != 0);
        entries.map(|(at, &sum)| (at, self.field.reduce(sum))).filter(|term| term.1 != 0).collect()
    }

    #[inline]
    fn product(&mut self, at: usize, variable: usize) -> (Terms, u64) {
        let slot = at * self.variables + variable;
        if let Some(known) = &self.products[slot] {
            return known.clone();
        }
        let terms = self.normal_form(self.standard[at].times(Monomial::variable(variable)));
        let weigh = |&(at, c): &(u32, u64)| self.field.summand(c, self.weights[at as usize]);
        let weight = self.field.reduce(terms.iter().map(weigh).sum());
        self.products[slot].insert((terms, weight)).clone()
    }

    fn normal_form(&mut self, m: Monomial) -> Terms {
        if let Some(&known) = self.index.get(&m) {
            return self.normal_forms[known as usize].clone();
        }
        let (field, mut sums) = (self.field, Vec::new());
        match self.leads.iter().position(|lead| lead.divides(m)) {
            _ if m.degree() >= MAX_DEGREE => self.overflowed = true,
            None => {
                accumulate(field, &mut sums, 1, &[(self.standard.len() as u32, 1)]);
                self.standard.push(m);
                self.weights.push(self.random.below(field.modulus()));
                self.products.resize(self.standard.len() * self.variables, None);
            }
            Some(at) => {
                match (0..self.variables).rfind(|&x| m.exponent(x) > self.leads[at].exponent(x)) {
                    Some(x) => {
                        for &(at, c) in self.normal_form(m.over(Monomial::variable(x))).iter() {
                            accumulate(field, &mut sums, c, &self.product(at as usize, x).0);
                        }
                    }
                    None => {
                        let f = &self.basis.clone()[at];
                        for (&m, &c) in f.monomials.iter().zip(&f.coefficients).skip(1) {
                            accumulate(field, &mut sums, field.modulus() - c, &self.normal_form(m));
                        }
                    }
                }
            }
        }
        let terms = self.terms(&sums);
        self.index.insert(m, self.normal_forms.len() as u32);
        self.normal_forms.push(terms.clone());
        terms
    }
}
