//! The `alpaga` command.

mod arguments;
mod clock;
mod failure;
mod flags;
mod interactive;
mod pool;
mod session;
mod source;
mod sweep;
mod terminal;
mod watchdog;

use std::process::ExitCode;

use alpaga::driver::{Needs, Sweep};
use alpaga::families::{FAMILIES, generate};
use alpaga::unstable::{format_of, has_formula, kind};
use alpaga::{Role, write};
use clap::{CommandFactory, Parser};

use arguments::Arguments;
use failure::Failure;
use session::Session;
use source::{File, Source};
use terminal::{print, say};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let Err(failure) = run(&arguments) else { return ExitCode::SUCCESS };
    if let Some(message) = &failure.message {
        say(&format!("error: {message}"));
    }
    if arguments.trace && failure.status >= Failure::INPUT {
        say(&format!("stack trace:\n{}", failure.backtrace));
    }
    ExitCode::from(failure.status)
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "alpaga", &mut script);
        return print(&String::from_utf8_lossy(&script));
    }
    let Some(path) = &arguments.file else {
        return print(&family(&arguments.generate.as_deref().unwrap_or_default().join(" "))?);
    };
    let settings = arguments.settings().map_err(Failure::input)?;
    let paths = [&arguments.file, &arguments.properties, &arguments.check];
    if paths.into_iter().flatten().filter(|path| terminal::is_stdin(path)).count() > 1 {
        return Err(Failure::input("standard input can hold the game, the properties or the result, but only one"));
    }
    let (file, properties) = (File::load(path)?, arguments.properties.as_deref().map(File::load).transpose()?);
    let session = Session::new(arguments, &settings);
    let mut source = session.watchdog.guard(|| file.decode())?;
    let format = |source: &Source| format_of(&settings, &source.text);
    if let Some(properties) = properties {
        if !has_formula(format(&source)) {
            return Err(Failure::input(
                "a second file holds a model's properties, and the first is no model; solve one game at a time",
            ));
        }
        source.append(session.watchdog.guard(|| properties.decode())?);
    }
    let export = arguments.export();
    if export.is_some_and(|export| export.needs == Needs::Text) {
        let tidied = session.watchdog.guard(|| format(&source).tidy(&source.text));
        return terminal::print_game(&tidied.map_err(|error| source.refuse(&error))?);
    }
    let sweep = Sweep::of(&settings).map_err(|cause| Failure::input(format!("--const: {cause}")))?;
    if !sweep.axes().is_empty() {
        if !has_formula(format(&source)) {
            return Err(Failure::input("a range of constants needs a model, and this file is none"));
        }
        return sweep::compare(arguments, source, sweep);
    }
    let mut run = session.read(source)?;
    if let Some(export) = export {
        let export = if arguments.output.is_none() && !arguments.json { session.usual(&run) } else { export };
        return session.export(&mut run, export).and_then(|()| session.conclude(&run));
    } else if let Some(table) = &arguments.check {
        return session.check(&run, table);
    } else if arguments.why {
        return session.why(&mut run).and_then(|()| session.conclude(&run));
    }
    let solution = session.solve(&mut run)?;
    if kind(&run).has_value {
        session.find_value(&mut run)?;
    }
    if arguments.interactive {
        let text = match session.usual(&run).name {
            "text" if !kind(&run).has_value => write::text(&run.game, &solution),
            name => run.clone().export(name, &mut ()).map_err(Failure::input)?,
        };
        session.print_result(&run, &text, "")?;
        if !solution.initial_winning() && !kind(&run).has_value {
            say("There is no winning strategy to play against. Try --why, or --play to be Player 1.");
            return Ok(());
        }
    }
    let role = if arguments.play { Role::Player1 } else { Role::Player2 };
    let batches = interactive::Batches { timeout: settings.timeout, quiet: arguments.quiet };
    interactive::play(run, solution, role, arguments.seed, batches, terminal::is_stdin(path))
}

fn family(description: &str) -> Result<String, Failure> {
    let list: String =
        FAMILIES.iter().map(|family| format!("  {}\n      {}\n", family.usage(), family.about)).collect();
    match generate(description) {
        Ok(game) => Ok(write::gii(&game)),
        Err(_) if description == "list" => Ok(list),
        Err(error) => Err(Failure::input(format!("{error}. The families are:\n{}", list.trim_end()))),
    }
}
