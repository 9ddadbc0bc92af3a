//! The benchmark: one table from one run. Start it with `./dev bench`, which builds the site that it measures.

#[path = "../tests/suite/oracle.rs"]
mod oracle;
#[path = "support/runs.rs"]
mod runs;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Instant;

use alpaga::language::Format;
use alpaga::{Times, families, write};
use clap::Parser;

use runs::{Bench, Measure, Miss};

const FROM_INIT: &str = "--from-init";
const GAMES: [&str; 25] = [
    "mutex 0",
    "maze 16 1",
    "pursuit 4 3",
    "uniform 100 4 3 1",
    "cerny 40",
    "primes 4",
    "ring 4",
    "fox 12",
    "fan 20",
    "primes 6",
    "primes 7",
    "cerny 150",
    "table 8",
    "uniform 100 50 2 1",
    "uniform 10000 4 4 1",
    "uniform 100000 4 4 1",
    "chain 100000",
    "chain 1000000",
    "maze 16 1 --from-init",
    "primes 6 --from-init",
    "cerny 150 --from-init",
    "uniform 100 50 2 1 --from-init",
    "uniform 300 150 3 1 --from-init",
    "uniform 1000 100 4 1 --from-init",
    "uniform 100000 4 4 1 --from-init",
];
const COLUMNS: [&str; 10] = [
    "game",
    "auto",
    "its engine",
    "whole process",
    "enumerative",
    "BDD",
    "explicit",
    "search",
    "baseline",
    "auto over best",
];

/// Prints time and peak memory for the default, each engine and each CPre variant, beside a baseline and any peers.
#[derive(Parser)]
#[command(name = "./dev bench")]
struct Arguments {
    /// Further games: paths of files, or descriptions such as 'cerny 60' or 'cerny 60 --from-init'
    games: Vec<String>,
    /// Leave out the built-in games
    #[arg(long)]
    only: bool,
    /// A command for .gii files, with {} for the file and, if it takes --from-init, {flags} for that
    #[arg(long, value_name = "NAME=COMMAND")]
    peer: Vec<String>,
    /// The same for PGSolver files
    #[arg(long, value_name = "NAME=COMMAND")]
    pg_peer: Vec<String>,
    /// Give up on a run after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    cutoff: f64,
    /// Leave out the runs in Chromium
    #[arg(long)]
    native: bool,
    /// Repeat runs for half a second, not ten, and give up on our other solvers once they are far behind
    #[arg(long)]
    quick: bool,
    /// The baseline runs as a process of its own, so that it can be cut off and its memory measured.
    #[arg(long, hide = true)]
    baseline: Option<PathBuf>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

struct Peer<'a> {
    name: &'a str,
    command: &'a str,
    reads_pgsolver: bool,
}

struct Table<'a> {
    arguments: &'a Arguments,
    peers: Vec<Peer<'a>>,
    bench: Bench,
    /// Ratios under their title.
    summaries: BTreeMap<String, Vec<f64>>,
    /// The games on which the default takes more than three times the best, plus 10 ms.
    behind: Vec<String>,
}

