//! What text matches, worked out on the text itself.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;
use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy_han::{HanTokenizer, Mode};

/// A Han character, a run of letters, a run of digits, or a comma.
pub type Piece = &'static str;

pub fn pieces(rng: &mut Rng, count: usize) -> Vec<Piece> {
    let mut all: Vec<Piece> = Vec::new();
    while all.len() < count {
        let piece = ["山", "川", "草", "山", "川", "木", "，", "ab", "abc", "7"][rng.usize(..10)];
        // Two runs would make one, and a query of commas has no terms.
        if piece.is_ascii() && all.last().is_some_and(|last| last.is_ascii())
            || piece == "，" && all.is_empty()
        {
            continue;
        }
        all.push(piece);
    }
    all
}

/// A unit, and whether it follows another Han character with no comma between them.
type Unit = (Piece, bool);

fn units(pieces: &[Piece]) -> Vec<Unit> {
    let is_han = |piece: Piece| !piece.is_ascii() && piece != "，";
    let unit = |n: usize| (pieces[n], n > 0 && is_han(pieces[n - 1]) && is_han(pieces[n]));
    (0..pieces.len()).filter(|&n| pieces[n] != "，").map(unit).collect()
}

fn starts(text: &[Unit], sought: &[Unit], is_prefix: bool, needs_joints: bool) -> Vec<usize> {
    let is_at = |start: &usize| {
        sought.iter().zip(&text[*start..]).enumerate().all(|(n, (typed, held))| {
            let goes_on = is_prefix && n + 1 == sought.len() && held.0.starts_with(typed.0);
            (typed.0 == held.0 || goes_on) && (n == 0 || !needs_joints || !typed.1 || held.1)
        })
    };
    (0..(text.len() + 1).saturating_sub(sought.len())).filter(is_at).collect()
}

/// Text to search for, and the units of each of its words.
pub struct Sought {
    units: Vec<Unit>,
    words: Vec<Range<usize>>,
}

impl Sought {
    pub fn new(pieces: &[Piece]) -> Self {
        let mut words = Vec::new();
        HanTokenizer::new(Mode::Search).token_stream(&pieces.concat()).process(&mut |token| {
            words.push(token.position..token.position + token.position_length);
        });
        words.dedup_by_key(|word| word.start);
        Self { units: units(pieces), words }
    }

    pub fn is_in(&self, text: &[Piece], is_prefix: bool) -> bool {
        !starts(&units(text), &self.units, is_prefix, true).is_empty()
    }

    /// Whether the `texts` have the whole, or each word, with or without commas if it is long.
    pub fn is_scattered_in(&self, texts: &[&[Piece]]) -> bool {
        let has = |sought: &[Unit]| {
            texts
                .iter()
                .any(|text| !starts(&units(text), sought, false, sought.len() < 4).is_empty())
        };
        has(&self.units) || self.words.iter().all(|word| has(&self.units[word.clone()]))
    }

    pub fn is_near_in(&self, text: &[Piece], slop: usize) -> bool {
        let text = units(text);
        // Each word's places, each after its shift.
        let places = Vec::from_iter(self.words.iter().map(|word| {
            let starts = starts(&text, &self.units[word.clone()], false, true).into_iter();
            Vec::from_iter(starts.map(|it| (it + 100 - word.start, it..it + word.len())))
        }));
        let shifts = places.concat().into_iter().map(|(shift, _)| shift);
        shifts.into_iter().any(|least| can_place(&places, least..=least + slop, &mut Vec::new()))
    }
}

/// Whether each word has a place with one of the `shifts`, apart from the others and the `taken`.
fn can_place(
    words: &[Vec<(usize, Range<usize>)>],
    shifts: RangeInclusive<usize>,
    taken: &mut Vec<Range<usize>>,
) -> bool {
    let Some((places, rest)) = words.split_first() else { return true };
    places.iter().filter(|(shift, _)| shifts.contains(shift)).any(|(_, place)| {
        taken.iter().all(|other| other.end <= place.start || place.end <= other.start) && {
            taken.push(place.clone());
            let fits = can_place(rest, shifts.clone(), taken);
            taken.pop();
            fits
        }
    })
}
