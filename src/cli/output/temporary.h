/* The one temporary file that exists at a time. No error and no signal that can be caught
 * leaves it behind. */
#ifndef POLARCONS_CLI_OUTPUT_TEMPORARY_H
#define POLARCONS_CLI_OUTPUT_TEMPORARY_H

#include <stdbool.h>

enum { PATH_CAPACITY = 4096 };

void temporary_watch_signals(void);
/* Creates it in the folder of `path`. Returns its descriptor, or -1 with errno. */
int temporary_create(const char *path);
/* Renames it to `path`, and syncs the folder. False with errno. */
bool temporary_replace(const char *path);
void temporary_remove(void);
/* Leaves it where it is for good, and gives its name; null if it has been renamed. */
const char *temporary_keep(void);

#endif
