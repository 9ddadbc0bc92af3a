//! The order in which the gallery shows its games: from the first idea to the hardest.

pub struct Chapter {
    pub title: &'static str,
    pub idea: &'static str,
    /// Which of the five questions its games teach.
    pub question: &'static str,
    /// The first example of each topic.
    pub examples: &'static [&'static str],
}

pub const COURSE: [Chapter; 6] = [
    Chapter {
        title: "Knowledge",
        idea: "She cannot see the state, so she keeps track of all that it may be.",
        question: "Can she win?",
        examples: &["foxholes", "lost-robot", "cat", "unseen-lock", "snail", "three-coins"],
    },
    Chapter {
        title: "Chance",
        idea: "Where no plan is sure, luck may still be certain to come.",
        question: "With probability 1?",
        examples: &["corridor", "ice", "rover"],
    },
    Chapter {
        title: "Beliefs",
        idea: "Where she must take a risk, it matters how likely each state is.",
        question: "How well?",
        examples: &["bomb", "tiger"],
    },
    Chapter {
        title: "Short strategies",
        idea: "Each move should rule out as much as it can.",
        question: "How fast?",
        examples: &["glasses", "cerny-ring", "rotating-table", "prime-tracks", "balance", "mastermind"],
    },
    Chapter {
        title: "Sensors",
        idea: "Each of these is lost with one sensor less. Their requirements are in temporal logic.",
        question: "With what sensors?",
        examples: &["pump", "lift", "sender"],
    },
    Chapter {
        title: "Protocols and secrets",
        idea: "The first question again, with fairness and with what others know.",
        question: "Can she win?",
        examples: &["mutual-exclusion", "courier"],
    },
];
