//! Feeding one parser mutated samples, and watching what that costs.

use std::{
    io::Write,
    path::{Path, PathBuf},
    sync::mpsc::{self, RecvTimeoutError, Sender},
    time::{Duration, Instant},
};

use fastrand::Rng;

use super::mutations::{Mutator, Shape};

const ROUNDS_IN_THE_SUITE: u64 = 40;
/// What one input may cost in a long run, on the dev profile.
const MOST_CPU_SECONDS: u64 = 20;
const MOST_MEGABYTES: u64 = 1_000;

pub struct Campaign {
    name: &'static str,
    shape: Shape,
    samples: Vec<String>,
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(format!("CARECIRCLE_FUZZ_{name}")).ok().map(|number| number.parse().unwrap())
}

impl Campaign {
    pub fn new(
        name: &'static str,
        shape: Shape,
        samples: impl IntoIterator<Item = String>,
    ) -> Self {
        Self { name, shape, samples: samples.into_iter().collect() }
    }

    /// `check` panics on a fault, and otherwise says whether the input was accepted.
    pub async fn run(self, mut check: impl AsyncFnMut(&[u8]) -> bool) {
        for sample in &self.samples {
            assert!(check(sample.as_bytes()).await, "a sample is refused as it is: {sample}");
        }
        // Written beforehand, because a stack overflow leaves no chance to.
        let latest = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz-{}", self.name));
        let (first, lasts) = (setting("SEED").unwrap_or(0), setting("SECONDS"));
        let (began, watchdog) = (Instant::now(), lasts.map(|_| watch(latest.clone())));
        let goes_on = |rounds| match lasts {
            Some(seconds) => began.elapsed().as_secs() < seconds,
            None => rounds < ROUNDS_IN_THE_SUITE,
        };
        let (mut rounds, mut accepted) = (0, 0);
        while goes_on(rounds) {
            let seed = first + rounds;
            let growth = if lasts.is_some() { 1_000_000 } else { 20_000 };
            let input =
                Mutator::new(Rng::with_seed(seed), growth).mutate(self.shape, &self.samples);
            std::fs::write(&latest, &input).unwrap();
            watchdog.iter().for_each(|watchdog| watchdog.send(seed).unwrap());
            let _culprit = Culprit { seed, input: &latest };
            accepted += u64::from(check(&input).await);
            rounds += 1;
        }
        assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds} inputs were accepted");
        if lasts.is_some() {
            say(&format!("{rounds} inputs, of which {accepted} were accepted"));
        }
    }
}

/// Names the input if a panic passes by.
struct Culprit<'a> {
    seed: u64,
    input: &'a Path,
}

impl Drop for Culprit<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            say(&format!("seed {} failed; its input is {}", self.seed, self.input.display()));
        }
    }
}

/// Straight to the stream, because the test runner hides what a test prints.
fn say(line: &str) {
    std::io::stderr().write_all(format!("{line}\n").as_bytes()).unwrap();
}

/// Ends the process if an input hangs or fills the memory. It is sent each seed as that begins.
fn watch(input: PathBuf) -> Sender<u64> {
    let (sender, seeds) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut seed, mut began) = (0, usage());
        loop {
            match seeds.recv_timeout(Duration::from_millis(100)) {
                Ok(next) => (seed, began) = (next, usage()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            let now = usage();
            let (seconds, megabytes) = (now.seconds - began.seconds, now.megabytes);
            if seconds > MOST_CPU_SECONDS || megabytes > MOST_MEGABYTES {
                let input = input.display();
                say(&format!(
                    "seed {seed} took {seconds} s and {megabytes} MB; its input is {input}"
                ));
                std::process::exit(1);
            }
        }
    });
    sender
}

struct Usage {
    seconds: u64,
    megabytes: u64,
}

/// Of the whole process. It counts CPU time, so that a busy machine makes no difference.
fn usage() -> Usage {
    const TICKS_A_SECOND: u64 = 100;
    const PAGES_A_MEGABYTE: u64 = 256;
    let status = std::fs::read_to_string("/proc/self/stat").unwrap();
    // Numbered as in proc(5), where the third comes after the program's name.
    let fields = Vec::from_iter(status.rsplit(") ").next().unwrap().split(' '));
    let field = |number: usize| fields[number - 3].parse::<u64>().unwrap();
    Usage {
        seconds: (field(14) + field(15)) / TICKS_A_SECOND,
        megabytes: field(24) / PAGES_A_MEGABYTE,
    }
}
