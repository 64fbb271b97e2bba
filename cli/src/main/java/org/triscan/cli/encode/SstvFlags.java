package org.triscan.cli.encode;

import picocli.CommandLine.Option;

/** The options of {@code encode} that only classic SSTV has. */
final class SstvFlags {
  @Option(
      names = "--vox",
      order = 151,
      description = "Send 0.8 s of tones first, to key a voice-operated transmitter.")
  boolean vox;

  @Option(names = "--morse", order = 152, description = "End with the call sign in Morse.")
  boolean morse;
}
