//! The benchmark for models: building them, winning with probability 1, requirements, and puzzles. Start it with `./dev bench models`.

#[path = "models/generated.rs"]
mod generated;
#[path = "models/measure.rs"]
mod measure;

use std::error::Error;
use std::path::{Path, PathBuf};

use alpaga::Times;
use alpaga::driver::{self, Settings};
use clap::{Parser, ValueEnum};
use serde_json::{Value, json};

use measure::{Bench, Instance, Reported, Run, figure, head, ratio, row, summarise};

const BUILT: [&str; 2] = ["crossing.prism N=14", "ferry.prism N=300"];
const WITH_ARRAYS: [&str; 3] = ["codebreaker.gim PEGS=4,COLOURS=6", "scales.gim N=12", "mines.gim N=5,MINES=3"];
/// Each has ten times the states of the one before.
const SCALED: [&str; 3] = ["ferry.prism N=100", "ferry.prism N=316", "ferry.prism N=1000"];
const SOLVED: [&str; 4] = ["crossing.prism N=4", "crossing.prism N=7", "ferry.prism N=6", "mushrooms.prism N=30"];
const GROWN: [&str; 3] = ["crossing.prism N=7", "ferry.prism N=6", "mushrooms.prism N=30"];
/// These are the gallery's.
const REQUIRED: [&str; 10] = [
    "sender.gim",
    "pump.gim",
    "courier.gim",
    "guards.gim",
    "lift.gim N=3,FEELS=true",
    "lift.gim N=3,FEELS=false",
    "lift.gim N=4,FEELS=true",
    "lift.gim N=4,FEELS=false",
    "lift.gim N=6,FEELS=true",
    "lift.gim N=6,FEELS=false",
];
const FLOORS: [&str; 2] = ["lift.gim N=16,FEELS=true", "lift.gim N=16,FEELS=false"];
const SHORTEST: [&str; 4] =
    ["codebreaker.gim PEGS=3,COLOURS=4", "codebreaker.gim PEGS=4,COLOURS=6", "scales.gim N=12", "lockers.gim N=60"];
const PUZZLES: [&str; 2] = ["codebreaker.gim PEGS=4,COLOURS=6 G true", "cellar.prism N=30"];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Reading and building, beside the peer's `build`
    Build,
    /// Building models with arrays, beside one of them written out
    Arrays,
    /// Ten times the states
    Scale,
    /// Texts that are refused at a limit
    Limits,
    /// --all-cells, beside the peer's `region`
    Region,
    /// From INIT, beside the peer's `init`
    Init,
    /// The largest size that is solved within the cut-off
    Largest,
    /// Models with assumptions and guarantees, beside the peer's `requirements`
    Requirements,
    /// The most floors of the lift that are solved within the cut-off
    Floors,
    /// Puzzles: a strategy, the shortest one, and the verdict alone on probability 1
    Puzzles,
}

/// Prints the times of building and solving models, natively and in Chromium, beside a peer.
///
/// A MODEL is 'PATH [CONSTANTS] [OBJECTIVE]', as in 'maze.prism N=6,K=2 F "goal"'. The objective is "notbad" U "goal"
/// unless it is given.
#[derive(Parser)]
#[command(name = "./dev bench models")]
struct Arguments {
    /// The parts to run; all of them if none is named
    parts: Vec<Part>,
    /// A further model to build
    #[arg(long, value_name = "MODEL")]
    build: Vec<String>,
    /// A further model with arrays to build
    #[arg(long, value_name = "MODEL")]
    arrays: Vec<String>,
    /// A further model to solve, for all cells and from INIT
    #[arg(long, value_name = "MODEL")]
    solve: Vec<String>,
    /// A further model to solve from INIT only
    #[arg(long, value_name = "MODEL")]
    init: Vec<String>,
    /// A further model whose first constant is raised until it is cut off. Others may follow it, as in N=6,FUEL=N+2
    #[arg(long, value_name = "MODEL")]
    grow: Vec<String>,
    /// A further model to solve for its own objective
    #[arg(long, value_name = "MODEL")]
    requirements: Vec<String>,
    /// A further model to solve surely, for its own objective unless one is given
    #[arg(long, value_name = "MODEL")]
    puzzle: Vec<String>,
    /// The same with --shortest
    #[arg(long, value_name = "MODEL")]
    shortest: Vec<String>,
    /// A further model of which only the verdict on probability 1 is wanted
    #[arg(long, value_name = "MODEL")]
    verdict: Vec<String>,
    /// Leave out the built-in models where others are given
    #[arg(long)]
    only: bool,
    /// A command that takes build|init|region|requirements PATH CONSTANTS OBJECTIVE, and prints its seconds last
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Lines of 'TASK FILE CONSTANTS SECONDS' that stand in for runs of the peer
    #[arg(long, value_name = "FILE")]
    recorded: Option<PathBuf>,
    /// Give up on a run after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    cutoff: f64,
    /// Repeat each run for half a second, not five, and leave out `largest` and `floors` unless they are named
    #[arg(long)]
    quick: bool,
    /// Leave out the runs in Chromium
    #[arg(long)]
    native: bool,
    /// Building runs as a process of its own, so that its memory can be measured.
    #[arg(long, hide = true, num_args = 2)]
    read: Vec<String>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// Builds the whole model, as Storm's `build` does.
fn read(path: &str, constants: &str) -> Result<(), Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.set("const", constants)?;
    settings.set("objective", "G true")?;
    let (text, started) = (std::fs::read_to_string(path)?, std::time::Instant::now());
    let states = driver::Run::read(&text, &settings, &mut ())?.game.states().len();
    let times = Times { parse: started.elapsed().as_secs_f64() * 1000.0, ..Times::default() };
    println!("{}", json!({ "initialWinning": true, "timesMs": times, "states": states }));
    Ok(())
}

