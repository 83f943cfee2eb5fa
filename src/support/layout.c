/* A field appended to a public struct must lie beyond the `size` of every older program. So no
 * struct may end in padding of the compiler's; name its new last member here. */
#include "polarcons.h"

#define ENDS_WITH(type, member)                                                                    \
    _Static_assert(offsetof(type, member) + sizeof(((type *)NULL)->member) == sizeof(type),        \
                   #type " must end with " #member ", and without hidden padding")

ENDS_WITH(polarcons_shape, last_padding);
ENDS_WITH(polarcons_properties, ensemble_decoders);
ENDS_WITH(polarcons_decoder, padding);
ENDS_WITH(polarcons_options, nodes_padding);
ENDS_WITH(polarcons_bler, counted_high);
ENDS_WITH(polarcons_threshold, padding);
ENDS_WITH(polarcons_spectrum, padding);
ENDS_WITH(polarcons_report, nodes_padding);
ENDS_WITH(polarcons_bounds, converse);
ENDS_WITH(polarcons_family, interleaver);
ENDS_WITH(polarcons_sequence_report, mean_margin_db);
