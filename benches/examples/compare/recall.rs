//! Whether a set-up finds what is in a document.

use fastrand::Rng;
use tantivy::collector::DocSetCollector;
use tantivy::query::Query;

use crate::Result;
use crate::data::Collection;
use crate::engine::{Engine, Entry};
use crate::set_up::SetUp;
use crate::substrings::{quote, respell, sample};
use crate::table::Table;

const SUBSTRINGS_PER_COLLECTION: usize = 2000;

pub fn measure(set_ups: &[SetUp], collections: &[Collection]) -> Result<Table> {
    let mut table = Table::new("Recall");
    for &set_up in set_ups {
        let mut recall = Recall::default();
        for Collection { passages, .. } in collections {
            recall.add(&Engine::build(set_up, passages, None)?, passages)?;
        }
        for (label, found) in Recall::LABELS.iter().zip(recall.found) {
            // Rounded down, so that 100% means all.
            let percent = (10_000 * found / recall.tried.max(1)) as f64 / 100.0;
            table.put(label, set_up, format!("{percent:.2}%"));
        }
    }
    Ok(table)
}

/// How many random substrings find their own passage.
#[derive(Default)]
struct Recall {
    tried: usize,
    /// In the order of [`Self::LABELS`].
    found: [usize; 5],
}

impl Recall {
    const LABELS: [&str; 5] = [
        "Substrings found, `QueryParser`, quoted",
        "Substrings found, `HanQueryParser`, quoted",
        "Substrings found, `HanQueryParser`, unquoted",
        "Respelt substrings found, `QueryParser`, quoted",
        "Respelt substrings found, `HanQueryParser`, quoted",
    ];

    fn add(&mut self, engine: &Engine, passages: &[String]) -> Result<()> {
        let mut rng = Rng::with_seed(1);
        for _ in 0..SUBSTRINGS_PER_COLLECTION {
            let passage = rng.usize(..passages.len());
            let Some(copied) = sample(&mut rng, &passages[passage], 2..=8) else { continue };
            let (quoted, respelt) = (quote(copied), quote(&respell(&mut rng, copied)));
            let queries: [Box<dyn Query>; 5] = [
                engine.stock_parser.parse_query(&quoted)?,
                engine.query(Entry::Parse, &quoted)?,
                engine.query(Entry::Parse, copied)?,
                engine.stock_parser.parse_query(&respelt)?,
                engine.query(Entry::Parse, &respelt)?,
            ];
            self.tried += 1;
            for (query, found) in queries.iter().zip(&mut self.found) {
                let hits = engine.searcher.search(query, &DocSetCollector)?;
                *found += usize::from(engine.places(hits)?.contains(&passage));
            }
        }
        Ok(())
    }
}
