//! This crate's decoder, trained on the same lines as the published methods and nothing else.

use tantivy_han::Segmenter;
use tantivy_han::train::Trainer;

use crate::Result;
use crate::experiment::{Experiment, Row};

pub fn rows(Experiment { split, .. }: &Experiment) -> Result<Vec<Row>> {
    let mut epoch = 0;
    let dictionary = Trainer::new().add_corpus(split.train.clone()).train(|progress| {
        if progress.epoch > epoch {
            epoch = progress.epoch;
            eprintln!("  epoch {epoch}");
        }
    })?;
    // The corpus writes a surname and a given name as two words.
    let segmenter = Segmenter::new().with_dictionary(dictionary).with_parts(true);
    let segment = |text: &str| segmenter.segment(text).map(|word| word.range()).collect();
    Ok(vec![split.measure("tantivy-han", segment)])
}
