//! Buffers that outlive their owner.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::Decoder;

/// Enough for a text's word, gram and exact fields, and a segmenter.
const KEPT: usize = 4;

thread_local! {
    static SPARES: RefCell<SmallVec<[Box<Decoder>; KEPT]>> = RefCell::default();
}

/// A [`Decoder`] that is taken on first use and left to its thread on drop.
///
/// tantivy clones a tokenizer for every query word, and making a decoder takes far longer than
/// cutting a query.
#[derive(Default)]
pub(crate) struct Scratch(Option<Box<Decoder>>);

impl Scratch {
    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder {
        self.0.get_or_insert_with(take_spare)
    }
}

#[cold]
fn take_spare() -> Box<Decoder> {
    let spare = SPARES.try_with(|spares| spares.borrow_mut().pop());
    spare.ok().flatten().unwrap_or_else(|| Box::new(Decoder::new()))
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let Some(decoder) = self.0.take() else { return };
        // This fails only while the thread ends, when there is nobody to leave it to.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < KEPT {
                spares.push(decoder);
            }
        });
    }
}
