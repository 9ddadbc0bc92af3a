//! What else an answer says of winning, and the question that comes next.

use alpaga::Winning;

use super::asking::Question;
use super::scope::Scope;
use crate::content::value::out_of_reach;
use crate::views::state::change::Ask;
use crate::views::state::jobs::Run;
use crate::views::state::solving::Answered;

/// A question that can be answered: the sentence that puts it, if the remark does not, and its button.
pub struct Offer {
    pub sentence: String,
    pub label: &'static str,
    pub ask: Ask,
}

/// What is known of the other way of winning.
fn remark(answered: &Answered<Run>) -> &'static str {
    let run = &answered.run;
    let is_random = run.question.random_opponent;
    match (run.question.winning, run.wins, answered.other_way) {
        (Winning::Sure, false, Some(true)) if is_random => "Against a random opponent she wins with probability 1.",
        (Winning::Sure, false, Some(true)) if run.has_chance => {
            "Only the worst of luck beats her: she wins with probability 1."
        }
        (Winning::Sure, false, Some(true)) => "But by tossing coins she wins with probability 1.",
        (Winning::Sure, false, Some(false)) => "Nor can she win with probability 1.",
        (Winning::Almost, true, Some(true)) => "She can also win surely, with no luck at all.",
        (Winning::Almost, true, Some(false)) if run.has_chance || is_random => {
            "She cannot win surely: the worst of luck beats her."
        }
        (Winning::Almost, true, Some(false)) => "She cannot win surely: unless she tosses coins, Player 2 beats her.",
        (Winning::Almost, false, _) if run.asks_pmax => {
            "No strategy achieves probability 1. That does not show that Pmax, the supremum, is below 1."
        }
        _ => "",
    }
}

fn offer(answered: &Answered<Run>, scope: &Scope) -> Option<Offer> {
    let run = &answered.run;
    // A number is about a game in which chance has taken Player 2's place.
    let number = |question: &str| match (run.has_choices, run.has_several_starts) {
        (true, _) => format!("Against an opponent who chooses at random, how {question}?"),
        (false, true) => format!("If chance picks the start, how {question}?"),
        (false, false) => format!("How {question}?"),
    };
    let (question, sentence, label) = match (run.question.winning, run.wins, answered.other_way) {
        _ if !run.kind.asks_for_verdict || answered.is_early => return None,
        (Winning::Sure, false, Some(true)) => (Question::Win(Winning::Almost), "".into(), "Solve for probability 1"),
        (Winning::Almost, true, Some(true)) => (Question::Win(Winning::Sure), "".into(), "Solve for a sure win"),
        (Winning::Sure, false, Some(false)) | (Winning::Almost, false, _) if run.is_measurable => {
            (Question::probability(true), number("likely is she to win"), "Find the probability")
        }
        (Winning::Almost, true, Some(false)) if scope.may_count_moves && scope.is_about_reaching() => {
            (Question::moves(), number("many moves does she need on average"), "Count the moves")
        }
        // A strategy that has been measured has a line of its own.
        (Winning::Sure, true, _)
            if run.measured.is_none() && scope.is_about_reaching() && !run.asked.settings.shortest =>
        {
            (Question::Shortest, "How many moves does she need?".into(), "Find the fewest")
        }
        _ => return None,
    };
    Some(Offer { sentence, label, ask: scope.follow_up(question)? })
}

/// A remark, which may be empty, and the offer that follows it.
pub fn next_question(answered: &Answered<Run>, scope: &Scope) -> (String, Option<Offer>) {
    if answered.run.kind.policy.optimises {
        let probability = answered.run.value.as_ref().filter(|value| value.is_probability());
        return (probability.map(|value| format!("{}.", out_of_reach(&value.measure))).unwrap_or_default(), None);
    }
    (remark(answered).into(), offer(answered, scope))
}
