//! The models that the gallery lists. `tests/gallery.rs` holds each claim of these stories.

use super::topic::{Example, OWN, PAPER, Topic};

const BALANCE: &str = include_str!("../../../static/games/balance.gim");
const BARTENDER: &str = include_str!("../../../static/games/bartender.gim");
const BOMB: &str = include_str!("../../../static/games/bomb.gim");
const CAT: &str = include_str!("../../../static/games/cat.gim");
const CERNY: &str = include_str!("../../../static/games/cerny.gim");
const COINS: &str = include_str!("../../../static/games/coins.gim");
const CORRIDOR: &str = include_str!("../../../static/games/corridor.gim");
const FOX: &str = include_str!("../../../static/games/fox.gim");
const ICE: &str = include_str!("../../../static/games/ice.gim");
const LOCK: &str = include_str!("../../../static/games/lock.gim");
const MASTERMIND: &str = include_str!("../../../static/games/mastermind.gim");
const MAZE: &str = include_str!("../../../static/games/maze.gim");
const PRIMES: &str = include_str!("../../../static/games/primes.gim");
const ROVER: &str = include_str!("../../../static/games/rover.gim");
const TABLE: &str = include_str!("../../../static/games/table.gim");
const THREE_STATES: &str = include_str!("../../../static/games/three-states.gim");
const TIGER: &str = include_str!("../../../static/games/tiger.gim");

/// Those that ask for a sure win.
pub const PUZZLES: &[Topic] = &[
    Topic {
        title: "The fox in the holes",
        story: "A fox moves to a neighbouring hole each night, and Player 1 may look into one hole a day. She never \
            sees it until she has caught it.",
        look_for: "Six days suffice: press Play through, and watch each miss rule out places. If the fox may stay, no \
            plan is sure, but looking at random finds it.",
        source: "A folk puzzle; see Britnell and Wildon, “Finding a princess in a palace”, 2013",
        compare: None,
        examples: &[
            Example::model("foxholes", "It must move", FOX),
            Example::model("foxholes-lazy", "It may stay", FOX).with("LAZY", "true"),
        ],
    },
    Topic {
        title: "Find the cat",
        story: "A cat hides behind one door, and a dog behind the other. Player 1 must find the cat again and again, \
            and never open the dog's door.",
        look_for: "While the cat may be behind either, no door is safe, so she knocks and listens. A cat that need not \
            answer beats her.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("cat", "It answers", CAT),
            Example::model("cat-shy", "It may keep quiet", CAT).with("SHY", "true"),
        ],
    },
    Topic {
        title: "A robot in the dark",
        story: "A robot wakes up somewhere in a maze, and senses nothing at all. Player 1 steers it, and must stop it on \
            its dock.",
        look_for: "It starts on any of 21 squares. Walking into walls herds them together, until it knows where it is \
            without ever having seen a thing.",
        source: OWN,
        compare: None,
        examples: &[Example::file("lost-robot", MAZE)],
    },
    Topic {
        title: "The unseen lock",
        story: "A program must release a lock exactly if it holds it, but cannot see the lock. Player 1 is the \
            program. She takes the lock for each write, and leaves it for a read.",
        look_for: "The end of a write looks just like the end of a read, so she remembers which it was. If others may \
            free the lock, memory no longer helps.",
        source: "After the locking example that came with the Alpaga of 2009",
        compare: None,
        examples: &[
            Example::model("unseen-lock", "Only she frees it", LOCK),
            Example::model("unseen-lock-stolen", "Others may", LOCK).with("STOLEN", "true"),
        ],
    },
    Topic {
        title: "Three coins",
        story: "Player 1 hears only how many of three coins show heads. She flips one at a time, and wants all heads \
            without ever passing all tails. Her opponent may swap the two that she leaves alone.",
        look_for: "With swaps she can never be sure which coin shows tails, and loses. Without them she wins.",
        source: "Doyen and Raskin, “Games with Imperfect Information: Theory and Algorithms”, 2011",
        compare: None,
        examples: &[
            Example::model("three-coins", "With swaps", COINS),
            Example::model("three-coins-no-swaps", "Without swaps", COINS).with("SWAPS", "false"),
        ],
    },
    Topic {
        title: "Mastermind",
        story: "Player 1 must guess a hidden row of coloured pegs. After each guess she is told how many pegs are \
            right, and how many more have a right colour in the wrong place.",
        look_for: "Under Play, be Player 1, and watch each answer rule out colours. With 3 pegs and 4 colours, 4 \
            guesses always suffice. The game in the shops has 4 pegs and 6 colours, and takes 5. It needs \
            some seconds to build.",
        source: "After the board game of that name",
        compare: None,
        examples: &[Example::file("mastermind", MASTERMIND)],
    },
    Topic {
        title: "The balance",
        story: "One coin among several is too heavy or too light, and Player 1 has only a balance. Each weighing \
            puts equally many coins in both pans. She must find out which coin, and which fault.",
        look_for: "She wins as soon as she knows. A weighing has three outcomes, yet two weighings \
            cannot sort out the 8 cases of 4 coins. Three are enough even for 12 coins, which need some seconds to build.",
        source: "A folk puzzle",
        compare: None,
        examples: &[Example::file("balance", BALANCE)],
    },
    Topic {
        title: "The blind bartender",
        story: "A blindfolded bartender must make four glasses on a spinning tray stand the same way. She turns over \
            one, two side by side, or two on a diagonal.",
        look_for: "She hears nothing until the bell, yet seven moves always suffice. The board shows the patterns that \
            are still possible.",
        source: "A puzzle made known by Martin Gardner, Scientific American, 1979",
        compare: None,
        examples: &[Example::file("glasses", BARTENDER)],
    },
    Topic {
        title: "The rotating table",
        story: "Blindfolded, Player 1 flips coins on a table that her opponent keeps turning. She wants all heads.",
        look_for: "The board lists the ways in which the coins may lie, and each move rules out one. Four coins take 15 \
            moves. With three she loses: the number must be a power of two.",
        source: "Bar Yehuda, Etzion and Moran, “Rotating-table games and derivatives of words”, 1993",
        compare: None,
        examples: &[
            Example::model("rotating-table", "4 coins", TABLE),
            Example::model("rotating-table-3", "3 coins", TABLE).with("FOUR", "false"),
        ],
    },
    Topic {
        title: "Černý's automaton",
        story: "Player 1 must bring an unseen token to one place of a ring, wherever it starts. Action a turns the ring, and \
            b moves the token only from place 0 to place 1.",
        look_for: "Each b merges two possibilities. With 4 places the shortest word has (4 − 1)² = 9 letters before the \
            stop.",
        source: "Černý, “Poznámka k homogénnym experimentom s konečnými automatmi”, 1964",
        compare: None,
        examples: &[Example::file("cerny-ring", CERNY)],
    },
    Topic {
        title: "Prime tracks",
        story: "An unseen runner laps one of several tracks of prime lengths. Player 1 may stop him only at the end \
            of a lap, and until then must always name a track where he is not at the end.",
        look_for: "She must count to 2 · 3 · 5 = 30, so the strategy is exponentially longer than the game.",
        source: "Berwanger, Chatterjee, Doyen, Henzinger and Raje, “Strategy Construction for Parity Games with \
            Imperfect Information”, CONCUR 2008",
        compare: None,
        examples: &[
            Example::model("prime-tracks", "3 tracks", PRIMES),
            Example::model("prime-tracks-4", "4 tracks", PRIMES).with("TRACKS", "4"),
        ],
    },
    Topic {
        title: "The paper's three states",
        story: "Player 1 has a single action, so her opponent makes every choice. The snail should end up in state 3.",
        look_for: "He need never let it leave state 1, and that loop beats her.",
        source: PAPER,
        compare: None,
        examples: &[
            Example::model("snail", "It may dawdle", THREE_STATES),
            Example::model("snail-moves", "It must move", THREE_STATES).with("DAWDLES", "false"),
        ],
    },
];

