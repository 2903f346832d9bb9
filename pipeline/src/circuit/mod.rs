//! Circuit polynomials: the plan, the elimination and its certificate.
