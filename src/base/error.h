/* Errors as values: a status that travels up the stack, and a message written where it arose. */
#ifndef TW_BASE_ERROR_H
#define TW_BASE_ERROR_H

#include <thalweg/thalweg.h>

#define TW_PRINTF(text, first) __attribute__((format(printf, text, first)))

void tw_error_set(thalweg_error *error, const char *format, ...) TW_PRINTF(2, 3);

/* If STATUS is a failure, puts "PLACE: " before the message. Returns STATUS. */
thalweg_status tw_error_locate(thalweg_status status, thalweg_error *error, const char *place);

/* Each sets the message and evaluates to a status: the user's input is bad, or the work failed. */
#define TW_REFUSE(error, ...) (tw_error_set(error, __VA_ARGS__), THALWEG_BAD_INPUT)
#define TW_FAIL(error, ...) (tw_error_set(error, __VA_ARGS__), THALWEG_FAILED)

/* Returns early, so a function that uses it must own nothing: its caller cleans up. */
#define TW_TRY(call)                          \
    do {                                      \
        const thalweg_status tried_ = (call); \
        if (tried_ != THALWEG_OK)             \
            return tried_;                    \
    } while (0)

/* Sends one line of text to the observer, if there is one. */
void tw_note(const thalweg_observer *observer, const char *format, ...) TW_PRINTF(2, 3);

#endif
