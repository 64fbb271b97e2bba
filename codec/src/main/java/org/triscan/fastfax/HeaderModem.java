package org.triscan.fastfax;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Internal;
import org.triscan.dsp.math.Floats;
import org.triscan.modem.BlockModem;
import org.triscan.modem.Constellation;
import org.triscan.modem.Packet;
import org.triscan.signal.Header;
import org.triscan.signal.HeaderRecords;

/** The two ways to send the data header. docs/header-modem.md defines them. */
public enum HeaderModem {
  QAM32(Constellation.QAM32, true),
  COFDM(Constellation.QAM16, false);

  /** Samples in a pilot cycle, at the modem's full speed. */
  @Internal public static final int SAMPLES_PER_CYCLE = 4;

  private static final int VERSION = 1;
  private static final int CARRIERS = 160;
  private static final float LEVEL = 1.5f;
  private static final int MAX_PARAMETER_BYTES = 512;
  private static final int MAX_TEXT_BYTES = 2 * Header.MAX_TEXT_BYTES + 64;
  private static final Packet LENGTHS = Packet.inBlocks(5, Constellation.QPSK, 1, CARRIERS, 2);

  /** What came of a header whose lengths were read. A part that failed its CRC is empty. */
  @Internal
  public record Received(Optional<Header> parameters, Optional<Header> text) {}

  private final Constellation textAlphabet;
  private final boolean singleCarrier;

  HeaderModem(Constellation textAlphabet, boolean singleCarrier) {
    this.textAlphabet = textAlphabet;
    this.singleCarrier = singleCarrier;
  }

  @Internal
  public BlockModem blocks() {
    return new BlockModem(512, 64, 48, CARRIERS, 4, singleCarrier);
  }

  /**
   * The header with its carrier, at the master clock. In a channel narrower than the clock's own it
   * runs at half speed.
   */
  Block modulate(FastFax format, Header text) {
    byte[] parameters = HeaderParameters.records(HeaderParameters.of(format));
    byte[] words = HeaderRecords.text(text);
    byte[] lengths =
        ByteBuffer.allocate(LENGTHS.bytes())
            .put((byte) VERSION)
            .putShort((short) parameters.length)
            .putShort((short) words.length)
            .array();
    List<Block> parts =
        List.of(
            LENGTHS.encode(lengths),
            parameterPacket(parameters.length).encode(parameters),
            textPacket(words.length).encode(words));
    Block symbols = Block.allocate(parts.stream().mapToInt(Block::length).sum(), true);
    int at = 0;
    for (Block part : parts) {
      part.copyTo(0, symbols, at, part.length());
      at += part.length();
    }
    int slowness = format.video().full() < 1.55 * format.pilotHz() ? 2 : 1;
    Block data =
        blocks().oversampled(slowness * Layout.TICKS / SAMPLES_PER_CYCLE).modulate(symbols);
    // Whole tens of cycles keep the lines on the same samples at 48 kHz, whatever the text.
    int guard = 10 * Layout.TICKS;
    Block out = data.slice(-guard, (data.length() / guard + 3) * guard);
    out.scale(LEVEL);
    Floats.affine(out.re(), 1, 1, out.length());
    return out;
  }

  /** Reads a header that starts at the first sample. */
  @Internal
  public Optional<Received> demodulate(Block signal) {
    Optional<byte[]> lengths = LENGTHS.decode(blocks().demodulate(signal, LENGTHS.symbols()));
    if (lengths.isEmpty() || lengths.get()[0] != VERSION) {
      return Optional.empty();
    }
    int parameterBytes = ByteBuffer.wrap(lengths.get()).getChar(1);
    int textBytes = ByteBuffer.wrap(lengths.get()).getChar(3);
    if (parameterBytes > MAX_PARAMETER_BYTES || textBytes > MAX_TEXT_BYTES) {
      return Optional.empty();
    }
    Packet parameters = parameterPacket(parameterBytes);
    Packet text = textPacket(textBytes);
    int textStart = LENGTHS.symbols() + parameters.symbols();
    BlockModem.Symbols all = blocks().demodulate(signal, textStart + text.symbols());
    return Optional.of(
        new Received(
            parameters
                .decode(all.slice(LENGTHS.symbols(), parameters.symbols()))
                .map(HeaderParameters::parseRecords),
            text.decode(all.slice(textStart, text.symbols())).map(HeaderRecords::parseText)));
  }

  private static Packet parameterPacket(int bytes) {
    return Packet.inBlocks(bytes, Constellation.QPSK, 2, CARRIERS, 1);
  }

  private Packet textPacket(int bytes) {
    return Packet.inBlocks(bytes, textAlphabet, 1, CARRIERS, 10);
  }
}
