//! The documents of a segment that have all of some terms, and where those stand in line.

use std::io;

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocId, DocSet, InvertedIndexReader, TERMINATED};

use super::visible::Visible;

#[derive(Default)]
pub(super) struct Intersection {
    /// Each after its distance from the start of a match, the rarest first.
    lists: Vec<(u32, SegmentPostings)>,
    next: DocId,
    starts: Vec<u32>,
    positions: Vec<u32>,
}

impl Intersection {
    /// Each of the `grams` comes after its distance from the start of a match.
    pub fn open<'g>(
        reader: &InvertedIndexReader,
        grams: impl IntoIterator<Item = (u32, &'g str)>,
    ) -> io::Result<Self> {
        let mut infos = Vec::new();
        for (distance, gram) in grams {
            let Some(info) = reader.terms().get(gram)? else { return Ok(Self::default()) };
            infos.push((distance, info));
        }
        infos.sort_by_key(|(_, info)| info.doc_freq);
        let option = IndexRecordOption::WithFreqsAndPositions;
        let lists = (infos.iter())
            .map(|(distance, info)| {
                Ok((*distance, reader.read_postings_from_terminfo(info, option)?))
            })
            .collect::<io::Result<_>>()?;
        Ok(Self { lists, ..Self::default() })
    }

    /// Moves to the next document that has every term, and is `visible`.
    pub fn advance(&mut self, visible: Option<&Visible>) -> Option<DocId> {
        let mut target = self.next;
        loop {
            let mut docs = self.lists.iter_mut().map(|(_, list)| seek(list, target));
            match docs.find(|&doc| doc != target) {
                Some(TERMINATED) => return None,
                Some(later) => target = later,
                None if self.lists.is_empty() || target == TERMINATED => return None,
                None => match visible.map_or(target, |it| it.next(target)) {
                    next if next == target => break,
                    later => target = later,
                },
            }
        }
        self.next = target + 1;
        Some(target)
    }

    /// Where matches start in the current document.
    pub fn starts(&mut self) -> &[u32] {
        let Self { lists, starts, positions, .. } = self;
        starts.clear();
        for (index, (distance, list)) in lists.iter_mut().enumerate() {
            list.positions(positions);
            if index == 0 {
                starts.extend(positions.iter().filter_map(|at| at.checked_sub(*distance)));
            } else {
                starts.retain(|start| positions.binary_search(&(start + *distance)).is_ok());
            }
            if starts.is_empty() {
                break;
            }
        }
        starts
    }

    /// Whether a match starts at any of these documents and positions, which are in order.
    pub fn starts_at_any(mut self, places: &[(DocId, u32)]) -> bool {
        places.chunk_by(|a, b| a.0 == b.0).any(|places| {
            let doc = places[0].0;
            self.lists.iter_mut().all(|(_, list)| seek(list, doc) == doc)
                && self.starts().iter().any(|&start| places.contains(&(doc, start)))
        })
    }
}

pub(super) fn seek(list: &mut SegmentPostings, target: DocId) -> DocId {
    if list.doc() < target { list.seek(target) } else { list.doc() }
}
