package org.triscan.signal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A failure that the user can act on. Its message is one line, with the cause and what to try. */
public final class TriscanException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What kind of thing went wrong. */
  public enum Kind {
    /** The request cannot be met as asked. */
    USAGE,
    /** A file could not be read or written. */
    FILE,
    /** The signal holds no picture. */
    NO_PICTURE
  }

  private final Kind kind;
  private final @Nullable Remedy remedy;

  public TriscanException(Kind kind, String message, @Nullable Throwable cause) {
    this(kind, message, cause, null);
  }

  private TriscanException(
      Kind kind, String message, @Nullable Throwable cause, @Nullable Remedy remedy) {
    super(message, cause);
    this.kind = kind;
    this.remedy = remedy;
  }

  public static TriscanException usage(String message) {
    return new TriscanException(Kind.USAGE, message, null);
  }

  /** Throws a usage error unless a condition holds. */
  public static void require(boolean condition, String problem) {
    if (!condition) {
      throw usage(problem);
    }
  }

  public static TriscanException file(String message) {
    return new TriscanException(Kind.FILE, message, null);
  }

  public static TriscanException file(String message, Throwable cause) {
    return new TriscanException(Kind.FILE, message, cause);
  }

  public Kind kind() {
    return kind;
  }

  public Optional<Remedy> remedy() {
    return Optional.ofNullable(remedy);
  }

  /** This failure, with a way past it. */
  public TriscanException with(Remedy way) {
    return new TriscanException(kind, String.valueOf(getMessage()), getCause(), way);
  }

  /** This failure, with the name of the file that it concerns. */
  public TriscanException about(String name) {
    return new TriscanException(kind, name + ": " + getMessage(), this, remedy);
  }
}
