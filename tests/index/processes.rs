//! Kills, full disks and several writers. Each test runs its own program again as the child.

#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use serde_json::json;
use tantivy_han::index::{Error, HanIndex};

use crate::{document, files, noise};

const FOLDER: &str = "TANTIVY_HAN_TEST_FOLDER";
const BATCH: usize = 50;

/// The folder to work on, if this is a child.
fn as_child() -> Option<PathBuf> {
    env::var_os(FOLDER).map(PathBuf::from)
}

/// Runs the present test in another process, after the shell's commands `before`.
fn child(folder: &Path, before: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{before} exec \"$0\" \"$@\"")]).arg(env::current_exe().unwrap());
    command.args([thread::current().name().unwrap(), "--exact", "--nocapture"]);
    command.env(FOLDER, folder).stdout(Stdio::piped());
    command
}

#[test]
fn a_killed_writer_keeps_every_call_that_returned() {
    if let Some(folder) = as_child() {
        let index = HanIndex::open(folder).unwrap();
        for call in index.len().unwrap() / BATCH.. {
            index.add((0..BATCH).map(|n| document(format!("{call}.{n}")))).unwrap();
            println!("\nreturned {}", call + 1);
        }
    }
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    for _ in 0..6 {
        let mut writer = child(folder.path(), "").spawn().unwrap();
        let lines = BufReader::new(writer.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut calls = lines.filter_map(|line| line.strip_prefix("returned ")?.parse().ok());
        let first: usize = calls.next().unwrap();
        thread::sleep(Duration::from_millis(random.u64(..300)));
        writer.kill().unwrap();
        writer.wait().unwrap();
        let returned = calls.last().unwrap_or(first);

        // The call that was cut short is there whole or not at all.
        let index = HanIndex::open(&folder).unwrap();
        let found = index.search("图书馆").run().unwrap().total().unwrap();
        assert!([returned * BATCH, (returned + 1) * BATCH].contains(&found), "{found}");
        assert!(index.contains(format!("{}.{}", returned - 1, BATCH - 1)).unwrap());
    }
}

#[test]
fn a_full_disk_is_an_error_and_the_index_recovers() {
    let Some(folder) = as_child() else {
        // Writes past 20 kB then fail as on a full disk, but with EFBIG.
        let folder = tempfile::tempdir().unwrap();
        let output = child(folder.path(), "trap '' XFSZ; ulimit -f 40;").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(HanIndex::open(&folder).unwrap().len().unwrap(), 2);
        return;
    };
    let (index, mut random) = (HanIndex::open(&folder).unwrap(), fastrand::Rng::with_seed(1));
    index.add([document(0)]).unwrap();
    let before = files(&folder);
    // The second fails before the commit, as its batch needs a file.
    for (count, padding) in [(300, 0), (300, 40_000)] {
        let large =
            |id| json!({"id": id, "text": noise(&mut random, 50), "pad": "x".repeat(padding)});
        let Err(Error::Io { error, message, .. }) = index.add((0..count).map(large)) else {
            panic!()
        };
        assert_eq!(error.kind(), std::io::ErrorKind::FileTooLarge, "{message}");
        assert_eq!((index.get(0).unwrap(), &files(&folder)), (Some(document(0)), &before));
    }
    index.add([document(1)]).unwrap();
}

#[test]
fn four_processes_that_each_add_15_documents_leave_60() {
    if let Some(folder) = as_child() {
        let index = HanIndex::builder().with_lock_timeout(Duration::from_secs(120));
        let index = index.open(folder).unwrap();
        for n in 0..15 {
            let id = format!("{}.{n}", std::process::id());
            index.add([document(id.as_str())]).unwrap();
            assert!(index.contains(id).unwrap());
        }
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for writer in [(); 4].map(|()| child(folder.path(), "").spawn().unwrap()) {
        assert!(writer.wait_with_output().unwrap().status.success());
    }
    assert_eq!(
        HanIndex::open(&folder).unwrap().search("图书馆").run().unwrap().total().unwrap(),
        60
    );
    assert!(files(folder.path()).iter().filter(|name| name.ends_with(".store")).count() <= 8);
}
