package org.triscan.dsp.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;

/**
 * One reader's window of random access onto a source. It reads ahead on demand and forgets what is
 * released. Several readers need a {@link SharedTape}.
 */
public final class Tape {
  private static final int PAGE = 1 << 15;
  private static final int MOST_SPARE = 256;

  /**
   * A thread's tapes share their released pages, so that each file of a batch does not give the
   * collector a whole tape to copy.
   */
  private static final ThreadLocal<Deque<float[]>> SPARE = ThreadLocal.withInitial(ArrayDeque::new);

  private final SampleSource source;

  private final List<Block> pages = new ArrayList<>();

  /** The index of the first page's first sample. */
  private long start;

  private long released;
  private long end;
  private boolean ended;

  public Tape(SampleSource source) {
    this.source = source;
  }

  public SignalFormat format() {
    return source.format();
  }

  public double rateHz() {
    return source.format().rateHz();
  }

  /** The first sample that may still be read. */
  public long start() {
    return released;
  }

  /** How many samples have been read so far. */
  public long end() {
    return end;
  }

  /** Reads on until {@code count} samples have come, and says whether the source has that many. */
  public boolean reaches(long count) {
    while (end < count && !ended) {
      Block block = source.next();
      ended = block.length() == 0;
      append(block);
      release(released);
    }
    return end >= count;
  }

  /**
   * A copy of some samples; those outside the signal are zero. Asking for a released one is a bug,
   * and throws.
   */
  public Block read(long from, int count) {
    Block out = Block.allocate(count, format().complex());
    read(from, out);
    return out;
  }

  /** As {@link #read(long, int)}, but no further than the signal's end. */
  public Block readUpTo(long from, int count) {
    reaches(from + count);
    return read(from, (int) Math.max(0, Math.min(count, end - from)));
  }

  /** As {@link #read(long, int)}, filling the caller's block. */
  public void read(long from, Block out) {
    if (Math.max(0, from) < released) {
      throw new IllegalStateException(
          "sample " + from + " was read after the release of " + released);
    }
    reaches(from + out.length());
    long at = Math.max(from, 0);
    long stop = Math.min(end, from + out.length());
    if (stop - at < out.length()) {
      Arrays.fill(out.re(), 0);
      Arrays.fill(out.im(), 0);
    }
    while (at < stop) {
      int offset = (int) (at % PAGE);
      int count = (int) Math.min(PAGE - offset, stop - at);
      pages.get((int) ((at - start) / PAGE)).copyTo(offset, out, (int) (at - from), count);
      at += count;
    }
  }

  /** Forgets the samples before {@code index}, also those that have yet to come. */
  public void release(long index) {
    released = Math.max(released, index);
    while (start + PAGE <= Math.min(released, end)) {
      Block page = pages.remove(0);
      Deque<float[]> spare = SPARE.get();
      if (spare.size() < MOST_SPARE) {
        spare.push(page.re());
        if (page.complex()) {
          spare.push(page.im());
        }
      }
      start += PAGE;
    }
  }

  /** The signal from one sample on, without a read further ahead than its user asks for. */
  public SampleSource from(long first) {
    long[] at = {first};
    Block block = Block.allocate(1 << 13, format().complex());
    return SampleSource.of(
        format(),
        () -> {
          if (!reaches(at[0] + 1)) {
            return Block.END;
          }
          Block part = block.first((int) Math.min(block.length(), end - at[0]));
          read(at[0], part);
          at[0] += part.length();
          return part;
        });
  }

  /** As {@link #from}, releasing what has been read but for its last {@code kept} samples. */
  public SampleSource consumedFrom(long first, int kept) {
    long[] at = {first};
    return from(first)
        .map(
            format(),
            block -> {
              at[0] += block.length();
              release(at[0] - kept);
              return block;
            });
  }

  private static float[] page() {
    float[] used = SPARE.get().poll();
    return used != null ? used : new float[PAGE];
  }

  private void append(Block block) {
    for (int done = 0; done < block.length(); ) {
      int offset = (int) (end % PAGE);
      if (offset == 0) {
        pages.add(format().complex() ? Block.iq(page(), page()) : Block.real(page()));
      }
      int count = Math.min(PAGE - offset, block.length() - done);
      block.copyTo(done, pages.get(pages.size() - 1), offset, count);
      done += count;
      end += count;
    }
  }
}
