/* Well-known models that are not in the catalogue. */
#pragma once

extern const char LORENZ[], ROSSLER[], HENON[], MACKEY_GLASS[], HASTINGS_POWELL[], VAN_DER_POL[];
extern const char CIRCLE_MAP[], STANDARD_MAP[], NICHOLSON_BAILEY[], TENT_MAP[], DUFFING[];
