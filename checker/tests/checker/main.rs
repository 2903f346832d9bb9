//! The checker against certificates that a naive builder makes, true and forged.

mod artifact;
mod builder;
mod command;
mod equations;
mod expansion;
mod forgeries;
mod formula;
mod hostile;
mod naive;
mod template;
mod truths;
