//! Runs the driver's stages under the command's time limit, and prints their results.

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use alpaga::driver::{self, Advice, Cutoff, Export, Finding, Headway, Needs, Run, SETTINGS, Setting, Settings};
use alpaga::report::read_table;
use alpaga::unstable::{
    check_value, evaluate, for_checking, has_formula, has_properties, kind, remarks, sensors_stop, shortest_stop,
    tells_all_properties, valuation,
};
use alpaga::{EngineKind, Monitor, Sensors, Solution, Winning, language, write};

use crate::arguments::Arguments;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::flags;
use crate::source::Source;
use crate::terminal::{self, print, say};
use crate::watchdog::Watchdog;

/// After a solve reaches a limit, solving from INIT is tried for this long, to see whether to advise it.
const PROBE_SECONDS: f64 = 0.25;

pub struct Session<'a> {
    arguments: &'a Arguments,
    settings: &'a Settings,
    started: Instant,
    pub watchdog: Watchdog,
    /// Whether the answer from INIT came ahead of the whole one.
    has_previewed: Cell<bool>,
    /// How far the solve got, or the last one of a search for sensors.
    solve_headway: Cell<Option<Headway>>,
}

impl<'a> Session<'a> {
    /// Starts the clock.
    pub fn new(arguments: &'a Arguments, settings: &'a Settings) -> Self {
        let started = Instant::now();
        let watchdog = Watchdog::start(started, settings.timeout, settings.memory_mib);
        Self { arguments, settings, started, watchdog, has_previewed: false.into(), solve_headway: None.into() }
    }

    /// Runs one stage under what is left of the time limit. Its spinner is gone before anything is printed.
    fn watched<T>(&self, stage: impl FnOnce(&mut dyn Monitor) -> T) -> T {
        let clock = Clock::new(self.started, self.settings.timeout, self.arguments.quiet);
        self.watchdog.guard(|| stage(&mut clock.telling(&self.watchdog)))
    }

    fn fail(&self, failure: driver::Failure, run: Option<&Run>) -> Failure {
        let stop = match failure {
            driver::Failure::Stopped(stop) => stop,
            driver::Failure::Beaten(text) => return beaten(&text),
            driver::Failure::Unavailable(refusal) => return Failure::refused(&refusal),
            failure => return Failure::input(failure),
        };
        let cutoff = Cutoff::new(stop, self.watchdog.headway());
        let Some(run) = run else { return Failure::stopped(&cutoff, Advice::against(&cutoff.stop)) };
        let probe = &mut Clock::new(Instant::now(), Some(PROBE_SECONDS), true);
        let mut advice = self.watchdog.guard(|| run.advice(&cutoff.stop, probe));
        if self.has_previewed.get() && run.solution().is_none() && !advice.contains(&Advice::FromInit) {
            advice.insert(0, Advice::FromInit);
        }
        Failure::stopped(&cutoff, advice)
    }

    pub fn read(&self, source: Source) -> Result<Run, Failure> {
        let reading = source.reading(self.settings);
        let run = self.watched(|monitor| Run::read_as(&source.text, reading.clone(), self.settings, monitor));
        let mut run = run.map_err(|failure| match failure {
            driver::Failure::Invalid(error) => source.refuse(&error),
            failure => self.fail(failure, None),
        })?;
        if !self.arguments.quiet {
            source.report(&run.warnings);
            let idle = |setting: &&Setting| {
                !setting.formats.contains(&run.format)
                    && setting.get(self.settings) != setting.get(&Settings::default())
            };
            // These get no warning: `--from-init` and `--all-cells` only ask for what is done anyway, and `--sensors`
            // gets an error of its own.
            for setting in SETTINGS
                .iter()
                .filter(idle)
                .filter(|setting| !["from-init", "all-cells", "sensors"].contains(&setting.name))
            {
                say(&format!(
                    "warning: --{} has no effect on a .{} file",
                    flags::long(setting),
                    run.format.extension()
                ));
            }
        }
        if kind(&run).has_value || self.settings.shortest {
            self.watchdog.leave_time_to_finish();
        }
        if self.arguments.why || self.arguments.export().is_some_and(tells_all_properties) {
            self.answer_properties(&mut run, &source, &reading)?;
        }
        drop(source);
        self.watchdog.limit_memory();
        let game = &run.game;
        if self.arguments.verbose && game.is_totalized() && !game.has_local_actions() && game.missing_count() > 0 {
            let (added, lines) = (write::count(game.missing_count(), "transition"), write::added_moves(game, 1000));
            say(&format!("warning: totalization added {added} to SINK:\n  {}", lines.join("\n  ")));
        }
        Ok(run)
    }

