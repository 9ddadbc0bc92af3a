//! The benchmark for values. Start it with `./dev bench values`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::Parser;
use serde_json::{Value, json};

const POMDPS: [&str; 1] = [r#"solver/benches/models/cyclist.prism|N=6,BLIND=true|Pmax=? [ !"flat" U "home" ]"#];
const MDPS: [&str; 2] = [
    r#"solver/benches/models/cyclist.prism|N=60,BLIND=false|Pmax=? [ !"flat" U "home" ]"#,
    r#"solver/benches/models/cyclist.prism|N=60,BLIND=false|Rmin=? [ F "home" | "flat" ]"#,
];
/// The seconds that the bounds of a POMDP get, as a whole process. The peer gets the last.
const SECONDS: [f64; 2] = [1.0, 10.0];

/// Prints how close the bounds on a value come in a given time, and how long an MDP takes, beside a peer.
///
/// A MODEL is 'PATH|CONSTANTS|PROPERTY'. The last two may be empty.
#[derive(Parser)]
#[command(name = "./dev bench values")]
struct Arguments {
    /// A POMDP, in place of the built-in one
    #[arg(long, value_name = "MODEL")]
    pomdp: Vec<String>,
    /// An MDP, in place of the built-in ones
    #[arg(long, value_name = "MODEL")]
    mdp: Vec<String>,
    /// A command that takes PATH CONSTANTS PROPERTY, and prints a line 'LOWER UPPER SECONDS' each time it knows more
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Leave out the runs in Chromium
    #[arg(long)]
    native: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

struct Model<'a> {
    path: &'a str,
    constants: &'a str,
    property: &'a str,
}

/// The bounds of a run, and its seconds.
#[derive(Clone, Copy)]
struct Bounds {
    lower: f64,
    upper: f64,
    seconds: f64,
    states: u64,
}

impl<'a> Model<'a> {
    fn parse(text: &'a str) -> Self {
        let mut parts = text.splitn(3, '|');
        let [path, constants, property] = [(); 3].map(|()| parts.next().unwrap_or_default());
        Self { path, constants, property }
    }

    fn name(&self) -> String {
        let (file, operator) = (self.path.rsplit('/').next(), self.property.split('=').next());
        [file, Some(self.constants), operator]
            .into_iter()
            .flatten()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Our whole process.
    fn ours(&self, timeout: Option<f64>) -> Option<Bounds> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_alpaga"));
        command.args(["--json", "--quiet", "--const", self.constants, "--objective", self.property, self.path]);
        command.args(timeout.map(|seconds| format!("--timeout={seconds}")));
        let (mut file, started) = (tempfile::tempfile().ok()?, Instant::now());
        command.stdout(file.try_clone().ok()?).status().ok()?;
        let seconds = started.elapsed().as_secs_f64();
        std::io::Seek::rewind(&mut file).ok()?;
        let result: Value = serde_json::from_reader(std::io::BufReader::new(file)).ok()?;
        let side = |name: &str| result["value"][name].as_f64().or_else(|| result["value"][name].as_str()?.parse().ok());
        Some(Bounds { lower: side("lower")?, upper: side("upper")?, seconds, states: result["states"].as_u64()? })
    }

    /// The check and the output come after the time limit, so that is lowered until the whole process fits.
    fn within(&self, seconds: f64) -> Option<Bounds> {
        [0.9, 0.7, 0.5, 0.3, 0.1]
            .iter()
            .find_map(|share| self.ours(Some(share * seconds)).filter(|run| run.seconds <= seconds))
    }

    /// The fastest of three runs with the fixed effort.
    fn fastest(&self) -> Option<Bounds> {
        (0..3).filter_map(|_| self.ours(None)).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    /// The peer's last line within that time, by its own clock.
    fn peer(&self, command: Option<&str>, seconds: f64) -> Option<Bounds> {
        let script = format!("exec timeout {} {} \"$@\"", seconds + 2.0, command?);
        let mut command = Command::new("sh");
        command.args(["-c", &script, "peer", self.path, self.constants, self.property]).stderr(Stdio::null());
        let line =
            |line: &str| match line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>()?[..]
            {
                [lower, upper, seconds] => Some(Bounds { lower, upper, seconds, states: 0 }),
                _ => None,
            };
        String::from_utf8(command.output().ok()?.stdout)
            .ok()?
            .lines()
            .filter_map(line)
            .rfind(|found| found.seconds <= seconds)
    }

    /// The seconds of the same fixed effort in Chromium, with the module warm.
    fn chromium(&self) -> Option<f64> {
        let options = json!({ "const": self.constants, "objective": self.property, "timeout": null });
        let mut command = Command::new("node");
        command
            .args(["--import", "tsx", "web/bench/chromium.ts", self.path, &options.to_string(), "0"])
            .env("REPEAT_MS", "1000");
        Some(serde_json::from_slice::<Value>(&command.output().ok()?.stdout).ok()?["wholeMs"].as_f64()? / 1000.0)
    }
}

fn shown(bounds: Option<Bounds>) -> String {
    bounds.map_or("–".to_owned(), |Bounds { lower, upper, .. }| {
        format!("{:.4} to {:.4}", (lower * 1e4).floor() / 1e4, (upper * 1e4).ceil() / 1e4)
    })
}

fn seconds(seconds: Option<f64>) -> String {
    seconds.map_or("–".to_owned(), |seconds| format!("{seconds:.3}"))
}

fn main() {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).expect("the workspace is there");
    let Arguments { pomdp, mdp, peer, native, .. } = Arguments::parse();
    let is_default = pomdp.is_empty() && mdp.is_empty();
    let chosen = |given: Vec<String>, own: &[&str]| {
        if is_default { own.iter().map(|&one| one.to_owned()).collect() } else { given }
    };
    let chromium = |model: &Model<'_>| seconds((!native).then(|| model.chromium()).flatten());

    println!(
        "| POMDP | within 1 s | within 10 s | peer, 10 s | default, s | in Chromium, s |\n| --- |{}",
        " ---: |".repeat(5)
    );
    for model in chosen(pomdp, &POMDPS).iter().map(|text| Model::parse(text)) {
        let ([soon, late], theirs) =
            (SECONDS.map(|seconds| model.within(seconds)), model.peer(peer.as_deref(), SECONDS[1]));
        let default = seconds(model.fastest().map(|run| run.seconds));
        println!(
            "| {} | {} | {} | {} | {default} | {} |",
            model.name(),
            shown(soon),
            shown(late),
            shown(theirs),
            chromium(&model)
        );
    }
    println!(
        "\n| MDP | states | value | Alpaga, s | peer's value | peer, s | in Chromium, s |\n| --- |{}",
        " ---: |".repeat(6)
    );
    for model in chosen(mdp, &MDPS).iter().map(|text| Model::parse(text)) {
        let (ours, theirs) = (model.fastest(), model.peer(peer.as_deref(), 60.0));
        let [own, other] =
            [ours, theirs].map(|run| format!("{} | {}", shown(run), seconds(run.map(|run| run.seconds))));
        println!(
            "| {} | {} | {own} | {other} | {} |",
            model.name(),
            ours.map_or(0, |run| run.states),
            chromium(&model)
        );
    }
}
