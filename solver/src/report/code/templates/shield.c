// A shield in C99, written by Alpaga. It allocates nothing, and calls no library.
//
// @
//
//     alpaga_shield shield;
//     alpaga_seen seen = read_sensors();
//     alpaga_result result = alpaga_start(&shield, &seen);
//     while (result == ALPAGA_PLAY) {
//         alpaga_action action = choose_among(shield.allowed);
//         perform(action);
//         seen = read_sensors();
//         result = alpaga_step(&shield, action, has_ended() ? NULL : &seen);
//     }
//
// Include this file in one of yours. In any other, define ALPAGA_DECLARATIONS_ONLY before you do.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// @

typedef enum {
    ALPAGA_PLAY,       // Play one of the allowed actions.
    ALPAGA_ENDED,      // The play has ended, or there is no more to gain in it.
    ALPAGA_IMPOSSIBLE, // In the model that cannot be seen now. The shield stays as it was.
    ALPAGA_BARRED,     // That action was not allowed. The shield stays as it was.
} alpaga_result;

typedef struct {
    bool allowed[ALPAGA_ACTIONS];      // For each action, whether she may play it now.
    size_t count;                      // How many states she thinks possible.
    alpaga_index known[ALPAGA_WIDEST]; // Those states, in ascending order.
    alpaga_index next[ALPAGA_WIDEST];  // Room for a step, so that it needs no large stack.
} alpaga_shield;

// Begins a play with what she sees first.
alpaga_result alpaga_start(alpaga_shield *shield, const alpaga_seen *seen);

// Goes on with her action, and what she sees after it. Where a model's play has ended, as at its
// target, she sees only that: pass NULL, here and to alpaga_start.
alpaga_result alpaga_step(alpaga_shield *shield, alpaga_action action, const alpaga_seen *seen);

#ifndef ALPAGA_DECLARATIONS_ONLY

// @

// Whether a row holds all the states that she thinks possible.
static bool alpaga_holds(size_t row, const alpaga_shield *shield) {
    const size_t end = alpaga_rows[row + 1].first_member;
    size_t low = alpaga_rows[row].first_member;
    for (size_t at = 0; at < shield->count; at++) {
        size_t high = end;
        while (low < high) {
            const size_t middle = low + (high - low) / 2;
            if (alpaga_members[middle] < shield->known[at]) low = middle + 1;
            else high = middle;
        }
        if (low == end || alpaga_members[low] != shield->known[at]) return false;
    }
    return true;
}

// Her knowledge moves on. The rows of least rank that hold it then give the allowed actions.
static alpaga_result alpaga_enter(alpaga_shield *shield, size_t action, const alpaga_seen *seen) {
    const alpaga_index observation = alpaga_find(seen);
    size_t count = 0;
    for (size_t at = 0; at < shield->count; at++) {
        const size_t from = shield->known[at], end = alpaga_states[from + 1].first_move;
        for (size_t move = alpaga_states[from].first_move; move < end; move++) {
            if (alpaga_moves[move].action != action) continue;
            if (alpaga_moves[move].observation != observation) continue;
            const alpaga_index to = alpaga_moves[move].to;
            size_t place = 0;
            while (place < count && shield->next[place] < to) place++;
            if (count == ALPAGA_WIDEST || (place < count && shield->next[place] == to)) continue;
            for (size_t later = count++; later > place; later--) {
                shield->next[later] = shield->next[later - 1];
            }
            shield->next[place] = to;
        }
    }
    if (count == 0) return ALPAGA_IMPOSSIBLE;

    const alpaga_index end = alpaga_states[shield->next[0]].end;
    bool has_ended = end != 0;
    for (shield->count = 0; shield->count < count; shield->count++) {
        shield->known[shield->count] = shield->next[shield->count];
        has_ended = has_ended && alpaga_states[shield->next[shield->count]].end == end;
    }
    for (size_t at = 0; at < ALPAGA_ACTIONS; at++) shield->allowed[at] = false;
    alpaga_result result = ALPAGA_ENDED;
    for (size_t row = 0; !has_ended && row != ALPAGA_ROWS; row++) {
        if (result == ALPAGA_PLAY && alpaga_rows[row].rank != alpaga_rows[row - 1].rank) break;
        if (!alpaga_holds(row, shield)) continue;
        shield->allowed[alpaga_rows[row].action] = true;
        result = ALPAGA_PLAY;
    }
    return result;
}

alpaga_result alpaga_start(alpaga_shield *shield, const alpaga_seen *seen) {
    for (size_t at = 0; at < ALPAGA_ACTIONS; at++) shield->allowed[at] = false;
    shield->count = 1;
    shield->known[0] = 0;
    return alpaga_enter(shield, 0, seen);
}

alpaga_result alpaga_step(alpaga_shield *shield, alpaga_action action, const alpaga_seen *seen) {
    if ((size_t)action >= ALPAGA_ACTIONS || !shield->allowed[action]) return ALPAGA_BARRED;
    return alpaga_enter(shield, (size_t)action, seen);
}

#endif
