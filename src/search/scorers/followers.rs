//! The phrases of a pool whose terms are clues too. They name no candidates, and their positions are
//! read last, only while a document can still rank.

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::bm25::Saturation;
use super::matcher::{Branch, MARGIN, Shared};
use super::plan::{Floor, Slots};
use super::summand::Summand;
use super::tally::{CLUE, HINT, Tally};

/// A clue that is not one term.
pub(super) struct Part {
    pub branch: Branch,
    pub covers: Slots,
}

/// A part, and the indexes of one or more summands.
pub(super) type Tied = (Part, Vec<usize>);

struct Follower {
    part: Part,
    /// Those of the summands that it needs.
    flags: u32,
    /// That of the one that promises its score, or 0 if the flags ran out.
    promiser: u32,
    saturation: Saturation,
}

impl Follower {
    fn may_match(&self, tally: &Tally) -> bool {
        self.flags & !tally.flags == 0
    }

    /// Its most in a document that has it once.
    fn once(&self, doc: DocId) -> Score {
        self.part.branch.most * self.saturation.share(doc, 1)
    }
}

/// Highest scores first.
pub(super) struct Followers(Vec<Follower>);

impl Followers {
    /// Each part needs all of its `summands`, which get their flags and promises here.
    pub fn new(mut parts: Vec<Tied>, summands: &mut [Summand]) -> Self {
        parts.sort_by(|a, b| b.0.branch.most.total_cmp(&a.0.branch.most));
        let mut spare_flags = (HINT.ilog2() + 1..u32::BITS).map(|bit| 1 << bit);
        let attach = |(part, needs): Tied| {
            let flags = needs.iter().fold(0, |all, &index| {
                let flags = &mut summands[index].worth.flags;
                if *flags == CLUE {
                    *flags |= spare_flags.next().unwrap_or(0);
                }
                all | *flags
            });
            // A phrase is no more frequent than its rarest term, which can thus promise its score.
            let rarest = *needs.iter().min_by_key(|&&it| summands[it].cost()).unwrap_or(&needs[0]);
            let Summand { worth, saturation, .. } = &mut summands[rarest];
            worth.promise += part.branch.most;
            Follower { part, flags, promiser: worth.flags & !CLUE, saturation: saturation.clone() }
        };
        Self(parts.into_iter().map(attach).collect())
    }

    /// The most that they can add: what the terms promise, less the followers that lack another of
    /// their terms. One whose promiser has no flag counts twice, to be safe.
    pub fn promise(&self, doc: DocId, tally: &Tally) -> Score {
        self.0.iter().fold(tally.promise * MARGIN, |promise, follower| {
            let is_promised = follower.promiser & tally.flags != 0;
            let sign = i8::from(follower.may_match(tally)) - i8::from(is_promised);
            promise + Score::from(sign) * follower.once(doc)
        })
    }

    /// Whether `floor` is reached, if need be with their help.
    pub fn reach(&mut self, floor: &Floor, doc: DocId, tally: &Tally, shared: &mut Shared) -> bool {
        let mut covered = tally.covered;
        floor.is_reached(covered)
            || self.0.iter_mut().filter(|it| it.may_match(tally)).any(|follower| {
                let Part { branch, covers } = &mut follower.part;
                *covers & !covered != 0 && branch.score(doc, shared).is_some() && {
                    covered |= *covers;
                    floor.is_reached(covered)
                }
            })
    }

    /// Their sum, unless it proves to be no more than `need`. That takes the tally's promise to be
    /// from [`promise`](Self::promise).
    pub fn score(
        &mut self,
        doc: DocId,
        tally: &Tally,
        need: Score,
        shared: &mut Shared,
    ) -> Option<Score> {
        let (mut sum, mut promise) = (0.0, tally.promise);
        let scoring = self.0.iter_mut().take_while(|it| it.part.branch.most > 0.0);
        for follower in scoring.filter(|it| it.may_match(tally)) {
            if sum + promise <= need {
                return None;
            }
            let score = follower.part.branch.score(doc, shared).unwrap_or(0.0);
            sum += score;
            promise -= score.max(follower.once(doc));
        }
        Some(sum)
    }

    pub fn explain(&mut self, doc: DocId, shared: &mut Shared) -> Vec<Explanation> {
        self.0.iter_mut().filter_map(|it| it.part.branch.explain(doc, shared)).collect()
    }
}
