//! Runs our command, Chromium and the peer, and words their figures.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use alpaga::Times;
use serde_json::Value;

/// A model's file, constants and objective.
#[derive(Clone)]
pub struct Instance {
    pub path: String,
    pub constants: String,
    /// Empty for the model's own, with its own way of winning.
    pub objective: String,
}

impl Instance {
    /// From `PATH [CONSTANTS] [OBJECTIVE]`.
    pub fn parse(text: &str) -> Self {
        Self::with_default(text, r#""notbad" U "goal""#)
    }

    /// The same, with the objective for a text that gives none.
    pub fn with_default(text: &str, default: &str) -> Self {
        let (path, rest) = text.split_once(' ').unwrap_or((text, ""));
        let (first, others) = rest.split_once(' ').unwrap_or((rest, ""));
        let has_constants = first.split_once('=').is_some_and(|(name, _)| !name.starts_with("Pm"));
        let (constants, objective) = if has_constants { (first, others) } else { ("", rest) };
        let objective = if objective.is_empty() { default } else { objective };
        Self { path: path.into(), constants: constants.into(), objective: objective.into() }
    }

    /// From `PATH [CONSTANTS]`.
    pub fn as_written(text: &str) -> Self {
        Self { objective: String::new(), ..Self::parse(text) }
    }

    pub fn name(&self) -> String {
        let file = self.path.rsplit('/').next().unwrap_or_default();
        format!("{file} {}", self.constants).trim_end().to_owned()
    }

    /// The value of the first constant, which scales the model.
    pub fn size(&self) -> Option<u64> {
        self.constants.split(['=', ',']).nth(1)?.parse().ok()
    }

    pub fn sized(&self, size: u64) -> Self {
        let old = format!("={}", self.size().unwrap_or_default());
        Self { constants: self.constants.replacen(&old, &format!("={size}"), 1), ..self.clone() }
    }

    /// The command line that solves it, for probability 1 unless it is as written, and prints the result object.
    pub fn command(&self, flags: &[&str]) -> Vec<String> {
        let words = [env!("CARGO_BIN_EXE_alpaga"), "--json", "--quiet", "--const", &self.constants, &self.path];
        let question = ["--win", "almost", "--objective", &self.objective];
        words
            .iter()
            .chain(flags)
            .chain(question.iter().filter(|_| !self.objective.is_empty()))
            .map(|&word| word.to_owned())
            .collect()
    }
}

/// The fastest run of a command.
pub struct Run {
    pub ms: f64,
    pub mib: f64,
    pub status: i32,
    pub reported: Option<Reported>,
}

/// What our solvers print.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Reported {
    pub initial_winning: bool,
    pub times_ms: Times,
    /// In Chromium, the run that also paid for compiling.
    pub first_ms: Option<Times>,
    #[serde(default)]
    pub states: usize,
    pub worst_case: Option<u32>,
}

pub struct Bench {
    pub cutoff: f64,
    /// How long a quick command is run again and again.
    pub repeat_ms: f64,
    pub native: bool,
    /// The peer's command, and what it is known to take.
    pub peer: Option<String>,
    pub recorded: String,
    pub scratch: tempfile::TempDir,
}

impl Bench {
    fn once(&self, words: &[String]) -> Option<Run> {
        let output = self.scratch.path().join("output");
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdout(std::fs::File::create(&output).ok()?).stderr(Stdio::null());
        let started = Instant::now();
        let status = command.status().ok()?.code()?;
        let ms = started.elapsed().as_secs_f64() * 1000.0;
        let reported = serde_json::from_slice(&std::fs::read(output).ok()?).ok();
        Some(Run { ms, mib: 0.0, status, reported })
    }

    /// The first run has the cut-off, and GNU time for its memory. Those add milliseconds, so bare runs follow.
    pub fn run(&self, words: &[String]) -> Option<Run> {
        let usage = self.scratch.path().join("usage");
        let guards = ["/usr/bin/time", "-qf", "%M", "-o", usage.to_str()?, "timeout", &self.cutoff.to_string()];
        let first = self.once(&[&guards.map(String::from), words].concat()).filter(|run| run.status != 124)?;
        let mib = std::fs::read_to_string(usage).ok()?.trim().parse::<f64>().ok()? / 1024.0;
        let (mut spent, mut best) = (first.ms, first);
        for _ in 0..100 {
            let Some(run) = (spent < self.repeat_ms).then(|| self.once(words)).flatten() else { break };
            spent += run.ms;
            // Other work on the machine only ever adds time.
            best = if run.ms < best.ms { run } else { best };
        }
        Some(Run { mib, ..best })
    }

    /// What the driver of Chromium prints for those options of the JavaScript API.
    pub fn chromium(&self, path: &Path, options: &Value) -> Option<Value> {
        let mut command = Command::new("node");
        command.args(["--import", "tsx", "web/bench/chromium.ts"]).arg(path);
        command.args([options.to_string(), self.cutoff.to_string()]).env("REPEAT_MS", self.repeat_ms.to_string());
        serde_json::from_slice(&(!self.native).then(|| command.output())?.ok()?.stdout).ok()
    }

    /// The peer's own count of milliseconds for a task. Past the cut-off, it is that.
    pub fn peer(&self, task: &str, instance: &Instance) -> Option<f64> {
        let key = format!("{task} {} ", instance.name());
        let mut printed = self.recorded.lines().find_map(|line| line.strip_prefix(&key)).map(str::to_owned);
        if printed.is_none() {
            let script = format!("exec timeout {} {} \"$@\"", self.cutoff, self.peer.as_ref()?);
            let mut command = Command::new("sh");
            command.args(["-c", &script, "peer", task, &instance.path, &instance.constants, &instance.objective]);
            let output = command.stderr(Stdio::null()).output().ok()?;
            printed = match output.status.code()? {
                124 => Some(self.cutoff.to_string()),
                0 => String::from_utf8(output.stdout).ok(),
                _ => None,
            };
        }
        Some(printed?.split_whitespace().last()?.parse::<f64>().ok()? * 1000.0)
    }
}

/// About three significant digits; a dash for what was not measured, failed or was cut off.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    let digits = |value: f64| (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    value.into().map_or("–".into(), |value| format!("{value:.*}", digits(value)))
}

pub fn ratio(above: Option<f64>, below: Option<f64>) -> Option<f64> {
    Some(above? / below?)
}

pub fn head(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

pub fn summarise(title: &str, ratios: &[f64]) {
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let [least, most] = [f64::min, f64::max].map(|pick| figure(ratios.iter().copied().reduce(pick)));
        let models = alpaga::write::count(ratios.len(), "model");
        println!("- {title}: geometric mean {}, from {least} to {most}, over {models}", figure(mean));
    }
}
