//! Every way in which a check ends without a proof.

use std::fmt;

use eliminant_certificates::FormatError;
use eliminant_certificates::circuit::{Edge, Vertex};
use thiserror::Error;

/// Why a certificate was not verified. Only [`Refusal::Rejected`] judges its mathematics.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It breaks a rule of the proof.
    #[error(transparent)]
    Rejected(Rejection),
    /// It cannot be decoded.
    #[error(transparent)]
    Malformed(#[from] FormatError),
    /// It is past what this checker can do.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Refusal {
    /// The same limit, for a check that `--fast` would not help.
    pub(crate) fn without_fast(self) -> Self {
        let (what, found, limit) = match self {
            Self::Limit(Limit::Work { needed, limit }) => ("the least work needed", needed, limit),
            Self::Limit(Limit::Memory { needed, limit }) => {
                ("the least memory needed, in bytes (see --max-memory),", needed, limit)
            }
            other => return other,
        };
        Limit::Size { what, found, limit }.into()
    }
}

/// A broken rule, and where.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub struct Rejection {
    pub(crate) step: Option<usize>,
    pub(crate) flaw: Flaw,
}

impl Rejection {
    /// The step, counted from 0, if the rule is about one.
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// The rule.
    pub fn rule(&self) -> Rule {
        self.flaw.rule()
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.step {
            Some(step) => write!(f, "step {step} breaks the rule `{}`: {}", self.rule(), self.flaw),
            None => write!(f, "the rule `{}` is broken: {}", self.rule(), self.flaw),
        }
    }
}

