//! The in-page guide to the terms and the format.

use yew::prelude::*;

use crate::views::with_code;

const TERMS: [(&str, &str); 9] = [
    ("A round", "Player 1 picks an action. Player 2 picks one of the transitions that carry it."),
    (
        "Observation",
        "A set of states that look alike. Player 1 is told only the observation of each state, the first included.",
    ),
    (
        "Knowledge",
        "The states that the play may be in, given everything that she has played and seen. Such a set is also called a cell.",
    ),
    (
        "Winning",
        "She wins once her knowledge lies inside TARGET. She also wins if it always lies inside SAFE and the least \
         priority that occurs infinitely often is even.",
    ),
    (
        "Probability 1",
        "To win surely she must beat the worst of luck. To win with probability 1 she may rely on chance being fair, and \
         toss coins herself. The table then lists every action that keeps the win: a shield.",
    ),
    (
        "Winning cells",
        "The largest knowledge with which she can force a win. Every smaller set wins too, so only these are listed: an antichain.",
    ),
    ("Strategy", "A table. Of the rows whose set contains her knowledge, she plays one with the least rank."),
    ("SINK", "Where a move that the file leaves out leads. It loses. Adding these moves is called totalization."),
    (
        "CPre",
        "The controllable predecessors: the knowledge from which one action surely leads into a given set of cells.",
    ),
];

const FORMAT: &str = "\
ALPHABET : go, wait     # Player 1's actions
STATES : a, b, home
INIT : a, b             # where the play may start
SAFE : a, b, home       # without this line, all are safe
TARGET : home           # optional
TRANS :
a, b, go                # from, to, action
b, home, go
home, home, go
OBS :
a, b : 1                # states that look alike : priority
home : 0";

const MODEL: &str = "\
game                    // or pomdp, or mdp
const int N = 3;
observables x endobservables
module walker
  x : [0..N] init 0;
  wet : bool init any;  // Player 2 picks
  [step] x < N -> 0.9 : (x' = x + 1) + 0.1 : true;
  for i in 0..N [jump(i)] !wet -> (x' = i);
endmodule
objective almost F x = N;
draw \"🚶\" at (x, 1);";

const OBJECTIVES: [(&str, &str); 8] = [
    ("F b", "Reach a state where b holds."),
    ("a U b", "The same, and keep a true until then. With W in place of U, b need never come."),
    ("G a", "Keep a true for ever."),
    ("G F b", "Make b true again and again. F G b makes it true for good."),
    ("parity e", "The least value of e that comes again and again must be even."),
    ("sure, almost", "Before an objective: win surely, or with probability 1."),
    ("Pmax=? [ F b ]", "Asks for a number: her greatest probability. Pmin asks for the least, and Pmax>=0.9 compares."),
    ("Rmin=? [ F b ]", "Her least expected cost until b holds. C<=10 counts ten moves, and Cdiscount=0.95 discounts."),
];

const REQUIREMENTS: [(&str, &str); 6] = [
    (
        "Any formula",
        "`X`, `F`, `G`, `U`, `W` and `R` nest freely, as in `G (request => F grant)`. They may speak of what she cannot see.",
    ),
    ("Step bounds", "`F<=3 b` is `b` within three moves. `G<=k` and `U<=k` count in the same way."),
    (
        "assume, guarantee",
        "In place of `objective`, as often as you like: `assume G F !lost; guarantee G F sent;` She must meet every guarantee in each play that meets the assumptions.",
    ),
    ("Knowledge", "`K(b)` holds where she knows that `b` is true, and `knows(x)` where she knows the value of `x`."),
    ("Observers", "After `observer eve sees y;`, `K[eve](b)` says what Eve knows. `G !K[eve](b)` keeps `b` secret."),
    (
        "Controller",
        "Under such a formula, knowledge may not be memory enough. Her table then has a column for the memory.",
    ),
];

const ARRAYS: [(&str, &str); 6] = [
    (
        "An array",
        "`a : array[1..N] of bool init any;` has the entries `a[1]` to `a[N]`. In her knowledge, `?` is an entry that may be anything.",
    ),
    ("A table", "`const array[1..3] of int FEE = {3, 1, 4};`"),
    ("Quantifiers", "`forall`, `exists`, `count`, `sum`, `min` and `max`, as in `count(i in 1..N : a[i])`."),
    ("Parameters", "`formula near(i) = abs(i - x) = 1;` is used as `near(3)`."),
    ("Many moves", "`for g in array[1..N] of bool if g[1] [guess(g)] …` is a command for each such array."),
    ("Many updates", "`forall(i in 1..N : (a[i]' = false))`, and for chance `sum(i in 1..N : 1/N : (x' = i))`."),
];

const KEYS: [(&str, &str); 4] = [
    ("Ctrl+Enter", "Solve. Small games are also solved as you type."),
    ("Ctrl+Space", "Complete a name."),
    ("Ctrl+F", "Search and replace in the editor."),
    ("Arrows, + and −", "Pan and zoom a graph that has the focus. With a mouse, drag it, or hold Ctrl and scroll."),
];

#[component]
pub fn Guide() -> Html {
    let list = |entries: &[(&'static str, &'static str)]| {
        html! { <dl class="terms">{for entries.iter().map(|&(term, meaning)| html! {<><dt>{term}</dt><dd>{with_code(meaning)}</dd></>})}</dl> }
    };
    html! {<>
        <p><a href="manual/index.html">{"The manual"}</a>{" has a tutorial, guides to tasks and the whole reference."}</p>
        <h3>{"The terms"}</h3>
        {list(&TERMS)}
        <h3>{"A model"}</h3>
        <pre tabindex="0">{MODEL}</pre>
        <p>{"This is the PRISM language with a few additions, so a PRISM model opens as it is, alone or with its .props file."}</p>
        {list(&OBJECTIVES)}
        <h3>{"Requirements"}</h3>
        {list(&REQUIREMENTS)}
        <h3>{"Arrays and quantifiers"}</h3>
        {list(&ARRAYS)}
        <h3>{"A list of states: the .gii format"}</h3>
        <pre tabindex="0">{FORMAT}</pre>
        <p>{"Commas or blanks separate names. PGSolver, .pomdp and .drn files are read too. Nothing that you write leaves your browser."}</p>
        <h3>{"Keys"}</h3>
        {list(&KEYS)}
        <p>
            <a href="course.html">{"A short lesson"}</a>
            {" has an exercise for each question that Alpaga answers. The games and the method are those of Berwanger, Chatterjee, De Wulf, Doyen and Henzinger, "}
            <cite>{"Alpaga: A Tool for Solving Parity Games with Imperfect Information"}</cite>{", TACAS 2009."}
        </p>
        <p>
            {"Alpaga is under the "}<a href="LICENSE.txt">{"MIT licence"}</a>{". It bundles Graphviz, CodeMirror and other works: see the "}
            <a href="NOTICES.txt">{"third-party notices"}</a>{"."}
        </p>
    </>}
}
