import java.nio.file.Path;
import org.triscan.Encoder;
import org.triscan.formats.MediaFiles;

/** Sends a picture in any mode: Send PICTURE MODE OUTPUT.wav */
public class Send {
  public static void main(String[] args) {
    MediaFiles.encode(new Encoder(args[1]), Path.of(args[0]), Path.of(args[2]));
  }
}
