//! A perfect hash, by hash and displace: a key's bucket holds the pilot that sends it to its slot.

#[cfg(feature = "train")]
mod build;
mod pairs;

use bytemuck::{Pod, Zeroable};

#[cfg(feature = "train")]
pub(crate) use self::build::build;
pub(crate) use self::pairs::Slots;
use crate::vector;

/// The odd numbers that scatter a key's low half, and a hash with its pilot.
const SCATTER_KEY: u32 = 0x9E37_79B1;
const SCATTER_PLACE: u32 = 0xC2B2_AE35;

/// A pilot in the low half. The high half has a bit for each key of the bucket, which turns most
/// absent keys away before they miss the cache.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Bucket([u8; 4]);

impl Bucket {
    pub const EMPTY: Self = Self([0; 4]);
}

/// Records in the slots of a perfect hash. Slot 0 holds an empty record, for absent keys.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a, R> {
    pub buckets: &'a [Bucket],
    pub records: &'a [R],
}

impl<'a, R: Copy> Table<'a, R> {
    /// The only record that can be for `key`. The caller compares the key stored there.
    #[inline(always)]
    pub fn get(self, key: u64) -> &'a R {
        &self.records[self.slot(key)]
    }

    /// The index of that record.
    #[inline(always)]
    pub fn slot(self, key: u64) -> usize {
        let (for_bucket, hash) = hashes(key);
        let bucket = self.buckets[reduce(for_bucket, self.buckets.len())];
        reduce(place(hash, bucket), self.records.len())
    }

    /// Starts loading the record in a slot.
    #[inline(always)]
    pub fn prefetch(self, slot: u32) {
        vector::prefetch(self.records, slot as usize);
    }
}

/// One hash for the bucket and one for the slot. They are the same for a key of 32 bits.
#[inline(always)]
fn hashes(key: u64) -> (u32, u32) {
    let (low, high) = (key as u32, (key >> 32) as u32);
    let hash = low.wrapping_mul(SCATTER_KEY).wrapping_add(high.wrapping_mul(0x85EB_CA6B));
    (hash, hash ^ high.wrapping_mul(0x27D4_EB2F))
}

/// The hash that picks the slot: 0 for a key that the bucket's filter turns away.
#[inline(always)]
fn place(hash: u32, Bucket(bucket): Bucket) -> u32 {
    let bucket = u32::from_le_bytes(bucket);
    let displaced = (hash ^ bucket & 0xFFFF).wrapping_mul(SCATTER_PLACE);
    displaced & (bucket >> filter_bit(hash) & 1).wrapping_neg()
}

#[inline(always)]
fn filter_bit(hash: u32) -> u32 {
    16 + (hash >> 10 & 15)
}

#[inline(always)]
fn reduce(hash: u32, len: usize) -> usize {
    ((u64::from(hash) * u64::from(len as u32)) >> 32) as usize
}
