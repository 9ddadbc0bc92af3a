//! Sets of states as people type them: by their names, or by the values of a model's variables.

use alpaga::report::tell;
use alpaga::unstable::{FactError, vocabulary};
use alpaga::{Game, State};

/// The states of a model that fit facts such as `hole ∈ {2, 4}, caught = false`, ascending. `None` if there is no fact.
fn typed_facts(game: &Game, text: &str) -> Option<Result<Vec<State>, String>> {
    Some(vocabulary(game)?.fitting(game, text)?.map_err(|error| match error {
        FactError::Name(name) => format!("There is no variable {name}."),
        FactError::Value(name, value) => format!("{name} has no value {value}."),
    }))
}

/// The words of a set as people type it, with or without braces and commas, each with the state that it names.
fn typed_states<'a>(game: &'a Game, text: &'a str) -> impl Iterator<Item = (Option<State>, &'a str)> {
    let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty()).map(|word| {
        let bare = word.trim_start_matches('{').trim_end_matches('}');
        (game.state(word).or_else(|| game.state(bare)), bare)
    });
    words.filter(|(state, bare)| state.is_some() || !bare.is_empty())
}

/// The message is empty if nothing is typed.
pub fn typed_knowledge(game: &Game, text: &str) -> Result<Vec<State>, String> {
    let states =
        typed_states(game, text).map(|(state, word)| state.ok_or_else(|| format!("There is no state {word}.")));
    let knowledge = match typed_facts(game, text).transpose()? {
        Some(fitting) if fitting.is_empty() => return Err("No state has those values.".into()),
        // Facts leave out what goes without saying: that the play has not ended.
        Some(fitting) => {
            let live: Vec<_> = fitting.iter().copied().filter(|&s| game.is_safe(s) && !game.is_target(s)).collect();
            if live.is_empty() { fitting } else { live }
        }
        None => states.collect::<Result<Vec<_>, _>>()?,
    };
    match game.split(knowledge).as_slice() {
        [] => Err(String::new()),
        [cell] => Ok(cell.clone()),
        [a, b, ..] => {
            let [a, b] = [a[0], b[0]].map(|state| tell::hidden(game, state, &[a[0], b[0]]));
            Err(format!("She can tell {a} from {b}, so no knowledge holds both."))
        }
    }
}

/// For each state, whether a filter names it. Unless the filter gives values of variables, each of its words stands for
/// the state with that name, or else for all that have the word in theirs. `None` if it is empty.
pub fn filtered(game: &Game, filter: &str) -> Option<Vec<bool>> {
    if let Some(Ok(states)) = typed_facts(game, filter) {
        return Some(game.states().map(|state| states.binary_search(&state).is_ok()).collect());
    }
    let mut named = None;
    for (exact, word) in typed_states(game, filter) {
        let (word, named) = (word.to_ascii_lowercase(), named.get_or_insert_with(|| vec![false; game.states().len()]));
        for state in game.states() {
            named[state.index()] |=
                exact.map_or_else(|| game.name(state).to_ascii_lowercase().contains(&word), |exact| exact == state);
        }
    }
    named
}