/// Those that are won with probability 1, and not surely.
pub const CHANCE: &[Topic] = &[
    Topic {
        title: "The thirsty rover",
        story: "A rover with a small tank and a noisy sensor must drill under the right rock. It has one try, and \
            refuels only at its base.",
        look_for: "Silence proves nothing, so it goes back and forth until it hears a beep. With one unit less in the \
            tank it cannot be certain. Nor can it with the slightest false alarm, yet by sensing again and again it comes \
            as near to probability 1 as it likes.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("rover", "Tank of 5", ROVER),
            Example::model("rover-small-tank", "Tank of 4", ROVER).with("TANK", "4"),
            Example::model("rover-false-alarms", "False alarms", ROVER)
                .with("FALSE_ALARM", "0.01")
                .asking("Pmax=? [ working U struck_water ]"),
        ],
    },
    Topic {
        title: "The corridor dance",
        story: "Two people in a corridor keep stepping to the same side, and one of them does it on purpose. Player 1 \
            must get past him.",
        look_for: "He foresees any fixed rule, but not a coin: by tossing one she gets past with probability 1. If he \
            sees her step first, nothing helps.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("corridor", "They step together", CORRIDOR),
            Example::model("corridor-peeks", "He steps second", CORRIDOR).with("PEEKS", "true"),
        ],
    },
    Topic {
        title: "Fog on the ice",
        story: "A penguin that slips without noticing must find the one bridge over open water. In the fog it sees only \
            the shore and a flag.",
        look_for: "Counting steps is no use, so it looks for the flag before it heads south. Under Play, as Player 1, \
            see which steps the shield bars. Without the flag it may fall in.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("ice", "With the flag", ICE),
            Example::model("ice-no-flag", "Without it", ICE).with("FLAG", "false"),
        ],
    },
];

/// Those that ask for a number.
pub const VALUES: &[Topic] = &[
    Topic {
        title: "The bomb",
        story: "Player 1 must cut the right one of two wires, and her tests are neither safe nor sure. Each points the wrong \
        way one time in five, and sets the bomb off one time in twenty.",
        look_for: "No plan is certain, so she weighs one risk against the other: she tests until one wire leads by two, and \
        wins with probability 0.812. Under Play, watch her belief move with each test.",
        source: OWN,
        compare: None,
        examples: &[Example::file("bomb", BOMB)],
    },
    Topic {
        title: "The tiger",
        story: "A tiger waits behind one of two doors, and a prize behind the other. Player 1 may pay to listen, but her ears \
        can deceive her. Once she opens a door, both are hidden anew.",
        look_for: "One growl is too little to go on: she listens until one side leads by two. Under Sensors, see what her \
        ears are worth. In a din she does best never to open a door.",
        source: "After Kaelbling, Littman and Cassandra, “Planning and acting in partially observable stochastic domains”, 1998",
        compare: None,
        examples: &[
            Example::model("tiger", "Good ears", TIGER),
            Example::model("tiger-din", "In a din", TIGER).with("EARS", "0.5"),
        ],
    },
];
