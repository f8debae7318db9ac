#include "trace/pieces.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <shared_mutex>
#include <utility>
#include <vector>

#include "base/parallel.h"
#include "base/status.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {

// One piece's references, before it joins the trace.
class Piece final : public AccessSink {
 public:
  Piece(TraceBuilder& builder, std::shared_mutex& numbering_mutex)
      : builder_(builder), numbering_mutex_(numbering_mutex) {}

  absl::Status Consume(std::span<const Access> accesses) override {
    if (references_.size() < used_ + accesses.size())
      references_.resize(used_ + accesses.size());
    Reference* const found = &references_[used_];
    const std::shared_lock lock(numbering_mutex_);
    builder_.numbering().Find(accesses, found, [&](size_t index) {
      strangers_.push_back(accesses[index]);
      places_.push_back(used_ + index);
    });
    used_ += accesses.size();
    return absl::OkStatus();
  }

  // Every earlier piece must have joined. It leaves this one empty.
  absl::Status Join() {
    if (!strangers_.empty()) PAGESIM_RETURN_IF_ERROR(NumberStrangers());
    return builder_.Append({references_.data(), std::exchange(used_, 0)});
  }

 private:
  absl::Status NumberStrangers() {
    std::vector<Reference> numbered(strangers_.size());
    {
      const std::lock_guard lock(numbering_mutex_);
      PAGESIM_RETURN_IF_ERROR(
          builder_.numbering().Translate(strangers_, numbered.data()));
    }
    for (size_t i = 0; i < places_.size(); ++i)
      references_[places_[i]] = numbered[i];
    strangers_.clear();
    places_.clear();
    return absl::OkStatus();
  }

  TraceBuilder& builder_;
  std::shared_mutex& numbering_mutex_;
  std::vector<Reference> references_;
  size_t used_ = 0;
  // The accesses whose pages had no id, and their places in `references_`.
  std::vector<Access> strangers_;
  std::vector<size_t> places_;
};

class PieceReader {
 public:
  PieceReader(const Format& format, int file, const ReadOptions& options,
              uint64_t records_in_piece)
      : format_(format),
        file_(file),
        options_(options),
        piece_bytes_(records_in_piece * format.record_bytes),
        pieces_(BytesOfFile(file) / piece_bytes_ + 1) {}

  // Any number of threads may call it. It returns once no piece is left.
  void Work() {
    Piece piece(builder_, numbering_mutex_);
    for (uint64_t index = taken_++; index < pieces_; index = taken_++) {
      TraceLabels labels;
      Tallies tallies;
      const absl::Status parsed = Parse(index, labels, tallies, piece);
      std::unique_lock lock(turn_mutex_);
      turn_changed_.wait(lock, [&] { return turn_ == index || !status_.ok(); });
      if (!status_.ok()) return;
      status_ = parsed.ok() ? piece.Join() : parsed;
      labels_ = std::move(labels);
      tallies_.Add(tallies);
      ++turn_;
      turn_changed_.notify_all();
    }
  }

  absl::StatusOr<Trace> Finish() && {
    PAGESIM_RETURN_IF_ERROR(status_);
    tallies_.NoteEach(options_.note);
    return std::move(builder_).Finish(std::move(labels_));
  }

 private:
  absl::Status Parse(uint64_t index, TraceLabels& labels, Tallies& tallies,
                     Piece& piece) const {
    const uint64_t from = index * piece_bytes_;
    const uint64_t to = index + 1 < pieces_ ? from + piece_bytes_ : UINT64_MAX;
    Input input(PartOfFile(file_, from, to), from);
    Emitter out(options_, labels, piece);
    PAGESIM_RETURN_IF_ERROR(format_.read(input, out));
    tallies = out.tallies();
    return out.Finish();
  }

  const Format& format_;
  int file_;
  const ReadOptions& options_;
  uint64_t piece_bytes_;
  uint64_t pieces_;
  std::atomic<uint64_t> taken_ = 0;

  TraceBuilder builder_;
  std::shared_mutex numbering_mutex_;

  std::mutex turn_mutex_;  // Guards what follows, and appending to the trace.
  std::condition_variable turn_changed_;
  uint64_t turn_ = 0;
  absl::Status status_;
  TraceLabels labels_;
  Tallies tallies_;
};

}  // namespace

bool SuitsPieces(const Format& format, const Input& input,
                 const ReadOptions& options) {
  const bool needs_order = options.limit != UINT64_MAX || options.on_offset ||
                           options.on_weight ||
                           !options.columns.next_use.empty();
  return format.record_bytes > 0 && options.threads > 1 && !needs_order &&
         input.regular_file() >= 0 && input.offset() == 0 &&
         BytesOfFile(input.regular_file()) / format.record_bytes >
             kRecordsInPiece;
}

absl::StatusOr<Trace> ReadInPieces(const Format& format, int file,
                                   const ReadOptions& options,
                                   uint64_t records_in_piece) {
  // Pieces join one at a time, so further threads would mostly wait.
  constexpr uint64_t kMostReaders = 4;
  const uint64_t readers = std::min(options.threads, kMostReaders);
  PieceReader reader(format, file, options, records_in_piece);
  InParallel(readers, readers, [&](uint64_t /*job*/) { reader.Work(); });
  return std::move(reader).Finish();
}

}  // namespace pagesim
