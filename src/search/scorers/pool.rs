//! Matches enough of many clues, and skips the documents that cannot rank (MaxScore).
//!
//! The rarer terms lead: a [`Window`] adds them up, and names the candidates. The common terms are
//! looked up only for those, and phrases are read only while a candidate can still rank. Bounds
//! come from the query alone, as tantivy's block maxima hold only for its own constants.

use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::followers::{Followers, Part, Tied};
use super::leaf::explain_bm25;
use super::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};
use super::plan::Floor;
use super::summand::Summand;
use super::tally::{CLUE, HINT, Hurdle, Tally, Trust};
use super::window::Window;

/// The share of the needed score that clues which do not lead may add up to. Beyond it, more
/// candidates cost more than the postings that are skipped.
const TRAILING_SHARE: Score = 0.35;

/// The clues of a pool, by how their documents are found.
#[derive(Default)]
pub(super) struct Clues {
    pub summands: Vec<Summand>,
    /// Each matches only where all of its summands do.
    pub followers: Vec<Tied>,
    /// Each matches only where one of its summands does, which may be there just for that.
    pub hinted: Vec<Tied>,
    /// They name their own candidates, which is far slower.
    pub others: Vec<Part>,
}

pub(super) struct Pool {
    /// By [`Summand::merit`], the highest first.
    summands: Vec<Summand>,
    /// For each summand and for the end, the most that those from there on add up to.
    rests: Vec<Tally>,
    /// Highest scores first.
    others: Vec<Part>,
    hinted: Vec<Part>,
    followers: Followers,
    floor: Floor,
    trust: Trust,
    window: Window,
    need: Score,
    /// The clues that lead in the current window.
    leaders: Leaders,
}

#[derive(Clone, Copy)]
struct Leaders {
    summands: usize,
    others: usize,
    /// The most that the others that do not lead can add.
    trailing_others: Score,
}

impl Pool {
    pub fn branch(clues: Clues, floor: Floor, trust: Trust) -> Branch {
        let Clues { mut summands, followers, hinted, mut others } = clues;
        let followers = Followers::new(followers, &mut summands);
        let hint = |(part, hints): Tied| {
            let hope = Tally { hope: part.branch.most, flags: HINT, ..Tally::default() };
            hints.iter().for_each(|&index| summands[index].worth = summands[index].worth + hope);
            part
        };
        let hinted = hinted.into_iter().map(hint).collect();
        summands.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
        others.sort_by(|a, b| b.branch.most.total_cmp(&a.branch.most));
        let mut rests = vec![Tally::default(); summands.len() + 1];
        for (index, summand) in summands.iter().enumerate().rev() {
            rests[index] = rests[index + 1] + summand.worth;
        }

        let most = others.iter().fold(trust.bound(&rests[0]), |sum, it| sum + it.branch.most);
        let costs =
            summands.iter().map(Summand::cost).chain(others.iter().map(|it| it.branch.cost));
        let cost = costs.fold(0, u64::saturating_add);
        let leaders =
            Leaders { summands: summands.len(), others: others.len(), trailing_others: 0.0 };
        let (window, need) = (Window::new(), Score::MIN);
        let pool = Self {
            summands,
            rests,
            others,
            hinted,
            followers,
            floor,
            trust,
            window,
            need,
            leaders,
        };
        Branch::new(pool, most, cost)
    }

    /// Lets the weakest clues trail, as far as the need allows.
    fn choose_leaders(&mut self) {
        let leaders = &mut self.leaders;
        let bound = |first: usize| self.trust.bound(&self.rests[first]);
        loop {
            let trailing = bound(leaders.summands);
            let room = self.need * TRAILING_SHARE - trailing - leaders.trailing_others;
            let summand =
                leaders.summands.checked_sub(1).map_or(Score::MAX, |it| bound(it) - trailing);
            let other =
                self.others[..leaders.others].last().map_or(Score::MAX, |it| it.branch.most);
            if summand.min(other) >= room {
                return;
            } else if summand < other {
                leaders.summands -= 1;
            } else {
                leaders.others -= 1;
                leaders.trailing_others += other;
            }
        }
    }

