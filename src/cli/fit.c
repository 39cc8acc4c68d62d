#include "cli/command.h"

const BfCommand bf_fit_command = {"fit", NULL, "fit"};
