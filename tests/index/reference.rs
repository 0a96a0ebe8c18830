//! Boosts, groups, sorts and facets against a plain reading, over segments with deletions.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value as Json, json};
use tantivy_han::index::{Filter, HanIndex, Search, Sort, Value};

const WORDS: [&str; 6] = ["圖書館", "高雄", "天氣", "耳機", "咖啡", "颱風"];
const KEYS: [&str; 7] = ["flag", "brand", "sold", "day", "mixed", "tags", "absent"];
const IDS: usize = 3000;

fn random_document(random: &mut Rng, id: usize, has_floats: bool) -> Json {
    let mut text = |most| {
        let words =
            (0..random.usize(1..most)).map(|_| WORDS[random.usize(..6).min(random.usize(..6))]);
        Vec::from_iter(words).join("，")
    };
    let mut document = json!({"id": id, "title": text(3), "text": text(9)});
    let large = (1i64 << 60) + random.i64(0..3);
    let mixed =
        [json!(large), json!(-1), json!("a"), json!(true), json!(0), json!(-0.0), json!(2.5)];
    let values = [
        json!(random.bool()),
        json!(format!("牌{}", random.u8(..12).min(random.u8(..12)))),
        json!(random.u32(..40).pow(3)),
        json!(format!("2025-{:02}-{:02}", random.u8(1..13), random.u8(1..29))),
        mixed[random.usize(..if has_floats { 7 } else { 5 })].clone(),
        Json::from_iter((0..random.usize(..4)).map(|_| random.u8(..20))),
    ];
    for (key, value) in KEYS.into_iter().zip(values) {
        if key == "flag" || random.u8(..10) > 0 {
            document[key] = value;
        }
    }
    document
}

fn values(document: &Json, key: &str) -> BTreeSet<Value> {
    let items =
        document[key].as_array().map_or(std::slice::from_ref(&document[key]), Vec::as_slice);
    let value = |item: &Json| match item {
        Json::Bool(truth) => Some((*truth).into()),
        Json::Number(number) => {
            number.as_i64().map(Value::from).or(number.as_f64().map(Value::from))
        }
        Json::String(text) => Some(text.into()),
        _ => None,
    };
    items.iter().filter_map(value).collect()
}

fn first(document: &Json, key: &str, is_descending: bool) -> Option<Value> {
    let mut values = values(document, key).into_iter();
    if is_descending { values.next_back() } else { values.next() }
}

