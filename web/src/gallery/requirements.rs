//! The models whose objective is a list of requirements. `tests/gallery.rs` holds each claim of these stories.

use super::topic::{Comparison, Example, OWN, PAPER, Topic};

const COURIER: &str = include_str!("../../../static/games/courier.gim");
const GUARDS: &str = include_str!("../../../static/games/guards.gim");
const LIFT: &str = include_str!("../../../static/games/lift.gim");
const PUMP: &str = include_str!("../../../static/games/pump.gim");
const SENDER: &str = include_str!("../../../static/games/sender.gim");

pub const REQUIREMENTS: &[Topic] = &[
    Topic {
        title: "Mutual exclusion",
        story: "Which guard keeps two processes out of each other's critical section? Player 1 picks one of eight for \
            the left one's waiting loop, and that process must not starve while both keep getting their turns.",
        look_for: "Only C(8) wins: wait while the other's flag is up and it is the other's turn. That is Peterson's \
            protocol. Guards 3, 6 and 7 let both in at once, and under the others the left one can starve.",
        source: PAPER,
        compare: Some(Comparison { ranges: "GUARD=1..8", prefix: "C" }),
        examples: &[Example::file("mutual-exclusion", GUARDS)],
    },
    Topic {
        title: "The sender",
        story: "Player 1 sends messages over a link that loses packets and acknowledgements. Each must arrive exactly \
            once, and she may mark a packet with one bit.",
        look_for: "She repeats bit 0 until it is acknowledged, goes on, and does the same with bit 1. Nobody told her: \
            that is the alternating-bit protocol. If she hears nothing, she loses.",
        source: "The protocol is that of Bartlett, Scantlebury and Wilkinson, 1969",
        compare: None,
        examples: &[
            Example::model("sender", "She hears him", SENDER),
            Example::model("sender-deaf", "She hears nothing", SENDER).with("ACKS", "false"),
        ],
    },
    Topic {
        title: "The lift",
        story: "A lift with a motor that may stall must serve every call. Player 1 drives it, and its only switch is at \
            the ground floor.",
        look_for: "She counts floors from the switch. If she cannot feel a stall she loses count, and two of the \
            guarantees conflict. Sensors tells what she needs to see.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("lift", "She feels a stall", LIFT),
            Example::model("lift-numb", "She does not", LIFT).with("FEELS", "false"),
        ],
    },
    Topic {
        title: "The pump",
        story: "A valve may stick or a pump may die, and Player 1 must come to know which. Either fault stops the flow.",
        look_for: "Once the flow stops she shuts the valve and runs the pump: pressure means that the pump lives. \
            Without the gauge the two faults look the same for ever.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("pump", "With the gauge", PUMP),
            Example::model("pump-no-gauge", "Without it", PUMP).with("GAUGE", "false"),
        ],
    },
    Topic {
        title: "The courier",
        story: "A courier must call at a safe house, and a watcher must never know that she is there. He sees which \
            street she is on, and has one camera.",
        look_for: "On her way, the watcher can never rule out the place next door. A camera at the house itself makes \
            the two guarantees conflict.",
        source: OWN,
        compare: None,
        examples: &[
            Example::model("courier", "Camera far off", COURIER),
            Example::model("courier-watched", "Camera at the house", COURIER).with("CAMERA", "3"),
        ],
    },
];
