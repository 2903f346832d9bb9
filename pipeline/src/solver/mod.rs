//! Solvers for minimal problems, by sparse resultants.
//!
//! The method is that of Bhayani, Heikkilä and Kukelova, *Sparse resultant based minimal solvers in
//! computer vision and their connection with the action matrix*. A [`Solver`] is made once for a
//! system, and then solves its instances numerically.

mod action;
mod bench;
mod budget;
mod count;
mod dense;
mod emit;
mod equations;
mod generate;
mod histogram;
mod instances;
mod monomial;
mod normal;
mod online;
mod search;
mod stability;
mod template;

use std::path::Path;

pub use action::{ActionSolver, Outline, Show};
pub use bench::{Bench, Benchmark};
use eliminant_certificates::Certificate;
use eliminant_certificates::template as stored;
pub use eliminant_certificates::template::Partition;
pub use emit::{Emit, Emitted, Language};
use equations::Equations;
pub use generate::{Generate, Generated, SampleStability};
pub use histogram::draw_histogram;
pub use instances::{Instance, Instances, Solve, Solved};
use monomial::Monomial;
pub use online::{Degeneracy, Solution, Solutions};
pub use search::Goal;
pub use stability::Stability;
use template::{Layout, Template};

use crate::base::{Cause, Context, Fault, Place, Result, read_certificate};
pub use crate::released::solver::*;

/// A system with an elimination template for it.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::solver::{Generate, Instances, Solve};
///
/// let cx = Context::default();
/// let system = eliminant::algebra::parse_system("unknowns: x\nx^2 = a")?;
/// let solver = cx.run(Generate::new(&system))?.solver;
/// let solved = cx.run(Solve::new(&solver, &Instances::from_iter([vec![9.0]])))?;
/// let (_line, found) = &solved.rows()[0];
/// assert!((found.solutions[1].values[0][0] - 3.0).abs() < 1e-14);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    equations: Equations,
    template: Template,
    layout: Layout,
    solutions: usize,
    instance: stored::Instance,
}

fn malformed(why: impl std::fmt::Display) -> Fault {
    Cause::Invalid.fault(format!("the template is malformed: {why}"))
}

/// Whether it can go into source code and tables as it is.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl Solver {
    /// Checks the form of the template, but not that its block is invertible.
    fn new(
        equations: Equations,
        template: Template,
        solutions: usize,
        instance: stored::Instance,
    ) -> Result<Self> {
        let layout = Layout::new(&equations, &template)?;
        if !(1..=template.basis.len()).contains(&solutions) {
            let most = template.basis.len();
            return Err(malformed(format!("it claims {solutions} solutions, not 1 to {most}")));
        }
        if instance.point.len() != equations.parameters.len() {
            return Err(malformed("its instance does not have a value for each parameter"));
        }
        Ok(Self { equations, template, layout, solutions, instance })
    }

    /// The solver of a template's certificate. Whether its claim holds is for a checker to say.
    pub fn load(certificate: &Certificate, cx: &Context) -> Result<Self> {
        let Certificate::Template(stored) = certificate else {
            let subject = match certificate {
                Certificate::Circuit(_) => "a circuit polynomial",
                Certificate::Elimination(_) => "an elimination",
                Certificate::Formula(_) => "a formula",
                _ => "a resultant",
            };
            return Err(Cause::WrongKind.fault(format!(
                "this is the certificate of {subject}, not of a solver; `eliminant solver \
                 generate` makes one"
            )));
        };
        let plain = |set: &[stored::Monomial]| set.iter().map(|m| m.0.clone()).collect();
        let rows = stored.rows.iter().map(|row| (row.equation as usize, row.multiplier.0.clone()));
        let template = Template {
            action: stored.action as usize,
            partition: stored.partition,
            rows: rows.collect(),
            eliminated: plain(&stored.eliminated),
            basis: plain(&stored.basis),
        };
        let equations = Equations::from_certificate(stored, cx)?;
        Self::new(equations, template, stored.solutions as usize, stored.instance.clone())
    }

    /// The certificate, which holds all of the solver.
    pub fn to_certificate(&self) -> Certificate {
        let Self { equations, template, .. } = self;
        let wrapped = |set: &[Monomial]| set.iter().cloned().map(stored::Monomial).collect();
        let rows = template.rows.iter().map(|(equation, multiplier)| stored::Row {
            equation: *equation as u32,
            multiplier: stored::Monomial(multiplier.clone()),
        });
        Certificate::Template(Box::new(stored::Certificate {
            unknowns: equations.unknowns.clone(),
            parameters: equations.parameters.clone(),
            auxiliary: equations.auxiliary,
            program: equations.source.clone(),
            equations: equations.roots.clone(),
            action: template.action as u32,
            partition: template.partition,
            rows: rows.collect(),
            eliminated: wrapped(&template.eliminated),
            basis: wrapped(&template.basis),
            instance: self.instance.clone(),
            solutions: self.solutions as u32,
        }))
    }

    /// The unknowns of the system. One that the generator added is not among them.
    pub fn unknowns(&self) -> &[String] {
        &self.equations.unknowns[..self.equations.reported()]
    }

    /// The parameters, in the order in which an instance has their values.
    pub fn parameters(&self) -> &[String] {
        &self.equations.parameters
    }

    /// How many solutions generic data have. The count is probabilistic.
    pub fn solution_count(&self) -> usize {
        self.solutions
    }

    /// The rows and the columns of the template.
    pub fn template_size(&self) -> [usize; 2] {
        let rows = self.template.rows.len();
        [rows, rows + self.eigenproblem_size()]
    }

    /// The number of eigenvalues, of which some may be spurious.
    pub fn eigenproblem_size(&self) -> usize {
        self.template.basis.len()
    }
}

/// Reads the certificate of a template, as [`read_certificate`] does, and makes its solver.
pub fn read_solver(path: impl AsRef<Path>, cx: &Context) -> Result<Solver> {
    let path = path.as_ref();
    let name = if path == Path::new("-") { Path::new("standard input") } else { path }.display();
    Solver::load(&read_certificate(path, cx)?, cx).map_err(|why| why.at(Place::input(name)))
}
