//! Random `.pomdp` files against dense tables, which each entry overwrites in turn, and mangled files.

use alpaga::language::Format;
use alpaga::unstable::vocabulary;
use fastrand::Rng;

use super::invariants;
use super::support::{FERRY, KETTLE, whole};

/// As many states as actions and observations.
const SIZE: usize = 3;
const START: [f64; SIZE] = [0.25, 0.0, 0.75];

type Table = [[[f64; SIZE]; SIZE]; SIZE];

/// A field as it is written, and what it stands for.
fn field(rng: &mut Rng, letter: char) -> (String, std::ops::Range<usize>) {
    let number = rng.usize(..SIZE);
    match rng.u8(..3) {
        0 => ("*".to_owned(), 0..SIZE),
        1 => (number.to_string(), number..number + 1),
        _ => (format!("{letter}-{number}"), number..number + 1),
    }
}

fn distribution(rng: &mut Rng) -> [f64; SIZE] {
    let mut row = [0.0; SIZE];
    (0..4).for_each(|_| row[rng.usize(..SIZE)] += 0.25);
    row
}

fn written(rows: &[[f64; SIZE]]) -> String {
    rows.iter().flatten().map(|value| format!(" {value}")).collect()
}

/// Entries of `T` or `O` that leave each row a distribution.
fn probabilities(rng: &mut Rng, keyword: char, table: &mut Table) -> String {
    let ((action, actions), (state, states)) = (field(rng, 'a'), field(rng, 's'));
    let (row, matrix) = (distribution(rng), [(); SIZE].map(|()| distribution(rng)));
    let (of_matrix, of_row) = (format!("{keyword}: {action}"), format!("{keyword}: {action} : {state}"));
    let column = if keyword == 'T' { 's' } else { 'o' };
    let cells = |all: bool| {
        let given = (0..SIZE).filter(|&at| all || row[at] > 0.0);
        given.map(|at| format!("{of_row} : {column}-{at} {}\n", row[at])).collect::<String>()
    };
    let identity = std::array::from_fn(|from| std::array::from_fn(|to| f64::from(from == to)));
    let (text, states, rows) = match rng.u8(..8) {
        0 => (of_matrix + &written(&matrix), 0..SIZE, matrix),
        1 => (of_matrix + " identity", 0..SIZE, identity),
        2 => (of_matrix + " uniform", 0..SIZE, [[1.0 / 3.0; SIZE]; SIZE]),
        3 => (format!("{of_row} uniform"), states, [[1.0 / 3.0; SIZE]; SIZE]),
        4 if keyword == 'T' => (format!("{of_row} reset"), states, [START; SIZE]),
        5 => (cells(true), states, [row; SIZE]),
        6 => (format!("{of_row} : * 0\n{}", cells(false)), states, [row; SIZE]),
        _ => (format!("{of_row}{}", written(&[row])), states, [row; SIZE]),
    };
    actions.for_each(|action| table[action][states.clone()].copy_from_slice(&rows[states.clone()]));
    text
}

fn rewards(rng: &mut Rng, table: &mut [Table; SIZE]) -> String {
    let (mut fields, given) = (['a', 's', 's', 'o'].map(|letter| field(rng, letter)), rng.usize(2..=4));
    let mut values = [(); SIZE].map(|()| [(); SIZE].map(|()| f64::from(rng.i8(-9..10))));
    let numbers = match given {
        2 => written(&values),
        3 => written(&values[..1]),
        _ => format!(" {}", values[0][0]),
    };
    values = [values, [values[0]; SIZE], [[values[0][0]; SIZE]; SIZE]][given - 2];
    fields[given..].iter_mut().for_each(|field| field.1 = 0..SIZE);
    for at in 0..SIZE.pow(4) {
        let case @ [action, state, next, seen] = [3, 2, 1, 0].map(|place| at / SIZE.pow(place) % SIZE);
        if fields.iter().zip(case).all(|(field, value)| field.1.contains(&value)) {
            table[action][state][next][seen] = values[next][seen];
        }
    }
    format!("R: {}{numbers}", Vec::from_iter(fields[..given].iter().map(|field| &*field.0)).join(" : "))
}

#[test]
fn later_entries_overrule_earlier_ones_in_every_form() {
    let mut rng = Rng::with_seed(1999);
    for _ in 0..400 {
        let uniform: Table = [[[1.0 / 3.0; SIZE]; SIZE]; SIZE];
        let (mut moves, mut sights, mut earnings) = (uniform, uniform, <[Table; SIZE]>::default());
        let mut text =
            "values: reward\nstates: s-0 s-1 s-2\nactions: a-0 a-1 a-2\nobservations: o-0 o-1 o-2\n".to_owned();
        text += &format!("start:{}\nT: * uniform\nO: * uniform\n", written(&[START]));
        for _ in 0..rng.usize(..20) {
            text += &match rng.u8(..3) {
                0 => probabilities(&mut rng, 'T', &mut moves),
                1 => probabilities(&mut rng, 'O', &mut sights),
                _ => rewards(&mut rng, &mut earnings),
            };
            text.push('\n');
        }
        let game = whole(&text);
        let words = vocabulary(&game).unwrap();
        let value = |state, variable| words.value(state, variable) as usize;
        for (from, action) in game.states().flat_map(|from| game.actions().map(move |action| (from, action))) {
            let (mut found, mut mean) = ([[0.0; SIZE]; SIZE], 0.0);
            for branch in game.branches(from).filter(|branch| branch.action == action) {
                found[value(branch.to, 0)][value(branch.to, 1) - 1] += branch.probability();
            }
            for (next, seen) in (0..SIZE * SIZE).map(|at| (at / SIZE, at % SIZE)) {
                let probability = moves[action.index()][value(from, 0)][next] * sights[action.index()][next][seen];
                assert!((found[next][seen] - probability).abs() < 1e-12, "{text}");
                mean += probability * earnings[action.index()][value(from, 0)][next][seen];
            }
            assert!((words.reward(0)(from, Some(game.action_name(action))).unwrap() - mean).abs() < 1e-12, "{text}");
        }
    }
}

#[test]
fn mangled_files_are_read_or_refused_without_a_panic() {
    let pieces = [
        ":",
        "*",
        "#",
        "//",
        "\"",
        "\n",
        "\r",
        " ",
        "",
        "é",
        "\u{2028}",
        "```",
        "[",
        "]",
        "{",
        "@",
        "$",
        "/",
        "-",
        "0",
        "1",
        "start",
        "reset",
        "\nT: ",
        "\nstate ",
        "\naction ",
        "\nobjective F state = ",
    ];
    let mut rng = Rng::with_seed(6);
    for (original, format) in [(KETTLE, Format::Cassandra), (FERRY, Format::Drn)] {
        for _ in 0..4000 {
            let mut bytes = original.as_bytes().to_vec();
            for _ in 0..rng.usize(1..3) {
                let start = rng.usize(..bytes.len());
                let end = bytes.len().min(start + rng.usize(..4));
                bytes.splice(start..end, pieces[rng.usize(..pieces.len())].bytes());
            }
            invariants::read(&bytes, format);
        }
    }
}
