//! Many ways to write one thing, as a regular expression over units.
//!
//! An address has hundreds of spellings, but only a few choices at each place.

/// Normalised text with alternatives. Punctuation may stand between any two of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum Form {
    /// A substring of one or more units.
    Text {
        text: String,
        /// No unit of these may come just before it.
        not_after: Vec<&'static str>,
        /// No unit of these may come just after it.
        not_before: Vec<&'static str>,
    },
    /// Any one of many runs of digits, which are each in few documents.
    AnyRun(Vec<String>),
    /// Takes no unit, and needs one of these `runs` so many units back.
    Behind { distance: u32, runs: Vec<String> },
    /// With no parts, it matches without taking a unit.
    Sequence(Vec<Form>),
    /// With no alternatives, it never matches.
    AnyOf(Vec<Form>),
}

impl Form {
    pub(super) const EMPTY: Self = Self::Sequence(Vec::new());
    pub(super) const NEVER: Self = Self::AnyOf(Vec::new());

    pub(super) fn text(text: impl ToString) -> Self {
        Self::Text { text: text.to_string(), not_after: Vec::new(), not_before: Vec::new() }
    }

    pub(super) fn any_text<T: ToString>(texts: impl IntoIterator<Item = T>) -> Self {
        Self::any_of(texts.into_iter().map(Self::text))
    }

    pub(super) fn any_of(forms: impl IntoIterator<Item = Self>) -> Self {
        let mut distinct = Vec::new();
        for form in forms {
            if form != Self::NEVER && !distinct.contains(&form) {
                distinct.push(form);
            }
        }
        <[_; 1]>::try_from(distinct).map_or_else(Self::AnyOf, |[only]| only)
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self::any_of([self, other])
    }

    pub(super) fn then(self, next: Self) -> Self {
        match (self, next) {
            (first, next) if first == Self::NEVER || next == Self::NEVER => Self::NEVER,
            (Self::Sequence(mut parts), next) => {
                parts.push(next);
                Self::Sequence(parts)
            }
            (first, next) => Self::Sequence(vec![first, next]),
        }
    }

    pub(super) fn optional(self) -> Self {
        self.or(Self::EMPTY)
    }

    /// No match may have one of these `units` just before it.
    pub(super) fn not_after(self, units: &'static str) -> Self {
        self.guarded(Side::Start, &|_| units)
    }

    /// No match may have one of these `units` just after it.
    pub(super) fn not_before(self, units: &'static str) -> Self {
        self.guarded(Side::End, &|_| units)
    }

    /// Forbids the `units` beside a match, which depend on the character at that `side` of it.
    pub(super) fn guarded(mut self, side: Side, units: &dyn Fn(char) -> &'static str) -> Self {
        self.guard(side, units);
        self
    }

    /// Returns whether it may be empty, so that the next part may be at that `side` too.
    fn guard(&mut self, side: Side, units: &dyn Fn(char) -> &'static str) -> bool {
        match (self, side) {
            (Self::Text { text, not_after, .. }, Side::Start) => {
                not_after.extend(text.chars().next().map(units));
                false
            }
            (Self::Text { text, not_before, .. }, Side::End) => {
                not_before.extend(text.chars().next_back().map(units));
                false
            }
            (Self::AnyRun(_), _) => false,
            (Self::Behind { .. }, _) => true,
            (Self::Sequence(parts), Side::Start) => {
                parts.iter_mut().all(|it| it.guard(side, units))
            }
            (Self::Sequence(parts), Side::End) => {
                parts.iter_mut().rev().all(|it| it.guard(side, units))
            }
            (Self::AnyOf(forms), _) => {
                forms.iter_mut().fold(false, |is_empty, it| it.guard(side, units) | is_empty)
            }
        }
    }

    /// Leaves out each spelling with a text that is not `is_kept`.
    pub(super) fn retaining(self, is_kept: &mut dyn FnMut(&str) -> bool) -> Self {
        match self {
            Self::Text { ref text, .. } if !is_kept(text) => Self::NEVER,
            Self::Text { .. } | Self::AnyRun(_) | Self::Behind { .. } => self,
            Self::Sequence(parts) => {
                parts.into_iter().fold(Self::EMPTY, |all, part| all.then(part.retaining(is_kept)))
            }
            Self::AnyOf(forms) => Self::any_of(forms.into_iter().map(|it| it.retaining(is_kept))),
        }
    }

    /// How many texts it has, which tells what it costs to search for.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Text { .. } | Self::Behind { .. } => 1,
            Self::AnyRun(runs) => runs.len(),
            Self::Sequence(forms) | Self::AnyOf(forms) => forms.iter().map(Self::size).sum(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Start,
    End,
}