    fn answer_properties(&self, run: &mut Run, source: &Source, reading: &language::Reading) -> Result<(), Failure> {
        if has_properties(&source.text, reading) {
            self.watchdog.leave_time_to_finish();
            let answered = self.watched(|monitor| run.answer_properties(&source.text, reading, self.settings, monitor));
            answered.map_err(|failure| self.fail(failure, Some(run)))?;
        }
        Ok(())
    }

    pub fn solve(&self, run: &mut Run) -> Result<Arc<Solution>, Failure> {
        // Whoever plays as Player 1 is not to see the table.
        let is_silent = self.arguments.quiet || self.arguments.play;
        let stage = |monitor: &mut dyn Monitor| {
            if self.settings.sensors && kind(run).asks_for_verdict {
                run.find_sensors(monitor, &mut self.sensor_reporter())?;
            }
            if is_silent {
                run.solve(monitor)
            } else {
                run.solve_with_preview(monitor, &mut |early| self.preview(&early))
            }
        };
        let solution = self.watched(stage).map_err(|failure| self.fail(failure, Some(run)))?;
        self.solve_headway.set(self.watchdog.headway());
        self.comment_on_solve(run);
        if solution.options().from_init && !run.question().options.from_init && !is_silent {
            let kind = kind(run);
            say(match kind.has_memory || kind.policy.draws && !kind.policy.is_shield {
                _ if solution.engine() == EngineKind::Search => "warning: the search solves only from INIT",
                true => {
                    "warning: under this objective a cell alone does not tell who wins, so the game is solved from INIT"
                }
                false => {
                    "warning: this game has too many cells for the explicit engine to list, so it is solved from INIT"
                }
            });
        }
        Ok(solution)
    }

    pub fn find_value(&self, run: &mut Run) -> Result<(), Failure> {
        self.watched(|monitor| run.value(monitor)).map(drop).map_err(|failure| self.fail(failure, Some(run)))
    }

    fn preview(&self, early: &Run) {
        let Some(solution) = early.solution() else { return };
        if solution.engine() == EngineKind::Search && solution.question().winning == Winning::Almost {
            let lead = format!("{}: the search has found a strategy that even wins surely.", solution.verdict());
            return say(&format!(
                "{lead}\nGoing on to find every action that keeps the win; --output verdict stops here."
            ));
        }
        self.has_previewed.set(true);
        let text = write::text(&early.game, solution);
        let (table, lead) =
            (&text[text.find("Strategy :\n").unwrap_or(0)..], "The answer from INIT, ahead of all cells:");
        say(&format!("{lead}\n{table}Going on to list all winning cells; --from-init stops here."));
    }

    /// Prints each set of sensors as it is found.
    fn sensor_reporter(&self) -> impl FnMut(&Sensors) {
        let mut told = Vec::new();
        move |sensors| {
            for set in sensors.sets.iter().filter(|set| !self.arguments.quiet && !told.contains(*set)) {
                say(&format!("Found a minimal set of sensors: {{{}}}", set.join(", ")));
            }
            told.clone_from(&sensors.sets);
        }
    }

    /// Fails with the status of a limit if the search for sensors or for the shortest strategy was cut short. Call it
    /// after the result is printed.
    pub fn conclude(&self, run: &Run) -> Result<(), Failure> {
        let (stop, warning) = match (sensors_stop(run), shortest_stop(run)) {
            (Some(stop), _) => (stop, "warning: the list of sensors is incomplete"),
            (_, Some(stop)) => (stop, "warning: this strategy may not be the shortest"),
            _ => return Ok(()),
        };
        say(warning);
        Err(Failure::stopped(&Cutoff::new(stop.clone(), self.solve_headway.get()), Advice::against(stop)))
    }

