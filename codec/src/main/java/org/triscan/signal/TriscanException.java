package org.triscan.signal;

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

  public TriscanException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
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
}
