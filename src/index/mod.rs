//! A complete search index (feature `index`).
//!
//! A [`HanIndex`] keeps documents in memory or in a folder, and searches them in any script. A
//! document is any `serde` type that makes a JSON object with an `"id"`. There is no schema: you
//! name the keys to search, and every other key can be filtered, counted and sorted.
//!
//! ```
//! use serde::{Deserialize, Serialize};
//! use tantivy_han::index::{Filter, HanIndex, Sort};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Product {
//!     id: u32,
//!     title: String,
//!     price: u32,
//! }
//!
//! let index = HanIndex::builder().with_field("title", 1.0).in_memory()?;
//! index.add([
//!     Product { id: 1, title: "無線藍牙耳機".into(), price: 2990 },
//!     Product { id: 2, title: "运动耳机".into(), price: 890 },
//!     Product { id: 3, title: "監聽耳機".into(), price: 12800 },
//! ])?;
//!
//! let search = index.search("耳机").with_filter(Filter::range("price", ..5000));
//! let hits = search.with_sort(Sort::descending("price")).run()?;
//! assert_eq!(hits.total()?, 2);
//! assert_eq!(hits[0].document::<Product>()?.price, 2990);
//! assert_eq!(hits[0].snippet().to_html(), "無線藍牙<b>耳機</b>");
//! # Ok::<(), tantivy_han::index::Error>(())
//! ```
//!
//! Python's `tantivy_han.Index` is this index, so both open the same folders.

mod batch;
mod boosts;
mod builder;
mod document;
mod documents;
mod error;
mod fields;
mod filter;
mod han_index;
mod key;
mod ordinals;
mod place;
mod search;
mod store;
mod value;

pub use self::batch::Batch;
pub use self::builder::HanIndexBuilder;
pub use self::documents::Documents;
pub use self::error::{Error, Result, Warning};
pub use self::filter::Filter;
pub use self::han_index::HanIndex;
pub use self::search::{Hit, Hits, Match, Search, Sort};
pub use self::value::Value;
