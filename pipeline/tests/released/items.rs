//! Every public item of the release, with its signature. To compile is to pass.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Write;
use std::path::Path;
use std::result::Result as StdResult;
use std::str::FromStr;
use std::time::Duration;

use eliminant::algebra::{Cas, Exponent, Integer, Poly, Rational, System};
use eliminant::rigidity::{Edge, Graph, Tree, Vertex};
use eliminant::{Error, Result};
use eliminant::{algebra, artifact, circuit, eliminate, io, localize, rigidity, solver};
use eliminant_certificates::{self as certificates, FormatError};
use eliminant_check as check;
use serde::Serialize;
use serde::de::DeserializeOwned;

trait Plain: Clone + Debug + PartialEq + Eq + Send + Sync {}
impl<T: Clone + Debug + PartialEq + Eq + Send + Sync> Plain for T {}

trait Stored: Plain + Serialize + DeserializeOwned {}
impl<T: Plain + Serialize + DeserializeOwned> Stored for T {}

// `eliminant_certificates`

same! {
    certificates::circuit::Vertex = u64;
    certificates::circuit::Edge = [certificates::circuit::Vertex; 2];
}

structs! {
    certificates::circuit::Certificate { circuit: Vec<certificates::circuit::Edge>,
        steps: Vec<certificates::circuit::Step>, irreducibility: certificates::circuit::Line }
    certificates::circuit::Leaf { rows: Vec<Option<certificates::circuit::Vertex>>,
        columns: Vec<Option<certificates::circuit::Vertex>>, constant: certificates::Integer,
        polynomial: certificates::Polynomial }
    certificates::circuit::Resultant { left: u64, right: u64, edge: certificates::circuit::Edge,
        degree: u64, cofactors: certificates::circuit::Cofactors, constant: certificates::Integer,
        discarded: Vec<certificates::circuit::Discarded>, multiplicity: u32,
        kept: certificates::Polynomial }
    certificates::circuit::Cofactors { resultant: certificates::Polynomial,
        left: certificates::Polynomial, right: certificates::Polynomial }
    certificates::circuit::Discarded { factor: certificates::Polynomial, multiplicity: u32,
        configuration: Vec<certificates::circuit::Point> }
    certificates::circuit::Point { vertex: certificates::circuit::Vertex, x: i64, y: i64 }
    certificates::circuit::Line { modulus: u64, point: Vec<u64>, direction: Vec<u64> }
    certificates::elimination::Certificate { modulus: Option<u64>, unknowns: Vec<String>,
        parameters: Vec<String>, equations: Vec<certificates::Polynomial>,
        rows: Vec<certificates::elimination::Row>, monomial: Vec<u32>,
        constant: certificates::Integer, factors: Vec<certificates::elimination::Factor> }
    certificates::elimination::Row { cofactors: Vec<certificates::Polynomial>,
        weight: certificates::Polynomial }
    certificates::elimination::Factor { polynomial: certificates::Polynomial, multiplicity: u32,
        power: u32, role: certificates::elimination::Role }
    certificates::elimination::Zero { prime: u64, point: Vec<u64> }
    certificates::resultant::Certificate { modulus: Option<u64>,
        first: certificates::resultant::Fraction, second: certificates::resultant::Fraction,
        resultant: certificates::resultant::Fraction, lift: Option<certificates::Polynomial> }
    certificates::resultant::Composed { modulus: Option<u64>,
        first: certificates::resultant::Fraction, outer: certificates::resultant::Fraction,
        inner: certificates::resultant::Inner, intermediate: certificates::Polynomial,
        intermediate_lift: Option<certificates::Polynomial>,
        resultant: certificates::resultant::Fraction, lift: Option<certificates::Polynomial> }
    certificates::resultant::Fraction { numerator: certificates::Polynomial,
        denominator: certificates::Integer }
    certificates::resultant::Inner { first: certificates::Polynomial,
        second: certificates::Polynomial, denominator: certificates::Integer }
    certificates::template::Certificate { unknowns: Vec<String>, parameters: Vec<String>,
        auxiliary: bool, program: Vec<certificates::template::Node>, equations: Vec<u32>,
        action: u32, partition: certificates::template::Partition,
        rows: Vec<certificates::template::Row>, eliminated: Vec<certificates::template::Monomial>,
        basis: Vec<certificates::template::Monomial>, instance: certificates::template::Instance,
        solutions: u32 }
    certificates::template::Row { equation: u32, multiplier: certificates::template::Monomial }
    certificates::template::Instance { prime: u64, point: Vec<u64> }
    certificates::Block { terms: u64, bytes: Vec<u8> }
    certificates::Packing { bits: u8, degree: Option<u64> }
}

fields! {
    certificates::template::Monomial { 0: Vec<u32> }
}

enums! {
    certificates::circuit::Step { Leaf(certificates::circuit::Leaf),
        Resultant(Box<certificates::circuit::Resultant>) }
    certificates::elimination::Role { Eliminant(certificates::elimination::Zero), Extraneous,
        Undecided }
    certificates::template::Node { Constant(certificates::Integer), Variable(u32), Add(u32, u32),
        Sub(u32, u32), Mul(u32, u32), Neg(u32) }
    certificates::template::Partition { Direct, Reciprocal }
    certificates::Integer { Small(i64), Big(Box<_>) }
}

variants! {
    FormatError { Empty, NotACertificate, NewerVersion(u64), Checksum, Malformed(String) }
    certificates::Certificate { Circuit(certificates::circuit::Certificate),
        Resultant(Box<certificates::resultant::Certificate>),
        Composed(Box<certificates::resultant::Composed>),
        Elimination(Box<certificates::elimination::Certificate>),
        Template(Box<certificates::template::Certificate>) }
}

