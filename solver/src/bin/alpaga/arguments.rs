//! The command line.

use std::path::PathBuf;

use alpaga::Variant;
use alpaga::driver::{EXPORTS, Export, Settings};
use clap::Parser;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap_complete::Shell;

use crate::flags::Flags;

const AFTER_HELP: &str = "\
Exit status: 0 solved, whoever wins; 1 --check found a losing play; 2 bad input or usage; 3 a limit was reached.

Examples:
  alpaga model.gim                 the verdict, the goal and her strategy in short
  alpaga -o c model.gim > ctl.c    her strategy as code
  alpaga game.gii                  the winning cells, a strategy and the verdict
  alpaga --why game.gii            and the reason for the verdict
  alpaga --json game.gii > r.json  the result as an object
  alpaga --check r.json game.gii   check that object's table
  alpaga --generate 'cerny 4'      write a game; --generate list shows the families";

/// Solves a game with imperfect information, given as a model, a .gii, .pomdp or .drn file, or a PGSolver file.
#[derive(Parser)]
#[command(name = "alpaga", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// The game, or - for standard input
    #[arg(required_unless_present_any = ["generate", "completions"])]
    pub file: Option<PathBuf>,
    /// For a model: a PRISM properties file, all of whose properties are answered
    pub properties: Option<PathBuf>,

    /// After solving, play against the strategy: you pick the observations
    #[arg(short, long, group = "task")]
    pub interactive: bool,
    /// Play as Player 1: you pick the actions, and get the worst observations
    #[arg(long, group = "task")]
    pub play: bool,
    /// Also say why: check the strategy, or show how Player 2 wins
    #[arg(long, group = "task")]
    pub why: bool,
    /// Print the result object, and nothing else
    #[arg(long, group = "task")]
    pub json: bool,
    /// Print this instead of the usual text
    #[arg(short, long, value_name = "KIND", value_parser = exports(), group = "task")]
    pub output: Option<Export>,
    /// Check the strategy in a result object from INIT
    #[arg(long, value_name = "RESULT.json", group = "task")]
    pub check: Option<PathBuf>,
    /// Print a game of a scalable family, such as 'maze 16 1'
    #[arg(long, value_name = "FAMILY", num_args = 1.., group = "task", conflicts_with = "file")]
    pub generate: Option<Vec<String>>,
    /// Print the script that lets a shell complete this command
    #[arg(long, value_name = "SHELL", group = "task", conflicts_with = "file")]
    pub completions: Option<Shell>,

    #[command(flatten)]
    settings: Flags,
    /// Short for --cpre enumerative
    #[arg(short, long, help_heading = "Solving")]
    enumerative: bool,
    /// Fix the random choices of a play
    #[arg(long, value_name = "NUMBER", help_heading = "Solving")]
    pub seed: Option<u64>,

    /// Show the time of each stage
    #[arg(short, long, help_heading = "Messages")]
    pub time: bool,
    /// Also list the moves that totalization adds
    #[arg(short, long, help_heading = "Messages")]
    pub verbose: bool,
    /// Show no warning and no progress
    #[arg(short, long, conflicts_with = "verbose", help_heading = "Messages")]
    pub quiet: bool,
    /// Show a stack trace with an error
    #[arg(short = 'r', long, help_heading = "Messages")]
    pub trace: bool,
}

fn exports() -> impl TypedValueParser<Value = Export> {
    let names = EXPORTS.iter().map(|export| PossibleValue::new(export.name).help(export.about));
    PossibleValuesParser::new(names).try_map(|name| Export::named(&name).copied().ok_or("there is no such output"))
}

impl Arguments {
    /// The options, or how they contradict each other.
    pub fn settings(&self) -> Result<Settings, &'static str> {
        let mut settings = self.settings.0.clone();
        if self.enumerative && settings.cpre.replace(Variant::Enumerative) == Some(Variant::Bdd) {
            return Err("-e and --cpre bdd ask for different operators; give one of them");
        }
        Ok(settings)
    }

    /// What to print, if that is all there is to do.
    pub fn export(&self) -> Option<&Export> {
        let is_usual = !self.interactive && !self.play && !self.why && self.check.is_none();
        self.output.as_ref().or(Export::named(if self.json { "json" } else { "text" }).filter(|_| is_usual))
    }
}
