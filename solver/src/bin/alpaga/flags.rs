//! The library's options as flags.

use alpaga::driver::{Kind, SETTINGS, Setting, Settings};
use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, Error, FromArgMatches};

#[derive(Default)]
pub struct Flags(pub Settings);

/// The long flag of an option, without its dashes.
pub fn long(setting: &Setting) -> &'static str {
    setting.flags.first().unwrap_or(&setting.name)
}

fn flag(setting: &Setting) -> Arg {
    let flag = Arg::new(setting.name).long(long(setting)).aliases(setting.flags.iter().skip(1)).short(setting.short);
    let flag = flag.help(setting.flag_help.unwrap_or(setting.about)).help_heading("Solving");
    match setting.kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Choice(choices) => {
            flag.value_name("WHICH").value_parser(PossibleValuesParser::new(choices.iter().map(|choice| choice.0)))
        }
        Kind::Seconds => flag.value_name("SECONDS"),
        Kind::Number => flag.value_name("NUMBER"),
        Kind::Mebibytes => flag.value_name("MIB"),
        Kind::Constants => flag.value_name("NAME=VALUE").action(ArgAction::Append),
        _ => flag.value_name("TEXT"),
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        for setting in SETTINGS {
            let values: Vec<&str> = match setting.kind {
                Kind::Switch if !matches.get_flag(setting.name) => continue,
                Kind::Switch if setting.get(&Settings::default()).as_deref() == Some("true") => vec!["false"],
                Kind::Switch => vec!["true"],
                _ => matches.get_many::<String>(setting.name).into_iter().flatten().map(String::as_str).collect(),
            };
            for value in values {
                let wrong = |cause| Error::raw(ErrorKind::InvalidValue, format!("--{cause}"));
                setting.set(&mut self.0, value).map_err(wrong)?;
            }
        }
        Ok(())
    }
}