fn built(bench: &Bench, instance: &Instance) -> Option<(Reported, f64)> {
    let own = std::env::current_exe().ok()?.to_str()?.to_owned();
    let run = bench.run(&[own, "--read".into(), instance.path.clone(), instance.constants.clone()])?;
    Some((run.reported?, run.mib))
}

fn in_chromium(bench: &Bench, instance: &Instance, objective: &str, all_cells: bool) -> Option<Reported> {
    let options = match objective {
        "" => json!({ "const": instance.constants }),
        _ => json!({ "const": instance.constants, "objective": objective, "win": "almost", "allCells": all_cells }),
    };
    serde_json::from_value(bench.chromium(Path::new(&instance.path), &options)?).ok()
}

fn build(bench: &Bench, instances: &[Instance]) {
    let columns = ["model", "states", "ms", "MiB", "Chromium ms", "over native", "first run", "peer ms", "over ours"];
    head("Reading and building, with the objective `G true`.", &columns);
    for instance in instances {
        let ours = built(bench, instance);
        let (ms, states) = (ours.map(|ours| ours.0.times_ms.parse), ours.map(|ours| ours.0.states as f64));
        let wasm = in_chromium(bench, instance, "G true", true);
        let (wasm, first) = (wasm.map(|wasm| wasm.times_ms.parse), wasm.and_then(|wasm| Some(wasm.first_ms?.parse)));
        let peer = bench.peer("build", instance);
        let figures = [states, ms, ours.map(|ours| ours.1), wasm, ratio(wasm, ms), first, peer, ratio(peer, ms)];
        row(&[&[instance.name()], &figures.map(figure)[..]].concat());
    }
}

/// Chromium is left out: its driver also solves, which takes these far longer than building.
fn arrays(bench: &Bench, instances: &[Instance]) {
    head("Building models with arrays, with the objective `G true`.", &["model", "states", "ms", "MiB"]);
    for instance in instances {
        let ours = built(bench, instance);
        let figures =
            [ours.map(|ours| ours.0.states as f64), ours.map(|ours| ours.0.times_ms.parse), ours.map(|ours| ours.1)];
        row(&[&[instance.name()], &figures.map(figure)[..]].concat());
    }
}

fn scale(bench: &Bench, instances: &[Instance]) {
    head("Building ten times the states.", &["model", "states", "ms", "times", "MiB", "times"]);
    let (mut last_ms, mut last_mib) = (None, None);
    for instance in instances {
        let ours = built(bench, instance);
        let (ms, mib) = ours.map(|(reported, mib)| (reported.times_ms.parse, mib)).unzip();
        let figures = [ours.map(|ours| ours.0.states as f64), ms, ratio(ms, last_ms), mib, ratio(mib, last_mib)];
        row(&[&[instance.name()], &figures.map(figure)[..]].concat());
        (last_ms, last_mib) = (ms, mib);
    }
}

fn limits(bench: &Bench) -> Result<(), Box<dyn Error>> {
    head("Refusals, as a whole process.", &["model", "exit status", "ms", "MiB", "Chromium ms"]);
    let path = bench.scratch.path().join("absurd.gim");
    for (name, text) in generated::absurd() {
        std::fs::write(&path, text)?;
        let run = bench.run(&[env!("CARGO_BIN_EXE_alpaga").into(), path.display().to_string()]);
        let status = run.as_ref().map_or("cut off".into(), |run| run.status.to_string());
        let (ms, mib) = run.map(|run| (run.ms, run.mib)).unzip();
        let wasm = bench.chromium(&path, &json!({})).and_then(|printed| printed["refused"].as_f64());
        row(&[name.into(), status, figure(ms), figure(mib), figure(wasm)]);
    }
    Ok(())
}

