package org.triscan.formats.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** I/O errors in users' words. */
public final class Failures {
  private Failures() {}

  public static TriscanException reading(IOException e) {
    if (e instanceof EOFException) {
      return TriscanException.file("is cut short; copy or record it again", e);
    }
    return TriscanException.file("cannot be read: " + cause(e, "no such file; check the name"), e);
  }

  public static TriscanException writing(String name, IOException e) {
    TriscanException failure =
        TriscanException.file(
            "cannot write " + name + ": " + cause(e, "its folder does not exist; make it first"),
            e);
    return e instanceof FileAlreadyExistsException ? failure.with(Remedy.REPLACE) : failure;
  }

  private static String cause(IOException e, String missing) {
    if (e instanceof NoSuchFileException) {
      return missing;
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "it exists";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }
}
