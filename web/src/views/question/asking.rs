//! What is asked of an objective, as the menus hold it: a way of winning, a length, a probability or a reward.

use alpaga::Winning;
use alpaga::model::{ModelType, Outline};

use super::scope::{Scope, as_one_formula};
use crate::settings::Settings;
use crate::views::state::change::MOVES;

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Win(Winning),
    /// A sure win in the fewest moves.
    Shortest,
    /// With what stands before the square brackets, and whether she wants it large.
    Probability(String, bool),
    Reward(String),
}

/// How long a reward is counted.
#[derive(Clone, Debug, PartialEq)]
pub enum Horizon {
    Objective,
    Moves(String),
    Discount(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Asking {
    pub question: Question,
    pub horizon: Horizon,
}

fn direction(maximises: bool) -> &'static str {
    if maximises { "max" } else { "min" }
}

impl Question {
    pub fn probability(maximises: bool) -> Self {
        Self::Probability(format!("P{}=?", direction(maximises)), maximises)
    }

    /// The least expected number of moves.
    pub fn moves() -> Self {
        Self::Reward(format!("R{{\"{MOVES}\"}}min=?"))
    }

    pub fn has_moves(outline: &Outline) -> bool {
        outline.rewards.iter().any(|name| name == MOVES)
    }

    /// With the words for it. A structure that its name does not tell from the others goes by its number.
    fn reward(names: &[String], at: usize, maximises: bool) -> (Self, String) {
        let (name, best) = (&names[at], if maximises { "high can she get" } else { "low can she keep" });
        let (which, words) = match names.iter().filter(|other| *other == name).count() {
            1 if !name.is_empty() => (format!("{{\"{name}\"}}"), format!("“{name}”")),
            _ if names.len() == 1 => (String::new(), "the reward".to_owned()),
            _ => (format!("{{{}}}", at + 1), format!("reward {}", at + 1)),
        };
        (Self::Reward(format!("R{which}{}=?", direction(maximises))), format!("How {best} {words}?"))
    }

    /// Unless a number is asked for.
    pub fn winning(&self) -> Option<Winning> {
        match self {
            Self::Win(winning) => Some(*winning),
            Self::Shortest => Some(Winning::Sure),
            Self::Probability(..) | Self::Reward(_) => None,
        }
    }

    pub fn is_sure(&self) -> bool {
        self.winning() == Some(Winning::Sure)
    }

    pub fn is_number(&self) -> bool {
        self.winning().is_none()
    }

    pub fn counts_rewards(&self) -> bool {
        matches!(self, Self::Reward(_))
    }

    /// Whether she plays against the formula.
    pub fn is_avoided(&self) -> bool {
        matches!(self, Self::Probability(_, false))
    }
}

impl Horizon {
    /// The entries of the menu, with this one in place of the usual one of its kind.
    pub fn offered(&self) -> [(Self, &'static str); 3] {
        [
            (Self::Objective, "until the objective"),
            (Self::Moves("10".into()), "for some moves"),
            (Self::Discount("0.95".into()), "for ever, discounted"),
        ]
        .map(|(usual, words)| {
            (if std::mem::discriminant(&usual) == std::mem::discriminant(self) { self.clone() } else { usual }, words)
        })
    }
}

impl From<Question> for Asking {
    fn from(question: Question) -> Self {
        Self { question, horizon: Horizon::Objective }
    }
}

impl Asking {
    /// An option overrules the text.
    pub fn of(outline: Option<&Outline>, settings: &Settings) -> Self {
        let win = settings.win.or(settings.shortest.then_some(Winning::Sure));
        if win == Some(Winning::Sure) {
            return if settings.shortest { Question::Shortest } else { Question::Win(Winning::Sure) }.into();
        }
        let Some((outline, query)) = outline.and_then(|outline| Some((outline, outline.query.as_ref()?))) else {
            let is_almost =
                |all: &Outline| all.objective.as_ref().map_or(all.kind != ModelType::Game, |own| own.almost);
            let own = if outline.is_some_and(is_almost) { Winning::Almost } else { Winning::Sure };
            return Question::Win(win.unwrap_or(own)).into();
        };
        let question = match (query.counts_rewards, query.structure) {
            (false, _) if query.has_threshold => Question::Probability(query.operator.clone(), query.maximises),
            (false, _) => Question::probability(query.maximises),
            (true, Some(at)) if !query.has_threshold => Question::reward(&outline.rewards, at, query.maximises).0,
            (true, _) => Question::Reward(query.operator.clone()),
        };
        let horizon = query.steps.clone().map(Horizon::Moves).or(query.discount.clone().map(Horizon::Discount));
        Self { question, horizon: horizon.unwrap_or(Horizon::Objective) }
    }