/// A rule of `docs/reference/certificates.md` or of a page that it names, displayed by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Terms are sorted, distinct and not zero.
    Terms,
    /// Variables are edges, in order, and all occur.
    Variables,
    /// A polynomial is homogeneous of positive degree.
    Homogeneous,
    /// A leaf names a 5×5 minor.
    Minor,
    /// A leaf is that minor, up to a constant.
    Leaf,
    /// Operands come from earlier steps.
    Order,
    /// Supports form a combinatorial resultant.
    Tree,
    /// The generic resultant is a combination of the generic operands.
    Cofactors,
    /// The generic resultant is the Sylvester determinant.
    Resultant,
    /// The stated degree is that of the resultant.
    Degree,
    /// The resultant is the product of the stated factors.
    Product,
    /// A discarded factor misses a planar configuration.
    Discarded,
    /// The root's support is the claimed graph.
    Support,
    /// The claimed graph is a circuit.
    Circuit,
    /// The root is primitive, with a positive first coefficient.
    Normalised,
    /// The modulus is prime.
    Prime,
    /// The root is irreducible on the line of the witness.
    Irreducible,
    /// Variables are well named, and polynomials and lists have the right ones.
    Names,
    /// Denominators are positive, and residues are below the modulus.
    Reduced,
    /// The resultant has the denominator of the determinant.
    Denominator,
    /// The intermediate resultant of a composition is right.
    Intermediate,
    /// The resultant is the Sylvester determinant of the operands.
    Determinant,
    /// Factors have a positive degree, and powers within their multiplicities.
    Factors,
    /// The weighted rows add up to the product of the factors.
    Combination,
    /// An eliminant comes with a common zero modulo a prime.
    Zero,
    /// That zero is smooth, so it lifts to a complex one.
    Smooth,
    /// That zero lies on no other factor.
    Alone,
    /// An extraneous factor has some evidence.
    Extraneous,
    /// Operands are earlier nodes, and whatever is named exists.
    Program,
    /// The columns are distinct, and the block to invert is square.
    Columns,
    /// Every monomial of a row is a column.
    Rows,
    /// The basis times the action unknown, or over it, lies among the columns.
    Blocks,
    /// Every unknown is a ratio of two columns.
    Yields,
    /// The block is invertible at the instance.
    Invertible,
    /// The count of solutions is from 1 to the size of the basis.
    Solutions,
    /// A determinant is taken at degrees that hold all of its operands.
    Bounds,
    /// A line has a residue for each edge, and the first root keeps its formal degree on it.
    Line,
    /// On each line the roots have a greatest common divisor of the stated degree.
    FormulaDegree,
    /// An expansion has a formula with one root.
    Formula,
    /// The slice table has the right form.
    Table,
    /// A slice has the terms and the hash that the table gives.
    Slice,
    /// The table leaves out no slice.
    Complete,
    /// A stored slice is in the table, and has its hash.
    Stored,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FormulaDegree => f.write_str("formula-degree"),
            _ => f.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// How a rule is broken. `of` names a polynomial of the step; terms are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum Flaw {
    #[error("term {term} of {of} has the coefficient 0")]
    ZeroTerm { of: String, term: u64 },
    #[error("term {term} of {of} is repeated or out of descending lexicographic order")]
    UnsortedTerm { of: String, term: u64 },
    #[error("{of} has the variable {name:?}, which is not of the form xi_j with i < j")]
    NotAnEdge { of: String, name: String },
    #[error("the variables of {of} are repeated or out of order")]
    UnsortedVariables { of: String },
    #[error("{of} lists the variable {name:?}, which occurs in no term")]
    UnusedVariable { of: String, name: String },
    #[error("{of} is a constant")]
    Constant { of: String },
    #[error("{of} has terms of degree {low} and of degree {high}")]
    Inhomogeneous { of: String, low: u64, high: u64 },
    #[error("the leaf does not name five distinct rows and five distinct columns")]
    NotAMinor,
    #[error("the constant is 0")]
    ZeroLeafConstant,
    #[error("the minor is not the constant times the polynomial")]
    WrongMinor,
    #[error("its operand, step {0}, is not an earlier step")]
    NotEarlier(u64),
    #[error("the edge {}-{} is not in the supports of both operands", .0[0], .0[1])]
    EdgeNotShared(Edge),
    #[error("the support of the kept factor is not the combinatorial resultant of the operands")]
    WrongSupport,
    #[error("R, U and V do not all have the variables a0…a{r}, b0…b{s}, x")]
    CofactorVariables { r: u32, s: u32 },
    #[error("R is not free of x")]
    NotEliminated,
    #[error("R is not U·Σaᵢxⁱ + V·Σbⱼxʲ")]
    WrongCofactors,
    #[error("a term of R does not have degree {s} in the a's and degree {r} in the b's")]
    WrongBidegree { r: u32, s: u32 },
    #[error("R does not have the coefficient 1 on a{r}^{s}·b0^{r}")]
    WrongScale { r: u32, s: u32 },
    #[error("the stated degree is {stated}, and the resultant has degree {real}")]
    WrongDegree { stated: u64, real: u64 },
    #[error("the constant is 0, and a zero resultant proves nothing")]
    ZeroConstant,
    #[error("a factor has the multiplicity 0")]
    ZeroMultiplicity,
    #[error("the degrees of the factors add up to {factors}, and the resultant has degree {real}")]
    FactorDegrees { factors: u64, real: u64 },
    #[error("the resultant is not the stated product of factors")]
    WrongProduct,
    #[error("the configuration of discarded factor {factor} places vertex {vertex} twice")]
    PlacedTwice { factor: usize, vertex: Vertex },
    #[error("the configuration of discarded factor {factor} does not place vertex {vertex}")]
    NotPlaced { factor: usize, vertex: Vertex },
    #[error("discarded factor {factor} vanishes at its configuration, so it may be in the ideal")]
    DiscardedVanishes { factor: usize },
    #[error("there are no steps")]
    NoSteps,
    #[error("the claimed graph is not the root's support, edge for edge and in order")]
    OtherGraph,
    #[error("the graph has {edges} edges on {vertices} vertices, and a circuit has 2k − 2 on k")]
    EdgeCount { edges: usize, vertices: usize },
    #[error("the graph has a smaller circuit inside it")]
    SmallerCircuit,
    #[error("the first coefficient of the root is negative")]
    Negative,
    #[error("the coefficients of the root have a common factor")]
    CommonFactor,
    #[error("the modulus {0} is not a prime")]
    Composite(u64),
    #[error("the line does not have one coordinate for each edge, below the modulus")]
    NotALine,
    #[error("the root loses degree on the line, modulo {0}")]
    DegreeDrops(u64),
    #[error("the root is reducible on the line, modulo {0}")]
    Reducible(u64),
    #[error("an operand is taken at the degree {stated}, which is not from 1 to {most}")]
    DegreeOutOfRange { stated: u64, most: u64 },
    #[error("step {operand} is taken at the degree {stated}, and its bound in the edge is {bound}")]
    BelowBound { operand: usize, stated: u64, bound: u64 },
    #[error("there is no root")]
    NoRoots,
    #[error("the root {0} is not a step")]
    NotAStep(u64),
    #[error("the modulus {modulus} is not above the formal degree {degree}")]
    SmallModulus { modulus: u64, degree: u64 },
    #[error("a line does not have one coordinate for each edge, below its modulus")]
    WrongCoordinates,
    #[error("on line {line} the first root falls below its formal degree, {degree}")]
    BelowFormalDegree { line: usize, degree: u64 },
    #[error("the stated degree is {stated}, and on line {line} the formula has degree {real}")]
    OtherDegree { line: usize, stated: u64, real: u64 },
    #[error("there is no line")]
    NoLines,
    #[error("on line {line} the formula has a repeated factor")]
    RepeatedFactor { line: usize },
    #[error("on every line the formula has a factor of degree {0}")]
    CommonDegree(usize),
    #[error("{1}")]
    Broken(Rule, String),
}

