//! The text that the benchmarks run on.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tantivy::tokenizer::{TokenStream, Tokenizer};

/// Names files with a passage on each line, or folders of `*.docs.txt`, parted as in `PATH`.
const VARIABLE: &str = "PASSAGES";

pub struct Passages {
    pub name: String,
    text: String,
}

impl Passages {
    /// The sets that `PASSAGES` names, or else a sample so small that it stays in the cache.
    pub fn all() -> Vec<Self> {
        let Some(paths) = env::var_os(VARIABLE) else {
            return vec![Self { name: "sample".into(), text: include_str!("sample.txt").into() }];
        };
        let all =
            Vec::from_iter(env::split_paths(&paths).flat_map(files_in).map(|it| Self::read(&it)));
        assert!(!all.is_empty(), "{VARIABLE} names no file, and no folder with *.docs.txt");
        all
    }

    fn read(path: &Path) -> Self {
        let text =
            fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Self { name: name.trim_end_matches(".txt").trim_end_matches(".docs").into(), text }
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    let Ok(folder) = fs::read_dir(&path) else { return vec![path] };
    let mut files = Vec::from_iter(folder.flatten().map(|entry| entry.path()));
    files.retain(|file| file.to_string_lossy().ends_with(".docs.txt"));
    files.sort();
    files
}

pub fn drain(tokenizer: &mut impl Tokenizer, text: &str) {
    let mut stream = tokenizer.token_stream(text);
    while stream.advance() {
        black_box(stream.token());
    }
}
