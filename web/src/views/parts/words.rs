//! Messages and figures as the page prints them.

use alpaga::unstable::Statement;
use yew::prelude::*;

use crate::content::page::Few;
use crate::work::Failure;

pub fn milliseconds(ms: f64) -> String {
    match ms {
        ..0.1 => "under 0.1 ms".into(),
        ..10.0 => format!("{ms:.1} ms"),
        ..1000.0 => format!("{ms:.0} ms"),
        _ => format!("{:.1} s", ms / 1000.0),
    }
}

pub fn sentence(text: &str) -> String {
    let mut chars = text.chars();
    format!(
        "{}{}.",
        chars.next().map(|first| first.to_ascii_uppercase().to_string()).unwrap_or_default(),
        chars.as_str()
    )
}

/// Lets a line break after each comma, so that a long list of arguments is not cut inside a word.
fn breakable(name: &str) -> Html {
    name.split_inclusive(',').map(|part| html! { <>{part}if part.ends_with(',') { <wbr /> }</> }).collect()
}

/// The name of an action.
pub fn action_code(name: &str) -> Html {
    html! { <code class="action">{breakable(name)}</code> }
}

/// Sets as code the names that a message has between backticks.
pub fn with_code(message: &str) -> Html {
    // A name may hold a backtick itself.
    if message.matches('`').count() % 2 == 1 {
        return message.into();
    }
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{breakable(piece)}</code> }
        } else {
            piece.into()
        }
    };
    message.split('`').enumerate().map(piece).collect()
}

/// Why a job gave no answer, as a sentence.
pub fn failure(failure: &Failure) -> Html {
    with_code(&sentence(&failure.message()))
}

/// Assumptions and guarantees, or what is owed of them, a line each.
pub fn statements(label: &'static str, lines: &Few<Statement>) -> Html {
    html! {
        <ul class="statements" aria-label={label}>
            for line in &lines.items {
                <li title={line.formula.clone()}><span class="faint">{&line.role}</span>{" "}<span>{with_code(&line.sentence)}</span></li>
            }
            if lines.rest() > 0 { <li class="faint">{format!("and {} more", lines.rest())}</li> }
        </ul>
    }
}
