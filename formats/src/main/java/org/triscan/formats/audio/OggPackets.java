package org.triscan.formats.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.jcraft.jogg.Packet;
import com.jcraft.jogg.Page;
import com.jcraft.jogg.StreamState;
import com.jcraft.jogg.SyncState;
import java.io.EOFException;
import java.io.IOException;
import java.util.Optional;
import org.triscan.formats.Input;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.signal.TriscanException;

/**
 * The packets of an Ogg file's sound, one chained stream after another. Other streams beside it are
 * passed over.
 */
final class OggPackets {
  /** Tags may hold cover art. */
  private static final int LONGEST_PACKET = 32 << 20;

  private static final int READ_BYTES = 1 << 13;

  private final Input input;
  private final SyncState sync = new SyncState();
  private final StreamState stream = new StreamState();
  private final Page page = new Page();
  private boolean pageWaits;
  private boolean started;
  private boolean finished;
  private boolean warned;
  private int serial;

  OggPackets(Input input) {
    this.input = input;
  }

  /** Goes to the next stream of sound, and gives its first packet. */
  Optional<Packet> nextStream() throws IOException {
    boolean others = false;
    while (nextPage()) {
      String start = new String(page.body_base, page.body, Math.min(8, page.body_len), ISO_8859_1);
      if (page.bos() != 0 && (start.startsWith("\1vorbis") || start.equals("OpusHead"))) {
        serial = page.serialno();
        stream.init(serial);
        stream.reset();
        stream.pagein(page);
        started = false;
        finished = false;
        return next();
      }
      others |= page.bos() != 0;
    }
    if (others) {
      throw new Ffmpeg.Needed("an Ogg file of neither Vorbis nor Opus");
    }
    return Optional.empty();
  }

  /** The stream's next packet, which holds until the next call. */
  Optional<Packet> next() throws IOException {
    Packet packet = new Packet();
    long waiting = 0;
    for (int state = stream.packetout(packet); state != 1; state = stream.packetout(packet)) {
      if (state < 0) {
        warn("has lost or damaged pages, which are left out");
        continue;
      }
      if (finished || !nextPage()) {
        return Optional.empty();
      }
      if (page.bos() != 0 && started) {
        pageWaits = true;
        return Optional.empty();
      }
      started |= page.bos() == 0;
      if (page.serialno() == serial) {
        waiting += page.body_len;
        if (waiting > LONGEST_PACKET) {
          throw TriscanException.file(
              "has a packet past the limit of " + LONGEST_PACKET + " bytes");
        }
        stream.pagein(page);
        finished = page.eos() != 0;
      }
    }
    return Optional.of(packet);
  }

  Packet header() throws IOException {
    return next().orElseThrow(EOFException::new);
  }

  void warn(String text) {
    if (!warned) {
      input.warn(text);
    }
    warned = true;
  }

  private boolean nextPage() throws IOException {
    while (!pageWaits) {
      int state = sync.pageout(page);
      pageWaits = state == 1;
      if (state == 0) {
        int at = sync.buffer(READ_BYTES);
        int got = input.stream().read(sync.data, at, READ_BYTES);
        if (got < 0) {
          if (!finished && sync.getBufferOffset() > sync.getDataOffset()) {
            warn("is cut short in the middle of a page, which is left out");
          } else if (started && !finished && input.path().isPresent()) {
            warn("is cut short: its last page is missing");
          }
          return false;
        }
        sync.wrote(got);
      }
    }
    pageWaits = false;
    return true;
  }
}