impl Table<'_> {
    fn row(&mut self, game: &str) -> Result<Vec<String>, Box<dyn Error>> {
        let (source, flags) = game.strip_suffix(FROM_INIT).map_or((game, ""), |source| (source.trim(), FROM_INIT));
        let mut path = PathBuf::from(source);
        if !path.is_file() {
            let made = families::generate(source).map_err(|error| format!("{source} is no file, and {error}"))?;
            path = self.bench.scratch.path().join("game.gii");
            std::fs::write(&path, write::gii(&made))?;
        }
        let (file, bench, cutoff) = (path.display().to_string(), &self.bench, self.arguments.cutoff);
        let ours = |choice: &str, cutoff| {
            bench.native(&format!("'{}' --json {choice} {flags} '{file}'", env!("CARGO_BIN_EXE_alpaga")), cutoff, true)
        };
        let auto = ours("", cutoff);
        let limit = match &auto {
            Ok(auto) if self.arguments.quick => (auto.whole_ms / 1000.0).ceil().min(cutoff),
            _ => cutoff,
        };
        // The explicit engine may answer from INIT only, and the baseline always does. That is another question.
        let is_whole = |run: &runs::Run| !flags.is_empty() || run.report.as_ref().is_some_and(|said| !said.from_init);
        let explicit =
            ours("--engine explicit", limit).and_then(|run| is_whole(&run).then_some(run).ok_or(Miss::NotTried));
        // So does the search, which refuses other objectives than reachability and safety.
        let search = if flags.is_empty() { Err(Miss::NotTried) } else { ours("--engine search", limit) };
        let search = search.map_err(|miss| if matches!(miss, Miss::Failed) { Miss::NotTried } else { miss });
        let baseline =
            bench.native(&format!("'{}' --baseline '{file}'", std::env::current_exe()?.display()), limit, true);
        let others = [ours("--cpre enumerative", limit), ours("--cpre bdd", limit), explicit, search, baseline];
        let best = others[..if flags.is_empty() { 3 } else { 5 }].iter().filter_map(ms).reduce(f64::min);

        let name = game.rsplit('/').next().unwrap_or(game).replace(".tlsf.ehoa.pg", "");
        let mut row = vec![name.clone(), cell(&auto)];
        let report = auto.as_ref().ok().and_then(|run| run.report.as_ref());
        row.push(report.map(|report| report.engine.clone()).unwrap_or_default());
        row.push(auto.as_ref().map(|run| figure(run.whole_ms)).unwrap_or_default());
        row.extend(others.iter().map(cell));
        row.push(ms(&auto).zip(best).map(|(auto, best)| format!("{:.1}", auto / best)).unwrap_or_default());
        if best.is_some_and(|best| ms(&auto).is_none_or(|auto| auto > 3.0 * best + 10.0)) {
            self.behind.push(name);
        }

        let mut note = |title: String, ratio: Option<f64>| self.summaries.entry(title).or_default().extend(ratio);
        let mut in_chromium = Vec::new();
        for (&variant, native) in self.arguments.chromium_variants().iter().zip([&auto, &others[1]]) {
            // What is cut off natively is not tried again.
            let run = if native.is_ok() { bench.chromium(&file, variant, cutoff, flags) } else { Err(Miss::NotTried) };
            note(format!("Chromium's time over native, {variant}"), ms(&run).zip(ms(native)).map(|(a, b)| a / b));
            row.push(cell(&run));
            in_chromium.push(run);
        }
        let reports = [&auto].into_iter().chain(&others).chain(&in_chromium).flatten().flat_map(|run| &run.report);
        let verdicts: Vec<_> = reports.map(|report| report.initial_winning).collect();
        if verdicts.contains(&true) && verdicts.contains(&false) {
            return Err(format!("the solvers disagree on who wins {game}").into());
        }

        let is_pgsolver = Format::of(&std::fs::read_to_string(&path)?) == Format::PgSolver;
        for Peer { name, command, reads_pgsolver } in &self.peers {
            let run = if *reads_pgsolver == is_pgsolver && (flags.is_empty() || command.contains("{flags}")) {
                bench.native(&command.replace("{flags}", flags).replace("{}", &format!("'{file}'")), cutoff, false)
            } else {
                Err(Miss::NotTried)
            };
            row.push(cell(&run));
            let both = auto.as_ref().ok().zip(run.as_ref().ok());
            let ratio = both.map(|(ours, theirs)| ours.whole_ms / theirs.whole_ms);
            row.push(
                ratio
                    .map(|ratio| if ratio < 0.1 { format!("1/{:.0}", 1.0 / ratio) } else { format!("{ratio:.2}") })
                    .unwrap_or_default(),
            );
            note(format!("{name}: our whole process over its time"), ratio);
            note(format!("{name}: our memory over its"), both.map(|(ours, theirs)| ours.mib / theirs.mib));
        }
        Ok(row)
    }

    fn summarise(&self) {
        let behind = if self.behind.is_empty() { "none".into() } else { self.behind.join(", ") };
        println!("\n- Games on which auto takes more than 3 times the best plus 10 ms: {behind}");
        for (title, ratios) in self.summaries.iter().filter(|summary| !summary.1.is_empty()) {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            let [least, most] =
                [f64::min, f64::max].map(|pick| ratios.iter().copied().reduce(pick).map(figure).unwrap_or_default());
            let games = write::count(ratios.len(), "game");
            println!("- {title}: geometric mean {}, from {least} to {most}, over {games}", figure(mean));
        }
    }
}

impl Arguments {
    fn chromium_variants(&self) -> &'static [&'static str] {
        match (self.native, self.quick) {
            (true, _) => &[],
            (false, true) => &["auto"],
            (false, false) => &["auto", "bdd"],
        }
    }

    fn peers(&self) -> Option<Vec<Peer<'_>>> {
        let all = self.peer.iter().map(|peer| (peer, false)).chain(self.pg_peer.iter().map(|peer| (peer, true)));
        all.map(|(peer, reads_pgsolver)| {
            peer.split_once('=').map(|(name, command)| Peer { name, command, reads_pgsolver })
        })
        .collect()
    }
}

/// About three significant digits.
fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

fn cell(run: &Measure) -> String {
    match run {
        Ok(run) => format!("{} ({:.*})", figure(run.ms), usize::from(run.mib < 20.0), run.mib),
        Err(Miss::CutOff(seconds)) => format!("over {seconds} s"),
        Err(Miss::Failed) => "failed".into(),
        Err(Miss::NotTried) => String::new(),
    }
}

fn ms(run: &Measure) -> Option<f64> {
    run.as_ref().ok().map(|run| run.ms)
}

fn baseline(path: &Path) -> Result<(), Box<dyn Error>> {
    let game = alpaga::parse(&std::fs::read_to_string(path)?)?.game;
    let started = Instant::now();
    let wins = oracle::initial_wins(&game, &oracle::Rules::default());
    let times = Times { solve: started.elapsed().as_secs_f64() * 1000.0, ..Times::default() };
    println!("{}", serde_json::json!({ "initialWinning": wins, "timesMs": times }));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = &Arguments::parse();
    if let Some(path) = &arguments.baseline {
        return baseline(path);
    }
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    let bench = Bench { patience: if arguments.quick { 0.5 } else { 10.0 }, scratch: tempfile::tempdir()? };
    let peers = arguments.peers().ok_or("a peer is NAME=COMMAND")?;
    let mut columns = COLUMNS.map(String::from).to_vec();
    columns.extend(arguments.chromium_variants().iter().map(|variant| format!("Chromium, {variant}")));
    columns.extend(peers.iter().flat_map(|peer| [peer.name.into(), format!("ours over {}", peer.name)]));
    println!("Milliseconds (peak MiB).\n\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));

    let mut table = Table { arguments, peers, bench, summaries: BTreeMap::new(), behind: Vec::new() };
    for game in GAMES.into_iter().filter(|_| !arguments.only).chain(arguments.games.iter().map(String::as_str)) {
        println!("| {} |", table.row(game)?.join(" | "));
    }
    table.summarise();
    Ok(())
}
