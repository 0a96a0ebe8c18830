//! The searched keys' boosts, which each commit records for those who open the folder without any.

use serde_json::{Map, Value, json};
use tantivy::Score;

const PAYLOAD_KEY: &str = "boosts";

#[derive(Clone, Debug, Default)]
pub(super) struct Boosts(pub Vec<(String, Score)>);

impl Boosts {
    /// A payload that another program wrote has none.
    pub fn from_payload(payload: &str) -> Self {
        let payload: Value = serde_json::from_str(payload).unwrap_or_default();
        let entries = payload[PAYLOAD_KEY].as_object().into_iter().flatten();
        let read = |(key, boost): (&String, &Value)| Some((key.clone(), boost.as_f64()? as Score));
        Self(entries.filter_map(read).collect())
    }

    pub fn to_payload(&self) -> String {
        let boosts = Map::from_iter(self.0.iter().map(|(key, boost)| (key.clone(), json!(boost))));
        json!({ PAYLOAD_KEY: boosts }).to_string()
    }

    pub fn keys(&self) -> Vec<String> {
        self.0.iter().map(|(key, _)| key.clone()).collect()
    }

    pub fn get(&self, key: &str) -> Score {
        self.0.iter().find(|(own, _)| own == key).map_or(1.0, |&(_, boost)| boost)
    }
}