implements! {
    certificates::circuit::Certificate: [Stored];
    certificates::circuit::Step: [Stored];
    certificates::circuit::Leaf: [Stored];
    certificates::circuit::Resultant: [Stored];
    certificates::circuit::Cofactors: [Stored];
    certificates::circuit::Discarded: [Stored];
    certificates::circuit::Point: [Stored + Copy];
    certificates::circuit::Line: [Stored];
    certificates::elimination::Certificate: [Stored];
    certificates::elimination::Row: [Stored];
    certificates::elimination::Factor: [Stored];
    certificates::elimination::Role: [Stored];
    certificates::elimination::Zero: [Stored];
    certificates::resultant::Certificate: [Stored];
    certificates::resultant::Composed: [Stored];
    certificates::resultant::Fraction: [Stored];
    certificates::resultant::Inner: [Stored];
    certificates::template::Certificate: [Stored];
    certificates::template::Node: [Stored];
    certificates::template::Partition: [Stored + Copy];
    certificates::template::Monomial: [Stored];
    certificates::template::Row: [Stored];
    certificates::template::Instance: [Stored];
    FormatError: [Plain + std::error::Error + Display];
    certificates::Integer: [Plain + Hash + From<i64> + Display + FromStr<Err = FormatError>
        + Serialize + DeserializeOwned];
    certificates::Block: [Plain + Default];
    certificates::Packing: [Stored + Copy];
    certificates::Terms: [Plain + Default];
    certificates::Polynomial: [Stored];
    certificates::Certificate: [Stored];
}

typed! {
    certificates::circuit::Step::polynomial: fn(&certificates::circuit::Step)
        -> &certificates::Polynomial;
    certificates::limits::VARIABLES: usize;
    certificates::limits::NAME_BYTES: usize;
    certificates::limits::INTEGER_BITS: u64;
    certificates::limits::LIST: usize;
    certificates::limits::INDICES: usize;
    certificates::limits::NODES: usize;
    certificates::template::Monomial: fn(Vec<u32>) -> certificates::template::Monomial;
    certificates::Block::TERMS: usize;
    certificates::Polynomial::from_blocks: fn(Vec<String>, certificates::Packing,
        Vec<certificates::Block>) -> StdResult<certificates::Polynomial, FormatError>;
    certificates::Polynomial::variables: fn(&certificates::Polynomial) -> &[String];
    certificates::Polynomial::term_count: fn(&certificates::Polynomial) -> u64;
    certificates::Polynomial::block_count: fn(&certificates::Polynomial) -> usize;
    certificates::Polynomial::block: fn(&certificates::Polynomial, usize)
        -> StdResult<certificates::Terms, FormatError>;
    certificates::VERSION: u32;
    certificates::Certificate::from_bytes: fn(&[u8]) -> StdResult<certificates::Certificate,
        FormatError>;
}

generic! {
    certificates::Terms::iter(this: &certificates::Terms)
        -> impl ExactSizeIterator<Item = (&certificates::Integer, &[u32])> + DoubleEndedIterator
        + Clone;
    certificates::Polynomial::from_terms [C: std::borrow::Borrow<certificates::Integer>,
        E: AsRef<[u32]>] (variables: Vec<String>, terms: impl Iterator<Item = (C, E)> + Clone)
        -> StdResult<certificates::Polynomial, FormatError>;
    certificates::Polynomial::blocks(this: &certificates::Polynomial)
        -> impl Iterator<Item = StdResult<certificates::Terms, FormatError>>;
    certificates::Certificate::write_binary(this: &certificates::Certificate, out: impl Write)
        -> std::io::Result<()>;
    certificates::Certificate::write_json(this: &certificates::Certificate, out: impl Write)
        -> std::io::Result<()>;
}

// `eliminant_check`

fields! {
    check::Elimination { modulus: Option<u64>, unknowns: Vec<String>, parameters: Vec<String>,
        equations: Vec<String>, matrix: [usize; 2], monomial: String, factors: Vec<check::Factor>,
        terms: u64, digest: String }
    check::Factor { polynomial: String, multiplicity: u32, evidence: check::Evidence }
    check::Resultant { modulus: Option<u64>, variable: String, first: String, second: String,
        inner: Option<[String; 2]>, polynomial: String, terms: u64, digest: String }
    check::Template { unknowns: Vec<String>, parameters: Vec<String>, system: String,
        digest: String, condition: Vec<String>, action: String, partition: &'static str,
        template: [usize; 2], eigenproblem: usize, solutions: u32 }
    check::CircuitPolynomial { circuit: Vec<certificates::circuit::Edge>, terms: u64, degree: u64,
        edge_degrees: Vec<u32>, digest: String }
    check::Verified { claim: check::Claim, error_bits: Option<u32> }
}

enums! {
    check::Mode { Exact, Fast }
}

