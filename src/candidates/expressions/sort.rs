//! What an expression is, as far as its score goes.

/// The sorts of expression that have weights of their own. Compiled dictionaries depend on
/// this order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Number,
    Ordinal,
    Approximate,
    Date,
    Time,
    Money,
    Percent,
    Fraction,
    Punctuated,
    Address,
    Internet,
    Joined,
    Hangul,
    DoubledPairs,
    Repeated,
    Suffixed,
    Dashes,
    Timestamp,
}

impl Sort {
    pub fn is_numeric(self) -> bool {
        self as u8 <= Self::Joined as u8
    }
}
