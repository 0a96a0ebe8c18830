//! `tantivy-han index`

use std::io::Write;
use std::path::{Path, PathBuf};

use tantivy_han::Error;
use tantivy_han::index::{self, HanIndex};

use crate::failure::{Failure, Outcome, tell, warn};
use crate::progress::Progress;
use crate::settings::Settings;
use crate::{folder, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The index's own folder, which is created if need be
    index: PathBuf,
    /// Files and folders. Hidden and binary files are skipped, and so is what .gitignore lists
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Outcome {
    let mut roots = Vec::new();
    for path in &arguments.paths {
        match path.canonicalize() {
            Ok(root) => roots.push(root),
            Err(error) => warn(Error::from(error).in_file(path)),
        }
    }
    if roots.is_empty() {
        return Err(Error::Invalid("there is nothing to index".into()).into());
    }
    let index = open(&arguments.index, settings)?;
    // Another run must not change the list of files after this one has read it.
    index.lock()?;
    let own_folder = arguments.index.canonicalize().ok();
    roots.retain(|root| own_folder.as_ref().is_none_or(|own| !root.starts_with(own)));
    let summary = folder::update(&index, &roots, own_folder.as_deref(), settings.encoding)?;
    index.unlock()?;
    let mut out = output::stdout();
    writeln!(out, "{summary}")?;
    Ok(out.flush()?)
}

fn open(path: &Path, settings: &Settings) -> Result<HanIndex, Failure> {
    let builder = folder::with_fields(HanIndex::builder()).with_tokenizer(settings.tokenizer()?);
    folder::claim(path)?;
    Ok(match builder.clone().open(path) {
        Err(index::Error::Drift(cause)) => {
            tell(format_args!("{cause}, so it is indexed again"));
            let _progress = Progress::spinner("indexing");
            builder.with_reindex(true).open(path)?
        }
        opened => opened?,
    })
}
