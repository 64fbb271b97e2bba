package org.triscan.formats;

import java.util.Locale;
import java.util.Optional;

/**
 * The kinds of signal file that can be written. All but WAV, FLAC and SigMF are raw samples, and
 * can be read by these names.
 */
public enum SignalType {
  WAV(SampleType.S16),
  SIGMF(SampleType.S16),
  CF32(SampleType.F32),
  CS16(SampleType.S16),
  CS8(SampleType.S8),
  CU8(SampleType.U8),
  F32(SampleType.F32),
  S16(SampleType.S16),
  S8(SampleType.S8),
  U8(SampleType.U8),
  U16(SampleType.U16),
  FLAC(SampleType.S16);

  private final SampleType samples;

  SignalType(SampleType samples) {
    this.samples = samples;
  }

  /** The type that an extension or a format name stands for, under any program's name for it. */
  public static Optional<SignalType> named(String name) {
    String usual =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "wave", "rf64" -> "wav";
          case "sigmf-meta", "sigmf-data" -> "sigmf";
          case "cfile", "complex", "fc32" -> "cf32";
          case "complex16s", "ci8" -> "cs8";
          case "complex16u" -> "cu8";
          case "complex32s", "ci16", "sc16" -> "cs16";
          case "s16le" -> "s16";
          case "u16le", "r16" -> "u16";
          case "r8" -> "u8";
          case "f32le" -> "f32";
          default -> name;
        };
    for (SignalType type : values()) {
      if (type.name().equalsIgnoreCase(usual)) {
        return Optional.of(type);
      }
    }
    return Optional.empty();
  }

  /** The samples of a raw type, or the default of the others. */
  public SampleType samples() {
    return samples;
  }

  public boolean isRaw() {
    return this != WAV && this != SIGMF && this != FLAC;
  }

  public boolean isComplexOnly() {
    return name().startsWith("C");
  }
}
