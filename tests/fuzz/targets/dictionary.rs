//! Damages a compiled dictionary, repairs its checksums, loads it and tokenizes with it.
#![no_main]

mod tokens;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use tantivy_han::{Dictionary, UserDictionary};

const SOUND: &[u8] = include_bytes!("../../stability/fixtures/v1.dict");
/// Its words lead into every table.
const CORPUS: &str = include_str!("../../stability/fixtures/v1-corpus.txt");

// The layout is in dict/README.md.
const CHECKSUM_AT: usize = 12;
const CHECKED_FROM: usize = 16;
const LENGTHS_AT: usize = 20;
const SECTIONS: usize = 9;
const ALIGNMENT: usize = 64;

#[derive(Arbitrary, Debug)]
enum Damage {
    Header { at: u8, byte: u8 },
    Overwrite { section: u8, at: u32, bytes: [u8; 4], length: u8 },
    Fill { section: u8, byte: u8 },
    Resize { section: u8, length: u16 },
}

fuzz_target!(|input: (Vec<Damage>, &str)| {
    let (damage, text) = input;
    if let Ok(dictionary) = Dictionary::from_bytes(damaged(&damage)) {
        let text = CORPUS.replace(' ', "") + "王小明と山田太郎、2031年3月" + text;
        CORPUS.split_whitespace().for_each(|word| _ = dictionary.contains(word));
        tokens::check(dictionary, UserDictionary::default(), &text);
    }
});

fn damaged(damage: &[Damage]) -> Vec<u8> {
    let mut sections = sections();
    let mut header_damage = Vec::new();
    for damage in damage {
        let pick = |section: u8| usize::from(section) % SECTIONS;
        match *damage {
            Damage::Header { at, byte } => header_damage.push((usize::from(at) % ALIGNMENT, byte)),
            Damage::Overwrite { section, at, bytes, length } => {
                let section = &mut sections[pick(section)];
                let at = at as usize % section.len().max(1);
                let bytes = &bytes[..=usize::from(length % 4)];
                section[at..].iter_mut().zip(bytes).for_each(|(old, new)| *old = *new);
            }
            Damage::Fill { section, byte } => sections[pick(section)].fill(byte),
            Damage::Resize { section, length } => sections[pick(section)].resize(length.into(), 0),
        }
    }
    repair_fst(&mut sections[SECTIONS - 1]);

    let mut file = SOUND[..ALIGNMENT].to_vec();
    for (index, section) in sections.iter().enumerate() {
        file[LENGTHS_AT + 4 * index..][..4].copy_from_slice(&(section.len() as u32).to_le_bytes());
        file.resize(file.len().next_multiple_of(ALIGNMENT), 0);
        file.extend(section);
    }
    header_damage.into_iter().for_each(|(at, byte)| file[at] = byte);
    let checksum = crc32fast::hash(&file[CHECKED_FROM..]);
    file[CHECKSUM_AT..CHECKED_FROM].copy_from_slice(&checksum.to_le_bytes());
    file
}

fn sections() -> Vec<Vec<u8>> {
    let mut end = ALIGNMENT;
    let section = |length: &[u8; 4]| {
        let start = end.next_multiple_of(ALIGNMENT);
        end = start + u32::from_le_bytes(*length) as usize;
        SOUND[start..end].to_vec()
    };
    SOUND[LENGTHS_AT..].as_chunks().0.iter().take(SECTIONS).map(section).collect()
}

/// An FST ends in a CRC-32C of the rest, masked as in Snappy's frames.
fn repair_fst(fst: &mut [u8]) {
    if let Some((rest, checksum)) = fst.split_last_chunk_mut() {
        *checksum = crc32c::crc32c(rest).rotate_right(15).wrapping_add(0xA282_EAD8).to_le_bytes();
    }
}