    /// The entries of the menu: the present question, and those that bear on the game.
    pub fn offered(&self, scope: &Scope) -> Vec<(Question, String)> {
        let can_write = scope.formula().is_none_or(|formula| as_one_formula(formula).is_some());
        let counts_moves = scope.may_count_moves && scope.is_about_reaching() && self.horizon == Horizon::Objective;
        let usual = [
            (Question::Win(Winning::Sure), "Can she win for sure?", true),
            (Question::Win(Winning::Almost), "Can she win with probability 1?", true),
            (Question::probability(true), "How likely is she to win?", can_write && scope.is_measurable()),
            (Question::probability(false), "How unlikely can she make it?", false),
            (Question::Shortest, "How fast can she win for sure?", scope.can_end()),
        ];
        let usual = usual.into_iter().filter(|entry| entry.2 || entry.0 == self.question);
        let mut all: Vec<_> = usual.map(|entry| (entry.0, entry.1.to_owned())).collect();
        all.extend(counts_moves.then(|| (Question::moves(), "How fast can she win on average?".to_owned())));
        let names = scope.outline.as_ref().map_or(&[][..], |outline| &outline.rewards);
        for at in (0..names.len()).filter(|&at| !counts_moves || names[at] != MOVES) {
            all.extend([false, true].map(|maximises| Question::reward(names, at, maximises)));
        }
        if let Question::Probability(operator, _) | Question::Reward(operator) = &self.question
            && all.iter().all(|entry| entry.0 != self.question)
        {
            all.push((self.question.clone(), operator.clone()));
        }
        all
    }

    /// The objective to write, once all that it needs is chosen.
    pub fn text(&self, formula: Option<&str>) -> Option<String> {
        Some(match (&self.question, &self.horizon) {
            (Question::Win(Winning::Sure) | Question::Shortest, _) => format!("sure {}", formula?),
            (Question::Win(_), _) => format!("almost {}", formula?),
            (Question::Probability(operator, _), _) | (Question::Reward(operator), Horizon::Objective) => {
                format!("{operator} [ {} ]", formula?)
            }
            (_, Horizon::Moves(number) | Horizon::Discount(number)) if number.trim().is_empty() => return None,
            (Question::Reward(operator), Horizon::Moves(moves)) => format!("{operator} [ C<={moves} ]"),
            (Question::Reward(operator), Horizon::Discount(discount)) => format!("{operator} [ Cdiscount={discount} ]"),
        })
    }
}

#[cfg(test)]
mod tests {
    use alpaga::model::{edit, outline};

    use super::*;
    use crate::views::state::same::Same;

    const MODEL: &str = "mdp const K; module m lit : bool; [a] true -> true; endmodule
        rewards \"time\" true : 1; endrewards rewards true : 2; endrewards objective sure F lit;";

    #[test]
    fn a_property_is_written_as_it_was_read() {
        for property in [
            "almost F lit",
            "Pmax=? [ F lit ]",
            "Pmin=? [ F<=3 lit ]",
            "P>=0.5 [ G !lit ]",
            "<<*>> P>=0.5 [ F lit ]",
            "R{\"time\"}min=? [ F lit ]",
            "R{2}max=? [ C<=K + 1 ]",
            "Rmax>3 [ Cdiscount=0.5 ]",
        ] {
            let text = edit::set_objective(MODEL, property);
            assert!(text.ends_with(&format!("objective {property};")), "{text}");
            let outline = Some(Same::new(outline(&text)));
            let scope = Scope { outline, shown: None, may_count_moves: true, is_random: false };
            let asking = Asking::of(scope.outline.as_deref(), &Settings::default());
            assert_eq!(asking.text(scope.formula().and_then(as_one_formula)).as_deref(), Some(property));
            assert!(asking.offered(&scope).iter().any(|entry| entry.0 == asking.question));
        }
    }
}
