//! What is found, and in what order.

use std::path::Path;

use fastrand::Rng;
use rusqlite::Connection;

use crate::data::{Collection, Judged};
use crate::substrings::{quote, respell, sample};
use crate::{Result, index, top_ten};

const SUBSTRINGS: usize = 5000;

pub fn recall(directory: &Path) -> Result<()> {
    for name in ["drcd", "jsquad"] {
        let Collection { name, passages, .. } = Collection::read(directory, name)?;
        let connection = Connection::open_in_memory()?;
        index(&connection, "han", &passages)?;
        let mut select = connection.prepare("SELECT 1 FROM t(?) WHERE rowid = ?")?;
        let (mut rng, mut tried, mut found) = (Rng::with_seed(1), 0, [0, 0]);
        while tried < SUBSTRINGS {
            let passage = rng.usize(..passages.len());
            let Some(copied) = sample(&mut rng, &passages[passage]) else { continue };
            tried += 1;
            for (text, found) in [copied, &respell(&mut rng, copied)].into_iter().zip(&mut found) {
                *found += usize::from(select.exists((quote(text), passage as i64))?);
            }
        }
        println!("{name}: of {tried} substrings, {} found, and {} respelt", found[0], found[1]);
    }
    Ok(())
}

pub fn ranking(directory: &Path) -> Result<()> {
    for name in ["qbqtc", "amagasaki", "stard"] {
        let Judged { name, passages, queries } = Judged::read(directory, name)?;
        let connection = Connection::open_in_memory()?;
        index(&connection, "han", &passages)?;
        let mut gains = Vec::new();
        for (typed, grades) in &queries {
            let hits = top_ten(&connection, "han_query(?)", typed)?;
            let found = hits.iter().map(|hit| grades.get(hit).copied().unwrap_or(0.0));
            let mut ideal = Vec::from_iter(grades.values().copied());
            ideal.sort_by(|a, b| b.total_cmp(a));
            gains.push(discounted(found) / discounted(ideal).max(f64::MIN_POSITIVE));
        }
        let held_out = Vec::from_iter(gains.iter().copied().skip(1).step_by(2));
        println!("{name}: nDCG@10 {:.4}, held out {:.4}", mean(&gains), mean(&held_out));
    }
    Ok(())
}

fn discounted(gains: impl IntoIterator<Item = f64>) -> f64 {
    (2..12).zip(gains).map(|(place, gain)| gain / f64::from(place).log2()).sum()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
