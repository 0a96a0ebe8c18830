//! The compiled file: a small header, then tables that are read in place.
//! `dict/README.md` gives the layout.

use std::ops::Range;

use bincode::config::Config;
use fst::raw::Fst;
use serde::{Deserialize, Serialize};

use super::hash::{Bucket, Table};
use super::records::{
    ABSENT, CONTEXT_COUNT, CharRecord, CompoundRecord, ContextRecord, FIRST_ID, LongWord,
    PairRecord, Role, Roles, TripleRecord, key_of, long_key_of, node_after,
};
use crate::error::{Error, Result};
use crate::normalize::Class;

const MAGIC: [u8; 8] = *b"TANTIHAN";
/// Format 1 lacks the last two sections, and has zeros where their sizes and the corrections near
/// kana are.
const VERSION: u32 = 2;
const HEADER_BYTES: usize = 64;
/// The bytes up to and including the checksum, which covers everything after them.
const CHECKED_FROM: usize = 16;
/// Sections start on cache lines, so that no record straddles two.
const ALIGNMENT: usize = 64;
const SECTIONS: usize = 11;
/// The number of weights for the generators' features.
pub(crate) const RULE_COUNT: usize = 1024;

#[derive(Serialize, Deserialize)]
struct Header {
    magic: [u8; 8],
    version: u32,
    checksum: u32,
    words: u32,
    section_bytes: [u32; SECTIONS],
}

fn encoding() -> impl Config {
    bincode::config::legacy().with_limit::<HEADER_BYTES>()
}

/// The tables of a dictionary, in the order of the file.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    /// The ID of each folded character of the basic plane, or 0. Common ones have low IDs.
    pub ids: &'a [[u8; 2]; 1 << 16],
    pub chars: &'a [CharRecord],
    pub contexts: &'a [ContextRecord; CONTEXT_COUNT],
    pub rules: &'a [[u8; 2]; RULE_COUNT],
    pub pairs: Table<'a, PairRecord>,
    pub triples: Table<'a, TripleRecord>,
    /// An FST of the words of four or more characters, keyed by big-endian IDs.
    pub long_words: &'a [u8],
    /// The words that are put together again on request, after the model has cut them.
    pub compounds: Table<'a, CompoundRecord>,
}

impl Tables<'_> {
    /// The ID of a folded character, which is its class if the dictionary lacks it.
    #[inline(always)]
    pub fn id(&self, c: char, class: Class) -> u16 {
        u16::try_from(c).map_or(0, |code| self.id_in_plane(code)).max(class as u16)
    }

    /// That of a character of the basic plane, or 0.
    #[inline(always)]
    pub fn id_in_plane(&self, code: u16) -> u16 {
        u16::from_le_bytes(self.ids[usize::from(code)])
    }

    /// Whether the characters with these IDs are a word.
    pub fn contains(&self, ids: &[u16]) -> bool {
        match *ids {
            [id] => id >= FIRST_ID,
            [_, _] => {
                let pair = self.pairs.get(key_of(ids));
                pair.key == key_of(ids).to_le_bytes()[..4]
                    && Roles(u16::from_le_bytes(pair.roles)).has(Role::ROOT)
            }
            _ => self.bonus(ids).is_some_and(|bonus| bonus != ABSENT),
        }
    }

    /// Whether `key` is that of a compound.
    #[inline(always)]
    pub fn is_compound(&self, key: u64) -> bool {
        *self.compounds.get(key) == key.to_le_bytes()
    }

    /// The bonus in the record of three or more characters.
    pub fn bonus(&self, ids: &[u16]) -> Option<i8> {
        match ids.len() {
            ..3 => None,
            3 => Some(self.triples.get(key_of(ids)))
                .filter(|it| it.key() == key_of(ids))
                .map(|it| it.bonus),
            _ => Some(
                LongWord::unpack(fst::Map::new(self.long_words).ok()?.get(long_key_of(ids))?).bonus,
            ),
        }
    }
}

/// Where the tables of a file are.
pub(super) struct Layout {
    pub checksum: u32,
    pub words: usize,
    sections: [Range<usize>; SECTIONS],
}

