#include "trainer.hpp"

#include "follow/hearing/network_layout.hpp"
#include "follow/place/own_groove.hpp"
#include "training/training.hpp"

namespace sideman::fit {
namespace {

namespace layout = follow::layout;
using follow::BarBeat;
using follow::kCellCount;
using torch::Tensor;

constexpr double kDropout = 0.15;
constexpr double kUnheardCells =
    0.08; ///< Hidden throughout a lesson, so that no take is known by one stroke.
constexpr double kRatesSay =
    0.05; ///< The rates' loss is a sum over many hits, and would drown the other two.
constexpr double kPulseSay = 1.5;
constexpr training::Schedule kSchedule{
    .steps = 36000, .rate = 0.004, .weightDecay = 0.1, .stepsBetweenReports = 1800, .orthogonal = true};

template <typename T>
Tensor tensorOf(const std::vector<T>& values, at::IntArrayRef sizes) {
  return torch::from_blob(const_cast<T*>(values.data()), sizes, torch::dtype<T>());
}

Tensor meanWhere(const Tensor& values, const Tensor& weights) {
  return (values * weights).sum() / (weights.sum() + 1);
}

/// Teaches each lesson's groove the batch's `beat`, whose places have these `chances`, and tries the next.
Tensor hearOwnGrooves(std::span<follow::OwnGroove> grooves, const Batch& batch, int beat,
                      const Tensor& chances) {
  Tensor likelihoods = torch::empty_like(chances);
  for (int lesson = 0; lesson < std::ssize(grooves); ++lesson) {
    const auto row = [&](const Tensor& table) {
      return follow::ByBarBeat::Map(table.data_ptr<float>() + std::ptrdiff_t{lesson} * BarBeat::kCount);
    };
    grooves[lesson].learn(batch.sketches[beat * batch.lessons + lesson], row(chances));
    row(likelihoods) = grooves[lesson].likelihoods(batch.sketches[(beat + 1) * batch.lessons + lesson]);
  }
  return likelihoods;
}

class Student {
public:
  Student() {
    const auto [inputs, width, outputs] = layout::kShape;
    for (const auto& [to, from] :
         {std::pair{width, inputs}, {3 * width, width}, {3 * width, width}, {outputs, width}}) {
      weights_.push_back(training::drawWeights(to, from, from == inputs ? 3 : 1));
      weights_.push_back(training::drawBias(to));
    }
    weights_.push_back((torch::randn({layout::kManners - 1, kCellCount}) / 2 - 4).requires_grad_());
    weights_.push_back(training::drawBias(follow::kComparedBeats));

    const torch::NoGradGuard untracked;
    weights_[5].narrow(0, width, width).copy_(torch::linspace(-1, 3, width)); // Memories of many lengths.
    weights_[7].narrow(0, layout::kRates, kCellCount).fill_(-4.5);
    weights_[7].narrow(0, layout::kEchoes, layout::kEchoedBeats).fill_(-3);
    weights_[7].narrow(0, layout::kJumps, follow::ToFirst).fill_(-6);
    weights_[7].narrow(0, layout::kRecall, layout::Trust).fill_(0.5);
    weights_[7][layout::kRecall + layout::Say].fill_(-1);
    weights_[7][layout::kMannerOdds].fill_(3);
    for (int from = 0; from < BarBeat::kCount; ++from) {
      for (int to = 0; to < BarBeat::kCount; ++to) {
        for (int jump = 0; jump < follow::kJumpCount; ++jump) {
          jumpTable_[jump][to * BarBeat::kCount + from].fill_(
              static_cast<int>(jumpsBetween(BarBeat::at(from), BarBeat::at(to)) >> jump & 1U));
        }
      }
    }
  }

  const std::vector<Tensor>& weights() const { return weights_; }

