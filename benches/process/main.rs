//! What a whole process costs: start-up, memory, threads and very long lines.
//!
//! Start-up and memory are measured in children, which are this program run again.

#[path = "../common/mod.rs"]
mod common;

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use jieba_rs::Jieba;
use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy_han::{HanTokenizer, Mode};

use crate::common::{Passages, drain};

const RUNS: usize = 9;
const FIRST_TEXT: &str = "泷泽秀明在臺北車站接受訪問";
const BYTES_PER_THREAD: usize = 20_000_000;

fn main() {
    let arguments = Vec::from_iter(env::args().skip(1));
    match *Vec::from_iter(arguments.iter().map(String::as_str)) {
        ["child", task, contender] => child(task, contender == "ours"),
        // `cargo test --all-targets` runs benchmarks too, without this flag.
        _ if arguments.iter().any(|it| it == "--bench") => report(),
        _ => {}
    }
}

fn child(task: &str, is_ours: bool) {
    let mut ours = HanTokenizer::new(Mode::Search);
    match (task, is_ours) {
        ("start", true) => assert!(ours.token_stream(FIRST_TEXT).advance()),
        ("start", false) => assert!(!Jieba::new().cut(FIRST_TEXT, true).is_empty()),
        (_, true) => each_passage(|line| drain(&mut ours, line)),
        (_, false) => {
            let jieba = Jieba::new();
            each_passage(|line| _ = black_box(jieba.cut(line, true)));
        }
    }
    print!("{}", peak_megabytes());
}

fn each_passage(mut action: impl FnMut(&str)) {
    Passages::all().iter().flat_map(|set| set.text().lines()).for_each(&mut action);
}

fn report() {
    let names = Vec::from_iter(Passages::all().into_iter().map(|set| set.name));
    println!("Passages: {}\n", names.join(", "));
    println!("| | Ours | jieba-rs | Ratio |\n|---|--:|--:|--:|");
    let [ours, peer] =
        ["ours", "peer"].map(|who| median(|| _ = run_child("start", who)).as_secs_f64() * 1e3);
    println!(
        "| Process start to first token and exit | {ours:.1} ms | {peer:.0} ms | {:.0}× |",
        peer / ours
    );
    let [ours, peer] = ["ours", "peer"].map(|who| run_child("memory", who));
    println!(
        "| Peak memory over the passages | {ours:.1} MB | {peer:.1} MB | {:.2} |",
        ours / peer
    );

    let text: String = Passages::all().iter().map(Passages::text).collect();
    // By turns, because a shared machine changes speed.
    let seconds = |threads| time(|| on_threads(threads, &text)).as_secs_f64();
    let mut gains = [(); RUNS].map(|()| 2.0 * seconds(1) / seconds(2));
    gains.sort_by(f64::total_cmp);
    println!("\nTwo threads give {:.2}× one.\n", gains[RUNS / 2]);

    println!("| One line of | 10 MB | 100 MB | Ratio |\n|---|--:|--:|--:|");
    let han: String = text.chars().filter(|c| ('一'..='龥').contains(c)).collect();
    for (name, piece) in [
        ("Han text without punctuation", &*han),
        ("one repeated character", "哈"),
        ("digits", "0123456789"),
        ("emoji", "😀👍🏽"),
        ("combining marks", "\u{301}\u{323}"),
    ] {
        let [short, long] = [10_000_000, 100_000_000].map(|bytes| {
            let line = piece.repeat(bytes / piece.len() + 1);
            let line = &line[..(bytes..).find(|&end| line.is_char_boundary(end)).unwrap_or(0)];
            time(|| drain(&mut HanTokenizer::new(Mode::Search), line)).as_secs_f64()
        });
        println!("| {name} | {short:.2} s | {long:.2} s | {:.1} |", long / short);
    }
}

/// Returns the child's peak memory.
fn run_child(task: &str, contender: &str) -> f64 {
    let program = env::current_exe().expect("this program has a path");
    let output =
        Command::new(program).args(["child", task, contender]).output().expect("it runs again");
    String::from_utf8_lossy(&output.stdout).parse().expect("the child prints a number")
}

fn on_threads(threads: usize, text: &str) {
    thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| {
                let mut tokenizer = HanTokenizer::new(Mode::Search);
                for _ in 0..BYTES_PER_THREAD.div_ceil(text.len()) {
                    text.lines().for_each(|line| drain(&mut tokenizer, line));
                }
            });
        }
    });
}

/// The peak resident size, which counts the pages of the embedded dictionary. Linux only.
fn peak_megabytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}

fn time(action: impl FnOnce()) -> Duration {
    let start = Instant::now();
    action();
    start.elapsed()
}

fn median(mut action: impl FnMut()) -> Duration {
    let mut times = [(); RUNS].map(|()| time(&mut action));
    times.sort();
    times[RUNS / 2]
}
