//! The coefficients as formulas, in the syntax that the three languages share. Parameters are
//! written by position, so no name of the user's becomes an identifier.

use crate::algebra::program::{Node, NodeId};
use crate::base::Context;

/// An operand longer than this gets a name, so that a formula fits on a line.
const WIDTH: usize = 76;

/// How tightly a formula holds together.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    #[default]
    Atom,
}

#[derive(Clone, Default)]
struct Formula {
    text: String,
    binding: Binding,
}

impl Formula {
    fn at_least(self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text }
    }
}

/// Formulas in `p[0]`, `p[1]`, … and `t0`, `t1`, …, which round as the program does.
pub(super) struct Formulas {
    /// What `t0`, `t1`, … stand for.
    pub shared: Vec<String>,
    /// One for each root.
    pub results: Vec<String>,
}

impl Formulas {
    pub fn new(nodes: &[Node], roots: &[NodeId], cx: &Context) -> Self {
        let mut uses = vec![0usize; nodes.len()];
        roots.iter().for_each(|&root| uses[root] += 1);
        for (id, node) in nodes.iter().enumerate().rev() {
            if uses[id] > 0 {
                node.operands().for_each(|operand| uses[operand] += 1);
            }
        }
        let mut this = Self { shared: Vec::new(), results: Vec::new() };
        let mut formulas = vec![Formula::default(); nodes.len()];
        let used = nodes.iter().enumerate().filter(|&(id, _)| uses[id] > 0);
        for (id, node) in used.take_while(|_| !cx.is_cancelled()) {
            let of = |operand: NodeId| formulas[operand].clone();
            let formula = match *node {
                Node::Constant(ref constant) => {
                    let value = constant.to_f64().value();
                    let binding = if value < 0.0 { Binding::Sign } else { Binding::Atom };
                    Formula { text: format!("{value:?}"), binding }
                }
                Node::Variable(at) => Formula { text: format!("p[{at}]"), binding: Binding::Atom },
                Node::Neg(a) => {
                    let text = format!("-{}", this.shortened(of(a)).at_least(Binding::Atom));
                    Formula { text, binding: Binding::Sign }
                }
                Node::Add(a, b) => this.operation(of(a), '+', of(b)),
                Node::Sub(a, b) => this.operation(of(a), '-', of(b)),
                Node::Mul(a, b) => this.operation(of(a), '*', of(b)),
            };
            let shared = uses[id] > 1 && node.operands().next().is_some();
            formulas[id] = if shared { this.named(formula) } else { formula };
        }
        this.results = roots.iter().map(|&root| formulas[root].text.clone()).collect();
        this
    }

    fn operation(&mut self, mut left: Formula, sign: char, mut right: Formula) -> Formula {
        let (binding, tighter) = match sign {
            '*' => (Binding::Product, Binding::Sign),
            _ => (Binding::Sum, Binding::Product),
        };
        while left.text.len() + right.text.len() > WIDTH {
            let longer = if left.text.len() < right.text.len() { &mut right } else { &mut left };
            *longer = self.named(std::mem::take(longer));
        }
        // Exchanging operands saves brackets, and unlike regrouping it keeps the rounding.
        if sign != '-' && right.binding == binding && left.binding != binding {
            std::mem::swap(&mut left, &mut right);
        }
        let text = format!("{} {sign} {}", left.at_least(binding), right.at_least(tighter));
        Formula { text, binding }
    }

    fn shortened(&mut self, formula: Formula) -> Formula {
        if formula.text.len() > WIDTH { self.named(formula) } else { formula }
    }

    fn named(&mut self, formula: Formula) -> Formula {
        self.shared.push(formula.text);
        Formula { text: format!("t{}", self.shared.len() - 1), binding: Binding::Atom }
    }
}
