//! The jobs that a worker of the pool does.

use alpaga::Monitor;
use alpaga::driver::compare::Instance;
use alpaga::driver::{self, Evidence, Export, Finding, Needs, Run};
use alpaga::language::Format;
use alpaga::report::board::Sheet;
use alpaga::unstable::{
    Checked, Measure, ParsedGame, Plays, beside_bounds, for_checking, format_of, has_formula, has_properties, kind,
    outline, tells_all_properties,
};

use super::clock;
use super::explaining::{Source, explain};
use super::failure::Failure;
use super::protocol::{Answer, Ending, Post, Reply, RunJob, TextJob};
use super::shortening;
use super::tightening::Sender;
use crate::content::record::start_states;
use crate::content::{Attachment, encode, recording};
use crate::files::for_saving;
use crate::settings::{self, MOST_MEMORY_MIB, Settings};
use crate::utf16::problems;

/// The knowledge sets that a check or an export may explore.
const MOST_CELLS: usize = 200_000;

fn only(body: impl Into<Vec<u8>>) -> Ending {
    Ok((Answer::Nothing, Some(body.into())))
}

fn json(value: &impl serde::Serialize) -> Ending {
    only(serde_json::to_vec(value).expect("it is plain data"))
}

pub fn on_text(text: &str, settings: &Settings, job: TextJob, post: Post<'_>) -> Ending {
    let monitor = &mut clock::start(settings.timeout, post);
    text_job(text, settings, job, monitor, post).map_err(|failure| failure.after(monitor.headway()))
}

pub fn on_run(run: Run, timeout: Option<f64>, job: RunJob, post: Post<'_>) -> Ending {
    let monitor = &mut clock::start(timeout, post);
    if matches!(job, RunJob::Tighten { .. }) {
        clock::leave_time_to_finish(timeout, post);
    }
    run_job(run, job, timeout, monitor, post).map_err(|failure| failure.after(monitor.headway()))
}

fn text_job(text: &str, settings: &Settings, job: TextJob, monitor: &mut dyn Monitor, post: Post<'_>) -> Ending {
    let format = format_of(settings, text);
    if matches!(job, TextJob::Inspect | TextJob::Explain { .. }) {
        let written = has_formula(format).then(|| settings::written_into(settings, text));
        post(Reply::Outline(written.and_then(|text| outline(&text, settings, monitor)).map(Box::new)), None);
    }
    // A model can be tidied before it has its constants.
    if matches!(&job, TextJob::Export(name) if Export::named(name).is_some_and(|export| export.needs == Needs::Text)) {
        return only(format.tidy(text).map_err(Failure::Invalid)?);
    }
    let settings = &settings::changed(settings, |settings| {
        (settings.format, settings.memory_mib) = (Some(format), settings.memory_mib.min(MOST_MEMORY_MIB))
    });
    let mut run = read(text, format, settings, monitor, post)?;
    let is_result = match &job {
        TextJob::Report => true,
        TextJob::Export(name) => Export::named(name).is_some_and(tells_all_properties),
        _ => false,
    };
    let answers_properties = is_result && has_properties(text, &settings.reading());
    if answers_properties || kind(&run).has_value || settings.shortest {
        clock::leave_time_to_finish(settings.timeout, post);
    }
    if answers_properties {
        run.answer_properties(text, &settings.reading(), settings, monitor)?;
    }
    match job {
        TextJob::Inspect => Ok((Answer::Nothing, None)),
        TextJob::Explain { with_report, knows_properties } => {
            explain(run, &Source { text, settings }, knows_properties, Sender { post, with_report }, monitor)
        }
        TextJob::Summary => Ok((Answer::Summary(Box::new(run.summary(monitor)?)), None)),
        TextJob::Thumbnail => {
            let picture = Sheet::of(&run.game).map(|sheet| sheet.picture(&run.game, run.game.initial(), None));
            Ok((Answer::Thumbnail(picture), None))
        }
        TextJob::Parse => json(&ParsedGame::new(&run.game, &run.warnings)),
        TextJob::Report => only(run.export("json", monitor)?),
        TextJob::Instance => {
            run.verdict(monitor)?;
            if kind(&run).has_value {
                run.summary(monitor)?;
            }
            json(&Instance::new(settings, Ok(&run)))
        }
        TextJob::Solve => {
            run.verdict(monitor)?;
            run.value(monitor)?;
            only(encode(&run))
        }
        TextJob::Check(table) => {
            json(&Checked::new(&run.game, &check(&for_checking(&run, settings, &table), &table, monitor)?))
        }
        TextJob::Export(name) => only(run.export(&name, monitor)?),
    }
}