    /// Prints its warnings and, if they are asked for, its times.
    fn comment_on_solve(&self, run: &Run) {
        for remark in remarks(run).iter().filter(|_| !self.arguments.quiet) {
            let place = if remark.span.is_empty() { String::new() } else { format!("line {}: ", remark.line) };
            say(&format!("warning: {place}{}", remark.full_message()));
        }
        let Some(times) = run.solution().filter(|_| self.arguments.time).map(|solution| solution.times) else { return };
        let stages = [
            ("Parsing", times.parse),
            ("Initialization", times.setup),
            ("Solving", times.solve),
            ("Simplifying", times.simplify),
            ("Total", times.total()),
        ];
        stages.iter().for_each(|(stage, ms)| say(&format!("{stage} Time : {:.6} s", ms / 1000.0)));
    }

    pub fn export(&self, run: &mut Run, export: &Export) -> Result<(), Failure> {
        let solves_first = export.needs == Needs::Solution && export.suits(run);
        if solves_first {
            self.solve(run)?;
        }
        let text = self.watched(|monitor| run.export(export.name, monitor));
        if !solves_first {
            self.comment_on_solve(run);
        }
        let text = text.map_err(|failure| self.fail(failure, Some(run)))?;
        if valuation(run).is_some_and(|valuation| valuation.value().check == Finding::Fails) {
            say("error: the check does not confirm this value, which is a fault of the solver");
            return Err(beaten(&text));
        }
        match export.name {
            "text" => print_result(run, &text, "", self.arguments.quiet),
            "gii" => terminal::print_game(&text),
            _ => print(&text),
        }
    }

