//! Tables for papers, in ASCII that pdflatex, XeLaTeX and LuaLaTeX all compile.

use crate::game::Game;
use crate::report::phrases::put;
use crate::report::tell::edges::next_memory;
use crate::solution::strategy::Strategy;
use crate::support::escape::visible;

/// The accents that the typewriter font has, each with its letters: the accented one, then the plain one.
const ACCENTS: [(&str, &str); 9] = [
    ("`", "àaèeìiòoùuÀAÈEÌIÒOÙU"),
    ("'", "áaéeíióoúuýyćcńnśsźzÁAÉEÍIÓOÚUÝYĆCŃNŚSŹZ"),
    ("^", "âaêeîiôoûuÂAÊEÎIÔOÛU"),
    ("~", "ãañnõoÃAÑNÕO"),
    ("\"", "äaëeïiöoüuÿyÄAËEÏIÖOÜU"),
    ("v", "čcěeňnřršsžzČCĚEŇNŘRŠSŽZ"),
    ("u", "ăağgĂAĞG"),
    ("r", "åaůuÅAŮU"),
    ("c", "çcşsţtÇCŞSŢT"),
];
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO ıi";
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
    ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \
    ℓell ⊥bot ⊤top ∅emptyset ∞infty ¬neg ∧wedge ∨vee ×times ←leftarrow →rightarrow ↑uparrow ↓downarrow ≤leq ≥geq ≠neq";

/// The table as a LaTeX `tabular` that needs no package.
pub fn latex(game: &Game, strategy: &Strategy) -> String {
    if let Some(machine) = strategy.controller() {
        return with_memory(game, strategy, &next_memory(game, &machine.start));
    }
    let mut out = String::from("\\begin{tabular}{rlp{0.6\\linewidth}}\n\\hline\nRank & Action & Cell \\\\\n\\hline\n");
    for row in strategy.rows() {
        let cell: Vec<_> = row.cell.iter().map(|&state| typewriter(game.name(state))).collect();
        put!(out, "{} & {} & \\{{{}\\}} \\\\\n", row.rank, typewriter(game.action_name(row.action)), cell.join(", "));
    }
    out + "\\hline\n\\end{tabular}\n"
}

/// The memory alone says what she plays, so the cells are left out.
fn with_memory(game: &Game, strategy: &Strategy, start: &str) -> String {
    let mut out =
        String::from("\\begin{tabular}{rlp{0.6\\linewidth}}\n\\hline\nMemory & Action & Next \\\\\n\\hline\n");
    put!(out, "start & & {} \\\\\n", typewriter(start));
    for (memory, draw) in (0..strategy.len()).filter_map(|index| strategy.memory(index)) {
        let (action, next) = (typewriter(game.action_name(draw.action)), typewriter(&next_memory(game, &draw.next)));
        put!(out, "{} & {action} & {next} \\\\\n", memory + 1);
    }
    out + "\\hline\n\\end{tabular}\n"
}

/// A name as text, whatever its characters.
pub(crate) fn typewriter(name: &str) -> String {
    let mut out = String::from("\\texttt{");
    for c in visible(name).chars() {
        match c {
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '{' | '}' | '$' | '&' | '%' | '_' | '#' => put!(out, "\\{c}"),
            // Some language packages make a quote active, and the others form ligatures.
            '"' => out.push_str("\\symbol{34}"),
            '-' | '`' | '\'' => put!(out, "{{}}{c}"),
            c if c.is_control() => out.push('?'),
            c if c.is_ascii() => out.push(c),
            c => out.push_str(&beyond_ascii(c)),
        }
    }
    out + "}"
}

fn beyond_ascii(c: char) -> String {
    let command = |list: &'static str| list.split_whitespace().find_map(|entry| entry.strip_prefix(c));
    let accented =
        ACCENTS.iter().find_map(|(accent, letters)| Some((accent, letters.split_once(c)?.1.chars().next()?)));
    match (accented, command(LETTERS), command(SYMBOLS), u32::from(c)) {
        (Some((accent, 'i')), ..) => format!("\\{accent}{{\\i}}"),
        (Some((accent, letter)), ..) => format!("\\{accent}{{{letter}}}"),
        (_, Some(letter), ..) => format!("\\{letter}{{}}"),
        (_, _, Some(symbol), _) => format!("\\ensuremath{{\\{symbol}}}"),
        (.., code @ 0x2080..=0x2089) => format!("\\ensuremath{{{{}}_{}}}", code - 0x2080),
        // The character itself where the engine and its font have it, and else its number.
        (.., code) => format!(
            "\\ifnum0\\ifdefined\\Umathcode\\iffontchar\\font{code} 1\\fi\\fi>0 \\symbol{{{code}}}\\else[U+{code:04X}]\\fi{{}}"
        ),
    }
}
