#include "cli/command.h"

const BfCommand bf_data_command = {"data", NULL, "data"};
