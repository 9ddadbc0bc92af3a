//! A [`Listing`] in C99.

use super::listing::{Listing, Row};
use super::observations::Field;
use super::spelling::{Scope, comment, items, noted, plain, shouted};
use crate::game::Action;
use crate::language::vocabulary::Type;
use crate::report::phrases::put;

/// The keywords of C up to C23 and of C++, and the macros in small letters that compilers and standard headers define.
const KEYWORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t \
    char32_t class co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit \
    continue decltype default delete do double dynamic_cast else enum errno explicit export extern false float for \
    friend goto i386 if imaginary inline int int32_t int64_t linux long math_errhandling mutable namespace new noexcept \
    noreturn not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict \
    return short signed sizeof static static_assert static_cast stderr stdin stdout struct switch template this \
    thread_local throw true try typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void \
    volatile wchar_t while xor xor_eq";
/// What the file itself defines.
const OWN: &str = "ALPAGA_PLAY ALPAGA_ENDED ALPAGA_IMPOSSIBLE ALPAGA_BARRED ALPAGA_ACTIONS ALPAGA_WIDEST ALPAGA_ROWS \
    ALPAGA_OBSERVATIONS ALPAGA_VALUES ALPAGA_NO_ACTION ALPAGA_DECLARATIONS_ONLY ALPAGA_THE_END alpaga_action \
    alpaga_action_names alpaga_allows alpaga_controller alpaga_enter alpaga_find alpaga_holds alpaga_index \
    alpaga_members alpaga_moves alpaga_number alpaga_observation alpaga_observations alpaga_result alpaga_rows \
    alpaga_seen alpaga_shield alpaga_start alpaga_states alpaga_step";
/// C99 promises no longer string.
const LONGEST_STRING: usize = 4095;

/// The identifiers of the user's names.
struct Names {
    actions: Vec<String>,
    types: Vec<String>,
    /// For each enumeration.
    values: Vec<Vec<String>>,
    fields: Vec<String>,
}

impl Names {
    fn new(Listing { actions, observations, .. }: &Listing) -> Self {
        let (mut scope, all) = (Scope::without(OWN), &observations.enumerations);
        let mut constants = |kind: &str, names: &[String]| {
            let names = Vec::from_iter(names.iter().map(String::as_str));
            scope.claim(&names, &|name| format!("ALPAGA_{}", shouted(&format!("{kind} {name}"))))
        };
        let (actions, values) =
            (constants("action", actions), all.iter().map(|own| constants(&own.name, &own.values)).collect());
        let types =
            scope.claim(&Vec::from_iter(all.iter().map(|own| &*own.name)), &|name| format!("alpaga_{}", plain(name)));
        // A name in capitals may be a macro of any header, as `EOF` and `I` are.
        let is_macro = |name: &str| !name.contains(char::is_lowercase) && (name.len() > 1 || name == "I");
        let field = |name: &str| Some(plain(name)).filter(|own| !is_macro(own)).unwrap_or_else(|| plain(name) + "_");
        let fields = Vec::from_iter(observations.fields.iter().map(|field| &*field.name));
        Self { actions, values, fields: Scope::without(KEYWORDS).claim(&fields, &field), types }
    }
}

fn value(kind: Type, value: f64) -> String {
    match kind {
        Type::Bool => (value != 0.0).to_string(),
        _ if !value.is_finite() => format!("({:?} / 0.0)", value.signum()),
        Type::Int => (value as i64).to_string(),
        Type::Double => format!("{value:?}"),
    }
}

/// A string, in ASCII.
fn string(text: &str) -> String {
    let byte = |byte: u8| match byte {
        b' '..=b'~' if !br#""'\?"#.contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    match text.len() <= LONGEST_STRING {
        true => format!("\"{}\"", text.bytes().map(byte).collect::<String>()),
        false => {
            format!("(const char[]){{{}0}}", text.bytes().map(|own| format!("'{}', ", byte(own))).collect::<String>())
        }
    }
}