fn solve(bench: &Bench, instances: &[Instance], part: Part) -> Result<(), Box<dyn Error>> {
    let (task, title, all_cells) = match part {
        Part::Region => ("region", "For all cells", true),
        Part::Requirements => ("requirements", "For the model's own requirements", false),
        _ => ("init", "From INIT", false),
    };
    let columns = [
        "model",
        "states",
        "wins",
        "process ms",
        "MiB",
        "stages ms",
        "Chromium ms",
        "over native",
        "peer ms",
        "over ours",
    ];
    head(
        &format!(
            "{title}: the whole process with `--json`, its stages from reading to the table, and the peer's `{task}`."
        ),
        &columns,
    );
    let (mut slowdowns, mut leads) = (Vec::new(), Vec::new());
    for instance in instances {
        let run = bench.run(&instance.command(if all_cells { &["--all-cells"] } else { &[] }));
        let Some(Run { ms, mib, reported: Some(ours), .. }) = run else {
            row(&[instance.name(), "not solved".into()]);
            continue;
        };
        let wasm = in_chromium(bench, instance, &instance.objective, all_cells);
        if wasm.is_some_and(|wasm| wasm.initial_winning != ours.initial_winning) {
            return Err(format!("Chromium disagrees on who wins {}", instance.name()).into());
        }
        let (stages, wasm) = (Some(ours.times_ms.total()), wasm.map(|wasm| wasm.times_ms.total()));
        let peer = bench.peer(task, instance);
        let (slowdown, lead) = (ratio(wasm, stages), ratio(peer, Some(ms)));
        let facts = [instance.name(), ours.states.to_string(), if ours.initial_winning { "yes" } else { "no" }.into()];
        row(&[&facts[..], &[Some(ms), Some(mib), stages, wasm, slowdown, peer, lead].map(figure)].concat());
        slowdowns.extend(slowdown);
        leads.extend(lead);
    }
    println!();
    summarise("Chromium's stages over native", &slowdowns);
    summarise("The peer's time over our whole process", &leads);
    Ok(())
}

/// Each task is the flags of the command, the same as options of the JavaScript API if it has them, and its models.
fn puzzles(bench: &Bench, tasks: &[(&[&str], Option<Value>, Vec<Instance>)]) {
    head("Puzzles, as a whole process.", &["model", "flags", "moves", "ms", "MiB", "of that, building", "Chromium ms"]);
    for (flags, options, instances) in tasks {
        for instance in instances {
            let mut words =
                vec![env!("CARGO_BIN_EXE_alpaga"), "--quiet", "--const", &instance.constants, &instance.path];
            words.extend(
                flags
                    .iter()
                    .chain(["--objective", &instance.objective].iter().filter(|_| !instance.objective.is_empty())),
            );
            let run = bench.run(&words.into_iter().map(String::from).collect::<Vec<_>>()).filter(|run| run.status == 0);
            let said = run.as_ref().and_then(|run| run.reported);
            let wasm = options.clone().and_then(|mut options| {
                (options["const"], options["objective"]) = (json!(instance.constants), json!(instance.objective));
                bench.chromium(Path::new(&instance.path), &options)?["wholeMs"].as_f64()
            });
            let moves = said.and_then(|said| said.worst_case).map_or("–".into(), |moves| moves.to_string());
            let (ms, mib) = run.map(|run| (run.ms, run.mib)).unzip();
            let figures = [ms, mib, said.map(|said| said.times_ms.parse), wasm].map(figure);
            row(&[&[format!("{} {}", instance.name(), instance.objective), flags.join(" "), moves], &figures[..]]
                .concat());
        }
    }
}

