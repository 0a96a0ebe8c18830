//! The parts that more than one method is built from.

pub mod counts;
pub mod lattice;
pub mod lexicon;
pub mod linear;
pub mod position;
pub mod svm;
pub mod text;
