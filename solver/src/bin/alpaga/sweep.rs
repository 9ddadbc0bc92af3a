//! Solves every combination of some constants, on all cores.

use std::sync::Arc;

use alpaga::driver::compare::{self, Entry, Instance, Table};
use alpaga::driver::{self, Cutoff, Finding, Run, Settings, Sweep};
use alpaga::{Diagnostic, Monitor};
use indicatif::{ProgressBar, ProgressFinish};

use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::pool::{Attempt, Pool};
use crate::source::Source;
use crate::terminal::{print, say};

/// The diagnostics of this many instances are shown in full. The table has a line on each of the others.
const MOST_REPORTS: usize = 3;

struct Solved {
    entry: Entry,
    json: String,
    diagnostics: Vec<Diagnostic>,
}

fn solve(source: &Source, settings: &Settings, wants_json: bool, attempt: &mut Attempt<'_>) -> Solved {
    let mut run = Run::read_as(&source.text, source.reading(settings), settings, attempt);
    let entry = run.as_mut().map_err(|failure| failure.clone()).and_then(|run| run.summary(attempt));
    let entry = entry.map_err(|failure| failure.after(attempt.headway()));
    attempt.stop_clock();
    let solved = entry.as_ref().and(run.as_ref());
    let json = if wants_json { Instance::new(settings, solved).to_json() } else { String::new() };
    let diagnostics = match run {
        Ok(run) => run.warnings,
        Err(driver::Failure::Invalid(error)) => error.diagnostics,
        Err(_) => Vec::new(),
    };
    Solved { entry, json, diagnostics }
}

fn cut_off(settings: &Settings, wants_json: bool, cutoff: Cutoff) -> Solved {
    let failure = driver::Failure::CutOff(cutoff);
    let json = if wants_json { Instance::new(settings, Err(&failure)).to_json() } else { String::new() };
    Solved { entry: Err(failure), json, diagnostics: Vec::new() }
}

pub fn compare(arguments: &Arguments, source: Source, sweep: Sweep) -> Result<(), Failure> {
    let (source, sweep) = (Arc::new(source), Arc::new(sweep));
    let write = match arguments.export().map(|export| export.name) {
        Some("json") => None,
        Some("text" | "summary") => Some(Table::text as fn(&Table) -> String),
        Some("csv") => Some(Table::csv as _),
        Some("latex") => Some(Table::latex as _),
        _ => {
            return Err(Failure::input(
                "a range of constants gives text, json, csv or latex; for more, pick one value",
            ));
        }
    };
    let bar = if arguments.quiet { ProgressBar::hidden() } else { ProgressBar::new(sweep.count() as u64) };
    let (bar, mut entries, mut reported) = (bar.with_finish(ProgressFinish::AndClear), Vec::new(), Vec::new());
    let done = |index: usize, Solved { entry, json, diagnostics }| {
        let is_wanted = index == 0 && !arguments.quiet || entry.is_err();
        if is_wanted && !diagnostics.is_empty() && reported.len() < MOST_REPORTS && !reported.contains(&diagnostics) {
            let pairs =
                sweep.axes().iter().zip(sweep.values(index)).map(|(axis, value)| format!("{}={value}", axis.name));
            bar.suspend(|| {
                say(&format!("With {}:", pairs.collect::<Vec<_>>().join(", ")));
                source.report(&diagnostics);
            });
            reported.push(diagnostics);
        }
        entries.push(entry);
        bar.inc(1);
        bar.suspend(|| print(&json))
    };
    let (settings, wants_json, shared) = (sweep.instance(0), write.is_none(), (source.clone(), sweep.clone()));
    let overrun = Pool::new(sweep.count(), settings.timeout, settings.memory_mib).run(
        move |index, attempt| solve(&shared.0, &shared.1.instance(index), wants_json, attempt),
        |index, cutoff| cut_off(&sweep.instance(index), wants_json, cutoff),
        done,
    )?;
    drop(bar);
    write.map_or(Ok(()), |write| print(&write(&Table::new(&sweep, &entries))))?;
    overrun.map_or(Ok(()), Err)?;

    let status = |entry: &Entry| match entry {
        Ok(summary) if summary.value.is_some_and(|value| value.check == Finding::Fails) => Some(Failure::BEATEN),
        Ok(summary) => {
            let of_sets = summary.sensors.as_ref().and_then(|sensors| sensors.stop.as_ref());
            of_sets.or(summary.worth.as_ref().and_then(|worth| worth.stop.as_ref())).map(|_| Failure::LIMIT)
        }
        Err(failure) => Some(if compare::is_limit(failure) { Failure::LIMIT } else { Failure::INPUT }),
    };
    let statuses: Vec<_> = entries.iter().filter_map(status).collect();
    statuses.iter().min().map_or(Ok(()), |&status| {
        let message = format!("{} of the {} combinations failed or reached a limit", statuses.len(), entries.len());
        Err(Failure { message: Some(message), ..Failure::silent(status) })
    })
}
