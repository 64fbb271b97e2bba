package org.triscan.dsp.filter;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Tape;

/**
 * Applies complex frequency responses by overlap-save. A response is a table of {@code size} bins
 * in the FFT's order, whose impulse response must end within {@code margin} samples either way.
 */
public record Convolver(int size, int margin, Workers workers) {
  /** The table of a response that is given by frequency, in cycles a sample. */
  public Block table(DoubleFunction<Complex> response) {
    Block out = Block.allocate(size, true);
    for (int bin = 0; bin < size; bin++) {
      response.apply((double) (bin < size / 2 ? bin : bin - size) / size).store(out, bin);
    }
    return out;
  }

  public Block apply(Block signal, Block response) {
    return spread(signal, List.of(response)).get(0);
  }

  /** One complex signal through each of several responses. */
  public List<Block> spread(Block signal, List<Block> responses) {
    List<Block> outputs =
        responses.stream().map(unused -> Block.allocate(signal.length(), true)).toList();
    eachSegment(
        signal.length(),
        at -> {
          float[] spectrum = spectrum(signal, at);
          for (int k = 0; k < responses.size(); k++) {
            float[] product = new float[2 * size];
            addProduct(product, spectrum, responses.get(k), 1);
            store(product, outputs.get(k), at);
          }
        });
    return outputs;
  }

  /**
   * The adjoint of {@link #spread}: the sum of the signals, each through its response's conjugate.
   */
  public Block gather(List<Block> signals, List<Block> responses) {
    Block out = Block.allocate(signals.get(0).length(), true);
    eachSegment(
        out.length(),
        at -> {
          float[] sum = new float[2 * size];
          for (int k = 0; k < responses.size(); k++) {
            addProduct(sum, spectrum(signals.get(k), at), responses.get(k), -1);
          }
          store(sum, out, at);
        });
    return out;
  }

  /** A complex stream through a response. */
  public SampleSource stream(SampleSource signal, Block response) {
    Tape tape = new Tape(signal);
    long[] position = {0};
    return SampleSource.of(
        signal.format(),
        () -> {
          Block window = tape.read(position[0] - margin, size);
          Block out =
              Block.allocate((int) Math.min(size - 2 * margin, tape.end() - position[0]), true);
          float[] product = new float[2 * size];
          addProduct(product, spectrum(window, margin), response, 1);
          store(product, out, 0);
          position[0] += out.length();
          tape.release(position[0] - margin);
          return out;
        });
  }

  private void eachSegment(int length, IntConsumer work) {
    int hop = size - 2 * margin;
    workers.map(
        (length + hop - 1) / hop,
        segment -> {
          work.accept(segment * hop);
          return true;
        });
  }

  private float[] spectrum(Block signal, int at) {
    float[] pairs = new float[2 * size];
    for (int i = Math.max(0, margin - at); i < Math.min(size, signal.length() + margin - at); i++) {
      pairs[2 * i] = signal.re()[at - margin + i];
      pairs[2 * i + 1] = signal.im()[at - margin + i];
    }
    Fft.forward(pairs);
    return pairs;
  }

  private void addProduct(float[] sum, float[] pairs, Block response, float sign) {
    for (int bin = 0; bin < size; bin++) {
      float c = response.re()[bin];
      float s = sign * response.im()[bin];
      sum[2 * bin] += pairs[2 * bin] * c - pairs[2 * bin + 1] * s;
      sum[2 * bin + 1] += pairs[2 * bin] * s + pairs[2 * bin + 1] * c;
    }
  }

  private void store(float[] pairs, Block out, int at) {
    Fft.inverse(pairs);
    float scale = 1f / size;
    for (int i = 0; i < Math.min(size - 2 * margin, out.length() - at); i++) {
      out.re()[at + i] = pairs[2 * (margin + i)] * scale;
      out.im()[at + i] = pairs[2 * (margin + i) + 1] * scale;
    }
  }
}
