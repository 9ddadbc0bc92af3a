//! The Markov chain of a controller in PRISM's language, so that PRISM or Storm can confirm its value.

use crate::evidence::chain::{Chain, FIXED, LOST, OVER, WON};
use crate::game::Game;
use crate::objective::{Measure, Quantity};
use crate::report::phrases::put;
use crate::support::escape::visible;

/// A text as one line of a comment.
fn comment(text: &str) -> String {
    visible(text.replace(['\n', '\r'], " ")).into_owned()
}

/// Both tools read an exponent, and neither a very long integer.
fn number(value: f64) -> String {
    if (1e-5..1e9).contains(&value) { value.to_string() } else { format!("{value:e}") }
}

/// The property to check stands in its first lines. Neither tool takes a negative reward, so those stand apart.
pub fn chain(game: &Game, measure: &Measure, chain: &Chain) -> String {
    let parities = |parity| chain.pairs.iter().any(|pair| game.cell_priority(&[pair.0]) % 2 == parity);
    let has_losses = chain.rewards.iter().any(|&reward| reward < 0.0);
    let is_mixed = measure.quantity == Quantity::Probability && parities(0) && parities(1);
    let property = match (measure.quantity, measure.maximises) {
        (Quantity::Probability, true) if is_mixed => r#"P=? [ F "won" | "accepting" ]"#,
        (Quantity::Probability, false) if is_mixed => r#"P=? [ G !"won" & !"accepting" ]"#,
        (Quantity::Probability, true) if parities(0) => r#"P=? [ G !"lost" ]"#,
        (Quantity::Probability, false) if parities(0) => r#"P=? [ F "lost" ]"#,
        (Quantity::Probability, true) => r#"P=? [ F "won" ]"#,
        (Quantity::Probability, false) => r#"P=? [ G !"won" ]"#,
        (Quantity::RewardToTarget, _) => r#"R=? [ F "won" ]"#,
        _ if has_losses => r#"R{"gains"}=? [ F "over" ] - R{"losses"}=? [ F "over" ]"#,
        _ => r#"R=? [ F "over" ]"#,
    };
    let mut out =
        format!("// The model under her controller for {}\n// Check: {property}\ndtmc\n\n", comment(&measure.text));
    put!(out, "module chain\n  s : [0..{}] init 0;\n", chain.rewards.len() - 1);
    for (state, edges) in chain.edges.iter().enumerate() {
        let edges: Vec<_> = edges.iter().map(|&(to, chance)| format!("{}:(s'={to})", number(chance))).collect();
        put!(out, "  [] s={state} -> {};", if edges.is_empty() { "true".to_owned() } else { edges.join(" + ") });
        if let Some(&(own, memory, _)) = state.checked_sub(FIXED).and_then(|at| chain.pairs.get_index(at)) {
            put!(out, " // {}, memory {memory}", comment(game.name(own)));
        }
        out.push('\n');
    }
    put!(out, "endmodule\n\nlabel \"won\" = s={WON};\nlabel \"lost\" = s={LOST};\nlabel \"over\" = s={OVER};\n");
    if is_mixed {
        let states: String = chain.accepting(game).iter().map(|state| format!(" | s={state}")).collect();
        put!(out, "// The bottom components in which she wins.\nlabel \"accepting\" = false{states};\n");
    }
    let structures = [("gains", 1.0, measure.quantity != Quantity::Probability), ("losses", -1.0, has_losses)];
    for (name, sign, _) in structures.into_iter().filter(|structure| structure.2) {
        put!(out, "\nrewards \"{name}\"\n  s={WON} : 0;\n");
        for (state, reward) in chain.rewards.iter().enumerate().filter(|pair| pair.1 * sign > 0.0) {
            put!(out, "  s={state} : {};\n", number(reward * sign));
        }
        out.push_str("endrewards\n");
    }
    out
}
