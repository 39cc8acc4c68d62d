#include "cli/command.h"

const BfCommand bf_forecast_command = {"forecast", NULL, "forecast"};
