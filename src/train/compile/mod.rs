//! Adds up the weights of each record, and lays the records out as a dictionary.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use bytemuck::Zeroable;
use fst::raw::Fst;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::candidates;
use crate::dictionary::Dictionary;
use crate::dictionary::Tables;
use crate::dictionary::hash::{self, Table};
use crate::dictionary::records::{
    ABSENT, CONTEXT_COUNT, CharRecord, CompoundRecord, ContextRecord, FIRST_ID, Field, LongWord,
    NAT, PairRecord, RULE_NAT, Role, TripleRecord, key_of, long_key_of, node_after,
};
use crate::error::{Error, Result};
use crate::normalize::{Class, variants};
use crate::segmenter::Segmenter;
use crate::train::learn::attributes::{Shape, Subject};
use crate::train::learn::inherit::Base;
use crate::train::learn::weights::{RULES, Weights};
use crate::train::lexicon::Lexicon;
use crate::train::lexicon::entry::{Entry, Key, ODDS_FIELDS};
use crate::train::lexicon::odds;

/// A string that is no word or name gets a record only if it has a weight this large.
const LEAST_WEIGHT: i8 = 2;
/// Each triple that a text has costs two cache misses.
const LEAST_TRIPLE_WEIGHT: i8 = 4;
/// A triple's record holds an FST address in three bytes.
const MAX_FST_BYTES: usize = 1 << 24;

/// What a compound gains in its trial, for the contexts that suit it better than none.
const TRIAL_SLACK: i8 = 3 * NAT as i8;

/// The dictionaries that training makes, in order.
pub(super) enum Stage<'a> {
    /// Every word, with no score. It decides what the generators offer the learner.
    Unweighted,
    /// Compounds get [`TRIAL_SLACK`].
    Trial(&'a Weights),
    /// Without the compounds that the trial still cuts apart. They are common phrases, such as
    /// 經濟發展, and would cost an FST walk each time for nothing.
    Final(&'a Weights, Segmenter),
}

struct Compiler<'a> {
    lexicon: &'a Lexicon,
    base: &'a Base<'a>,
    stage: &'a Stage<'a>,
    weights: Option<&'a Weights>,
    ids: Vec<u16>,
    words: usize,
}

pub(super) fn compile(lexicon: &Lexicon, base: &Base, stage: &Stage) -> Result<Dictionary> {
    let weights = match *stage {
        Stage::Unweighted => None,
        Stage::Trial(weights) | Stage::Final(weights, _) => Some(weights),
    };
    let mut compiler = Compiler { lexicon, base, stage, weights, ids: vec![0; 1 << 16], words: 0 };
    let chars = compiler.chars();
    let long_words = compiler.long_words()?;
    let triples = compiler.triples(&long_words);
    let pairs = compiler.pairs(&triples);
    let (pair_buckets, pairs) = hash::build(&compiler.commonest_first(Shape::Pair, pairs));
    let (triple_buckets, triples) = hash::build(&compiler.commonest_first(Shape::Triple, triples));
    let (compound_buckets, compounds) = hash::build(&compiler.compounds());

    let contexts: [ContextRecord; CONTEXT_COUNT] = std::array::from_fn(|index| {
        bytemuck::cast(compiler.record::<4>(Subject::Context(index as u16)))
    });
    let mut rules = base.rules();
    weights.inspect(|weights| weights.add_to(&mut rules, RULES, 1.0));
    let tables = Tables {
        ids: &std::array::from_fn(|code| compiler.ids[code].to_le_bytes()),
        chars: &chars,
        contexts: &contexts,
        rules: &rules.map(|weight| ((weight * RULE_NAT as f32).round() as i16).to_le_bytes()),
        pairs: Table { buckets: &pair_buckets, records: &pairs },
        triples: Table { buckets: &triple_buckets, records: &triples },
        long_words: long_words.as_bytes(),
        compounds: Table { buckets: &compound_buckets, records: &compounds },
    };
    Dictionary::from_bytes(tables.to_file(compiler.words))
}

impl<'a> Compiler<'a> {
    fn record<const WIDTH: usize>(&self, subject: Subject) -> [i8; WIDTH] {
        let mut sums = [0.0; WIDTH];
        if let Some(weights) = self.weights {
            let shape = subject.shape(self.lexicon);
            self.base.add_to(&mut sums, subject, self.lexicon);
            subject.attributes(self.lexicon, None, |attribute, value| {
                weights
                    .find(shape, attribute)
                    .inspect(|&offset| weights.add_to(&mut sums, offset, value));
            });
        }
        sums.map(|sum| ((sum * NAT as f32).round() as i8).max(ABSENT + 1))
    }

    fn near_kana(&self, subject: Subject) -> i8 {
        subject.near_kana(self.lexicon).map_or(0, |correction| self.record::<1>(correction)[0])
    }

