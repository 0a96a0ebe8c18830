//! A key of the documents, and the columns that hold its values.

use std::io;
use std::sync::Arc;

use tantivy::columnar::column_values::VecColumn;
use tantivy::columnar::{
    Column, ColumnType, DynamicColumnHandle, MonotonicallyMappableToU64, StrColumn,
};
use tantivy::schema::{self, Field, IndexRecordOption};
use tantivy::{DocSet, Searcher, SegmentReader, TERMINATED, Term};

use super::document::TEXT;
use super::error::Result;
use super::fields::{DATA_FIELD, Fields};
use super::place::Place;
use super::value::{Type, Value};

/// From here on, some integers have no float of their own.
const FIRST_INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The keys that lead to a value, with dots between them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    path: String,
    data: Field,
}

impl Key {
    pub fn new(path: &str, fields: &Fields, place: Place<'_>) -> Result<Self> {
        place.check_key(path)?;
        if path == TEXT && fields.is_searched(TEXT) {
            return Err(place.invalid("cannot be filtered, counted or sorted: it is the text"));
        }
        Ok(Self { path: path.into(), data: fields.data })
    }

    pub fn as_str(&self) -> &str {
        &self.path
    }

    /// A term that still lacks its value.
    pub fn term(&self) -> Term {
        let expand_dots = true;
        Term::from_field_json_path(self.data, &self.escaped(), expand_dots)
    }

    pub fn column_name(&self) -> String {
        format!("{DATA_FIELD}.{}", self.escaped())
    }

    /// A segment has one for each type of value.
    pub fn handles(&self, segment: &SegmentReader) -> tantivy::Result<Vec<DynamicColumnHandle>> {
        segment.fast_fields().dynamic_column_handles(&self.column_name())
    }

    /// Whether a document that is not deleted has a value for it, of the type `wanted` if any.
    pub fn has_values(&self, searcher: &Searcher, wanted: Option<Type>) -> Result<bool> {
        any_has_value(searcher, |segment| {
            let mut handles = self.handles(segment)?;
            handles.retain(|it| wanted.is_none() || type_of(it.column_type()) == wanted);
            Ok(handles)
        })
    }

    /// The same, for the keys of an object that it holds.
    pub fn has_inner_values(&self, searcher: &Searcher) -> Result<bool> {
        any_has_value(searcher, |segment| {
            segment.fast_fields().dynamic_subpath_column_handles(&self.column_name())
        })
    }

    /// In the order of their values.
    pub fn columns(&self, segment: &SegmentReader) -> tantivy::Result<Vec<Values>> {
        let mut handles = self.handles(segment)?;
        handles.sort_by_key(|handle| type_of(handle.column_type()));
        let mut columns = Vec::new();
        for handle in handles {
            let Some(mut codes) = handle.open_u64_lenient()? else { continue };
            let kind = match handle.column_type() {
                ColumnType::Bool => Kind::Bool,
                ColumnType::I64 => Kind::I64,
                ColumnType::U64 => Kind::U64,
                ColumnType::F64 if may_be_rounded(&codes) => {
                    self.read_exact(segment, &mut codes)?
                }
                ColumnType::F64 => Kind::F64,
                ColumnType::Str => match handle.open()?.into() {
                    Some(strings) => Kind::Str(strings),
                    None => continue,
                },
                _ => continue,
            };
            columns.push(Values { codes, kind });
        }
        Ok(columns)
    }

