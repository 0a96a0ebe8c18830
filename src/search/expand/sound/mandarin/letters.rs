//! Cuts runs of pinyin or zhuyin letters into syllables.

use unicode_normalization::char::decompose_canonical;

use super::syllables::{self, Key, NEUTRAL_TONE};
use super::{fuzzy, zhuyin};
use crate::search::expand::sound::lattice::skip_gap;
use crate::search::expand::sound::lattice::{Demand, Fit, Sound, UNFINISHED_COST};
use crate::search::expand::typed::Typed;

/// Longer runs are no word or phrase that anybody types.
const MAX_LETTERS: usize = 80;
const LONGEST_SYLLABLE: usize = "zhuang".len();

/// Letters with nothing between them.
pub(super) struct Letters {
    letters: Vec<Letter>,
    /// The offset after the last.
    end: usize,
    /// The tone number or sign that follows, and the offset after it.
    tone: Option<(u8, usize)>,
}

struct Letter {
    at: usize,
    /// Without its tone mark, and v for ü.
    plain: char,
    tone: Option<u8>,
}

/// The syllables that some of the letters may stand for.
struct Span {
    from: usize,
    to: usize,
    keys: Vec<Key>,
    is_whole: bool,
}

/// What comes after the letters.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Followed,
    Last,
    /// They are last, and more may yet be typed.
    Unfinished,
}

/// A span, and how it is heard.
struct Heard {
    span: Span,
    fit: Fit,
    may_be_word: bool,
}

impl Letters {
    /// The run that starts at the offset `start` of `text`, if any.
    pub fn read(text: &str, start: usize) -> Option<Self> {
        let mut letters = Vec::<Letter>::new();
        let mut end = start;
        for c in text[start..].chars() {
            match (Letter::new(c, end), &mut letters[..]) {
                (Some(letter), _) => letters.push(letter),
                (None, [.., Letter { plain: 'l' | 'n', .. }, last])
                    if c == ':' && last.plain == 'u' =>
                {
                    last.plain = 'v';
                }
                (None, _) => break,
            }
            end += c.len_utf8();
        }
        let mut after = text[end..].chars();
        let tone = after.next().filter(|_| !after.as_str().starts_with(char::is_numeric));
        let tone = tone.and_then(|c| Some((tone_of_sign(c)?, end + c.len_utf8())));
        (!letters.is_empty()).then_some(Self { letters, end, tone })
    }

    /// The offset after the letters and their tone.
    pub fn end(&self) -> usize {
        self.tone.map_or(self.end, |(_, end)| end)
    }

    pub fn is_one_syllable(&self) -> bool {
        self.letters.len() <= LONGEST_SYLLABLE
            && syllables::starting_with(&self.plain(0, self.letters.len())).next().is_some()
    }

    /// Each way to hear the letters, with the offset of `typed` where it starts.
    pub fn sounds(&self, typed: &Typed) -> Vec<(usize, Sound)> {
        let (text, mut sounds) = (typed.text, Vec::new());
        if self.letters.len() > MAX_LETTERS {
            return sounds;
        }
        let is_last = skip_gap(text, self.end()) == text.len() && self.tone.is_none();
        let ending = match is_last {
            true if typed.is_unfinished => Ending::Unfinished,
            true => Ending::Last,
            false => Ending::Followed,
        };
        for Heard { span, fit, may_be_word } in
            self.likely_spans(ending).chain(self.fuzzy_spans(ending))
        {
            let marked = self.letters[span.from..span.to].iter().find_map(|letter| letter.tone);
            let ends = match (self.letters.get(span.to), self.tone) {
                (Some(next), _) => vec![(next.at, marked)],
                // The 3 of xiaomi3 may be no tone.
                (None, Some((tone, end))) if span.from > 0 => {
                    vec![(end, Some(tone)), (self.end, marked)]
                }
                (None, Some((tone, end))) => vec![(end, Some(tone))],
                (None, None) => vec![(self.end, marked)],
            };
            let cost = match fit {
                Fit::Fuzzy => fuzzy::COST,
                _ if span.is_whole => 0,
                _ => UNFINISHED_COST,
            };
            for (end, tone) in ends {
                let to = skip_gap(text, end);
                let demand =
                    tone.filter(|&it| it != NEUTRAL_TONE).map_or(Demand::Nothing, Demand::Tone);
                let sound =
                    |&key: &Key| Sound { key: key.into(), to, cost, fit, demand, may_be_word };
                sounds.extend(span.keys.iter().map(|key| (self.letters[span.from].at, sound(key))));
            }
        }
        sounds
    }

