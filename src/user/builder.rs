//! Checks entries, and compiles them.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use fst::raw::Fst;

use super::dictionary::UserDictionary;
use super::format::Rule;
use super::groups::Groups;
use super::skipped::SkippedLine;
use super::synonyms::Synonyms;
use super::word::UserWord;
use crate::candidates::MAX_EDGE;
use crate::decoder::{Decoder, Input, Scratch};
use crate::dictionary::{Dictionary, PairFilter, UserEntry, UserLexicon, UserVariants};
use crate::error::{Error, Result};
use crate::normalize::{Cells, Class, FIRST, normalize, variants::respell};

/// Entries are refused past this size before any work is done on them.
const MAX_ENTRY_BYTES: usize = 512;

/// Collects the words, variants and synonyms of a [`UserDictionary`].
#[derive(Default)]
pub struct UserDictionaryBuilder {
    /// `None` withdraws the entries before it.
    words: Vec<(String, Option<UserEntry>)>,
    characters: Groups<char>,
    spellings: Vec<(String, String)>,
    pub(super) synonyms: Vec<Rule>,
    /// The file that texts now come from.
    pub(super) path: Option<PathBuf>,
    pub(super) skipped: Vec<SkippedLine>,
    scratch: Scratch,
}

impl UserDictionaryBuilder {
    /// Adds a word. A later entry for the same word replaces an earlier one.
    ///
    /// # Errors
    ///
    /// If it has no letter, digit or ideograph, if it is longer than 512 bytes or 63 units,
    /// spaces and marks, or if its parts do not spell it.
    pub fn add_word(&mut self, word: impl Into<UserWord>) -> Result<&mut Self> {
        let UserWord { text, frequency, parts } = word.into();
        let decoder = self.scratch.decoder();
        let text = read_entry(&mut decoder.cells, &text)?;
        let parts = match parts.as_slice() {
            [] => own_cuts(decoder, text),
            parts => given_cuts(&decoder.cells, text, parts)?,
        };
        let priority = (u64::BITS - frequency.leading_zeros()).min(24) as u8;
        self.words
            .push((text.to_owned(), (frequency > 0).then_some(UserEntry { parts, priority })));
        Ok(self)
    }

    /// Makes `variant` another spelling of `standard`.
    ///
    /// Two CJK characters are then equal everywhere and in every mode. Two words of the same
    /// length become entries that share the term of `standard` in `Words` and `Search`. Either
    /// changes terms, so documents that hold `variant` need indexing again.
    ///
    /// Any other two, such as an abbreviation and its full form, become synonyms: a
    /// `HanQueryParser` finds each by the other, and no term changes.
    ///
    /// # Errors
    ///
    /// If either would be refused [as a word](Self::add_word).
    pub fn add_variant(&mut self, variant: &str, standard: &str) -> Result<&mut Self> {
        self.add_variants(vec![variant.into()], standard)?;
        Ok(self)
    }

    pub(super) fn add_variants(&mut self, mut variants: Vec<String>, standard: &str) -> Result<()> {
        variants.iter().try_for_each(|variant| self.check(variant))?;
        let mut all_share_terms = true;
        for variant in &variants {
            all_share_terms &= self.share_term(variant, standard)?;
        }
        if !all_share_terms {
            variants.push(standard.into());
            self.synonyms.push(Rule::mutual(variants));
        }
        Ok(())
    }

