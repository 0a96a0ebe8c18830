//! Words drawn from passages, with their sounds. Peers cut them and read them.

use std::collections::HashSet;
use std::process::Command;

use fastrand::Rng;
use jieba_rs::Jieba;

use crate::{Result, ipadic};

const COUNT: usize = 1000;
const PYPINYIN: &str =
    "import sys, pypinyin\nfor word in sys.argv[1:]: print(*pypinyin.lazy_pinyin(word), sep='')";

pub struct Probe {
    /// The index of the passage that it was drawn from.
    pub passage: usize,
    pub word: String,
    pub sound: String,
}

/// jieba's words of two to four characters, in pinyin with no tones or spaces.
pub fn chinese(passages: &[String]) -> Result<Vec<Probe>> {
    let (jieba, mut all) = (Jieba::new(), Vec::new());
    for (passage, text) in passages.iter().enumerate() {
        let words = jieba.cut(text, true).into_iter().map(|token| token.word);
        let words = words.filter(|word| is_han(word) && (2..=4).contains(&word.chars().count()));
        all.extend(words.map(|word| Probe { passage, word: word.into(), sound: String::new() }));
    }
    let mut probes = draw(all)?;
    add_pinyin(&mut probes)?;
    Ok(probes)
}

/// The first characters of random titles, in pinyin likewise.
pub fn title_starts(titles: &[String]) -> Result<Vec<Probe>> {
    const TITLES: usize = 200;
    const CHARACTERS: usize = 4;
    let probe = |(passage, title): (usize, &String)| {
        let word = String::from_iter(title.chars().take(CHARACTERS));
        let is_whole = is_han(&word) && word.chars().count() == CHARACTERS;
        is_whole.then(|| Probe { passage, word, sound: String::new() })
    };
    let mut probes = draw(titles.iter().enumerate().filter_map(probe).collect())?;
    probes.truncate(TITLES);
    add_pinyin(&mut probes)?;
    Ok(probes)
}

fn add_pinyin(probes: &mut [Probe]) -> Result<()> {
    let python = std::env::var_os("PYTHON").unwrap_or("python3".into());
    let words = probes.iter().map(|probe| &probe.word);
    let output = Command::new(python).args(["-c", PYPINYIN]).args(words).output()?;
    if !output.status.success() {
        return Err(format!("pypinyin failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    for (probe, pinyin) in probes.iter_mut().zip(String::from_utf8(output.stdout)?.lines()) {
        probe.sound = pinyin.into();
    }
    Ok(())
}

/// IPADIC's words that are all kanji, in the katakana of its readings.
pub fn japanese(passages: &[String]) -> Result<Vec<Probe>> {
    const READING: usize = 7;
    let tokenizer = ipadic::tokenizer().ok_or("the readings need IPADIC")?;
    let (mut worker, mut all) = (tokenizer.new_worker(), Vec::new());
    for (passage, text) in passages.iter().enumerate() {
        worker.reset_sentence(text);
        worker.tokenize();
        for token in worker.token_iter().filter(|token| is_han(token.surface())) {
            let reading = token.feature().split(',').nth(READING);
            all.extend(reading.map(|it| Probe {
                passage,
                word: token.surface().into(),
                sound: it.into(),
            }));
        }
    }
    draw(all)
}

/// Draws occurrences at random, and keeps the first of each word.
fn draw(mut all: Vec<Probe>) -> Result<Vec<Probe>> {
    Rng::with_seed(1).shuffle(&mut all);
    let mut seen = HashSet::new();
    let drawn =
        Vec::from_iter(all.into_iter().filter(|it| seen.insert(it.word.clone())).take(COUNT));
    if drawn.len() < COUNT {
        return Err(format!("the passages have fewer than {COUNT} words").into());
    }
    Ok(drawn)
}

fn is_han(word: &str) -> bool {
    word.chars().all(|c| matches!(c, '\u{4E00}'..='\u{9FFF}' | '々'))
}
