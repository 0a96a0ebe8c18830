//! What a pattern is made of, and what it asks of a document.

use std::any::Any;
use std::fmt;

use tantivy::Term;
use tantivy::schema::Field;

/// One term, or several of one field that stand for each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum Key {
    Term(Term),
    /// Every term that starts with this one.
    Prefix(Term),
    /// Never empty.
    AnyOf(Vec<Term>),
}

impl Key {
    pub fn text(field: Field, text: &str) -> Self {
        Self::Term(Term::from_field_text(field, text))
    }

    /// The terms that it names.
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Term(term) | Self::Prefix(term) => std::slice::from_ref(term),
            Self::AnyOf(terms) => terms,
        }
    }

    pub fn field(&self) -> Field {
        self.terms()[0].field()
    }
}

/// The keys of a pattern, all of one field.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::search) struct Keys {
    pub all: Vec<Key>,
    /// How many of the first keys every match has.
    pub required: usize,
}

impl Keys {
    pub fn required(&self) -> &[Key] {
        &self.all[..self.required]
    }
}

/// Where a pattern's keys are in one document.
pub(in crate::search) trait Positions {
    /// The positions of the key with this index, in order.
    fn of(&mut self, key: usize) -> &[u32];
}

/// The positions of a pattern, as a part of it numbers them.
pub(super) struct Renumbered<'a> {
    pub positions: &'a mut dyn Positions,
    pub keys: &'a [usize],
}

impl Positions for Renumbered<'_> {
    fn of(&mut self, key: usize) -> &[u32] {
        self.positions.of(self.keys[key])
    }
}

/// A match, from its first position to the one after its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) struct Place {
    pub start: u32,
    pub end: u32,
}

/// A condition on positions.
pub(in crate::search) trait Pattern: DynEq + fmt::Debug + Send + Sync {
    fn keys(&self) -> &Keys;

    /// Replaces the contents of `found` with the matches, in order.
    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>);
}

/// `PartialEq` for a trait object.
pub(in crate::search) trait DynEq: Any {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + PartialEq> DynEq for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl PartialEq for dyn Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}
