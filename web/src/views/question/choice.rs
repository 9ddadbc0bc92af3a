//! An objective as the menus hold it, from a model's text and back.

use alpaga::model::{Objective, ObjectiveKind};

/// What she is to do about a condition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    Reach,
    Repeat,
    Settle,
    Keep,
    Avoid,
    Respond,
    Fair,
    Await,
    Parity,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub subject: Option<String>,
    pub aim: Aim,
    /// What must hold on the way.
    pub guard: Option<String>,
    /// What calls for a response, or is assumed to come again and again.
    pub premise: Option<String>,
}

impl Choice {
    pub fn of(objective: Option<&Objective>) -> Self {
        let open = Self { subject: None, aim: Aim::Reach, guard: None, premise: None };
        let Some(Objective { kind, safe, goal, text, .. }) = objective else { return open };
        let aim = match kind {
            ObjectiveKind::Temporal => {
                let Some((aim, premise, subject)) = implication(text) else { return open };
                return Self { subject: Some(subject.into()), aim, guard: None, premise: Some(premise.into()) };
            }
            ObjectiveKind::Safe => {
                // The `!` belongs to the aim. Left in the subject, it would turn the next aim into its opposite.
                let avoided = safe.as_deref().and_then(negated);
                let aim = if avoided.is_some() { Aim::Avoid } else { Aim::Keep };
                return Self { subject: avoided.or(safe.as_deref()).map(str::to_owned), aim, ..open };
            }
            ObjectiveKind::Reach => Aim::Reach,
            ObjectiveKind::WeakUntil => Aim::Await,
            ObjectiveKind::Buchi => Aim::Repeat,
            ObjectiveKind::CoBuchi => Aim::Settle,
            _ => Aim::Parity,
        };
        Self { subject: goal.clone(), aim, guard: safe.clone(), premise: None }
    }

    /// The objective to write, once all that it needs is chosen.
    pub fn text(&self) -> Option<String> {
        let subject = self.subject.as_ref()?;
        let always = self.guard.as_ref().map(|guard| format!("(G {guard}) & ")).unwrap_or_default();
        Some(match (self.aim, &self.guard) {
            (Aim::Reach, None) => format!("F {subject}"),
            (Aim::Reach, Some(guard)) => format!("{guard} U {subject}"),
            (Aim::Await, guard) => format!("{} W {subject}", guard.as_deref().unwrap_or("true")),
            (Aim::Repeat, _) => format!("{always}G F {subject}"),
            (Aim::Settle, _) => format!("{always}F G {subject}"),
            (Aim::Parity, _) => format!("{always}parity {subject}"),
            (Aim::Keep, _) => format!("G {subject}"),
            (Aim::Avoid, _) => format!("G !{}", bracketed(subject)),
            (Aim::Respond, _) => format!("G ({} => F {})", operand(self.premise.as_ref()?), operand(subject)),
            (Aim::Fair, _) => format!("(G F {}) => (G F {})", operand(self.premise.as_ref()?), operand(subject)),
        })
    }
}

/// Whether the condition is one name or one label.
fn is_name(condition: &str) -> bool {
    match condition.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(label) => !label.contains('"'),
        None => condition.chars().all(|c| c.is_alphanumeric() || c == '_'),
    }
}

fn bracketed(condition: &str) -> String {
    if is_name(condition) { condition.to_owned() } else { format!("({condition})") }
}

/// The same, but a negated name needs no brackets.
fn operand(condition: &str) -> String {
    if condition.strip_prefix('!').is_some_and(is_name) { condition.to_owned() } else { bracketed(condition) }
}

/// What stands in no bracket and in no label, unless the brackets do not match.
fn top_level(text: &str) -> Option<String> {
    let (mut depth, mut outside) = (0usize, String::new());
    for letter in text.split('"').step_by(2).flat_map(str::chars) {
        match letter {
            '(' => depth += 1,
            ')' => depth = depth.checked_sub(1)?,
            _ if depth == 0 => outside.push(letter),
            _ => {}
        }
    }
    (depth == 0).then_some(outside)
}

/// What is inside a pair of brackets round the whole text.
fn inside(text: &str) -> Option<&str> {
    let inner = text.trim().strip_prefix('(')?.strip_suffix(')')?;
    top_level(inner).map(|_| inner.trim())
}

