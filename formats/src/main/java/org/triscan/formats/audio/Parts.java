package org.triscan.formats.audio;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Capture;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.io.Failures;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.signal.Surround;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/**
 * Joins the parts of a file, such as chained streams, into one signal in the first part's format.
 */
public final class Parts {
  /** Gives each part once the one before has been read to its end. */
  public interface Reader {
    Optional<Recording> next() throws IOException;
  }

  /** A source of blocks that reads a file. */
  public interface BlockReader {
    Block next() throws IOException;
  }

  private Parts() {}

  public static Recording part(Pcm pcm, BlockReader blocks) {
    return Recording.of(
        SampleSource.of(
            new SignalFormat(pcm.rateHz(), pcm.channels() > 1),
            () -> {
              try {
                return blocks.next();
              } catch (IOException e) {
                throw Failures.reading(e);
              }
            }),
        pcm.type());
  }

  /** The same samples, with a warning at their end if they are fewer than a header states. */
  static SampleSource ofLength(SampleSource samples, long stated, Input input) {
    long[] left = {stated};
    return SampleSource.of(
        samples.format(),
        () -> {
          Block block = samples.next();
          if (block.length() == 0 && left[0] > 0) {
            input.warn(
                "is cut short: it lacks "
                    + Text.number(left[0] / samples.format().rateHz(), 2)
                    + " s of what its header states");
          }
          left[0] = block.length() == 0 ? 0 : left[0] - block.length();
          return block;
        });
  }

  public static Recording joined(Input input, Reader parts) throws IOException {
    Recording first =
        parts
            .next()
            .orElseThrow(() -> TriscanException.file("holds no sound; copy or record it again"));
    SignalFormat format = first.samples().format();
    Deque<SampleSource> current = new ArrayDeque<>(List.of(first.samples()));
    long[] given = {0};
    return first.with(
        SampleSource.of(
            format,
            () -> {
              while (!current.isEmpty()) {
                Block block = current.element().next();
                if (block.length() > 0) {
                  given[0] += block.length();
                  return block;
                }
                current.remove();
                following(input, parts)
                    .ifPresent(
                        part -> {
                          part.facts().captures().stream()
                              .filter(capture -> !capture.equals(Capture.UNKNOWN))
                              .forEach(
                                  capture ->
                                      first
                                          .facts()
                                          .captures()
                                          .add(capture.later(given[0] / format.rateHz())));
                          current.add(converted(part.samples(), format, input));
                        });
              }
              return Block.END;
            }));
  }

  private static Optional<Recording> following(Input input, Reader parts) {
    try {
      return parts.next();
    } catch (EOFException cut) {
      input.fail("could be read only in part, since it is cut short; copy it again");
      return Optional.empty();
    } catch (IOException | TriscanException | Ffmpeg.Needed e) {
      input.fail(
          "could be read only in part, since a later stream in it is damaged or of another kind; convert it with ffmpeg");
      return Optional.empty();
    }
  }

  private static SampleSource converted(SampleSource part, SignalFormat format, Input input) {
    SignalFormat own = part.format();
    if (own.rateHz() > format.rateHz()) {
      input.warn(
          "its rate rises to "
              + Text.hertz(own.rateHz())
              + " part of the way through, and is read at "
              + Text.hertz(format.rateHz())
              + " throughout");
    }
    SampleSource shaped =
        own.complex() == format.complex()
            ? part
            : part.map(
                new SignalFormat(own.rateHz(), format.complex()),
                block ->
                    format.complex()
                        ? Block.iq(block.re(), block.re().clone()).first(block.length())
                        : mono(block));
    return Resampler.to(
        format.rateHz(), shaped, 0.45 * Math.min(own.rateHz(), format.rateHz()), Workers.NONE);
  }

  /** Sides in opposite phase would cancel in a plain sum. */
  private static Block mono(Block stereo) {
    Block own = stereo.slice(0, stereo.length());
    boolean opposed = Floats.dot(own.re(), own.im()) < -0.25 * own.meanPower() * own.length();
    Floats.mix(own.re(), 0.5f, own.im(), opposed ? -0.5f : 0.5f, own.re(), own.length());
    return Block.real(own.re());
  }

  /** From interleaved 16-bit samples. */
  static Block deinterleaved(short[] samples, int count, int channels, int right) {
    float[][] all = new float[channels][count];
    for (int i = 0; i < count * channels; i++) {
      all[i % channels][i / channels] = samples[i] / 32768f;
    }
    return Surround.pair(all, right);
  }
}