    fn hurdle(&self) -> Hurdle {
        let need = self.need / MARGIN - self.leaders.trailing_others;
        Hurdle { rest: self.rests[self.leaders.summands], trust: self.trust, need }
    }

    /// The tally of all but the followers, unless `doc` has no clue or cannot rank.
    fn tally(&mut self, doc: DocId, shared: &mut Shared) -> Option<Tally> {
        let Leaders { summands, others, trailing_others } = self.leaders;
        let leading = self.others[..others].iter_mut().map(|it| it.branch.estimate(doc, shared));
        let need = self.need / MARGIN - trailing_others - leading.sum::<Score>();
        let mut tally = self.window.tally(doc);
        let rests = &self.rests[summands..];
        let can_rank = |tally: Tally, rest: &Tally| self.trust.bound(&(tally + *rest)) > need;
        can_rank(tally, &rests[0]).then_some(())?;
        for (summand, rest) in self.summands[summands..].iter_mut().zip(&rests[1..]) {
            summand.add_to(&mut tally, doc, &mut shared.cursors);
            can_rank(tally, rest).then_some(())?;
        }
        let hinted = if tally.flags & HINT != 0 { &mut self.hinted[..] } else { &mut [] };
        if self.need > 0.0 {
            tally.promise = self.followers.promise(doc, &tally);
            can_rank(tally, &Tally::default()).then_some(())?;
            tally.hope = hinted.iter_mut().map(|it| it.branch.estimate(doc, shared)).sum();
            can_rank(tally, &Tally::default()).then_some(())?;
        }
        let mut has_clue = tally.flags & CLUE != 0;
        for Part { branch, covers } in self.others.iter_mut().chain(hinted) {
            if let Some(score) = branch.score(doc, shared) {
                tally.score += score;
                tally.covered |= *covers;
                has_clue = true;
            }
        }
        has_clue.then_some(tally)
    }
}

impl Matcher for Pool {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let others = self.others[..self.leaders.others].iter_mut();
        let other = others.map(|it| it.branch.next(target, shared)).min().unwrap_or(TERMINATED);
        loop {
            let found = self.window.find(target, self.hurdle());
            if found.is_some() || other < self.window.end || self.window.end == TERMINATED {
                return found.map_or(other, |doc| doc.min(other));
            }
            self.choose_leaders();
            let start = target.max(self.window.end);
            let hurdle = self.hurdle();
            self.window.fill(&mut self.summands[..self.leaders.summands], start, hurdle);
        }
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        if doc >= self.window.end && self.next(doc, shared) > doc {
            return None;
        }
        let tally = self.tally(doc, shared)?;
        self.followers.reach(&self.floor, doc, &tally, shared).then_some(())?;
        if !shared.is_scoring {
            return Some(tally.score);
        }
        let trust = self.trust.of(&tally);
        let need = (self.need / MARGIN - tally.score) / trust;
        Some(tally.score + trust * self.followers.score(doc, &tally, need, shared)?)
    }

    fn narrow(&mut self, need: Score) {
        self.need = need;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let mut whole = Explanation::new("enough of, added up", score);
        let mut tally = Tally::default();
        for summand in self.summands.iter().filter(|it| it.worth.flags & CLUE != 0) {
            if let Some((score, frequency)) = summand.look_up(doc) {
                let key = std::slice::from_ref(&summand.key);
                whole.add_detail(explain_bm25(key, score, summand.worth.score, frequency));
                tally = tally + summand.worth;
            }
        }
        let trust = self.trust.of(&tally);
        for phrase in self.followers.explain(doc, shared) {
            let mut discounted = Explanation::new("the product of", phrase.value() * trust);
            discounted.add_detail(phrase);
            discounted.add_const("trust, by how much of the query the document has", trust);
            whole.add_detail(discounted);
        }
        let parts = self.others.iter_mut().chain(&mut self.hinted);
        explain_parts(whole, parts.map(|part| &mut part.branch), doc, shared)
    }
}
