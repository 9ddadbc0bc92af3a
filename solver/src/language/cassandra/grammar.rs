//! The statements of the format, and what their fields name.

/// What a name or a number in a field stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    State,
    Action,
    Observation,
}

impl Sort {
    pub const ALL: [Self; 3] = [Self::State, Self::Action, Self::Observation];

    pub fn name(self) -> &'static str {
        ["state", "action", "observation"][self as usize]
    }

    pub fn with_article(self) -> &'static str {
        ["a state", "an action", "an observation"][self as usize]
    }

    /// The sort that a keyword declares.
    pub fn declared_by(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|sort| keyword.strip_suffix('s') == Some(sort.name()))
    }
}

/// The fields of an entry, of which the last ones may be left to a row or a matrix. Other statements have none.
pub fn fields(keyword: &str) -> &'static [Sort] {
    match keyword {
        "T" => &[Sort::Action, Sort::State, Sort::State],
        "O" => &[Sort::Action, Sort::State, Sort::Observation],
        "R" => &[Sort::Action, Sort::State, Sort::State, Sort::Observation],
        _ => &[],
    }
}

/// The word that opens each statement, with a line of help.
pub const STATEMENTS: [(&str, &str); 10] = [
    ("discount", "discount: what a reward is worth one move later, from 0 to 1"),
    ("values", "values: `reward` if she maximises the numbers of `R`, and `cost` if she minimises them"),
    ("states", "states: their number, or their names"),
    ("actions", "actions: their number, or their names"),
    ("observations", "observations: their number, or their names"),
    ("start", "start: a probability for each state, one state, or `uniform`"),
    ("atom", "atom N: the observations in which the label \"pN\" holds"),
    ("T", "T: action : state : next state, and its probability"),
    ("O", "O: action : next state : observation, and its probability"),
    ("R", "R: action : state : next state : observation, and the reward or cost"),
];

/// The other keywords.
pub const WORDS: [(&str, &str); 7] = [
    ("uniform", "uniform: all are equally likely"),
    ("identity", "identity: each state leads to itself"),
    ("reset", "reset: the next state is drawn as at the start"),
    ("reward", "reward: she maximises the numbers of `R`"),
    ("cost", "cost: she minimises the numbers of `R`"),
    ("include", "start include: these states are equally likely"),
    ("exclude", "start exclude: all other states are equally likely"),
];

pub fn is_statement(word: &str) -> bool {
    STATEMENTS.iter().any(|statement| statement.0 == word)
}
