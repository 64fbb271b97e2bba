package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Curve;
import org.triscan.radio.AudioSegment;
import org.triscan.receive.Selector;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.Proposal;

/**
 * The syncs of a proposal, followed through some audio, and the picture among them.
 *
 * @param audio with the drift taken out
 * @param driftHz how far the tuning lay from the proposal's, over time
 * @param known the mark that the proposal had placed
 * @param closed whether another transmission follows the picture within the audio
 */
public record Track(
    AudioSegment audio,
    Curve driftHz,
    List<SyncPath.Mark> path,
    int known,
    Extent extent,
    boolean closed) {
  public static final Curve NO_DRIFT = new Curve(new double[1], new double[1]);

  /**
   * Takes audio in the proposal's view, and the modes that its lines may belong to. Where the audio
   * holds several pictures, the first is taken.
   */
  public static Optional<Track> of(
      Proposal proposal, List<SstvMode> alike, AudioSegment heard, Curve driftHz) {
    SstvMode mode = proposal.mode();
    AudioSegment audio = driftHz.equals(NO_DRIFT) ? heard : heard.retuned(driftHz);
    int before =
        proposal.vis().isPresent()
            ? 0
            : (int)
                Math.max(
                    0,
                    (proposal.syncSeconds() - audio.startSeconds() + mode.syncSeconds())
                        / mode.lineSeconds());
    int count =
        before
            + (int)
                Math.floor(
                    (audio.endSeconds() - proposal.syncSeconds() - mode.syncSeconds())
                        / mode.lineSeconds())
            + 1;
    if (count < 2) {
      return Optional.empty();
    }
    List<SyncPath.Mark> path =
        SyncPath.find(
            audio,
            mode,
            proposal.offsetHz(),
            proposal.syncSeconds() - before * mode.lineSeconds(),
            count,
            before,
            proposal.faint());
    double[] nats = SyncEvidence.of(path, mode, proposal.faint());
    int[] counted = LineNumbers.of(path, audio, mode, proposal.offsetHz());
    BitSet frames = Breaks.frameSyncs(path, audio, mode, proposal.offsetHz());
    BitSet breaks = Breaks.afterPauses(path, audio, mode, driftHz);
    breaks.or(frames);
    breaks.or(Breaks.atJumps(path, audio, mode, proposal.offsetHz()));
    breaks.set(count);
    int end = endOfSyncs(nats, breaks.nextSetBit(1));
    int[] numbers =
        proposal.vis().isPresent()
                && (end < count
                    || Math.abs(
                            audio.endSeconds()
                                - path.get(end - 1).seconds()
                                + mode.start(mode.syncPart())
                                - mode.lineSeconds())
                        < 0.003)
            ? LineNumbers.byLength(
                counted, path.subList(0, end), audio, alike.get(0), proposal.offsetHz())
            : counted;
    Optional<Track> best = Optional.empty();
    for (int from = 0, to;
        from < count
            && (from == 0
                || (proposal.vis().isEmpty()
                    && best.orElseThrow().extent.nats() < Selector.THRESHOLD_NATS));
        from = to) {
      int first = from;
      boolean anchored = proposal.vis().isPresent() || frames.get(from);
      BiFunction<Integer, List<SstvMode>, Extent> upTo =
          (limit, modes) ->
              Extent.likeliest(
                  path.subList(first, limit),
                  Arrays.copyOfRange(numbers, first, limit),
                  Arrays.copyOfRange(nats, first, limit),
                  anchored,
                  modes);
      to = breaks.nextSetBit(from + 1);
      to =
          Breaks.ofOverrun(
                  path, upTo.apply(to, proposal.isNamed() ? alike.subList(0, 1) : alike), breaks)
              .orElse(to);
      Extent extent = upTo.apply(to, alike);
      if (best.isEmpty() || extent.nats() > best.get().extent.nats()) {
        best =
            Optional.of(
                new Track(
                    audio,
                    driftHz,
                    path,
                    before,
                    anchored || isCutOff(extent, audio) ? extent : extent.atBottom(),
                    to < count));
      }
    }
    return best;
  }

  /** The mark after the last that adds to the evidence, whatever the mode's length. */
  private static int endOfSyncs(double[] nats, int limit) {
    int end = 1;
    double sum = 0;
    double most = 0;
    for (int i = 0; i < limit; i++) {
      sum += nats[i];
      end = sum > most ? i + 1 : end;
      most = Math.max(most, sum);
    }
    return end;
  }

  /** Whether the audio ends within a line, so that the picture's own end was not seen. */
  private static boolean isCutOff(Extent extent, AudioSegment audio) {
    SstvMode mode = extent.mode();
    double spare =
        audio.endSeconds()
            - (extent.last().seconds() - mode.start(mode.syncPart()) + mode.lineSeconds());
    return Math.abs(spare) > 0.003 && spare < mode.lineSeconds();
  }

  /** Whether syncs go on beyond the picture's, to the end of the audio. */
  public boolean runsOn() {
    SyncPath.Mark last = path.get(path.size() - 1);
    return closed
        ? path.get(path.size() - 2).score() > SyncPath.PRESENT
        : last.seconds() > extent.last().seconds()
            && last.score() > 2 * SyncPath.PRESENT
            && !last.jumped();
  }

  /** Whether the picture's syncs go on to the end of the audio. */
  public boolean isOngoing() {
    return !closed && extent.last().seconds() >= path.get(path.size() - 2).seconds();
  }

  /**
   * A picture's lines at even steps from a proposal's sync, whatever is there; nothing if the audio
   * is shorter than three.
   */
  public static Optional<Track> ruled(Proposal proposal, AudioSegment audio, double lineSeconds) {
    SstvMode mode = proposal.mode();
    int count =
        (int)
            Math.min(mode.lines(), (audio.endSeconds() - proposal.syncSeconds()) / lineSeconds + 1);
    List<SyncPath.Mark> marks =
        IntStream.range(0, count)
            .mapToDouble(line -> proposal.syncSeconds() + line * lineSeconds)
            .mapToObj(
                seconds ->
                    new SyncPath.Mark(
                        seconds,
                        SyncPath.scores(audio, mode, proposal.offsetHz(), seconds, 0.001, 1)[0],
                        0.1,
                        0,
                        false))
            .toList();
    return count < 3
        ? Optional.empty()
        : Optional.of(
            new Track(
                audio,
                NO_DRIFT,
                marks,
                0,
                new Extent(
                    mode,
                    marks,
                    IntStream.range(0, count).toArray(),
                    Arrays.stream(SyncEvidence.of(marks, mode, true)).sum()),
                true));
  }
}