  /// For the rates, the places and the pulse.
  Tensor losses(const Batch& batch, bool learning) const {
    const Tensor cues = tensorOf(batch.cues, {batch.beats, batch.lessons, follow::kCueCount});
    const Tensor present = tensorOf(batch.present, {batch.beats, batch.lessons});
    const Tensor right = tensorOf(batch.onThePulse, {batch.beats, batch.lessons});
    const Tensor heard = torch::constant_pad_nd(
        torch::dropout(torch::ones({batch.lessons, kCellCount}), kUnheardCells, learning),
        {0, follow::kCueCount - kCellCount}, 1);
    const Tensor entered =
        torch::dropout(torch::linear(cues * heard, weights_[0], weights_[1]).relu(), kDropout, learning);
    const Tensor states = std::get<0>(
        torch::gru(entered, torch::zeros({1, batch.lessons, layout::kShape.width}),
                   {weights_[2], weights_[4], weights_[3], weights_[5]}, true, 1, 0, learning, false, false));
    const std::vector<Tensor> said =
        torch::linear(states, weights_[6], weights_[7])
            .split_with_sizes({kCellCount, layout::kEchoedBeats, layout::kManners, BarBeat::kCount,
                               follow::kJumpCount, layout::kRecallCount, 1},
                              2);
    const Tensor struck = (cues.narrow(2, 0, kCellCount) > 0).to(torch::kFloat);
    const Tensor surprise = surpriseAtNextBeats(said, struck);
    const Tensor pulse =
        torch::binary_cross_entropy_with_logits(said[6].squeeze(2), right, {}, {}, at::Reduction::None);
    return torch::stack(
        {kRatesSay * meanWhere(surprise, (present * (right + 1)).narrow(0, 1, batch.beats - 1)),
         placeLoss(batch, said, cues), kPulseSay * meanWhere(pulse, present)});
  }

private:
  /// Hits are a Poisson process on the cells, in one of the manners.
  Tensor surpriseAtNextBeats(const std::vector<Tensor>& said, const Tensor& struck) const {
    const std::int64_t beats = struck.size(0) - 1;
    const auto early = [&](const Tensor& values) { return values.narrow(0, 0, beats).transpose(0, 1); };
    const Tensor next = struck.narrow(0, 1, beats).transpose(0, 1).contiguous();
    // Row t of `echoes` holds the share with which each beat up to t comes again.
    const Tensor ago = torch::arange(beats).unsqueeze(1) - torch::arange(beats).unsqueeze(0);
    const Tensor column =
        ago.masked_fill((ago < 0).logical_or(ago >= layout::kEchoedBeats), layout::kEchoedBeats);
    const Tensor echoes = torch::constant_pad_nd(early(said[1]).sigmoid(), {0, 1})
                              .gather(2, column.expand({next.size(0), beats, beats}));
    const Tensor rates = early(said[0]).contiguous().exp() + echoes.bmm(early(struck).contiguous());
    const Tensor asGroove = (next * rates.log() - rates).sum(2, true);
    const Tensor asOthers = next.matmul(weights_[8].t()) - weights_[8].exp().sum(1);
    return -(torch::cat({asGroove, asOthers}, 2) + early(said[2]).log_softmax(2))
                .logsumexp(2)
                .transpose(0, 1);
  }

  /// For each beat, the share of its recall that goes to each earlier beat, oldest first.
  Tensor attention(const Tensor& recall, const Tensor& cues) const {
    constexpr int kLags = follow::kComparedBeats;
    const std::int64_t beats = cues.size(0);
    const Tensor likeness = cues.narrow(2, kCellCount, 2 * kLags).reshape({beats, -1, kLags, 2});
    const Tensor both = torch::cat(
        {likeness, torch::cat({0 * likeness.narrow(0, 0, 1), likeness.narrow(0, 0, beats - 1)})}, 3);
    const Tensor alike = (both * recall.narrow(2, 0, layout::Trust).unsqueeze(2)).sum(3) + weights_[9];
    const Tensor trust =
        torch::constant_pad_nd(recall.select(2, layout::Trust), {0, 0, kLags, 0}, -1e4).unfold(0, kLags, 1);
    return (alike.flip(2) + trust.narrow(0, 0, beats)).softmax(2);
  }

