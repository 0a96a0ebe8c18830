//! What set-ups cost on a large collection.

use std::collections::HashMap;
use std::fs;
use std::hint::black_box;

use tantivy::DocAddress;
use tantivy::query::Query;

use crate::arguments::{Arguments, Task};
use crate::data::Collection;
use crate::engine::{Engine, Entry};
use crate::set_up::SetUp;
use crate::table::{Table, mean};
use crate::{Result, remix, timing};

const QUERIES_PER_COLLECTION: usize = 200;
const TITLE_CHARS: usize = 16;

type Parse = fn(&Engine, &str) -> Result<Box<dyn Query>>;

const FILTERS: [(&str, Parse); 3] = [
    ("typed filter", Engine::query_with_typed_filter),
    ("`with_filter`", Engine::query_with_filter),
    ("`Must` filter", Engine::query_with_clause),
];

pub fn measure(
    arguments: &Arguments,
    set_ups: &[SetUp],
    collections: &[Collection],
) -> Result<Table> {
    let table = Table::new("Cost (times `tantivy-jieba`'s)");
    let mut costs = Costs { arguments, collections, table };
    let folder = tempfile::tempdir()?;
    let mut engines = Vec::new();
    for (number, &set_up) in set_ups.iter().enumerate() {
        eprintln!("indexing with {}", set_up.name());
        let folder = folder.path().join(number.to_string());
        fs::create_dir(&folder)?;
        let folder = arguments.is_on_disk.then_some(&*folder);
        engines.push(Engine::build(set_up, costs.passages(), folder)?);
    }
    let engines = Vec::from_iter(&engines);
    costs.describe(&engines)?;
    for &task in &arguments.tasks {
        let with_titles = set_ups.iter().filter(|_| matches!(task, Task::Records));
        let with_titles =
            with_titles.map(|&it| Engine::of_records(it, costs.passages().map(with_title), 3.0));
        let with_titles = with_titles.collect::<Result<Vec<_>>>()?;
        let engines =
            if with_titles.is_empty() { engines.clone() } else { with_titles.iter().collect() };
        for (kind, queries) in timing::queries(collections, QUERIES_PER_COLLECTION) {
            costs.time_task(task, &engines, kind, &queries)?;
        }
    }
    // It is the whole process's, so it says nothing about one set-up of several.
    if let ([set_up], true, Some(peak)) = (set_ups, arguments.is_on_disk, peak_megabytes()) {
        costs.table.put("Peak memory, with mapped files, MB", *set_up, format!("{peak:.0}"));
    }
    Ok(costs.table)
}

struct Costs<'a> {
    arguments: &'a Arguments,
    collections: &'a [Collection],
    table: Table,
}

impl Costs<'_> {
    fn passages(&self) -> impl Iterator<Item = String> {
        remix::passages(self.collections.iter().map(|it| &it.passages))
            .take(self.arguments.passages)
    }

    fn describe(&mut self, engines: &[&Engine]) -> Result<()> {
        let text = self.passages().map(|passage| passage.len()).sum::<usize>() as f64 / 1e6;
        let size = format!("Index of {} passages ({text:.1} MB), MB", self.arguments.passages);
        for Engine { set_up, searcher, indexing_time, .. } in engines {
            let index = searcher.space_usage()?.total().get_bytes() as f64 / 1e6;
            self.table.put(&size, *set_up, format!("{index:.1}"));
            let time = format!("{:.2}", indexing_time.as_secs_f64());
            self.table.put("Indexing on one thread, s", *set_up, time);
            if self.arguments.is_on_disk {
                self.table.put("Segments", *set_up, searcher.segment_readers().len().to_string());
            }
        }
        Ok(())
    }

    fn time_task(
        &mut self,
        task: Task,
        engines: &[&Engine],
        kind: &str,
        queries: &[&str],
    ) -> Result<()> {
        let search = |engine: &Engine, query: Box<dyn Query>| {
            engine.top_ten(&query).map(|hits| _ = black_box(hits))
        };
        match task {
            Task::Search => self.arguments.entries.iter().try_for_each(|&entry| {
                self.time(&format!("{kind}{}", entry.suffix()), engines, queries, |engine, it| {
                    search(engine, engine.query(entry, it)?)
                })
            }),
            Task::Records => {
                self.time(&format!("{kind}, title and text"), engines, queries, |engine, it| {
                    search(engine, engine.query(Entry::Usual, it)?)
                })
            }
            Task::Filter => FILTERS.iter().try_for_each(|(name, parse)| {
                self.time(&format!("{kind}, {name}"), engines, queries, |engine, it| {
                    search(engine, parse(engine, it)?)
                })
            }),
            Task::Page => {
                let engines =
                    Vec::from_iter(engines.iter().copied().filter(|it| it.can_highlight()));
                let texts = self.texts_of_hits(&engines, queries)?;
                self.time(&format!("{kind}'s page"), &engines, queries, |engine, typed| {
                    let query = engine.rewritten(typed)?;
                    let hits = engine.top_ten(&query)?.into_iter();
                    engine.highlight(&*query, hits.map(|hit| &*texts[&(engine.set_up, hit)]))
                })
            }
        }
    }

    /// A page takes its texts from here. Reading a document store would add the same time to every
    /// set-up, and hide their differences.
    fn texts_of_hits(
        &self,
        engines: &[&Engine],
        queries: &[&str],
    ) -> Result<HashMap<(SetUp, DocAddress), String>> {
        let mut hits_by_place = HashMap::<_, Vec<_>>::new();
        for engine in engines {
            for typed in queries {
                let hits = engine.top_ten(&engine.query(Entry::Usual, typed)?)?;
                for (place, hit) in engine.places(hits.clone())?.into_iter().zip(hits) {
                    hits_by_place.entry(place).or_default().push((engine.set_up, hit));
                }
            }
        }
        let texts = self.passages().enumerate().flat_map(|(place, text)| {
            let hits = hits_by_place.remove(&place).unwrap_or_default();
            hits.into_iter().map(move |hit| (hit, text.clone()))
        });
        Ok(texts.collect())
    }

    /// Adds a row of mean times.
    fn time(
        &mut self,
        label: &str,
        engines: &[&Engine],
        queries: &[&str],
        run: impl Fn(&Engine, &str) -> Result<()>,
    ) -> Result<()> {
        eprintln!("timing {label}");
        let times = timing::best_times(self.arguments.rounds, engines, queries, run)?;
        let means = engines.iter().zip(&times).map(|(engine, times)| (engine.set_up, mean(times)));
        let peer = means.clone().find(|&(set_up, _)| set_up == SetUp::Jieba);
        for (set_up, time) in means {
            let cell = match peer {
                Some((peer, its_time)) if peer != set_up => {
                    format!("{time:.3} ({:.2}×)", time / its_time)
                }
                _ => format!("{time:.3}"),
            };
            self.table.put(&format!("{label}, ms"), set_up, cell);
        }
        Ok(())
    }
}

fn with_title(mut passage: String) -> String {
    let end = passage.char_indices().nth(TITLE_CHARS).map_or(passage.len(), |(at, _)| at);
    passage.insert(end, '\t');
    passage
}

/// Only Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
