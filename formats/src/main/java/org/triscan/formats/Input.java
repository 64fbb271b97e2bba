package org.triscan.formats;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Internal;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.io.LiveStream;
import org.triscan.formats.io.Notice;
import org.triscan.formats.io.Shutdown;
import org.triscan.signal.TriscanException;

/** A file or a pipe being read, whose first bytes can be looked at before a reader is chosen. */
public final class Input implements AutoCloseable {
  /** A pipe can be read again from its start until this much of it has been read. */
  private static final int OPENING_BYTES = 1 << 20;

  private final String name;
  private final Optional<Path> path;
  private final BufferedInputStream stream;
  private final List<AutoCloseable> helpers = new ArrayList<>();
  private final InputStream raw;
  private @Nullable ByteArrayOutputStream opening;
  private Optional<String> failure = Optional.empty();
  private long bytesRead;
  private Consumer<Notice> listener = notice -> {};

  private Input(String name, Optional<Path> path, InputStream raw) {
    this.name = name;
    this.path = path;
    this.raw = raw;
    opening = path.isPresent() ? null : new ByteArrayOutputStream();
    stream =
        new BufferedInputStream(
            new FilterInputStream(raw) {
              @Override
              public int read(byte[] buffer, int at, int count) throws IOException {
                int got = in.read(buffer, at, count);
                bytesRead += Math.max(0, got);
                opening = bytesRead > OPENING_BYTES ? null : opening;
                if (opening != null && got > 0) {
                  opening.write(buffer, at, got);
                }
                return got;
              }

              // A named pipe can answer neither of these.
              @Override
              public int available() {
                return 0;
              }

              @Override
              public long skip(long count) throws IOException {
                return Math.max(0, read(new byte[1 << 13], 0, (int) Math.min(count, 1 << 13)));
              }
            },
            1 << 16);
  }

  public static Input of(Path path) {
    if (Files.isDirectory(path)) {
      throw TriscanException.file("is a folder; give a file");
    }
    try {
      return new Input(
          FileNames.last(path),
          Optional.of(path).filter(Files::isRegularFile),
          Files.newInputStream(path));
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /**
   * A stream that can be read only once. The name's extension may say what raw samples it holds.
   */
  public static Input of(InputStream stream, String name) {
    return new Input(name, Optional.empty(), stream);
  }

  @Internal
  public String name() {
    return name;
  }

  /** The file, if it can be opened a second time. */
  public Optional<Path> path() {
    return path;
  }

  @Internal
  public InputStream stream() {
    return stream;
  }

  /** The fraction of a file that has been read. */
  public OptionalDouble progress() {
    try {
      return path.isPresent()
          ? OptionalDouble.of((double) bytesRead / Math.max(1, Files.size(path.get())))
          : OptionalDouble.empty();
    } catch (IOException e) {
      return OptionalDouble.empty();
    }
  }

  @Internal
  public Input onNotice(Consumer<Notice> taker) {
    listener = taker;
    return this;
  }

  /**
   * Records that the rest cannot be read. What came before is used first, and {@link #requireWhole}
   * throws later.
   */
  @Internal
  public void fail(String problem) {
    failure = failure.or(() -> Optional.of(problem));
  }

  /** Throws if a reader had to stop before the end. */
  public void requireWhole() {
    if (failure.isPresent()) {
      throw TriscanException.file(failure.get());
    }
  }

  /** The same bytes from their start, for another reader. */
  @Internal
  public Optional<Input> rewound() {
    ByteArrayOutputStream read = opening;
    return path.map(Input::of)
        .or(
            () ->
                Optional.ofNullable(read)
                    .map(
                        start ->
                            of(
                                new SequenceInputStream(
                                    new ByteArrayInputStream(start.toByteArray()), raw),
                                name)))
        .map(this::owning);
  }

  /**
   * This input, which must be unread, so that it ends at Ctrl-C if it is a pipe. The process then
   * waits until this one is closed.
   */
  @Internal
  public Input live() {
    if (path.isPresent()) {
      return this;
    }
    Input live = of(new LiveStream(raw), name).onNotice(listener);
    live.helpers.add(this);
    live.helpers.add(Shutdown.hold());
    return live;
  }

  @Internal
  public void note(String text) {
    listener.accept(new Notice(false, text));
  }

  @Internal
  public void warn(String text) {
    listener.accept(new Notice(true, text));
  }

  public Content content() {
    return Content.of(peek(Content.SIGNATURE_BYTES));
  }

  /** Up to {@code count} bytes from the start, which are not used up. */
  @Internal
  public byte[] peek(int count) {
    try {
      stream.mark(count);
      byte[] head = stream.readNBytes(count);
      stream.reset();
      return head;
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /** Everything that is left, which must be at most {@code limit} bytes. */
  public byte[] readAll(int limit) {
    try {
      boolean tooLarge = path.isPresent() && Files.size(path.get()) > limit;
      byte[] bytes = tooLarge ? new byte[0] : stream.readNBytes(limit + 1);
      if (tooLarge || bytes.length > limit) {
        throw TriscanException.file(
            "is past the limit of " + limit + " bytes for a file of this kind");
      }
      return bytes;
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /** Ties a second file or a process to this input's life. */
  @Internal
  public <T extends AutoCloseable> T owning(T helper) {
    helpers.add(helper);
    if (helper instanceof Input other) {
      other.onNotice(notice -> listener.accept(notice));
    }
    return helper;
  }

  @Override
  public void close() {
    for (AutoCloseable part : Stream.concat(helpers.stream(), Stream.of(stream)).toList()) {
      try {
        part.close();
      } catch (Exception ignored) {
        // Everything wanted has been read, so a failure to close loses nothing.
      }
    }
  }
}