    /// The keys of one shape as IDs, in order, with their entries.
    fn keys(&self, shape: Shape) -> Vec<(Vec<u16>, Subject, &'a Entry)> {
        let keys = self.lexicon.keys().filter(|(key, _)| Shape::of_key(key) == shape);
        let mut keys = Vec::from_iter(keys.filter_map(|(key, index)| {
            let ids = key.iter().map(|&char| Some(self.ids[char as usize]).filter(|&id| id != 0));
            Some((ids.collect::<Option<_>>()?, Subject::Entry(index), &self.lexicon.entries[index]))
        }));
        keys.sort_unstable_by(|a: &(Vec<u16>, _, _), b| a.0.cmp(&b.0));
        keys
    }

    fn commonest_first<R>(&self, shape: Shape, records: BTreeMap<u64, R>) -> Vec<(u64, R)> {
        let mut records = Vec::from_iter(records);
        let mut shares = FxHashMap::<u64, f64>::default();
        let [in_corpora, in_list] = odds::weights_of_counts(self.lexicon);
        let len = if shape == Shape::Pair { 2 } else { 3 };
        for entry in self.lexicon.entries.iter().filter(|entry| entry.key.len() >= len) {
            let ids = entry.key.iter().map(|&char| self.ids[char as usize]);
            let ids = SmallVec::<[u16; 4]>::from_iter(ids.take(len));
            let occurrences = if entry.key.len() == len { entry.occurrences(None) } else { 0 };
            *shares.entry(key_of(&ids)).or_default() +=
                f64::from(occurrences) * in_corpora + entry.frequency() * in_list;
        }
        records.sort_by_cached_key(|(key, _)| {
            Reverse(shares.get(key).map_or(0, |share| share.to_bits()))
        });
        records
    }

    /// Assigns the IDs, common characters first, so that their records share cache lines.
    fn chars(&mut self) -> Vec<CharRecord> {
        let (entries, background) = (&self.lexicon.entries, odds::background(self.lexicon));
        let mut order =
            Vec::from_iter((0..entries.len()).filter(|&index| entries[index].key.len() == 1));
        order.sort_by(|&a, &b| {
            background[b].total_cmp(&background[a]).then(entries[a].key.cmp(&entries[b].key))
        });

        let unknown = Entry::default();
        let subjects = (0..FIRST_ID as u8).map(|class| (Subject::Unknown(class), &unknown));
        let subjects =
            subjects.chain(order.into_iter().map(|index| (Subject::Entry(index), &entries[index])));
        let mut records = Vec::new();
        for (subject, entry) in subjects {
            let mut record = [0; size_of::<CharRecord>()];
            record[..Shape::MAX_WIDTH]
                .copy_from_slice(&self.record::<{ Shape::MAX_WIDTH }>(subject));
            record[ODDS_FIELDS].copy_from_slice(&entry.odds.0);
            record[Field::AloneNearKana as usize] = self.near_kana(subject);
            if let [char] = *entry.key {
                record[Field::Marks as usize] = candidates::marks(char) as i8;
                self.ids[char as usize] = records.len() as u16;
            }
            records.push(bytemuck::cast(record));
        }
        records
    }

    fn long_words(&mut self) -> Result<Fst<Vec<u8>>> {
        let mut values = BTreeMap::new();
        for (ids, subject, entry) in self.keys(Shape::Long) {
            let (bonus, roles) = (self.long_bonus(subject, entry), entry.roles.0 as u8);
            if bonus != ABSENT || roles != 0 {
                let key = long_key_of(&ids);
                // A walk starts after the triple, so no output may lie before there.
                values.insert(key[..6].to_vec(), 0);
                values.insert(key, LongWord { bonus, split: self.split(entry), roles }.pack());
                self.words += 1;
            }
        }
        let fst = Fst::from_iter_map(values).expect("the keys are sorted and distinct");
        if fst.size() >= MAX_FST_BYTES {
            return Err(Error::Invalid(format!(
                "the words of four or more characters take {} bytes, and at most {MAX_FST_BYTES} fit",
                fst.size()
            )));
        }
        Ok(fst)
    }

    fn long_bonus(&self, subject: Subject, entry: &Entry) -> i8 {
        let [bonus] = self.record(subject);
        // Inflected words need their endings, so they cannot be tried by themselves.
        let is_compound = entry.key.iter().all(|&char| Class::of(char).is_han());
        match self.stage {
            _ if !entry.is_word(None) => ABSENT,
            Stage::Trial(_) if is_compound => bonus.saturating_add(TRIAL_SLACK),
            Stage::Final(_, trial)
                if is_compound && trial.segment(&String::from_iter(&entry.key)).count() > 1 =>
            {
                ABSENT
            }
            _ => bonus,
        }
    }

