package org.triscan.formats.signal;

import java.util.stream.Stream;
import org.triscan.formats.Output;

/**
 * Wraps the samples that are written to a file in a SigMF archive. The metadata comes last, since
 * it counts them.
 */
public final class SigMfArchive {
  private final Output output;
  private final String stem;

  /**
   * Starts the archive. Its recording is named after the file, as far as a tar header can hold
   * that.
   */
  public SigMfArchive(Output output, String fileName) {
    this.output = output;
    String name = fileName.replaceFirst("\\.[^.]*$", "");
    stem = name.matches("\\w[\\w.-]{0,39}") ? name + "/" + name : "signal/signal";
    output.write(Tar.header(stem + SigMf.DATA, 0));
  }

  /** Ends it, once so many bytes of samples have been written. */
  public void end(long dataBytes, byte[] metadata) {
    Stream.of(
            Tar.padding(dataBytes, false),
            Tar.header(stem + SigMf.META, metadata.length),
            metadata,
            Tar.padding(metadata.length, true))
        .forEach(output::write);
    output.rewriteStart(Tar.header(stem + SigMf.DATA, dataBytes));
  }
}
