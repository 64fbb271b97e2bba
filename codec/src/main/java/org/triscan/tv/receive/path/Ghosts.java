package org.triscan.tv.receive.path;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.signal.Text;

/**
 * Finds echoes by what they leave in the parts of a frame that were sent level, and cancels them.
 * It is matching pursuit: each new echo is the delay that explains most of what is left, and then
 * all are fitted again by coordinate descent.
 */
public final class Ghosts {

  /** Nearer than this, an echo cannot be told from a filter's ringing. */
  private static final double NEAREST_MICROSECONDS = 0.8;

  private static final double EARLIEST_MICROSECONDS = -6;

  /** A ghost fades to nothing in the inverse filter within this many of its own delays. */
  private static final int REPEATS = 8;

  /** Long ghosts are rarer, so each line of delay must explain this share more. */
  private static final double LONG_DOUBT = 0.02;

  /** A weaker one is hard to see, and easy to imagine. */
  private static final double WEAKEST = 0.025;

  /** Noise alone lets an echo explain less than this share of the level parts' variance. */
  private static final double EXPLAINED = 0.02;

  /** The deepest notch that the inverse filter may fill. */
  private static final double LEAST_RESPONSE = 0.05;

  /**
   * The share of the variance that an echo must explain to be offered sooner than the canceller
   * without it.
   */
  private static final double WORTH = 0.1;

  /** The delay is in samples. */
  private record Echo(double delay, double gain, double explained) {}

  /**
   * Where a pursuit looks for its next echo. A greedy choice can go astray, so both ways are
   * offered.
   */
  private enum Search {
    /**
     * A step within a sync is a late echo of its first edge or an early one of its second, and
     * early and long ones are rare.
     */
    USUAL(24, 0.5),
    ANYWHERE(FlatParts.REACH_MICROSECONDS - 1, 1);

    final double latestMicroseconds;
    final double earlyWeight;

    Search(double latestMicroseconds, double earlyWeight) {
      this.latestMicroseconds = latestMicroseconds;
      this.earlyWeight = earlyWeight;
    }

    double likeliness(Echo echo) {
      return echo.explained() * (echo.delay() < 0 ? earlyWeight : 1);
    }
  }

  /** An echo that explains this share of the level parts' variance is surely one. */
  private static final double SURELY_EXPLAINED = 0.15;

  /** A narrow filter's ringing can pass for an echo this near. */
  private static final double RINGING_MICROSECONDS = 1.2;

  /** An echo, with its amplitude beside the direct signal's. */
  public record Ghost(double microseconds, double gain) {}

  private Ghosts() {}

  /**
   * The strongest echo, if there surely is one. Whatever repeats in every line passes for a
   * full-strength echo a line late.
   */
  static Optional<Ghost> plainest(FlatParts parts) {
    return Optional.of(strongest(parts, parts.smooth(), Search.ANYWHERE))
        .filter(
            echo ->
                Math.abs(echo.gain()) > WEAKEST
                    && Math.abs(echo.gain()) < 1 - 2 * LEAST_RESPONSE
                    && Math.abs(echo.delay()) > RINGING_MICROSECONDS / 1e6 * parts.rateHz()
                    && echo.explained() > SURELY_EXPLAINED)
        .map(echo -> new Ghost(1e6 * echo.delay() / parts.rateHz(), echo.gain()));
  }

  /** A canceller, with the variance that it leaves. */
  private record Offer(Cancelling cancelling, double left) {}

  /**
   * Cancellers of one echo, of two, and so on, for as long as another shows. The most promising
   * come first.
   */
  public static List<Cancelling> proposals(FlatParts parts) {
    Map<String, Cancelling> all = new LinkedHashMap<>();
    Stream.of(Search.values())
        .flatMap(search -> pursued(parts, search).stream())
        .sorted(
            Comparator.comparingDouble(
                offer -> StrictMath.log(offer.left()) + WORTH * offer.cancelling().count()))
        .forEach(offer -> all.putIfAbsent(offer.cancelling().stage().name(), offer.cancelling()));
    return List.copyOf(all.values());
  }

  private static List<Offer> pursued(FlatParts parts, Search search) {
    List<Offer> proposals = new ArrayList<>();
    List<Echo> echoes = new ArrayList<>();
    float[] direct = parts.smooth();
    for (Echo next = strongest(parts, direct, search);
        Math.abs(next.gain()) > WEAKEST && next.explained() > EXPLAINED;
        next = strongest(parts, direct, search)) {
      echoes.add(next);
      // What echoes is the direct signal, which is known only once the echoes are gone.
      for (int round = 0; round < 3; round++) {
        refit(parts, without(parts, echoes), echoes);
      }
      echoes.removeIf(echo -> Math.abs(echo.gain()) < WEAKEST / 2);
      float[] after = without(parts, echoes);
      if (!isInvertible(echoes) || !(left(parts, after) < (1 - EXPLAINED) * left(parts, direct))) {
        break;
      }
      direct = after;
      proposals.add(
          new Offer(
              new Cancelling(canceller(parts, List.copyOf(echoes)), echoes.size()),
              left(parts, after)));
    }
    return proposals;
  }

  /**
   * Whether the direct signal is the strongest, and the echoes together cancel it at no frequency.
   */
  private static boolean isInvertible(List<Echo> echoes) {
    return echoes.stream().allMatch(echo -> Math.abs(echo.gain()) < 1 - LEAST_RESPONSE)
        && IntStream.range(0, 8192)
            .allMatch(k -> response(echoes, k / 16_384.0).abs() > LEAST_RESPONSE);
  }

