//! The vector steps, with each set of instructions that the machine has.

use fastrand::Rng;
use tantivy::collector::{Count, TopDocs};
use tantivy::schema::Schema;
use tantivy::{Index, TantivyDocument};

use crate::search::{HanField, HanQueryParser};
use crate::vector::{CHOSEN_LEVEL, levels};

#[test]
fn every_level_skips_only_what_cannot_rank() {
    const WORDS: [&str; 9] = ["的", "山", "臺北", "車站", "，", "りんご", "川", "リンゴ", "圖書館"];
    let mut rng = Rng::with_seed(1);
    let mut text = |most| {
        let count = rng.usize(1..=most);
        String::from_iter((0..count).map(|_| WORDS[(rng.f32().powi(2) * 9.0) as usize]))
    };
    let mut schema = Schema::builder();
    let [title, body] = ["title", "body"].map(|name| HanField::compact(&mut schema, name));
    let index = Index::create_in_ram(schema.build());
    crate::register(&index);
    let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    for _ in 0..2500 {
        let mut document = TantivyDocument::new();
        title.add_text(&mut document, text(2));
        body.add_text(&mut document, text(12));
        writer.add_document(document).unwrap();
    }
    writer.commit().unwrap();
    let searcher = index.reader().unwrap().searcher();
    let parser = HanQueryParser::new(&index, [title, body]).unwrap().with_boost(title, 2.0);

    let top = || TopDocs::with_limit(10).order_by_score();
    for typed in (0..12).map(|_| text(5)) {
        let query = parser.parse_best(&typed).unwrap();
        // Beside another collector, `TopDocs` is given every hit.
        let expected = searcher.search(&query, &(top(), Count)).unwrap();
        for level in levels() {
            CHOSEN_LEVEL.set(Some(level));
            let found = (
                searcher.search(&query, &top()).unwrap(),
                searcher.search(&query, &Count).unwrap(),
            );
            assert_eq!(found, expected, "{typed} {level:?}");
        }
    }
}
