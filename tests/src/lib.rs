//! Runs the two programs as a user would.
