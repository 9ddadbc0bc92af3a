//! What an unknown name may have been meant to be.

use super::diagnostic::{Diagnostic, quoted};

/// A hint lists no more names than this.
const MOST_SHOWN: usize = 3;

/// The known names that are closest to an unknown one.
pub enum Nearest<'a> {
    /// The only name that is one slip of the keys away. A very short one is that near to too many words.
    Typo(&'a str),
    /// Names that are alike, but may well stand for something else, as `safe` does for `unsafe`. There may be none.
    Alike(Vec<&'a str>),
}

impl<'a> Nearest<'a> {
    /// Looks for `name` among the candidates, whatever their case.
    pub fn to(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        // The quotes of a label are no part of the likeness.
        let folded = |name: &str| name.trim_matches('"').to_ascii_lowercase();
        let (own, mut nearest) = (folded(name), Vec::new());
        let mut least = ((own.chars().count() + 1) / 3).min(3);
        for other in candidates.into_iter().filter(|other| name.len() <= 64 && other.len().abs_diff(name.len()) <= 4) {
            let distance = strsim::osa_distance(&own, &folded(other));
            if distance < least {
                (least, nearest) = (distance, Vec::new());
            }
            if distance == least && nearest.len() <= MOST_SHOWN && !nearest.contains(&other) {
                nearest.push(other);
            }
        }
        match nearest[..] {
            [only]
                if least == 0
                    || least == 1 && only.len() > 2 && !are_siblings(name, only) && !start_differently(name, only) =>
            {
                Self::Typo(only)
            }
            _ => Self::Alike(nearest),
        }
    }

    /// The likeliest of them.
    pub fn first(&self) -> Option<&'a str> {
        match self {
            Self::Typo(name) => Some(name),
            Self::Alike(names) => names.first().copied(),
        }
    }

    /// Adds the hint to an error that points at the unknown name and, for a typo, the fix.
    pub(crate) fn advise(self, error: Diagnostic) -> Diagnostic {
        match self {
            Self::Typo(name) => error.help(format!("did you mean {}?", quoted(name))).replacing(name),
            Self::Alike(names) if names.is_empty() => error,
            Self::Alike(names) => {
                let shown: Vec<_> = names.iter().take(MOST_SHOWN).map(|name| quoted(name)).collect();
                let more = if names.len() > MOST_SHOWN { ", …" } else { "" };
                let lead = error.help.as_ref().map_or(String::new(), |help| format!("{help}; "));
                error.help(format!("{lead}the nearest known: {}{more}", shown.join(", ")))
            }
        }
    }
}

/// Whether two names differ only in an index, as `s1` and `s2` or `posX` and `posY` do.
fn are_siblings(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.trim_matches('"'));
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    let stem = |name: &str| {
        let (at, last) = name.char_indices().next_back()?;
        let is_index = last.is_uppercase() && name[..at].ends_with(char::is_lowercase) || name[..at].ends_with('_');
        (is_index || at == 1).then(|| name[..at].to_owned())
    };
    letters(a) == letters(b) || stem(a).is_some_and(|own| Some(own) == stem(b))
}

/// Whether two names differ only in their first letter, which tends to make another word, as in `xMin` and `yMin`.
fn start_differently(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.trim_matches('"').chars().skip(1));
    a.eq(b)
}
