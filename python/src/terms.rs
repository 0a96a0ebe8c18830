//! Terms as lists of `str`.
//!
//! Making a `str` and freeing it costs about as much as finding the term, and needs the GIL, which
//! would leave a second thread little to do. So a call borrows a table of the strings that were
//! made last, and works out without the GIL which of them it can use again.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::tokens::Tokens;

const SLOT_BITS: u32 = 15;
/// One more slot, through which the terms that are too long for a key pass.
const UNKEYED: u16 = 1 << SLOT_BITS;

/// The bytes of a short term, padded with NUL, which no term holds. No term is empty either.
type Key = u128;

/// How many tables are kept between calls.
const MAX_TABLES: usize = 8;

/// The tables that no call is using. They are not thread-local: a thread that ends drops its own
/// without the GIL, under a mutex of PyO3's that a fork could copy.
fn tables(_: Python<'_>) -> MutexGuard<'static, Vec<Recent>> {
    static TABLES: Mutex<Vec<Recent>> = Mutex::new(Vec::new());
    // Only the thread that has the GIL locks it, so never during a fork.
    TABLES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terms of each text.
pub fn lists<'py>(
    py: Python<'py>,
    tokens: &Tokens,
    texts: &[impl AsRef<str> + Sync],
) -> PyResult<Vec<Bound<'py, PyList>>> {
    // Keys run ahead of strings until the plans are carried out. Meanwhile a finalizer that comes
    // back here gets another table, and an error drops this one.
    let Recent { mut keys, mut strings } = tables(py).pop().unwrap_or_else(Recent::new);
    let plans = py.detach(|| {
        let mut tokens = tokens.clone();
        Vec::from_iter(texts.iter().map(|text| Plan::new(&mut tokens, text.as_ref(), &mut keys)))
    });
    let lists = plans.iter().map(|plan| plan.carry_out(py, &mut strings));
    let lists = lists.collect::<PyResult<_>>()?;
    if tables(py).len() < MAX_TABLES {
        tables(py).push(Recent { keys, strings });
    }
    Ok(lists)
}

/// A hash table in which a new term evicts the one in its slot.
struct Recent {
    keys: Vec<Key>,
    strings: Vec<Option<Py<PyString>>>,
}

impl Recent {
    fn new() -> Self {
        Self { keys: vec![0; UNKEYED.into()], strings: (0..=UNKEYED).map(|_| None).collect() }
    }
}

/// How to make the list of one text.
#[derive(Default)]
struct Plan {
    steps: Vec<Step>,
    /// The term of each step that is new, followed by NUL.
    new_terms: String,
}

#[derive(Clone, Copy)]
struct Step {
    slot: u16,
    is_new: bool,
}

impl Plan {
    fn new(tokens: &mut Tokens, text: &str, keys: &mut [Key]) -> Self {
        let mut plan = Self::default();
        tokens.for_each(text, |token| {
            let step = key(&token.text).map_or(Step { slot: UNKEYED, is_new: true }, |key| {
                let slot = slot(key);
                Step { slot, is_new: std::mem::replace(&mut keys[usize::from(slot)], key) != key }
            });
            if step.is_new {
                plan.new_terms.extend([token.text.as_str(), "\0"]);
            }
            plan.steps.push(step);
        });
        plan
    }

    fn carry_out<'py>(
        &self,
        py: Python<'py>,
        strings: &mut [Option<Py<PyString>>],
    ) -> PyResult<Bound<'py, PyList>> {
        let mut new_strings = self.new_terms.split('\0').map(|term| PyString::new(py, term));
        let string = |step: &Step| {
            let held = &mut strings[usize::from(step.slot)];
            if step.is_new {
                *held = new_strings.next().map(Bound::unbind);
            }
            held.as_ref().expect("a slot is new when it is first used").clone_ref(py)
        };
        PyList::new(py, self.steps.iter().map(string))
    }
}

fn key(term: &str) -> Option<Key> {
    let mut bytes = [0; size_of::<Key>()];
    bytes.get_mut(..term.len())?.copy_from_slice(term.as_bytes());
    Some(Key::from_le_bytes(bytes))
}

/// Fibonacci hashing.
fn slot(key: Key) -> u16 {
    let folded = key as u64 ^ (key >> 64) as u64;
    (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as u16
}