  /// Runs the same online Viterbi as the follower, and scores its belief after every beat.
  Tensor placeLoss(const Batch& batch, const std::vector<Tensor>& said, const Tensor& cues) const {
    const auto placed = [&](const Tensor& values) {
      return values.narrow(0, 1, batch.beats - 1).narrow(1, 0, batch.placed);
    };
    const std::vector<Tensor> heard = placed(said[3]).unbind();
    const std::vector<Tensor> priced = placed(said[4]).contiguous().unbind();
    const std::vector<Tensor> shares = attention(placed(said[5]), placed(cues)).unsqueeze(2).unbind();
    const std::vector<Tensor> says =
        torch::softplus(placed(said[5]).narrow(2, layout::Say, 2)).unsqueeze(2).unbind();
    std::vector<follow::OwnGroove> grooves(batch.placed);
    const Tensor beliefs =
        torch::zeros({batch.placed, follow::kComparedBeats + batch.beats, BarBeat::kCount});
    std::vector<Tensor> columns{heard[0] - tensorOf(batch.startCosts, {batch.placed, BarBeat::kCount})};
    for (int beat = 1; beat < batch.beats - 1; ++beat) {
      const Tensor last = columns.back().detach().softmax(1);
      beliefs.select(1, follow::kComparedBeats + beat - 1).copy_(last);
      const Tensor own = hearOwnGrooves(grooves, batch, beat, last);
      const Tensor earlier = beliefs.narrow(1, beat, follow::kComparedBeats).clone();
      const Tensor recalled = (shares[beat].bmm(earlier).squeeze(1) / layout::kLeastRecalled).log1p();
      const Tensor ways = priced[beat].mm(jumpTable_).view({batch.placed, BarBeat::kCount, BarBeat::kCount});
      columns.push_back(std::get<0>((ways + columns.back().unsqueeze(1)).max(2)) + heard[beat] +
                        says[beat].bmm(torch::stack({recalled, own}, 1)).squeeze(1));
    }
    const Tensor truth = placed(tensorOf(batch.places, {batch.beats, batch.lessons}));
    const Tensor chances = torch::stack(columns).log_softmax(2).gather(2, truth.clamp_min(0).unsqueeze(2));
    return -meanWhere(chances.squeeze(2), (truth >= 0).to(torch::kFloat));
  }

  std::vector<Tensor> weights_;
  Tensor jumpTable_ = torch::zeros({follow::kJumpCount, BarBeat::kCount* BarBeat::kCount});
};

} // namespace

std::vector<float> trainNetwork(const std::function<Batch(int step)>& drawBatch,
                                std::span<const Batch> trials) {
  training::seed(1);
  const Student student;
  const auto report = [&] {
    const torch::NoGradGuard untracked;
    Tensor sums = torch::zeros({3});
    for (const Batch& trial : trials) {
      sums += student.losses(trial, false) / static_cast<double>(trials.size());
    }
    fmt::print("  held out: {:.4f} {:.4f} {:.4f}\n", sums[0].item<float>(), sums[1].item<float>(),
               sums[2].item<float>());
  };
  Batch batch; // The tensors borrow its numbers until the gradients are known.
  training::optimise(student.weights(), kSchedule, [&](int step) {
    batch = drawBatch(step);
    if (!trials.empty() && (step + 1) % kSchedule.stepsBetweenReports == 0) {
      report();
    }
    return student.losses(batch, true);
  });
  std::vector<float> flat;
  for (const Tensor& weights : student.weights()) {
    std::ranges::copy(training::byColumn(weights), std::back_inserter(flat));
  }
  return flat;
}

} // namespace sideman::fit
