//! What a typed text asks of pg_search: the weights and the floor of the crate's `parse_best`.

use tantivy_han::HanTokenizer;
use tantivy_han::search::{FloorCondition, HanQueryParser, WeightedTerms};

use crate::boundary::Result;
use crate::pg_search::{Field, Query};
use crate::typed::Typed;

// pg_search cannot be interrupted, and it looks up every term in every segment, even if nothing
// matches. These limits keep a query to about a thousand terms.
const MAX_REQUIRED_GRAMS: usize = 1024;
const MAX_RANKING_TERMS: usize = 320;
const MAX_GRAMS_IN_PHRASES: usize = 128;
const MAX_FLOOR_PARTS: usize = 48;
const MAX_GRAMS_IN_FLOOR_PART: usize = 15;

/// pg_search scores a phrase for its pairs as well as for its units.
const PHRASE_SHARE: f32 = 0.5;

/// What a hit must have.
#[derive(Clone, Copy)]
pub enum Requirement {
    EnoughWords,
    EveryWord,
    Substring,
}

pub fn build(text: &str, requirement: Requirement) -> Result<Query> {
    let max_chars = HanQueryParser::MAX_CHARS;
    if text.chars().nth(max_chars).is_some() {
        return Err(format!("the query is longer than {max_chars} characters").into());
    }
    let typed = Typed::new(text);
    if typed.grams.is_empty() {
        return Ok(Query::Empty);
    }
    let terms = WeightedTerms::new(&HanTokenizer::default(), text);
    let filter = match requirement {
        Requirement::EnoughWords => {
            let conditions = terms.floor.iter().map(|it| floor_condition(&typed, it));
            Query::all(conditions.collect())
        }
        _ if typed.grams.len() > MAX_REQUIRED_GRAMS => {
            let most = MAX_REQUIRED_GRAMS / 2;
            let reason = format!(
                "the query is too long for exact or every_word, which take about {most} \
                 characters: use the operator @~"
            );
            return Err(reason.into());
        }
        Requirement::EveryWord => {
            Query::all(typed.words().iter().map(|it| typed.seek(it, usize::MAX)).collect())
        }
        Requirement::Substring => {
            let should = sample(weighted(Field::Words, &terms.words), MAX_RANKING_TERMS);
            return Ok(Query::Boolean { must: vec![Query::substring(&typed.grams)], should });
        }
    };
    Ok(Query::Boolean { must: vec![filter.with_score(0.0)], should: ranking(&typed, &terms) })
}

fn ranking(typed: &Typed, terms: &WeightedTerms) -> Vec<Query> {
    let all = [weighted(Field::Grams, &terms.grams), weighted(Field::Words, &terms.words)];
    let mut clauses = sample(all.concat(), MAX_RANKING_TERMS);
    if typed.grams.len() <= MAX_GRAMS_IN_PHRASES {
        clauses.extend(terms.phrases.iter().map(|(run, weight)| {
            Query::substring(typed.grams_in(run)).boosted(PHRASE_SHARE * weight)
        }));
    }
    clauses
}

fn weighted(field: Field, terms: &[(String, f32)]) -> Vec<Query> {
    terms.iter().map(|(term, weight)| Query::term(field, term).boosted(*weight)).collect()
}

fn floor_condition(typed: &Typed, condition: &FloorCondition) -> Query {
    // Only the parts that are enough alone can be many: they are the query's words.
    let (enough, others): (Vec<_>, Vec<_>) =
        condition.parts.iter().partition(|(_, value)| *value >= condition.minimum);
    let seek = |part| typed.seek(part, MAX_GRAMS_IN_FLOOR_PART);
    let mut ways =
        Vec::from_iter(sample(enough, MAX_FLOOR_PARTS).into_iter().map(|it| seek(&it.0)));
    if others.iter().map(|(_, value)| value).sum::<u32>() >= condition.minimum {
        let parts = others.into_iter().map(|(part, value)| (seek(part), *value as f32));
        ways.push(Query::at_least(condition.minimum as f32, parts.collect()));
    }
    Query::any(ways)
}

/// At most `limit` of `items`, evenly spaced.
fn sample<T>(items: Vec<T>, limit: usize) -> Vec<T> {
    let count = items.len();
    let is_kept = |index: usize| index * limit % count < limit;
    items.into_iter().enumerate().filter(|it| is_kept(it.0)).map(|it| it.1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_is_as_large_as_allowed_and_even() {
        assert_eq!(sample(Vec::from_iter(0..10), 4), [0, 3, 5, 8]);
        assert_eq!(sample(Vec::from_iter(0..5), 4), [0, 2, 3, 4]);
        assert_eq!(sample(Vec::from_iter(0..3), 4), [0, 1, 2]);
        assert!(sample(Vec::<u8>::new(), 4).is_empty());
    }
}
