//! Brings an index up to date with some files and folders, in one commit.

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tantivy_han::files::Encoding;
use tantivy_han::index::{self, Batch, HanIndex};

use super::catalog::{Catalog, Entry, stamp};
use super::read::read;
use super::walk::{self, Found};
use super::{Passage, text};
use crate::failure::{Failure, warn};
use crate::progress::Progress;

/// How many text files met each fate.
#[derive(Default)]
pub struct Summary {
    read: usize,
    unchanged: usize,
    removed: usize,
    failed: usize,
}

/// A file that is under none of `roots` stays for as long as it exists. `excluded` is the index's
/// own folder.
pub fn update(
    index: &HanIndex,
    roots: &[PathBuf],
    excluded: Option<&Path>,
    encoding: Option<Encoding>,
) -> Result<Summary, Failure> {
    let encoding = encoding.unwrap_or(Encoding::AUTO);
    let progress = Progress::spinner("listing files");
    let (mut catalog, found) = (Catalog::load(index)?, walk::find(roots, excluded));
    drop(progress);
    let (mut batch, mut summary) = (index.batch(), Summary::default());
    let mut next_number = catalog.0.values().map(|entry| entry.number + 1).max().unwrap_or(0);

    let root_names = Vec::from_iter(roots.iter().map(|root| walk::name(root)));
    let gone = catalog.0.keys().filter(|name| is_gone(name, &root_names, &found));
    let gone = Vec::from_iter(gone.cloned());
    for entry in gone.iter().filter_map(|name| catalog.0.remove(name)) {
        entry.ids().try_for_each(|id| batch.delete(id))?;
        summary.removed += entry.passages.min(1);
    }

    let mut has_changed = !gone.is_empty();
    let progress = Progress::steps(found.files.len(), "reading files");
    for (name, (path, file)) in found.files {
        progress.step();
        let (stamp, old) = (stamp(&file, encoding), catalog.0.get(&name));
        if let Some(old) = old.filter(|old| old.stamp == stamp) {
            summary.unchanged += old.passages.min(1);
            continue;
        }
        let source = match read(&path, encoding) {
            Ok(source) => source,
            // What the index has of it stays, and the next run tries again.
            Err(error) => {
                progress.suspend(|| warn(error.in_file(path)));
                summary.failed += 1;
                continue;
            }
        };
        old.into_iter().flat_map(Entry::ids).try_for_each(|id| batch.delete(id))?;
        let mut entry = Entry { number: next_number, stamp, passages: 0 };
        if let Some(source) = source {
            add(&mut batch, &mut entry, &name, &source)?;
            summary.read += 1;
        }
        catalog.0.insert(name, entry);
        (next_number, has_changed) = (next_number + 1, true);
    }
    drop(progress);

    if has_changed {
        let _progress = Progress::spinner("indexing");
        catalog.save(&mut batch)?;
        batch.commit()?;
    }
    Ok(summary)
}

fn is_gone(name: &str, roots: &[String], found: &Found) -> bool {
    let is_under = |folders: &[String]| folders.iter().any(|it| Path::new(name).starts_with(it));
    let is_missing = || {
        let error = Path::new(name).symlink_metadata().err().map(|error| error.kind());
        // A name with escaped bytes is not the file's own.
        matches!(error, Some(ErrorKind::NotFound | ErrorKind::NotADirectory))
            && !name.contains("\\x")
    };
    !found.files.contains_key(name)
        && !is_under(&found.unreadable)
        && (is_under(roots) || is_missing())
}

fn add(batch: &mut Batch<'_>, entry: &mut Entry, name: &str, source: &str) -> index::Result<()> {
    let path = Path::new(name);
    let outline = text::outline(path, source);
    let stem = path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
    let title = Vec::from_iter(outline.title.into_iter().chain(stem));
    entry.passages = outline.sections.len();
    entry.ids().zip(outline.sections).try_for_each(|(id, section)| {
        let text::Section { headings, text, lines } = section;
        let (file, path, title) = (entry.number, name.into(), title.clone());
        batch.add(Passage { id, file, path, title, headings, text, lines })
    })
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { read, unchanged, removed, failed } = self;
        write!(f, "{read} read, {unchanged} unchanged, {removed} removed, {failed} unreadable")
    }
}
