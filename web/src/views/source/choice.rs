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
    Await,
    Parity,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub subject: Option<String>,
    pub aim: Aim,
    /// What must hold on the way.
    pub guard: Option<String>,
}

impl Choice {
    pub fn of(objective: Option<&Objective>) -> Self {
        let Some(Objective { kind, safe, goal, .. }) = objective else {
            return Self { subject: None, aim: Aim::Reach, guard: None };
        };
        let aim = match kind {
            ObjectiveKind::Safe => {
                // The `!` belongs to the aim. Left in the subject, it would turn the next aim into its opposite.
                let avoided = safe.as_deref().and_then(negated);
                let aim = if avoided.is_some() { Aim::Avoid } else { Aim::Keep };
                return Self { subject: avoided.or(safe.as_deref()).map(str::to_owned), aim, guard: None };
            }
            ObjectiveKind::Reach => Aim::Reach,
            ObjectiveKind::WeakUntil => Aim::Await,
            ObjectiveKind::Buchi => Aim::Repeat,
            ObjectiveKind::CoBuchi => Aim::Settle,
            _ => Aim::Parity,
        };
        Self { subject: goal.clone(), aim, guard: safe.clone() }
    }

    /// The objective to write, once there is a subject.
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
            (Aim::Avoid, _) if is_name(subject) => format!("G !{subject}"),
            (Aim::Avoid, _) => format!("G !({subject})"),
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

/// What follows the `!`, if that applies to the whole condition, as it does not in `!(a) & b`.
fn negated(condition: &str) -> Option<&str> {
    let rest = condition.strip_prefix('!')?.trim_start();
    if is_name(rest) {
        return Some(rest);
    }
    let inside = rest.strip_prefix('(')?.strip_suffix(')')?;
    let mut outside_labels = inside.split('"').step_by(2).flat_map(str::chars);
    let depth = outside_labels.try_fold(0usize, |depth, c| match c {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth.map(|_| inside.trim())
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
                let expected = Choice { subject: Some(subject.to_owned()), aim: second, guard: None };
                assert_eq!(pick(pick(read(&format!("F {subject}")), first), second), expected, "after {first:?}");
            }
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
