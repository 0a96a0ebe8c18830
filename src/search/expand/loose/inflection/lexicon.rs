//! The stems of Japanese verbs and adjectives, and the endings that each takes.

use once_cell::sync::Lazy;
use tantivy_han_spellings::STEMS;

use super::grammar::{self, Slots};

static CONJUGATIONS: Lazy<Vec<Vec<Ending>>> = Lazy::new(|| {
    let conjugation = |line: &'static str| line.split(' ').map(Ending::parse).collect();
    let lines = tantivy_han_spellings::CONJUGATIONS.lines();
    lines.map(conjugation).collect::<Option<_>>().expect("the tests read every conjugation")
});

pub(super) struct Ending {
    pub text: &'static str,
    pub slots: Slots,
}

impl Ending {
    fn parse(field: &'static str) -> Option<Self> {
        let (text, names) = field.split_once(':')?;
        let slots = names.split(',').try_fold(0, |all, name| Some(all | grammar::slot(name)?))?;
        Some(Self { text, slots })
    }
}

/// A word that inflects.
#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    /// Empty for する, whose forms have nothing in common.
    pub stem: &'a str,
    pub endings: &'static [Ending],
    spellings: &'static str,
}

impl<'a> Lexeme<'a> {
    /// Those whose stems `text` starts with.
    pub fn starting(text: &'a str) -> impl Iterator<Item = Self> {
        STEMS.prefixes_of(text).into_iter().map(|(stem, value)| {
            let (number, spellings) = value.split_once(' ').unwrap_or((value, ""));
            let number: usize = number.parse().expect("the table's build checks each number");
            Self { stem, endings: &CONJUGATIONS[number], spellings }
        })
    }

    /// Its stem in each spelling: 行う has 行な and おこな.
    pub fn stems(self) -> impl Iterator<Item = &'a str> {
        let others = self.spellings.split_whitespace().filter(move |&it| it != self.stem);
        [self.stem].into_iter().chain(others)
    }

    /// Every form of one of its stems, with its slots.
    pub fn forms(self, stem: &str) -> impl Iterator<Item = (String, Slots)> {
        self.endings.iter().map(move |ending| ([stem, ending.text].concat(), ending.slots))
    }
}
