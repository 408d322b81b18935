// These are compiled as one unit, since the standard headers take longer than most of them do.

#include "keys/dictionary.cc"
#include "keys/factorize.cc"
#include "keys/groups.cc"
#include "keys/key_table.cc"
#include "keys/ranking.cc"
#include "keys/tails.cc"
#include "keys/text_order.cc"
#include "keys/text_table.cc"
