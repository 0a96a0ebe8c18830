//! Dictionary words of three or more characters. Shorter ones are fields of the [`Evidence`].
//!
//! An FST step costs more than all the other work on a character, so three filters stand before
//! it: the pair's followers, the triple table, and the triple's followers.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use fst::raw::{Fst, Output};

use super::{Block, Edge, Evidence, MAX_WORD, Passed};
use crate::dictionary::Tables;
use crate::dictionary::records::{ABSENT, Field, LongWord, NAT, Role, Roles, TripleRecord, key_of};
use crate::kind::Kind;
use crate::normalize::MAX_END;
use crate::vector::{self, Flags, Row};

/// The cells of a window that may start a triple.
pub(crate) struct Probes {
    passed: Passed,
    /// Each with the slot of its record.
    starts: [(u32, u32); MAX_END],
    len: usize,
}

impl Default for Probes {
    fn default() -> Self {
        Self { passed: Passed::default(), starts: [(0, 0); _], len: 0 }
    }
}

impl Probes {
    /// Finds them, and starts loading their records. Other work hides the wait.
    pub fn send(&mut self, evidence: &Evidence, tables: &Tables) {
        let (passed, starts) = (&mut self.passed, &mut self.starts);
        let (triples, mut len) = (tables.triples, 0);
        dispatch!(evidence.level, simd => {
            for block in evidence.blocks(simd) {
                passed.note(block, gate(block));
            }
        });
        passed.for_each(|cell| {
            let slot = triples.slot(triple_key(&evidence.ids, cell as u32)) as u32;
            triples.prefetch(slot);
            starts[len % MAX_END] = (cell as u32, slot);
            len += 1;
        });
        self.len = len;
    }

    /// Adds what long words say to `evidence`, and passes each to `found` with its bonus.
    #[inline(always)]
    pub fn receive(
        &mut self,
        evidence: &mut Evidence,
        tables: &Tables,
        mut found: impl FnMut(&Evidence, Edge, i32),
    ) {
        let records = tables.triples.records;
        let hits = retain(&mut self.starts[..self.len], |(start, slot)| {
            records[slot as usize].key() == triple_key(&evidence.ids, start)
        });
        let walks = retain(hits, |(start, slot)| {
            let (start, triple) = (start as usize % MAX_END, &records[slot as usize]);
            for (cut, weight) in evidence.cuts.window_mut::<4>(start).iter_mut().zip(triple.cuts) {
                *cut += i16::from(weight);
            }
            evidence.ends_word[start + 2] = NAT as i8 * i8::from(triple.bonus != ABSENT);
            let word = LongWord { bonus: triple.bonus, split: 0, roles: triple.roles };
            record(evidence, start, 3, word, &mut found);
            let goes_on = triple.followers >> (evidence.ids[start + 3] % 8) & 1;
            vector::prefetch(tables.long_words, triple.node() * usize::from(goes_on));
            goes_on != 0
        });
        if !walks.is_empty()
            && let Ok(fst) = Fst::new(tables.long_words)
        {
            for &mut (start, slot) in walks {
                walk(&fst, &records[slot as usize], evidence, start as usize, &mut found);
            }
        }
    }
}

/// Moves the values to keep to the front, without a branch.
#[inline(always)]
fn retain<T: Copy>(values: &mut [T], mut keep: impl FnMut(T) -> bool) -> &mut [T] {
    let mut kept = 0;
    for index in 0..values.len() {
        values[kept] = values[index];
        kept += usize::from(keep(values[index]));
    }
    &mut values[..kept]
}

#[inline(always)]
fn triple_key(ids: &Row<u16>, start: u32) -> u64 {
    // Four are one load.
    key_of(ids.window::<4>(start as usize % MAX_END)) & 0xFFFF_FFFF_FFFF
}

#[inline(always)]
fn gate<S: Simd>(block: Block<S>) -> Flags<S> {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let (low, high) = block.ids(2).split();
    let third = low.narrow(high);
    let followers = vector::has_any(third, 8)
        .select(block.get(Field::PairMoreFollowers, 0), block.get(Field::PairFollowers, 0));
    (followers & vector::look_up(block.simd, BITS, third)).simd_ne(0)
}

/// Follows the text through the FST, from the node after `triple`.
#[inline]
fn walk(
    fst: &Fst<&[u8]>,
    triple: &TripleRecord,
    evidence: &mut Evidence,
    start: usize,
    found: &mut impl FnMut(&Evidence, Edge, i32),
) {
    let mut node = fst.node(triple.node());
    let mut output = Output::zero();
    for len in 4..=MAX_WORD {
        for byte in evidence.ids[start + len - 1].to_be_bytes() {
            let Some(index) = node.find_input(byte) else { return };
            let transition = node.transition(index);
            output = output.cat(transition.out);
            node = fst.node(transition.addr);
        }
        if node.is_final() {
            let word = LongWord::unpack(output.cat(node.final_output()).value());
            record(evidence, start, len, word, found);
        }
    }
}

#[inline(always)]
fn record(
    evidence: &mut Evidence,
    start: usize,
    len: usize,
    word: LongWord,
    found: &mut impl FnMut(&Evidence, Edge, i32),
) {
    if let Some(roles) = evidence.long_roles.get_mut(len - 3) {
        roles[start] = word.roles as i8;
    }
    let is_foreign = Roles(word.roles.into()).has(Role::FOREIGN_NAME);
    evidence.foreign_lengths[start] |= (u32::from(is_foreign) << len) as u16;
    if word.bonus != ABSENT {
        let kind = if is_foreign { Kind::ForeignName } else { Kind::Word };
        let parts = 1 << (word.split % 64) & ((1 << len) - 2);
        found(evidence, Edge { start, end: start + len, kind, parts }, word.bonus.into());
    }
}