/// One file that defines `alpaga_start` and `alpaga_step`.
pub fn c(listing: &Listing) -> String {
    let template = match listing.rows {
        Some(_) => include_str!("templates/shield.c"),
        None => include_str!("templates/controller.c"),
    };
    let (names, mut preamble) = (Names::new(listing), String::new());
    listing.preamble.iter().for_each(|sentence| comment(&mut preamble, "// ", sentence));
    let mut tables = observations(listing, &names) + include_str!("templates/find.c") + &states(listing, &names);
    tables.extend(listing.rows.as_deref().map(|all| rows(all, &names)));
    template
        .split("// @\n")
        .zip([preamble, types(listing, &names), tables, String::new()])
        .flat_map(|(fixed, made)| [fixed.to_owned(), made])
        .collect()
}

fn enumeration(out: &mut String, name: &str, constants: &[String], originals: &[String]) {
    out.push_str("typedef enum {\n");
    for (constant, original) in constants.iter().zip(originals) {
        let note =
            Some(&**original).filter(|original| !constant.ends_with(&format!("_{}", original.to_ascii_uppercase())));
        noted(out, &format!("    {constant},"), " // ", note);
    }
    put!(*out, "}} {name};\n\n");
}

/// The least type that holds these columns exactly.
fn number_type(listing: &Listing, fields: &[Field]) -> &'static str {
    let columns = || fields.iter().flat_map(|field| &field.columns);
    let is_small =
        listing.observations.rows.iter().all(|row| columns().all(|&at| row[at].abs() <= f64::from(i32::MAX)));
    match fields.iter().any(|field| field.kind == Type::Double) {
        true => "double",
        false if is_small => "int32_t",
        false => "int64_t",
    }
}

fn types(listing: &Listing, names: &Names) -> String {
    let Listing { actions, observations, states, rows, widest, .. } = listing;
    let mut out = String::from("// What she can play.\n");
    enumeration(&mut out, "alpaga_action", &names.actions, actions);
    put!(out, "#define ALPAGA_ACTIONS {}\n\n", actions.len());
    out.push_str(
        "// Each action as the model writes it.\nextern const char *const alpaga_action_names[ALPAGA_ACTIONS];\n\n",
    );
    for ((own, name), constants) in observations.enumerations.iter().zip(&names.types).zip(&names.values) {
        enumeration(&mut out, name, constants, &own.values);
    }
    out.push_str("// What she sees in a round.\ntypedef struct {\n");
    for (field, name) in observations.fields.iter().zip(&names.fields) {
        let kind = match field.enumeration {
            Some(own) => &names.types[own],
            None if field.kind == Type::Bool => "bool",
            None => number_type(listing, std::slice::from_ref(field)),
        };
        let lengths: String = field.lengths().map(|length| format!("[{length}]")).collect();
        noted(&mut out, &format!("    {kind} {name}{lengths};"), " // ", field.note(name).as_deref());
    }
    out.push_str(if observations.fields.is_empty() {
        "    char nothing; // She is blind, and C has no empty struct.\n"
    } else {
        ""
    });
    let moves: usize = states.iter().map(|state| state.moves.len()).sum();
    let members: usize = rows.iter().flatten().map(|row| row.states.len().max(row.rank as usize)).sum();
    let most = moves.max(members).max(states.len()).max(actions.len()) + 2;
    put!(out, "}} alpaga_seen;\n\ntypedef uint{}_t alpaga_index;\n", if most > 0xffff { 32 } else { 16 });
    if rows.is_some() {
        put!(out, "\n// The most states that she can think possible at once.\n#define ALPAGA_WIDEST {widest}\n");
    }
    out
}

