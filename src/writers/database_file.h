/* What GeoPackages and MBTiles share as files of SQLite. */
#pragma once

#include "base/fault.h"

/* Whether it is a regular file, and not empty. */
bool database_file_exists(const char *path);

/* SQLite would replay the journal of a file that is gone into a new file of its name. */
bool database_file_check_no_journal(const char *path, fault_t *fault);