variants! {
    check::Evidence { Needed, NotNeeded, MissesAZero, None }
    check::Limit { Size { what: &'static str, found: u64, limit: u64 }, Monomials,
        Memory { needed: u64, limit: u64 }, Work { needed: u64, limit: u64 }, Randomness,
        UnknownKind }
    check::Refusal { Rejected(check::Rejection), Malformed(FormatError), Limit(check::Limit) }
    check::Rule { Terms, Variables, Homogeneous, Minor, Leaf, Order, Tree, Cofactors, Resultant,
        Degree, Product, Discarded, Support, Circuit, Normalised, Prime, Irreducible, Names,
        Reduced, Denominator, Intermediate, Determinant, Factors, Combination, Zero, Smooth, Alone,
        Extraneous, Program, Columns, Rows, Blocks, Yields, Invertible, Solutions }
    check::Claim { Circuit(check::CircuitPolynomial), Resultant(check::Resultant),
        Elimination(check::Elimination), Template(check::Template) }
}

implements! {
    check::Elimination: [Plain + Display];
    check::Evidence: [Plain + Copy + Display];
    check::Factor: [Plain];
    check::Resultant: [Plain + Display];
    check::Template: [Plain + Display];
    check::Limit: [Plain + std::error::Error + Display];
    check::Refusal: [From<check::Limit>];
    check::Refusal: [Plain + std::error::Error + Display + From<FormatError>];
    check::Rejection: [Plain + std::error::Error + Display];
    check::Rule: [Plain + Copy + Display];
    check::CircuitPolynomial: [Plain + Display];
    check::Claim: [Plain];
    check::Mode: [Plain + Copy + Default];
    check::Verified: [Plain + Display];
}

typed! {
    check::Evidence::role: fn(check::Evidence) -> &'static str;
    check::available_memory: fn() -> u64;
    check::Rejection::step: fn(&check::Rejection) -> Option<usize>;
    check::Rejection::rule: fn(&check::Rejection) -> check::Rule;
    check::check: fn(&certificates::Certificate, check::Mode) -> StdResult<check::Verified,
        check::Refusal>;
    check::check_within: fn(&certificates::Certificate, check::Mode, u64)
        -> StdResult<check::Verified, check::Refusal>;
    check::broken_rules: fn(&certificates::Certificate, check::Mode)
        -> StdResult<Vec<check::Rejection>, check::Refusal>;
}

// `eliminant::algebra`

same! {
    Exponent = u16;
    Integer = dashu_int::IBig;
    Rational = dashu_ratio::RBig;
}

fields! {
    algebra::Factorization { constant: Integer, factors: Vec<(Poly, u32)> }
}

implements! {
    algebra::Factorization: [Plain];
    algebra::Flint: [Clone + Copy + Debug + Default + Cas + Send + Sync];
    Poly: [Plain + Hash + PartialOrd + Ord];
    algebra::RationalPoly: [Plain + Display];
    System: [Clone + Debug + Send + Sync];
}

typed! {
    algebra::Flint: algebra::Flint;
    Poly::zero: fn(usize) -> Poly;
    Poly::variable: fn(usize, usize) -> Poly;
    Poly::push: fn(&mut Poly, Integer, &[Exponent]);
    Poly::variables: fn(&Poly) -> usize;
    Poly::term_count: fn(&Poly) -> usize;
    Poly::is_zero: fn(&Poly) -> bool;
    Poly::degree: fn(&Poly) -> u32;
    Poly::degrees: fn(&Poly) -> Vec<Exponent>;
    Poly::rename: fn(&Poly, usize, &[Option<usize>]) -> Poly;
    Poly::coefficients_in: fn(&Poly, usize) -> Vec<Poly>;
    Poly::evaluate: fn(&Poly, &[Integer]) -> Integer;
    Poly::into_primitive: fn(Poly) -> (Integer, Poly);
    algebra::RationalPoly::variables: fn(&algebra::RationalPoly) -> &[String];
    algebra::RationalPoly::numerator: fn(&algebra::RationalPoly) -> &Poly;
    algebra::RationalPoly::denominator: fn(&algebra::RationalPoly) -> &Integer;
    System::unknowns: fn(&System) -> &[String];
    System::parameters: fn(&System) -> &[String];
    System::equation_count: fn(&System) -> usize;
    System::expand: fn(&System, &dyn Cas, u64) -> Result<Vec<algebra::RationalPoly>>;
}

generic! {
    Cas::name [T: Cas] (this: &T) -> Result<String>;
    Cas::multiply [T: Cas] (this: &T, f: &Poly, g: &Poly) -> Result<Poly>;
    Cas::resultant [T: Cas] (this: &T, f: &Poly, g: &Poly, variable: usize) -> Result<Poly>;
    Cas::factor [T: Cas] (this: &T, f: &Poly) -> Result<algebra::Factorization>;
    Cas::gcd [T: Cas] (this: &T, f: &Poly, g: &Poly) -> Result<Poly>;
    Cas::divide [T: Cas] (this: &T, f: &Poly, g: &Poly) -> Result<Option<Poly>>;
    Cas::determinant [T: Cas] (this: &T, matrix: &[Vec<Poly>]) -> Result<Poly>;
    Poly::constant(variables: usize, value: impl Into<Integer>) -> Poly;
    Poly::from_terms [E: AsRef<[Exponent]>] (variables: usize,
        terms: impl IntoIterator<Item = (Integer, E)>) -> Poly;
    Poly::terms(this: &Poly) -> impl ExactSizeIterator<Item = (&Integer, &[Exponent])> + Clone;
}

// `eliminant::artifact`

fields! {
    artifact::Options<'static> { compute: circuit::Options<'static>,
        finished: &'static dyn Fn(&artifact::Finished) }
    artifact::Finished<'static> { file: &'static str, computing: Option<Duration>,
        checking: Duration, remark: Option<String> }
    artifact::Artifact { b3sums: String, circuits: Vec<artifact::Entry> }
    artifact::Entry { name: String, file: String, blake3: String, summary: circuit::Summary,
        agrees_with_paper: Option<bool> }
}

implements! {
    artifact::List: [Plain + Default];
    artifact::Options<'static>: [Clone + Copy + Default];
    artifact::Finished<'static>: [Clone + Debug + Display + Send + Sync];
    artifact::Artifact: [Plain + Serialize + Display];
    artifact::Entry: [Plain + Serialize];
}

typed! {
    artifact::List::published: fn() -> artifact::List;
    artifact::List::push: fn(&mut artifact::List, &str, Graph) -> Result<()>;
    artifact::List::only: fn(artifact::List, &[&str]) -> Result<artifact::List>;
    artifact::reproduce: fn(&artifact::List, &Path, &artifact::Options<'_>)
        -> Result<artifact::Artifact>;
}

generic! {
    artifact::List::read(path: impl AsRef<Path>) -> Result<artifact::List>;
}

// `eliminant::circuit`

same! {
    circuit::Known<u8> = StdResult<u8, String>;
}

fields! {
    circuit::Computed { summary: circuit::Summary, certificate: certificates::Certificate }
    circuit::Options<'static> { method: circuit::Method, tree: Option<&'static Tree>,
        cas: &'static dyn Cas, max_memory: u64, progress: &'static (dyn Fn(&str, u64, u64) + Sync) }
    circuit::Summary { circuit: Graph, terms: u64, degree: u32, edge_degrees: Vec<u32>,
        digest: String }
    circuit::RankedDecomposition { decomposition: rigidity::Decomposition, degree: u64,
        is_bound: bool }
    circuit::Estimate { terms: f64, bytes: f64, log10_terms: f64, log10_bytes: f64, rough: bool }
    circuit::CircuitInfo { separating_pairs: circuit::Known<Vec<Edge>>,
        symmetries: circuit::Known<rigidity::Symmetries>, edge_degrees: circuit::Known<Vec<u64>>,
        degree: circuit::Known<u64>, degree_bound: dashu_int::UBig, estimate: circuit::Estimate }
    circuit::Info { rank: usize, degrees_of_freedom: usize, is_rigid: bool, is_laman: bool,
        rigid_parts: circuit::Known<Vec<Graph>>, circuit_inside: Option<Graph>,
        circuit: Option<circuit::CircuitInfo> }
    circuit::Specialized { free: Graph, poly: Poly, probabilistic: bool }
    circuit::Difference { monomial: String, found: circuit::Fraction, expected: circuit::Fraction }
    circuit::Fraction { numerator: Integer, denominator: Integer }
    circuit::Rejection { diagnosis: circuit::Diagnosis, circuit: Option<Graph>,
        digest: Option<String>, claimed: Option<Graph> }
    circuit::VerifyOptions<'static> { circuit: Option<&'static Graph>,
        denominator: Option<&'static Integer>, compute: circuit::Options<'static> }
}

