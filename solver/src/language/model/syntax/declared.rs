//! The names that a text declares, found from its tokens alone. The parser needs them where a word could be a name or an
//! operator, and a declaration may come after its use.

use rustc_hash::FxHashSet;

use super::lexer::{Kind, Lexer};

#[derive(Default)]
pub struct Declared<'a> {
    pub names: FxHashSet<&'a str>,
    /// The tables, and the variables that are arrays.
    pub arrays: FxHashSet<&'a str>,
    /// The formulas that have parameters.
    pub functions: FxHashSet<&'a str>,
}

impl<'a> Declared<'a> {
    pub fn in_text(text: &'a str) -> Self {
        let (Self { mut names, mut arrays, mut functions }, mut before) = (Self::default(), ["", "", ""]);
        // Names are brought in by an enumeration or a renaming, and by a table after its dimensions.
        let (mut is_in_list, mut is_in_table, mut renamed) = (false, false, Vec::new());
        for token in Lexer::new(text, 0..text.len()).filter(|token| token.kind != Kind::Comment) {
            let word = &text[token.span.range()];
            match (before, word) {
                ([_, name, ":"], "[" | "{" | "bool" | "int") => _ = names.insert(name),
                ([_, "formula", name], "(") => _ = functions.insert(name),
                ([name, ":", "array"], "[") => _ = arrays.insert(name),
                ([_, "of", "int" | "double" | "bool"], name) if is_in_table => _ = arrays.insert(name),
                ([.., "const" | "formula"] | [_, "const", "int" | "double" | "bool"], name) => _ = names.insert(name),
                ([_, old, "="], new) if is_in_list => renamed.push((old, new)),
                ([.., "{" | ","], name) if is_in_list => _ = names.insert(name),
                _ => {}
            }
            is_in_table = word == "array" && before[2] == "const" || is_in_table && !matches!(word, "=" | ";");
            is_in_list = match (before, word) {
                ([.., ":" | "in" | "of"], "{") => true,
                // Neither the `[` of `Pmax=? [` nor that of `x = a[1]` has a name and `=` after it.
                ([_, "=", _], "[") => {
                    Lexer::new(text, token.span.end as usize..text.len()).take(2).any(|next| next.kind == Kind::Equal)
                        && before[2] != "?"
                }
                (_, "}" | "]" | ";") => false,
                _ => is_in_list,
            };
            before = [before[1], before[2], word];
        }
        for (old, new) in renamed {
            if arrays.contains(old) { &mut arrays } else { &mut names }.insert(new);
        }
        Self { names, arrays, functions }
    }
}
