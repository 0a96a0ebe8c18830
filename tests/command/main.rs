//! The `tantivy-han` command, run as a user runs it.

#![cfg(feature = "cli")]

mod eval;
mod files;
mod folders;
mod keywords;
mod pipes;
mod search;
mod segment;
mod synonyms;
mod tokenize;
mod train;

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder that commands run in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `arguments` are parted by ASCII spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tantivy-han"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str, stdin: &str) -> Output {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, stdin).unwrap();
        self.command(arguments).stdin(File::open(&file).unwrap()).output().unwrap()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    fn output(&self, arguments: &str, stdin: &str) -> String {
        let Output { status, stdout, stderr } = self.run(arguments, stdin);
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// Each line of such an output, as JSON.
    #[track_caller]
    fn json(&self, arguments: &str, stdin: &str) -> Vec<Value> {
        let output = self.output(&format!("{arguments} --format json"), stdin);
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Asserts that a run fails without a panic or any output, and names `cause`.
    #[track_caller]
    fn assert_refuses(&self, arguments: &str, cause: &str) {
        let Output { status, stdout, stderr } = self.run(arguments, "");
        let message = String::from_utf8(stderr).unwrap();
        assert!(matches!(status.code(), Some(1 | 2)), "{arguments}: {status}: {message}");
        assert!(message.contains(cause), "{arguments}: {message}");
        assert_eq!(String::from_utf8_lossy(&stdout), "", "{arguments}");
    }
}