fn run_job(mut run: Run, job: RunJob, timeout: Option<f64>, monitor: &mut dyn Monitor, post: Post<'_>) -> Ending {
    match job {
        RunJob::Sensors => {
            if kind(&run).has_value {
                let mut report = |found: &driver::Worth| post(Reply::Worth(found.clone().into()), None);
                let all = run.find_worth(monitor, &mut report)?;
                report(all);
            }
            if kind(&run).asks_for_verdict {
                let mut report = |found: &alpaga::Sensors| post(Reply::Sensors(found.clone()), None);
                let all = run.find_sensors(monitor, &mut report)?;
                report(all);
            }
            Ok((Answer::Nothing, None))
        }
        RunJob::Check(table) => {
            let evidence = check(&run, &table, monitor)?;
            Ok((Answer::Checked(evidence.finding == Finding::Holds), Some(encode(&Attachment::OwnTable(evidence)))))
        }
        RunJob::Record => {
            let (recording, trace) = recording::record(run, monitor)?;
            Ok((Answer::Recorded(recording), Some(encode(&Attachment::Trace(trace)))))
        }
        RunJob::Batch { start, plays, seed } => {
            let (solution, player) = (run.solve(monitor)?, Plays::of(&mut run, monitor)?);
            if let Some(measure) = Measure::of(&run.game).filter(|_| kind(&run).has_value && start.is_none()) {
                let estimate = player.estimate(measure, plays, seed, monitor)?;
                return Ok((Answer::Estimate(beside_bounds(&run, &estimate), estimate.batch.into()), None));
            }
            let start = start_states(run.game.initial(), &solution, start);
            Ok((Answer::Batch(player.batch(start, plays, seed, monitor)?), None))
        }
        RunJob::Tighten { with_report } => {
            let sender = Sender { post, with_report };
            sender.go_on(&mut run, monitor)?;
            post(Reply::Deadline(None), None);
            sender.send(&run, Reply::Solved { is_early: false });
            Ok((Answer::Nothing, None))
        }
        RunJob::CheckValue => super::tightening::check_stopped(run, post),
        RunJob::Shorten => shortening::search(run, timeout, post).map(|()| (Answer::Nothing, None)),
        RunJob::Export(name) => {
            let file = Export::named(&name).map_or("", |export| export.file);
            only(for_saving(file, run.export(&name, monitor)?))
        }
    }
}

fn read(
    text: &str,
    format: Format,
    settings: &Settings,
    monitor: &mut dyn Monitor,
    post: Post<'_>,
) -> Result<Run, Failure> {
    let run = Run::read(text, settings, monitor);
    let diagnostics = match &run {
        Ok(run) => &run.warnings[..],
        Err(driver::Failure::Invalid(error)) => &error.diagnostics[..],
        Err(_) => &[],
    };
    post(Reply::Read(format, problems(text, diagnostics)), None);
    let mut run = run?;
    run.bounds.cells = MOST_CELLS;
    Ok(run)
}

fn check(run: &Run, table: &str, monitor: &mut dyn Monitor) -> Result<Evidence, Failure> {
    let table = alpaga::report::read_table(&run.game, table).map_err(|error| Failure::Refused(error.to_string()))?;
    Ok(run.check(&table, monitor)?)
}
