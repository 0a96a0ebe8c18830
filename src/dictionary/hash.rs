//! A perfect hash, by hash and displace: a key's bucket holds the pilot that sends it to its slot.

use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Bucket {
    pilot: [u8; 2],
    /// A bit for each key of the bucket. It turns most absent keys away before they miss the cache.
    filter: [u8; 2],
}

/// Records in the slots of a perfect hash. Slot 0 holds an empty record, for absent keys.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a, R> {
    pub buckets: &'a [Bucket],
    pub records: &'a [R],
}

impl<R> Table<'_, R> {
    /// The only slot that can hold `key`. The caller compares the key stored there.
    #[inline]
    pub fn slot(&self, key: u64) -> usize {
        let hash = hash(key);
        let bucket = self.buckets[reduce(hash, self.buckets.len())];
        let slot = place(hash, u16::from_le_bytes(bucket.pilot), self.records.len());
        let present = u16::from_le_bytes(bucket.filter) & filter_bit(hash) != 0;
        std::hint::select_unpredictable(present, slot, 0)
    }
}

#[inline]
fn hash(key: u64) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[inline]
fn reduce(hash: u64, len: usize) -> usize {
    (((hash >> 32) * len as u64) >> 32) as usize
}

#[inline]
fn place(hash: u64, pilot: u16, slots: usize) -> usize {
    reduce((hash ^ u64::from(pilot)).wrapping_mul(0xD6E8_FEB8_6659_FD93), slots)
}

#[inline]
fn filter_bit(hash: u64) -> u16 {
    1 << (hash >> 36 & 15)
}

/// Lays out records, whose keys are distinct, for a [`Table`].
#[cfg(feature = "train")]
pub(crate) fn build<R: Pod>(entries: &[(u64, R)]) -> (Vec<Bucket>, Vec<R>) {
    let mut slots = entries.len() + entries.len() / 64 + 2;
    loop {
        if let Some(table) = try_build(entries, slots) {
            return table;
        }
        slots += slots / 16 + 1;
    }
}

#[cfg(feature = "train")]
fn try_build<R: Pod>(entries: &[(u64, R)], slots: usize) -> Option<(Vec<Bucket>, Vec<R>)> {
    let mut members = vec![Vec::new(); slots / 4 + 1];
    for &(key, record) in entries {
        members[reduce(hash(key), slots / 4 + 1)].push((hash(key), record));
    }
    // Large buckets go first, while there is room.
    let mut order = Vec::from_iter(0..members.len());
    order.sort_by_key(|&bucket| std::cmp::Reverse(members[bucket].len()));

    let mut buckets = vec![Bucket::zeroed(); members.len()];
    let mut records = vec![R::zeroed(); slots];
    let mut taken = vec![false; slots];
    taken[0] = true;
    let mut chosen = Vec::new();
    for bucket in order {
        let pilot = (0..=u16::MAX).find(|&pilot| {
            chosen.clear();
            members[bucket].iter().all(|&(hash, _)| {
                let slot = place(hash, pilot, slots);
                let is_free = !taken[slot] && !chosen.contains(&slot);
                chosen.push(slot);
                is_free
            })
        })?;
        let mut filter = 0;
        for (&(hash, record), &slot) in members[bucket].iter().zip(&chosen) {
            taken[slot] = true;
            records[slot] = record;
            filter |= filter_bit(hash);
        }
        buckets[bucket] = Bucket { pilot: pilot.to_le_bytes(), filter: filter.to_le_bytes() };
    }
    Some((buckets, records))
}

#[cfg(all(test, feature = "train"))]
mod tests {
    use super::*;

    #[test]
    fn every_key_finds_its_own_record() {
        for count in [0, 1, 2, 7, 5000] {
            let entries: Vec<_> = (1..=count).map(|n: u64| (n << 16 | (n % 90), n)).collect();
            let (buckets, records) = build(&entries);
            let table = Table { buckets: &buckets, records: &records };
            assert_eq!(records[0], 0);
            for (key, record) in entries {
                assert_eq!(records[table.slot(key)], record);
            }
        }
    }
}
