//! An index on disk.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

use serde_json::json;
use tantivy_han::index::{Error, Filter, HanIndex, HanIndexBuilder, Warning};

use crate::{document, files, ids, noise, with_word};

const LOCK_FILE: &str = ".tantivy-writer.lock";

/// One that keeps the lock, and one that takes it for each write.
fn either_locking() -> [HanIndexBuilder; 2] {
    [HanIndex::builder(), HanIndex::builder().with_lock_timeout(Duration::from_secs(5))]
}

fn contents(folder: &Path) -> Vec<Vec<u8>> {
    files(folder).iter().map(|name| fs::read(folder.join(name)).unwrap()).collect()
}

#[test]
fn a_folder_without_its_list_of_segments_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    HanIndex::open(&folder).unwrap().add([document(1)]).unwrap();
    let path = folder.path().join("meta.json");
    let meta = fs::read(&path).unwrap();
    fs::remove_file(&path).unwrap();
    let before = contents(folder.path());

    let error = HanIndex::builder().with_reindex(true).open(&folder).unwrap_err();
    assert!(matches!(&error, Error::Io { error, .. } if error.kind() == ErrorKind::InvalidData));
    assert!(error.to_string().contains("meta.json"));
    assert_eq!(contents(folder.path()), before);
    fs::write(path, meta).unwrap();
    assert!(HanIndex::open(&folder).unwrap().contains(1).unwrap());
}

#[test]
fn a_damaged_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    HanIndex::open(&folder).unwrap().add([document(1)]).unwrap();
    let name = files(folder.path()).into_iter().find(|name| name.ends_with(".idx")).unwrap();
    let mut bytes = fs::read(folder.path().join(&name)).unwrap();
    bytes[0] ^= 1;
    fs::write(folder.path().join(&name), bytes).unwrap();
    assert!(HanIndex::open(&folder).unwrap_err().to_string().contains(&name));
}

#[test]
fn one_index_writes_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = [(); 2].map(|()| HanIndex::open(&folder).unwrap());
    first.lock().unwrap();
    assert!(matches!(second.add([document(2)]), Err(Error::Locked)));
    first.add([document(1)]).unwrap();
    assert!(first.add([json!({"id": 1})]).is_err());
    assert!(matches!(second.compact(), Err(Error::Locked)));
    first.unlock().unwrap();
    assert_eq!(second.delete([1]).unwrap(), 1);
}

#[cfg(unix)]
#[test]
fn a_writer_whose_lock_file_was_removed_fails_and_undoes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = [(); 2].map(|()| HanIndex::open(&folder).unwrap());
    first.add([document(1)]).unwrap();
    fs::remove_file(folder.path().join(LOCK_FILE)).unwrap();
    second.add([document(2)]).unwrap();

    assert!(matches!(first.add([document(3)]), Err(Error::LockLost)));
    assert!(matches!(first.add([document(3)]), Err(Error::Locked)));
    drop(second);
    first.add([document(4)]).unwrap();
    assert_eq!([1, 2, 3, 4].map(|id| first.contains(id).unwrap()), [true, true, false, true]);
}

#[cfg(unix)]
#[test]
fn the_lock_file_may_go_in_the_middle_of_a_write() {
    let folder = tempfile::tempdir().unwrap();
    let (path, once) = (folder.path().to_owned(), std::sync::Once::new());
    let intrude = move || {
        once.call_once(|| {
            fs::remove_file(path.join(LOCK_FILE)).unwrap();
            HanIndex::open(&path).unwrap().add([document("other")]).unwrap();
        });
        false
    };
    let index = HanIndex::builder().with_interrupt(intrude).open(&folder).unwrap();
    assert!(matches!(index.add((0..20_000).map(document)), Err(Error::LockLost)));
    assert_eq!(ids(HanIndex::open(&folder).unwrap().search("图书馆")), ["other"]);
}

