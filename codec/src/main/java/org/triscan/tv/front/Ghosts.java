package org.triscan.tv.front;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Convolver;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.signal.Text;

/**
 * Finds echoes by what they leave in the parts of a frame that were sent level, and cancels them.
 */
public final class Ghosts {
  private static final int MOST = 2;

  /** Nearer than this, an echo cannot be told from a filter's ringing. */
  private static final double NEAREST_MICROSECONDS = 0.8;

  private static final double EARLIEST_MICROSECONDS = -3;

  /** A weaker one is hard to see, and easy to imagine. */
  private static final double WEAKEST = 0.04;

  /** The share of the level parts' variance that an echo must explain. */
  private static final double EXPLAINED = 0.1;

  /** The delay is in samples. */
  private record Echo(double delay, double gain, double explained) {
    /**
     * A step within a sync is a late echo of its first edge or an early one of its second, and
     * early ones are rare.
     */
    double likeliness() {
      return delay < 0 ? explained / 2 : explained;
    }
  }

  private Ghosts() {}

  public static FrontEnd find(FlatParts parts) {
    float[] smooth = parts.smooth();
    List<Echo> echoes = new ArrayList<>();
    float[] direct = smooth;
    for (int found = 0; found < MOST && parts.spans().size() > 50; found++) {
      Echo next = strongest(parts, direct);
      if (Math.abs(next.gain()) < WEAKEST
          || Math.abs(next.gain()) > 0.8
          || next.explained() < EXPLAINED) {
        break;
      }
      echoes.add(next);
      // What echoes is the direct signal, which is known only once the echo is gone.
      for (int round = 0; round < 3; round++) {
        direct = cancel(SampleSource.of(parts.rateHz(), Block.real(smooth)), echoes).readAll().re();
        for (int k = 0; k < echoes.size(); k++) {
          float[] target = parts.gather(direct, 0);
          Floats.addScaled(
              target,
              parts.gather(direct, echoes.get(k).delay()),
              (float) echoes.get(k).gain(),
              target.length);
          echoes.set(k, refined(parts, target, direct, echoes.get(k).delay()));
        }
      }
    }
    if (echoes.isEmpty()
        || echoes.stream().mapToDouble(echo -> Math.abs(echo.gain())).sum() > 0.9) {
      return FrontEnd.NONE;
    }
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

  private static Echo strongest(FlatParts parts, float[] video) {
    double microsecond = parts.rateHz() / 1e6;
    float[] target = parts.gather(video, 0);
    Echo best = new Echo(0, 0, 0);
    List<Echo> tried =
        DoubleStream.iterate(
                EARLIEST_MICROSECONDS, at -> at < FlatParts.REACH_MICROSECONDS - 1, at -> at + 0.2)
            .mapToObj(at -> fit(parts, target, video, at * microsecond))
            .toList();
    for (int k = 1; k + 1 < tried.size(); k++) {
      Echo echo = tried.get(k);
      // Whatever is not level resembles itself a moment earlier, and more so the nearer.
      boolean peak =
          echo.explained() >= Math.max(tried.get(k - 1).explained(), tried.get(k + 1).explained());
      if (peak
          && Math.abs(echo.delay()) > NEAREST_MICROSECONDS * microsecond
          && echo.likeliness() > best.likeliness()) {
        best = echo;
      }
    }
    return best.explained() < EXPLAINED / 2 ? best : refined(parts, target, video, best.delay());
  }

  private static Echo refined(FlatParts parts, float[] target, float[] video, double delay) {
    Echo best = fit(parts, target, video, delay);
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
    return best;
  }

  private static Echo fit(FlatParts parts, float[] target, float[] video, double delay) {
    float[] earlier = parts.gather(video, delay);
    double gain = Floats.dot(target, earlier) / (Floats.dot(earlier, earlier) + 1e-30);
    return new Echo(
        delay, gain, gain * Floats.dot(target, earlier) / (Floats.dot(target, target) + 1e-30));
  }

  private static SampleSource cancel(SampleSource video, List<Echo> echoes) {
    int margin = Fft.sizeFor(8e-6 * FlatParts.REACH_MICROSECONDS * video.format().rateHz());
    Convolver convolver = new Convolver(8 * margin, margin, Workers.NONE);
    Block inverse =
        convolver.table(
            cycles ->
                Complex.ONE.over(
                    echoes.stream()
                        .map(echo -> Complex.unit(-cycles * echo.delay()).times(echo.gain()))
                        .reduce(Complex.ONE, Complex::plus)));
    return Mixer.realPart(convolver.stream(Mixer.asComplex(video), inverse));
  }
}
