/* What the libFuzzer targets share. Each runs in a directory of its own, and may write there. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "base/error.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, so that the fuzzer keeps the input. */
void require(bool holds);

void save(const char *path, const void *data, size_t size);

/* Bad input must be called that, with a message; nothing else may fail. Returns whether it was
 * read. */
bool is_accepted(thalweg_status status, const thalweg_error *error);

/* They keep the database of units from one input to the next, and nothing else. */
struct tw_read_context *fresh_readers(void);

#endif
