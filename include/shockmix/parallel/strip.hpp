// This is the march for a kernel that needs neighbours in x and y at once. The tile is a strip one chunk wide, and
// the team moves up it a row at a time. What a lane shares with its neighbours is in scratch; its own past is in rings.
#pragma once

#include "shockmix/parallel/march.hpp"

namespace shockmix {

/// Results trail the cells that they come from by up to `Lag` lanes, so the first lanes only supply the others.
template <class Lanes, int Words, int Lag> class Strip {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr int alignment = scratch_alignment, margin = alignment / int(sizeof(Real));
  static constexpr int fitting = (max_scratch_bytes - 2 * alignment) / (Words * int(sizeof(Real)));

 public:
  static constexpr bool across = true;
  static constexpr int lead = round_up(Lag, Lanes::width);
  /// A CPU's team is one thread, which keeps the rows to itself. Its strips are wide, so that the lead costs little.
  static constexpr int chunk = Lanes::on_cpu ? 128 : min(fitting, 64);
  static constexpr int scratch_bytes = Lanes::on_cpu ? 0 : Words * chunk * int(sizeof(Real)) + 2 * alignment;
  static_assert(chunk > lead && scratch_bytes <= max_scratch_bytes);

  static constexpr int team_size() { return Lanes::team_size(chunk); }
  static TileShape tile(int team_size) {
    return {{(Lanes::width == 1 ? min(int(chunk), team_size) : chunk) - lead, Lanes::width == 1 ? 32 : 128, 1}, 1};
  }

  SHOCKMIX_INLINE explicit Strip(const Team& team) {
    if constexpr (scratch_bytes > 0) free_ = scratch_of<Real>(team, scratch_bytes) + margin;
  }

  /// This has a record for each lane of the current row. Below lane 0 lies rubbish, which only the lead ever sees.
  template <class Record> class Row {
   public:
    SHOCKMIX_INLINE explicit Row(Strip& strip) : shared_(strip.free_) {
      if constexpr (!Lanes::on_cpu) strip.free_ += words_in<V, Record> * chunk;
    }
    SHOCKMIX_INLINE void put(int i, const Record& record) { rows().store(i, record); }
    SHOCKMIX_INLINE Record get(int i) const { return rows().load(i); }
    template <int Back> SHOCKMIX_INLINE Record get(int i) const {
      if constexpr (!Lanes::on_cpu) SHOCKMIX_RELOAD;  // A record that stayed in registers between its uses would spill.
      return get(i - Back);
    }

   private:
    static constexpr int pitch = Lanes::on_cpu ? chunk + margin : chunk;

    SHOCKMIX_INLINE ScratchRows<V, Record, pitch> rows() const { return {Lanes::on_cpu ? own_ + margin : shared_}; }

    Real* shared_;
    alignas(Lanes::on_cpu ? alignment
                          : alignof(Real)) mutable Real own_[Lanes::on_cpu ? words_in<V, Record> * pitch : 1];
  };

  template <class Record, int History> using Past =
      Ring<Lanes, Record, History, Lanes::width == 1 ? 1 : chunk / Lanes::width>;

 private:
  Real* free_ = nullptr;
};

}  // namespace shockmix
