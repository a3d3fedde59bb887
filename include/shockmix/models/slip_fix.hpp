#pragma once

namespace shockmix {

/// Averaging across a slip line turns kinetic energy into heat, and so into a false pressure. The fixes of Shyue
/// (1999, Sect. 5) carry the tangential or the total kinetic energy as one more unknown.
enum class SlipFix { none, tangential, total };

}  // namespace shockmix