    /// What is printed unless a flag says otherwise. A model's tables would flood a terminal.
    pub fn usual(&self, run: &Run) -> &'static Export {
        let name = if has_formula(run.format) && io::stdout().is_terminal() { "summary" } else { "text" };
        Export::named(name).expect("both are exports")
    }

    /// Gives the function that prints the [usual](Self::usual) text of a result, with more to say.
    fn printer(&self, run: &Run) -> impl Fn(&Run, &str, &str) -> Result<(), Failure> + Copy + use<> {
        let (is_summary, quiet) = (self.usual(run).name == "summary", self.arguments.quiet);
        move |run, text, more| match is_summary {
            // Its last line only names the flags that say more.
            true if !more.is_empty() => print(split_last_line(text).0).and_then(|()| print(more)),
            true => print(text),
            false => print_result(run, text, more, quiet),
        }
    }

    /// Prints the [usual](Self::usual) text of a result, with more to say.
    pub fn print_result(&self, run: &Run, text: &str, more: &str) -> Result<(), Failure> {
        self.printer(run)(run, text, more)
    }

    pub fn check(&self, run: &Run, path: &Path) -> Result<(), Failure> {
        let bytes = terminal::read(path, (self.settings.memory_mib as usize).saturating_mul(1 << 17))?;
        let named =
            |error: &dyn std::fmt::Display| Failure::input(format!("{}: {error}", terminal::display_name(path)));
        // `decode` refuses a file larger than a game may be. A result that large was not saved by hand, so it is taken
        // as UTF-8.
        let text = match str::from_utf8(&bytes) {
            Ok(text) if bytes.len() > language::MOST_BYTES => text.into(),
            _ => language::decode(&bytes).map_err(|error| named(&error))?,
        };
        let table = read_table(&run.game, &text).map_err(|error| named(&error))?;
        let run = &for_checking(run, self.settings, &text);
        let value = table.controller().map(|machine| self.watched(|monitor| evaluate(run, machine, monitor)));
        match (value.transpose().map(Option::flatten), kind(run).asks_for_verdict) {
            (Ok(Some(line)), false) => return print(&line),
            (Ok(None), false) => {
                return Err(named(
                    &"for this property --check evaluates a controller, as --output controller writes it",
                ));
            }
            (Err(failure), false) => return Err(self.fail(failure, None)),
            // The verdict is asked for too, and its check tells what is wrong with a controller.
            (line, true) => line.ok().flatten().map_or(Ok(()), |line| print(&line))?,
        }
        let evidence =
            self.watched(|monitor| run.check(&table, monitor)).map_err(|failure| self.fail(failure, Some(run)))?;
        if evidence.finding == Finding::Fails {
            return Err(beaten(&evidence.text(&run.game)));
        }
        print(match (run.question().winning, run.question().random_opponent) {
            (Winning::Sure, _) if table.controller().is_some() => "The controller wins from INIT\n",
            (Winning::Almost, false) if table.controller().is_some() => {
                "The controller wins from INIT with probability 1\n"
            }
            (Winning::Almost, false) => "The strategy wins from INIT with probability 1, drawing among the tied rows\n",
            (Winning::Almost, true) => "The strategy wins from INIT with probability 1 against a random opponent\n",
            _ => "The strategy wins from INIT, whichever row of least rank is taken\n",
        })
    }

    pub fn why(&self, run: &mut Run) -> Result<(), Failure> {
        let (is_win, usual, printer) = (self.solve(run)?.initial_winning(), self.usual(run).name, self.printer(run));
        if kind(run).has_value {
            return self.why_of_value(run);
        }
        let text =
            self.watched(|monitor| run.export(usual, monitor)).map_err(|failure| self.fail(failure, Some(run)))?;
        let (solved, text) = (run.clone(), Arc::new(text));
        let result = text.clone();
        // A check that overruns its budget must not cost the verdict.
        self.watchdog.fall_back_on(move |cutoff| {
            let printed = printer(&solved, &result, &format!("Why :\n{}\n", cutoff.unchecked(is_win)));
            let is_incomplete = solved.sensors().is_some_and(|sensors| sensors.stop.is_some());
            printed.map_or_else(|failure| failure.status, |()| if is_incomplete { Failure::LIMIT } else { 0 })
        });
        let evidence =
            self.watched(|monitor| run.evidence(monitor)).map_err(|failure| self.fail(failure, Some(run)))?;
        let reason = evidence.text(&run.game);
        if evidence.finding == Finding::Fails {
            return Err(beaten(&reason));
        }
        // A summary has this line already, and with `--shortest` so has the text.
        let length = run.length().filter(|_| !self.settings.shortest && usual == "text").map(|length| {
            length.sentence(&run.game) + if length.is_shortest() { "\n" } else { " --shortest looks for it.\n" }
        });
        self.print_result(run, &text, &format!("Why :\n{reason}{}", length.unwrap_or_default()))
    }

    /// The reason for the verdict comes first, since the value takes all the time that is left.
    fn why_of_value(&self, run: &mut Run) -> Result<(), Failure> {
        let has_reason = kind(run).asks_for_verdict || !kind(run).policy.optimises;
        let stage = |monitor: &mut dyn Monitor| {
            let evidence = run.evidence(monitor)?;
            check_value(run, monitor)?;
            Ok((evidence, run.export(self.usual(run).name, monitor)?))
        };
        let (evidence, text) = self.watched(stage).map_err(|failure| self.fail(failure, Some(run)))?;
        let reason = if has_reason { format!("Why :\n{}", evidence.text(&run.game)) } else { String::new() };
        self.print_result(run, &text, &reason)?;
        let has_failed = valuation(run).is_some_and(|valuation| valuation.value().check == Finding::Fails);
        if has_failed || evidence.finding == Finding::Fails { Err(Failure::silent(Failure::BEATEN)) } else { Ok(()) }
    }
}

fn split_last_line(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end().rfind('\n').map_or(0, |end| end + 1))
}

/// Prints the export `text`, with more before the verdict, which stays the last line.
fn print_result(run: &Run, text: &str, more: &str, quiet: bool) -> Result<(), Failure> {
    let (tables, verdict) = split_last_line(text);
    print(tables).and_then(|()| print(more))?;
    run.sensors().map_or(Ok(()), |sensors| print(&sensors.text()))?;
    run.worth().map_or(Ok(()), |worth| print(&worth.text()))?;
    // This goes to standard error, so that scripts which parse standard output do not see an extra line.
    if let Some(vertex) = run.game.start_vertex().filter(|_| !quiet) {
        say(&format!("The initial set is vertex {vertex}; --start names another"));
    }
    print(verdict)
}

fn beaten(play: &str) -> Failure {
    // The exit status carries the answer, so a failure to print the play is ignored.
    _ = print(play);
    Failure::silent(Failure::BEATEN)
}