/// Doubles the size until a run fails, and then halves the gap until it is within a twentieth.
fn largest(bench: &Bench, instances: &[Instance]) {
    let title = format!("The largest size that is solved from INIT in {} s and 8 GiB, to within 5%.", bench.cutoff);
    head(&title, &["model", "states", "ms", "MiB", "next tried", "which met"]);
    for instance in instances {
        let (mut solved, mut failed, mut size) = (None::<(u64, usize, f64, f64)>, None, instance.size().unwrap_or(1));
        loop {
            match bench.run(&instance.sized(size).command(&["--memory", "8192"])) {
                Some(Run { reported: Some(ours), .. })
                    if solved.is_some_and(|(_, states, ..)| ours.states <= states) =>
                {
                    failed = Some((size, "no more states"));
                }
                Some(Run { ms, mib, reported: Some(ours), .. }) => solved = Some((size, ours.states, ms, mib)),
                Some(run) => failed = Some((size, if run.status == 3 { "a limit of size" } else { "an error" })),
                None => failed = Some((size, "the cut-off")),
            }
            size = match (solved, failed) {
                (Some((low, ..)), None) => 2 * low.max(1),
                (Some((low, ..)), Some((high, _))) if high - low > (low / 20).max(1) => low.midpoint(high),
                _ => break,
            };
        }
        match solved.zip(failed) {
            Some(((size, states, ms, mib), (next, cause))) => {
                row(&[
                    instance.sized(size).name(),
                    states.to_string(),
                    figure(ms),
                    figure(mib),
                    next.to_string(),
                    cause.into(),
                ]);
            }
            None => row(&[instance.name(), "not solved".into()]),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    if let [path, constants] = &arguments.read[..] {
        return read(path, constants);
    }
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    let bench = Bench {
        cutoff: arguments.cutoff,
        repeat_ms: if arguments.quick { 500.0 } else { 5000.0 },
        native: arguments.native,
        peer: arguments.peer.clone(),
        recorded: arguments.recorded.as_ref().map(std::fs::read_to_string).transpose()?.unwrap_or_default(),
        scratch: tempfile::tempdir()?,
    };
    let listed = |own: &[&str], given: &[String]| -> Vec<Instance> {
        let own = own.iter().filter(|_| !arguments.only || given.is_empty());
        let own = own.map(|text| format!("solver/benches/models/{text}"));
        own.chain(given.iter().cloned()).map(|text| Instance::parse(&text)).collect()
    };
    let runs = |part| {
        arguments.parts.contains(&part)
            || arguments.parts.is_empty() && !(arguments.quick && [Part::Largest, Part::Floors].contains(&part))
    };
    println!("The fastest of several runs, cut off at {} s. A peer that is cut off counts as that long.", bench.cutoff);
    if runs(Part::Build) {
        let path = bench.scratch.path().join("listing.prism");
        std::fs::write(&path, generated::listing())?;
        build(&bench, &[listed(&BUILT, &arguments.build), vec![Instance::parse(&path.display().to_string())]].concat());
    }
    if runs(Part::Arrays) {
        let path = bench.scratch.path().join("codebreaker-written-out.gim");
        std::fs::write(&path, generated::codebreaker_written_out())?;
        arrays(
            &bench,
            &[vec![Instance::parse(&path.display().to_string())], listed(&WITH_ARRAYS, &arguments.arrays)].concat(),
        );
    }
    if runs(Part::Scale) {
        scale(&bench, &listed(&SCALED, &[]));
    }
    if runs(Part::Limits) {
        limits(&bench)?;
    }
    if runs(Part::Region) {
        solve(&bench, &listed(&SOLVED, &arguments.solve), Part::Region)?;
    }
    if runs(Part::Init) {
        solve(&bench, &listed(&SOLVED, &[&arguments.solve[..], &arguments.init].concat()), Part::Init)?;
    }
    if runs(Part::Largest) {
        largest(&bench, &listed(&GROWN, &arguments.grow));
    }
    let of_gallery = |text: &&str| Instance::as_written(&format!("static/games/{text}"));
    if runs(Part::Requirements) {
        let own = REQUIRED.iter().filter(|_| !arguments.only || arguments.requirements.is_empty()).map(of_gallery);
        let given = arguments.requirements.iter().map(|text| Instance::as_written(text));
        solve(&bench, &Vec::from_iter(own.chain(given)), Part::Requirements)?;
    }
    if runs(Part::Floors) {
        largest(&bench, &FLOORS.each_ref().map(of_gallery));
    }
    if runs(Part::Puzzles) {
        let named = |own: &[&str], given: &[String]| -> Vec<Instance> {
            let own = own.iter().filter(|_| !arguments.only).map(|text| format!("solver/benches/models/{text}"));
            own.chain(given.iter().cloned()).map(|text| Instance::with_default(&text, "")).collect()
        };
        let tasks: [(&[&str], _, _); 3] = [
            (&["--json", "--shortest"], Some(json!({ "shortest": true })), named(&SHORTEST, &arguments.shortest)),
            (&["--json", "--win", "sure"], Some(json!({ "win": "sure" })), named(&PUZZLES, &arguments.puzzle)),
            (&["--win", "almost", "-o", "verdict"], None, named(&PUZZLES[1..], &arguments.verdict)),
        ];
        puzzles(&bench, &tasks);
    }
    Ok(())
}