    /// Where a compound in Han or in katakana divides into two words, or 0.
    fn split(&self, entry: &Entry) -> u8 {
        let is_all = |is: fn(Class) -> bool| entry.key.iter().all(|&char| is(Class::of(char)));
        let shortest = match () {
            () if entry.roles.has(Role::FOREIGN_NAME) || entry.is_transliteration => return 0,
            () if is_all(Class::is_han) => 2,
            // Two kana spell some word or other by chance.
            () if is_all(|class| class == Class::Katakana) => 3,
            () => return 0,
        };
        let support = |part| {
            let part = self
                .lexicon
                .get(part)
                .filter(|part| !part.roles.has(Role::FOREIGN_NAME) && part.is_word(None))?;
            Some(part.listings.len() + usize::from(part.gold.as_word.outside(None) > 0))
        };
        let splits = (shortest..=entry.key.len() - shortest)
            .filter_map(|at| Some((support(&entry.key[..at])? + support(&entry.key[at..])?, at)));
        splits.max().map_or(0, |(_, at)| at as u8)
    }

    fn compounds(&self) -> Vec<(u64, CompoundRecord)> {
        let wanted = if let Stage::Final(..) = self.stage { &*self.lexicon.compounds } else { &[] };
        let key =
            |chars: &Key| key_of(&Vec::from_iter(chars.iter().map(|&c| self.ids[c as usize])));
        let keys = BTreeSet::from_iter(wanted.iter().map(key));
        keys.into_iter().map(|key| (key, key.to_le_bytes())).collect()
    }

    fn triples(&mut self, long_words: &Fst<Vec<u8>>) -> BTreeMap<u64, TripleRecord> {
        let mut records = BTreeMap::new();
        for (ids, subject, entry) in self.keys(Shape::Triple) {
            let [bonus, cuts @ ..] = self.record::<5>(subject);
            let (is_word, roles) = (entry.is_word(None), entry.roles.0 as u8);
            if is_word || roles != 0 || cuts.iter().any(|cut| cut.abs() >= LEAST_TRIPLE_WEIGHT) {
                let bonus = if is_word { bonus } else { ABSENT };
                let record = triple(&mut records, &ids);
                (record.bonus, record.cuts, record.roles) = (bonus, cuts, roles);
                self.words += usize::from(is_word || roles != 0);
            }
        }
        let mut stream = long_words.stream();
        while let Some((key, _)) = fst::Streamer::next(&mut stream) {
            let ids = Vec::from_iter(key.as_chunks().0.iter().map(|&id| u16::from_be_bytes(id)));
            let record = triple(&mut records, &ids[..3]);
            if let Some(fourth) = ids.get(3) {
                record.followers |= 1 << (fourth % 8);
            } else {
                let node = node_after(long_words, ids.into_iter()).expect("it is a key");
                record.node.copy_from_slice(&node.to_le_bytes()[..3]);
            }
        }
        records
    }

    fn pairs(&mut self, triples: &BTreeMap<u64, TripleRecord>) -> BTreeMap<u64, PairRecord> {
        let mut records = BTreeMap::new();
        for (ids, subject, entry) in self.keys(Shape::Pair) {
            let weights = self.record::<8>(subject);
            let roles = entry.roles.0 | PairRecord::near_kana_bits(self.near_kana(subject));
            if roles != 0 || weights.iter().any(|weight| weight.abs() >= LEAST_WEIGHT) {
                let record = pair(&mut records, key_of(&ids));
                (record.weights, record.roles) = (weights, roles.to_le_bytes());
                self.words += usize::from(entry.roles.0 != 0);
            }
        }
        for (spelling, _) in variants::spellings() {
            let ids = spelling.chars().take(2).map(|char| self.ids.get(char as usize).copied());
            if let Some(ids) = ids.collect::<Option<Vec<_>>>() {
                let record = pair(&mut records, key_of(&ids));
                record.roles =
                    (u16::from_le_bytes(record.roles) | Role::RESPELLED.mask).to_le_bytes();
            }
        }
        for key in triples.keys() {
            let record = pair(&mut records, key & 0xFFFF_FFFF);
            record.followers =
                (u16::from_le_bytes(record.followers) | 1 << ((key >> 32) % 16)).to_le_bytes();
        }
        records
    }
}

fn pair(records: &mut BTreeMap<u64, PairRecord>, key: u64) -> &mut PairRecord {
    records
        .entry(key)
        .or_insert(PairRecord { key: (key as u32).to_le_bytes(), ..Zeroable::zeroed() })
}

fn triple<'r>(records: &'r mut BTreeMap<u64, TripleRecord>, ids: &[u16]) -> &'r mut TripleRecord {
    let [key @ .., _, _] = key_of(ids).to_le_bytes();
    records.entry(key_of(ids)).or_insert(TripleRecord { key, bonus: ABSENT, ..Zeroable::zeroed() })
}