    /// Gives `variant` the term of `standard`, if that would move no position.
    fn share_term(&mut self, variant: &str, standard: &str) -> Result<bool> {
        let cells = &mut self.scratch.decoder().cells;
        let mut read = |text| {
            let text = read_entry(cells, text)?;
            let is_character = cells.end == FIRST + 1 && cells.classes[FIRST].is_cjk();
            Ok::<_, Error>((text, cells.end - FIRST, is_character.then_some(cells.chars[FIRST])))
        };
        match (read(variant)?, read(standard)?) {
            ((.., Some(variant)), (.., Some(standard))) => self.characters.join(variant, standard),
            ((variant, len, _), (standard, other_len, _)) if len == other_len && len > 1 => {
                // Parts would differ between the spellings, and a phrase needs them all.
                self.words.extend(
                    [variant, standard].map(|text| (text.into(), Some(UserEntry::default()))),
                );
                self.spellings.push((variant.into(), standard.into()));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether `text` could be an entry.
    pub(super) fn check(&mut self, text: &str) -> Result<()> {
        read_entry(&mut self.scratch.decoder().cells, text).map(drop)
    }

    /// Compiles the entries.
    pub fn build(self) -> UserDictionary {
        let Self { words, characters, spellings, synonyms, skipped, mut scratch, path: _ } = self;
        let skipped = (!skipped.is_empty()).then(|| skipped.into());
        let mut variants = UserVariants::default();
        characters.into_pairs().for_each(|(variant, standard)| variants.insert(variant, standard));
        let cells = &mut scratch.decoder().cells;
        let synonyms =
            (!synonyms.is_empty()).then(|| Arc::new(Synonyms::new(synonyms, &variants, cells)));
        let mut starts = PairFilter::default();
        let mut spell = |text: &str, as_term: bool| {
            cells.start(text);
            variants.apply(cells);
            UserLexicon::note_start(&mut starts, cells);
            let mut key = String::with_capacity(text.len());
            for cell in (FIRST..cells.end).filter(|&cell| !as_term || cells.is_in_term(cell)) {
                cells.write(cell, &mut key);
            }
            key
        };
        let latest =
            BTreeMap::from_iter(words.iter().map(|(text, entry)| (spell(text, false), *entry)));
        let (keys, entries): (Vec<_>, Vec<_>) =
            latest.into_iter().filter_map(|(key, entry)| Some((key, entry?))).unzip();
        if entries.is_empty() && variants.pairs().next().is_none() {
            return UserDictionary { lexicon: None, synonyms, skipped };
        }

        let mut groups = Groups::default();
        for (variant, standard) in spellings {
            groups.join(spell(&variant, true), spell(&standard, true));
        }
        // The standard may itself be a built-in variant, with another term.
        let terms = HashMap::from_iter(groups.into_pairs().map(|(variant, standard)| {
            (variant, respell(&standard).unwrap_or(&standard).to_owned())
        }));

        let keys =
            Fst::from_iter_map(keys.iter().zip(0..)).expect("the keys are sorted and distinct");
        let lexicon = UserLexicon { keys, entries, starts, variants, terms };
        UserDictionary { lexicon: Some(Arc::new(lexicon)), synonyms, skipped }
    }
}

impl std::fmt::Debug for UserDictionaryBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("UserDictionaryBuilder")
            .field("words", &self.words.len())
            .finish_non_exhaustive()
    }
}

/// Reads an entry into `cells`, and returns it trimmed.
fn read_entry<'t>(cells: &mut Cells, text: &'t str) -> Result<&'t str> {
    let too_long = || {
        let start: String = text.chars().take(12).collect();
        Error::Invalid(format!(
            "the entry that starts {start:?} is too long: the limits are {MAX_EDGE} characters \
             (a run of letters or digits counts as one) and {MAX_ENTRY_BYTES} bytes"
        ))
    };
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    if text.len() > MAX_ENTRY_BYTES {
        return Err(too_long());
    }
    cells.start(text);
    let classes = &cells.classes[FIRST..cells.end];
    if classes.len() > MAX_EDGE {
        return Err(too_long());
    }
    if !classes.iter().any(|class| class.is_unit()) || classes[0] == Class::Space {
        return Err(Error::Invalid(format!(
            "the entry {text:?} has no letter, digit or ideograph to start with"
        )));
    }
    Ok(text)
}

/// The cuts of `text` by itself. They are the same in every document and query, unlike cuts
/// in context.
fn own_cuts(decoder: &mut Decoder, text: &str) -> u64 {
    let input = Input { text, dictionary: &Dictionary::default(), user: None };
    decoder.start(&input);
    std::iter::from_fn(|| decoder.next(&input))
        .fold(0, |cuts, edge| cuts | (edge.parts | 1) << (edge.start - FIRST))
        & !1
}

fn given_cuts(cells: &Cells, text: &str, parts: &[String]) -> Result<u64> {
    let mismatch = || Error::Invalid(format!("the parts {parts:?} do not spell {text:?}"));
    let mut word = (FIRST..cells.end).filter(|&cell| cells.classes[cell] != Class::Space);
    let mut cuts = 0;
    let mut unspelled = String::new();
    for part in parts {
        let part = normalize(part).replace(char::is_whitespace, "");
        // A part that starts inside a run of letters or digits makes no cut: a unit stays whole.
        let mut starts_cell = unspelled.is_empty();
        while unspelled.len() < part.len() {
            let cell = word.next().ok_or_else(mismatch)?;
            cuts |= u64::from(std::mem::take(&mut starts_cell)) << (cell - FIRST);
            cells.write(cell, &mut unspelled);
        }
        unspelled = unspelled.strip_prefix(&part).ok_or_else(mismatch)?.to_owned();
    }
    (unspelled.is_empty() && word.next().is_none()).then_some(cuts & !1).ok_or_else(mismatch)
}