  /** The path's gain at a frequency, in cycles a sample. */
  private static Complex response(List<Echo> echoes, double cycles) {
    return echoes.stream()
        .map(echo -> Complex.unit(-cycles * echo.delay()).times(echo.gain()))
        .reduce(Complex.ONE, Complex::plus);
  }

  private static double left(FlatParts parts, float[] video) {
    return Block.real(parts.gather(video, 0)).meanPower();
  }

  private static float[] without(FlatParts parts, List<Echo> echoes) {
    return cancel(SampleSource.of(parts.rateHz(), Block.real(parts.smooth())), echoes)
        .readAll()
        .re();
  }

  private static void refit(FlatParts parts, float[] direct, List<Echo> echoes) {
    float[] rest = parts.gather(direct, 0);
    for (int step = 0; step < 2 * echoes.size(); step++) {
      int k = step % echoes.size();
      Floats.addScaled(
          rest,
          parts.gather(direct, echoes.get(k).delay()),
          (float) echoes.get(k).gain(),
          rest.length);
      echoes.set(k, refined(parts, rest, direct, echoes.get(k).delay()));
      Floats.addScaled(
          rest,
          parts.gather(direct, echoes.get(k).delay()),
          (float) -echoes.get(k).gain(),
          rest.length);
    }
  }

  private static FrontEnd canceller(FlatParts parts, List<Echo> echoes) {
    return new FrontEnd(
        echoes.stream()
            .map(
                echo ->
                    Text.number(echo.gain(), 2)
                        + " at "
                        + Text.number(1e6 * echo.delay() / parts.rateHz(), 2)
                        + " µs")
            .collect(Collectors.joining(", ", "ghost cancelled: ", "")),
        video -> cancel(video, echoes));
  }

  private static Echo strongest(FlatParts parts, float[] video, Search search) {
    double microsecond = parts.rateHz() / 1e6;
    float[] target = parts.gather(video, 0);
    Echo best = new Echo(0, 0, 0);
    List<Echo> tried =
        DoubleStream.iterate(
                EARLIEST_MICROSECONDS, at -> at < search.latestMicroseconds, at -> at + 0.2)
            .mapToObj(at -> fit(parts, target, video, at * microsecond))
            .toList();
    for (int k = 1; k + 1 < tried.size(); k++) {
      Echo echo = tried.get(k);
      // Whatever is not level resembles itself a moment earlier, and more so the nearer.
      boolean peak =
          echo.explained() >= Math.max(tried.get(k - 1).explained(), tried.get(k + 1).explained());
      if (peak
          && Math.abs(echo.delay()) > NEAREST_MICROSECONDS * microsecond
          && search.likeliness(echo) > search.likeliness(best)) {
        best = echo;
      }
    }
    return best.explained() < EXPLAINED / 2 ? best : refined(parts, target, video, best.delay());
  }

  private static Echo refined(FlatParts parts, float[] target, float[] video, double delay) {
    Echo best = bestAlias(parts, target, video, delay);
    for (double step = 0.1e-6 * parts.rateHz(); step > 1e-9 * parts.rateHz(); step /= 2) {
      for (double tried : new double[] {best.delay() - step, best.delay() + step}) {
        Echo other = fit(parts, target, video, tried);
        best =
            other.explained() > best.explained()
                    && Math.abs(tried) > NEAREST_MICROSECONDS / 1e6 * parts.rateHz()
                ? other
                : best;
      }
    }
    // Noise in the delayed video makes a least-squares gain too small. The following lines serve as
    // an instrumental variable.
    float[] earlier = parts.gather(video, best.delay());
    float[] instrument = parts.following(earlier);
    return new Echo(
        best.delay(),
        Floats.dot(target, instrument) / (Floats.dot(earlier, instrument) + 1e-30),
        best.explained());
  }

  /**
   * The vertical pulses repeat every half line and the syncs every line, so a ghost looks much like
   * one that is so much later. The picture's own echo and the ends of the vertical interval tell
   * them apart.
   */
  private static Echo bestAlias(FlatParts parts, float[] target, float[] video, double delay) {
    double microsecond = parts.rateHz() / 1e6;
    return IntStream.rangeClosed(-3, 3)
        .mapToDouble(halves -> delay + halves * parts.lineSamples() / 2)
        .filter(
            alias ->
                alias == delay
                    || (alias > EARLIEST_MICROSECONDS * microsecond
                        && alias < FlatParts.REACH_MICROSECONDS * microsecond
                        && Math.abs(alias) > NEAREST_MICROSECONDS * microsecond))
        .mapToObj(alias -> fit(parts, target, video, alias))
        .max(
            Comparator.comparingDouble(
                echo ->
                    echo.explained()
                        * (1 - LONG_DOUBT * Math.abs(echo.delay()) / parts.lineSamples())))
        .orElseThrow();
  }

  private static Echo fit(FlatParts parts, float[] target, float[] video, double delay) {
    float[] earlier = parts.gather(video, delay);
    double gain = Floats.dot(target, earlier) / (Floats.dot(earlier, earlier) + 1e-30);
    return new Echo(
        delay, gain, gain * Floats.dot(target, earlier) / (Floats.dot(target, target) + 1e-30));
  }

  private static SampleSource cancel(SampleSource video, List<Echo> echoes) {
    int margin =
        Fft.sizeFor(
            REPEATS
                * echoes.stream()
                    .mapToDouble(Echo::delay)
                    .reduce(24e-6 * video.format().rateHz(), Math::max));
    Convolver convolver = new Convolver(8 * margin, margin, Workers.NONE);
    Block inverse = convolver.table(cycles -> Complex.ONE.over(response(echoes, cycles)));
    return Mixer.realPart(convolver.stream(Mixer.asComplex(video), inverse));
  }
}
