use alpaga::language::{Reading, read};
use alpaga::unstable::vocabulary;
use alpaga::{Game, ParseError, Parsed, State};

pub const KETTLE: &str = include_str!("../../../fuzz/seeds/kettle.pomdp");
pub const FERRY: &str = include_str!("../../../fuzz/seeds/ferry.drn");

pub fn asking(text: &str, objective: &str) -> Result<Parsed, ParseError> {
    let mut reading = Reading::default();
    reading.objective = Some(objective.to_owned());
    read(text, &reading)
}

/// The game in which no play ends.
pub fn whole(text: &str) -> Game {
    asking(text, "G true").unwrap_or_else(|error| panic!("{error}\n{text}")).game
}

pub fn state(game: &Game, name: &str) -> State {
    game.states().find(|&state| game.name(state) == name).unwrap_or_else(|| panic!("no state {name}"))
}

/// The successors by name, with their probabilities.
pub fn successors<'a>(game: &'a Game, from: &str, action: &str) -> Vec<(&'a str, f64)> {
    let own = game.branches(state(game, from)).filter(|branch| game.action_name(branch.action) == action);
    own.map(|branch| (game.name(branch.to), branch.probability())).collect()
}

pub fn reward(game: &Game, structure: usize, from: &str, action: Option<&str>) -> f64 {
    vocabulary(game).unwrap().reward(structure)(state(game, from), action).unwrap()
}

/// Checks that each edit of a text draws one error, which points at `place` and says `cause`.
pub fn refuses(text: &str, edits: &[[&str; 4]]) {
    for [old, new, place, cause] in edits {
        assert!(text.contains(old), "{old}");
        let edited = text.replacen(old, new, 1);
        let error = alpaga::parse(&edited).err().unwrap_or_else(|| panic!("{new} is read"));
        let errors: Vec<_> = error.errors().collect();
        assert!(errors.len() == 1 && errors[0].full_message().contains(cause), "{new}: {error}");
        assert_eq!(&edited[errors[0].span.clone()], *place, "{new}: {error}");
    }
}
