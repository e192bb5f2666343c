#pragma once

#include "transfer/form.hpp"

namespace sideman::transfer {

/// The default mapping, between forms from findForm(): grooves to grooves, and fills to fills if the source
/// has any. Several clusters may share a target. It makes the transitions of the result most like the
/// source's own, and keeps light and heavy patterns in their order.
Mapping mapByRole(const Form& base, const Form& source);

} // namespace sideman::transfer
