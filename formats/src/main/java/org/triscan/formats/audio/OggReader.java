package org.triscan.formats.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.jcraft.jogg.Packet;
import com.jcraft.jorbis.Comment;
import com.jcraft.jorbis.DspState;
import com.jcraft.jorbis.Info;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.signal.Surround;
import org.triscan.signal.TriscanException;

/** Reads Vorbis by JOrbis, and Opus by Concentus. */
public final class OggReader {
  /**
   * A comment header with nothing in it. Tags are of no use here, and JOrbis trusts their lengths.
   */
  private static final byte[] NO_COMMENTS = "\3vorbis\0\0\0\0\0\0\0\0\1".getBytes(ISO_8859_1);

  private interface PacketDecoder {
    Block decode(Packet packet);
  }

  private final OggPackets packets;

  private OggReader(Input input) {
    packets = new OggPackets(input);
  }

  public static Recording read(Input input) throws IOException {
    return Parts.joined(input, new OggReader(input)::stream);
  }

  private Optional<Recording> stream() throws IOException {
    Optional<Packet> head = packets.nextStream();
    try {
      return head.isEmpty()
          ? Optional.empty()
          : Optional.of(
              head.get().packet_base[head.get().packet] == 1
                  ? vorbis(head.get())
                  : opus(bytes(head.get())));
    } catch (TriscanException e) {
      throw e;
    } catch (RuntimeException e) {
      throw TriscanException.file("is a damaged Ogg file; copy it again", e);
    }
  }

  private static byte[] bytes(Packet packet) {
    return Arrays.copyOfRange(packet.packet_base, packet.packet, packet.packet + packet.bytes);
  }

  private Recording vorbis(Packet head) throws IOException {
    Info info = new Info();
    Comment comment = new Comment();
    info.init();
    comment.init();
    int status = info.synthesis_headerin(comment, head);
    Packet tags = packets.header();
    tags.packet_base = NO_COMMENTS;
    tags.packet = 0;
    tags.bytes = NO_COMMENTS.length;
    if ((status
            | info.synthesis_headerin(comment, tags)
            | info.synthesis_headerin(comment, packets.header()))
        < 0) {
      throw TriscanException.file("has damaged Vorbis headers; copy it again");
    }
    DspState state = new DspState();
    state.synthesis_init(info);
    var coded = new com.jcraft.jorbis.Block(state);
    float[][][] pcm = new float[1][][];
    int[] starts = new int[info.channels];
    return part(
        info.rate,
        info.channels,
        0,
        packet -> {
          // The library would trim the end by rules of its own.
          packet.granulepos = -1;
          packet.e_o_s = 0;
          if (coded.synthesis(packet) == 0) {
            state.synthesis_blockin(coded);
          }
          float[][] all = new float[info.channels][state.synthesis_pcmout(pcm, starts)];
          for (int channel = 0; all[0].length > 0 && channel < all.length; channel++) {
            System.arraycopy(pcm[0][channel], starts[channel], all[channel], 0, all[0].length);
          }
          state.synthesis_read(all[0].length);
          return Surround.pair(all, rightChannel(info.channels));
        });
  }

  /** In Vorbis's order the centre, where there is one, comes between left and right. */
  private static int rightChannel(int channels) {
    return channels == 3 || (channels >= 5 && channels <= 8) ? 2 : 1;
  }

  private Recording opus(byte[] head) throws IOException {
    Opus.Layout layout = Opus.Layout.read(head);
    Opus.Receiver decoder = new Opus.Receiver(layout);
    packets.header();
    return part(
        Opus.RATE_HZ,
        layout.channels(),
        layout.skipped(),
        packet -> {
          short[] samples = decoder.decode(bytes(packet));
          return Parts.deinterleaved(
              samples,
              samples.length / layout.channels(),
              layout.channels(),
              rightChannel(layout.channels()));
        });
  }

  /** The last page's position says how much of the last packet is signal. */
  private Recording part(double rateHz, int channels, int skipped, PacketDecoder decoder) {
    long[] position = {0};
    return Parts.part(
        new Pcm(SampleType.S16, ByteOrder.LITTLE_ENDIAN, channels, rateHz),
        () -> {
          for (Optional<Packet> next = packets.next(); next.isPresent(); next = packets.next()) {
            long end = next.get().e_o_s != 0 ? next.get().granulepos : -1;
            Block block = decoded(decoder, next.get());
            int from = (int) Math.max(0, skipped - position[0]);
            int to =
                end >= position[0]
                    ? (int) Math.min(block.length(), end - position[0])
                    : block.length();
            position[0] += block.length();
            if (to > from) {
              return block.slice(from, to - from);
            }
          }
          return Block.END;
        });
  }

  private Block decoded(PacketDecoder decoder, Packet packet) {
    try {
      return decoder.decode(packet);
    } catch (RuntimeException damage) {
      packets.warn("has packets that cannot be decoded, which are left out");
      return Block.END;
    }
  }
}