variants! {
    circuit::Method { Tuned, Cas }
    circuit::Diagnosis { Constant(circuit::Fraction), TermsDiffer { count: u64, missing: u64,
        extra: u64, first: Vec<circuit::Difference>, scale: circuit::Fraction, .. },
        NonZero { points: Vec<certificates::circuit::Point>, value: Option<circuit::Fraction>, .. },
        Multiple { constant: circuit::Fraction, power: u32, factor: Poly, variables: Graph,
        proved: bool, .. }, NotHomogeneous, WrongDegree { found: u64, expected: u64, .. },
        NotACircuit { support: Graph, why: String, .. }, Relabelled { map: Vec<[Vertex; 2]>,
        proved: bool, .. }, OtherCircuit { proved: bool, .. } }
    circuit::Verdict { Verified { summary: circuit::Summary, constant: circuit::Fraction,
        certificate: Box<certificates::Certificate>, .. }, Probable { summary: circuit::Summary,
        constant: circuit::Fraction, error_bits: u32, obstacle: String, .. },
        Rejected(Box<circuit::Rejection>) }
}

implements! {
    circuit::Computed: [Clone + Debug + Send + Sync];
    circuit::Method: [Plain + Copy + Default];
    circuit::Options<'static>: [Clone + Copy + Default + Send + Sync];
    circuit::Summary: [Plain + Display + Serialize];
    circuit::RankedDecomposition: [Plain];
    circuit::Estimate: [Clone + Copy + Debug + PartialEq + Display + Send + Sync];
    circuit::CircuitInfo: [Clone + Debug + PartialEq + Send + Sync];
    circuit::Info: [Clone + Debug + PartialEq + Send + Sync];
    circuit::Membership: [Clone + Debug + Send + Sync];
    circuit::Specialized: [Plain + Display];
    circuit::Diagnosis: [Clone + Debug + Send + Sync];
    circuit::Difference: [Plain];
    circuit::Fraction: [Plain + Display];
    circuit::Rejection: [Display + Clone + Debug + Send + Sync];
    circuit::Verdict: [Display + Serialize + Clone + Debug + Send + Sync];
    circuit::VerifyOptions<'static>: [Clone + Copy + Default + Send + Sync];
}

