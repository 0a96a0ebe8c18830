//! Starting from a compiled dictionary: its words, names and weights are kept, and added to.

use fst::Streamer;

use super::attributes::{Shape, Subject};
use crate::dictionary::records::{ABSENT, Field, LongWord, NAT, PairRecord, RULE_NAT, Role, Roles};
use crate::dictionary::{RULE_COUNT, Tables};
use crate::normalize::Class;
use crate::train::lexicon::Lexicon;
use crate::train::lexicon::entry::{Key, ODDS_FIELDS};

/// The nats that a new word starts with, for each character. A small corpus has too few new words
/// to show that they can be trusted.
const HEAD_START: f32 = 3.0;

/// The dictionary that training starts from, if any.
pub(crate) struct Base<'a>(pub Option<Tables<'a>>);

impl Base<'_> {
    /// Adds the weights that `subject` starts with to `sums`.
    pub fn add_to(&self, sums: &mut [f32], subject: Subject, lexicon: &Lexicon) {
        let Some(tables) = &self.0 else { return };
        let char = |id: u16| bytemuck::cast_slice(&tables.chars[usize::from(id)]);
        let weights: &[i8] = match subject {
            Subject::Context(index) => bytemuck::cast_slice(&tables.contexts[usize::from(index)]),
            Subject::Unknown(class) => char(class.into()),
            Subject::NearKana(index) => match *lexicon.entries[index].key {
                [only] => &char(tables.id(only, Class::Han))[Field::AloneNearKana as usize..],
                _ => &[lexicon.entries[index].inherited_near_kana],
            },
            Subject::Entry(index) => match *lexicon.entries[index].key {
                [only] => char(tables.id(only, Class::of(only))),
                _ => &lexicon.entries[index].inherited,
            },
        };
        for (sum, &weight) in sums.iter_mut().zip(weights) {
            *sum += f32::from(weight) / NAT as f32;
        }
        if let Subject::Entry(index) = subject
            && let entry = &lexicon.entries[index]
            && entry.key.len() > 1
            && !entry.is_inherited_word
            && entry.is_word(None)
        {
            let word = if entry.key.len() == 2 {
                Field::PairWord as usize - Field::PairCutBefore as usize
            } else {
                0
            };
            sums[word] += HEAD_START * entry.key.len().min(4) as f32;
        }
    }

    pub fn rules(&self) -> [f32; RULE_COUNT] {
        let weight = |bytes| f32::from(i16::from_le_bytes(bytes)) / RULE_NAT as f32;
        self.0.map_or([0.0; _], |tables| tables.rules.map(weight))
    }

    /// Gives `lexicon` an entry for every record.
    pub fn bequeath(&self, lexicon: &mut Lexicon) {
        let Some(tables) = &self.0 else { return };
        let mut chars = vec![None; tables.chars.len()];
        for (code, &id) in (0..).zip(tables.ids).filter(|&(_, &id)| id != [0; 2]) {
            let (Some(char), id) = (char::from_u32(code), usize::from(u16::from_le_bytes(id)))
            else {
                continue;
            };
            chars[id] = Some(char);
            let record: &[i8] = bytemuck::cast_slice(&tables.chars[id]);
            lexicon.entry(&[char]).odds.0.copy_from_slice(&record[ODDS_FIELDS]);
        }

        lexicon.compounds.extend(tables.compounds.records.iter().filter_map(|record| {
            let ids = record.as_chunks().0.iter().map(|&id| usize::from(u16::from_le_bytes(id)));
            let key = ids.take_while(|&id| id != 0).map(|id| *chars.get(id)?);
            key.collect::<Option<Key>>().filter(|key| !key.is_empty())
        }));

        let mut add =
            |key: &[u8], id_of: fn([u8; 2]) -> u16, weights: &[i8], roles: Roles, is_word| {
                let char_of = |&id| *chars.get(usize::from(id_of(id)))?;
                let key: Option<Vec<char>> = key.as_chunks().0.iter().map(char_of).collect();
                // Empty slots have no characters.
                let Some(key) = key.filter(|key| Shape::of_key(key).width() == weights.len())
                else {
                    return;
                };
                let entry = lexicon.entry(&key);
                entry.inherited_near_kana = PairRecord::near_kana_of((roles.0 >> 8) as i8);
                let roles = Roles(roles.0 & PairRecord::ROLES);
                (entry.inherited, entry.roles, entry.is_inherited_word) =
                    (weights.into(), roles, is_word);
            };
        for pair in tables.pairs.records {
            let roles = Roles(u16::from_le_bytes(pair.roles) & !Role::RESPELLED.mask);
            add(&pair.key, u16::from_le_bytes, &pair.weights, roles, roles.has(Role::ROOT));
        }
        let bonus_of = |bonus| if bonus == ABSENT { 0 } else { bonus };
        for triple in tables.triples.records {
            let [a, b, c, d] = triple.cuts;
            let weights = [bonus_of(triple.bonus), a, b, c, d];
            add(
                &triple.key,
                u16::from_le_bytes,
                &weights,
                Roles(triple.roles.into()),
                triple.bonus != ABSENT,
            );
        }
        let Ok(long_words) = fst::Map::new(tables.long_words) else { return };
        let mut stream = long_words.stream();
        while let Some((key, value)) = stream.next() {
            let LongWord { bonus, roles, .. } = LongWord::unpack(value);
            add(key, u16::from_be_bytes, &[bonus_of(bonus)], Roles(roles.into()), bonus != ABSENT);
        }
    }
}
