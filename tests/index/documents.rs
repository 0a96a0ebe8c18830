//! Adding, reading, updating and deleting.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tantivy_han::index::{Error, Filter, HanIndex};

use crate::{document, files, ids, index_of};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Book {
    id: u64,
    title: String,
    tags: Vec<String>,
    price: Option<f64>,
    weight: f32,
    binding: Binding,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Binding {
    Paper,
    Box { volumes: u8 },
}

fn sorted(index: &HanIndex) -> Vec<Value> {
    let mut all: Vec<Value> = index.documents().unwrap().map(Result::unwrap).collect();
    all.sort_by_key(|document| document["id"].as_i64());
    all
}

#[test]
fn a_type_comes_back_as_it_was_added() {
    let index = HanIndex::builder().with_field("title", 1.0).with_field("tags", 1.0);
    let index = index.in_memory().unwrap();
    let first = Book {
        id: u64::MAX,
        title: format!("図書館{}", "長".repeat(100)),
        tags: vec!["小說".into(), String::new()],
        price: Some(0.1 + 0.2),
        weight: 0.1,
        binding: Binding::Box { volumes: 3 },
    };
    let second = Book { id: 2, price: None, weight: 2.0, binding: Binding::Paper, ..first.clone() };
    index.add([&first, &second]).unwrap();

    assert_eq!(index.get(u64::MAX).unwrap(), Some(first.clone()));
    assert_eq!(index.get("2").unwrap(), Some(second));
    assert_eq!(index.get::<Book>(3).unwrap(), None);
    let hits = index.search("图书馆 小说").with_filter(Filter::equals("weight", 0.1f32));
    let hits = hits.run().unwrap();
    assert_eq!((hits.len(), hits[0].document::<Book>().unwrap()), (1, first));
    assert_eq!(hits[0].snippet_of("tags").unwrap().to_html(), "<b>小說</b>");
    assert_eq!(hits[0].snippet_of("price"), None);
    assert!(matches!(hits[0].document::<Vec<u8>>(), Err(Error::WrongType(_))));
}

#[test]
fn a_bad_document_adds_none_of_its_batch() {
    let index = index_of([document(1)]);
    for (bad, message) in [
        (json!("臺北"), "documents[1] must be an object"),
        (json!({"text": ""}), r#"documents[1] has no key "id""#),
        (json!({"id": 1}), r#"documents[1] has no key "text""#),
        (json!({"id": 1.5, "text": ""}), r#"documents[1]["id"] must be a str or an int"#),
        (json!({"id": 1, "text": 5}), r#"documents[1]["text"] must be a str"#),
        (json!({"id": 1, "text": "", "a": [{"\0": 1}]}), r#"documents[1]["a"][0] has U+0000"#),
    ] {
        let error = index.add([document(2), bad]).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
        assert_eq!(sorted(&index), [document(1)]);
    }
}

#[test]
fn an_update_changes_only_its_keys() {
    let index = index_of([json!({"id": 5, "text": "耳機", "by": {"a": 1}, "pop": 1}), document(6)]);
    index.update([json!({"id": "5", "pop": 99}), json!({"id": 5, "by": {"b": 2}})]).unwrap();
    let updated = json!({"id": 5, "text": "耳機", "by": {"b": 2}, "pop": 99});
    assert_eq!(sorted(&index), [updated, document(6)]);
    assert_eq!(ids(index.search("耳机").with_filter(Filter::equals("pop", 99))), ["5"]);

    let error = index.update([json!({"id": 6, "pop": 1}), json!({"id": 7})]).unwrap_err();
    assert!(matches!(error, Error::NotFound(id) if id == "7"));
    assert_eq!(index.get(6).unwrap(), Some(document(6)));
}

#[test]
fn a_batch_is_its_changes_in_order() {
    let mut random = fastrand::Rng::with_seed(1);
    let (index, mut plain) = (HanIndex::in_memory().unwrap(), vec![None::<Value>; 12]);
    for round in 0..20 {
        let mut batch = index.batch();
        for step in 0..random.usize(..30) {
            let (id, key) = (random.usize(..plain.len()), ["a", "b"][step % 2]);
            match (random.u8(..3), &mut plain[id]) {
                (0, Some(stored)) => {
                    batch.update(json!({"id": id, key: [round, step]})).unwrap();
                    stored[key] = json!([round, step]);
                }
                (1, stored) => {
                    batch.delete(id).unwrap();
                    *stored = None;
                }
                (_, stored) => {
                    batch.add(stored.insert(json!({"id": id, "text": "", "step": step}))).unwrap();
                }
            }
        }
        batch.commit().unwrap();
        assert_eq!(sorted(&index), Vec::from_iter(plain.iter().flatten().cloned()));
    }
}

#[test]
fn a_batch_that_waits_in_a_file_is_still_all_or_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let index = HanIndex::open(&folder).unwrap();
    index.add([document(0)]).unwrap();
    let before = files(folder.path());
    // Ids return in later chunks, and after the first spill.
    let padding = "x".repeat(1000);
    let large = (0..12_000).map(|n| json!({"id": n % 9000, "text": "", "n": n, "pad": padding}));

    assert!(index.add(large.clone().chain([json!(0)])).is_err());
    assert_eq!((index.len().unwrap(), files(folder.path())), (1, before));
    index.add(large).unwrap();
    assert_eq!(index.len().unwrap(), 9000);
    let n = |id| index.get::<Value>(id).unwrap().unwrap()["n"].clone();
    assert_eq!([n(0), n(2999), n(3000), n(8999)], [9000, 11_999, 3000, 8999]);
}

#[test]
fn an_interrupted_write_changes_nothing() {
    let (folder, should_stop) = (tempfile::tempdir().unwrap(), Arc::new(AtomicBool::new(false)));
    let seen = should_stop.clone();
    let index = HanIndex::builder().with_interrupt(move || seen.load(Relaxed));
    let index = index.open(&folder).unwrap();
    index.add([document(0)]).unwrap();
    let before = files(folder.path());

    should_stop.store(true, Relaxed);
    assert!(matches!(index.add((0..20_000).map(document)), Err(Error::Interrupted)));
    assert_eq!((index.len().unwrap(), files(folder.path())), (1, before));
    should_stop.store(false, Relaxed);
    assert_eq!(index.delete([0, 1]).unwrap(), 1);
}

#[test]
fn threads_share_an_index() {
    let index = HanIndex::in_memory().unwrap();
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let index = index.clone();
            scope.spawn(move || {
                for id in thread * 5..thread * 5 + 5 {
                    index.add([document(id)]).unwrap();
                    assert!(index.contains(id).unwrap());
                }
            });
        }
    });
    assert_eq!(index.len().unwrap(), 20);
}