typed! {
    circuit::compute: fn(&Graph, &circuit::Options<'_>) -> Result<circuit::Computed>;
    circuit::ranked_decompositions: fn(&Graph) -> Result<Vec<circuit::RankedDecomposition>>;
    circuit::MAX_DEGREE_PIECE_VERTICES: usize;
    circuit::total_degree: fn(&Graph) -> Result<u64>;
    circuit::estimate: fn(&Graph) -> Result<circuit::Estimate>;
    circuit::require_memory: fn(&Graph, u64) -> Result<()>;
    circuit::CircuitInfo::connectivity: fn(&circuit::CircuitInfo) -> Option<usize>;
    circuit::info: fn(&Graph) -> Result<circuit::Info>;
    circuit::membership: fn(&certificates::circuit::Certificate, &dyn Cas)
        -> Result<circuit::Membership>;
    circuit::plan: fn(&Graph) -> Result<Tree>;
    circuit::specialize: fn(&Graph, &[(Edge, Rational)], &circuit::Options<'_>)
        -> Result<circuit::Specialized>;
    circuit::verify: fn(&Graph, Poly, &circuit::VerifyOptions<'_>) -> Result<circuit::Verdict>;
}

// `eliminant::eliminate`

fields! {
    eliminate::Elimination { modulus: Option<u64>, method: Option<eliminate::Method>,
        order: Vec<String>, parameters: Vec<String>, equations: Vec<String>, matrix: [usize; 2],
        rank: usize, exact: bool, monomial: String, factors: Vec<eliminate::Factor>, terms: usize,
        digest: String, notes: Vec<String>, certificate: certificates::Certificate }
    eliminate::EliminationOptions<'static> { method: eliminate::Method,
        order: Option<&'static [String]>, monomial: Option<&'static str>, modulus: Option<u64>,
        cas: &'static dyn Cas, max_memory: u64, progress: &'static (dyn Fn(&str, u64, u64) + Sync) }
    eliminate::Factor { polynomial: algebra::RationalPoly, multiplicity: u32, role: eliminate::Role,
        evidence: &'static str, finding: String }
    eliminate::PrintedMatrix { method: eliminate::Method, order: Vec<String>, matrix: [usize; 2],
        rank: usize, columns: Vec<String>, entries: Vec<Vec<String>> }
    eliminate::Explanation { order: Vec<String>, bkk: Option<Vec<u64>>, support: &'static str }
    eliminate::Resultant { polynomial: algebra::RationalPoly,
        composition: Option<eliminate::Composition>, common_factor: Option<algebra::RationalPoly>,
        notes: Vec<String>, certificate: Option<certificates::Certificate> }
    eliminate::ResultantOptions<'static> { modulus: Option<u64>, certify: bool,
        composition: eliminate::Composition, cas: &'static dyn Cas, max_memory: u64 }
}

variants! {
    eliminate::Composition { Auto, Composed, Expanded }
    eliminate::Method { Auto, Dixon, DixonMultiplier }
    eliminate::Role { Eliminant, Undecided, Extraneous }
}

implements! {
    eliminate::Composition: [Plain + Copy + Default];
    eliminate::Elimination: [Clone + Debug + Serialize + Display + Send + Sync];
    eliminate::EliminationOptions<'static>: [Clone + Copy + Default + Send + Sync];
    eliminate::Factor: [Clone + Debug + Serialize + Send + Sync];
    eliminate::PrintedMatrix: [Plain + Serialize + Display];
    eliminate::Explanation: [Display + Clone + Debug + Serialize + Send + Sync];
    eliminate::Method: [Plain + Copy + Default + Serialize + Display];
    eliminate::Role: [Plain + Copy + PartialOrd + Ord + Serialize + Display];
    eliminate::Resultant: [Clone + Debug + Send + Sync];
    eliminate::ResultantOptions<'static>: [Clone + Copy + Default + Send + Sync];
}

typed! {
    eliminate::composed_resultant: fn(&algebra::RationalPoly, &algebra::RationalPoly,
        &algebra::RationalPoly, Option<&algebra::RationalPoly>, &eliminate::ResultantOptions<'_>)
        -> Result<eliminate::Resultant>;
    eliminate::eliminate: fn(&System, &eliminate::EliminationOptions<'_>)
        -> Result<eliminate::Elimination>;
    eliminate::explain: fn(&System, &eliminate::EliminationOptions<'_>)
        -> Result<eliminate::Explanation>;
    eliminate::matrix: fn(&System, &eliminate::EliminationOptions<'_>)
        -> Result<eliminate::PrintedMatrix>;
    eliminate::Resultant::digest: fn(&eliminate::Resultant) -> String;
    eliminate::resultant: fn(&algebra::RationalPoly, &algebra::RationalPoly,
        &eliminate::ResultantOptions<'_>) -> Result<eliminate::Resultant>;
}

// `eliminant::io`

fields! {
    io::Instance { line: usize, values: StdResult<Vec<f64>, String> }
    io::Instances { name: String, rows: Vec<io::Instance> }
    io::EdgePolynomial { support: Graph, poly: Poly, denominator: Integer }
}

variants! {
    io::Language { Rust, Cpp, Python }
    io::Format { Terms, Text, Json, Latex, Mathematica, Maple, Singular, Macaulay2, Sage, Sympy }
}

implements! {
    io::svg::Layout: [Clone + Debug + Send + Sync];
    io::text::Text: [Clone + Debug + Send + Sync];
    io::AtomicFile: [Debug + Write + Send + Sync];
    io::Language: [Plain + Copy];
    io::CertifiedPolynomial<'static>: [Clone + Debug + Send + Sync];
    io::Format: [Plain + Copy];
    io::Instance: [Clone + Debug + PartialEq + Send + Sync];
    io::Instances: [Clone + Debug + PartialEq + Send + Sync];
    io::Solved: [Clone + Debug + Send + Sync];
    io::Placements<'static>: [Clone + Copy + Debug + Send + Sync];
    io::EdgePolynomial: [Plain];
}

typed! {
    io::svg::draw_graph: fn(&Graph, Option<Edge>, &io::svg::Layout) -> String;
    io::svg::draw_histogram: fn(&solver::Benchmark) -> String;
    io::svg::Layout::of_graph: fn(&Graph) -> io::svg::Layout;
    io::svg::Layout::of_tree: fn(&Tree) -> io::svg::Layout;
    io::svg::Layout::position: fn(&io::svg::Layout, Vertex) -> Option<[f64; 2]>;
    io::svg::Layout::size: fn(&io::svg::Layout) -> [f64; 2];
    io::svg::draw_tree: fn(&Tree) -> String;
    io::text::MAX_BYTES: u64;
    io::text::Text::name: fn(&io::text::Text) -> &str;
    io::text::Text::content: fn(&io::text::Text) -> &str;
    io::text::Text::is_legacy: fn(&io::text::Text) -> bool;
    io::text::Text::place: fn(&io::text::Text, usize) -> String;
    io::AtomicFile::file: fn(&io::AtomicFile) -> &std::fs::File;
    io::AtomicFile::is_stream: fn(&io::AtomicFile) -> bool;
    io::AtomicFile::error: fn(&io::AtomicFile, std::io::Error) -> Error;
    io::AtomicFile::commit: fn(io::AtomicFile) -> Result<()>;
    io::defer_signals_during_commits: fn();
    io::Language::allows_name: fn(io::Language, &str) -> bool;
    io::emit_solver: fn(&solver::Solver, io::Language, &str) -> Result<String>;
    io::certified_polynomial: fn(&certificates::Certificate) -> Result<&certificates::Polynomial>;
    io::export: fn(&certificates::Polynomial, io::Format, &mut dyn Write) -> std::io::Result<()>;
    io::export_membership: fn(&circuit::Membership, &mut dyn Write) -> std::io::Result<()>;
    io::require_plain_names: fn(&certificates::Polynomial) -> Result<()>;
    io::parse_graph: fn(&io::text::Text) -> Result<Graph>;
    io::to_graph6: fn(&Graph) -> String;
    io::Instances::solve: fn(&io::Instances, &solver::Solver, &solver::SolveOptions, u64)
        -> Result<io::Solved>;
    io::Solved::rows: fn(&io::Solved) -> &[(usize, solver::Solutions)];
    io::Solved::write_csv: fn(&io::Solved, &mut dyn Write) -> std::io::Result<()>;
    io::Solved::write_json: fn(&io::Solved, &mut dyn Write) -> std::io::Result<()>;
    io::parse_lengths: fn(&io::text::Text, bool, Option<f64>) -> Result<localize::Framework>;
    io::parse_rational: fn(&str) -> Result<Rational>;
    io::available_memory: fn() -> u64;
    io::parse_size: fn(&str) -> Result<u64>;
    io::parse_system: fn(&str) -> Result<System>;
    io::read_expressions: fn(&[&str], &str, &dyn Cas, u64) -> Result<Vec<algebra::RationalPoly>>;
    io::parse_tree: fn(&io::text::Text) -> Result<Tree>;
    io::tree_to_dot: fn(&Tree) -> String;
    io::tree_to_json: fn(&Tree) -> String;
    io::tree_to_text: fn(&Tree) -> String;
}

generic! {
    io::text::Text::read(path: impl AsRef<Path>) -> Result<io::text::Text>;
    io::text::Text::read_at_most(path: impl AsRef<Path>, limit: u64) -> Result<io::text::Text>;
    io::text::Text::decode(name: impl Into<String>, bytes: &[u8]) -> Result<io::text::Text>;
    io::text::Text::inline(name: impl Into<String>, content: &str) -> io::text::Text;
    io::text::Text::error(this: &io::text::Text, why: impl Display) -> Error;
    io::text::Text::error_at(this: &io::text::Text, offset: usize, why: impl Display) -> Error;
    io::AtomicFile::create(path: impl AsRef<Path>) -> Result<io::AtomicFile>;
    io::read_certificate(path: impl AsRef<Path>, max_memory: u64)
        -> Result<certificates::Certificate>;
    io::read_solver(path: impl AsRef<Path>, max_memory: u64) -> Result<solver::Solver>;
    io::CertifiedPolynomial::new ['a] (certificate: &'a certificates::Certificate, max_memory: u64)
        -> Result<io::CertifiedPolynomial<'a>>;
    io::CertifiedPolynomial::factor ['a] (certificate: &'a certificates::Certificate, number: usize)
        -> Result<io::CertifiedPolynomial<'a>>;
    io::CertifiedPolynomial::variables ['a, 's] (this: &'s io::CertifiedPolynomial<'a>)
        -> &'s [String];
    io::CertifiedPolynomial::term_count ['a] (this: &io::CertifiedPolynomial<'a>) -> u64;
    io::CertifiedPolynomial::write ['a] (this: &io::CertifiedPolynomial<'a>, format: io::Format,
        out: &mut dyn Write) -> std::io::Result<()>;
    io::read_graph(argument: impl AsRef<std::ffi::OsStr>) -> Result<Graph>;
    io::read_instances(path: impl AsRef<Path>, parameters: &[String]) -> Result<io::Instances>;
    io::read_anchors(argument: impl AsRef<Path>, framework: &localize::Framework)
        -> Result<Vec<localize::Anchor>>;
    io::read_lengths(path: impl AsRef<Path>, squared: bool) -> Result<localize::Framework>;
    io::Placements::to_svg ['a] (this: &io::Placements<'a>) -> Result<String>;
    io::Placements::summary ['a] (this: &io::Placements<'a>) -> String;
    io::Placements::new ['a] (framework: &'a localize::Framework, options: &localize::Options<'a>,
        found: &'a localize::Localization) -> io::Placements<'a>;
    io::Placements::write_table ['a] (this: &io::Placements<'a>, out: &mut dyn Write)
        -> std::io::Result<()>;
    io::Placements::write_json ['a] (this: &io::Placements<'a>, out: &mut dyn Write)
        -> std::io::Result<()>;
    io::Placements::write_csv ['a] (this: &io::Placements<'a>, out: &mut dyn Write)
        -> std::io::Result<()>;
    io::read_polynomial(path: impl AsRef<Path>, max_memory: u64) -> Result<io::EdgePolynomial>;
    io::read_system(path: impl AsRef<Path>) -> Result<System>;
    io::read_tree(path: impl AsRef<Path>) -> Result<Tree>;
}

// `eliminant::localize`

structs! {
    localize::Anchor { vertex: usize, at: [Rational; 2] }
    localize::Bar { ends: [usize; 2], squared: Rational, row: usize }
}

fields! {
    localize::Distance { variable: String, polynomial: Poly, source: localize::Source,
        probabilistic: bool, roots: Vec<localize::Root>, certainty: localize::Certainty,
        why_none: Option<String> }
    localize::Root { squared: String, length: Option<String>, attained: bool }
    localize::Options<'static> { tolerance: Option<f64>, anchors: &'static [localize::Anchor],
        limit: usize, digits: u32, max_memory: u64 }
    localize::Localization { placements: Vec<localize::Placement>, complete: bool,
        complex: Option<Integer>, generic: Option<Integer>, certainty: localize::Certainty,
        why_none: Option<String> }
    localize::Placement { points: Vec<[f64; 2]>, decimals: Vec<[String; 2]>, residual: Option<f64> }
}

variants! {
    localize::Source { Bar, Circuit(Graph), Limit { circuit: Graph, bars: Graph }, Placements }
    localize::Certainty { Proved, Numerical(String), Fitted }
}

implements! {
    localize::Distance: [Plain];
    localize::Root: [Plain];
    localize::Source: [Plain];
    localize::Anchor: [Plain];
    localize::Bar: [Plain];
    localize::Framework: [Plain];
    localize::Options<'static>: [Clone + Debug + Default + Send + Sync];
    localize::Localization: [Clone + Debug + PartialEq + Send + Sync];
    localize::Certainty: [Plain];
    localize::Placement: [Clone + Debug + PartialEq + Send + Sync];
}

typed! {
    localize::Distance::text: fn(&localize::Distance) -> String;
    localize::distance: fn(&localize::Framework, [usize; 2], &localize::Options<'_>)
        -> Result<localize::Distance>;
    localize::Framework::new: fn(&[([&str; 2], Rational, usize)]) -> Result<localize::Framework>;
    localize::Framework::names: fn(&localize::Framework) -> &[String];
    localize::Framework::bars: fn(&localize::Framework) -> &[localize::Bar];
    localize::Framework::vertex: fn(&localize::Framework, &str) -> Option<usize>;
    localize::Framework::graph: fn(&localize::Framework) -> Graph;
    localize::localize: fn(&localize::Framework, &localize::Options<'_>)
        -> Result<localize::Localization>;
    localize::MAX_DIGITS: u32;
}

// `eliminant::rigidity`

same! {
    Vertex = u64;
}

fields! {
    rigidity::DegreeBound { total: Option<u64>, edges: Vec<Option<u64>> }
    rigidity::Decomposition { left: Graph, right: Graph, edge: Edge }
    rigidity::CanonicalForm { graph: Graph, relabelling: BTreeMap<Vertex, Vertex> }
    rigidity::Symmetries { order: dashu_int::UBig, edge_orbits: Vec<Vec<Edge>> }
    rigidity::Node { graph: Graph, origin: rigidity::Origin }
}

enums! {
    rigidity::CayleyIndex { Border, Vertex(Vertex) }
    rigidity::Origin { Leaf(rigidity::Minor), Resultant { left: usize, right: usize, edge: Edge } }
}

implements! {
    rigidity::DegreeBound: [Plain];
    Edge: [Plain + Copy + Hash + PartialOrd + Ord + Display];
    Graph: [FromIterator<Edge>];
    Graph: [Plain + Default + Hash + PartialOrd + Ord + Display];
    rigidity::Decomposition: [Plain + Hash + PartialOrd + Ord];
    rigidity::CanonicalForm: [Plain];
    rigidity::Symmetries: [Plain];
    rigidity::CayleyIndex: [Plain + Copy + Hash + PartialOrd + Ord];
    rigidity::Minor: [Plain + Copy + Hash + PartialOrd + Ord];
    rigidity::Node: [Plain];
    rigidity::Origin: [Plain + Copy + Hash];
    Tree: [Plain];
}

typed! {
    rigidity::catalogue::get: fn(&str) -> Option<Graph>;
    rigidity::catalogue::name_of: fn(&Graph) -> Option<&'static str>;
    rigidity::degree_bounds: fn(&Tree) -> Vec<rigidity::DegreeBound>;
    rigidity::tight_degree_bounds: fn(&Tree) -> Vec<rigidity::DegreeBound>;
    rigidity::MAX_CENSUS_VERTICES: usize;
    rigidity::MAX_DECOMPOSITION_VERTICES: usize;
    rigidity::circuits: fn(usize) -> Result<Vec<Graph>>;
    rigidity::decompositions: fn(&Graph) -> Result<Vec<rigidity::Decomposition>>;
    Edge::new: fn(Vertex, Vertex) -> Option<Edge>;
    Edge::ends: fn(Edge) -> [Vertex; 2];
    Edge::variable: fn(Edge) -> String;
    Graph::complete: fn(&[Vertex]) -> Graph;
    Graph::edges: fn(&Graph) -> &[Edge];
    Graph::vertices: fn(&Graph) -> Vec<Vertex>;
    Graph::position: fn(&Graph, Edge) -> Option<usize>;
    Graph::contains: fn(&Graph, Edge) -> bool;
    Graph::union: fn(&Graph, &Graph) -> Graph;
    Graph::with: fn(&Graph, Edge) -> Graph;
    Graph::without: fn(&Graph, Edge) -> Graph;
    rigidity::MAX_TREE_NODES: usize;
    rigidity::MAX_TREE_VERTICES: usize;
    rigidity::k4_tree: fn(&Graph) -> Result<Tree>;
    rigidity::degrees_of_freedom: fn(&Graph) -> usize;
    rigidity::find_circuit: fn(&Graph) -> Option<Graph>;
    rigidity::fundamental_circuit: fn(&Graph, Edge) -> Option<Graph>;
    rigidity::is_circuit: fn(&Graph) -> bool;
    rigidity::is_laman: fn(&Graph) -> bool;
    rigidity::is_rigid: fn(&Graph) -> bool;
    rigidity::is_sparse: fn(&Graph) -> bool;
    rigidity::rank: fn(&Graph) -> usize;
    rigidity::require_circuit: fn(&Graph) -> Result<()>;
    rigidity::rigid_components: fn(&Graph) -> Vec<Graph>;
    rigidity::combinatorial_resultant: fn(&Graph, &Graph, Edge) -> Result<Graph>;
    rigidity::connectivity: fn(&Graph) -> Result<usize>;
    rigidity::henneberg_ii: fn(&Graph, Edge, Vertex, Vertex) -> Result<Graph>;
    rigidity::inverse_combinatorial_resultant: fn(&Graph) -> Result<rigidity::Decomposition>;
    rigidity::inverse_henneberg_ii: fn(&Graph, Vertex) -> Vec<(Edge, Graph)>;
    rigidity::separating_pairs: fn(&Graph) -> Result<Vec<Edge>>;
    rigidity::two_split: fn(&Graph, Edge) -> Result<rigidity::Decomposition>;
    rigidity::two_sum: fn(&Graph, &Graph) -> Result<Graph>;
    rigidity::MAX_COUNTED_PIECE_VERTICES: usize;
    rigidity::MAX_COUNTED_VERTICES: usize;
    rigidity::edge_degrees: fn(&Graph) -> Result<Vec<u64>>;
    rigidity::realizations: fn(&Graph) -> Result<u64>;
    rigidity::MAX_SYMMETRY_VERTICES: usize;
    rigidity::canonical_form: fn(&Graph) -> Result<rigidity::CanonicalForm>;
    rigidity::isomorphism: fn(&Graph, &Graph) -> Result<Option<BTreeMap<Vertex, Vertex>>>;
    rigidity::symmetries: fn(&Graph) -> Result<rigidity::Symmetries>;
    rigidity::Minor::new: fn([rigidity::CayleyIndex; 5], [rigidity::CayleyIndex; 5])
        -> Option<rigidity::Minor>;
    rigidity::Minor::k4: fn([Vertex; 4]) -> Option<rigidity::Minor>;
    rigidity::Minor::is_k4: fn(&rigidity::Minor) -> bool;
    rigidity::Minor::rows: fn(&rigidity::Minor) -> [rigidity::CayleyIndex; 5];
    rigidity::Minor::columns: fn(&rigidity::Minor) -> [rigidity::CayleyIndex; 5];
    rigidity::Minor::graph: fn(&rigidity::Minor) -> Graph;
    Tree::nodes: fn(&Tree) -> &[rigidity::Node];
    Tree::root: fn(&Tree) -> &rigidity::Node;
}

generic! {
    rigidity::catalogue::names() -> impl Iterator<Item = &'static str>;
    rigidity::catalogue::circuits() -> impl Iterator<Item = (&'static str, Graph)>;
    Graph::relabel(this: &Graph, label: impl Fn(Vertex) -> Vertex) -> Graph;
    Tree::new(origins: impl IntoIterator<Item = rigidity::Origin>) -> Result<Tree>;
}

// `eliminant::solver`

same! {
    solver::Partition = certificates::template::Partition;
}

fields! {
    solver::GenerateOptions<'static> { goal: solver::Goal, seed: u64, time: Duration,
        progress: &'static (dyn Fn(&str, u64, u64) + Sync) }
    solver::Generated { solver: solver::Solver, solutions: usize,
        solutions_with_multiplicity: usize, template: [usize; 2], eigenproblem: usize,
        action: String, partition: certificates::template::Partition,
        condition: Option<Vec<String>>, stability: solver::SampleStability, cut_short: bool,
        notes: Vec<String> }
    solver::SampleStability { instances: usize, mean: f64, median: f64, failures: f64 }
    solver::Solution { values: Vec<[f64; 2]>, residual: f64 }
    solver::Solutions { solutions: Vec<solver::Solution>, degenerate: Option<solver::Degeneracy> }
    solver::SolveOptions { real: bool, polish: bool }
    solver::Benchmark { instances: usize, relative: solver::Stability, over_norm: solver::Stability,
        time: Duration }
    solver::Stability { mean: f64, median: f64, failures: f64, logarithms: Vec<f64> }
}

variants! {
    solver::Degeneracy { Data(String), Range, Singular, Eigenvalues, Fewer { found: usize,
        generic: usize }, Multiple }
    solver::Goal { Size, Speed }
}

implements! {
    solver::ActionSolver: [Clone + Debug + Send + Sync];
    solver::Outline: [Clone + Debug + Display + Send + Sync];
    solver::GenerateOptions<'static>: [Clone + Copy + Default + Send + Sync];
    solver::Generated: [Clone + Debug + Serialize + Display + Send + Sync];
    solver::SampleStability: [Clone + Debug + Serialize + Send + Sync];
    solver::Degeneracy: [Plain + Display];
    solver::Solutions: [From<solver::Degeneracy>];
    solver::Solution: [Clone + Debug + PartialEq + Send + Sync];
    solver::Solutions: [Clone + Debug + PartialEq + Send + Sync];
    solver::SolveOptions: [Clone + Copy + Debug + Default + Send + Sync];
    solver::Goal: [Plain + Copy + Default];
    solver::Benchmark: [Clone + Debug + Send + Sync];
    solver::Stability: [Clone + Debug + PartialEq + Send + Sync];
    solver::Solver: [Clone + Debug + Send + Sync];
}

typed! {
    solver::ActionSolver::action_matrix: fn(&solver::ActionSolver, &[f64])
        -> Result<Option<Vec<Vec<f64>>>>;
    solver::ActionSolver::action_matrix_modulo: fn(&solver::ActionSolver, u64, &[u64])
        -> Result<Option<Vec<Vec<u64>>>>;
    solver::ActionSolver::outline: fn(&solver::ActionSolver) -> solver::Outline;
    solver::ActionSolver::new: fn(&System, usize, Vec<(usize, Vec<u32>)>, Vec<Vec<u32>>)
        -> Result<solver::ActionSolver>;
    solver::ActionSolver::to_solver: fn(&solver::ActionSolver) -> Result<solver::Solver>;
    solver::ActionSolver::unknowns: fn(&solver::ActionSolver) -> &[String];
    solver::ActionSolver::action: fn(&solver::ActionSolver) -> usize;
    solver::ActionSolver::rows: fn(&solver::ActionSolver) -> &[(usize, Vec<u32>)];
    solver::ActionSolver::excess: fn(&solver::ActionSolver) -> &[Vec<u32>];
    solver::ActionSolver::reducible: fn(&solver::ActionSolver) -> &[Vec<u32>];
    solver::ActionSolver::basis: fn(&solver::ActionSolver) -> &[Vec<u32>];
    solver::Outline::to_json: fn(&solver::Outline) -> serde_json::Value;
    solver::generate: fn(&System, &solver::GenerateOptions<'_>) -> Result<solver::Generated>;
    solver::Solver::schur_complement: fn(&solver::Solver, &[f64]) -> Result<Option<Vec<Vec<f64>>>>;
    solver::Solver::schur_complement_modulo: fn(&solver::Solver, u64, &[u64])
        -> Result<Option<Vec<Vec<u64>>>>;
    solver::Solver::outline: fn(&solver::Solver) -> solver::Outline;
    solver::Solver::to_action: fn(&solver::Solver) -> solver::ActionSolver;
    solver::Solver::solve: fn(&solver::Solver, &[f64], &solver::SolveOptions)
        -> Result<solver::Solutions>;
    solver::Solver::benchmark: fn(&solver::Solver, usize, u64, bool) -> solver::Benchmark;
    solver::Solver::from_certificate: fn(&certificates::Certificate) -> Result<solver::Solver>;
    solver::Solver::to_certificate: fn(&solver::Solver) -> certificates::Certificate;
    solver::Solver::unknowns: fn(&solver::Solver) -> &[String];
    solver::Solver::parameters: fn(&solver::Solver) -> &[String];
    solver::Solver::solution_count: fn(&solver::Solver) -> usize;
    solver::Solver::template_size: fn(&solver::Solver) -> [usize; 2];
    solver::Solver::eigenproblem_size: fn(&solver::Solver) -> usize;
}

// The root of `eliminant`

same! {
    Result<u8> = StdResult<u8, Error>;
}

variants! {
    Error { Input(String), Limit(String), Io { place: String, source: std::io::Error },
        Internal(String) }
}

implements! {
    Error: [Debug + std::error::Error + Display + Send + Sync];
}

same! {
    eliminant::certificates::Certificate = certificates::Certificate;
}

implements! {
    &'static dyn Cas: [Send + Sync];
}

#[cfg(feature = "symbolica")]
implements! {
    algebra::Symbolica: [Clone + Copy + Debug + Cas + Send + Sync];
}

#[cfg(feature = "symbolica")]
typed! {
    algebra::Symbolica::licensed: fn() -> Result<&'static algebra::Symbolica>;
}

/// This crate does not depend on `num-bigint`, so its type is inferred here and not named.
#[test]
fn a_stored_integer_converts_to_and_from_a_big_one() {
    let stored: certificates::Integer = "100000000000000000000".parse().unwrap();
    let certificates::Integer::Big(mut big) = stored.clone() else { panic!("{stored:?}") };
    assert!(std::any::type_name_of_val(&*big).starts_with("num_bigint::"));
    assert_eq!(certificates::Integer::from(*big.clone()), stored);
    *big = (&certificates::Integer::Small(7)).into();
    assert_eq!(big.to_string(), "7");
}
