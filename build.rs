//! Turns the variants and frequencies in `dict/generated/` into the tables that the crate embeds.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

#[allow(dead_code)]
#[path = "src/normalize/class.rs"]
mod class;
#[allow(dead_code)]
#[path = "src/normalize/cluster.rs"]
mod cluster;
#[path = "src/normalize/radicals.rs"]
mod radicals;

use class::{Class, Step};
use cluster::Cluster;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);

    let mut variants = BTreeMap::new();
    for group in lines("dict/generated/variants.txt")? {
        let mut members = group.chars();
        let normal = members.next().ok_or("empty variant group")?;
        variants.extend(members.map(|member| (member, normal)));
    }
    let mut spellings = BTreeMap::new();
    for group in lines("dict/generated/word-variants.txt")? {
        let mut members = group.split(' ').map(str::to_owned);
        let term = members.next().ok_or("empty word group")?;
        spellings.extend(members.map(|member| (member, term.clone())));
    }

    let table: Vec<u8> = (0..=0xFFFF).flat_map(|code| table_entry(code, &variants)).collect();
    fs::write(out.join("bmp.bin"), table)?;

    let variants = Vec::from_iter(variants);
    let spellings = Vec::from_iter(spellings);
    let mut source = String::new();
    writeln!(source, "static VARIANTS: &[(char, char)] = &{variants:?};")?;
    writeln!(source, "static SPELLINGS: &[(&str, &str)] = &{spellings:?};")?;
    fs::write(out.join("variants.rs"), source)?;

    for language in ["zh", "ja"] {
        let map = frequency_map(&lines(&format!("dict/generated/frequencies-{language}.txt"))?)?;
        fs::write(out.join(format!("{language}.fst")), map.as_fst().as_bytes())?;
    }
    Ok(())
}

/// Each line is a frequency, a tab, and the words that have it.
fn frequency_map(lines: &[String]) -> Result<fst::Map<Vec<u8>>, Box<dyn Error>> {
    let mut frequencies = Vec::new();
    for line in lines {
        let (frequency, words) = line.split_once('\t').ok_or("no tab after a frequency")?;
        let frequency: u64 = frequency.parse()?;
        frequencies.extend(words.split(' ').map(|word| (word, frequency)));
    }
    frequencies.sort_unstable();
    Ok(fst::Map::from_iter(frequencies)?)
}

fn lines(path: &str) -> std::io::Result<Vec<String>> {
    println!("cargo::rerun-if-changed={path}");
    Ok(fs::read_to_string(path)?
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(str::to_owned)
        .collect())
}

/// The step, the class and the folded character (little-endian).
fn table_entry(code: u32, variants: &BTreeMap<char, char>) -> [u8; 4] {
    let slow = |step: Step| [step as u8, 0, 0, 0];
    let Some(source) = char::from_u32(code) else {
        return slow(Step::Cluster);
    };
    if cluster::may_continue(source) {
        return slow(Step::Continuation);
    }
    let cluster = Cluster::read(source.encode_utf8(&mut [0; 4]));
    let &[folded] = cluster.chars() else {
        return slow(Step::Cluster);
    };
    let folded = *variants.get(&folded).unwrap_or(&folded);
    let Ok([low, high]) = u16::try_from(folded).map(u16::to_le_bytes) else {
        return slow(Step::Cluster);
    };
    let class = Class::of(folded);
    let step = match class {
        _ if class::repeats_previous(folded) || class::is_number_sign(source) => Step::Cluster,
        Class::Emoji => Step::Cluster,
        Class::Digit | Class::Letter | Class::Space => Step::Run,
        _ => Step::Single,
    };
    [step as u8, class as u8, low, high]
}
