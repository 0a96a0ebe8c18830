//! What may follow each form of a Japanese verb or adjective.

/// A set of the places in which a form can stand.
pub(super) type Slots = u16;

/// Ends a clause: 書く, 書け, 書こう.
pub(super) const FINAL: Slots = 1 << 0;
const NEGATIVE: Slots = 1 << 1;
/// Takes the older negatives ず and ぬ.
const LITERARY: Slots = 1 << 2;
const PASSIVE: Slots = 1 << 3;
/// Takes られる and させる in place of れる and せる.
const LONG_PASSIVE: Slots = 1 << 4;
const CONTINUATIVE: Slots = 1 << 5;
const PAST: Slots = 1 << 6;
const VOICED_PAST: Slots = 1 << 7;
const CONDITIONAL: Slots = 1 << 8;
/// 寒く.
const ADVERBIAL: Slots = 1 << 9;
/// 寒, as in 寒さ.
const STEM: Slots = 1 << 10;
/// 静か, which inflects by the copula after it.
pub(super) const NOMINAL: Slots = 1 << 11;
/// After the て of 書いて.
const CONJUNCTIVE: Slots = 1 << 12;
/// After an auxiliary that lacks only its る.
const BEFORE_RU: Slots = 1 << 13;
const VOWEL_STEM: Slots = NEGATIVE | LITERARY | LONG_PASSIVE | CONTINUATIVE | PAST | BEFORE_RU;

/// The slot that `dict/spellings/tables/conjugations.txt` calls `name`.
pub(super) fn slot(name: &str) -> Option<Slots> {
    Some(match name {
        "final" => FINAL,
        "negative" => NEGATIVE,
        "literary" => LITERARY,
        "passive" => PASSIVE,
        "long-passive" => LONG_PASSIVE,
        "continuative" => CONTINUATIVE,
        "past" => PAST,
        "voiced-past" => VOICED_PAST,
        "conditional" => CONDITIONAL,
        "adverbial" => ADVERBIAL,
        "stem" => STEM,
        "nominal" => NOMINAL,
        _ => return None,
    })
}

/// The slots that take some auxiliaries, and each of those with the slots that it opens.
#[rustfmt::skip]
const AUXILIARIES: &[(Slots, &[(&str, Slots)])] = &[
    (NEGATIVE | ADVERBIAL | CONJUNCTIVE,
        &[("ない", FINAL), ("なかっ", PAST), ("なく", ADVERBIAL), ("なけれ", CONDITIONAL)]),
    (NEGATIVE, &[("ないで", CONJUNCTIVE)]),
    (LITERARY, &[("ず", 0), ("ずに", 0), ("ぬ", 0)]),
    (PASSIVE, &[("れ", VOWEL_STEM), ("せ", VOWEL_STEM)]),
    (LONG_PASSIVE, &[("られ", VOWEL_STEM), ("させ", VOWEL_STEM)]),
    (BEFORE_RU, &[("る", FINAL), ("れ", CONDITIONAL), ("よう", 0), ("ろ", 0)]),
    (CONTINUATIVE, &[
        ("ます", 0), ("まし", PAST), ("ましょう", 0), ("ません", FINAL), ("ながら", 0), ("なさい", 0),
        ("たい", FINAL), ("たかっ", PAST), ("たく", ADVERBIAL), ("たけれ", CONDITIONAL), ("つつ", 0),
    ]),
    (CONTINUATIVE | STEM, &[("そう", NOMINAL), ("すぎ", VOWEL_STEM)]),
    (PAST, &[("た", FINAL), ("たら", 0), ("たり", 0), ("ちゃう", 0), ("ちゃっ", PAST)]),
    (PAST | ADVERBIAL, &[("て", CONJUNCTIVE)]),
    (VOICED_PAST, &[("だ", FINAL), ("だら", 0), ("だり", 0), ("で", CONJUNCTIVE)]),
    (CONJUNCTIVE, &[
        ("い", VOWEL_STEM), ("る", 0), ("た", 0), ("ます", 0), ("おり", CONTINUATIVE), ("ください", 0),
        ("しまう", 0), ("しまっ", PAST), ("しまい", CONTINUATIVE),
    ]),
    (CONJUNCTIVE | ADVERBIAL, &[("ある", 0), ("あっ", PAST), ("あり", CONTINUATIVE)]),
    (CONDITIONAL, &[("ば", 0)]),
    (STEM | NOMINAL, &[("さ", 0)]),
    (NOMINAL, &[
        ("な", 0), ("に", 0), ("だ", 0), ("だっ", PAST), ("で", CONJUNCTIVE), ("では", ADVERBIAL),
        ("じゃ", ADVERBIAL),
    ]),
    (NOMINAL | FINAL, &[("です", 0), ("でし", PAST)]),
];

/// 食べ・させ・られ・て・い・ません・でし・た has seven.
const MAX_AUXILIARIES: usize = 8;

fn auxiliaries(slots: Slots) -> impl Iterator<Item = (&'static str, Slots)> {
    let taken = AUXILIARIES.iter().filter(move |(takers, _)| takers & slots != 0);
    taken.flat_map(|(_, auxiliaries)| auxiliaries.iter().copied())
}

/// The bytes of each chain of auxiliaries that starts `text`, after a form with these `slots`.
pub(super) fn chain_lengths(slots: Slots, text: &str) -> Vec<usize> {
    let mut lengths = Vec::new();
    let mut chains = vec![(0, slots, MAX_AUXILIARIES)];
    while let Some((length, slots, room)) = chains.pop() {
        for (auxiliary, opened) in auxiliaries(slots) {
            if room > 0 && text[length..].starts_with(auxiliary) {
                lengths.push(length + auxiliary.len());
                chains.push((length + auxiliary.len(), opened, room - 1));
            }
        }
    }
    lengths
}

/// One of these starts any chain after a form with these `slots`.
pub(super) fn followers(slots: Slots) -> Vec<&'static str> {
    let mut followers = Vec::from_iter(auxiliaries(slots).map(|(auxiliary, _)| auxiliary));
    followers.sort_unstable();
    followers.dedup_by(|longer, kept| longer.starts_with(*kept));
    followers
}
