package org.triscan.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.triscan.signal.Receiving;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;

/**
 * Decides, for every system, what was received and which repairs to make. It fits the candidates,
 * takes the likeliest, and then tries each repair on it in turn (greedy forward selection). "No
 * repair" is where that starts, and a repair stays only if it raises the evidence.
 */
public final class Selector {
  /** The evidence that a picture needs. Hours of noise, speech and music stay under it. */
  public static final double THRESHOLD_NATS = 30;

  /** Lines are not independent, so a lead counts for this much less in the confidence. */
  private static final double NATS_PER_ODDS = 8;

  /** A fit with less than this share of its repair's evidence has read no picture. */
  private static final double READ_SHARE = 0.1;

  private record Entry<T>(String mode, Fitted<T> fitted) {
    double nats() {
      return fitted.evidence().nats();
    }
  }

  private final Set<Repair> allowed;
  private final Consumer<String> log;

  public Selector(Set<Repair> allowed, Consumer<String> log) {
    this.allowed = allowed;
    this.log = log;
  }

  /** For the signal at a time of the recording, which each line of the log then names. */
  public static Selector at(double seconds, Receiving receiving) {
    return new Selector(
        receiving.repairs(),
        line -> receiving.log().accept(Text.number(seconds, 2) + " s: " + line));
  }

  /**
   * The best of some candidates, which come likeliest and cheapest first, with the repairs that
   * help it; or nothing, if it is no picture.
   */
  public <T> Optional<Choice<T>> select(
      List<Candidate<T>> candidates, List<Repairer<T>> repairers) {
    List<Entry<T>> entries = fitted(candidates);
    Optional<Entry<T>> leader = entries.stream().max(Comparator.comparingDouble(Entry::nats));
    if (leader.isEmpty()) {
      return Optional.empty();
    }
    Fitted<T> best = leader.get().fitted();
    Set<Repair> made = EnumSet.noneOf(Repair.class);
    for (Repairer<T> repairer : repairers) {
      // A repair can remove what was charged for, but cannot bring syncs where there is no sign of
      // any.
      if (allowed.contains(repairer.kind())
          && !best.onlyNoiseLeft()
          && best.evidence().fixedNats() + best.evidence().priorNats() > 0) {
        Optional<Fitted<T>> better = repaired(best, repairer);
        better.ifPresent(unused -> made.add(repairer.kind()));
        best = better.orElse(best);
      }
    }
    double rivalNats =
        entries.stream()
            .filter(other -> !other.mode().equals(leader.get().mode()))
            .mapToDouble(Entry::nats)
            .reduce(0, Math::max);
    boolean accepted = best.evidence().nats() >= THRESHOLD_NATS;
    log.accept(
        accepted
            ? "chose "
                + leader.get().mode()
                + made.stream()
                    .map(kind -> ", repairing " + Text.name(kind))
                    .collect(Collectors.joining())
            : "chose none");
    return accepted
        ? Optional.of(
            new Choice<>(
                best,
                made,
                1 / (1 + StrictMath.exp((rivalNats - best.evidence().nats()) / NATS_PER_ODDS))))
        : Optional.empty();
  }

  private <T> List<Entry<T>> fitted(List<Candidate<T>> candidates) {
    List<Entry<T>> entries = new ArrayList<>();
    for (Candidate<T> candidate : candidates) {
      Optional<Fitted<T>> fitted = candidate.fit().get();
      log.accept(
          name(candidate)
              + fitted.map(found -> describe(found.evidence())).orElse("nothing to fit"));
      fitted.ifPresent(found -> entries.add(new Entry<>(candidate.mode(), found)));
      if (fitted
          .filter(found -> found.onlyNoiseLeft() && found.evidence().nats() >= THRESHOLD_NATS)
          .isPresent()) {
        break;
      }
    }
    return entries;
  }

  private <T> Optional<Fitted<T>> repaired(Fitted<T> before, Repairer<T> repairer) {
    Optional<Fitted<T>> best = Optional.empty();
    double mostGain = 0;
    for (Candidate<T> proposal : repairer.proposals().apply(before.model())) {
      Optional<Fitted<T>> after = proposal.fit().get();
      double gain = after.map(found -> gain(before.evidence(), found.evidence())).orElse(0.0);
      log.accept(
          name(proposal)
              + after
                  .map(
                      found ->
                          describe(found.evidence())
                              + "; with the picture, a gain of "
                              + Text.number(gain, 0))
                  .orElse("nothing to fit"));
      // A repair may not turn a picture into none.
      if (gain > mostGain
          && after.orElseThrow().evidence().nats()
              >= Math.min(THRESHOLD_NATS, before.evidence().nats())) {
        mostGain = gain;
        best = after;
        if (after.orElseThrow().onlyNoiseLeft()) {
          break;
        }
      }
    }
    return best;
  }

  /**
   * The picture has a say only if it was read at all before. Where the fixed parts were mostly
   * unexplained, it was filled in, and a blur predicts itself well.
   */
  private static double gain(Evidence before, Evidence after) {
    boolean read = before.fixedNats() > READ_SHARE * after.fixedNats();
    return after.nats()
        - before.nats()
        + (read ? after.pictureNats().getAsDouble() - before.pictureNats().getAsDouble() : 0);
  }

  private static String name(Candidate<?> candidate) {
    return candidate.mode()
        + (candidate.description().isEmpty() ? "" : ", " + candidate.description())
        + ": ";
  }

  private static String describe(Evidence evidence) {
    return "score "
        + Text.number(evidence.nats(), 0)
        + " (fixed parts "
        + Text.number(evidence.fixedNats(), 0)
        + ", prior "
        + Text.number(evidence.priorNats(), 0)
        + ", charge "
        + Text.number(evidence.chargeNats(), 0)
        + ")";
  }
}
