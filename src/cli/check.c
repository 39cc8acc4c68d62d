#include "cli/command.h"

const BfCommand bf_check_command = {"check", NULL, "check"};
