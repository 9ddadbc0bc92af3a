// A controller in C99, written by Alpaga. It allocates nothing, and calls no library.
//
// @
//
//     alpaga_controller controller;
//     alpaga_seen seen = read_sensors();
//     alpaga_result result = alpaga_start(&controller, &seen);
//     while (result == ALPAGA_PLAY) {
//         perform(controller.action);
//         seen = read_sensors();
//         result = alpaga_step(&controller, has_ended() ? NULL : &seen);
//     }
//
// Include this file in one of yours. In any other, define ALPAGA_DECLARATIONS_ONLY before you do.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// @

typedef enum {
    ALPAGA_PLAY,       // Play the controller's action.
    ALPAGA_ENDED,      // The play has ended, or there is no more to gain in it.
    ALPAGA_IMPOSSIBLE, // In the model that cannot be seen now. The controller stays as it was.
} alpaga_result;

typedef struct {
    alpaga_action action; // What to play, after ALPAGA_PLAY.
    alpaga_index state;
} alpaga_controller;

// Begins a play with what she sees first.
alpaga_result alpaga_start(alpaga_controller *controller, const alpaga_seen *seen);

// Goes on with what she sees after the controller's action. Where a model's play has ended, as at
// its target, she sees only that: pass NULL, here and to alpaga_start.
alpaga_result alpaga_step(alpaga_controller *controller, const alpaga_seen *seen);

#ifndef ALPAGA_DECLARATIONS_ONLY

// @

alpaga_result alpaga_start(alpaga_controller *controller, const alpaga_seen *seen) {
    controller->action = (alpaga_action)0;
    controller->state = 0;
    return alpaga_step(controller, seen);
}

alpaga_result alpaga_step(alpaga_controller *controller, const alpaga_seen *seen) {
    const alpaga_index observation = alpaga_find(seen), from = controller->state;
    if (from != 0 && alpaga_states[from].action == ALPAGA_NO_ACTION) return ALPAGA_ENDED;
    for (size_t at = alpaga_states[from].first_move; at < alpaga_states[from + 1].first_move; at++) {
        if (alpaga_moves[at].observation != observation) continue;
        controller->state = alpaga_moves[at].to;
        if (alpaga_states[controller->state].action == ALPAGA_NO_ACTION) return ALPAGA_ENDED;
        controller->action = (alpaga_action)alpaga_states[controller->state].action;
        return ALPAGA_PLAY;
    }
    return ALPAGA_IMPOSSIBLE;
}

#endif
