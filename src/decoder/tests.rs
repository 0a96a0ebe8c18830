//! The vector decoder against one that takes a cell and an edge at a time.

use super::lattice::weight_of;
use super::*;
use crate::candidates::testing::Collector;
use crate::candidates::{Lattice, MAX_WORD, SHORT, kana, plain};
use crate::dictionary::Tables;
use crate::dictionary::records::{ABSENT, Field, PairRecord, context_index, key_of};
use crate::kind::Kind;
use crate::normalize::FIRST;
use crate::{random_text, vector};

fn edges_of(decoder: &mut Decoder, text: &str) -> Vec<(Edge, usize)> {
    let input = Input { text, dictionary: &Dictionary::default(), user: None };
    decoder.start(&input);
    std::iter::from_fn(|| decoder.next(&input).map(|edge| (edge, decoder.cells.starts[edge.start])))
        .collect()
}

#[test]
fn every_set_of_instructions_gives_the_same_path() {
    let mut decoder = Decoder::new();
    for text in random_text::samples(32) {
        let mut paths = vector::levels().into_iter().map(|level| {
            (decoder.cells.level, decoder.evidence.level) = (level, level);
            edges_of(&mut decoder, &text)
        });
        let portable = paths.next().unwrap();
        paths.for_each(|path| assert_eq!(path, portable, "{text:?}"));
    }
}

#[test]
fn earlier_texts_leave_no_trace() {
    let mut used = Decoder::new();
    for text in random_text::samples(64) {
        assert_eq!(edges_of(&mut used, &text), edges_of(&mut Decoder::new(), &text), "{text:?}");
    }
}

#[test]
fn the_path_is_the_best_of_a_plain_search() {
    let (dictionary, mut decoder) = (Dictionary::default(), Decoder::new());
    let tables = dictionary.tables();
    for text in random_text::samples(200).filter(|text| text.len() < 600) {
        let path = edges_of(&mut decoder, &text);
        let Decoder { cells, evidence, starts, .. } = &mut decoder;
        check_fields(cells, evidence, &tables);

        let mut edges = plain_edges(cells, evidence, starts, &tables);
        edges.sort_by_key(|(edge, _)| edge.start);
        let mut best = vec![i32::MIN; cells.end + 1];
        best[FIRST] = 0;
        for &(edge, score) in &edges {
            best[edge.end] = best[edge.end].max(best[edge.start] + score);
        }
        let score_of = |found: &Edge| {
            let alike =
                edges.iter().filter(|(edge, _)| (edge.start, edge.end) == (found.start, found.end));
            alike.map(|(_, score)| score).max().expect("the path has only real edges")
        };
        assert_eq!(
            path.iter().map(|(edge, _)| score_of(edge)).sum::<i32>(),
            best[cells.end],
            "{text:?}"
        );
    }
}

fn check_fields(cells: &Cells, evidence: &Evidence, tables: &Tables) {
    let id = |cell: usize| tables.id(cells.chars[cell], cells.classes[cell]);
    for cell in FIRST..=cells.end {
        let key = key_of(&[id(cell), id(cell + 1)]);
        let pair = tables.pairs.get(key);
        let pair: [u8; 16] =
            if pair.key == key.to_le_bytes()[..4] { bytemuck::cast(*pair) } else { [0; 16] };
        let classes = std::array::from_fn(|at| cells.classes[cell - 2 + at] as u8);
        let context =
            tables.contexts[usize::from(context_index(classes, id(cell - 1) == id(cell)))];
        let records = [&tables.chars[usize::from(id(cell))][..], &context, &pair[4..]].concat();
        let mut expected = Vec::from_iter(records.into_iter().map(u8::cast_signed));
        if kana::is_near(cells, cell) {
            let of_char = expected[Field::AloneNearKana as usize];
            let of_pair = PairRecord::near_kana_of(expected[Field::PairMoreRoles as usize]);
            for (field, gain) in [(Field::Alone, of_char), (Field::PairWord, of_pair)] {
                expected[field as usize] = expected[field as usize].saturating_add(gain);
            }
        }
        assert_eq!(Vec::from_iter(evidence.fields.iter().map(|field| field[cell])), expected);

        let sum = |fields: &[(Field, usize)]| -> i32 {
            fields.iter().map(|&(field, back)| evidence.get(field, cell + 1 - back)).sum()
        };
        assert_eq!(i32::from(evidence.alone[cell]), sum(&Field::ALONE));
        let of_triples = (0..4).filter(|back| cell - back >= FIRST).map(|back| {
            let key = key_of(&[0, 1, 2].map(|at| id(cell - back + at)));
            let triple = tables.triples.get(key);
            if triple.key() == key && back + cells.end > cell {
                triple.cuts[back].into()
            } else {
                0
            }
        });
        assert_eq!(i32::from(evidence.cuts[cell]), sum(&Field::CUT) + of_triples.sum::<i32>());
    }
}

/// Every edge with its score, the cut before it included.
fn plain_edges(
    cells: &Cells,
    evidence: &Evidence,
    starts: &mut Starts,
    tables: &Tables,
) -> Vec<(Edge, i32)> {
    let bonus = |edge: Edge| {
        let ids = &evidence.ids[edge.start..edge.end];
        tables.bonus(ids).filter(|&bonus| bonus != ABSENT).map(i32::from)
    };
    let mut words = Collector::default();
    plain::generate(cells, evidence, &mut words);
    for start in FIRST..cells.end {
        for end in start + SHORT + 1..=cells.end.min(start + MAX_WORD) {
            let edge = Edge::whole(start, end, Kind::Word);
            if bonus(edge).is_some() {
                words.plain(start, end);
                words.finish(edge);
            }
        }
    }
    let mut generated = Collector::default();
    candidates::generate(cells, evidence, starts, &mut generated);

    let score = |(edge, terms): &(Edge, Vec<_>), may_be_known: bool| {
        let weights = terms.iter().map(|&term| weight_of(term, evidence, tables));
        let bonus = bonus(*edge).filter(|_| may_be_known && edge.kind == Kind::Word);
        (*edge, weights.sum::<i32>() + bonus.unwrap_or(0) + i32::from(evidence.cuts[edge.start]))
    };
    let words = words.edges.iter().map(|edge| score(edge, true));
    words.chain(generated.edges.iter().map(|edge| score(edge, false))).collect()
}
