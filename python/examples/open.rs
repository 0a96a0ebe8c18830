//! Searches, from Rust, a folder that Python's `Index` wrote, and prints the ids of the hits.
//!
//! ```sh
//! cargo run --release --example open FOLDER QUERY
//! ```

use std::env;
use std::error::Error;

use tantivy_han::index::{HanIndex, Match};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let [folder, query] = arguments.as_slice() else { return Err("give FOLDER and QUERY".into()) };

    for hit in HanIndex::open(folder)?.search(query).with_match(Match::All).run()? {
        println!("{}", hit.id());
    }
    Ok(())
}