#[test]
fn a_mostly_deleted_segment_is_merged_away() {
    for builder in either_locking() {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
        let size = || contents(folder.path()).concat().len();
        let index = builder.open(&folder).unwrap();
        index.add((0..400).map(|id| json!({"id": id, "text": noise(&mut random, 50)}))).unwrap();
        let whole = size();
        assert_eq!(index.delete_where(&Filter::range("id", 10..)).unwrap(), 390);
        assert!(size() < whole / 10, "{} of {whole}", size());
        index.add([document(10)]).unwrap();
        assert_eq!(index.len().unwrap(), 11);
    }
}

#[test]
fn after_compacting_no_file_has_anything_of_a_deleted_document() {
    let secrets = ["qzjxkvwpfb", "mhgydtnrlc", "vbkqwzxjpf", "ltcrnydghm", "wxfjzqkbpv"];
    for builder in either_locking() {
        let folder = tempfile::tempdir().unwrap();
        let readable = || {
            let bytes = contents(folder.path()).concat();
            let has = |part: &[u8]| bytes.windows(part.len()).any(|window| window == part);
            // A dictionary of terms may share a first letter, or store them backwards.
            secrets.map(|secret| {
                let tail = &secret.as_bytes()[2..];
                has(tail) || has(&Vec::from_iter(tail.iter().rev().copied()))
            })
        };
        let index = builder.open(&folder).unwrap();
        let [id, text, key, value, replaced] = secrets;
        let secret = [
            json!({"id": id, "text": text, key: 1, "tag": value}),
            json!({"id": 0, "text": replaced}),
        ];
        let others = (1..20).map(|id| json!({"id": id, "text": "高雄", "tag": "a"}));
        index.add(others.chain(secret)).unwrap();
        index.add([document(0)]).unwrap();
        index.delete([id]).unwrap();

        assert_eq!(readable(), [true; 5]);
        index.compact().unwrap();
        assert_eq!(readable(), [false; 5]);
        assert_eq!(index.search("高雄").run().unwrap().total().unwrap(), 19);
        index.add([document(20)]).unwrap();
    }
}

#[test]
fn a_running_reader_outlives_a_drift_of_words_but_not_of_characters() {
    let folder = tempfile::tempdir().unwrap();
    let reindex = |entry| HanIndex::builder().with_tokenizer(with_word(entry)).with_reindex(true);
    HanIndex::open(&folder).unwrap().add([document(1)]).unwrap();
    let reader = HanIndex::open(&folder).unwrap();

    reindex("灣的圖").open(&folder).unwrap().add([document(2)]).unwrap();
    let hits = reader.search("图书馆").run().unwrap();
    assert_eq!((hits.len(), hits.warnings()), (2, &[Warning::WordsDrifted][..]));
    assert!(matches!(reader.add([document(3)]), Err(Error::Drift(_))));
    assert!(matches!(HanIndex::open(&folder), Err(Error::Drift(_))));

    reindex("館 = 原").open(&folder).unwrap();
    assert!(matches!(reader.len(), Err(Error::Drift(_))));
}

#[test]
fn a_folder_keeps_its_exact_spellings_until_it_is_told_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let builder = || HanIndex::builder().with_field("name", 1.0);
    let names = [json!({"id": 1, "name": "中島"}), json!({"id": 2, "name": "中嶋"})];
    builder().open(&folder).unwrap().add(names).unwrap();
    assert_eq!(ids(builder().open(&folder).unwrap().search("中嶋")), ["1", "2"]);

    let exact = || builder().with_exact_spelling(["name"]);
    assert!(matches!(exact().open(&folder), Err(Error::Drift(_))));
    exact().with_reindex(true).open(&folder).unwrap();
    assert_eq!(ids(builder().open(&folder).unwrap().search("中嶋")), ["2", "1"]);
    assert!(matches!(
        builder().with_exact_spelling(["nmae"]).open(&folder),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(exact().with_field("name_exact", 1.0).in_memory(), Err(Error::Invalid(_))));
}
