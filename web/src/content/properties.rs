//! All the properties of a text, each with its answer.

use alpaga::report::PropertyAnswer;
use serde::{Deserialize, Serialize};

use super::requirements::shortened;

/// The list has no more than this many.
const MOST_LISTED: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PropertyLine {
    pub name: Option<String>,
    pub text: String,
    /// Its answer, or why it has none. `None` until it is known.
    pub answer: Option<Result<String, String>>,
    /// Whether it is shown when none is picked.
    pub is_default: bool,
}

impl PropertyLine {
    pub fn all(answers: &[PropertyAnswer]) -> Vec<Self> {
        let line = |one: &PropertyAnswer| {
            let sentence = Some(shortened(one.sentence())).filter(|sentence| !sentence.is_empty());
            Self {
                name: one.name.as_deref().map(shortened),
                text: shortened(&one.text),
                answer: sentence.map(|sentence| if one.refused.is_some() { Err(sentence) } else { Ok(sentence) }),
                is_default: one.is_own,
            }
        };
        answers.iter().take(MOST_LISTED).map(line).collect()
    }
}
