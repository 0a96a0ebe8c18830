//! Times two contenders with criterion, and sums up their ratios.

use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};

pub struct Races {
    criterion: Criterion,
    rows: Vec<String>,
}

impl Races {
    pub fn from_arguments() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1))
            .nresamples(10_000)
            .configure_from_args();
        Self { criterion, rows: Vec::new() }
    }

    /// Runs both on the same `bytes` of a set of passages. Tells whether the filter let them.
    pub fn run(
        &mut self,
        (task, set): (&str, &str),
        bytes: usize,
        ours: impl FnMut(),
        peer_name: &str,
        peer: impl FnMut(),
    ) -> bool {
        let group = format!("{task}/{set}/{peer_name}");
        let speeds =
            (self.speed(&group, "ours", bytes, ours), self.speed(&group, "peer", bytes, peer));
        let (Some(ours), Some(peer)) = speeds else { return false };
        let ratio = ours / peer;
        self.rows.push(format!(
            "| {task} | {set} | {ours:.1} | {peer_name} | {peer:.1} | {ratio:.2}× |"
        ));
        true
    }

    /// The median speed in MB/s.
    fn speed(
        &mut self,
        group: &str,
        name: &str,
        bytes: usize,
        mut pass: impl FnMut(),
    ) -> Option<f64> {
        let mut times = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::BytesDecimal(bytes as u64)).bench_function(name, |bencher| {
            bencher.iter_custom(|passes| {
                let start = Instant::now();
                (0..passes).for_each(|_| pass());
                let elapsed = start.elapsed();
                times.push(elapsed.as_secs_f64() / passes as f64);
                elapsed
            });
        });
        times.sort_by(f64::total_cmp);
        Some(bytes as f64 / 1e6 / times.get(times.len() / 2)?)
    }

    pub fn finish(mut self) {
        self.criterion.final_summary();
        self.rows.sort();
        println!("\n| Ours | Passages | MB/s | Peer | MB/s | Ratio |\n|---|---|--:|---|--:|--:|");
        self.rows.iter().for_each(|row| println!("{row}"));
    }
}
