//! Buffers that outlive their owner.

use std::cell::RefCell;

use smallvec::SmallVec;
use tantivy_tokenizer_api::Token;

use super::Decoder;

/// Enough for a text's word, gram and exact fields, and a segmenter.
const KEPT: usize = 4;

thread_local! {
    static SPARES: RefCell<SmallVec<[Box<Buffers>; KEPT]>> = RefCell::default();
}

pub(crate) struct Buffers {
    pub decoder: Decoder,
    pub token: Token,
}

/// [`Buffers`] that are taken on first use and left to their thread on drop.
///
/// tantivy clones a tokenizer for every query word, and making a decoder takes far longer than
/// cutting a query.
#[derive(Default)]
pub(crate) struct Scratch(Option<Box<Buffers>>);

impl Scratch {
    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder {
        &mut self.buffers().decoder
    }

    #[inline]
    pub fn buffers(&mut self) -> &mut Buffers {
        self.0.get_or_insert_with(take_spare)
    }
}

#[inline(never)]
fn take_spare() -> Box<Buffers> {
    let spare = SPARES.try_with(|spares| spares.borrow_mut().pop());
    spare
        .ok()
        .flatten()
        .unwrap_or_else(|| Box::new(Buffers { decoder: Decoder::new(), token: Token::default() }))
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let Some(buffers) = self.0.take() else { return };
        // This fails only while the thread ends, when there is nobody to leave them to.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < KEPT {
                spares.push(buffers);
            }
        });
    }
}
