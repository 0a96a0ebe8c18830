//! `tantivy_han._native`, on which the Python package `tantivy_han` is built.
//!
//! The package has the public classes, their defaults and their documentation. Each method here
//! reads its arguments, does its work without the GIL, and takes the GIL to build the result.

mod dictionaries;
mod error;
mod fork;
mod index;
mod signals;
mod sqlite;
mod terms;
mod tokenizer;
mod tokens;
mod word;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::dictionaries::{Dictionaries, read_text};
    #[pymodule_export]
    use crate::fork::{after_fork_in_child, after_fork_in_parent, before_fork};
    #[pymodule_export]
    use crate::index::{Documents, Index, Matches, Snippets};
    #[pymodule_export]
    use crate::tokenizer::{Tokenizer, normalize};
    #[pymodule_export]
    use crate::word::Word;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