    /// Every whole syllable, and the other spans of the cuts that leave the fewest syllables
    /// unfinished, and of a cut into initials.
    fn likely_spans(&self, ending: Ending) -> impl Iterator<Item = Heard> {
        let (spans, count) = (self.spans(), self.letters.len());
        let weight = |span: &Span| usize::from(!span.is_whole);
        // The fewest unfinished syllables before and after each letter.
        let (mut before, mut after) = (vec![count + 1; count + 1], vec![count + 1; count + 1]);
        (before[0], after[count]) = (0, 0);
        for span in &spans {
            before[span.to] = before[span.to].min(before[span.from] + weight(span));
        }
        for span in spans.iter().rev() {
            after[span.from] = after[span.from].min(after[span.to] + weight(span));
        }
        let fewest = before[count];
        let is_initial = |span: &Span| !span.is_whole && span.to == span.from + 1;
        // Many signs of zhuyin are both an initial and a whole syllable.
        let may_be_initials = (fewest > 0 || zhuyin::is_sign(self.letters[0].plain))
            && (0..count).all(|from| spans.iter().any(|it| it.from == from && it.to == from + 1));
        let judge = move |span: Span| {
            let is_best =
                fewest <= count && before[span.from] + weight(&span) + after[span.to] == fewest;
            let is_likely = span.is_whole || is_best || may_be_initials && is_initial(&span);
            // The xin of yinxin is whole, and may yet go on.
            let is_end = span.to == count && before[span.from] == 0;
            let may_be_word = span.is_whole || is_best && is_end && span.from > 0;
            if !may_be_word && span.to == count && ending == Ending::Unfinished {
                return Some(Heard { span, fit: Fit::Unfinished, may_be_word: true });
            }
            (is_likely || is_end && ending == Ending::Last).then_some(Heard {
                span,
                fit: Fit::Exact,
                may_be_word,
            })
        };
        spans.into_iter().filter_map(judge)
    }

    /// The syllables that some of the letters are nearly.
    fn fuzzy_spans(&self, ending: Ending) -> impl Iterator<Item = Heard> {
        let count = self.letters.len();
        let ranges = (0..count).flat_map(move |from| {
            (from + 1..=count.min(from + LONGEST_SYLLABLE)).map(move |to| (from, to))
        });
        ranges.filter_map(move |(from, to)| {
            let mut keys = fuzzy::keys_near(&self.plain(from, to));
            if to == count && ending == Ending::Unfinished {
                keys.extend(fuzzy::keys_begun(&self.plain(from, to)));
            }
            let span = Span { from, to, keys, is_whole: true };
            (!span.keys.is_empty()).then_some(Heard { span, fit: Fit::Fuzzy, may_be_word: true })
        })
    }

    /// In the order of their starts. Any syllable may be cut down to its initial, and the last to
    /// any length.
    fn spans(&self) -> Vec<Span> {
        let (mut spans, count) = (Vec::new(), self.letters.len());
        for from in 0..count {
            for to in from + 1..=count.min(from + LONGEST_SYLLABLE) {
                let typed = self.plain(from, to);
                let is_initial = to == from + 1 || matches!(&*typed, "zh" | "ch" | "sh");
                let tones = self.letters[from..to].iter().filter(|letter| letter.tone.is_some());
                if tones.count() > 1 {
                    break;
                }
                for is_whole in
                    [true, false].into_iter().filter(|&it| it || is_initial || to == count)
                {
                    // Whole syllables come first.
                    let found = syllables::starting_with(&typed).take_while(|it| it.1 || !is_whole);
                    let mut keys =
                        Vec::from_iter(found.filter(|it| it.1 == is_whole).map(|it| it.0));
                    // The 兒 of yidianr is written as an ending.
                    keys.extend((is_whole && from > 0 && typed == "r").then_some("Er"));
                    if !keys.is_empty() {
                        spans.push(Span { from, to, keys, is_whole });
                    }
                }
            }
        }
        spans
    }

    fn plain(&self, from: usize, to: usize) -> String {
        self.letters[from..to].iter().map(|letter| letter.plain).collect()
    }
}

impl Letter {
    fn new(c: char, at: usize) -> Option<Self> {
        let (mut letter, mut is_pinyin) = (Self { at, plain: c, tone: None }, true);
        decompose_canonical(c, |part| match part {
            'a'..='z' => letter.plain = part,
            'ɑ' => letter.plain = 'a',
            '\u{308}' if letter.plain == 'u' => letter.plain = 'v',
            '\u{304}' => letter.tone = Some(1),
            '\u{301}' => letter.tone = Some(2),
            // A breve often stands in for the caron.
            '\u{30C}' | '\u{306}' => letter.tone = Some(3),
            '\u{300}' => letter.tone = Some(4),
            _ => is_pinyin = false,
        });
        (is_pinyin || zhuyin::is_sign(c)).then_some(letter)
    }
}

fn tone_of_sign(c: char) -> Option<u8> {
    match c {
        '1' | 'ˉ' => Some(1),
        '2' | 'ˊ' => Some(2),
        '3' | 'ˇ' => Some(3),
        '4' | 'ˋ' => Some(4),
        '5' | '0' => Some(NEUTRAL_TONE),
        _ => None,
    }
}
