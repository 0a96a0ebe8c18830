//! What users have stored must keep working. A failure here is a broken promise: mend the code,
//! and never the golden values or the files under `fixtures/`.

mod golden;
#[cfg(feature = "tantivy")]
mod index;
mod loader;
#[path = "../common/random_text.rs"]
mod random_text;

use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stability/fixtures").join(name)
}