    /// One float in a segment turns a column's integers into floats. Their terms stay exact, so
    /// this gives `codes` new values from those.
    fn read_exact(
        &self,
        segment: &SegmentReader,
        codes: &mut Column<u64>,
    ) -> tantivy::Result<Kind> {
        type Decode = fn(u64) -> Value;
        let types: [(_, Decode); 3] = [
            (schema::Type::I64, |code| i64::from_u64(code).into()),
            (schema::Type::U64, Value::from),
            (schema::Type::F64, |code| f64::from_u64(code).into()),
        ];
        let index = segment.inverted_index(self.data)?;
        let mut numbers = Vec::new();
        for (type_, decode) in types {
            let path = self.term();
            let term = |code: u64| {
                [path.serialized_value_bytes(), &[type_.to_code()], &code.to_be_bytes()].concat()
            };
            let mut terms = index.terms().range().ge(term(0)).le(term(u64::MAX)).into_stream()?;
            while let Some((term, info)) = terms.next() {
                let code = term.last_chunk().copied().map(u64::from_be_bytes);
                numbers.extend(code.map(|code| (decode(code), info.clone())));
            }
        }
        numbers.sort_unstable_by(|a, b| a.0.cmp(&b.0));

        // A list that repeats a number has more rows than terms, and its last number fills them.
        let mut rows = vec![0; codes.values.num_vals() as usize];
        let mut filled = vec![0; segment.max_doc() as usize];
        for (code, (_, info)) in (0..).zip(&numbers) {
            let mut docs = index.read_postings_from_terminfo(info, IndexRecordOption::Basic)?;
            while docs.doc() != TERMINATED {
                let filled = &mut filled[docs.doc() as usize];
                for row in codes.index.value_row_ids(docs.doc()).skip(*filled) {
                    rows[row as usize] = code;
                }
                *filled += 1;
                docs.advance();
            }
        }
        codes.values = Arc::new(VecColumn::from(rows));
        Ok(Kind::Exact(numbers.into_iter().map(|(number, _)| number).collect()))
    }

    fn escaped(&self) -> String {
        self.path.replace('\\', r"\\")
    }
}

/// Whether a column of floats may hold an integer inexactly.
pub(super) fn may_be_rounded(floats: &Column<u64>) -> bool {
    let ends = [floats.min_value(), floats.max_value()];
    ends.into_iter().any(|code| is_large(f64::from_u64(code)))
}

pub(super) fn is_large(number: f64) -> bool {
    number.abs() >= FIRST_INEXACT
}

fn type_of(column: ColumnType) -> Option<Type> {
    match column {
        ColumnType::Bool => Some(Type::Bool),
        ColumnType::I64 | ColumnType::U64 | ColumnType::F64 => Some(Type::Number),
        ColumnType::Str => Some(Type::String),
        _ => None,
    }
}

fn any_has_value(
    searcher: &Searcher,
    handles: impl Fn(&SegmentReader) -> tantivy::Result<Vec<DynamicColumnHandle>>,
) -> Result<bool> {
    for segment in searcher.segment_readers() {
        for handle in handles(segment)? {
            let column = handle.open()?;
            if segment.doc_ids_alive().any(|doc| column.column_index().has_value(doc)) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The values of one type that a key has in a segment.
pub(super) struct Values {
    /// They are in the order of the values that they stand for.
    pub codes: Column<u64>,
    kind: Kind,
}

enum Kind {
    Bool,
    I64,
    U64,
    F64,
    /// The number of each code.
    Exact(Vec<Value>),
    Str(StrColumn),
}

impl Values {
    pub fn type_(&self) -> Type {
        match self.kind {
            Kind::Bool => Type::Bool,
            Kind::I64 | Kind::U64 | Kind::F64 | Kind::Exact(_) => Type::Number,
            Kind::Str(_) => Type::String,
        }
    }

    /// `code`, except that -0.0 gets that of 0.0.
    pub fn canonical(&self, code: u64) -> u64 {
        match self.kind {
            Kind::F64 => (f64::from_u64(code) + 0.0).to_u64(),
            _ => code,
        }
    }

    /// The codes must be sorted.
    pub fn decode(&self, codes: &[u64]) -> io::Result<Vec<Value>> {
        let each = |decode: &dyn Fn(u64) -> Value| codes.iter().copied().map(decode).collect();
        Ok(match &self.kind {
            Kind::Bool => each(&|code| bool::from_u64(code).into()),
            Kind::I64 => each(&|code| i64::from_u64(code).into()),
            Kind::U64 => each(&Value::from),
            Kind::F64 => each(&|code| Value::number(f64::from_u64(code))),
            Kind::Exact(numbers) => each(&|code| numbers[code as usize].clone()),
            Kind::Str(strings) => {
                let mut decoded = Vec::with_capacity(codes.len());
                strings.dictionary().sorted_ords_to_term_cb(codes, |bytes| {
                    decoded.push(String::from_utf8_lossy(bytes).into_owned().into());
                })?;
                decoded
            }
        })
    }
}
