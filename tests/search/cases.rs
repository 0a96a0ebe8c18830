//! The model-labelled cases of `search.tsv`, `ranking.tsv`, `best.tsv` and `stray.tsv`.
//! Each stands for a kind of fault.

use super::support::{Library, options};

fn rows(table: &str) -> Vec<[&str; 4]> {
    let columns = |line| str::split(line, '\t').collect::<Vec<_>>().try_into().unwrap();
    table.lines().skip(1).map(columns).collect()
}

/// The rows of `search.tsv`, among those of the kinds wanted, that `find` gets wrong.
fn failures(
    is_wanted: impl Fn(&str) -> bool,
    find: impl Fn(&Library, &str) -> Vec<usize>,
) -> Vec<[&'static str; 4]> {
    let mut rows = rows(include_str!("search.tsv"));
    rows.retain(|[kind, ..]| is_wanted(kind));
    assert!(!rows.is_empty());
    let library = Library::of(&rows.iter().map(|&[.., document]| document).collect::<Vec<_>>());
    (rows.into_iter().enumerate())
        .filter(|(n, [_, expect, query, _])| {
            find(&library, query).contains(n) != (*expect == "hit")
        })
        .map(|(_, row)| row)
        .collect()
}

#[test]
fn every_search_case_holds() {
    let failures = failures(|_| true, Library::found);
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn cases_of_spelling_hold_with_the_stock_parser() {
    for kind in ["script", "encoding form", "stay apart", "name spelling", "word group"] {
        // It seeks a word group as a phrase of words, for which the compact layout has no positions.
        if super::IS_COMPACT && kind == "word group" {
            continue;
        }
        let failures = failures(|other| other == kind, Library::found_by_stock);
        assert!(failures.is_empty(), "{failures:#?}");
    }
}

#[test]
fn every_ranking_case_holds() {
    for row @ [kind, query, first, second] in rows(include_str!("ranking.tsv")) {
        let options = options().with_exact_spelling(kind == "exact spelling");
        // A tie would go to the document indexed first.
        let library = Library::with(&[second, first], options, tantivy_han::register);
        assert_eq!(library.ranked(query), [1, 0], "{row:?}");
        assert_eq!(library.ranked_any(query), [1, 0], "{row:?}");
        assert_eq!(library.ranked_best(query), [1, 0], "{row:?}");
    }
}

#[test]
fn every_best_case_holds_alone_and_among_the_others() {
    let rows = rows(include_str!("best.tsv"));
    let texts = Vec::from_iter(rows.iter().flat_map(|&[.., first, second]| [second, first]));
    let all = Library::of(&texts);
    for (n, row @ [_, query, first, second]) in rows.iter().enumerate() {
        assert_eq!(Library::of(&[second, first]).ranked_best(query).first(), Some(&1), "{row:?}");
        let best_of_two = all.ranked_best(query).into_iter().find(|hit| hit / 2 == n);
        assert_eq!(best_of_two, Some(2 * n + 1), "{row:?}");
    }
}

#[test]
fn no_stray_case_is_a_hit_unless_a_floor_allows_it() {
    let rows = include_str!("stray.tsv").lines().skip(1).map(|it| Vec::from_iter(it.split('\t')));
    let rows = Vec::from_iter(rows);
    let texts = Vec::from_iter(rows.iter().map(|row| row[2]));
    let library = Library::of(&texts);
    let lenient = Library::of(&texts).with_parser(|parser| parser.with_floor(0.25));
    for (n, row) in rows.iter().enumerate() {
        assert!(!library.ranked_best(row[1]).contains(&n), "{row:?}");
        assert!(library.ranked_any(row[1]).contains(&n), "{row:?}");
        assert!(lenient.ranked_best(row[1]).contains(&n), "{row:?}");
    }
}
