//! A parsed query.

use std::fmt;
use std::sync::Arc;

use tantivy::Term;
use tantivy::query::{EnableScoring, Query, Weight};

use super::analysis::Text;
use super::phrase::Pattern;

/// What a [`HanQueryParser`](super::HanQueryParser) makes: a tantivy [`Query`] that can also tell
/// a [`Highlighter`](super::Highlighter) what to mark. Clones share the data.
///
/// ```
/// use tantivy::query::{AllQuery, BooleanQuery};
/// # use tantivy_han::search::{HanField, HanQueryParser};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = HanField::declare(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # tantivy_han::register(&index);
/// # let permitted = AllQuery;
///
/// let query = HanQueryParser::new(&index, [body])?.parse("臺北車站")?;
/// let filtered = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(permitted)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct HanQuery {
    pub(super) query: Arc<dyn Query>,
    pub(super) sought: Arc<[Sought]>,
    pub(super) texts: Arc<[Text]>,
}

/// The ways in which one part of a query can match, closest first. A highlighter marks the first
/// that a text has, so that a match of the whole is not crowded by its words elsewhere.
pub(super) struct Sought(pub Vec<Vec<Pattern>>);

impl Query for HanQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        self.query.weight(scoring)
    }

    fn query_terms<'a>(&'a self, visitor: &mut dyn FnMut(&'a Term, bool)) {
        self.query.query_terms(visitor);
    }
}

impl fmt::Debug for HanQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("HanQuery").field(&self.query).finish()
    }
}
