//! Sets of states as people type them: by their names, or by the values of a model's variables.

use alpaga::model::Variable;
use alpaga::report::tell;
use alpaga::unstable::vocabulary;
use alpaga::{Game, State};

/// `3`, `open` or `2..5`, as a range of values.
fn values(variable: &Variable, word: &str) -> Option<(i64, i64)> {
    let named = |word: &str| (0..variable.names.len().max(2) as i64).find(|&value| variable.show(value) == word);
    let (low, high) = word.split_once("..").unwrap_or((word, word));
    named(low).or(low.parse().ok()).zip(named(high).or(high.parse().ok()))
}

/// The states of a model that fit facts such as `hole ∈ {2, 4}, caught = false`, ascending. `None` if there is no fact.
fn typed_facts(game: &Game, text: &str) -> Option<Result<Vec<State>, String>> {
    let (model, text) = (vocabulary(game)?, text.replace(" in ", "=").replace('∈', "=").replace('=', " = "));
    let words: Vec<_> =
        text.split(|c: char| c.is_whitespace() || ",;&{}".contains(c)).filter(|word| !word.is_empty()).collect();
    // A variable that is named again gains values, so whole states can be listed too.
    let (mut wanted, mut present) = (vec![Vec::new(); model.variables().len()], None);
    for (at, &word) in words.iter().enumerate().filter(|pair| *pair.1 != "=") {
        if words.get(at + 1) == Some(&"=") {
            present = model.variables().iter().position(|variable| variable.name == word);
            if present.is_none() {
                return Some(Err(format!("There is no variable {word}.")));
            }
            continue;
        }
        let variable = &model.variables()[present?];
        let Some(range) = values(variable, word) else {
            return Some(Err(format!("{} has no value {word}.", variable.name)));
        };
        wanted[present?].push(range);
    }
    let fits = |&state: &State| {
        let mut given = wanted.iter().enumerate().filter(|pair| !pair.1.is_empty());
        given.all(|(index, ranges)| ranges.iter().any(|&(low, high)| (low..=high).contains(&model.value(state, index))))
    };
    present.map(|_| Ok(game.states().filter(fits).collect()))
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