#[derive(Debug)]
struct Case {
    query: &'static str,
    /// The brands that a hit may have, and the most that it may have sold.
    filter: Option<([String; 2], u32)>,
    sorts: Vec<(&'static str, bool)>,
    boosts: Vec<(&'static str, f32)>,
    groups: Option<(&'static str, usize)>,
    facet: &'static str,
    offset: usize,
    limit: usize,
}

impl Case {
    fn random(random: &mut Rng) -> Self {
        let key = |random: &mut Rng| KEYS[random.usize(..KEYS.len())];
        let brand = |random: &mut Rng| format!("牌{}", random.u8(..6));
        let weight = |random: &mut Rng| [1.0, 0.25, -1.0, 3.0][random.usize(..4)];
        Self {
            query: ["", "圖書館", "颱風", "高雄 天氣", "耳機 咖啡 -颱風"][random.usize(..5)],
            filter: (random.u8(..3) == 0)
                .then(|| ([brand(random), brand(random)], random.u32(..60_000))),
            sorts: (0..random.usize(..4).saturating_sub(1))
                .map(|_| (key(random), random.bool()))
                .collect(),
            boosts: (0..random.usize(..3)).map(|_| (key(random), weight(random))).collect(),
            groups: random.bool().then(|| (key(random), [1, 1, 2, 5][random.usize(..4)])),
            facet: key(random),
            offset: [0, 0, 3, 50][random.usize(..4)],
            limit: [1, 10, 300][random.usize(..3)],
        }
    }

    fn search<'a>(&self, index: &'a HanIndex) -> Search<'a> {
        let mut search = index.search(self.query).with_offset(self.offset).with_limit(self.limit);
        if let Some((brands, most)) = &self.filter {
            search = search.with_filter(Filter::one_of("brand", brands));
            search = search.with_filter(Filter::range("sold", ..=*most));
        }
        for &(key, is_descending) in &self.sorts {
            search =
                search
                    .with_sort(if is_descending { Sort::descending } else { Sort::ascending }(key));
        }
        search =
            self.boosts.iter().fold(search, |it, &(key, weight)| it.with_boost_by(key, weight));
        if let Some((key, size)) = self.groups {
            search = search.with_group_by(key).with_group_size(size);
        }
        search.with_disjunctive_facet(self.facet).with_facet("id")
    }

    fn meets(&self, document: &Json, ignored: &str) -> bool {
        self.filter.as_ref().is_none_or(|(brands, most)| {
            (ignored == "brand" || brands.iter().any(|brand| document["brand"] == **brand))
                && (ignored == "sold"
                    || document["sold"].as_u64().is_some_and(|it| it <= u64::from(*most)))
        })
    }

    fn boost(&self, all: &[&Json], hits: &mut [(f32, &Json)]) {
        let total = self.boosts.iter().map(|(_, weight)| weight.abs()).sum::<f32>().max(1.0);
        let mut factors = vec![1.0; hits.len()];
        for &(key, weight) in &self.boosts {
            let distinct =
                BTreeSet::from_iter(all.iter().filter_map(|it| first(it, key, weight > 0.0)));
            let distinct = Vec::from_iter(distinct);
            for (factor, (_, document)) in factors.iter_mut().zip(&*hits) {
                let Some(own) = first(document, key, weight > 0.0) else { continue };
                let share =
                    distinct.binary_search(&own).unwrap() as f32 / (distinct.len() - 1) as f32;
                *factor +=
                    0.3 * weight.abs() / total * if weight > 0.0 { share } else { 1.0 - share };
            }
        }
        for ((score, _), factor) in hits.iter_mut().zip(factors) {
            *score = factor
                * if self.query.is_empty() && !self.boosts.is_empty() { 1.0 } else { *score };
        }
    }

    fn compare(&self, a: &Json, b: &Json) -> Ordering {
        let by_key = |&(key, is_descending): &(&str, bool)| match (
            first(a, key, is_descending),
            first(b, key, is_descending),
        ) {
            (Some(a), Some(b)) if !is_descending => a.cmp(&b),
            (a, b) => b.cmp(&a),
        };
        self.sorts.iter().map(by_key).fold(Ordering::Equal, Ordering::then)
    }

    /// What the hits of one group share.
    fn group(&self, document: &Json) -> Result<Value, Option<u64>> {
        self.groups.and_then(|(key, _)| first(document, key, false)).ok_or(document["id"].as_u64())
    }
}

fn assert_close(found: f32, expected: f32, case: &Case) {
    assert!((found - expected).abs() <= 1e-5 * expected, "{found} for {expected} in {case:?}");
}

#[test]
fn pages_totals_and_facets_agree_with_a_plain_reading() {
    let mut random = Rng::with_seed(1);
    let index = HanIndex::builder().with_field("title", 3.0).with_field("text", 1.0);
    let (index, mut stored) = (index.in_memory().unwrap(), BTreeMap::new());
    for (count, has_floats) in [(1500, false), (900, true), (400, false), (20, true)] {
        let batch = Vec::from_iter((0..count).map(|_| {
            let id = random.usize(..IDS);
            (id.to_string(), random_document(&mut random, id, has_floats))
        }));
        index.add(batch.iter().map(|(_, document)| document)).unwrap();
        stored.extend(batch);
    }
    index.delete((0..IDS).step_by(17)).unwrap();
    stored.retain(|id, _| id.parse::<usize>().unwrap() % 17 != 0);
    // No merge may change the scores between two searches.
    index.unlock().unwrap();
    let all = Vec::from_iter(stored.values());

    let mut every_match = BTreeMap::new();
    for _ in 0..250 {
        let case = Case::random(&mut random);
        let every = every_match.entry(case.query).or_insert_with(|| {
            let hits = index.search(case.query).with_filter(Filter::all([])).with_limit(IDS).run();
            Vec::from_iter(hits.unwrap().iter().map(|hit| (hit.score(), &stored[hit.id()])))
        });
        let mut expected = Vec::from_iter(every.iter().copied().filter(|it| case.meets(it.1, "")));
        case.boost(&all, &mut expected);
        expected.sort_by(|a, b| case.compare(a.1, b.1).then(b.0.total_cmp(&a.0)));
        let (mut order, mut groups) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for &hit in &expected {
            let group = groups.entry(case.group(hit.1)).or_default();
            order.extend(group.is_empty().then_some(hit));
            group.push(hit);
        }

        // Rounding may swap equals, so each place is checked by its keys and its score.
        let hits = case.search(&index).run().unwrap();
        let found = Vec::from_iter(hits.iter().map(|hit| (hit.score(), &stored[hit.id()])));
        let found = Vec::from_iter(found.chunk_by(|a, b| case.group(a.1) == case.group(b.1)));
        let page = Vec::from_iter(order.iter().skip(case.offset).take(case.limit));
        assert_eq!((found.len(), hits.total().unwrap()), (page.len(), order.len()), "{case:?}");
        for (found, leader) in found.iter().zip(page) {
            let group = groups.remove(&case.group(found[0].1)).expect("a group comes once");
            assert_eq!(found.len(), group.len().min(case.groups.map_or(1, |it| it.1)), "{case:?}");
            for (found, expected) in found.iter().zip(&group).chain([(&found[0], leader)]) {
                assert!(case.compare(found.1, expected.1).is_eq(), "{case:?}");
                assert_close(found.0, expected.0, &case);
                assert_close(found.0, group.iter().find(|it| it.1 == found.1).unwrap().0, &case);
            }
        }

        let mut counts = BTreeMap::new();
        for (_, document) in every.iter().filter(|it| case.meets(it.1, case.facet)) {
            values(document, case.facet)
                .into_iter()
                .for_each(|it| *counts.entry(it).or_insert(0) += 1);
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        assert_eq!(hits.facet(case.facet).unwrap(), counts, "{case:?}");
        assert_eq!(hits.facet("id").unwrap().len(), expected.len(), "{case:?}");
    }
}
