//! What filters find, and what they may delete.

use serde_json::{Value as Json, json};
use tantivy_han::index::{Error, Filter, HanIndex, Sort, Value, Warning};

use crate::{filter, ids, index_of};

const B: i64 = 1_500_000_000_000_000_000;

fn with_values(key: &str, values: impl IntoIterator<Item = Json>) -> Vec<Json> {
    (0..).zip(values).map(|(id, value)| json!({"id": id, "text": "", key: value})).collect()
}

fn meeting(index: &HanIndex, filter: Filter) -> Vec<String> {
    ids(index.search("").with_filter(filter).with_sort(Sort::ascending("id")))
}

#[test]
fn a_float_does_not_round_the_integers_beside_it() {
    let documents =
        with_values("n", [json!(B + 2), json!(B + 3), json!([B + 1, B + 1]), json!(0.0)]);
    let merged = HanIndex::in_memory().unwrap();
    documents.iter().for_each(|document| merged.add([document]).unwrap());
    merged.compact().unwrap();

    for index in [index_of(documents), merged] {
        let hits = index.search("").with_facet("n").run().unwrap();
        let values = [0, B + 1, B + 2, B + 3].map(|number| (Value::from(number), 1));
        assert_eq!(hits.facet("n").unwrap(), values);
        assert_eq!(ids(index.search("").with_sort(Sort::descending("n"))), ["1", "0", "2", "3"]);
        assert_eq!(index.search("").with_group_by("n").run().unwrap().total().unwrap(), 4);
        assert_eq!(meeting(&index, Filter::range("n", ..B + 2)), ["2", "3"]);
        assert_eq!(meeting(&index, Filter::range("n", ..=B as f64)), ["3"]);
        assert_eq!(index.delete_where(&filter(json!({"n": {">=": B + 3}}))).unwrap(), 1);
        assert_eq!(meeting(&index, Filter::range("n", 1..)), ["0", "2"]);
    }
}

#[test]
fn integers_without_a_sign_have_64_bits() {
    for least in [0, -1] {
        let index =
            index_of(with_values("n", [json!(u64::MAX), json!(u64::MAX - 1), json!(least)]));
        assert_eq!(meeting(&index, Filter::range("n", u64::MAX..)), ["0"]);
        assert_eq!(meeting(&index, Filter::range("n", 1..)), ["0", "1"]);
        assert_eq!(meeting(&index, Filter::equals("n", u64::MAX - 1)), ["1"]);
        assert_eq!(ids(index.search("").with_sort(Sort::ascending("n"))), ["2", "1", "0"]);
    }
}

#[test]
fn a_deletion_that_looks_mistyped_is_refused() {
    let documents = [
        json!({"id": 1, "text": "", "tenant": "a", "year": 2020, "by": {"name": "林"}}),
        json!({"id": 2, "text": "", "tenant": "b", "year": 2024}),
        json!({"id": 3, "text": "", "tenant": "b", "gone": 1}),
    ];
    let index = index_of(documents.clone());
    index.delete([3]).unwrap();
    for (mistyped, message) in [
        (json!({"tenat": {"!=": "a"}}), r#"a value for the key "tenat""#),
        (json!({"year": {"!=": "2020"}}), r#"a string for the key "year""#),
        (json!({"$not": {"tenant": {">": 1}}}), r#"a number for the key "tenant""#),
        (json!({"$nor": null}), r#"a value for the key "$nor""#),
        (json!({"by": {"!=": "林"}}), r#"a value for the key "by""#),
        (json!({"gone": null}), r#"a value for the key "gone""#),
    ] {
        let error = index.delete_where(&filter(mistyped)).unwrap_err();
        assert!(
            matches!(error, Error::Strict(_)) && error.to_string().contains(message),
            "{error}"
        );
    }
    assert!(matches!(index.delete_where(&Filter::all([])), Err(Error::Invalid(_))));
    assert_eq!(index.len().unwrap(), 2);
    assert_eq!(index.delete_where(&filter(json!({"by": null, "id": ["2", 9]}))).unwrap(), 1);

    let lenient = HanIndex::builder().with_strict(false).in_memory().unwrap();
    lenient.add(documents).unwrap();
    let mistyped = !Filter::equals("tenat", "a");
    assert_eq!(lenient.check_filter(&mistyped).unwrap(), [Warning::UnknownKey("tenat".into())]);
    assert_eq!(lenient.delete_where(&mistyped).unwrap(), 3);
}

#[test]
fn a_search_warns_of_keys_that_no_document_has() {
    let index = index_of(with_values("n", [json!(1)]));
    let search = index.search("").with_sort(Sort::ascending("a")).with_facet("b").with_facet("n");
    let hits = search.with_boost_by("c", 1.0).with_group_by("a").run().unwrap();
    assert_eq!(hits.warnings(), ["a", "c", "b"].map(|key| Warning::UnknownKey(key.into())));
    assert_eq!(hits.len(), 1);
}

#[test]
fn values_at_any_depth_have_ranges_and_facets() {
    for depth in [19, 20, 21, 22, 30] {
        let in_objects = (1..depth).fold(json!(7), |inner, _| json!({"a": inner}));
        let in_lists = (1..depth).fold(json!(7), |inner, _| json!([inner]));
        for (value, key) in [(in_objects, vec!["a"; depth].join(".")), (in_lists, "a".into())] {
            let documents = with_values("a", [value]);
            let index = index_of(documents.clone());
            let search = index.search("").with_filter(Filter::range(&key, 5..)).with_facet(&key);
            assert_eq!(search.run().unwrap().facet(&key).unwrap(), [(7.into(), 1)], "{depth}");
            assert_eq!(index.get(0).unwrap(), Some(documents[0].clone()));
        }
    }
}

#[test]
fn a_date_is_its_own_midnight_in_utc() {
    let stored = [
        "2024-04-30T23:59:59+00:00",
        "2024-05-01",
        "2024-05-01T00:00:00",
        "2024-05-01T00:00:00+00:00",
        "2024-05-01T00:00:00.5+00:00",
    ];
    let index = index_of(with_values("at", stored.map(Json::from)));
    for midnight in [stored[2], stored[3]] {
        let found =
            |sign: &str| meeting(&index, filter(json!({"at": {sign: {"$date": midnight}}})));
        assert_eq!(found("<"), ["0"]);
        assert_eq!(found("=="), ["1", "2", "3"]);
        assert_eq!(found(">="), ["1", "2", "3", "4"]);
        assert_eq!(found(">"), ["4"]);
    }
    assert_eq!(meeting(&index, filter(json!({"at": {"$date": stored[1]}}))), ["1", "2", "3", "4"]);
    assert!(serde_json::from_value::<Filter>(json!({"at": {"$date": "May 1"}})).is_err());
}

#[test]
fn conditions_on_a_list_of_objects_may_be_met_by_different_items() {
    let stock = json!([{"color": "red", "size": "S"}, {"color": "blue", "size": "L"}]);
    let index = index_of(with_values("stock", [stock]));
    assert_eq!(meeting(&index, filter(json!({"stock": {"color": "red", "size": "L"}}))), ["0"]);
}

#[test]
fn a_range_needs_numbers_or_strings() {
    let index = index_of(with_values("n", [json!(1)]));
    let run = |filter| index.search("").with_filter(filter).run().unwrap_err();
    assert!(matches!(run(Filter::range("n", false..true)), Error::WrongType(_)));
    assert!(matches!(run(Filter::range("n", f64::NAN..)), Error::Invalid(_)));
}
