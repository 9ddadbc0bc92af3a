//! A game in the paper's format.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::game::{Game, State};
use crate::objective::Temporal;
use crate::report::phrases::put;
use crate::solution::{Question, Winning};

/// The characters that the format gives a meaning of its own.
const RESERVED: [char; 3] = [',', ':', '#'];

/// The names with `_` for each reserved character, and with primes where two would then be alike.
fn writable<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Cow<'a, str>> {
    let mut names: Vec<_> = names.map(Cow::Borrowed).collect();
    if names.iter().any(|name| name.contains(RESERVED)) {
        let mut taken: FxHashSet<_> = names.iter().cloned().collect();
        for name in names.iter_mut().filter(|name| name.contains(RESERVED)) {
            *name = name.replace(RESERVED, "_").into();
            while !taken.insert(name.clone()) {
                name.to_mut().push('\'');
            }
        }
    }
    names
}

/// What a `.gii` file cannot hold of a game and its question.
pub(crate) fn gii_omission(game: &Game, question: &Question) -> Option<&'static str> {
    if Temporal::of(game).is_some() {
        return Some(
            "A .gii file holds no formula, so this is the product with its automaton. The sure verdict is the same.",
        );
    } else if game.has_target_classes() {
        return Some(
            "A .gii file holds no formula, so in this one she wins by announcing what she knows. The sure verdict is the same.",
        );
    }
    let needs_options = question.winning == Winning::Almost || leaves_moves_out(game);
    match (game.has_chance(), needs_options) {
        (true, true) => {
            Some("A .gii file holds neither chance nor the question. A comment in it names the options to use.")
        }
        (false, true) => Some("A .gii file does not hold the question. A comment in it names the options to use."),
        (true, false) => Some("A .gii file holds no chance, so Player 2 takes it over. The sure verdict is the same."),
        (false, false) => None,
    }
}

fn leaves_moves_out(game: &Game) -> bool {
    !game.is_totalized() && game.missing_count() > 0
}

/// Comment lines on what the file leaves out, and on how to ask the same question of it.
fn comment(game: &Game, question: &Question) -> String {
    let (is_almost, has_chance) = (question.winning == Winning::Almost, game.has_chance());
    // Who picks the first state makes no difference, as she must win from each.
    let is_mixed = is_almost && has_chance && !question.random_opponent && game.has_choices();
    let options = [
        (is_almost, "--win almost", "She must win: With probability 1"),
        (is_almost && (question.random_opponent || has_chance && !is_mixed), "--random-opponent", "Random opponent"),
        (leaves_moves_out(game), "--no-totalize", "Totalize off"),
    ];
    let (flags, controls): (Vec<_>, Vec<_>) = options.iter().filter(|one| one.0).map(|one| (one.1, one.2)).unzip();
    let mut out = String::new();
    if has_chance {
        out.push_str("# This format has no chance: its outcomes\n# are written as choices of Player 2.\n");
    }
    if flags.is_empty() {
        out.push_str(if has_chance { "# That does not change whether she wins surely.\n" } else { "" });
        return out;
    }
    let aim = if is_mixed { "come close to" } else { "ask" };
    put!(out, "# To {aim} the same question, solve it with:\n#   {}\n", flags.join(" "));
    put!(out, "# In the playground these are under Options:\n#   {}\n", controls.join("\n#   "));
    if is_mixed {
        out.push_str(
            "# No option tells his own choices from those of chance.\n\
             # A win with these options holds in the original, and\n\
             # so does a loss with --random-opponent as well.\n\
             # Any other verdict may differ.\n",
        );
    }
    out
}

/// [`gii`], under a comment on what it leaves out of the game and the question.
pub(crate) fn gii_for(game: &Game, question: &Question) -> String {
    comment(game, question) + &gii(game)
}

/// The text of a `.gii` file that reads back as this game. Player 2 takes over what chance decides.
///
/// Under `F knows(…)` it has further actions, by which she announces what she knows.
pub fn gii(game: &Game) -> String {
    if game.has_target_classes() {
        return "# She wins by an action that announces what she knows.\n".to_owned()
            + &gii(&game.with_announcements());
    }
    let mut out = String::new();
    if game.vertices().is_some() {
        let reversed = ", with the priorities reversed, as here the least one counts";
        put!(out, "# Converted from PGSolver's format{}.\n", if game.is_max_parity() { reversed } else { "" });
        out.push_str(
            "# Where Player 1 moves, action eN takes the Nth edge. Where Player 2 moves, she can only play e1.\n",
        );
    }
    let actions = writable(game.actions().map(|action| game.action_name(action)));
    let names = writable(game.states().map(|state| game.name(state)));
    let joined = |states: &mut dyn Iterator<Item = State>| {
        states.map(|state| &*names[state.index()]).collect::<Vec<_>>().join(", ")
    };
    // With no comma in the file, a semicolon in a name would separate.
    let comma = if game.transition_count() == 0 { "," } else { "" };
    put!(out, "ALPHABET : {}{comma}\n", actions.join(", "));
    let mut list = |keyword: &str, member: &dyn Fn(State) -> bool| {
        let members = joined(&mut game.states().filter(|&state| member(state)));
        put!(out, "{keyword} :{}{members}\n", if members.is_empty() { "" } else { " " });
    };
    list("STATES", &|_| true);
    list("INIT", &|state| game.initial().binary_search(&state).is_ok());
    list("SAFE", &|state| game.is_safe(state));
    list("TARGET", &|state| game.is_target(state));
    out.push_str("TRANS :\n");
    for from in game.states() {
        for &(action, to) in game.moves(from) {
            put!(out, "{}, {}, {}\n", names[from.index()], names[to.index()], actions[action.index()]);
        }
    }
    out.push_str("OBS :\n");
    for observation in game.observations() {
        put!(out, "{} : {}\n", joined(&mut game.members(observation).iter().copied()), game.priority(observation));
    }
    out
}
