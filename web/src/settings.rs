//! The solver's options as attributes, addresses and drafts spell them. The library's table says which there are.

use alpaga::driver::{SETTINGS, Sweep, switch};
use alpaga::language::Format;
use alpaga::model::edit;
use alpaga::unstable::{Stated, edited, format_of, stated};

use crate::files::is_replaced;

pub use alpaga::driver::Settings;

/// A tab that takes much more is ended by some browsers.
const MEMORY_MIB: u32 = 1024;
/// WebAssembly addresses 4 GiB, and the game needs some of that.
pub const MOST_MEMORY_MIB: u32 = 3072;
const SECONDS: f64 = 60.0;

/// Those of a call from JavaScript, which has no time limit.
pub fn unlimited() -> Settings {
    let mut settings = Settings::default();
    settings.memory_mib = MEMORY_MIB;
    settings
}

/// Those of the page and the element.
pub fn defaults() -> Settings {
    changed(&unlimited(), |settings| settings.timeout = Some(SECONDS))
}

pub fn changed(settings: &Settings, change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = settings.clone();
    change(&mut settings);
    settings
}

pub fn asking_for_shortest(settings: &Settings) -> Settings {
    changed(settings, |settings| settings.shortest = true)
}

/// An attribute or parameter that is on or off. Written with no value, it is on.
pub fn flag(name: &str, value: Option<String>) -> Result<Option<bool>, String> {
    let read = |value: String| {
        let is_on = switch(&value).or(value.eq_ignore_ascii_case(name).then_some(true));
        is_on.ok_or_else(|| format!("{name} is “true” or “false”, not “{value}”."))
    };
    value.map(read).transpose()
}

pub fn read(get: impl Fn(&str) -> Option<String>) -> Result<Settings, String> {
    let mut settings = defaults();
    for setting in SETTINGS {
        for value in setting.aliases.iter().chain([&setting.name]).filter_map(|name| get(name)) {
            setting.set(&mut settings, &value)?;
        }
    }
    Ok(settings)
}

/// What [`read`] needs to give these settings.
pub fn pairs(settings: &Settings) -> Vec<(&'static str, String)> {
    settings.differences(&defaults())
}

/// What carries over when another game is opened: only what bears on no verdict and picks no algorithm.
pub fn for_another_game(settings: &Settings) -> Settings {
    changed(&defaults(), |new| {
        (new.simplify, new.timeout, new.memory_mib) = (settings.simplify, settings.timeout, settings.memory_mib)
    })
}

/// The settings without those that would overrule what has just been typed, or that spoke of a text now replaced.
pub fn after_typing(settings: &Settings, before: &str, after: &str) -> Settings {
    let mut settings = settings.clone();
    if is_replaced(before, after) {
        (settings.constants, settings.objective, settings.start, settings.min_parity) = Default::default();
        settings.property = None;
    }
    let overrules =
        !settings.constants.0.is_empty() || settings.objective.is_some() || settings.win.is_some() || settings.shortest;
    let is_model = |text| format_of(&settings, text) == Format::Model;
    if overrules && (is_model(before) || is_model(after)) {
        let (old, new) = (stated(before), stated(after));
        let value = |text: &Stated<'_>, name: &str| {
            text.constants.iter().find(|pair| pair.0 == name).map(|pair| pair.1.to_owned())
        };
        settings.constants.0.retain(|(name, _)| value(&old, name) == value(&new, name));
        settings.objective.take_if(|_| old.objective != new.objective);
        settings.win.take_if(|_| new.almost.is_some() && old.almost != new.almost);
        settings.shortest &= new.almost != Some(true) || old.almost == new.almost;
    }
    settings
}

/// The options that bear on the verdict, as an address spells them.
pub fn question(settings: &Settings) -> Vec<String> {
    const NAMES: [&str; 9] =
        ["totalize", "min-parity", "start", "const", "objective", "prop", "win", "random-opponent", "shortest"];
    let asked = pairs(settings).into_iter().filter(|pair| NAMES.contains(&pair.0));
    asked.map(|(name, value)| format!("{name}={value}")).collect()
}

/// A model with the constants and the objective of the settings written into it.
pub fn written_into(settings: &Settings, model: &str) -> String {
    edited(model, format_of(settings, model), |model| {
        let text = settings
            .objective
            .as_ref()
            .map_or_else(|| model.to_owned(), |objective| edit::set_objective(model, objective));
        settings.constants.0.iter().fold(text, |text, (name, value)| edit::set_constant(&text, name, value))
    })
}

/// The constants that have a range, and not one value.
pub fn ranges(settings: &Settings) -> Vec<(String, String)> {
    // One that is malformed counts too, so that the comparison can say what is wrong with it.
    let is_range = |constant: &&(String, String)| {
        let alone = changed(settings, |settings| settings.constants.0 = vec![(*constant).clone()]);
        Sweep::of(&alone).map_or(true, |sweep| !sweep.axes().is_empty())
    };
    settings.constants.0.iter().filter(is_range).cloned().collect()
}

/// The settings with the first value of each range.
pub fn first_instance(settings: &Settings) -> Settings {
    Sweep::of(settings).map_or_else(|_| settings.clone(), |sweep| sweep.instance(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODEL: &str =
        "game\nconst N = 5;\nconst K;\nmodule m x : [0..N]; [a] true -> true; endmodule\nobjective F x = K;";

    fn given() -> Settings {
        let options = [("const", "N=7,K=1..2"), ("objective", "G true"), ("win", "almost"), ("cpre", "bdd")];
        read(|name| options.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into())).unwrap()
    }

    fn left(after: &str) -> String {
        question(&after_typing(&given(), MODEL, after)).join(" ")
    }

    #[test]
    fn typing_ends_just_the_options_that_would_overrule_it() {
        assert_eq!(left(&format!("// mine\n{MODEL}")), "const=N=7,K=1..2 objective=G true win=almost");
        assert_eq!(left(&MODEL.replace("= 5", "= 3")), "const=K=1..2 objective=G true win=almost");
        assert_eq!(left(&MODEL.replace("const K", "const K = 2")), "const=N=7 objective=G true win=almost");
        assert_eq!(left(&MODEL.replace("const N = 5;", "")), "const=K=1..2 objective=G true win=almost");
        assert_eq!(left(&MODEL.replace("F x", "G x")), "const=N=7,K=1..2 win=almost");
        assert_eq!(left(&MODEL.replace("F x", "sure F x")), "const=N=7,K=1..2 objective=G true");
    }

    #[test]
    fn another_model_with_the_same_constant_is_not_overruled() {
        assert_eq!(left("mdp const N = 5; const K; module n y : [0..N]; [b] true -> true; endmodule"), "win=almost");
    }

    #[test]
    fn only_the_limits_and_simplifying_carry_over_to_another_game() {
        let options = changed(&given(), |all| (all.min_parity, all.totalize, all.timeout) = (true, false, Some(5.0)));
        assert_eq!(pairs(&for_another_game(&options)), [("timeout", "5".to_owned())]);
    }
}
