//! The recommended set-up: each query finds its document in all three scripts.
//!
//! ```sh
//! cargo run --example search
//! ```

use std::error::Error;

use tantivy::collector::TopDocs;
use tantivy::schema::Schema;
use tantivy::{Index, TantivyDocument};
use tantivy_han::search::{HanField, HanQueryParser, Highlighter};

const DOCUMENTS: [&str; 6] = [
    "市立圖書館週一休館，國際會議改在體育館舉行。",
    "新建的图书馆下月开放，将举办经济发展讲座。",
    "図書館で国際経済の講座が開かれる。",
    "瀧澤秀明主演的新劇在臺北開拍。",
    "泷泽秀明出席了国际电影节。",
    "滝沢秀明が経済番組に出演した。",
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut schema = Schema::builder();
    let body = HanField::compact(&mut schema, "body");
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);

    let mut writer = index.writer(50_000_000)?;
    for text in DOCUMENTS {
        let mut document = TantivyDocument::new();
        body.add_text(&mut document, text);
        writer.add_document(document)?;
    }
    writer.commit()?;

    let searcher = index.reader()?.searcher();
    let parser = HanQueryParser::new(&index, [body])?;
    for typed in ["滝沢秀明", "图书馆星期几休馆？", "「經濟」 講座 -国際"] {
        println!("{typed}");
        let query = parser.parse_best(typed)?.rewrite(&searcher)?;
        let highlighter = Highlighter::new(&query, body);
        let hits = searcher.search(&query, &TopDocs::with_limit(3).order_by_score())?;
        for (score, address) in hits {
            let document: TantivyDocument = searcher.doc(address)?;
            println!("  {score:5.2}  {}", highlighter.snippet_from_doc(&document).to_html());
        }
    }
    Ok(())
}
