//! Finds the files under some paths.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::Metadata;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::failure::warn;

#[derive(Default)]
pub struct Found {
    /// Each after its name in the index.
    pub files: BTreeMap<String, (PathBuf, Metadata)>,
    /// The names of what could not be listed.
    pub unreadable: Vec<String>,
}

/// It skips hidden files, symbolic links, what `.gitignore` or `.ignore` lists, and `excluded`.
pub fn find(roots: &[PathBuf], excluded: Option<&Path>) -> Found {
    let mut found = Found::default();
    for root in roots {
        let excluded = excluded.map(Path::to_owned);
        let mut walk = WalkBuilder::new(root);
        walk.require_git(false)
            .filter_entry(move |entry| Some(entry.path()) != excluded.as_deref());
        for entry in walk.build() {
            match entry.and_then(|entry| Ok((entry.metadata()?, entry.into_path()))) {
                Ok((file, path)) if file.is_file() => {
                    found.files.insert(name(&path), (path, file));
                }
                Ok(_) => {}
                Err(error) => {
                    found.unreadable.extend(path_of(&error).map(name));
                    warn(error);
                }
            }
        }
    }
    found
}

/// A byte that is not UTF-8 is written as `\xA4`, so that two such names stay different.
pub fn name(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name.push_str(chunk.valid());
        chunk.invalid().iter().for_each(|byte| _ = write!(name, "\\x{byte:02X}"));
    }
    name
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}
