//! The index agrees with its texts after any changes, and after a process is killed among them.

use std::env;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use fastrand::Rng;
use rusqlite::Connection;

use crate::{check_integrity, open, random_text, select, table};

/// The database that the test changes without end, when it is run as its own child.
const CHILD_DATABASE: &str = "HAN_TEST_DATABASE";

fn change_at_random(db: &Connection, rng: &mut Rng, texts: &[String]) {
    let (rowid, text) = (rng.i64(..) % 20, &texts[rng.usize(..texts.len())]);
    match rng.u8(..20) {
        0 => db.execute("INSERT INTO t(t) VALUES ('optimize')", []),
        1..5 => db.execute("DELETE FROM t WHERE rowid = ?", [rowid]),
        5..10 => db.execute("UPDATE t SET body = ? WHERE rowid = ?", (text, rowid)),
        _ => db.execute("REPLACE INTO t(rowid, body) VALUES (?, ?)", (rowid, text)),
    }
    .unwrap();
}

#[test]
fn after_inserts_updates_deletes_and_rollbacks() {
    let (db, mut rng) = (table(&[""; 0]), Rng::with_seed(1));
    let texts = Vec::from_iter(random_text::samples(64));
    for round in 0..12 {
        db.execute_batch("BEGIN").unwrap();
        (0..40).for_each(|_| change_at_random(&db, &mut rng, &texts));
        db.execute_batch(if round % 3 == 1 { "ROLLBACK" } else { "COMMIT" }).unwrap();
        check_integrity(&db);
    }
    db.execute_batch("DELETE FROM t; CREATE VIRTUAL TABLE terms USING fts5vocab(t, row)").unwrap();
    assert_eq!(select::<i64>(&db, "SELECT count(*) FROM terms", []), [0]);
}

#[test]
fn after_kills() {
    if let Some(path) = env::var_os(CHILD_DATABASE) {
        let (db, texts) = (open(path), Vec::from_iter(random_text::samples(64)));
        let mut rng =
            Rng::with_seed(select::<i64>(&db, "SELECT count(*) FROM t_data", [])[0] as u64);
        // Small enough that a transaction writes to the file before it commits.
        db.execute_batch("PRAGMA cache_size = 4; PRAGMA synchronous = OFF; BEGIN").unwrap();
        loop {
            change_at_random(&db, &mut rng, &texts);
            if rng.u8(..8) == 0 {
                db.execute_batch("COMMIT; BEGIN").unwrap();
            }
            println!("changed");
        }
    }
    for journal in ["DELETE", "WAL"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("killed.db");
        let create = "CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han')";
        open(&path).execute_batch(&format!("PRAGMA journal_mode = {journal}; {create}")).unwrap();
        for changes in (1..=8).map(|round| 13 * round) {
            let mut child = Command::new(env::current_exe().unwrap())
                .args(["--exact", "integrity::after_kills", "--nocapture"])
                .env(CHILD_DATABASE, &path)
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
            let seen = lines.filter(|it| it.as_ref().unwrap() == "changed").take(changes).count();
            child.kill().unwrap();
            child.wait().unwrap();
            assert_eq!(seen, changes);
            check_integrity(&open(&path));
        }
        assert_ne!(select::<i64>(&open(&path), "SELECT count(*) FROM t", []), [0]);
    }
}
