//! Bytes to text, a chunk at a time.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::detect;
use super::encoding::Undecodable;

/// The size of a read, and of the sample that an encoding is told from.
const CHUNK: usize = 64 << 10;

pub(super) struct Transcoder<R> {
    reader: R,
    given: Option<&'static Encoding>,
    /// Bytes that have been read and not yet decoded.
    raw: Vec<u8>,
    is_at_end: bool,
    state: State,
}

enum State {
    Start,
    /// All bytes so far read the same in every encoding that is still possible.
    Ascii,
    Decoding {
        decoder: Decoder,
        is_confirmed: bool,
    },
    /// The text before the fault has been handed out.
    Failed(Undecodable),
    Finished,
}

impl<R: Read> Transcoder<R> {
    pub fn new(reader: R, given: Option<&'static Encoding>) -> Self {
        Self { reader, given, raw: Vec::new(), is_at_end: false, state: State::Start }
    }

    /// Takes a step, which may append to `text`, and tells whether more may follow. It never
    /// waits for input past the end of a line.
    pub fn advance(&mut self, text: &mut String) -> io::Result<bool> {
        match self.state {
            State::Start => {
                self.read_sample()?;
                self.state = match detect::at_start(&self.raw, self.given)? {
                    Some(encoding) => State::decoding(encoding.new_decoder_with_bom_removal()),
                    None => State::Ascii,
                };
            }
            State::Failed(reason) => return Err(reason.into()),
            State::Finished => return Ok(false),
            _ if self.raw.is_empty() && !self.is_at_end => self.read_chunk()?,
            State::Ascii => self.pass_ascii(text)?,
            State::Decoding { .. } => self.decode(text),
        }
        Ok(true)
    }

    fn pass_ascii(&mut self, text: &mut String) -> io::Result<()> {
        let plain = Encoding::iso_2022_jp_ascii_valid_up_to(&self.raw);
        if plain > 0 {
            text.extend(self.raw.drain(..plain).map(char::from));
        } else {
            self.read_sample()?;
            let encoding = detect::after_ascii(&self.raw, self.given)?;
            self.state = State::decoding(encoding.new_decoder_without_bom_handling());
        }
        Ok(())
    }

    fn decode(&mut self, text: &mut String) {
        let State::Decoding { decoder, is_confirmed } = &mut self.state else { return };
        // Decoding straight into `text` would touch all its spare pages each time, which is
        // quadratic in a long line.
        let mut chunk = String::with_capacity(3 * self.raw.len() + 16);
        let (result, read) =
            decoder.decode_to_string_without_replacement(&self.raw, &mut chunk, self.is_at_end);
        text.push_str(&chunk);
        match result {
            DecoderResult::Malformed(..) if *is_confirmed || self.raw.is_empty() => {
                let tried = super::Encoding(decoder.encoding());
                self.state = State::Failed(Undecodable::Damaged(tried));
            }
            DecoderResult::Malformed(..) => {
                self.state = State::Failed(detect::diagnose(&self.raw, decoder.encoding()));
            }
            DecoderResult::InputEmpty if self.is_at_end => self.state = State::Finished,
            _ => {
                *is_confirmed |= !chunk.is_ascii();
                self.raw.drain(..read);
            }
        }
    }

    fn read_sample(&mut self) -> io::Result<()> {
        while !self.is_at_end && self.raw.len() < CHUNK && !has_line(&self.raw) {
            self.read_chunk()?;
        }
        Ok(())
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let filled = self.raw.len();
        self.raw.resize(filled + CHUNK, 0);
        let result = self.reader.read(&mut self.raw[filled..]);
        self.raw.truncate(filled + result.as_ref().map_or(0, |&read| read));
        match result {
            Ok(read) => self.is_at_end = read == 0,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl State {
    fn decoding(decoder: Decoder) -> Self {
        Self::Decoding { decoder, is_confirmed: false }
    }
}

fn has_line(raw: &[u8]) -> bool {
    // The first half of a line break in UTF-16LE ends no line.
    let is_cut = raw.len() % 2 == 1 && matches!(raw, [.., 0, b'\n' | b'\r']);
    !is_cut && raw.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
}
