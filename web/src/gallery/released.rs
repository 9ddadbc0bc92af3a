//! The examples that the gallery no longer lists, nearly all .gii files. Links and course pages name them, so each must stay the game that it is.

use super::topic::{Comparison, Example, PAPER, Topic};

const MUTEX: &str = include_str!("../../../static/games/mutex.gim");

pub const RELEASED: &[Topic] = &[
    Topic {
        title: "Find the cat",
        story: "A cat hides behind one of two doors, a dog behind the other. Player 1 must find the cat again and \
            again, and never open the dog's door. She cannot see the state. Her knowledge is the set of states that \
            she may be in.",
        look_for: "Knowing only {catLeft, catRight}, no door is safe, so she knocks. Open Play and watch her \
            knowledge shrink.",
        source: "Written for this gallery",
        compare: None,
        examples: &[Example::file("doors", include_str!("../../../static/games/doors.gii"))],
    },
    Topic {
        title: "The paper's three states",
        story: "Player 1 has a single action, so Player 2 makes every choice. State 2 is the target and state 3 has an \
            even priority, but from state 1 he need never move on.",
        look_for: "States 2 and 3 are winning cells. The play that beats her is a loop on priority 1.",
        source: PAPER,
        compare: None,
        examples: &[Example::file("three-states", include_str!("../../../static/games/three-states.gii"))],
    },
    Topic {
        title: "Mutual exclusion",
        story: "Two processes share two flags and a turn. Player 1 is the left one, and picks one of eight guards for \
            its waiting loop without seeing the right one's line. They must never both be critical, and she must not \
            starve. A state reads left.right.turn, with + if the right process has just moved.",
        look_for: "With all guards she may change hers in every round, so the table names any that does the right \
            thing just then. Fix a single guard, and only C8, flag[2] and turn = 2, wins. That is Peterson's protocol.",
        source: PAPER,
        compare: None,
        examples: &[
            Example::family("mutex", "All guards", "mutex 0"),
            Example::family("mutex-c1", "C1", "mutex 1"),
            Example::family("mutex-c2", "C2", "mutex 2"),
            Example::family("mutex-c3", "C3", "mutex 3"),
            Example::family("mutex-c4", "C4", "mutex 4"),
            Example::family("mutex-c5", "C5", "mutex 5"),
            Example::family("mutex-c6", "C6", "mutex 6"),
            Example::family("mutex-c7", "C7", "mutex 7"),
            Example::family("mutex-c8", "C8", "mutex 8"),
        ],
    },
    Topic {
        title: "Mutual exclusion",
        story: "Which guard keeps two processes out of each other's critical section? Player 1 picks one of eight for \
            the left one's waiting loop, and that process must not starve.",
        look_for: "Only C(8) wins: wait while the other's flag is up and it is the other's turn. That is Peterson's \
            protocol. Guards 3, 6 and 7 let both in at once. Under the others the left one can starve: it waits for \
            ever, though both keep getting their turns.",
        source: PAPER,
        compare: Some(Comparison { ranges: "GUARD=1..8", prefix: "C" }),
        examples: &[
            Example::model("peterson", "She picks", MUTEX),
            Example::model("peterson-c1", "C1", MUTEX).with("GUARD", "1"),
            Example::model("peterson-c2", "C2", MUTEX).with("GUARD", "2"),
            Example::model("peterson-c3", "C3", MUTEX).with("GUARD", "3"),
            Example::model("peterson-c4", "C4", MUTEX).with("GUARD", "4"),
            Example::model("peterson-c5", "C5", MUTEX).with("GUARD", "5"),
            Example::model("peterson-c6", "C6", MUTEX).with("GUARD", "6"),
            Example::model("peterson-c7", "C7", MUTEX).with("GUARD", "7"),
            Example::model("peterson-c8", "C8", MUTEX).with("GUARD", "8"),
        ],
    },
    Topic {
        title: "The unseen lock",
        story: "A program takes a lock for each write, and must release it afterwards exactly if it holds it. It sees \
            where it is in its own code, but never the lock.",
        look_for: "{doneHeld} and {doneFree} both win, but their union does not. The machine remembers the one bit \
            that tells them apart.",
        source: "After the locking example that came with the Alpaga of 2009",
        compare: None,
        examples: &[Example::file("lock", include_str!("../../../static/games/lock.gii"))],
    },
    Topic {
        title: "Three coins",
        story: "Player 1 hears only how many of three coins show heads. She names one to flip, and wants all heads \
            without ever passing all tails. Player 2 may swap the two coins that she did not name.",
        look_for: "With swaps she can never be sure which coin shows tails, and loses. Without them she wins.",
        source: "Doyen and Raskin, “Games with Imperfect Information: Theory and Algorithms”, 2011",
        compare: None,
        examples: &[
            Example::family("coins", "With swaps", "coins 1"),
            Example::family("coins-no-swaps", "Without swaps", "coins 0"),
        ],
    },
    Topic {
        title: "The blind bartender",
        story: "Four glasses stand on a tray, some upside down. A blindfolded bartender in boxing gloves turns over one \
            or two, and then the tray is spun. A bell rings once all four stand the same way.",
        look_for: "She learns nothing until the bell, yet seven moves always suffice. The strategy is a word.",
        source: "A puzzle made known by Martin Gardner, Scientific American, 1979",
        compare: None,
        examples: &[Example::file("bartender", include_str!("../../../static/games/bartender.gii"))],
    },
    Topic {
        title: "The rotating table",
        story: "Coins lie round a table. Blindfolded, Player 1 says which places to flip, marked x, but Player 2 turns \
            the table first. She wants all heads.",
        look_for: "Four coins take 15 moves. With three she loses: the number must be a power of two.",
        source: "Bar Yehuda, Etzion and Moran, “Rotating-table games and derivatives of words”, 1993",
        compare: None,
        examples: &[Example::family("table", "4 coins", "table 4"), Example::family("table-3", "3 coins", "table 3")],
    },
    Topic {
        title: "The fox in the holes",
        story: "A fox hides in one of five holes in a row, and moves to a neighbouring hole each night. Each day Player \
            1 looks into one hole.",
        look_for: "Six days suffice. Try it yourself under Play, as Player 1. If the fox may stay, nothing does.",
        source: "A folk puzzle; see Britnell and Wildon, “Finding a princess in a palace”, 2013",
        compare: None,
        examples: &[
            Example::family("fox", "It must move", "fox 5"),
            Example::family("fox-stays", "It may stay", "lazy-fox 5"),
        ],
    },
    Topic {
        title: "Černý's automaton",
        story: "Action a turns a ring of four states, and b merges state 0 into state 1. Player 1 sees nothing, and must \
            come to know that she is in state 1.",
        look_for: "The shortest word has (4 − 1)² = 9 letters. Ranks matter: a alone is always safe, and never wins.",
        source: "Černý, “Poznámka k homogénnym experimentom s konečnými automatmi”, 1964",
        compare: None,
        examples: &[Example::family("cerny", "", "cerny 4")],
    },
    Topic {
        title: "A robot in a maze",
        story: "A robot feels the walls round it and nothing else. It must come back to its dock, square 0_0, again and \
            again.",
        look_for: "Squares with the same walls share an observation. Start a play from a large winning cell, and watch \
            the robot work out where it is.",
        source: "Written for this gallery",
        compare: None,
        examples: &[Example::family("maze", "", "maze 5 1")],
    },
    Topic {
        title: "Prime loops",
        story: "Unseen, the play is in one of several loops of prime lengths. Player 1 may say stop only when every loop \
            is at its end, and before that must always name a loop that is not.",
        look_for: "She must count to the product of the lengths, so the strategy is exponentially longer than the game.",
        source: "Berwanger, Chatterjee, Doyen, Henzinger and Raje, “Strategy Construction for Parity Games with \
            Imperfect Information”, CONCUR 2008",
        compare: None,
        examples: &[
            Example::family("primes", "3 loops", "primes 3"),
            Example::family("primes-4", "4 loops", "primes 4"),
            Example::family("primes-6", "6 loops", "primes 6"),
        ],
    },
];
