//! What is asked of an objective, as the menus hold it: a way of winning, a probability or a reward.

use alpaga::Winning;
use alpaga::model::{ModelType, Outline};

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Win(Winning),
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
    fn probability(maximises: bool) -> Self {
        Self::Probability(format!("P{}=?", direction(maximises)), maximises)
    }

    /// With the words for it. A structure that its name does not tell from the others goes by its number.
    fn reward(names: &[String], at: usize, maximises: bool) -> (Self, String) {
        let (name, best) = (&names[at], if maximises { "most" } else { "least" });
        let (which, words) = match names.iter().filter(|other| *other == name).count() {
            1 if !name.is_empty() => (format!("{{\"{name}\"}}"), format!("“{name}”")),
            _ if names.len() == 1 => (String::new(), "reward".to_owned()),
            _ => (format!("{{{}}}", at + 1), format!("reward {}", at + 1)),
        };
        (Self::Reward(format!("R{which}{}=?", direction(maximises))), format!("the {best} {words}"))
    }

    /// The entries of the menu, among which is the present one.
    pub fn offered(outline: &Outline, present: &Self) -> Vec<(Self, String)> {
        let mut all = vec![
            (Self::Win(Winning::Sure), "a sure win".to_owned()),
            (Self::Win(Winning::Almost), "a win with probability 1".to_owned()),
        ];
        // Against a Player 2 who chooses there is no number.
        if outline.kind != ModelType::Game || outline.query.is_some() {
            all.push((Self::probability(true), "how likely she can win".into()));
            for at in 0..outline.rewards.len() {
                all.extend([false, true].map(|maximises| Self::reward(&outline.rewards, at, maximises)));
            }
        }
        if let Self::Probability(operator, _) | Self::Reward(operator) = present
            && all.iter().all(|entry| entry.0 != *present)
        {
            let words = if *present == Self::probability(false) { "the least probability" } else { operator };
            all.push((present.clone(), words.to_owned()));
        }
        all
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

impl Asking {
    /// `win` is the way of winning that an option has set.
    pub fn of(outline: &Outline, win: Option<Winning>) -> Self {
        let Some(query) = &outline.query else {
            let is_almost = outline.objective.as_ref().map_or(outline.kind != ModelType::Game, |own| own.almost);
            let winning = win.unwrap_or(if is_almost { Winning::Almost } else { Winning::Sure });
            return Self { question: Question::Win(winning), horizon: Horizon::Objective };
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

    /// The objective to write, once all that it needs is chosen.
    pub fn text(&self, formula: Option<&str>) -> Option<String> {
        Some(match (&self.question, &self.horizon) {
            (Question::Win(Winning::Sure), _) => format!("sure {}", formula?),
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
            let outline = outline(&text);
            let formula = outline.query.as_ref().map_or(outline.objective.as_ref(), |query| query.formula.as_ref());
            let asking = Asking::of(&outline, None);
            assert_eq!(asking.text(formula.map(|formula| &*formula.text)).as_deref(), Some(property));
            assert!(Question::offered(&outline, &asking.question).iter().any(|entry| entry.0 == asking.question));
        }
    }
}