/// The text without its brackets, if it is one operand of `=>` and speaks of a single state.
fn condition(text: &str) -> Option<&str> {
    let mut words = text.split('"').step_by(2).flat_map(|part| part.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let is_timeless = !words.any(|word| ["F", "G", "X", "U", "W", "R", "GF", "FG", "parity"].contains(&word));
    let outside = top_level(text)?;
    let is_operand = ["=>", "->", "?"].iter().all(|sign| !outside.contains(sign));
    // After `F`, such a sign starts a step bound.
    let has_bound = text.trim_start().starts_with(['<', '>', '=', '[']);
    (is_timeless && is_operand && !has_bound).then(|| inside(text).unwrap_or(text.trim()))
}

/// The premise and the subject of `G (a => F b)` or of `G F a => G F b`.
fn implication(text: &str) -> Option<(Aim, &str, &str)> {
    let text = inside(text).unwrap_or(text);
    let response = text.strip_prefix('G').and_then(inside);
    let whole = response.unwrap_or(text);
    let repeated = |side| condition(inside(side).unwrap_or(side.trim()).strip_prefix("G F ")?);
    whole.match_indices("=>").find_map(|(at, sign)| {
        let (left, right) = (&whole[..at], &whole[at + sign.len()..]);
        Some(match response {
            _ if left.ends_with('<') => return None,
            Some(_) => {
                (Aim::Respond, condition(left)?, condition(inside(right).unwrap_or(right.trim()).strip_prefix("F ")?)?)
            }
            None => (Aim::Fair, repeated(left)?, repeated(right)?),
        })
    })
}

/// What follows the `!`, if that applies to the whole condition, as it does not in `!(a) & b`.
fn negated(condition: &str) -> Option<&str> {
    let rest = condition.strip_prefix('!')?.trim_start();
    if is_name(rest) { Some(rest) } else { inside(rest) }
}

#[cfg(test)]
mod tests {
    use alpaga::model::{edit, outline};

    use super::*;

    const MODEL: &str = "mdp module m x : [0..3]; lit : bool; endmodule formula far = x > 2; label \":)\" = lit;";

    fn read(objective: &str) -> Choice {
        Choice::of(outline(&edit::set_objective(MODEL, objective)).objective.as_ref())
    }

    #[test]
    fn the_subject_stays_through_any_two_aims() {
        let aims = [Aim::Reach, Aim::Repeat, Aim::Settle, Aim::Keep, Aim::Avoid];
        for subject in ["x = 3", "lit", "far", "\":)\"", "\":)\" | \":)\"", "(x = 1) | (x = 2)", "!(x = 1) & (x < 3)"] {
            for (first, second) in aims.into_iter().flat_map(|first| aims.map(|second| (first, second))) {
                let pick = |choice: Choice, aim| read(&Choice { aim, ..choice }.text().unwrap());
                let expected = Choice { subject: Some(subject.to_owned()), aim: second, guard: None, premise: None };
                assert_eq!(pick(pick(read(&format!("F {subject}")), first), second), expected, "after {first:?}");
            }
        }
    }

    #[test]
    fn response_and_fairness_are_read_as_they_were_written() {
        let conditions = ["x = 3", "!lit", "\":)\"", "(x = 1) | (x = 2)", "lit => far", "lit ? far : x = 0"];
        for (premise, subject) in conditions.into_iter().flat_map(|first| conditions.map(|second| (first, second))) {
            for aim in [Aim::Respond, Aim::Fair] {
                let choice = Choice { subject: Some(subject.into()), aim, guard: None, premise: Some(premise.into()) };
                assert_eq!(read(&choice.text().unwrap()), choice);
            }
        }
        assert_eq!(read("G F lit => G F x = 2").text().as_deref(), Some("(G F lit) => (G F (x = 2))"));
        assert_eq!(read("G (x = 1 => F lit & far)").text().as_deref(), Some("G ((x = 1) => F (lit & far))"));
    }

    #[test]
    fn another_formula_is_not_taken_for_one_of_the_menus() {
        let others =
            ["G (lit => F far & G lit)", "G (lit <=> F far)", "G (lit => F <=2 far)", "G (lit) & (far => F lit)"];
        for other in others.into_iter().chain(["G (lit => far => F lit)", "G F lit => G F far => G F lit"]) {
            assert_eq!(read(other).subject, None, "{other}");
        }
    }

    #[test]
    fn what_was_to_be_avoided_is_then_to_be_reached() {
        for (written, reached) in [("G !(x = 3)", "F x = 3"), ("G ! far", "F far"), ("G (!( !lit ))", "F !lit")] {
            let choice = read(written);
            assert_eq!(choice.aim, Aim::Avoid, "{written}");
            assert_eq!(Choice { aim: Aim::Reach, ..choice }.text().as_deref(), Some(reached));
        }
        assert_eq!(read("G !lit & far").aim, Aim::Keep);
    }
}
