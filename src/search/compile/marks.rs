//! What a highlighter should mark of free words that need not all match.

use std::ops::Range;

use tantivy::tokenizer::Token;

use super::context::{Context, Stretch};
use super::reading::Reading;
use super::slots::Slot;
use crate::search::pattern::Key;
use crate::search::scorers::Node;

/// Notes each run, or else its pieces. `respelt` has other spellings, after the bytes they replace.
pub(super) fn note_stretch(
    context: &mut Context,
    reading: &Reading,
    stretch: &Stretch,
    slots: &[Slot],
    respelt: &[(Range<usize>, Node)],
) {
    let Some(sought) = &mut context.sought else { return };
    let mut is_content = vec![false; reading.units.len()];
    for slot in slots.iter().filter(|slot| slot.weight > 0) {
        is_content[reading.units_in(&slot.bytes)].fill(true);
    }
    let words = Vec::from_iter(reading.word_ranges().iter().map(|bytes| reading.units_in(bytes)));
    let word_key = |term: &str| Node::Key(Key::text(reading.text.field(), term));

    for run in &stretch.runs {
        let units = reading.units_in(run);
        if units.is_empty() {
            continue;
        }
        let first = words.partition_point(|word| word.start < units.start);
        let words = &words[first..words.partition_point(|word| word.start < units.end)];
        let is_telling = |range: &Range<usize>| {
            is_content[range.clone()].contains(&true)
                && (range.len() > 1 || !reading.units[range.start].class.is_cjk())
        };
        // Two words with a function word among them say little, but they join up longer matches.
        let neighbours = words.windows(2).map(|two| two[0].start..two[1].end);
        let pairs =
            (units.start + 1..units.end).map(|second| second - 1..second + 1).filter(|pair| {
                let is_han =
                    |index: usize| is_content[index] && !reading.units[index].class.is_kana();
                reading.units[pair.start + 1].is_joined && pair.clone().all(is_han)
            });
        let pieces =
            words.iter().cloned().chain(neighbours.filter(|two| two.len() > 2)).chain(pairs);
        let pieces = pieces.filter(is_telling).map(|piece| Node::from(reading.substring(piece)));
        let variants = tokens_in(&reading.words, run)
            .filter(|word| is_telling(&reading.units_in(&(word.offset_from..word.offset_to))))
            .map(|word| word_key(&word.text));
        let others =
            respelt.iter().filter(|(bytes, _)| bytes.start < run.end && run.start < bytes.end);
        let pieces = pieces.chain(variants).chain(others.map(|(_, node)| node.clone()));

        let whole = reading.in_one_piece(units);
        sought.parts.push(vec![whole.into(), Node::Any(pieces.collect())]);
    }
    sought.parts.extend(reading.symbols.iter().map(|symbol| vec![word_key(&symbol.text)]));
    let units = reading.units.iter().zip(&is_content).filter(|(_, is_content)| **is_content);
    sought.last_resort.extend(units.map(|(unit, _)| Node::Key(reading.key(&unit.term))));
}

fn tokens_in<'t>(tokens: &'t [Token], bytes: &Range<usize>) -> impl Iterator<Item = &'t Token> {
    let first = tokens.partition_point(|token| token.offset_from < bytes.start);
    tokens[first..].iter().take_while(|token| token.offset_from < bytes.end)
}