fn observations(listing: &Listing, names: &Names) -> String {
    let all = &listing.observations;
    let mut out = String::from("const char *const alpaga_action_names[ALPAGA_ACTIONS] = {\n");
    items(&mut out, 4, &mut listing.actions.iter().map(|name| string(name)));
    let mut entries = Vec::new();
    for (field, name) in all.fields.iter().zip(&names.fields) {
        let indexed = |before: Vec<String>, length| {
            before.iter().flat_map(|entry| (0..length).map(move |index| format!("{entry}[{index}]"))).collect()
        };
        entries.extend(field.lengths().fold(vec![format!("(seen)->{name}")], indexed));
    }
    entries.extend(entries.is_empty().then(|| "0".to_owned()));
    put!(out, "}};\n\ntypedef {} alpaga_number;\n\n", number_type(listing, &all.fields));
    put!(out, "#define ALPAGA_VALUES(seen) {{{}}}\n", entries.join(", "));
    put!(out, "#define ALPAGA_OBSERVATIONS {}\n#define ALPAGA_THE_END ALPAGA_OBSERVATIONS\n\n", all.rows.len());
    out.push_str("// The observations that can occur, in ascending order.\n");
    put!(out, "static const alpaga_number alpaga_observations[ALPAGA_OBSERVATIONS + 1][{}] = {{\n", entries.len());
    for (number, row) in all.rows.iter().enumerate() {
        let values = all.spelt(row, &names.values, value).join(", ");
        put!(out, "    {{{}}}, // {number}\n", if values.is_empty() { "0" } else { &values });
    }
    put!(out, "    {{0}}, // {}: the end of the play\n}};\n\n", all.rows.len());
    out
}

fn states(listing: &Listing, names: &Names) -> String {
    let (is_shield, action) = (listing.rows.is_some(), |action: Action| &*names.actions[action.index()]);
    let mut out = String::from(match is_shield {
        true => {
            "\n// The moves of each state: her action, what she then sees, and the next state.\nstatic const struct { \
                 alpaga_index action, observation, to; } alpaga_moves[] = {\n"
        }
        false => {
            "\n// The moves of each state: what she sees after its action, and the next state.\nstatic const struct { \
                  alpaga_index observation, to; } alpaga_moves[] = {\n"
        }
    });
    let (mut heads, mut first) = (Vec::new(), 0);
    for (number, state) in listing.states.iter().enumerate() {
        comment(&mut out, "    // ", &format!("{number}: {}", state.note));
        let lead =
            |own| if !is_shield { String::new() } else { format!("{}, ", if number == 0 { "0" } else { action(own) }) };
        items(
            &mut out,
            4,
            &mut state.moves.iter().map(|own| format!("{{{}{}, {}}}", lead(own.action), own.observation, own.to)),
        );
        let head = if is_shield { &state.end.to_string() } else { state.action.map_or("ALPAGA_NO_ACTION", action) };
        heads.push(format!("{{{head}, {first}}}"));
        first += state.moves.len();
    }
    out.push_str(match is_shield {
        true => "};\n\n// The play has ended once all her states have the same `end`, and that is not 0. A state's moves go up \
                 to\n// the first of the next.\nstatic const struct { alpaga_index end, first_move; } alpaga_states[] = {\n",
        false => "};\n\n#define ALPAGA_NO_ACTION ALPAGA_ACTIONS\n\n// A state's moves go up to the first of the next.\n\
                  static const struct { alpaga_index action, first_move; } alpaga_states[] = {\n",
    });
    items(&mut out, 4, &mut heads.into_iter().chain([format!("{{0, {first}}}")]));
    out + "};\n"
}

fn rows(rows: &[Row], names: &Names) -> String {
    let mut out = String::from(
        "\n// The states of each row, in ascending order.\nstatic const alpaga_index alpaga_members[] = {\n",
    );
    let (mut heads, mut first) = (Vec::new(), 0);
    for Row { rank, action, states } in rows {
        put!(out, "    // {}, of rank {rank}\n", names.actions[action.index()]);
        items(&mut out, 4, &mut states.iter().map(usize::to_string));
        heads.push(format!("{{{rank}, {}, {first}}}", names.actions[action.index()]));
        first += states.len();
    }
    put!(out, "    0,\n}};\n\n#define ALPAGA_ROWS {}\n\n", rows.len());
    out.push_str("// The rows by rising rank. A row's members go up to the first of the next.\n");
    out.push_str("static const struct { alpaga_index rank, action, first_member; } alpaga_rows[ALPAGA_ROWS + 1] = {\n");
    items(&mut out, 4, &mut heads.into_iter().chain([format!("{{0, 0, {first}}}")]));
    out + "};\n"
}
