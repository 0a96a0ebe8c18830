//! Folders that released versions of the Python package wrote.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tantivy_han::index::{Filter, HanIndex, Sort};

use crate::ids;

#[test]
fn they_open_whole_and_take_new_documents() {
    let documents = [
        json!({"id": "tw", "text": "臺灣的圖書館週一休館", "brand": "a", "price": 120, "tags": ["x", "y"]}),
        json!({"id": 2, "text": "图书馆的软件已经更新", "brand": "b", "price": -0.0, "by": {"name": "林"}}),
        json!({"id": 3, "text": "滝沢秀明が図書館を訪れた", "brand": "a", "title": "訪問記", "pin": "4711"}),
        json!({"id": 4, "text": "新しい television を買った", "brand": null, "price": 9.5}),
    ];
    for (name, fields) in [("84937dc/plain", &["text"][..]), ("35669d5/fields", &["title", "text"])]
    {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("python/tests/fixtures").join(name);
        let folder = tempfile::tempdir().unwrap();
        for file in fs::read_dir(source).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }

        let index = HanIndex::open(&folder).unwrap();
        assert_eq!(Vec::from_iter(index.fields()), fields);
        let stored = Vec::from_iter(index.documents::<Value>().unwrap().map(Result::unwrap));
        assert!(stored.len() == 4 && documents.iter().all(|it| stored.contains(it)), "{stored:?}");

        index.add([json!({"id": 5, "text": "高雄市立圖書館", "price": 300})]).unwrap();
        index.compact().unwrap();
        let search = index.search("图书馆").with_filter(Filter::range("price", 0..));
        assert_eq!(ids(search.with_sort(Sort::descending("price"))), ["5", "tw", "2"]);
    }
}
