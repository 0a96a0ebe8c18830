//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::Result;
use crate::engine::Entry;
use crate::set_up::SetUp;

const USAGE: &str = "\
usage: compare DATA_DIR [PASSAGES] [OPTION]...

PASSAGES is the size of the collection that costs are measured on (100000).
A list is separated by commas. Without the option, all of it runs.

  --only     ranking,records,whole,precision,recall,cost,long-text
  --set-ups  jieba,vibrato,ngrams,words,full,compact
  --sets     qbqtc,qtr,amagasaki,stard,drcd,cmrc,jsquad  (for ranking)
  --tasks    search,filter,page,records                  (for cost)

Peers are searched with tantivy's OR, and our set-ups with parse_best.

  --entries  or,parse,loose,any,best,as-spelt,floor-0,floor-0.5
             adds ranking and cost rows for other ways to parse a query
  --rounds   how many times each query is timed (3)
  --on-disk  builds the index for costs on disk, in several segments";

const PARTS: [(&str, Part); 7] = [
    ("ranking", Part::Ranking),
    ("records", Part::Records),
    ("whole", Part::Whole),
    ("precision", Part::Precision),
    ("recall", Part::Recall),
    ("cost", Part::Cost),
    ("long-text", Part::LongText),
];
const SET_UPS: [(&str, SetUp); 6] = [
    ("jieba", SetUp::Jieba),
    ("vibrato", SetUp::Vibrato),
    ("ngrams", SetUp::Ngrams),
    ("words", SetUp::Words),
    ("full", SetUp::Full),
    ("compact", SetUp::Compact),
];
const SETS: [&str; 7] = ["qbqtc", "qtr", "amagasaki", "stard", "drcd", "cmrc", "jsquad"];
const TASKS: [(&str, Task); 4] = [
    ("search", Task::Search),
    ("filter", Task::Filter),
    ("page", Task::Page),
    ("records", Task::Records),
];
const ENTRIES: [(&str, Entry); 8] = [
    ("or", Entry::Union),
    ("parse", Entry::Parse),
    ("loose", Entry::ParseLoosely),
    ("any", Entry::Any),
    ("best", Entry::Best),
    ("as-spelt", Entry::BestAsSpelt),
    ("floor-0", Entry::BestWithoutFloor),
    ("floor-0.5", Entry::BestOfHalf),
];

#[derive(Clone, Copy)]
pub enum Part {
    Ranking,
    Records,
    Whole,
    Precision,
    Recall,
    Cost,
    LongText,
}

/// Each parses a query and collects ten hits.
#[derive(Clone, Copy)]
pub enum Task {
    Search,
    /// With a term filter that half of the documents meet.
    Filter,
    /// With a snippet of each hit.
    Page,
    /// With the start of each passage as a boosted title.
    Records,
}

pub struct Arguments {
    pub directory: PathBuf,
    pub passages: usize,
    pub parts: Vec<Part>,
    pub set_ups: Vec<SetUp>,
    pub sets: Vec<&'static str>,
    pub tasks: Vec<Task>,
    /// Starts with [`Entry::Usual`].
    pub entries: Vec<Entry>,
    pub rounds: usize,
    pub is_on_disk: bool,
}

impl Arguments {
    pub fn read() -> Result<Self> {
        Ok(Self::parse(std::env::args().skip(1)).ok_or(USAGE)?)
    }

    fn parse(mut words: impl Iterator<Item = String>) -> Option<Self> {
        let directory = words.next().filter(|word| !word.starts_with('-'))?;
        let mut all = Self {
            directory: directory.into(),
            passages: 100_000,
            parts: PARTS.map(|(_, part)| part).into(),
            set_ups: SET_UPS.map(|(_, set_up)| set_up).into(),
            sets: SETS.into(),
            tasks: TASKS.map(|(_, task)| task).into(),
            entries: vec![Entry::Usual],
            rounds: 3,
            is_on_disk: false,
        };
        let count = |word: &str| word.parse().ok().map(NonZeroUsize::get);
        while let Some(word) = words.next() {
            match &*word {
                "--only" => all.parts = choose(&PARTS, &words.next()?)?,
                "--set-ups" => all.set_ups = choose(&SET_UPS, &words.next()?)?,
                "--sets" => all.sets = choose(&SETS.map(|name| (name, name)), &words.next()?)?,
                "--tasks" => all.tasks = choose(&TASKS, &words.next()?)?,
                "--entries" => all.entries.extend(choose(&ENTRIES, &words.next()?)?),
                "--rounds" => all.rounds = count(&words.next()?)?,
                "--on-disk" => all.is_on_disk = true,
                passages => all.passages = count(passages)?,
            }
        }
        Some(all)
    }
}

fn choose<T: Copy>(choices: &[(&str, T)], list: &str) -> Option<Vec<T>> {
    let find = |wanted| choices.iter().find(|(name, _)| *name == wanted).map(|&(_, it)| it);
    list.split(',').map(find).collect()
}