impl Flaw {
    fn rule(&self) -> Rule {
        use Flaw::*;
        match self {
            ZeroTerm { .. } | UnsortedTerm { .. } => Rule::Terms,
            NotAnEdge { .. } | UnsortedVariables { .. } | UnusedVariable { .. } => Rule::Variables,
            Constant { .. } | Inhomogeneous { .. } => Rule::Homogeneous,
            NotAMinor => Rule::Minor,
            ZeroLeafConstant | WrongMinor => Rule::Leaf,
            NotEarlier(_) => Rule::Order,
            EdgeNotShared(_) | WrongSupport => Rule::Tree,
            CofactorVariables { .. } | NotEliminated | WrongCofactors => Rule::Cofactors,
            WrongBidegree { .. } | WrongScale { .. } => Rule::Resultant,
            WrongDegree { .. } => Rule::Degree,
            ZeroConstant | ZeroMultiplicity | FactorDegrees { .. } | WrongProduct => Rule::Product,
            PlacedTwice { .. } | NotPlaced { .. } | DiscardedVanishes { .. } => Rule::Discarded,
            NoSteps | OtherGraph | NoRoots | NotAStep(_) => Rule::Support,
            EdgeCount { .. } | SmallerCircuit => Rule::Circuit,
            Negative | CommonFactor => Rule::Normalised,
            Composite(_) | SmallModulus { .. } => Rule::Prime,
            NotALine | DegreeDrops(_) | Reducible(_) => Rule::Irreducible,
            NoLines | RepeatedFactor { .. } | CommonDegree(_) => Rule::Irreducible,
            DegreeOutOfRange { .. } | BelowBound { .. } => Rule::Bounds,
            WrongCoordinates | BelowFormalDegree { .. } => Rule::Line,
            OtherDegree { .. } => Rule::FormulaDegree,
            Broken(rule, _) => *rule,
        }
    }
}

/// A rule does not know its step: the schedule fills that in.
impl From<Flaw> for Refusal {
    fn from(flaw: Flaw) -> Self {
        Self::Rejected(Rejection { step: None, flaw })
    }
}

/// A condition of a rule.
pub(crate) fn require(condition: bool, otherwise: Flaw) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(otherwise.into()) }
}

/// What this checker cannot do. It says nothing about the truth of the claim.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Limit {
    /// A polynomial is too large in some respect.
    #[error("{what} is {found}, past the checker's limit of {limit}")]
    Size {
        /// The respect.
        what: &'static str,
        /// Its size.
        found: u64,
        /// The most that is accepted.
        limit: u64,
    },
    /// The monomials of an identity do not fit in 128 bits.
    #[error("an identity has more than 2^128 possible monomials to expand: try --fast")]
    Monomials,
    /// An expansion does not fit in memory.
    #[error(
        "an expansion needs at least {needed} bytes, past the limit of {limit}: raise --max-memory, or try --fast"
    )]
    Memory {
        /// The bytes known to be needed.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// The work is out of all proportion to the size of the certificate.
    #[error(
        "the check needs at least {needed} operations, past the limit of {limit} for a certificate of this size: --fast needs fewer"
    )]
    Work {
        /// The operations known to be needed.
        needed: u64,
        /// The operations allowed.
        limit: u64,
    },
    /// The operating system gives no random numbers.
    #[error("the operating system gives no random numbers, which --fast needs")]
    Randomness,
    /// The format has a kind of certificate that this checker does not know.
    #[error("this checker does not know the certificate's kind: install a newer one")]
    UnknownKind,
}