impl Layout {
    /// Reads the header, and checks that the tables are all there.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
            return Err(invalid("it does not start like a file that `tantivy-han train` writes"));
        }
        let (header, _): (Header, _) = bincode::serde::decode_from_slice(bytes, encoding())
            .map_err(|_| invalid("it is truncated inside its header"))?;
        match header.version {
            // The checksum does not cover the version.
            1..=VERSION if (header.version == 1) == (header.section_bytes[9..] == [0, 0]) => {}
            0..=VERSION => return Err(invalid("its header is corrupt")),
            found => return Err(Error::NewerDictionary { found, supported: VERSION }),
        }

        let mut end = HEADER_BYTES as u64;
        let sections = header.section_bytes.map(|len| {
            let start = if len == 0 { end } else { end.next_multiple_of(ALIGNMENT as u64) };
            end = start + u64::from(len);
            start as usize..end as usize
        });
        if end != bytes.len() as u64 {
            let found = bytes.len();
            return Err(invalid(format!(
                "it is truncated or corrupt: it has {found} bytes, and its header says {end}"
            )));
        }
        Ok(Self { checksum: header.checksum, words: header.words as usize, sections })
    }

    /// Checks everything that look-ups trust.
    pub fn verify(&self, bytes: &[u8]) -> Result<()> {
        if crc32fast::hash(&bytes[CHECKED_FROM..]) != self.checksum {
            return Err(invalid("it is corrupt: its checksum does not match"));
        }
        let is_sound = |tables: &Tables| {
            let is_known = |id| usize::from(id) < tables.chars.len();
            is_known(FIRST_ID - 1)
                && tables.ids.iter().all(|&id| is_known(u16::from_le_bytes(id)))
                && Fst::new(tables.long_words).is_ok_and(|fst| {
                    fst.verify().is_ok()
                        && super::nodes::are_sound(tables.long_words)
                        && tables.triples.records.iter().all(|it| leads_into(&fst, it))
                })
        };
        match self.tables(bytes) {
            Some(tables) if is_sound(&tables) => Ok(()),
            _ => Err(invalid("it is corrupt: its tables do not fit together")),
        }
    }

    #[inline]
    pub fn tables<'a>(&self, bytes: &'a [u8]) -> Option<Tables<'a>> {
        fn records<R: bytemuck::Pod>(bytes: &[u8]) -> Option<&[R]> {
            bytemuck::try_cast_slice(bytes).ok()
        }
        fn table<'a, R: bytemuck::Pod>(buckets: &'a [u8], slots: &'a [u8]) -> Option<Table<'a, R>> {
            let table = Table { buckets: records(buckets)?, records: records(slots)? };
            (!buckets.is_empty() && !slots.is_empty()).then_some(table)
        }
        let section = |index: usize| &bytes[self.sections[index].clone()];
        Some(Tables {
            ids: records(section(0))?.try_into().ok()?,
            chars: records(section(1))?,
            contexts: records(section(2))?.try_into().ok()?,
            rules: records(section(3))?.try_into().ok()?,
            pairs: table(section(4), section(5))?,
            triples: table(section(6), section(7))?,
            long_words: section(8),
            compounds: match (section(9), section(10)) {
                ([], []) => Table { buckets: &[Bucket::EMPTY], records: &[[0; _]] },
                (buckets, records) => table(buckets, records)?,
            },
        })
    }
}

/// Whether a walk from `triple` starts at a real node. `fst` panics at any other address.
fn leads_into(fst: &Fst<&[u8]>, triple: &TripleRecord) -> bool {
    let ids = || triple.key.as_chunks().0.iter().map(|&id| u16::from_le_bytes(id));
    triple.followers == 0 || node_after(fst, ids()) == Some(triple.node())
}

fn invalid(reason: impl Into<String>) -> Error {
    Error::InvalidDictionary(reason.into())
}

#[cfg(feature = "train")]
impl Tables<'_> {
    /// The file for these tables, which hold `words` words.
    pub fn to_file(self, words: usize) -> Vec<u8> {
        use bytemuck::cast_slice;
        let sections: [&[u8]; SECTIONS] = [
            cast_slice(self.ids),
            cast_slice(self.chars),
            cast_slice(self.contexts),
            cast_slice(self.rules),
            cast_slice(self.pairs.buckets),
            cast_slice(self.pairs.records),
            cast_slice(self.triples.buckets),
            cast_slice(self.triples.records),
            self.long_words,
            cast_slice(self.compounds.buckets),
            cast_slice(self.compounds.records),
        ];
        let header = Header {
            magic: MAGIC,
            version: VERSION,
            checksum: 0,
            words: words as u32,
            section_bytes: sections.map(|section| section.len() as u32),
        };
        let mut file = bincode::serde::encode_to_vec(header, encoding())
            .expect("the header is plain integers");
        for section in sections {
            file.resize(file.len().next_multiple_of(ALIGNMENT), 0);
            file.extend_from_slice(section);
        }
        let checksum = crc32fast::hash(&file[CHECKED_FROM..]);
        file[CHECKED_FROM - 4..CHECKED_FROM].copy_from_slice(&checksum.to_le_bytes());
        file
    }
}
