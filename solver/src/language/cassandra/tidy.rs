//! The formatter. It evens out the blanks within each line, and leaves the columns of a matrix as they were lined up.

use super::lexer::Kind;
use super::scanner::{Role, Scanner};
use crate::language::text::is_line_end;

pub fn tidy(text: &str) -> String {
    let (mut tidied, mut end, mut before) = (String::new(), 0, Role::Other);
    for (token, role) in Scanner::new(text) {
        let gap = &text[end..token.start];
        let indent = gap.rsplit(is_line_end).next().unwrap_or_default();
        let spaces = if indent.bytes().all(|byte| byte == b' ') { indent } else { " " };
        match gap.replace("\r\n", "\n").matches(is_line_end).count() {
            _ if tidied.is_empty() => {}
            0 if token.kind == Kind::Colon && before == Role::Head => {}
            0 if role == Role::Number && before == Role::Number => tidied += spaces,
            0 => tidied.push(' '),
            lines => tidied.extend([&"\n\n"[..lines.min(2)], if role == Role::Number { spaces } else { "" }]),
        }
        tidied += token.text.trim_end();
        (end, before) = (token.end(), role);
    }
    tidied + "\n"
}
