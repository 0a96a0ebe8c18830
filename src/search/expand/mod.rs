//! Other ways to write what was typed.
//!
//! Each kind of spelling is a [`Speller`] in a file of its own. It reads the typed words, asks the
//! [`Vocabulary`] what the index holds, and offers [`Spelling`]s until the [`Budget`] is spent.
//! Nothing here builds a query: the compiler does, from each spelling's [`MatchRule`].

mod budget;
mod completion;
mod form;
mod loose;
mod regional;
mod script;
#[cfg(feature = "sound")]
mod sound;
mod speller;
mod spelling;
mod synonyms;
#[cfg(test)]
mod testing;
mod typed;
mod typos;
mod vocabulary;

pub(super) use self::budget::{Budget, SPELLINGS};
pub(super) use self::form::Form;
pub(super) use self::script::DASHES;
#[cfg(feature = "sound")]
pub(super) use self::sound::Script;
use self::speller::{Offers, Speller};
pub(super) use self::spelling::{MatchRule, Relation, Spelling};
pub(super) use self::synonyms::Synonyms;
use self::typed::Folded;
pub(super) use self::typed::Typed;
pub(super) use self::vocabulary::{
    EmptyVocabulary, IndexVocabulary, OverlayVocabulary, TextVocabulary, Vocabulary, units,
};

/// Which kinds of spelling a parser seeks. By default none.
#[derive(Clone, Debug, Default)]
pub(super) struct Expander {
    pub loose: bool,
    pub sound: bool,
    pub regional: bool,
    /// Whether the end of a query may be unfinished.
    pub prefix: bool,
    pub synonyms: Option<Synonyms>,
}

impl Expander {
    /// Whether it seeks any kind.
    pub fn is_on(&self) -> bool {
        self.spellers().next().is_some()
    }

    /// The other ways to write any of the `typed` words, each once.
    pub fn spellings(
        &self,
        typed: &Typed,
        vocabulary: &dyn Vocabulary,
        budget: &mut Budget,
    ) -> Vec<Spelling> {
        spell(self.spellers(), typed, vocabulary, budget)
    }

    /// The earlier kinds have the first call on the budget.
    fn spellers(&self) -> impl Iterator<Item = &dyn Speller> {
        let when = |is_on: bool, kinds: &'static [&'static dyn Speller]| match is_on {
            true => kinds,
            false => &[],
        };
        let kinds = [
            when(self.prefix, &[&completion::Completion]),
            when(self.regional, &[&regional::Regional]),
            when(self.loose, loose::KINDS),
            when(self.loose, typos::SLIPS),
            #[cfg(feature = "sound")]
            when(self.sound, &[&sound::Sounds, &sound::Homophones]),
        ];
        let synonyms = self.synonyms.iter().map(|synonyms| synonyms as &dyn Speller);
        synonyms.chain(kinds.into_iter().flatten().map(|&kind| kind as &dyn Speller))
    }
}

fn spell<'s>(
    spellers: impl IntoIterator<Item = &'s dyn Speller>,
    typed: &Typed,
    vocabulary: &dyn Vocabulary,
    budget: &mut Budget,
) -> Vec<Spelling> {
    if typed.words.is_empty() || budget.is_spent() {
        return Vec::new();
    }
    let folded = Folded::new(typed);
    let mut offers = Offers::new(vocabulary, budget);
    for speller in spellers {
        if !offers.is_spent() {
            speller.spell(&folded.typed(), &mut offers);
        }
    }
    without_parts_of_values(offers.into_spellings())
}

/// The 3 of 3月5日 is not Ⅲ, nor its digits part of another number.
fn without_parts_of_values(mut spellings: Vec<Spelling>) -> Vec<Spelling> {
    let values = spellings.iter().filter(|it| it.relation == Relation::SameValue);
    let values = Vec::from_iter(values.map(|it| it.words.clone()).filter(|words| words.len() > 1));
    spellings.retain(|Spelling { words, relation, .. }| {
        matches!(relation, Relation::SameValue | Relation::Synonym)
            || !values.iter().any(|value| value.start <= words.start && words.end <= value.end)
    });
    spellings
}

#[cfg(test)]
mod tests {
    use super::loose::KINDS;
    use super::testing::offered;

    #[test]
    fn the_budget_bounds_repeats_and_values() {
        let count = |query: &str, document: &str| {
            KINDS.iter().map(|&kind| offered(kind, query, document).len()).sum::<usize>()
        };
        assert_eq!(count(&"printers ".repeat(100), "printer"), 4);
        let numbers =
            |separator| String::from_iter((100..500).map(|n| format!("7{separator}{n} ")));
        assert_eq!(offered(KINDS[0], &numbers(","), &numbers("")).len(), 32);
    }
}
