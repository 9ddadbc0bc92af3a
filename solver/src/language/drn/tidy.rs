//! The formatter. It lays a file out as Storm writes it, since Storm reads little else.

use super::header::section_of;
use super::lexer::{Piece, lines};

pub fn tidy(text: &str) -> String {
    let (mut tidied, mut section) = (Vec::<String>::new(), "");
    for line in lines(text) {
        let (content, comment) = line.without_comment();
        // Storm takes a comment for one only at the start of a line.
        let comment = (!comment.text.is_empty()).then(|| comment.text.to_owned());
        if content.text.starts_with('@') {
            let (name, rest) = section_of(content);
            // It also takes the line after these two for their names, whatever it is.
            if tidied.last().is_some_and(|last| last == "@parameters" || last == "@reward_models") {
                tidied.push(String::new());
            }
            tidied.extend(comment);
            section = name.text;
            match (section, rest.text) {
                (_, "") => tidied.push(section.to_owned()),
                ("@type" | "@value_type", rest) => tidied.push(format!("{section}: {rest}")),
                (_, rest) => tidied.extend([section, rest].map(str::to_owned)),
            }
        } else {
            // The blanks among the names of rewards mean something.
            let is_kept = section == "@reward_models" && comment.is_none();
            tidied.extend(
                (!content.text.is_empty())
                    .then(|| if is_kept { line.text.to_owned() } else { spaced(content, section) }),
            );
            tidied.extend(comment);
        }
    }
    tidied.join("\n") + "\n"
}

fn spaced(content: Piece<'_>, section: &str) -> String {
    let words = || content.words().map(|word| word.text).collect::<Vec<_>>().join(" ");
    match (section, content.split(':')) {
        ("@model", _) if content.text.starts_with("state") => words(),
        ("@model", _) if content.text.starts_with("action") => format!("\t{}", words()),
        ("@model", Some((to, value))) => format!("\t\t{} : {}", to.text, value.text),
        ("@placeholders", Some((name, value))) => format!("{} : {}", name.text, value.text),
        _ => content.text.to_owned(),
    }
}
