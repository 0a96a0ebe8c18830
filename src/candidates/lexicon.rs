//! Dictionary words of three or more characters. Shorter ones are fields of the [`Evidence`].
//!
//! An FST step costs more than all the other work on a character, so three filters stand before
//! it: the pair's followers, the triple table, and the triple's followers.

use std::array::from_fn;

use fst::raw::{Fst, Output};
use smallvec::SmallVec;

use super::evidence::prefetch;
use super::{BLOCK, Edge, Evidence, MAX_UNKNOWN, for_each_flagged, window};
use crate::Kind;
use crate::dictionary::Tables;
use crate::dictionary::records::{ABSENT, Field, LongWord, Role, Roles, TripleRecord};
use crate::normalize::{CAPACITY, Cells};

/// The cells that start a triple, with their slots. It never spills to the heap.
pub(crate) type Probes = SmallVec<[(u32, u32); 2048]>;
const _: () = assert!(CAPACITY <= 2048);

/// Adds what long words say to `evidence`, and passes each to `found` with its bonus.
#[inline(always)]
pub(crate) fn search(
    cells: &Cells,
    evidence: &mut Evidence,
    tables: &Tables,
    probes: &mut Probes,
    mut found: impl FnMut(&Evidence, Edge, i32),
) {
    probes.clear();
    for_each_flagged(
        cells,
        |start| may_start_triple(evidence, start),
        |cell| {
            let slot = tables.triples.slot(triple_key(evidence, cell));
            prefetch(tables.triples.records, slot);
            probes.push((cell as u32, slot as u32));
        },
    );

    // Keeping the hits without a branch lets the loads overlap.
    let mut hits = 0;
    let slice = probes.as_mut_slice();
    for index in 0..slice.len() {
        let (cell, slot) = slice[index];
        let record: [u64; 2] = bytemuck::cast(tables.triples.records[slot as usize]);
        let key = u64::from_le(record[0]) & 0xFFFF_FFFF_FFFF;
        slice[hits] = (cell, slot);
        hits += usize::from(key == triple_key(evidence, cell as usize));
    }

    let mut long_words = None;
    for &(cell, slot) in &slice[..hits] {
        let (start, triple) = (cell as usize, &tables.triples.records[slot as usize]);
        for (cut, weight) in evidence.cuts[start..][..4].iter_mut().zip(triple.cuts) {
            *cut += i16::from(weight);
        }
        let word = LongWord { bonus: triple.bonus, split: 0, roles: triple.roles };
        record(evidence, start, 3, word, &mut found);
        if triple.followers >> (evidence.ids[start + 3] % 8) & 1 != 0
            && let Ok(fst) = long_words.get_or_insert_with(|| Fst::new(tables.long_words))
        {
            walk(fst, triple, evidence, start, &mut found);
        }
    }
}

#[inline(always)]
fn may_start_triple(evidence: &Evidence, start: usize) -> [bool; BLOCK] {
    let low = evidence.block(Field::PairFollowers, start);
    let high = evidence.block(Field::PairMoreFollowers, start);
    let thirds: &[u16; BLOCK] = window(&evidence.ids, start + 2);
    // A shift by a different amount in each lane, in steps that SSE2 has.
    from_fn(|at| {
        let id = thirds[at] as u8;
        let bits = if id & 8 == 0 { low[at] } else { high[at] } as u8;
        let bits = if id & 4 == 0 { bits } else { bits >> 4 };
        let bits = if id & 2 == 0 { bits } else { bits >> 2 };
        bits & if id & 1 == 0 { 1 } else { 2 } != 0
    })
}

#[inline(always)]
fn triple_key(evidence: &Evidence, cell: usize) -> u64 {
    let &[a, b, c] = window(&evidence.ids, cell);
    u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32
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
    let [low, middle, high] = triple.node;
    let mut node = fst.node(u32::from_le_bytes([low, middle, high, 0]) as usize);
    let mut output = Output::zero();
    for len in 4..=MAX_UNKNOWN {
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
        roles[start] = word.roles;
    }
    let is_foreign = Roles(word.roles.into()).has(Role::FOREIGN_NAME);
    evidence.foreign_lengths[start] |= (u32::from(is_foreign) << len) as u16;
    if word.bonus != ABSENT {
        let kind = if is_foreign { Kind::ForeignName } else { Kind::Word };
        let parts = 1 << (usize::from(word.split) % len) & !1;
        found(evidence, Edge { start, end: start + len, kind, parts }, word.bonus.into());
    }
}
